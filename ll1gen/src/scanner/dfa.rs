//! The subset construction for the lexer.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::nfa::{Nfa, Node};
use crate::base::interner::Interner;
use crate::base::{graph, limits};
use crate::grammar::{Grammar, Pattern, Token, TokenId};

/// State 0 is dead.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: usize,
    /// At `state * classes + class`.
    pub next: Vec<usize>,
    /// The tokens that end in each state, best first.
    pub accepts: Vec<Vec<TokenId>>,
    /// The first state of each mode, and then of each part of an opener that a closer needs.
    pub starts: Vec<usize>,
}

/// Of two tokens that match the same text, the one with the higher rank wins.
pub(super) fn rank(token: &Token) -> (u8, i32) {
    let class = match &token.pattern {
        Pattern::Literal(literal) => 3 - u8::from(literal.any_case),
        Pattern::Block(_) => 1,
        _ => 0,
    };
    (class, token.priority)
}

impl Dfa {
    /// The automaton, or the token that makes it too large.
    pub(super) fn new(
        grammar: &Grammar,
        nfa: &Nfa,
        classes: usize,
        classes_of_sets: &[Vec<usize>],
    ) -> Result<Self, TokenId> {
        let mut subsets = Subsets {
            grammar,
            nfa,
            states: Interner::default(),
            visited: vec![0; nfa.nodes.len()],
            round: 0,
            work: 0,
        };
        subsets.state(Vec::new());
        let starts = nfa
            .starts
            .iter()
            .map(|nodes| subsets.state(nodes.clone()))
            .collect();
        let mut dfa = Self {
            classes,
            next: Vec::new(),
            accepts: Vec::new(),
            starts,
        };
        let mut targets = vec![Vec::new(); classes];
        while let Some(nodes) = subsets.states.get(dfa.accepts.len()).cloned() {
            let mut accepts = Vec::new();
            for node in nodes {
                match &nfa.nodes[node] {
                    (Node::Set(set, next), _) => classes_of_sets[*set]
                        .iter()
                        .for_each(|&class| targets[class].push(*next)),
                    (_, token) => accepts.push(*token),
                }
            }
            accepts.sort_by_key(|&token| Reverse(rank(&grammar.tokens[token])));
            dfa.accepts.push(accepts);
            let mut known: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
            for target in &mut targets {
                let state = match known.get(target) {
                    _ if target.is_empty() => 0,
                    Some(&state) => state,
                    None => *known
                        .entry(target.clone())
                        .or_insert(subsets.state(target.clone())),
                };
                dfa.next.push(state);
                subsets.work += 1 + target.len();
                target.clear();
            }
            if subsets.states.len() > limits::LEXER_STATES || subsets.work > limits::LEXER_WORK {
                return Err(subsets.culprit());
            }
        }
        Ok(dfa)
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

struct Subsets<'a> {
    grammar: &'a Grammar,
    nfa: &'a Nfa,
    /// The nodes of each state that read a character or accept, sorted.
    states: Interner<Vec<usize>>,
    /// For each node, the last round in which it was visited.
    visited: Vec<usize>,
    round: usize,
    work: usize,
}

impl Subsets<'_> {
    fn state(&mut self, mut open: Vec<usize>) -> usize {
        self.round += 1;
        let mut nodes = Vec::new();
        while let Some(node) = open.pop() {
            self.work += 1;
            match &self.nfa.nodes[node].0 {
                _ if std::mem::replace(&mut self.visited[node], self.round) == self.round => {}
                Node::Fork(next) => open.extend(next),
                _ => nodes.push(node),
            }
        }
        // A block's opener wins outright over patterns, or `--[[` would lose to a comment that runs to the line's end.
        // A contextual lexer does the same as it runs, when it knows whether the block may come.
        let pattern = |node: usize| &self.grammar.tokens[self.nfa.nodes[node].1].pattern;
        let opens = |&node: &usize| {
            matches!(
                (&self.nfa.nodes[node].0, pattern(node)),
                (Node::Accept, Pattern::Block(_))
            )
        };
        if !self.grammar.contextual && nodes.iter().any(opens) {
            nodes.retain(|&node| !matches!(pattern(node), Pattern::Regex(_)));
        }
        nodes.sort_unstable();
        self.states.intern(nodes)
    }

    /// The token that would have the most states on its own.
    fn culprit(&self) -> TokenId {
        let token = |node: &usize| self.nfa.nodes[*node].1;
        let own: HashSet<_> = self
            .states
            .iter()
            .flat_map(|nodes| nodes.chunk_by(|a, b| token(a) == token(b)))
            .collect();
        let mut counts = vec![0; self.grammar.tokens.len()];
        own.into_iter()
            .for_each(|nodes| counts[token(&nodes[0])] += 1);
        self.grammar
            .token_ids()
            .max_by_key(|&token| counts[token])
            .unwrap_or(TokenId::END)
    }
}
