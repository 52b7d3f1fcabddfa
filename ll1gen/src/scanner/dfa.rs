//! The subset construction for the lexer.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ll1gen_runtime::internal::TokenInfo;

use super::nfa::{PLACES, PatternNfa, PatternNode};
use super::rank::Rank;
use super::subsets::{Subsets, Thread};
use crate::base::interner::Interner;
use crate::base::{graph, limits};
use crate::grammar::{Grammar, TokenId};

/// State 0 is dead.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: usize,
    /// At `state * classes + class`.
    pub next: Vec<usize>,
    /// The tokens that end in each state, best first.
    pub accepts: Vec<Vec<TokenId>>,
    /// Beside each of those, the number of the test that the next character must pass. Test 0 passes all.
    pub tests: Vec<Vec<usize>>,
    /// For each test, whether each class passes it, and then whether the end of the text does.
    pub passes: Vec<Vec<bool>>,
    /// The first state of each mode, then of each part of an opener that a closer needs, and then `placed`.
    pub starts: Vec<usize>,
    /// How many starts are for tokens that have anchors or are `contextual`: none, or [`PLACES`] for each mode.
    pub placed: usize,
}

impl Dfa {
    /// The automaton, or the token that makes it too large.
    pub(super) fn new(
        grammar: &Grammar,
        nfa: &PatternNfa,
        classes: usize,
        classes_of_sets: &[Vec<usize>],
    ) -> Result<Self, TokenId> {
        let mut subsets = Subsets::new(grammar, nfa, classes_of_sets);
        subsets.state(&[], false);
        let start = |nodes: &Vec<usize>| {
            let threads: Vec<_> = nodes.iter().copied().map(Thread::new).collect();
            subsets.state(&threads, false)
        };
        let starts = nfa.starts.iter().map(start).collect();
        let mut dfa = Self {
            classes,
            next: Vec::new(),
            accepts: Vec::new(),
            tests: Vec::new(),
            passes: Vec::new(),
            starts,
            placed: nfa.placed,
        };
        let mut is_word = vec![false; classes];
        for &class in nfa.word_set.iter().flat_map(|&set| &classes_of_sets[set]) {
            is_word[class] = true;
        }
        let mut tests = Interner::default();
        tests.intern(vec![true; classes + 1]);
        let mut targets = vec![Vec::new(); classes];
        while let Some(threads) = subsets.states.get(dfa.accepts.len()) {
            subsets.advance(threads, &mut targets);
            let end = |thread: &Thread| match nfa.nodes[thread.node()] {
                (PatternNode::Accept(test), token) => Some((token, test)),
                _ => None,
            };
            let mut ends: Vec<_> = threads.iter().filter_map(end).collect();
            ends.sort_by_key(|&(token, _)| Reverse(Rank::of(grammar, token)));
            let by_token = ends.chunk_by(|a, b| a.0 == b.0);
            dfa.accepts
                .push(by_token.clone().map(|ends| ends[0].0).collect());
            let test = |ends| {
                passing(ends, classes, classes_of_sets).map_or(0, |passes| tests.intern(passes))
            };
            dfa.tests.push(by_token.map(test).collect());
            let mut known = [BTreeMap::new(), BTreeMap::new()];
            for (target, &is_word) in targets.iter_mut().zip(&is_word) {
                let known = &mut known[usize::from(is_word)];
                let state = match known.get(target) {
                    _ if target.is_empty() => 0,
                    Some(&state) => state,
                    None => *known
                        .entry(target.clone())
                        .or_insert(subsets.state(target, is_word)),
                };
                dfa.next.push(state);
                subsets.work += 1 + target.len();
                target.clear();
            }
            if subsets.states.len() > limits::LEXER_STATES || subsets.work > limits::LEXER_WORK {
                return Err(subsets.culprit());
            }
        }
        dfa.passes = tests.to_vec();
        Ok(dfa)
    }

    /// The starts for tokens that have anchors or are `contextual`, by mode.
    pub fn placed_starts(&self) -> &[[usize; PLACES]] {
        self.starts[self.starts.len() - self.placed..].as_chunks().0
    }

    /// Each state that a token can begin in.
    pub fn token_starts(&self, grammar: &Grammar) -> impl Iterator<Item = usize> + Clone {
        let placed = self.placed_starts().iter().flatten();
        self.starts[..grammar.modes.len()]
            .iter()
            .chain(placed)
            .copied()
    }

    /// Whether a token that ends in a state looks at the next character.
    pub fn has_tests(&self, state: usize) -> bool {
        self.tests[state].iter().any(|&test| test != 0)
    }

    /// The tokens that end in a state whatever the next character is, best first.
    pub(super) fn sure_accepts(&self, state: usize) -> impl Iterator<Item = TokenId> {
        let ends = self.accepts[state].iter().zip(&self.tests[state]);
        ends.filter(|end| *end.1 == 0).map(|end| *end.0)
    }

    /// How many of the tokens that end in a state can win there: those up to one that always applies.
    pub(super) fn contenders(&self, grammar: &Grammar, state: usize) -> usize {
        let always_applies = |(&token, &test): (&TokenId, &usize)| {
            test == 0
                && !grammar.contextual
                && grammar.tokens[token].flags & TokenInfo::CONTEXTUAL == 0
        };
        let mut ends = self.accepts[state].iter().zip(&self.tests[state]);
        ends.position(always_applies)
            .map_or(self.accepts[state].len(), |index| index + 1)
    }

    /// Drops some tokens, and then those that can never win.
    pub(super) fn keep_contenders(&mut self, grammar: &Grammar, is_kept: impl Fn(TokenId) -> bool) {
        for state in 0..self.states() {
            let ends = self.accepts[state].iter().zip(&self.tests[state]);
            (self.accepts[state], self.tests[state]) = ends.filter(|end| is_kept(*end.0)).unzip();
            let count = self.contenders(grammar, state);
            self.accepts[state].truncate(count);
            self.tests[state].truncate(count);
        }
    }

    pub fn states(&self) -> usize {
        self.accepts.len()
    }

    pub fn row(&self, state: usize) -> &[usize] {
        &self.next[state * self.classes..][..self.classes]
    }

    /// For each state, the live states that it leads to.
    pub fn successors(&self) -> Vec<Vec<usize>> {
        let successors = |state| {
            let mut next: Vec<_> = self
                .row(state)
                .iter()
                .copied()
                .filter(|&next| next != 0)
                .collect();
            next.dedup();
            next
        };
        (0..self.states()).map(successors).collect()
    }

    /// For each state, the tokens that it can still reach.
    pub fn reach(&self, tokens: usize) -> Vec<crate::base::bitset::BitSet> {
        let mut reach = vec![crate::base::bitset::BitSet::new(tokens); self.states()];
        for (reach, accepts) in reach.iter_mut().zip(&self.accepts) {
            accepts.iter().for_each(|token| reach.insert(token.0));
        }
        graph::propagate(&mut reach, &self.successors());
        reach
    }
}

/// Whether each class, and the end of the text, passes the test of one of a token's ends. `None` if one has none.
fn passing(
    ends: &[(TokenId, Option<(usize, bool)>)],
    classes: usize,
    classes_of_sets: &[Vec<usize>],
) -> Option<Vec<bool>> {
    let tests: Vec<_> = ends.iter().map(|end| end.1).collect::<Option<_>>()?;
    let mut passes = vec![false; classes + 1];
    for (set, allows_end) in tests {
        for &class in &classes_of_sets[set] {
            passes[class] = true;
        }
        passes[classes] |= allows_end;
    }
    Some(passes)
}
