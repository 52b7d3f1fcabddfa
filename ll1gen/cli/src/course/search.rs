//! Parsing as a search among sentential forms. A form is dropped once its leading tokens differ from the input.

use std::collections::{HashSet, VecDeque};

use ll1gen::tooling::{Interrupt, Plain, RuleId, Symbol, TokenId, Written};

use super::tree::Expansion;

/// What ends a search, or a branch of it, before its time.
pub struct Bounds<'a> {
    /// The most forms to visit.
    pub forms: usize,
    /// The most symbols in all forms together, which bounds memory and time whatever the number of forms.
    pub symbols: usize,
    /// With the grammar's sets, a form is also dropped if the rest of the input has no room for its symbols. That ends
    /// left recursion, whose forms gain no leading token.
    pub sets: Option<&'a Written<'a>>,
    pub interrupt: Interrupt,
}

impl Bounds<'_> {
    /// The search of the textbooks, with a budget of forms.
    pub fn plain(forms: usize) -> Self {
        Self {
            forms,
            symbols: 20_000_000,
            sets: None,
            interrupt: Interrupt::default(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Order {
    pub is_depth_first: bool,
    pub is_leftmost: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Expanded,
    DeadEnd,
    Found,
}

pub struct SearchResult {
    pub visited: usize,
    pub dead_ends: usize,
    pub derivation: Option<Vec<Expansion>>,
    /// Whether it stopped with forms left to visit.
    pub is_cut: bool,
}

/// Visits forms within some bounds, and shows each to `visit` with its fate, and with the number of the visit
/// that made it, from 0.
pub fn search(
    plain: &Plain<'_>,
    start: RuleId,
    tokens: &[TokenId],
    order: Order,
    bounds: &Bounds<'_>,
    mut visit: impl FnMut(&[Symbol], Fate, Option<usize>),
) -> SearchResult {
    let mut outcome = SearchResult {
        visited: 0,
        dead_ends: 0,
        derivation: None,
        is_cut: false,
    };
    let mut steps: Vec<(Expansion, Option<usize>)> = Vec::new();
    let mut open = VecDeque::from([(vec![Symbol::Rule(start)], None, None)]);
    let (mut seen, mut symbols) = (HashSet::new(), 0);
    while let Some((form, last, parent)) = if order.is_depth_first {
        open.pop_back()
    } else {
        open.pop_front()
    } {
        if outcome.visited == bounds.forms
            || symbols > bounds.symbols
            || bounds.interrupt.is_raised()
        {
            return SearchResult {
                is_cut: true,
                ..outcome
            };
        }
        let fate = fate(&form, tokens, bounds.sets);
        outcome.visited += 1;
        outcome.dead_ends += usize::from(fate == Fate::DeadEnd);
        visit(&form, fate, parent);
        if fate == Fate::Found {
            let mut derivation: Vec<_> = std::iter::successors(last, |&step: &usize| steps[step].1)
                .map(|step| steps[step].0)
                .collect();
            derivation.reverse();
            return SearchResult {
                derivation: Some(derivation),
                ..outcome
            };
        }
        let rules = form.iter().enumerate().filter_map(|(at, symbol)| {
            if let Symbol::Rule(rule) = *symbol {
                Some((at, rule))
            } else {
                None
            }
        });
        let known = open.len();
        for (at, rule) in rules
            .take(if order.is_leftmost { 1 } else { usize::MAX })
            .filter(|_| fate == Fate::Expanded)
        {
            for (production, right) in plain.rules[rule].productions.iter().enumerate() {
                symbols += 8 + form.len() + right.symbols.len();
                let next = (symbols <= bounds.symbols)
                    .then(|| [&form[..at], &right.symbols, &form[at + 1..]].concat());
                if let Some(next) = next.filter(|next| seen.insert(next.clone())) {
                    steps.push((
                        Expansion {
                            at: Some(at),
                            production,
                        },
                        last,
                    ));
                    open.push_back((next, Some(steps.len() - 1), Some(outcome.visited - 1)));
                }
            }
        }
        if order.is_depth_first {
            open.make_contiguous()[known..].reverse();
        }
    }
    SearchResult {
        is_cut: symbols > bounds.symbols,
        ..outcome
    }
}

fn fate(form: &[Symbol], tokens: &[TokenId], sets: Option<&Written<'_>>) -> Fate {
    let matched = form
        .iter()
        .zip(tokens)
        .take_while(|(symbol, token)| **symbol == Symbol::Token(**token))
        .count();
    let fits = |sets| has_room(sets, &form[matched..], &tokens[matched..]);
    match form.get(matched) {
        Some(Symbol::Rule(_)) if sets.is_none_or(fits) => Fate::Expanded,
        None if matched == tokens.len() => Fate::Found,
        _ => Fate::DeadEnd,
    }
}

/// Whether each symbol that cannot be empty finds a token of its own that it can begin with, in order. That holds for
/// every form that derives the tokens, so no derivation is lost.
fn has_room(sets: &Written<'_>, symbols: &[Symbol], tokens: &[TokenId]) -> bool {
    let mut rest = tokens.iter();
    let mut needed = symbols
        .iter()
        .filter(|symbol| !sets.symbol_is_nullable(symbol));
    needed.all(|&symbol| {
        rest.any(|&token| match symbol {
            Symbol::Token(own) => own == token,
            Symbol::Rule(rule) => sets.first(rule).contains(token.0),
        })
    })
}
