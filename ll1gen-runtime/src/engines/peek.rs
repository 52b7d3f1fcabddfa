//! The cheapest engine: it looks at the tables and at the next few tokens, and the main loop need not pause for it.
//!
//! It keeps [the engines' contract](super): it is exact, or it gives up.

use super::cells::{self, Blocked, Notes};
use crate::grammar::Grammar;
use crate::lex::{Cursor, Prediction, TokenSource};
use crate::machine::{Effect, Frame};
use crate::tables::{Cell, Class, ParserTables};

/// This engine keeps no tokens, so it gives up once some decision has read this many bytes ahead. Otherwise many
/// decisions at one token could each read the same long token again.
const MAX_BYTES_AHEAD: u32 = 256;
/// The most open rules that are searched for a token.
const MAX_FRAMES: usize = 8;
/// The most open rules that are searched for external tokens. It is higher because this search may run at every token.
const MAX_FRAMES_FOR_EXTERNALS: usize = 32;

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
    let end = ParserTables::look_ahead(cells, row, |_, row| {
        // Only the main loop's own next token may be asked of its scanner.
        if G::EXTERNAL && ParserTables::ask_index(cells, row).is_some() {
            return None;
        }
        let lexeme = source.next_quickly::<G>(&mut cursor, LookaheadRow(row), |_| true)?;
        Some(lexeme.column_in::<G>())
    });
    *looked_at = cursor.position.max(*looked_at);
    end.is(Class::Shift).then(|| end.next())
}

/// A row of a lookahead automaton, in which no external token can come.
#[derive(Clone, Copy)]
struct LookaheadRow(u32);

impl Prediction for LookaheadRow {
    /// Whether the rival cannot come, or ends the decision with the same outcome. In the second case the token that is
    /// read here may be the wrong one. That does no harm, since the main loop reads it again.
    #[inline]
    fn can_ignore(&self, parser: &ParserTables, column: u16, rival: u16) -> bool {
        let [own, other] =
            [column, rival].map(|column| ParserTables::cell(&parser.cells, self.0, column));
        let outcome = |cell: Cell| cell.is(Class::Shift).then(|| cell.next());
        other.is(Class::Fail) || outcome(own).is_some() && outcome(own) == outcome(other)
    }

    #[inline(always)]
    fn externals(&self, _: &ParserTables) -> Option<u64> {
        Some(0)
    }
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

    /// Whether the state lists the token, or can return to a state that does within a few frames. Only a guard or
    /// `nonassoc` can refuse a listed token, and a row that can reach either has no context.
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

    /// Whether the rival ends the open rules one by one, until one of them fails at it.
    #[inline]
    fn can_ignore(&self, parser: &ParserTables, _: u16, rival: u16) -> bool {
        let mut callers = self.frames().iter().rev().filter_map(Frame::caller);
        let (mut state, mut notes) = (Some(self.state), Notes::default());
        for _ in 0..MAX_FRAMES {
            let Some(present) = state else {
                break;
            };
            let mut has_pushed = false;
            state = match cells::run(parser, present, rival, &mut notes, |_| has_pushed = true) {
                Err(Blocked::Failure) => return true,
                Ok(Effect::Return) if !has_pushed => callers.next(),
                _ => None,
            };
        }
        false
    }

    #[inline(always)]
    fn externals(&self, parser: &ParserTables) -> Option<u64> {
        let (mut state, mut height) = (self.state, self.height);
        let (mut wanted, mut undecided) = (0, u64::MAX);
        for _ in 0..MAX_FRAMES_FOR_EXTERNALS {
            if state != Frame::MARK_ONLY {
                let Some(index) = ParserTables::ask_index(self.cells, state) else {
                    return Some(wanted);
                };
                let row = Some(&parser.asks[index]).filter(|row| row.is_exact)?;
                wanted |= row.takes & undecided;
                undecided &= row.leaves;
                if undecided == 0 {
                    return Some(wanted);
                }
            }
            height = height.checked_sub(1)?;
            state = self.stack.get(height)?.state;
        }
        None
    }
}
