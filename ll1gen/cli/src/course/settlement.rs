//! What becomes of a clash in the LL(1) table of the grammar as written.
//!
//! The parser is not built from that table, so this reads the traces that building leaves: where a `@prefer`
//! settled something, where the parser looks further, and which rules were rewritten.

use std::collections::BTreeSet;

use ll1gen::tooling::collections::cyclic_components;
use ll1gen::tooling::{
    Built, Code, Diagnostics, ExprKind, FarLook, Production, RuleId, Span, TokenId, Wrapper,
    Written,
};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Settlement {
    /// A conflict is reported there.
    Conflict,
    /// The grammar does not build, for some other reason.
    Unknown,
    Unused,
    Prefer,
    Commit,
    Guard,
    Precedence,
    LeftRecursion,
    WhileParsing,
    /// With this many tokens at most.
    Lookahead(usize),
    Factoring,
    Substitution,
    Context,
    /// The parser has no decision between them that needs a second token.
    Elsewhere,
}

pub struct Settler<'a> {
    written: &'a Written<'a>,
    built: Option<&'a Built>,
    far_looks: Vec<FarLook>,
    left_recursive: BTreeSet<usize>,
    /// The places that conflicts point at.
    conflicts: Vec<Span>,
}

impl<'a> Settler<'a> {
    pub fn new(
        written: &'a Written<'a>,
        built: Option<&'a Built>,
        diagnostics: &Diagnostics,
    ) -> Self {
        let cycles = cyclic_components(&written.left_corners());
        let conflicts = diagnostics
            .sorted()
            .into_iter()
            .filter(|own| own.code == Code::Conflict);
        Self {
            written,
            built,
            far_looks: built.map(Built::far_looks).unwrap_or_default(),
            left_recursive: cycles.into_iter().flatten().collect(),
            conflicts: conflicts
                .flat_map(|own| &own.labels)
                .map(|label| label.0)
                .collect(),
        }
    }

    /// The most telling of the things that keep some productions of a rule apart at a token.
    pub fn settle(&self, rule: RuleId, token: TokenId, indices: &[usize]) -> Settlement {
        let own = &self.written.plain.rules[rule];
        let rivals = Vec::from_iter(indices.iter().map(|&index| &own.productions[index]));
        let is_inside = |span: Span| rivals.iter().any(|rival| rival.span.contains(span));
        let Some(built) = self.built else {
            let is_reported = self.conflicts.iter().any(|&span| is_inside(span));
            return if is_reported {
                Settlement::Conflict
            } else {
                Settlement::Unknown
            };
        };
        if !self.written.is_used(rule) {
            return Settlement::Unused;
        }
        let rewrites = &built.rewrites;
        let is_operator = !self.written.plain.grammar.tokens[token]
            .operators
            .is_empty();
        let is_ranked = rewrites.with_precedence.contains(&own.owner);
        if let Some(settlement) = self.by_annotation(built, rule, &rivals) {
            settlement
        } else if self.left_recursive.contains(&rule.0)
            && self.far_look(token, &is_inside).is_none()
        {
            if is_ranked {
                Settlement::Precedence
            } else {
                Settlement::LeftRecursion
            }
        } else if let Some(settlement) = self.far_look(token, &is_inside) {
            settlement
        } else if share_a_start(&rivals) {
            Settlement::Factoring
        } else if rewrites.substituted.contains_key(&own.owner) {
            Settlement::Substitution
        } else if self.has_guard(own.owner) {
            Settlement::Guard
        } else if is_operator && !rewrites.with_precedence.is_empty() {
            Settlement::Precedence
        } else if rewrites.copied.contains(&own.owner) {
            Settlement::Context
        } else if rewrites.factored.contains(&own.owner) {
            Settlement::Factoring
        } else {
            Settlement::Elsewhere
        }
    }

    /// A `@prefer` or `@commit` that opens one of the rivals, and that the parser needed.
    fn by_annotation(
        &self,
        built: &Built,
        rule: RuleId,
        rivals: &[&Production],
    ) -> Option<Settlement> {
        let plain = &self.written.plain;
        let mut found = None;
        for alternative in &plain.grammar.rules[plain.rules[rule].owner].alternatives {
            alternative.body.walk(&mut |expr| {
                let (mark, settlement) = match expr.kind {
                    ExprKind::Wrap(Wrapper::Prefer(mark), _) => (mark, Settlement::Prefer),
                    ExprKind::Wrap(Wrapper::Commit(mark), _) => (mark, Settlement::Commit),
                    _ => return,
                };
                let opens_rival = rivals
                    .iter()
                    .any(|rival| rival.is_preferred && rival.span.contains(expr.span));
                if opens_rival && built.settles(mark) {
                    found.get_or_insert(settlement);
                }
            });
        }
        found
    }

    fn has_guard(&self, rule: RuleId) -> bool {
        let mut has_one = false;
        for alternative in &self.written.plain.grammar.rules[rule].alternatives {
            alternative.body.walk(&mut |expr| {
                has_one |= matches!(expr.kind, ExprKind::Wrap(Wrapper::Guard(_), _));
            });
        }
        has_one
    }

    fn far_look(&self, token: TokenId, is_inside: &dyn Fn(Span) -> bool) -> Option<Settlement> {
        let from = self.far_looks.partition_point(|look| look.token < token);
        let at_token = self.far_looks[from..]
            .iter()
            .take_while(|look| look.token == token);
        let depths = at_token
            .filter(|look| is_inside(look.span))
            .map(|look| look.tokens.unwrap_or(usize::MAX));
        Some(match depths.max()? {
            usize::MAX => Settlement::WhileParsing,
            tokens => Settlement::Lookahead(tokens),
        })
    }
}

fn share_a_start(rivals: &[&Production]) -> bool {
    let start = rivals[0].symbols.first();
    start.is_some() && rivals.iter().all(|rival| rival.symbols.first() == start)
}
