//! Lets rules that start at the same token share one frame.
//!
//! A name in `sum = product ("+" product)*; product = atom ("*" atom)*;` opens three rules, and the next token mostly
//! ends them again, each with a look-up of its own. So where the rules could all end after that name, one frame stands
//! for them all, and the row knows the rest:
//!
//! ```text
//! frames:  sum, product      row:  in atom                         `+` takes three look-ups
//! frames:  sum               row:  in atom, in product, in sum     `+` takes one
//! ```
//!
//! The states to return to within a frame are its *layers*. A rule gets rows for each list of layers under it, so this
//! is done only while the table is small.

use super::items;
use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, StateId};
use crate::automaton::Automaton;
use crate::base::interner::Interner;
use crate::grammar::{Grammar, RuleId};

/// The most layers in one frame.
const MAX_LAYERS: usize = 6;
/// The most cells of lookahead that a unit may have, since those are copied with its rows.
const MAX_LOOKAHEAD_CELLS: usize = 600;

/// A state, with the number of the list of layers under it. List 0 is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub state: StateId,
    pub layers: usize,
}

impl Spot {
    pub fn plain(state: StateId) -> Self {
        Self { state, layers: 0 }
    }

    /// The spot of another state of the same unit.
    pub fn at(self, state: StateId) -> Self {
        Self { state, ..self }
    }
}

pub(super) struct Layers<'a> {
    automaton: &'a Automaton,
    /// List `n + 1` is entry `n`: its innermost layer, and the list under that.
    lists: Interner<Spot>,
    /// For each unit, whether it may run in its caller's frame.
    can_share: Vec<bool>,
    /// The entry points that can be read as streams. A stream knows an item to be whole by its frame being gone.
    streamed: Vec<RuleId>,
    /// Whether further frames are merged.
    pub is_open: bool,
}

impl<'a> Layers<'a> {
    pub fn new(grammar: &Grammar, automaton: &'a Automaton, is_open: bool) -> Self {
        let Automaton {
            machine, decisions, ..
        } = automaton;
        let mut can_share = vec![true; machine.units.len()];
        let mut cells = vec![0; machine.units.len()];
        let mut is_counted = vec![false; decisions.nodes.len()];
        for (state, decision) in machine.states.iter().zip(&decisions.by_state) {
            // It would move the mark that its callers share with it.
            can_share[state.unit] &= state
                .moves
                .iter()
                .all(|step| step.action != Action::Mark(0));
            let mut open = vec![&decision.by_token];
            while let Some(edges) = open.pop() {
                for &(_, choice) in edges {
                    if let Choice::Peek(node) = choice
                        && !std::mem::replace(&mut is_counted[node], true)
                    {
                        cells[state.unit] += decisions.nodes[node].edges.len();
                        open.push(&decisions.nodes[node].edges);
                    }
                }
            }
            can_share[state.unit] &= cells[state.unit] <= MAX_LOOKAHEAD_CELLS;
        }
        Self {
            automaton,
            lists: Interner::default(),
            can_share,
            streamed: items::marks(grammar)
                .iter()
                .map(|mark| grammar.entries[mark.entry])
                .collect(),
            is_open,
        }
    }

    /// Where a spot goes on when its unit ends, if that is in the same frame.
    pub fn under(&self, spot: Spot) -> Option<Spot> {
        Some(self.lists[spot.layers.checked_sub(1)?])
    }

    /// A spot's state, and then those of its layers.
    pub fn states(&self, spot: Spot) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(spot), |&spot| self.under(spot)).map(|spot| spot.state)
    }

    /// The spot of `callee` within the frame of `caller`, if that is worth having. Both must start at one token.
    pub fn merge(&mut self, caller: Spot, callee: Spot) -> Option<Spot> {
        let Automaton { machine, flow, .. } = self.automaton;
        let inner: Vec<_> = self.states(callee).collect();
        let fits =
            |&state: &StateId| flow.nullable[state] && self.can_share[machine.states[state].unit];
        let count = inner.len() + self.states(caller).count();
        let can_hold = flow.nullable[caller.state]
            && !self.streamed.contains(&machine.unit_of(caller.state).rule);
        if !self.is_open || !can_hold || !inner.iter().all(fits) || count > MAX_LAYERS {
            return None;
        }
        let on_top = |under: Spot, &state: &StateId| Spot {
            state,
            layers: 1 + self.lists.intern(under),
        };
        Some(inner.iter().rev().fold(caller, on_top))
    }
}
