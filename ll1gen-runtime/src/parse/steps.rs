//! The main loop: one table step a token, on an explicit stack.
//!
//! The generator has fused all that happens at a token into one cell, so most tokens cost one look-up.
//! With `array = "[" (value ("," value)*)? "]"`, the array in `[1]` goes:
//!
//! ```text
//! "["   OpenShift    push a frame that remembers where the node starts, take the token
//! 1     Shift        take the token
//! "]"   ShiftClose   take the token, pop the frame, make the node
//! ```
//!
//! Those three classes take the token at once. The others (`Return`, `CloseReturn`, and a `Program` of
//! operations) may lead to another cell for the same token, and go round an inner loop.
//!
//! Nearly all of a parse is spent here, so the loop's state must stay in registers. A call on even the coldest path
//! makes the compiler keep that state in memory. So with the tree's builder or no sink, the loop calls nothing:
//! whatever needs a call, such as more memory or a token that the generated scanner cannot read, is a [`Pause`], which
//! [`super::driver`] serves before it enters the loop again. For the same reason this is one function with labelled
//! blocks, and not several. Only lookahead, the test for a token's `contextual` rivals and the user's scanner are
//! calls, in the grammars that have them.

use super::program::{self, Frames, Next};
use super::{Gap, Sink, Writer};
use crate::engines::{Position, peek};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Lexeme, TokenSource};
use crate::machine::{Frame, Tallies};
use crate::meter;
use crate::tables::{Cell, Class, ParserTables};

/// The state that the loop keeps from one pause to the next.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    /// The offset of the present row.
    pub state: u32,
    /// How many frames are in use.
    pub height: usize,
    /// The frames under this height have not changed since the last pause. Only grammars with forks or
    /// guided tokens keep count.
    pub unchanged: usize,
    /// Where the last token that was taken ends.
    pub last_end: u32,
    /// The next token.
    pub lexeme: Lexeme,
    /// The furthest offset that any decision has read.
    pub looked_at: u32,
    /// Whether the quick path may well read the next token, since something else has caused the pause.
    pub next_may_be_easy: bool,
}

/// What the loop needs before it can go on.
pub(super) enum Pause {
    /// The stack or the sink is nearly full.
    Room,
    /// The next token is beyond the source's quick path, or the sink has no room for what comes with it.
    Token,
    /// The step is this cell's program, in a grammar whose loop leaves those out.
    Program(Cell),
    /// The lookahead automaton at this row must choose the state.
    Decide(u32),
    Accept,
}

