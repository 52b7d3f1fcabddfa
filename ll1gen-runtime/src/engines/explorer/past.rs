//! What a thread has done in its own rule, and which of two threads with the same future is the better.
//!
//! Find the first soft keyword that one thread reads as a keyword and the other as a name: the thread that reads the
//! keyword is the better. If there is no such token, the better thread is the one with the lower rank at the first fork
//! where they differ.

use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};

use super::history::Histories;

/// Two histories: of a thread's choices, and of the places where it has read a soft keyword as a name.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Past {
    pub choices: u32,
    pub names: u32,
}

#[derive(Default)]
pub(super) struct Pasts {
    choices: Histories,
    names: Histories,
}

impl Pasts {
    pub fn clear(&mut self) {
        self.choices.clear();
        self.names.clear();
    }

    pub fn with_choice(&mut self, past: Past, rank: u32) -> Past {
        Past {
            choices: self.choices.with_choice(past.choices, rank),
            ..past
        }
    }

    /// Notes that a soft keyword was read as a name. `token` is its number among all the tokens that are explored.
    pub fn with_name(&mut self, past: Past, token: u32) -> Past {
        Past {
            names: self.names.with_choice(past.names, token),
            ..past
        }
    }

    pub fn with_call(&mut self, past: Past, callee: Past) -> Past {
        Past {
            choices: self.choices.with_call(past.choices, callee.choices),
            names: self.names.with_call(past.names, callee.names),
        }
    }

    /// Adds the ranks of a thread's choices, the last one first.
    pub fn unwind(&self, past: Past, ranks: &mut Vec<u32>) {
        self.choices.unwind(past.choices, ranks);
    }

    /// `Less` if the first of two threads is the better. Each pair holds their pasts in one open rule, innermost first;
    /// the last pair is that of a call which both threads are in.
    pub fn order(&self, open_rules: &[[Past; 2]], steps: &mut u64) -> Ordering {
        let mut names = [Vec::new(), Vec::new()];
        for pasts in open_rules {
            self.names
                .unwind_difference(pasts.map(|past| past.names), &mut names, steps);
        }
        // The lists run from the last token to the first. The thread that read a name earlier is the worse, and a
        // thread that read none is the best.
        let [ours, theirs] = names
            .each_ref()
            .map(|tokens| tokens.iter().rev().map(Reverse));
        let by_choices = || self.choices.order(open_rules, |past| past.choices, steps);
        ours.cmp(theirs).then_with(by_choices)
    }
}
