//! Finds where a scanner is asked before it has heard of a node.
//!
//! That happens for two reasons. A node may end only because the external token comes, which [`late_nodes`] lists. Or
//! the parser may be looking ahead, which [`early_asks`] finds.

mod early;
mod moves;

use std::collections::{BTreeMap, BTreeSet};

pub use early::{EarlyAsk, early_asks};
use moves::Moves;
pub use moves::Unheard;

use super::Automaton;
use crate::analysis::machine::Action;
use crate::grammar::{Grammar, NodeId, TokenId};

/// For each external token, the nodes that can end right before it, but only because that token comes. The scanner
/// hears of those after it has been asked.
pub fn late_nodes(grammar: &Grammar, automaton: &Automaton) -> BTreeMap<TokenId, BTreeSet<NodeId>> {
    let mut late = BTreeMap::<_, BTreeSet<_>>::new();
    if !grammar.has_node_listener() {
        return late;
    }
    let moves = Moves { grammar, automaton };
    let Automaton { machine, flow, .. } = automaton;
    let shifts = machine.states.iter().flat_map(|state| &state.moves);
    let shifts = shifts.filter(|step| matches!(step.action, Action::Shift(_)));
    let (_, mut asked) = moves.finish_rules(shifts.map(|step| step.next).collect());
    asked.extend(
        machine
            .entries
            .iter()
            .map(|&entry| machine.units[entry].start),
    );
    for id in moves.reachable(asked) {
        let step = machine.step(id);
        let Some(node) = moves.node_of(step) else {
            continue;
        };
        for token in moves.externals_among(&flow.predict(machine, id)) {
            late.entry(token).or_default().insert(node);
        }
    }
    late
}
