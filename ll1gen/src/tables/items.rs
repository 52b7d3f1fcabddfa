//! How to tell the repetitions of an entry point apart in its node, for reading it as a stream.
//!
//! With `file = (key "=" value ";")*` the node's children are one flat list. But `";"` comes only at the end
//! of a repetition, so it marks one off; and so would `key`, which comes only at the start.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::internal::ItemMark;

use crate::grammar::{Expr, ExprKind, Grammar, Repetition, RuleId, Symbol};

/// The most rounds of working out what hidden rules hold.
const MAX_ROUNDS: usize = 100;

pub(super) fn marks(grammar: &Grammar) -> Vec<ItemMark> {
    let mut marks = Vec::new();
    for (entry, &rule) in grammar.entries.iter().enumerate() {
        let Some(item) = repeated(grammar, rule) else {
            continue;
        };
        // An item that is known by its end can be given out before the next one comes.
        let found = [true, false]
            .into_iter()
            .find_map(|is_end| Some((edge(grammar, item, is_end)?, is_end)));
        if let Some((symbols, is_end)) = found {
            let ranges = grammar.kind_ranges(&symbols).into_iter();
            marks.extend(ranges.map(|kinds| ItemMark {
                entry,
                kinds,
                is_end,
            }));
        }
    }
    marks
}

/// What a rule repeats, if it does nothing else.
fn repeated(grammar: &Grammar, rule: RuleId) -> Option<&Expr> {
    let [only] = &grammar.rules[rule].alternatives[..] else {
        return None;
    };
    let is_empty =
        |part: &&Expr| matches!(&part.bare().kind, ExprKind::Sequence(parts) if parts.is_empty());
    let mut body = only.body.bare();
    // Guards, such as `EOF`, may follow.
    if let ExprKind::Sequence(parts) = &body.kind {
        let (first, rest) = parts.split_first()?;
        body = rest
            .iter()
            .all(|part| is_empty(&part))
            .then(|| first.bare())?;
    }
    match &body.kind {
        ExprKind::Repeat(item, Repetition::Star | Repetition::Plus) => Some(item),
        _ => None,
    }
}

/// The children that an expression can have, as seen from one of its ends.
#[derive(Clone, Default, PartialEq)]
struct ChildSymbols {
    outermost: BTreeSet<Symbol>,
    inner: BTreeSet<Symbol>,
    can_be_none: bool,
}

impl ChildSymbols {
    fn add(&mut self, other: Self) {
        self.outermost.extend(other.outermost);
        self.inner.extend(other.inner);
        self.can_be_none |= other.can_be_none;
    }

    /// These, with others further in.
    fn then(mut self, other: Self) -> Self {
        if !self.outermost.is_empty() {
            self.inner.extend(&other.outermost);
        }
        if self.can_be_none {
            self.outermost.extend(other.outermost);
        }
        self.inner.extend(other.inner);
        self.can_be_none &= other.can_be_none;
        self
    }
}

/// The symbols at one end of an item, if they come nowhere else in it.
fn edge(grammar: &Grammar, item: &Expr, is_end: bool) -> Option<Vec<Symbol>> {
    let mut finder = Finder {
        grammar,
        is_end,
        hidden: BTreeMap::new(),
    };
    for _ in 0..MAX_ROUNDS {
        let before = finder.hidden.clone();
        let children = finder.of(item);
        for &rule in before.keys() {
            let mut own = ChildSymbols::default();
            for alternative in &grammar.rules[rule].alternatives {
                own.add(finder.of(&alternative.body));
            }
            finder.hidden.insert(rule, own);
        }
        if finder.hidden == before {
            let is_telling = children.outermost.is_disjoint(&children.inner);
            return is_telling.then(|| children.outermost.into_iter().collect());
        }
    }
    None
}

struct Finder<'a> {
    grammar: &'a Grammar,
    is_end: bool,
    /// What is known so far of the hidden rules that have been met.
    hidden: BTreeMap<RuleId, ChildSymbols>,
}

impl Finder<'_> {
    fn of(&mut self, expr: &Expr) -> ChildSymbols {
        let none = ChildSymbols {
            can_be_none: true,
            ..ChildSymbols::default()
        };
        match &expr.bare().kind {
            ExprKind::Symbol(Symbol::Rule(rule)) if self.grammar.rules[*rule].is_hidden => {
                self.hidden.entry(*rule).or_default().clone()
            }
            ExprKind::Symbol(symbol) => ChildSymbols {
                outermost: [*symbol].into(),
                ..ChildSymbols::default()
            },
            ExprKind::Sequence(parts) => {
                let mut parts: Vec<_> = parts.iter().collect();
                if self.is_end {
                    parts.reverse();
                }
                parts
                    .into_iter()
                    .fold(none, |outer, part| outer.then(self.of(part)))
            }
            ExprKind::Repeat(part, repetition) => {
                let once = self.of(part);
                let mut all = if *repetition == Repetition::Optional {
                    once
                } else {
                    once.clone().then(once)
                };
                all.can_be_none |= *repetition != Repetition::Plus;
                all
            }
            _ => {
                let mut all = ChildSymbols::default();
                expr.bare()
                    .parts()
                    .iter()
                    .for_each(|part| all.add(self.of(part)));
                all
            }
        }
    }
}
