//! Brackets that are keywords, which are known by how the rules use them.
//!
//! ```text
//! statement = "do" block "end" | "while" test "do" block "end" | "function" NAME body
//!           | "if" test "then" block ("else" block)? "end";
//! body      = "(" names ")" block "end";
//! ```
//!
//! `end` is a closer: it is always the last keyword of a sequence, after something that nests. Each use of
//! it needs one opener, a keyword that is never written without it. `do` is the only choice in the first
//! alternative, and then serves the second too. `body` has none, so its callers give `function`. And `then`
//! and `else` are middles: they stand nowhere but between an opener and its closer.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::graph;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, Symbol, TokenId};

/// How many rules can lie between a closer and its opener.
const MAX_CALLS: usize = 3;

#[derive(Default)]
pub(super) struct KeywordBrackets {
    pub pairs: BTreeSet<(TokenId, TokenId)>,
    pub middles: BTreeSet<TokenId>,
}

/// One place where a symbol is written.
#[derive(Clone, Copy)]
struct Occurrence<'a> {
    rule: RuleId,
    /// The parts of its sequence before it, and after it.
    before: &'a [Expr],
    after: &'a [Expr],
    /// Whether that sequence is a whole alternative.
    is_outermost: bool,
}

struct Uses<'a> {
    grammar: &'a Grammar,
    of_keywords: BTreeMap<TokenId, Vec<Occurrence<'a>>>,
    of_rules: Vec<Vec<Occurrence<'a>>>,
    /// Rules that can hold each other have the same number here.
    cycles: Vec<usize>,
}

pub(super) fn find(grammar: &Grammar) -> KeywordBrackets {
    let uses = Uses::of(grammar);
    let mut found = KeywordBrackets::default();
    let mut taken = BTreeSet::new();
    // `if` could also pair with `then`, so the keywords that end their sequences choose first.
    let mut closers: Vec<_> = uses.of_keywords.iter().collect();
    closers.sort_by_key(|(_, places)| places.iter().any(|place| !place.after.is_empty()));
    for (&closer, _) in closers {
        let Some(stretches) = uses.stretches(closer) else {
            continue;
        };
        let Some(openers) = uses.openers(&stretches) else {
            continue;
        };
        if taken.contains(&closer) || !taken.is_disjoint(&openers) {
            continue;
        }
        found
            .pairs
            .extend(openers.iter().map(|&opener| (opener, closer)));
        found.middles.extend(uses.middles(&stretches, &openers));
        taken.extend(openers.into_iter().chain([closer]));
    }
    found.middles.retain(|middle| !taken.contains(middle));
    found
}

impl<'a> Uses<'a> {
    fn of(grammar: &'a Grammar) -> Self {
        let mut uses = Self {
            grammar,
            of_keywords: BTreeMap::new(),
            of_rules: vec![Vec::new(); grammar.rules.len()],
            cycles: vec![0; grammar.rules.len()],
        };
        for (number, rules) in graph::components(&grammar.calls()).iter().enumerate() {
            rules.iter().for_each(|&rule| uses.cycles[rule] = number);
        }
        for rule in grammar.rule_ids() {
            // What an error production allows is no evidence of what belongs together.
            let proper = grammar.rules[rule]
                .alternatives
                .iter()
                .filter(|own| own.error.is_none());
            proper.for_each(|alternative| uses.add(rule, &alternative.body, true));
        }
        uses
    }

    fn add(&mut self, rule: RuleId, expr: &'a Expr, is_outermost: bool) {
        let parts = match &expr.bare().kind {
            ExprKind::Sequence(parts) => parts,
            _ => std::slice::from_ref(expr),
        };
        for (index, part) in parts.iter().enumerate() {
            let place = Occurrence {
                rule,
                before: &parts[..index],
                after: &parts[index + 1..],
                is_outermost,
            };
            match (&part.bare().kind, self.keyword(part)) {
                (_, Some(keyword)) => self.of_keywords.entry(keyword).or_default().push(place),
                (ExprKind::Symbol(Symbol::Rule(callee)), _) => self.of_rules[*callee].push(place),
                (ExprKind::Sequence(_), _) => self.add(rule, part, false),
                _ => part
                    .bare()
                    .parts()
                    .iter()
                    .for_each(|inner| self.add(rule, inner, false)),
            }
        }
    }

