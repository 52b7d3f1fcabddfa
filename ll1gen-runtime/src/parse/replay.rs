//! Answers the main loop at a fork: from the choices of the last exploration, or by a new one.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Frame;
use super::mirror::Mirror;
use crate::general::{EMPTY, Explorer};
use crate::grammar::Stop;
use crate::lex::Lexeme;
use crate::tables::{Cell, Tables};

pub(super) struct Replay<'a> {
    explorer: Explorer<'a>,
    /// The choices that the main loop has yet to make, the next one last.
    ranks: Vec<u32>,
    pub mirror: Mirror<u32>,
}

impl<'a> Replay<'a> {
    pub fn new(tables: &'a Tables) -> Box<Self> {
        Box::new(Self {
            explorer: Explorer::new(tables),
            ranks: Vec::new(),
            mirror: Mirror::new(EMPTY),
        })
    }

    /// Whether the main loop has made every choice that was explored.
    pub fn is_done(&self) -> bool {
        self.ranks.is_empty()
    }

    /// The rank of the rival to take at a fork. `read` gives the tokens after the present one.
    pub fn choose(
        &mut self,
        fork: Cell,
        present: Lexeme,
        frames: &[Frame],
        read: &mut dyn FnMut() -> Lexeme,
    ) -> Result<u32, Stop> {
        if self.ranks.is_empty() {
            let below = self
                .mirror
                .top(frames, |below, state| self.explorer.push(below, state));
            self.explorer
                .explore(fork, below, present, read, &mut self.ranks)?;
        }
        self.ranks.pop().ok_or(Stop::Syntax)
    }
}
