//! The states of the lexer, as sets of threads through its nondeterministic automaton.
//!
//! The longest match wins, so a thread usually runs for as long as it can. A lazy repetition must not:
//!
//! ```text
//! "/*" /.*?/ "*/"     on     /* a */ b */     ends after the first `*/`
//! ```
//!
//! So the threads of a lazy token are kept in the order in which a backtracking matcher would try them.
//! When one of them ends the token, those after it that have been through a lazy repetition stop.

use std::collections::HashSet;

use super::nfa::{PatternNfa, PatternNode};
use crate::base::interner::Interner;
use crate::grammar::{Grammar, Pattern, TokenId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    node: u32,
    /// Whether it has come through a lazy repetition.
    is_lazy: bool,
}

impl Thread {
    pub fn new(node: usize) -> Self {
        Self {
            node: node as u32,
            is_lazy: false,
        }
    }

    pub fn node(self) -> usize {
        self.node as usize
    }

    fn at(self, node: usize) -> Self {
        Self {
            node: node as u32,
            ..self
        }
    }
}

pub(super) struct Subsets<'a> {
    grammar: &'a Grammar,
    nfa: &'a PatternNfa,
    classes_of_sets: &'a [Vec<usize>],
    /// The threads of each state that read a character or accept, by token.
    pub states: Interner<Vec<Thread>>,
    /// Whether each token has a lazy repetition.
    is_lazy: Vec<bool>,
    /// For each node, the last round in which a thread came to it, and the last in which a lazy one did.
    visited: Vec<[usize; 2]>,
    round: usize,
    pub work: usize,
}

impl<'a> Subsets<'a> {
    pub fn new(
        grammar: &'a Grammar,
        nfa: &'a PatternNfa,
        classes_of_sets: &'a [Vec<usize>],
    ) -> Self {
        let mut is_lazy = vec![false; grammar.tokens.len()];
        for (node, token) in &nfa.nodes {
            is_lazy[*token] |= matches!(node, PatternNode::Lazy(_));
        }
        Self {
            grammar,
            nfa,
            classes_of_sets,
            states: Interner::default(),
            is_lazy,
            visited: vec![[0; 2]; nfa.nodes.len()],
            round: 0,
            work: 0,
        }
    }

    fn token(&self, thread: Thread) -> TokenId {
        self.nfa.nodes[thread.node()].1
    }

    /// The state of some threads. `after_word` is whether the last character was a part of a word.
    pub fn state(&mut self, threads: &[Thread], after_word: bool) -> usize {
        let mut threads = self.closure(threads, after_word);
        // A block's opener wins outright over patterns, or `--[[` would lose to a comment that runs to the line's end.
        // A contextual lexer does the same as it runs, when it knows whether the block may come.
        let pattern = |thread: Thread| &self.grammar.tokens[self.token(thread)].pattern;
        let opens = |&thread: &Thread| {
            matches!(
                (&self.nfa.nodes[thread.node()].0, pattern(thread)),
                (PatternNode::Accept(None), Pattern::Block(_))
            )
        };
        if !self.grammar.contextual && threads.iter().any(opens) {
            threads.retain(|&thread| !matches!(pattern(thread), Pattern::Regex(_)));
        }
        threads.sort_by_key(|&thread| {
            let token = self.token(thread);
            (token, if self.is_lazy[token] { 0 } else { thread.node })
        });
        self.states.intern(threads)
    }

    /// Where some threads get without reading, in the order in which a backtracking matcher gets there.
    fn closure(&mut self, threads: &[Thread], after_word: bool) -> Vec<Thread> {
        self.round += 1;
        let mut open: Vec<_> = threads.iter().rev().copied().collect();
        let mut reached = Vec::new();
        while let Some(thread) = open.pop() {
            self.work += 1;
            let visited = &mut self.visited[thread.node()][usize::from(thread.is_lazy)];
            if std::mem::replace(visited, self.round) == self.round {
                continue;
            }
            match &self.nfa.nodes[thread.node()].0 {
                PatternNode::Fork(next) => {
                    open.extend(next.iter().rev().map(|&node| thread.at(node)))
                }
                PatternNode::Lazy(next) => {
                    let lazy = Thread {
                        is_lazy: true,
                        ..thread
                    };
                    open.extend(next.iter().rev().map(|&node| lazy.at(node)));
                }
                PatternNode::Boundary(ends) => open.push(thread.at(ends[usize::from(!after_word)])),
                PatternNode::Set(..) | PatternNode::Accept(_) => reached.push(thread),
            }
        }
        reached
    }

    /// Adds to the list of each class the threads of a state that read a character of it.
    pub fn advance(&self, threads: &[Thread], targets: &mut [Vec<Thread>]) {
        for own in threads.chunk_by(|&a, &b| self.token(a) == self.token(b)) {
            let is_end = |&index: &usize| {
                matches!(self.nfa.nodes[own[index].node()].0, PatternNode::Accept(_))
            };
            let ends: Vec<_> = (0..own.len()).filter(is_end).collect();
            for (index, &thread) in own.iter().enumerate() {
                let PatternNode::Set(set, next) = self.nfa.nodes[thread.node()].0 else {
                    continue;
                };
                let tests = self.stopping(own, &ends, index);
                let stops = |class: &usize| {
                    tests.iter().any(|test| {
                        test.is_none_or(|set| {
                            self.classes_of_sets[set].binary_search(class).is_ok()
                        })
                    })
                };
                for &class in self.classes_of_sets[set]
                    .iter()
                    .filter(|&class| !stops(class))
                {
                    targets[class].push(thread.at(next));
                }
            }
        }
    }

    /// Of the `ends` among a token's threads, those that stop the thread at an index: for each, the set that
    /// must come next, if it has one. The branches of a pattern are copies of its front, so their order says
    /// nothing, and each stops the others.
    fn stopping(&self, threads: &[Thread], ends: &[usize], index: usize) -> Vec<Option<usize>> {
        if !threads[index].is_lazy {
            return Vec::new();
        }
        let branch = |index: usize| self.nfa.branch_of(threads[index].node());
        let test = |&end: &usize| match self.nfa.nodes[threads[end].node()].0 {
            PatternNode::Accept(test) if end < index || branch(end) != branch(index) => {
                Some(test.map(|(set, _)| set))
            }
            _ => None,
        };
        ends.iter().filter_map(test).collect()
    }

    /// The token that would have the most states on its own.
    pub fn culprit(&self) -> TokenId {
        let own: HashSet<_> = self
            .states
            .iter()
            .flat_map(|threads| threads.chunk_by(|&a, &b| self.token(a) == self.token(b)))
            .collect();
        let mut counts = vec![0; self.grammar.tokens.len()];
        for threads in own {
            counts[self.token(threads[0])] += 1;
        }
        self.grammar
            .token_ids()
            .max_by_key(|&token| counts[token])
            .unwrap_or(TokenId::END)
    }
}