    fn keyword(&self, expr: &Expr) -> Option<TokenId> {
        let ExprKind::Symbol(Symbol::Token(token)) = expr.bare().kind else {
            return None;
        };
        let literal = self.grammar.tokens[token].literal()?;
        literal
            .text
            .starts_with(char::is_alphabetic)
            .then_some(token)
    }

    fn keywords(&self, parts: &[Expr]) -> Vec<TokenId> {
        parts.iter().filter_map(|part| self.keyword(part)).collect()
    }

    /// Whether a rule can stand again inside what comes before a use.
    fn nests(&self, place: &Occurrence<'_>) -> bool {
        let mut nests = false;
        for part in place.before {
            part.walk(&mut |expr| {
                if let ExprKind::Symbol(Symbol::Rule(callee)) = expr.kind {
                    nests |= self.cycles[callee] == self.cycles[place.rule];
                }
            });
        }
        nests
    }

    /// For each way to come to a closer, the parts before it among which its opener must be.
    fn stretches(&self, closer: TokenId) -> Option<Vec<&'a [Expr]>> {
        let mut places = self.of_keywords[&closer].clone();
        let is_last = |place: &Occurrence<'_>| self.keywords(place.after).is_empty();
        if !places.iter().all(is_last) || !places.iter().any(|place| self.nests(place)) {
            return None;
        }
        let mut stretches = Vec::new();
        let mut seen = BTreeSet::new();
        for _ in 0..=MAX_CALLS {
            for place in std::mem::take(&mut places) {
                let is_all_of_its_rule =
                    place.is_outermost && self.grammar.rules[place.rule].alternatives.len() == 1;
                if !self.keywords(place.before).is_empty() {
                    stretches.push(place.before);
                } else if !is_all_of_its_rule {
                    return None;
                } else if seen.insert(place.rule) {
                    places.extend(&self.of_rules[place.rule]);
                }
            }
        }
        Some(stretches).filter(|stretches| places.is_empty() && !stretches.is_empty())
    }

    /// Keywords of which each stretch has just one, and which stand nowhere else.
    fn openers(&self, stretches: &[&[Expr]]) -> Option<BTreeSet<TokenId>> {
        let mut choices: Vec<_> = stretches.iter().map(|parts| self.keywords(parts)).collect();
        let counts = counts(choices.iter().flatten().copied());
        for keywords in &mut choices {
            keywords.retain(|keyword| counts[keyword] == self.of_keywords[keyword].len());
        }
        choices.sort_by_key(Vec::len);
        let mut openers = BTreeSet::new();
        for keywords in &choices {
            if !keywords.iter().any(|keyword| openers.contains(keyword)) {
                openers.insert(*keywords.first()?);
            }
        }
        let has_one =
            |keywords: &Vec<_>| keywords.iter().filter(|own| openers.contains(*own)).count() == 1;
        choices.iter().all(has_one).then_some(openers)
    }

    /// The keywords that are only written after an opener, in its own stretch.
    fn middles(&self, stretches: &[&[Expr]], openers: &BTreeSet<TokenId>) -> Vec<TokenId> {
        let is_opener = |part: &Expr| self.keyword(part).is_some_and(|own| openers.contains(&own));
        let mut inner = Vec::new();
        for parts in stretches {
            for part in parts.iter().skip_while(|part| !is_opener(part)).skip(1) {
                part.walk(&mut |expr| {
                    if matches!(expr.kind, ExprKind::Symbol(_)) {
                        inner.extend(self.keyword(expr));
                    }
                });
            }
        }
        let is_only_there = |(keyword, count): &(TokenId, usize)| {
            self.of_keywords
                .get(keyword)
                .is_some_and(|uses| uses.len() == *count)
        };
        let found = counts(inner.into_iter()).into_iter().filter(is_only_there);
        found.map(|(keyword, _)| keyword).collect()
    }
}

fn counts(tokens: impl Iterator<Item = TokenId>) -> BTreeMap<TokenId, usize> {
    let mut counts = BTreeMap::new();
    tokens.for_each(|token| *counts.entry(token).or_default() += 1);
    counts
}
