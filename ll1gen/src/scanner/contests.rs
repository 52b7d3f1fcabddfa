//! Finds the tokens that the lexer's code must not have the last word on, since it knows nothing of their rivals.
//!
//! A `contextual` token beats an ordinary one only with a text at least as long, so their automata are run side by
//! side. With a contextual `FLOAT`, an `INTEGER` is contested before `.` or `e`, and a comment never by a regex.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::internal::{FAILS, PASSES};
use rustc_hash::FxHashSet;

use super::Dfa;
use crate::base::graph;
use crate::grammar::{Grammar, Pattern, TokenId};

/// Past so many pairs of states, all that is still possible is taken to meet.
const MAX_PAIRS: usize = 5_000;

#[derive(Clone, Debug, Default)]
pub struct Contests {
    /// Each ordinary token with each `contextual` one that may beat it.
    pub rivals: BTreeSet<(TokenId, TokenId)>,
    /// The tokens that may be beaten whatever comes after them.
    pub always: BTreeSet<TokenId>,
    /// For the others that have rivals, the classes of the characters before which they may be beaten.
    pub before: BTreeMap<TokenId, BTreeSet<usize>>,
}

impl Contests {
    pub(super) fn new(grammar: &Grammar, dfa: &Dfa) -> Self {
        let mut contests = Self::default();
        if !grammar.contextual {
            contests.add_line_starts(dfa);
            contests.add_contextual(grammar, dfa);
        }
        contests
    }

    pub fn has(&self, token: TokenId) -> bool {
        self.always.contains(&token) || self.before.contains_key(&token)
    }

    /// Adds the tokens that can begin with a character that one with `^` begins with.
    fn add_line_starts(&mut self, dfa: &Dfa) {
        let mut seconds = Vec::new();
        for starts in dfa.placed_starts() {
            let (inside, at_line) = (dfa.row(starts[0]), dfa.row(starts[1]));
            let differing = inside.iter().zip(at_line).filter(|(a, b)| a != b);
            seconds.extend(differing.map(|(&inside, _)| inside));
        }
        if !seconds.is_empty() {
            let is_reached = graph::reachable(&dfa.successors(), seconds);
            let reached = dfa.accepts.iter().zip(is_reached).filter(|state| state.1);
            self.always.extend(reached.flat_map(|(accepts, _)| accepts));
        }
    }

    fn add_contextual(&mut self, grammar: &Grammar, dfa: &Dfa) {
        let mut open = Vec::new();
        for starts in dfa.placed_starts() {
            let (ordinary, contextual) = starts.split_at(starts.len() / 2);
            // The lexer's code always starts as inside a line.
            for (&start, &other) in ordinary.iter().zip(contextual).filter(|pair| *pair.1 != 0) {
                open.extend([(start, other), (ordinary[0], other)]);
            }
        }
        if open.is_empty() {
            return;
        }
        let reach = dfa.reach(grammar.tokens.len());
        let is_opener =
            |&token: &TokenId| matches!(grammar.tokens[token].pattern, Pattern::Block(_));
        let mut seen = FxHashSet::from_iter(open.iter().copied());
        while let Some((state, other)) = open.pop() {
            // The pattern of an external token is tried apart from the lexer's tokens, and so is no rival.
            let rivals = reach[other].iter().map(TokenId);
            let rivals = Vec::from_iter(rivals.filter(|&id| !grammar.tokens[id].is_external()));
            if rivals.is_empty() {
                continue;
            }
            let is_last = seen.len() > MAX_PAIRS;
            let mut tokens = [&dfa.accepts[state][..], &[TokenId::UNKNOWN]].concat();
            // An opener wins whatever its length.
            if is_last || dfa.accepts[other].iter().any(is_opener) {
                tokens.extend(reach[state].iter().map(TokenId));
            }
            let tests = &dfa.tests[other];
            let may_pass =
                |test, class: usize| test == PASSES || dfa.outcomes.of(test)[class] != FAILS;
            let onward = (0..dfa.classes).filter(|&class| {
                dfa.row(other)[class] != 0 || tests.iter().any(|&test| may_pass(test, class))
            });
            for token in tokens {
                self.rivals
                    .extend(rivals.iter().map(|&rival| (token, rival)));
                if is_last || tests.contains(&PASSES) {
                    self.always.insert(token);
                } else {
                    self.before.entry(token).or_default().extend(onward.clone());
                }
            }
            if !is_last {
                let pairs = dfa
                    .row(state)
                    .iter()
                    .copied()
                    .zip(dfa.row(other).iter().copied());
                open.extend(pairs.filter(|&pair| pair.0 != 0 && pair.1 != 0 && seen.insert(pair)));
            }
        }
    }
}