/// Runs until the parse ends or needs something. A step that pauses has changed nothing yet, so it is
/// simply made again.
#[inline(never)]
pub(super) fn steps<G: Grammar, S: Sink>(
    tables: &ParserTables,
    registers: &mut Registers,
    cursor: &mut Cursor,
    source: &impl TokenSource,
    sink: &mut S,
    frames: &mut [Frame],
    tallies: &mut Tallies,
) -> Result<Pause, Stop> {
    let (cells, ops) = G::ROWS.unwrap_or((&tables.cells, &tables.ops));
    let columns = &cells[ParserTables::TOKEN_COLUMN..];
    let Registers {
        height,
        unchanged,
        mut state,
        mut last_end,
        mut lexeme,
        ..
    } = *registers;
    let mut at = *cursor;
    let mut writer = sink.writer();
    let mut stack = Frames::<G>::new(frames, tallies, &tables.groups, height, unchanged);
    let (pause, lexeme) = 'pause: loop {
        let gap = |last_end| Gap::new(last_end, lexeme.start);
        let column = lexeme.column_in::<G>();
        // Leaving this block means that the token is taken, and `state` is the one after it.
        'taken: {
            let mut cell = ParserTables::in_column(columns, state, column);
            // A token that is shifted at once does not enter this loop, and so does not pay for setting it up.
            if !cell.shifts(column) {
                if cell.token() != column {
                    // The cell is another row's, so this row's default applies.
                    cell = ParserTables::default_cell(cells, state, column, G::SHARES);
                }
                // Leaving this loop means that `cell` takes the token. Only a shared default can do that at once.
                while !G::SHARES || !cell.takes_at_once() {
                    meter::count(1);
                    state = if cell.is(Class::Return) {
                        stack.pop().state
                    } else if !writer.has_room() {
                        break 'pause (Pause::Room, Some(lexeme));
                    } else if cell.is(Class::CloseReturn) {
                        let frame = stack.pop();
                        writer.close(cell.argument() as u16, frame.mark, gap(last_end))?;
                        frame.state
                    } else if cell.is(Class::Program) {
                        if !G::PROGRAMS {
                            break 'pause (Pause::Program(cell), Some(lexeme));
                        }
                        if !stack.has_room(G::GROWTH) {
                            break 'pause (Pause::Room, Some(lexeme));
                        }
                        let (stack, writer) = (&mut stack, &mut writer);
                        match program::run::<G, S>(ops, cell, lexeme, &mut last_end, stack, writer)?
                        {
                            Next::Token(next) => {
                                state = next;
                                break 'taken;
                            }
                            Next::SameToken(next) => next,
                            Next::Accept => break 'pause (Pause::Accept, Some(lexeme)),
                        }
                    } else if G::DECIDES && cell.is(Class::Decide) {
                        match peek::decide::<G>(cell.next(), source, at, &mut registers.looked_at) {
                            Some(next) => next,
                            None => break 'pause (Pause::Decide(cell.next()), Some(lexeme)),
                        }
                    } else {
                        // Only the offset of the error is stored, and it is taken from whichever variable is in a
                        // register anyway.
                        registers.lexeme.start = if S::NODES { last_end } else { lexeme.start };
                        return Err(Stop::Syntax);
                    };
                    cell = ParserTables::own_cell(cells, state, column).unwrap_or_else(|| {
                        ParserTables::default_cell(cells, state, column, G::SHARES)
                    });
                    if cell.takes_at_once() {
                        break;
                    }
                }
            }
            if cell.opens() {
                if !stack.has_room(1) {
                    break 'pause (Pause::Room, Some(lexeme));
                }
                stack.push(cell.argument(), writer.mark());
            }
            writer.token(lexeme);
            (state, last_end) = (cell.next(), lexeme.end);
            if cell.closes() {
                let frame = stack.pop();
                writer.close(cell.argument() as u16, frame.mark, gap(last_end))?;
                state = frame.state;
            }
        }
        // A scanner must hear of the rules that no token can continue before it is asked for the next token.
        // Without the closure, registers are allocated differently even where this is compiled away, which costs
        // Python 6% more instructions.
        while G::TELLS_NODES
            && let Some(cell) = source
                .has_live_scanner()
                .then(|| tables.finishing_cell(cells, state))
                .flatten()
        {
            meter::count(1);
            if !writer.has_room() {
                writer.finish();
                sink.make_room();
                writer = sink.writer();
            }
            state = program::finish_rule::<G, S>(ops, cell, last_end, &mut stack, &mut writer)?;
        }
        // The driver makes room whenever it reads a token, so one pause serves for both.
        if !writer.has_room() {
            registers.next_may_be_easy = true;
            break (Pause::Token, None);
        }
        let position = Position {
            cells,
            state,
            stack: stack.frames,
            height: stack.height,
        };
        let try_skipped = |skipped| {
            let is_taken = writer.try_skipped(skipped);
            if !is_taken {
                registers.next_may_be_easy = true;
            }
            is_taken
        };
        let Some(next) = source.next_quickly::<G>(&mut at, position, try_skipped) else {
            break (Pause::Token, None);
        };
        lexeme = next;
    };
    // What a grammar or a sink has no use for is not written back, so that it takes no register in the loop.
    if let Some(lexeme) = lexeme {
        registers.lexeme.kind = lexeme.kind;
        registers.lexeme.start = lexeme.start;
        registers.lexeme.end = lexeme.end;
        if G::SPACING {
            registers.lexeme.spacing_offset = lexeme.spacing_offset;
        }
    }
    registers.state = state;
    registers.height = stack.height;
    if Frames::<G>::ARE_WATCHED {
        registers.unchanged = stack.unchanged;
    }
    if S::NODES {
        registers.last_end = last_end;
    }
    *cursor = at;
    writer.finish();
    Ok(pause)
}
