//! Finds the tokens that have the same step as a given one, without working that out for each.
//!
//! With `name = ID | "abort" | "action" | ...`, a step that ends in that rule is the same for all its keywords.
//! Each state sorts the tokens into *classes* by what it does at them. The tokens of a step are those that
//! are in the class of the given one at every state on the way.
//!
//! Many places call a rule such as `expression`, and each of its first tokens has a step of its own there. So a shared
//! step ends at the start of such a *broad* rule. All those tokens then share it, at the price of one more look-up.

use rustc_hash::FxHashMap;

use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, Level, Move, StateId};
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::grammar::TokenId;

/// A table that would have fewer cells than this shares none, since a shared cell is slower.
const LARGE_TABLE: usize = 300_000;
/// The fewest tokens that share a cell.
pub(super) const MANY: usize = 6;
/// The fewest first tokens of a broad rule.
const BROAD: usize = 24;

/// What a state does at a token, as far as a step shows that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Behaviour {
    /// It takes the token as itself, and goes on like this state.
    Take(StateId, Option<Level>, bool),
    Other(Choice),
}

pub(super) struct Sharing<'a> {
    automaton: &'a Automaton,
    /// For each state that was asked for: the classes of many tokens, and all tokens that it lists.
    classes: FxHashMap<StateId, (Vec<BitSet>, BitSet)>,
}

impl<'a> Sharing<'a> {
    /// `None` if the table is small.
    pub fn new(automaton: &'a Automaton) -> Option<Self> {
        let firsts = automaton.flow.first.iter().map(BitSet::len);
        let edges = automaton
            .decisions
            .nodes
            .iter()
            .map(|node| node.edges.len());
        (firsts.chain(edges).sum::<usize>() > LARGE_TABLE).then(|| Self {
            automaton,
            classes: FxHashMap::default(),
        })
    }

    /// Keeps those of some tokens for which a state chooses as it does for one of them.
    pub fn keep_same_choice(&mut self, state: StateId, token: TokenId, tokens: &mut BitSet) {
        let automaton = self.automaton;
        if let [only] = &automaton.machine.states[state].moves[..] {
            return keep_same_move(only, tokens);
        }
        let (classes, listed) = self
            .classes
            .entry(state)
            .or_insert_with(|| classes(automaton, state));
        match classes.iter().find(|class| class.contains(token.0)) {
            Some(class) => tokens.intersect(class),
            None if listed.contains(token.0) => tokens.clear(),
            None => tokens.subtract(listed),
        }
    }
}

/// Whether a state is the start of a broad rule.
pub(super) fn starts_broad_rule(automaton: &Automaton, state: StateId) -> bool {
    automaton.machine.unit_of(state).start == state && automaton.flow.first[state].len() >= BROAD
}

/// Keeps those of some tokens that a move treats alike, where no choice comes before it.
pub(super) fn keep_same_move(step: &Move, tokens: &mut BitSet) {
    if matches!(step.action, Action::Shift(_)) {
        tokens.clear();
    }
}

/// Keeps those of some tokens that are in a set if one of them is, and else those that are not.
pub(super) fn keep_same_side(set: &BitSet, token: TokenId, tokens: &mut BitSet) {
    match set.contains(token.0) {
        true => tokens.intersect(set),
        false => tokens.subtract(set),
    }
}

fn classes(automaton: &Automaton, state: StateId) -> (Vec<BitSet>, BitSet) {
    let Automaton {
        machine,
        flow,
        decisions,
    } = automaton;
    let mut listed = flow.no_tokens();
    let mut members = FxHashMap::<_, Vec<_>>::default();
    for &(token, choice) in &decisions.by_state[state].by_token {
        listed.insert(token.0);
        let step = if let Choice::Move(index) = choice {
            Some(machine.step((state, index)))
        } else {
            None
        };
        let behaviour = match step.map(|step| (step, step.action)) {
            Some((step, Action::Shift(wanted)))
                if wanted == machine.kind(token)
                    && wanted != TokenId::END
                    && step.excluded.is_none()
                    && !step.is_refused
                    && !step.may_enter_prefer() =>
            {
                Behaviour::Take(flow.alike[step.next], step.operator, step.enters_error)
            }
            Some((_, Action::Shift(_))) => continue,
            _ => Behaviour::Other(choice),
        };
        members.entry(behaviour).or_default().push(token.0);
    }
    let class = |tokens: Vec<usize>| {
        let mut class = flow.no_tokens();
        tokens.into_iter().for_each(|token| class.insert(token));
        class
    };
    (
        members
            .into_values()
            .filter(|tokens| tokens.len() >= MANY)
            .map(class)
            .collect(),
        listed,
    )
}
