//! `@any_order`, which stands for a few hidden rules. Their ends tell the parser to count the clauses.
//!
//! ```text
//! table = "table" @any_order(engine, charset?);
//!
//! table              = "table" table.clauses;
//! table.clauses      = (table.clauses.1 | table.clauses.2) table.clauses.next*;     Tally::End
//! table.clauses.next = table.clauses.1 | table.clauses.2;                           Tally::Next
//! table.clauses.1    = engine;                                                      Tally::Clause
//! table.clauses.2    = charset;                                                     Tally::Clause
//! ```
//!
//! So these rules derive more than the parser accepts. A stage that needs only real sentences, or the number of times
//! that a child can come, uses [`Grammar::with_ordered_clauses`].

use std::collections::BTreeMap;

use ll1gen_runtime::internal::Tally;

use super::{Expr, ExprKind, Grammar, Repetition, Rule, RuleId, Symbol};
use crate::base::source::Span;

/// One use of `@any_order`.
#[derive(Clone, Debug)]
pub struct ClauseGroup {
    /// As it is written, with templates expanded.
    pub text: String,
    /// In the order of the text.
    pub clauses: Vec<Clause>,
}

/// One item of `@any_order`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The hidden rule that matches it once.
    pub rule: RuleId,
    /// The sign after it. Without one, it comes exactly once.
    pub repetition: Option<Repetition>,
    /// Its label, if it has one.
    pub label: Option<String>,
}

impl Clause {
    /// Whether it must come.
    pub fn is_required(&self) -> bool {
        matches!(self.repetition, None | Some(Repetition::Plus))
    }

    /// Whether it may come more than once.
    pub fn is_repeatable(&self) -> bool {
        matches!(self.repetition, Some(Repetition::Star | Repetition::Plus))
    }
}

impl Rule {
    /// What its end counts, if it is one of the rules that `@any_order` stands for.
    pub fn tally(&self) -> Option<Tally> {
        self.alternatives.first()?.tally
    }
}

impl Grammar {
    /// The grammar in which the clauses of each `@any_order` come in the order of the text, each as often as it may.
    /// It has the same rules and nodes.
    pub fn with_ordered_clauses(&self) -> Self {
        let mut ordered = self.clone();
        for (rule, own) in ordered.rules.iter_mut().zip(&self.rules) {
            if let Some(Tally::End(group)) = own.tally() {
                let group = &self.groups[usize::from(group)];
                rule.alternatives[0].body.kind = self.ordered_clauses(group, own);
            }
        }
        ordered
    }

    /// The required clauses that the rule of a group cannot take, because of its flags.
    pub(crate) fn impossible_clauses(&self, rule: &Rule) -> Vec<RuleId> {
        let Some(Tally::End(group)) = rule.tally() else {
            return Vec::new();
        };
        let copies = self.copies_called_by(rule);
        let required = self.groups[usize::from(group)]
            .clauses
            .iter()
            .filter(|clause| clause.is_required());
        required
            .map(|clause| clause.rule)
            .filter(|rule| !copies.contains_key(rule))
            .collect()
    }

    /// For each rule of which `rule` calls a copy, that copy and the call. The copy of a group's rule for some flags
    /// calls copies of its clauses, and lacks those that the flags rule out.
    fn copies_called_by(&self, rule: &Rule) -> BTreeMap<RuleId, (RuleId, Span)> {
        let mut copies = BTreeMap::new();
        rule.symbols(|symbol, span| {
            copies.extend(
                symbol
                    .rule()
                    .map(|copy| (self.rules[copy].original, (copy, span))),
            );
        });
        copies
    }

    fn ordered_clauses(&self, group: &ClauseGroup, rule: &Rule) -> ExprKind {
        let copies = self.copies_called_by(rule);
        let call = |clause: &Clause| {
            let &(copy, span) = copies.get(&clause.rule)?;
            let expr = |kind| Expr { kind, span };
            // As a choice, the call gets the same labels from around the group as in the rule that it replaces.
            let once = expr(ExprKind::Choice(vec![expr(ExprKind::Symbol(
                Symbol::Rule(copy),
            ))]));
            Some(match clause.repetition {
                Some(repetition) => expr(ExprKind::Repeat(Box::new(once), repetition)),
                None => once,
            })
        };
        ExprKind::Sequence(group.clauses.iter().filter_map(call).collect())
    }
}
