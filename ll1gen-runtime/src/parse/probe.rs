//! A quick look at what the main loop's stack can do with the next few tokens.
//!
//! The explorer and the recogniser are exact on any input, and pay for that with hash tables. But most questions are
//! easy: a few threads and a few tokens settle them. So a probe comes first. It follows every outcome of every
//! decision, shares nothing, and gives up if that takes more than a little work.
//!
//! ```text
//! Map<K, V> m      declaration | comparison     at `,` the comparison fails, and the declaration is left
//! ```
//!
//! Since it drops no thread that could go on, a token or a rival that it rules out is really ruled out.

use alloc::vec::Vec;

use super::Frame;
use crate::general::effect::{self, Effect, Notes};
use crate::tables::ParserTables;

/// The most threads at one token, and the most cells that all threads may run.
const MAX_THREADS: usize = 12;
const MAX_STEPS: usize = 600;

#[derive(Clone, Copy)]
struct Thread {
    state: u32,
    /// How many of the main loop's frames are under it, or with [`PUSHED`], the index of its own top frame.
    below: u32,
    /// The rival that it comes from.
    rank: u32,
    /// A bit for each soft keyword that it has read as a name. Earlier tokens have higher bits, so the smaller value is
    /// the better reading.
    names: u32,
    notes: Notes,
    /// Whether it has passed no decision whose lookahead might have dropped it.
    is_sure: bool,
}

const PUSHED: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Probe {
    /// Those that have taken all tokens so far, and those that have yet to take the present one.
    threads: Vec<Thread>,
    waiting: Vec<Thread>,
    /// The frames that threads have pushed: a state to return to, and what is under it.
    pushed: Vec<(u32, u32)>,
    steps: usize,
    /// The present token's bit in `names`; 0 once the bits have run out.
    token_bit: u32,
}

impl Probe {
    /// Starts a thread in each of some states, on a stack of this height.
    pub fn start(&mut self, states: &[u32], height: usize) {
        self.threads.clear();
        self.pushed.clear();
        self.token_bit = 1 << 31;
        // So deep a stack cannot be named, and the probe gives up at once.
        self.steps = if height < PUSHED as usize {
            0
        } else {
            MAX_STEPS
        };
        for (rank, &state) in (0..).zip(states) {
            self.threads.push(Thread {
                state,
                below: height as u32,
                rank,
                names: 0,
                notes: Notes::default(),
                is_sure: true,
            });
        }
    }

    /// Moves all threads past a token, and says whether any is left. `None` if it gives up.
    pub fn take(&mut self, parser: &ParserTables, frames: &[Frame], column: u16) -> Option<bool> {
        core::mem::swap(&mut self.threads, &mut self.waiting);
        self.threads.clear();
        while let Some(thread) = self.waiting.pop() {
            self.run(thread, parser, frames, column)?;
        }
        self.token_bit >>= 1;
        (self.threads.len() <= MAX_THREADS).then_some(!self.threads.is_empty())
    }

    /// The rank of the rival to take, if each thread comes from that one or is the twin of a better one that does.
    pub fn winner(&self) -> Option<u32> {
        let standing = |thread: &Thread| (thread.names, thread.rank);
        let (_, best) = self.threads.iter().map(standing).min()?;
        let is_beaten = |loser: &Thread| {
            let mut winners = self
                .threads
                .iter()
                .filter(|thread| thread.rank == best && thread.is_sure);
            winners
                .any(|winner| self.are_twins(winner, loser) && standing(winner) < standing(loser))
        };
        self.threads
            .iter()
            .all(|thread| thread.rank == best || is_beaten(thread))
            .then_some(best)
    }

    /// Whether two threads have the same stack, and so the same future.
    fn are_twins(&self, a: &Thread, b: &Thread) -> bool {
        let (mut ours, mut theirs) = ((a.state, a.below), (b.state, b.below));
        while ours != theirs && ours.0 == theirs.0 && ours.1.min(theirs.1) >= PUSHED {
            [ours, theirs] =
                [ours, theirs].map(|(_, below)| self.pushed[(below - PUSHED) as usize]);
        }
        ours == theirs
    }

    #[inline(always)]
    fn run(
        &mut self,
        mut thread: Thread,
        parser: &ParserTables,
        frames: &[Frame],
        column: u16,
    ) -> Option<()> {
        loop {
            self.steps += 1;
            if self.steps > MAX_STEPS {
                return None;
            }
            let push = |state| {
                self.pushed.push((state, thread.below));
                thread.below = PUSHED + self.pushed.len() as u32 - 1;
            };
            match effect::run(parser, thread.state, column, &mut thread.notes, push) {
                Effect::Advance(next) => {
                    thread.state = next;
                    break;
                }
                Effect::AdvanceReturn => {
                    self.pop(&mut thread, frames)?;
                    break;
                }
                Effect::Goto(next) => thread.state = next,
                Effect::Return => self.pop(&mut thread, frames)?,
                Effect::Decide(cell) => {
                    thread.is_sure &= parser.may_fork(cell);
                    let outcomes = parser.outcomes(cell).iter();
                    self.waiting
                        .extend(outcomes.map(|&state| Thread { state, ..thread }));
                    return Some(());
                }
                Effect::Fail => return Some(()),
                Effect::Accept => return None,
            }
        }
        if thread.notes.is_name {
            thread.names |= Some(self.token_bit).filter(|&bit| bit != 0)?;
        }
        thread.notes = Notes::default();
        self.threads.push(thread);
        Some(())
    }

    #[inline(always)]
    fn pop(&self, thread: &mut Thread, frames: &[Frame]) -> Option<()> {
        if let Some(index) = thread.below.checked_sub(PUSHED) {
            (thread.state, thread.below) = self.pushed[index as usize];
            return Some(());
        }
        let index = frames[..thread.below as usize]
            .iter()
            .rposition(|frame| frame.caller().is_some())?;
        (thread.state, thread.below) = (frames[index].state, index as u32);
        Some(())
    }
}
