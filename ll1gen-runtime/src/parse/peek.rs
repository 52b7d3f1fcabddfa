//! What the main loop finds out about the next tokens without a pause.

use super::Frame;
use crate::grammar::Grammar;
use crate::lex::{Context, Cursor, Input, Lexeme, Trivia};
use crate::tables::{Cell, Class, ParserTables};

/// Once a decision has read this many bytes ahead, the next ones are left to the driver, which keeps what it has read.
const NEAR: u32 = 256;
/// The most rules that are looked through for a token.
const FEW_FRAMES: usize = 8;

/// The state that the lookahead automaton at a row chooses, if it needs only easy tokens and ends in no fork.
#[inline(never)]
pub(super) fn decide<G: Grammar>(
    mut row: u32,
    input: &impl Input,
    mut cursor: Cursor,
    looked_at: &mut u32,
) -> Option<u32> {
    let (cells, _) = G::ROWS?;
    if G::CONTEXTUAL || looked_at.saturating_sub(cursor.position) > NEAR {
        return None;
    }
    loop {
        let lexeme = input.quickly::<G>(&mut cursor, (), |_| true)?;
        let column = if G::SPACING {
            lexeme.column()
        } else {
            lexeme.kind
        };
        let mut cell = ParserTables::own_or_default(cells, row, column);
        if G::SHARES {
            (cell, _) = ParserTables::unshared(cells, cell, column);
        }
        if !cell.is(Class::Decide) {
            *looked_at = cursor.position.max(*looked_at);
            return cell.is(Class::Shift).then(|| cell.next());
        }
        row = cell.next();
    }
}

/// The input's quick path, for the driver.
#[inline(never)]
pub(super) fn read<G: Grammar>(
    input: &impl Input,
    cursor: &mut Cursor,
    context: Surroundings<'_>,
    trivia: &mut dyn Trivia,
) -> Option<Lexeme> {
    input.quickly::<G>(cursor, context, |skipped| {
        trivia.skipped(skipped);
        true
    })
}

/// The parser's state and stack, for tokens that depend on them.
pub(super) struct Surroundings<'s> {
    pub cells: &'s [u64],
    pub state: u32,
    /// With how many are in use.
    pub frames: (&'s [Frame], usize),
}

impl Context for Surroundings<'_> {
    #[inline(always)]
    fn number(&self) -> u16 {
        ParserTables::context(self.cells, self.state)
    }

    #[inline(always)]
    fn allows(&self, kind: u16) -> bool {
        self.lists(kind) == Some(true)
    }
}

impl Surroundings<'_> {
    /// Whether the state lists a token, or can return to one that does. `None` if that is too far to look.
    #[inline(always)]
    pub fn lists(&self, column: u16) -> Option<bool> {
        let (mut state, (frames, mut height)) = (self.state, self.frames);
        for _ in 0..FEW_FRAMES {
            if state != Frame::MARK_ONLY {
                if let Some(cell) = ParserTables::own_cell(self.cells, state, column) {
                    return Some(!cell.is(Class::Fail));
                }
                let (cell, is_default) =
                    ParserTables::unshared(self.cells, Cell(self.cells[state as usize]), column);
                if !is_default || cell.is(Class::Fail) {
                    return Some(!cell.is(Class::Fail));
                }
            }
            height = height.wrapping_sub(1);
            state = frames.get(height)?.state;
        }
        None
    }
}
