//! Gives each loop of the automaton one entrance, since code can only loop to the top of a block.
//!
//! In a string with escapes beside `"""`, the first `"` has a state of its own. From there a backslash enters the
//! loop at the escape, and any other character at the body. A copy of the escape, which leads to the body, mends that.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::graph;
use crate::scanner::Dfa;

/// The most states of a loop that is mended.
const MAX_LOOP: usize = 24;

/// An automaton for the same tokens, in which the outermost loops have one entrance each.
pub(super) fn single_entrances(dfa: &Dfa) -> Dfa {
    let mut mended = dfa.clone();
    let successors = dfa.successors();
    let mut sources = vec![Vec::new(); dfa.states()];
    for (state, targets) in successors.iter().enumerate() {
        targets
            .iter()
            .for_each(|&target| sources[target].push(state));
    }
    // Later loops first, so that the copies for an earlier one lead to their right entrances.
    for members in graph::components(&successors) {
        if !(2..=MAX_LOOP).contains(&members.len()) {
            continue;
        }
        let outer = members
            .iter()
            .flat_map(|&state| &sources[state])
            .filter(|source| !members.contains(source));
        let rows = BTreeSet::from_iter(outer).into_iter();
        let cells = rows.flat_map(|&source| source * dfa.classes..(source + 1) * dfa.classes);
        let cells: Vec<_> = cells
            .filter(|&cell| members.contains(&mended.next[cell]))
            .collect();
        // The top of the loop is the entrance that stays where it is on the most characters.
        let stays = |&state: &usize| dfa.row(state).iter().filter(|&&next| next == state).count();
        let Some(top) = cells
            .iter()
            .map(|&cell| mended.next[cell])
            .max_by_key(stays)
        else {
            continue;
        };
        let mut copies = BTreeMap::from([(top, top)]);
        let mut open = cells;
        while let Some(cell) = open.pop() {
            let state = mended.next[cell];
            if members.contains(&state) {
                mended.next[cell] = *copies.entry(state).or_insert_with(|| {
                    open.extend(mended.next.len()..mended.next.len() + dfa.classes);
                    add_copy(&mut mended, state)
                });
            }
        }
    }
    mended
}

fn add_copy(dfa: &mut Dfa, state: usize) -> usize {
    dfa.next
        .extend_from_within(state * dfa.classes..(state + 1) * dfa.classes);
    dfa.accepts.push(dfa.accepts[state].clone());
    dfa.tests.push(dfa.tests[state].clone());
    dfa.states() - 1
}
