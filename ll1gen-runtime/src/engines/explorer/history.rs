//! The choices that the explorer's threads have made, and which of two threads comes first.
//!
//! A backtracking parser takes the first choice that works. So of two ways to the same point, it finds the one with the
//! lower rank at the first fork where they differ: the choices `0, 2` come before `1, 0`.
//!
//! A *history* is a linked list of events, named by the index of its last link. A thread's history holds only what
//! happened inside its own rule, since that rule may be running for several callers at once. A call that has returned
//! is one event, which holds the callee's history.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The history without events.
const NO_EVENTS: u32 = 0;

#[derive(Clone, Copy)]
enum HistoryItem {
    /// The rival with this rank was taken at a fork.
    Choice(u32),
    /// A call returned with this history, which is never [`NO_EVENTS`].
    Call(u32),
}

/// The last event of a history.
#[derive(Clone, Copy)]
struct Link {
    event: HistoryItem,
    before: u32,
    length: u32,
    /// A pointer that skips to an earlier link. These are spaced so that any link is reached in a logarithmic number of
    /// jumps.
    jump: u32,
}

pub(super) struct Histories(Vec<Link>);

impl Default for Histories {
    fn default() -> Self {
        Self(vec![Link {
            event: HistoryItem::Choice(0),
            before: NO_EVENTS,
            length: 0,
            jump: NO_EVENTS,
        }])
    }
}

impl Histories {
    pub fn clear(&mut self) {
        self.0.truncate(1);
    }

    pub fn with_choice(&mut self, history: u32, rank: u32) -> u32 {
        self.add(history, HistoryItem::Choice(rank))
    }

    /// Adds a call that has returned. A call without choices is left out, since no two threads can differ in it.
    pub fn with_call(&mut self, history: u32, callee: u32) -> u32 {
        if callee == NO_EVENTS {
            history
        } else {
            self.add(history, HistoryItem::Call(callee))
        }
    }

    fn link(&self, history: u32) -> Link {
        self.0[history as usize]
    }

    fn add(&mut self, before: u32, event: HistoryItem) -> u32 {
        // Two jumps of one length are joined into one, as in a skew-binary number.
        let last = self.link(before);
        let landing = self.link(last.jump);
        let are_equal =
            last.length - landing.length == landing.length - self.link(landing.jump).length;
        let jump = if are_equal { landing.jump } else { before };
        self.0.push(Link {
            event,
            before,
            length: last.length + 1,
            jump,
        });
        self.0.len() as u32 - 1
    }

    /// Adds the ranks of a history's choices, the last one first.
    pub fn unwind(&self, history: u32, ranks: &mut Vec<u32>) {
        let mut open = vec![history];
        while let Some(history) = open.pop() {
            if history == NO_EVENTS {
                continue;
            }
            let link = self.link(history);
            open.push(link.before);
            match link.event {
                HistoryItem::Choice(rank) => ranks.push(rank),
                HistoryItem::Call(callee) => open.push(callee),
            }
        }
    }

    /// For each of two histories, adds the ranks of the choices that it has made since the two parted, the last choice
    /// first.
    pub fn unwind_difference(
        &self,
        mut histories: [u32; 2],
        ranks: &mut [Vec<u32>; 2],
        steps: &mut u64,
    ) {
        while histories[0] != histories[1] {
            // A link has a higher index than all links before it, so the higher of two different links is not common to
            // both.
            let side = usize::from(histories[1] > histories[0]);
            let link = self.link(histories[side]);
            let known = ranks[side].len();
            match link.event {
                HistoryItem::Choice(rank) => ranks[side].push(rank),
                HistoryItem::Call(callee) => self.unwind(callee, &mut ranks[side]),
            }
            *steps += (ranks[side].len() - known) as u64;
            histories[side] = link.before;
        }
    }

    /// Which of two threads a backtracking parser meets first. `open_rules` has a pair for each open rule, innermost
    /// first, and `history` gets a thread's history from its half of the pair. The last pair is that of a call which
    /// both threads are in.
    pub fn order<T: Copy>(
        &self,
        open_rules: &[[T; 2]],
        history: impl Fn(T) -> u32,
        steps: &mut u64,
    ) -> Ordering {
        let mut inner = [open_rules; 2];
        let mut present = [None; 2];
        loop {
            *steps += 1;
            // A side that has no event left goes on in the call that it is waiting for.
            for side in 0..2 {
                if present[side].is_none() {
                    let Some((outermost, rest)) = inner[side].split_last() else {
                        return Ordering::Equal;
                    };
                    present[side] = Some(history(outermost[side]));
                    inner[side] = rest;
                }
            }
            let events = self.first_difference(present.map(|history| history.unwrap_or(NO_EVENTS)));
            if let [
                Some(HistoryItem::Choice(first)),
                Some(HistoryItem::Choice(second)),
            ] = events
            {
                return first.cmp(&second);
            }
            // Both threads ran the same call here, so the difference is inside that call.
            for side in 0..2 {
                present[side] = None;
                if let Some(HistoryItem::Call(callee)) = events[side] {
                    present[side] = Some(callee);
                    inner[side] = &[];
                }
            }
        }
    }

    /// The event of each history that follows what the two have in common.
    fn first_difference(&self, histories: [u32; 2]) -> [Option<HistoryItem>; 2] {
        let shorter = self
            .link(histories[0])
            .length
            .min(self.link(histories[1]).length);
        let [mut first, mut second] = histories.map(|history| self.prefix(history, shorter));
        if first == second {
            return histories.map(|history| {
                (history != first).then(|| self.link(self.prefix(history, shorter + 1)).event)
            });
        }
        loop {
            let (a, b) = (self.link(first), self.link(second));
            if a.before == b.before {
                return [Some(a.event), Some(b.event)];
            }
            (first, second) = if a.jump == b.jump {
                (a.before, b.before)
            } else {
                (a.jump, b.jump)
            };
        }
    }

    /// The first `length` events of a history.
    fn prefix(&self, mut history: u32, length: u32) -> u32 {
        while self.link(history).length > length {
            let link = self.link(history);
            let overshoots = self.link(link.jump).length < length;
            history = if overshoots { link.before } else { link.jump };
        }
        history
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;
    use core::cmp::Ordering;

    use super::{Histories, NO_EVENTS};

    #[test]
    fn the_earliest_differing_choice_decides_also_inside_a_call() {
        let mut histories = Histories::default();
        let shared = histories.with_choice(NO_EVENTS, 4);
        let [early, late] = [0, 1].map(|rank| histories.with_choice(NO_EVENTS, rank));
        let mut returned = histories.with_call(shared, late);
        for _ in 0..20 {
            returned = histories.with_choice(returned, 0);
        }
        // The first thread is still inside the call, and the second is long past it.
        let order = histories.order(
            &[[early, NO_EVENTS], [shared, returned]],
            |history| history,
            &mut 0,
        );
        assert_eq!(order, Ordering::Less);

        let mut ranks = Vec::new();
        histories.unwind(returned, &mut ranks);
        assert_eq!(ranks[19..], [0, 1, 4]);
    }
}
