//! After each token, drops the threads that can only repeat what a better one does.
//!
//! With `list = group+; group = "x"+ ";"?`, each `x` may go on in its group or start a new one. Those threads are in
//! different calls, so there would be one more thread at every token. But they are in the same state over the same
//! stacks, so they have the same *future*: they accept the same texts from here on. Only the best of them can ever win.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Explorer, Thread};
use crate::engines::stacks::EMPTY;

/// To compare two threads, their chains of callers are followed down to a common call. At most this many pairs of
/// chains are followed.
const MAX_WAYS: usize = 8;

impl Explorer<'_> {
    /// Works out the stacks under the calls that started at this token, and prunes the threads that took the token.
    pub(super) fn finish_token(&mut self) {
        let mut threads = core::mem::take(&mut self.advanced);
        for thread in &threads {
            if self.calls[thread.call as usize].below.is_none() {
                self.find_stacks_under(thread.call);
            }
        }
        self.prune(&mut threads);
        self.advanced = threads;
    }

    /// Works out the stacks under a new call, after doing the same for its new callers.
    fn find_stacks_under(&mut self, call: u32) {
        let mut open = vec![call];
        while let Some(&call) = open.last() {
            let waiting = open.len();
            let callers = self.calls[call as usize]
                .callers
                .iter()
                .map(|caller| caller.call);
            open.extend(callers.filter(|&caller| self.calls[caller as usize].below.is_none()));
            if open.len() == waiting {
                open.pop();
                if self.calls[call as usize].below.is_none() {
                    self.unite_callers(call);
                }
            }
        }
    }

    fn unite_callers(&mut self, call: u32) {
        let mut callers = core::mem::take(&mut self.calls[call as usize].callers);
        self.prune(&mut callers);
        let (below, is_linear) = match callers[..] {
            [only] => (
                self.stacks_of(only),
                self.calls[only.call as usize].is_linear,
            ),
            _ => {
                let sets: Vec<_> = callers
                    .iter()
                    .map(|&caller| self.stacks_of(caller))
                    .collect();
                let (union, work) = self.stacks.unite(sets.into_iter());
                self.steps += work;
                (union, false)
            }
        };
        let call = &mut self.calls[call as usize];
        call.callers = callers;
        call.below = Some(below);
        call.is_linear = is_linear;
        call.early_returns = Vec::new();
    }

    fn stacks_of(&mut self, caller: Thread) -> u32 {
        let (state, below) = self.future(caller);
        self.stacks.push(below, state)
    }

    /// All that decides what a thread can do from here on: its state and the stacks under it.
    /// [`Self::find_stacks_under`] must have been run on its call.
    fn future(&self, thread: Thread) -> (u32, u32) {
        (
            thread.state,
            self.calls[thread.call as usize].below.unwrap_or(EMPTY),
        )
    }

    /// Sorts threads by their future, and drops each that loses to a neighbour with the same future.
    fn prune(&mut self, threads: &mut Vec<Thread>) {
        threads.sort_unstable_by_key(|&thread| (self.future(thread), thread.call, thread.past));
        threads.dedup_by(|next, kept| {
            if self.future(*next) != self.future(*kept) {
                return false;
            }
            let order = self.order(*next, *kept);
            if order == Some(Ordering::Less) {
                *kept = *next;
            }
            order.is_some()
        });
    }

    /// `Less` if the first of two threads with the same future is the better. `None` if that depends on the caller, or
    /// would take too long to find out.
    fn order(&mut self, first: Thread, second: Thread) -> Option<Ordering> {
        // A depth-first search through the pairs of callers. `way` holds the pasts from the two threads down to the
        // present pair.
        let mut open = vec![(first, second, 0)];
        let mut way = Vec::new();
        let mut orders = Vec::new();
        while let Some((first, second, depth)) = open.pop() {
            self.steps += 1;
            way.truncate(depth);
            way.push([first.past, second.past]);
            if first.call == second.call {
                orders.push(self.pasts.order(&way, &mut self.steps));
                continue;
            }
            let count = self.count_callers(first.call);
            if count != self.count_callers(second.call)
                || orders.len() + open.len() + count > MAX_WAYS
            {
                return None;
            }
            let callers = |thread: Thread| &self.calls[thread.call as usize].callers;
            for (&first, &second) in callers(first).iter().zip(callers(second)) {
                if self.future(first) != self.future(second) {
                    return None;
                }
                open.push((first, second, depth + 1));
            }
        }
        orders.dedup();
        if let [order] = orders[..] {
            Some(order)
        } else {
            None
        }
    }
}
