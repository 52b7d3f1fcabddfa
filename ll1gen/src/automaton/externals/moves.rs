//! Follows the machine's moves from a state up to the next token. It has no stack, so a rule returns to all of its
//! callers.

use rustc_hash::FxHashSet;

use crate::analysis::machine::{Action, Move, MoveId, StateId};
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::grammar::{Grammar, NodeId, TokenId};

/// A node or a soft keyword that a scanner cannot be told of while the parser looks ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unheard {
    /// Whether a node of this kind has ended.
    Node(NodeId),
    /// Whether this soft keyword is a name.
    Keyword(TokenId),
}

/// One way to take a token from some state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shift {
    pub token: TokenId,
    pub next: StateId,
    /// The first thing on the way that a scanner is not told in a lookahead.
    pub unheard: Option<Unheard>,
}

/// All that can happen from a state up to the next token.
#[derive(Default)]
pub(super) struct Closure {
    /// Sorted.
    pub shifts: Vec<Shift>,
    /// The states on the way that have a choice of moves.
    pub decisions: Vec<StateId>,
    /// How many moves were followed to find it.
    pub work: usize,
}

impl Closure {
    pub fn at(&self, token: TokenId) -> &[Shift] {
        let from = &self.shifts[self.shifts.partition_point(|shift| shift.token < token)..];
        &from[..from.partition_point(|shift| shift.token == token)]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Moves<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
}

impl Moves<'_> {
    /// Makes the moves from some states that need no token. Returns a node that they end, and the states that are left.
    pub fn finish_rules(&self, mut open: Vec<StateId>) -> (Option<NodeId>, Vec<StateId>) {
        let (mut node, mut left) = (None, Vec::new());
        let mut seen = FxHashSet::default();
        while let Some(state) = open.pop() {
            if !seen.insert(state) {
                continue;
            }
            match self.automaton.machine.states[state].sure_ending() {
                Some(step) => {
                    node = node.or(self.node_of(step));
                    open.extend(self.successors(state, step));
                }
                None => left.push(state),
            }
        }
        (node, left)
    }

    /// The moves that can be made from some states before the next token.
    pub fn reachable(&self, mut open: Vec<StateId>) -> Vec<MoveId> {
        let mut seen = FxHashSet::default();
        let mut moves = Vec::new();
        while let Some(state) = open.pop() {
            if seen.insert(state) {
                for (index, step) in self.automaton.machine.states[state]
                    .moves
                    .iter()
                    .enumerate()
                {
                    moves.push((state, index));
                    open.extend(self.successors(state, step));
                }
            }
        }
        moves
    }

    /// The closure of a state, or of one of its moves.
    pub fn closure(&self, start: StateId, only: Option<usize>) -> Closure {
        let machine = &self.automaton.machine;
        let mut closure = Closure::default();
        let mut seen = FxHashSet::default();
        let mut open = vec![(start, only, None::<Unheard>)];
        while let Some((state, only, unheard)) = open.pop() {
            if !seen.insert((state, only, unheard.is_some())) {
                continue;
            }
            let moves = &machine.states[state].moves;
            closure.work += moves.len();
            closure.decisions.extend((moves.len() > 1).then_some(state));
            for step in only.map_or(&moves[..], |index| &moves[index..=index]) {
                let unheard = unheard.or(self.node_of(step).map(Unheard::Node));
                open.extend(
                    self.successors(state, step)
                        .into_iter()
                        .map(|next| (next, None, unheard)),
                );
                let Action::Shift(wanted) = step.action else {
                    continue;
                };
                let tokens = machine.soft[wanted]
                    .iter()
                    .map(|&column| machine.kind(column));
                closure
                    .shifts
                    .extend(tokens.chain([wanted]).map(|token| Shift {
                        token,
                        next: step.next,
                        unheard: unheard.or((token != wanted).then_some(Unheard::Keyword(token))),
                    }));
            }
        }
        closure.shifts.retain(|shift| shift.token != TokenId::END);
        closure.shifts.sort_unstable();
        closure.shifts.dedup();
        closure
    }

    /// The states that a move leads to without a token.
    fn successors(&self, state: StateId, step: &Move) -> Vec<StateId> {
        let Automaton { machine, flow, .. } = self.automaton;
        match step.action {
            Action::Shift(_) => Vec::new(),
            Action::Call(callee) => vec![machine.units[callee].start],
            Action::Exit(_) => {
                let sites = flow.sites[machine.states[state].unit].iter();
                sites.map(|&site| machine.step(site).next).collect()
            }
            Action::Close { .. } | Action::Mark(_) | Action::Skip => vec![step.next],
        }
    }

    /// The external tokens in a set of columns.
    pub fn externals_among(self, columns: &BitSet) -> impl Iterator<Item = TokenId> {
        let machine = &self.automaton.machine;
        let tokens = columns.iter().map(|column| machine.kind(TokenId(column)));
        tokens.filter(move |&token| self.grammar.tokens[token].is_external())
    }

    /// The node that a move ends, if the scanner hears of it.
    pub fn node_of(&self, step: &Move) -> Option<NodeId> {
        let Action::Close {
            rule, alternative, ..
        } = step.action
        else {
            return None;
        };
        let node = self.grammar.rules[rule].alternatives[alternative].node;
        node.filter(|_| self.grammar.tells_nodes)
    }
}
