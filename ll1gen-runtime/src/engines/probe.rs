//! An engine for easy questions: it follows a few readings over a few tokens.
//!
//! The explorer and the recogniser work on any input, and pay for that with hash tables. The probe simply follows
//! each outcome of each decision as a *path* of its own, and gives up if that takes more than a little work.
//!
//! ```text
//! Map<K, V> m      declaration | comparison     at `,` the comparison fails, and the declaration is left
//! ```
//!
//! It keeps [the engines' contract](super): it drops no path that could go on, so what it rules out is ruled out.

use alloc::vec::Vec;

use super::Position;
use super::cells::{self, Blocked, Notes};
use crate::lex::Lexeme;
use crate::machine::{Effect, Frame};
use crate::tables::{Cell, ParserTables};

/// The most paths at one token, and the most cells that all paths may run.
const MAX_PATHS: usize = 12;
const MAX_STEPS: usize = 600;

#[derive(Clone, Copy)]
struct Path {
    state: u32,
    /// How many of the main loop's frames are under the path, or with [`PUSHED`], the index of its own top frame.
    below: u32,
    /// The index of the fork's outcome that the path started from.
    rank: u32,
    /// A bit for each soft keyword that the path has read as a name. Earlier tokens have higher bits, so the smaller
    /// value is the better reading.
    names: u32,
    notes: Notes,
    /// False once the path has passed a decision whose bounded lookahead might have chosen another outcome.
    is_sure: bool,
}

const PUSHED: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Probe {
    /// The paths that have taken all tokens so far, and the paths that have yet to take the present token.
    paths: Vec<Path>,
    waiting: Vec<Path>,
    /// The frames that paths have pushed: a state to return to, and what is under it.
    pushed: Vec<(u32, u32)>,
    steps: usize,
    /// The present token's bit in `names`; 0 once the bits have run out.
    token_bit: u32,
}

impl Probe {
    /// The rank of the outcome to take at a fork, if all the other outcomes soon fail. `token_at` gives the tokens
    /// from the present one on.
    pub fn choose(
        &mut self,
        parser: &ParserTables,
        fork: Cell,
        frames: &[Frame],
        token_at: &mut impl FnMut(usize) -> Lexeme,
    ) -> Option<u32> {
        self.start(parser.outcomes(fork), frames.len());
        let mut index = 0;
        while self.take_token(parser, frames, token_at(index).column())? {
            if let Some(rank) = self.winner() {
                return Some(rank);
            }
            index += 1;
        }
        None
    }

    /// Whether some reading of the grammar takes the tokens in some columns after the main loop's position.
    pub fn fits(
        &mut self,
        parser: &ParserTables,
        position: Position<'_>,
        columns: impl Iterator<Item = u16>,
    ) -> Option<bool> {
        self.start(&[position.state], position.height);
        for column in columns {
            if !self.take_token(parser, position.frames(), column)? {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Starts a path in each of some states, on a stack of this height.
    fn start(&mut self, states: &[u32], height: usize) {
        self.paths.clear();
        self.pushed.clear();
        self.token_bit = 1 << 31;
        // The height of so deep a stack does not fit in `below`, so the probe gives up at once.
        self.steps = if height < PUSHED as usize {
            0
        } else {
            MAX_STEPS
        };
        for (rank, &state) in (0..).zip(states) {
            self.paths.push(Path {
                state,
                below: height as u32,
                rank,
                names: 0,
                notes: Notes::default(),
                is_sure: true,
            });
        }
    }

    /// Moves all paths past a token, and says whether any is left. `None` if it gives up.
    fn take_token(&mut self, parser: &ParserTables, frames: &[Frame], column: u16) -> Option<bool> {
        core::mem::swap(&mut self.paths, &mut self.waiting);
        self.paths.clear();
        while let Some(path) = self.waiting.pop() {
            self.run(path, parser, frames, column)?;
        }
        self.token_bit >>= 1;
        (self.paths.len() <= MAX_PATHS).then_some(!self.paths.is_empty())
    }

    /// The rank of the best outcome, if every path either comes from that outcome or has the same stack as a better
    /// path that does.
    fn winner(&self) -> Option<u32> {
        let standing = |path: &Path| (path.names, path.rank);
        let (_, best) = self.paths.iter().map(standing).min()?;
        let is_beaten = |loser: &Path| {
            let mut winners = self
                .paths
                .iter()
                .filter(|path| path.rank == best && path.is_sure);
            winners
                .any(|winner| self.are_twins(winner, loser) && standing(winner) < standing(loser))
        };
        self.paths
            .iter()
            .all(|path| path.rank == best || is_beaten(path))
            .then_some(best)
    }

    /// Whether two paths have the same stack, and so the same future.
    fn are_twins(&self, a: &Path, b: &Path) -> bool {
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
        mut path: Path,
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
                self.pushed.push((state, path.below));
                path.below = PUSHED + self.pushed.len() as u32 - 1;
            };
            match cells::run(parser, path.state, column, &mut path.notes, push) {
                Ok(Effect::Advance(next)) => {
                    path.state = next;
                    break;
                }
                Ok(Effect::AdvanceReturn) => {
                    self.pop(&mut path, frames)?;
                    break;
                }
                Ok(Effect::Goto(next)) => path.state = next,
                Ok(Effect::Return) => self.pop(&mut path, frames)?,
                Err(Blocked::Decision(cell)) => {
                    path.is_sure &= parser.may_fork(cell);
                    let outcomes = parser.outcomes(cell).iter();
                    self.waiting
                        .extend(outcomes.map(|&state| Path { state, ..path }));
                    return Some(());
                }
                Err(Blocked::Failure) => return Some(()),
                Ok(Effect::Accept) => return None,
            }
        }
        if path.notes.is_name {
            path.names |= Some(self.token_bit).filter(|&bit| bit != 0)?;
        }
        path.notes = Notes::default();
        self.paths.push(path);
        Some(())
    }

    #[inline(always)]
    fn pop(&self, path: &mut Path, frames: &[Frame]) -> Option<()> {
        if let Some(index) = path.below.checked_sub(PUSHED) {
            (path.state, path.below) = self.pushed[index as usize];
            return Some(());
        }
        let index = frames[..path.below as usize]
            .iter()
            .rposition(|frame| frame.caller().is_some())?;
        (path.state, path.below) = (frames[index].state, index as u32);
        Some(())
    }
}
