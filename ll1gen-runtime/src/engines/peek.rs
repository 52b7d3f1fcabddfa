//! The cheapest engine: it looks at the tables and at the next few tokens, and the main loop need not pause for it.
//!
//! It keeps [the engines' contract](super): it is exact, or it gives up.

use crate::grammar::Grammar;
use crate::lex::{Cursor, Prediction, TokenSource};
use crate::machine::Frame;
use crate::tables::{Cell, Class, ParserTables};

/// This engine keeps no tokens, so it gives up once some decision has read this many bytes ahead. Otherwise many
/// decisions at one token could each read the same long token again.
const MAX_BYTES_AHEAD: u32 = 256;
/// The most open rules that are searched for a token.
const MAX_FRAMES: usize = 8;

/// The state that the lookahead automaton at a row chooses. `looked_at` is the furthest offset that any decision
/// has read. It gives up at a fork, and at a token that the quick path cannot read.
#[inline(never)]
pub(crate) fn decide<G: Grammar>(
    row: u32,
    source: &impl TokenSource,
    mut cursor: Cursor,
    looked_at: &mut u32,
) -> Option<u32> {
    let (cells, _) = G::ROWS?;
    if G::CONTEXTUAL || looked_at.saturating_sub(cursor.position) > MAX_BYTES_AHEAD {
        return None;
    }
    let end = ParserTables::look_ahead(cells, row, |_| {
        let lexeme = source.next_quickly::<G>(&mut cursor, (), |_| true)?;
        Some(lexeme.column_in::<G>())
    });
    *looked_at = cursor.position.max(*looked_at);
    end.is(Class::Shift).then(|| end.next())
}

/// Where the main loop is: its state and its stack.
#[derive(Clone, Copy)]
pub(crate) struct Position<'p> {
    /// The cells of the parser's table.
    pub cells: &'p [u64],
    pub state: u32,
    /// Only the first `height` frames are in use. The main loop does not cut the slice, which spares it a check.
    pub stack: &'p [Frame],
    pub height: usize,
}

impl<'p> Position<'p> {
    /// The frames that are in use.
    pub fn frames(self) -> &'p [Frame] {
        &self.stack[..self.height]
    }
}

impl Prediction for Position<'_> {
    #[inline(always)]
    fn context(&self) -> u16 {
        ParserTables::context(self.cells, self.state)
    }

    /// Whether the state lists the token, or can return to a state that does within a few frames.
    #[inline(always)]
    fn allows(&self, kind: u16) -> bool {
        let (mut state, mut height) = (self.state, self.height);
        for _ in 0..MAX_FRAMES {
            if state != Frame::MARK_ONLY {
                if let Some(cell) = ParserTables::own_cell(self.cells, state, kind) {
                    return !cell.is(Class::Fail);
                }
                let default = Cell(self.cells[state as usize]);
                let (cell, is_default) = ParserTables::unshared(self.cells, default, kind);
                if !is_default || cell.is(Class::Fail) {
                    return !cell.is(Class::Fail);
                }
            }
            height = height.wrapping_sub(1);
            let Some(frame) = self.stack.get(height) else {
                break;
            };
            state = frame.state;
        }
        false
    }
}
