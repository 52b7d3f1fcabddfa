//! How many marks each state holds on the stack.
//!
//! A rule's frame holds its mark in slot 0. A rule that is substituted in the middle of it needs a further slot, and
//! so a further frame. That frame is kept only while some way on can still use it, so most calls never make one.

use crate::analysis::machine::{Action, Machine};
use crate::base::bitset::BitSet;

/// For each state, the highest slot whose present mark may yet start a node; or 0.
pub(super) fn further_frames(machine: &Machine) -> Vec<usize> {
    let slots = machine
        .units
        .iter()
        .map(|unit| unit.marks)
        .max()
        .unwrap_or(0);
    let mut highest = vec![0; machine.states.len()];
    if slots < 2 {
        return highest;
    }
    let mut sources = vec![Vec::new(); machine.states.len()];
    let mut uses = vec![Vec::new(); slots];
    for state in machine.state_ids() {
        for step in machine.states[state]
            .moves
            .iter()
            .filter(|step| step.has_next())
        {
            sources[step.next].push((state, step.action));
            if let Action::Close { slot, .. } = step.action {
                uses[slot].push(state);
            }
        }
    }
    for (slot, mut open) in uses.into_iter().enumerate().skip(1) {
        let mut seen = BitSet::new(machine.states.len());
        while let Some(state) = open.pop() {
            if !seen.contains(state.0) {
                seen.insert(state.0);
                highest[state] = slot;
                let keeping = sources[state]
                    .iter()
                    .filter(|source| source.1 != Action::Mark(slot));
                open.extend(keeping.map(|source| source.0));
            }
        }
    }
    highest
}
