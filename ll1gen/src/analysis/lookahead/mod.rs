//! Makes each decision of a machine, with the least lookahead.
//!
//! Where one token is not enough, the moves that it leaves open, the *rivals*, are run side by side, and
//! each distinct set of positions becomes a node of a small automaton. For the rivals `a` and `b`:
//!
//! ```text
//! a = "m"? "x" "y";   b = "m"? "x" "z";
//!
//! "m" -> { a: . "x" "y",  b: . "x" "z" }    "x" -> node 1
//! "x" -> node 1: { a: . "y",  b: . "z" }    "y" -> a,  "z" -> b
//! ```
//!
//! Tokens that lead to the same positions share a node, so no set of k-tuples is ever made.
//!
//! [`bounded`] needs every input to be decided within the cap, or else given to a `@prefer`. Where the
//! grammar allows it, [`unbounded`] takes over from a failure: it decides the inputs that it can, and ends
//! the others in a *fork*, which the runtime explores.

mod bounded;
mod decider;
mod dominance;
mod positions;
mod ranking;
mod unbounded;

use std::collections::{BTreeMap, BTreeSet};

use decider::Decider;

use super::flow::Flow;
use super::machine::{Machine, MoveId, StateId};
use crate::base::interner::Interner;
use crate::base::limits;
use crate::base::progress::Progress;
use crate::base::source::Span;
use crate::grammar::{RuleId, TokenId};

/// The most pairs of rivals that a clash keeps for the search for an ambiguity.
const MAX_UNRANKED: usize = 12;

/// What the grammar allows its decisions.
#[derive(Clone, Copy)]
pub struct Policy<'a> {
    /// The most tokens that the tables look at.
    pub cap: usize,
    /// Whether a decision among these moves may be left to the runtime.
    pub is_unbounded: &'a dyn Fn(StateId, &[usize]) -> bool,
    /// Whether the order of the moves chooses between trees, in a decision that is unbounded.
    pub takes_first: bool,
    /// Whether a bounded decision may guess by a `@prefer` that a rival is sure to enter in another rule.
    pub trusts_later_prefers: bool,
    /// Whether forks are put off as far as possible. If not, each comes after one token.
    pub puts_off_forks: bool,
    /// The analysis stops early once this many clashes are conflicts.
    pub max_conflicts: usize,
    pub progress: Option<&'a Progress>,
}

impl Policy<'_> {
    pub fn bounded(cap: usize, max_conflicts: usize) -> Self {
        Self {
            cap,
            is_unbounded: &|_, _| false,
            takes_first: false,
            trusts_later_prefers: false,
            puts_off_forks: true,
            max_conflicts,
            progress: None,
        }
    }
}

/// The steps that each rule has spent on decisions that failed. A rule that has spent much gets little more,
/// and no other rule gets any less.
pub type Waste = BTreeMap<RuleId, usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// Take the move with this index.
    Move(usize),
    /// Look at the next token, in this node.
    Peek(usize),
    /// Leave the moves of this fork to the runtime.
    Fork(usize),
}

