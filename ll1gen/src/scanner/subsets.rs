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
//!
//! A thread that has passed a lookahead carries [a test](super::text_tests) of the text ahead, and stops if that fails.

use std::collections::HashSet;

use ll1gen_runtime::internal::{FAILS, PASSES};

use super::nfa::{PatternNfa, PatternNode};
use super::text_tests::{Test, TestPair, Tests};
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Grammar, Pattern, TokenId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    node: u32,
    /// Whether it has come through a lazy repetition.
    is_lazy: bool,
    /// What the text ahead must pass.
    pub test: Test,
}

impl Thread {
    pub fn new(node: usize) -> Self {
        Self {
            node: node as u32,
            is_lazy: false,
            test: PASSES,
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
    pub tests: Tests<'a>,
    /// What each look of the automaton asks.
    looks: Vec<TestPair>,
    /// The threads of each state that read a character or accept, by token.
    pub states: Interner<Vec<Thread>>,
    /// Whether each token has a lazy repetition.
    is_lazy: Vec<bool>,
    /// For each node, the last round in which a thread without a test came to it, and the same for a lazy thread.
    visited: Vec<[usize; 2]>,
    round: usize,
    pub work: usize,
}

impl<'a> Subsets<'a> {
    pub fn new(
        grammar: &'a Grammar,
        nfa: &'a PatternNfa,
        classes_of_sets: &'a [Vec<usize>],
        mut tests: Tests<'a>,
    ) -> Result<Self, TokenId> {
        let mut looks = Vec::new();
        for (look, token) in &nfa.looks {
            looks.push(tests.of_look(look));
            if tests.is_exhausted() {
                return Err(*token);
            }
        }
        let mut is_lazy = vec![false; grammar.tokens.len()];
        for (node, token) in &nfa.nodes {
            is_lazy[*token] |= matches!(node, PatternNode::Lazy(_));
        }
        Ok(Self {
            grammar,
            nfa,
            classes_of_sets,
            tests,
            looks,
            states: Interner::default(),
            is_lazy,
            visited: vec![[0; 2]; nfa.nodes.len()],
            round: 0,
            work: 0,
        })
    }

    fn token(&self, thread: Thread) -> TokenId {
        self.nfa.nodes[thread.node()].1
    }

    fn pattern(&self, thread: Thread) -> &'a Pattern {
        &self.grammar.tokens[self.token(thread)].pattern
    }

    pub fn is_end(&self, thread: Thread) -> bool {
        matches!(self.nfa.nodes[thread.node()].0, PatternNode::Accept)
    }

    /// The test that passes where that of any of some threads does.
    pub fn any_test(&mut self, threads: &[Thread]) -> Test {
        let tests = threads.iter().map(|thread| thread.test);
        tests.fold(FAILS, |any, test| self.tests.or(any, test))
    }

    /// The state of some threads. `after_word` is whether the last character was a part of a word.
    pub fn state(&mut self, threads: &[Thread], after_word: bool) -> usize {
        let mut threads = self.closure(threads, after_word);
        // A contextual lexer does this as it runs, when it knows whether the block may come.
        if !self.grammar.contextual {
            self.stop_patterns_at_opener(&mut threads);
        }
        threads.sort_by_key(|&thread| {
            let token = self.token(thread);
            (token, if self.is_lazy[token] { 0 } else { thread.node })
        });
        threads.dedup_by(|later, kept| {
            let is_same = (later.node, later.is_lazy) == (kept.node, kept.is_lazy);
            if is_same {
                kept.test = self.tests.or(kept.test, later.test);
            }
            is_same
        });
        self.states.intern(threads)
    }

    /// A block's opener wins outright over patterns, or `--[[` would lose to a comment that runs to the line's end.
    fn stop_patterns_at_opener(&mut self, threads: &mut Vec<Thread>) {
        let opens = |&thread: &Thread| {
            self.is_end(thread) && matches!(self.pattern(thread), Pattern::Block(_))
        };
        let openers: Vec<_> = threads.iter().copied().filter(opens).collect();
        let opened = self.any_test(&openers);
        threads.retain_mut(|thread| {
            if matches!(self.pattern(*thread), Pattern::Regex(_)) {
                thread.test = self.tests.except(thread.test, opened);
            }
            thread.test != FAILS
        });
    }

    /// Where some threads get without reading, in the order in which a backtracking matcher gets there.
    fn closure(&mut self, threads: &[Thread], after_word: bool) -> Vec<Thread> {
        self.round += 1;
        let mut open: Vec<_> = threads.iter().rev().copied().collect();
        let mut reached = Vec::new();
        let mut tested = HashSet::new();
        while let Some(thread) = open.pop() {
            self.work += 1;
            let visited = &mut self.visited[thread.node()][usize::from(thread.is_lazy)];
            let is_new = match thread.test {
                PASSES => std::mem::replace(visited, self.round) != self.round,
                FAILS => false,
                _ => *visited != self.round && tested.insert(thread),
            };
            if !is_new || self.work > limits::LEXER_WORK {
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
                &PatternNode::Look(look, next) => {
                    let asked = self.looks[look][usize::from(after_word)];
                    let test = self.tests.and(thread.test, asked);
                    open.push(Thread {
                        test,
                        ..thread.at(next)
                    });
                }
                PatternNode::Set(..) | PatternNode::Accept => reached.push(thread),
            }
        }
        reached
    }

    /// Adds to the list of each class those of one token's threads that read a character of it.
    pub fn advance(&mut self, threads: &[Thread], targets: &mut [Vec<Thread>]) {
        let is_end = |&index: &usize| self.is_end(threads[index]);
        let ends: Vec<_> = (0..threads.len()).filter(is_end).collect();
        for (index, &thread) in threads.iter().enumerate() {
            let PatternNode::Set(set, next) = self.nfa.nodes[thread.node()].0 else {
                continue;
            };
            let stopping = self.stopping(threads, &ends, index);
            let stopped = self.any_test(&stopping);
            let ahead = self.tests.except(thread.test, stopped);
            for &class in &self.classes_of_sets[set] {
                let test = self.tests.after(ahead, class);
                if test != FAILS {
                    targets[class].push(Thread {
                        test,
                        ..thread.at(next)
                    });
                }
            }
        }
    }

    /// Of the `ends` among a token's threads, those that stop the thread at an index where their tests pass. The
    /// branches of a pattern may be copies of its parts, so their order says nothing, and each stops the others.
    fn stopping(&self, threads: &[Thread], ends: &[usize], index: usize) -> Vec<Thread> {
        if !threads[index].is_lazy {
            return Vec::new();
        }
        let branch = |index: usize| self.nfa.branch_of(threads[index].node());
        let stops = |&&end: &&usize| end < index || branch(end) != branch(index);
        ends.iter().filter(stops).map(|&end| threads[end]).collect()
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
