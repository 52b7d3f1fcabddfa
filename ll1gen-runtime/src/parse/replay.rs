//! Answers the main loop at a fork: from the choices of the last exploration, or by a new one.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::steps::{Frame, Registers};
use crate::general::{EMPTY, Explorer};
use crate::grammar::Stop;
use crate::lex::Lexeme;
use crate::tables::{Cell, Tables};

pub(super) struct Replay<'a> {
    explorer: Explorer<'a>,
    /// The choices that the main loop has yet to make, the next one last.
    ranks: Vec<u32>,
    /// For each height of the main loop's stack, the explorer's number for the frames under it. Keeping
    /// these makes a fork cost only the frames that have changed, however deep it lies.
    stacks: Vec<u32>,
}

impl<'a> Replay<'a> {
    pub fn new(tables: &'a Tables) -> Box<Self> {
        Box::new(Self {
            explorer: Explorer::new(tables),
            ranks: Vec::new(),
            stacks: vec![EMPTY],
        })
    }

    /// The rank of the rival to take at a fork. `read` gives the tokens after the present one.
    pub fn choose(
        &mut self,
        fork: Cell,
        registers: &mut Registers,
        frames: &[Frame],
        read: &mut dyn FnMut() -> Lexeme,
    ) -> Result<u32, Stop> {
        if self.ranks.is_empty() {
            let kept = registers.unchanged.min(registers.height);
            registers.unchanged = registers.height;
            self.stacks.truncate(kept + 1);
            let mut below = self.stacks[kept];
            for frame in &frames[kept..registers.height] {
                if frame.state != Frame::MARK_ONLY {
                    below = self.explorer.push(below, frame.state);
                }
                self.stacks.push(below);
            }
            self.explorer
                .explore(fork, below, registers.lexeme, read, &mut self.ranks)?;
        }
        self.ranks.pop().ok_or(Stop::Syntax)
    }
}
