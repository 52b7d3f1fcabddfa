//! Tries all sentences in the order of their length.
//!
//! It extends only the prefixes that some grammar can go on from. Two prefixes that leave both grammars in the same
//! states have the same future, so only the first is extended: after `a +`, there is no need for `a * a +`. If no new
//! pair of states is left, the grammars agree on sentences of any length.

use std::collections::HashSet;

use super::acceptor::Letter;
use super::comparison::Comparison;
use super::pair::{Pair, States};

/// The most prefixes that are kept, which bounds the memory.
const MAX_PREFIXES: usize = 4_000_000;

/// All prefixes that are kept. Each but the first, which is empty, is an earlier one and a letter.
#[derive(Default)]
struct Prefixes(Vec<(usize, Letter)>);

impl Prefixes {
    const EMPTY: usize = 0;

    fn add(&mut self, before: usize, letter: Letter) -> usize {
        self.0.push((before, letter));
        self.0.len()
    }

    fn letters(&self, mut prefix: usize) -> Vec<Letter> {
        let mut letters = Vec::new();
        while prefix != Self::EMPTY {
            let (before, letter) = self.0[prefix - 1];
            letters.push(letter);
            prefix = before;
        }
        letters.reverse();
        letters
    }
}

/// The difference in the result is the first confirmed one, or else the first of any.
pub fn search(pair: &mut Pair<'_>, max_length: usize, steps: usize) -> Comparison {
    let deadline = pair.steps().saturating_add(steps).min(usize::MAX - 1);
    let (letters, merges) = (pair.letters.clone(), pair.are_states_enough());
    let start: States = pair.acceptors.each_ref().map(|own| Some(own.start));
    let mut result = Comparison {
        difference: pair.judge(start, Vec::new),
        checked_length: None,
        is_complete: false,
        samples: 0,
    };
    let is_confirmed = |result: &Comparison| {
        result
            .difference
            .as_ref()
            .is_some_and(|own| own.is_confirmed)
    };
    let (mut prefixes, mut seen) = (Prefixes::default(), HashSet::from([start]));
    let mut level = vec![(Prefixes::EMPTY, start)];
    for length in 0..=max_length {
        // An unconfirmed difference may hide a real one, since only one prefix of each pair of states was judged.
        if result.difference.is_none() && pair.unjudged == 0 && pair.steps() != usize::MAX {
            result.is_complete = level.is_empty();
            result.checked_length = Some(if level.is_empty() { max_length } else { length });
        }
        if length == max_length || level.is_empty() {
            break;
        }
        for (before, states) in std::mem::take(&mut level) {
            if is_confirmed(&result) || pair.steps() > deadline || prefixes.0.len() > MAX_PREFIXES {
                return result;
            }
            for &letter in &letters {
                let next = pair.after(states, letter);
                if next == [None, None] || merges && !seen.insert(next) {
                    continue;
                }
                let prefix = prefixes.add(before, letter);
                level.push((prefix, next));
                let found = pair.judge(next, || prefixes.letters(prefix));
                if let Some(found) =
                    found.filter(|own| own.is_better_than(result.difference.as_ref()))
                {
                    result.difference = Some(found);
                }
            }
        }
    }
    result
}