#[derive(Clone, Debug)]
pub struct PeekNode {
    /// Sorted by token. No move can go on with any other.
    pub edges: Vec<(TokenId, Choice)>,
    /// The most tokens that are looked at from here.
    depth: usize,
    /// Whether some input leads from here to a fork.
    may_fork: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Decision {
    /// Sorted by token.
    pub by_token: Vec<(TokenId, Choice)>,
    /// The move for every other token: the one that can end the unit without a token.
    pub otherwise: Option<usize>,
}

/// Rivals that bounded lookahead does not tell apart.
#[derive(Clone, Debug)]
pub struct Clash {
    pub state: StateId,
    /// At least two moves that all can go on with `word`.
    pub moves: Vec<usize>,
    pub word: Vec<TokenId>,
    pub cause: Cause,
    /// Whether the lookahead went past the end of the unit, and so mixed its callers' contexts.
    pub escapes: bool,
    /// Whether the runtime may make the decision. If not, the clash is a conflict.
    pub is_unbounded: bool,
    /// Pairs of the rivals that nothing ranks, each with a token at which they compete.
    pub unranked: Vec<(TokenId, [usize; 2])>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The word is as long as the cap, or ends the input.
    Cap,
    /// After the word two moves are at the same position, so no more lookahead can help.
    Merged,
    /// The search ran out of steps.
    Work,
}

/// A clash that a `@prefer` or a soft keyword settled without looking further, and so perhaps wrongly.
#[derive(Clone, Debug)]
pub struct Guess {
    pub clash: Clash,
    /// The `@prefer`s that helped to settle the clash.
    pub prefers: BTreeSet<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Decisions {
    /// For each state. One with a single move has an empty decision. A conflict ends in a fork too, so
    /// that a grammar can be run while its conflicts are explained.
    pub by_state: Vec<Decision>,
    pub nodes: Vec<PeekNode>,
    /// The moves of each fork, the best one first. A move that is listed twice counts at its first listing only if
    /// it enters a `@prefer` before the token.
    pub forks: Interner<Vec<usize>>,
    pub clashes: Vec<Clash>,
    /// The tokens at which some fork lists a move twice.
    pub needs_prefers: BTreeSet<TokenId>,
    pub guesses: Vec<Guess>,
    /// Each `@prefer` and `@commit` that settled something.
    pub settling: BTreeSet<Span>,
    /// Pairs of a state's moves, the earlier one first, between which only their order chooses.
    pub by_order: BTreeSet<(StateId, [usize; 2])>,
    /// The states in which a `@prefer` chooses between moves, each with the next token, or `None` if the choice is made
    /// for all tokens at once.
    pub by_preference: BTreeSet<(StateId, Option<TokenId>)>,
    /// The moves whose readings `@prefer` does not all rank alike against a rival: some of them win or lose, and others
    /// do not.
    pub mixed: BTreeSet<MoveId>,
    /// The steps that were spent, and how many of them on conflicts.
    pub work: usize,
    pub wasted: usize,
}

impl Decisions {
    /// Makes the decisions in order. It stops early if there are too many conflicts or steps.
    pub fn new(machine: &Machine, flow: &Flow, policy: Policy<'_>, waste: &mut Waste) -> Self {
        let mut decider = Decider::new(machine, flow, policy, Self::default(), waste);
        for state in machine.state_ids() {
            if let Some(progress) = policy.progress {
                progress.report(state.0, machine.states.len());
            }
            let is_open =
                machine.states[state].moves.len() > 1 && flow.used[machine.states[state].unit];
            let decision = if is_open {
                decider.decide(state)
            } else {
                Decision::default()
            };
            decider.made.by_state.push(decision);
            if decider.must_stop() {
                break;
            }
        }
        decider.made
    }

    /// Whether every state has its decision.
    pub fn is_complete(&self, machine: &Machine) -> bool {
        self.by_state.len() == machine.states.len()
    }

    /// The same decisions, but with each guess left to the runtime, so that no sentence is lost.
    pub fn without_guesses(&self, machine: &Machine, flow: &Flow, cap: usize) -> Self {
        let states: BTreeSet<_> = self.guesses.iter().map(|guess| guess.clash.state).collect();
        let policy = Policy {
            is_unbounded: &|_, _| true,
            ..Policy::bounded(cap, usize::MAX)
        };
        let waste = &mut Waste::new();
        let mut decider = Decider::new(machine, flow, policy, self.clone(), waste);
        for state in states {
            decider.made.by_state[state] = decider.decide(state);
        }
        decider.made
    }

    /// The least lookahead, up to the most that a grammar can set, that makes one decision.
    pub fn needed(machine: &Machine, flow: &Flow, state: StateId) -> Option<usize> {
        let policy = Policy::bounded(limits::LOOKAHEAD, usize::MAX);
        let waste = &mut Waste::new();
        let mut decider = Decider::new(machine, flow, policy, Self::default(), waste);
        let decision = decider.decide(state);
        decider
            .made
            .clashes
            .is_empty()
            .then(|| decider.made.depth(&decision))
    }

    /// Whether it is proved that the rivals at each fork of a state stay few, whatever the input.
    pub fn stays_narrow(&self, machine: &Machine, flow: &Flow, state: StateId) -> bool {
        let waste = &mut Waste::new();
        let mut decider =
            Decider::new(machine, flow, Policy::bounded(1, 1), Self::default(), waste);
        self.forking(state).all(|(token, choice)| {
            let rivals = Vec::from_iter(self.outcomes([choice]));
            decider.stays_narrow(state, token, &rivals)
        })
    }

