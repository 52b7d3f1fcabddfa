//! The subset construction for the lexer.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ll1gen_runtime::internal::{PASSES, TokenInfo};

use super::Alphabet;
use super::nfa::{PLACES, PatternNfa};
use super::rank::Rank;
use super::subsets::{Subsets, Thread};
use super::text_tests::{Outcomes, Test, Tests};
use crate::base::{graph, limits};
use crate::grammar::{Block, Grammar, Pattern, TokenId};

/// State 0 is dead.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: usize,
    /// At `state * classes + class`.
    pub next: Vec<usize>,
    /// The tokens that end in each state, best first.
    pub accepts: Vec<Vec<TokenId>>,
    /// Beside each of those, the test that the text after it must pass.
    pub tests: Vec<Vec<Test>>,
    pub outcomes: Outcomes,
    /// The first state of each mode, then of each inner pattern of a block, and then `placed`.
    pub starts: Vec<usize>,
    /// How many starts are for tokens that have anchors or are `contextual`: none, or [`PLACES`] for each mode.
    pub placed: usize,
}

impl Dfa {
    /// The automaton, or the token that makes it too large.
    pub(super) fn new(
        grammar: &Grammar,
        nfa: &PatternNfa,
        alphabet: &Alphabet,
        classes_of_sets: &[Vec<usize>],
    ) -> Result<Self, TokenId> {
        let classes = alphabet.len();
        let tests = Tests::new(alphabet, &nfa.word);
        let is_word = tests.is_word.clone();
        let mut subsets = Subsets::new(grammar, nfa, classes_of_sets, tests)?;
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
            outcomes: Outcomes::default(),
            starts,
            placed: nfa.placed,
        };
        let mut targets = vec![Vec::new(); classes];
        while let Some(threads) = subsets.states.get(dfa.accepts.len()).cloned() {
            let token = |thread: &Thread| nfa.nodes[thread.node()].1;
            let mut accepts = Vec::new();
            for own in threads.chunk_by(|a, b| token(a) == token(b)) {
                subsets.advance(own, &mut targets);
                let mut ends = own.to_vec();
                ends.retain(|&thread| subsets.is_end(thread));
                accepts.extend(
                    ends.first()
                        .map(|end| (token(end), subsets.any_test(&ends))),
                );
            }
            accepts.sort_by_key(|&(token, _)| Reverse(Rank::of(grammar, token)));
            let (tokens, tests) = accepts.into_iter().unzip();
            dfa.accepts.push(tokens);
            dfa.tests.push(tests);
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
            let is_too_large = subsets.states.len() > limits::LEXER_STATES;
            if is_too_large || subsets.work > limits::LEXER_WORK || subsets.tests.is_exhausted() {
                return Err(subsets.culprit());
            }
        }
        dfa.outcomes = subsets.tests.keep(dfa.tests.iter_mut().flatten());
        Ok(dfa)
    }

    /// The starts for tokens that have anchors or are `contextual`, by mode.
    pub fn placed_starts(&self) -> &[[usize; PLACES]] {
        self.starts[self.starts.len() - self.placed..].as_chunks().0
    }

    /// Each `nested` or `delimited` token, with the first states of its [inner patterns](Block::inner_patterns).
    pub fn blocks<'a>(
        &'a self,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = (TokenId, &'a Block, &'a [usize])> {
        let mut starts = &self.starts[grammar.modes.len()..];
        grammar.token_ids().filter_map(move |id| {
            let Pattern::Block(block) = &grammar.tokens[id].pattern else {
                return None;
            };
            let own;
            (own, starts) = starts.split_at(block.inner_patterns().count());
            Some((id, block, own))
        })
    }

    /// Each state that a token can begin in.
    pub fn token_starts(&self, grammar: &Grammar) -> impl Iterator<Item = usize> + Clone {
        let placed = self.placed_starts().iter().flatten();
        self.starts[..grammar.modes.len()]
            .iter()
            .chain(placed)
            .copied()
    }

    /// Whether a token that ends in a state tests the text after it.
    pub fn has_tests(&self, state: usize) -> bool {
        self.tests[state].iter().any(|&test| test != PASSES)
    }

    /// The tokens that end in a state whatever text comes next, best first.
    pub(super) fn sure_accepts(&self, state: usize) -> impl Iterator<Item = TokenId> {
        let ends = self.accepts[state].iter().zip(&self.tests[state]);
        ends.filter(|end| *end.1 == PASSES).map(|end| *end.0)
    }

    /// How many of the tokens that end in a state can win there: those up to one that always applies.
    pub(super) fn contenders(&self, grammar: &Grammar, state: usize) -> usize {
        let always_applies = |(&token, &test): (&TokenId, &Test)| {
            test == PASSES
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
