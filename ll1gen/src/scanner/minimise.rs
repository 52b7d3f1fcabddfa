//! Merges the states of a lexer that no text tells apart, by Hopcroft's algorithm.

use std::collections::{BTreeMap, HashMap};

use super::dfa::Dfa;
use crate::base::graph;

/// The minimal automaton, with states numbered in the order in which they are first reached.
pub(super) fn minimise(dfa: &Dfa) -> Dfa {
    let blocks = partition(dfa);
    let mut numbers = HashMap::from([(blocks[0], 0)]);
    let mut originals = vec![0];
    let mut number = |state: usize, originals: &mut Vec<usize>| {
        *numbers.entry(blocks[state]).or_insert_with(|| {
            originals.push(state);
            originals.len() - 1
        })
    };
    let starts = dfa
        .starts
        .iter()
        .map(|&start| number(start, &mut originals))
        .collect();
    let mut minimal = Dfa {
        classes: dfa.classes,
        next: Vec::new(),
        accepts: Vec::new(),
        tests: Vec::new(),
        outcomes: dfa.outcomes.clone(),
        starts,
        placed: dfa.placed,
    };
    while let Some(&original) = originals.get(minimal.accepts.len()) {
        minimal.accepts.push(dfa.accepts[original].clone());
        minimal.tests.push(dfa.tests[original].clone());
        minimal.next.extend(dfa.row(original).iter().map(|&next| {
            if next == 0 {
                0
            } else {
                number(next, &mut originals)
            }
        }));
    }
    minimal
}

/// The block of each state.
fn partition(dfa: &Dfa) -> Vec<usize> {
    let mut sources = vec![Vec::new(); dfa.states()];
    for (cell, &next) in dfa.next.iter().enumerate().filter(|&(_, &next)| next != 0) {
        sources[next].push((cell % dfa.classes, cell / dfa.classes));
    }
    let backwards: Vec<Vec<_>> = sources
        .iter()
        .map(|sources| sources.iter().map(|source| source.1).collect())
        .collect();
    let is_live = graph::reachable(
        &backwards,
        (0..dfa.states()).filter(|&state| !dfa.accepts[state].is_empty()),
    );
    // Block 0 holds the states that reach no token. It is never a splitter: all others together imply it.
    let mut initial = BTreeMap::from([(None, 0)]);
    let mut block_of = Vec::new();
    for (ends, is_live) in dfa.accepts.iter().zip(&dfa.tests).zip(is_live) {
        let fresh = initial.len();
        block_of.push(*initial.entry(is_live.then_some(ends)).or_insert(fresh));
    }
    // A block's list may still hold states that have left it; `sizes` counts those that have not.
    let mut members = vec![Vec::new(); initial.len()];
    block_of
        .iter()
        .enumerate()
        .for_each(|(state, &block)| members[block].push(state));
    let mut sizes: Vec<_> = members.iter().map(Vec::len).collect();
    let mut open: Vec<_> = (1..members.len()).collect();
    let mut is_open = vec![true; members.len()];
    let mut by_class = vec![Vec::new(); dfa.classes];
    while let Some(splitter) = open.pop() {
        is_open[splitter] = false;
        members[splitter].retain(|&state| block_of[state] == splitter);
        members[splitter]
            .iter()
            .flat_map(|&state| &sources[state])
            .for_each(|&(class, source)| by_class[class].push(source));
        for entering in by_class.iter_mut().filter(|entering| !entering.is_empty()) {
            let mut entering: Vec<_> = entering
                .drain(..)
                .map(|state| (block_of[state], state))
                .collect();
            entering.sort_unstable();
            for part in entering.chunk_by(|a, b| a.0 == b.0) {
                let (old, new) = (part[0].0, members.len());
                if part.len() == sizes[old] {
                    continue;
                }
                part.iter().for_each(|&(_, state)| block_of[state] = new);
                members.push(part.iter().map(|&(_, state)| state).collect());
                sizes[old] -= part.len();
                sizes.push(part.len());
                is_open.push(false);
                let next = if is_open[old] || sizes[new] <= sizes[old] {
                    new
                } else {
                    old
                };
                is_open[next] = true;
                open.push(next);
            }
        }
    }
    block_of
}