    /// The tokens at which a state's lookahead can end in a fork.
    pub fn forking(&self, state: StateId) -> impl Iterator<Item = (TokenId, Choice)> {
        let edges = self.by_state[state].by_token.iter().copied();
        edges.filter(|&(_, choice)| self.may_fork(choice))
    }

    pub fn may_fork(&self, choice: Choice) -> bool {
        match choice {
            Choice::Move(_) => false,
            Choice::Peek(node) => self.nodes[node].may_fork,
            Choice::Fork(_) => true,
        }
    }

    pub fn has_forks(&self) -> bool {
        (0..self.by_state.len()).any(|state| self.forking(StateId(state)).next().is_some())
    }

    /// What a state does when it knows just the next token, or that this is none of its own.
    pub fn on_token(
        &self,
        machine: &Machine,
        state: StateId,
        token: Option<TokenId>,
    ) -> Option<Choice> {
        if machine.states[state].moves.len() == 1 {
            return Some(Choice::Move(0));
        }
        let decision = &self.by_state[state];
        let listed = token.and_then(|token| follow_edge(&decision.by_token, token));
        listed.or(decision.otherwise.map(Choice::Move))
    }

    /// The moves that the lookahead leaves a state before some tokens: none, one, or those of a fork.
    pub fn choose(&self, machine: &Machine, state: StateId, tokens: &[TokenId]) -> Vec<usize> {
        let mut tokens = tokens
            .iter()
            .copied()
            .chain(std::iter::repeat(TokenId::END));
        let mut choice = self.on_token(machine, state, tokens.next());
        loop {
            match choice {
                None => return Vec::new(),
                Some(Choice::Move(index)) => return vec![index],
                Some(Choice::Fork(fork)) => return self.forks[fork].clone(),
                Some(Choice::Peek(node)) => {
                    choice = tokens
                        .next()
                        .and_then(|token| follow_edge(&self.nodes[node].edges, token));
                }
            }
        }
    }

    /// The most tokens that a decision looks at.
    pub fn depth(&self, decision: &Decision) -> usize {
        1 + self.depth_after(&decision.by_token)
    }

    /// The most tokens that are looked at after those of some edges.
    pub fn depth_after(&self, edges: &[(TokenId, Choice)]) -> usize {
        let depths = edges.iter().map(|(_, choice)| match *choice {
            Choice::Peek(node) => self.nodes[node].depth,
            Choice::Move(_) | Choice::Fork(_) => 0,
        });
        depths.max().unwrap_or(0)
    }

    /// The most tokens that any decision looks at.
    pub fn lookahead(&self) -> usize {
        let depths = self.by_state.iter().map(|decision| self.depth(decision));
        depths.max().unwrap_or(1)
    }

    /// The moves that some choices can end in.
    pub fn outcomes(&self, choices: impl IntoIterator<Item = Choice>) -> BTreeSet<usize> {
        let mut open: Vec<_> = choices.into_iter().collect();
        let mut seen = BTreeSet::new();
        let mut moves = BTreeSet::new();
        while let Some(choice) = open.pop() {
            match choice {
                Choice::Move(index) => {
                    moves.insert(index);
                }
                Choice::Fork(fork) => moves.extend(&self.forks[fork]),
                Choice::Peek(node) if seen.insert(node) => {
                    open.extend(self.nodes[node].edges.iter().map(|edge| edge.1))
                }
                Choice::Peek(_) => {}
            }
        }
        moves
    }

    /// The choice that looks at one more token. If that cannot change the outcome, it does not look.
    fn peek(&mut self, edges: Vec<(TokenId, Choice)>) -> Option<Choice> {
        let first = edges.first()?.1;
        if !matches!(first, Choice::Peek(_)) && edges.iter().all(|edge| edge.1 == first) {
            return Some(first);
        }
        self.nodes.push(PeekNode {
            depth: 1 + self.depth_after(&edges),
            may_fork: edges.iter().any(|edge| self.may_fork(edge.1)),
            edges,
        });
        Some(Choice::Peek(self.nodes.len() - 1))
    }
}

fn follow_edge(edges: &[(TokenId, Choice)], token: TokenId) -> Option<Choice> {
    let index = edges.binary_search_by_key(&token, |edge| edge.0).ok()?;
    Some(edges[index].1)
}
