//! Follows the lexer's modes along a sentence that is being spelt, for samples and for examples in messages.

use ll1gen_runtime::internal::ModeSwitch;

use crate::grammar::Token;

/// The present mode, and those to return to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModeStack {
    present: usize,
    outer: Vec<usize>,
}

impl ModeStack {
    /// The stack at the start of a text.
    pub fn new(start: usize) -> Self {
        Self {
            present: start,
            outer: Vec::new(),
        }
    }

    /// The index of the present mode.
    pub fn present(&self) -> usize {
        self.present
    }

    /// Moves past a token, and returns the mode that it is read in. If the token is not in the present mode, a skipped
    /// token is taken to have switched to one of its own.
    pub fn pass(&mut self, token: &Token) -> usize {
        let own = if token.is_in(self.present) {
            self.present
        } else {
            token.modes[0]
        };
        self.present = own;
        for &switch in &token.switches {
            match switch {
                ModeSwitch::Push(mode) => self
                    .outer
                    .push(std::mem::replace(&mut self.present, mode.into())),
                ModeSwitch::Set(mode) => self.present = mode.into(),
                ModeSwitch::Pop => self.present = self.outer.pop().unwrap_or(self.present),
            }
        }
        own
    }
}
