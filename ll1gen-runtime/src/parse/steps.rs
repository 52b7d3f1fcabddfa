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
//! Nearly all of a parse is spent here, so the loop's state must stay in registers. A call on even the
//! coldest path makes the compiler keep that state in memory. So with the tree's builder or no sink, the
//! loop calls nothing: whatever needs a call, such as more memory or a token that the coded scanner
//! cannot read, is a [`Pause`], which [`super::driver`] serves before it enters the loop again. For the
//! same reason this is one function with labelled blocks, and not several.

use core::marker::PhantomData;

use super::{Gap, Sink, Writer};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Input, Lexeme};
use crate::tables::{Cell, Class, Op, ParserTables};

/// An open rule.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    /// The state to return to, or [`Self::MARK_ONLY`].
    pub state: u32,
    /// Where the rule's node starts.
    pub mark: u32,
}

impl Frame {
    /// The state of a frame that is no rule, but holds a further mark of the rule under it.
    pub const MARK_ONLY: u32 = u32::MAX;

    /// The state to return to, if it is a rule's frame.
    pub fn caller(&self) -> Option<u32> {
        (self.state != Self::MARK_ONLY).then_some(self.state)
    }
}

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
}

/// What the loop needs before it can go on.
pub(super) enum Pause {
    /// The stack or the sink is nearly full.
    Room,
    /// The next token is beyond the input's quick path.
    Token,
    /// The step needs a program, which this copy of the loop leaves out.
    Program,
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
    input: &impl Input,
    sink: &mut S,
    frames: &mut [Frame],
) -> Result<Pause, Stop> {
    let (cells, ops) = (&*tables.cells, &*tables.ops);
    let columns = &cells[ParserTables::TOKEN_COLUMN..];
    let Registers {
        height,
        unchanged,
        mut state,
        mut last_end,
        mut lexeme,
    } = *registers;
    let mut at = *cursor;
    let mut writer = sink.writer();
    let mut stack = Stack::<G> {
        frames,
        height,
        unchanged,
        grammar: PhantomData,
    };
    let (pause, lexeme) = 'pause: loop {
        let gap = |last_end| Gap {
            last_end,
            next_start: lexeme.start,
        };
        let column = if G::SPACING {
            lexeme.column()
        } else {
            lexeme.kind
        };
        // Leaving this block means that the token is taken, and `state` is the one after it.
        'taken: {
            let mut cell = ParserTables::in_column(columns, state, column);
            // A token that is shifted at once does not enter this loop, and so does not pay for setting it up.
            if !cell.shifts(column) {
                if cell.token() != column {
                    // The cell is another row's, so this row's default applies.
                    cell = Cell(cells[state as usize]);
                }
                // Leaving this loop means that `cell` takes the token.
                'shift: loop {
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
                            break 'pause (Pause::Program, Some(lexeme));
                        }
                        if stack.height + Op::MAX_GROWTH > stack.frames.len() {
                            break 'pause (Pause::Room, Some(lexeme));
                        }
                        let mut next = cell.argument() as usize;
                        loop {
                            let op = Op::decode(ops[next]);
                            next += 1;
                            match op {
                                Op::Push(state) => stack.push(Frame {
                                    state,
                                    mark: writer.mark(),
                                }),
                                Op::ShiftAdvance => break 'shift,
                                Op::Shift | Op::ShiftAs(_) => {
                                    let kind = if let Op::ShiftAs(kind) = op {
                                        kind
                                    } else {
                                        lexeme.kind
                                    };
                                    writer.token(Lexeme { kind, ..lexeme });
                                    last_end = lexeme.end;
                                }
                                Op::Advance => {
                                    state = cell.next();
                                    break 'taken;
                                }
                                Op::AdvanceReturn => {
                                    state = stack.pop().state;
                                    break 'taken;
                                }
                                Op::Goto => break cell.next(),
                                Op::Return => break stack.pop().state,
                                Op::Accept => break 'pause (Pause::Accept, Some(lexeme)),
                                Op::Report(..) if !S::NODES => return Err(Stop::Reported),
                                _ if !S::NODES => {}
                                _ => use_marks(op, &mut stack, &mut writer, gap(last_end))?,
                            }
                        }
                    } else if cell.is(Class::Decide) {
                        break 'pause (Pause::Decide(cell.next()), Some(lexeme));
                    } else if G::SHARES && cell.is(Class::Shared) {
                        (cell, _) = ParserTables::unshared(cells, cell, column);
                        if cell.takes_at_once() {
                            break;
                        }
                        continue;
                    } else {
                        // Only the place is noted, by whichever offset is in a register anyway.
                        registers.lexeme.start = if S::NODES { last_end } else { lexeme.start };
                        return Err(Stop::Syntax);
                    };
                    cell = ParserTables::own_or_default(cells, state, column);
                    if cell.takes_at_once() {
                        break;
                    }
                }
            }
            if cell.opens() {
                if stack.height >= stack.frames.len() {
                    break 'pause (Pause::Room, Some(lexeme));
                }
                stack.push(Frame {
                    state: cell.argument(),
                    mark: writer.mark(),
                });
            }
            writer.token(lexeme);
            (state, last_end) = (cell.next(), lexeme.end);
            if cell.closes() {
                let frame = stack.pop();
                writer.close(cell.argument() as u16, frame.mark, gap(last_end))?;
                state = frame.state;
            }
        }
        // The driver makes room whenever it reads a token, so one pause serves for both.
        if !writer.has_room() {
            break (Pause::Token, None);
        }
        let Some(next) = input.quickly::<G>(&mut at, |skipped| writer.try_skipped(skipped)) else {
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
            registers.lexeme.offset = lexeme.offset;
        }
    }
    *registers = Registers {
        state,
        height: stack.height,
        unchanged: if G::EXPLORES || G::GUIDED {
            stack.unchanged
        } else {
            0
        },
        last_end: if S::NODES { last_end } else { 0 },
        lexeme: registers.lexeme,
    };
    *cursor = at;
    writer.finish();
    Ok(pause)
}

/// Runs an operation that matters only where nodes are made.
#[inline(always)]
fn use_marks<G: Grammar>(
    op: Op,
    stack: &mut Stack<'_, G>,
    writer: &mut impl Writer,
    gap: Gap,
) -> Result<(), Stop> {
    let height = stack.height;
    let at = |slot: usize| height.wrapping_sub(1 + slot);
    match op {
        Op::Open(count) => (0..count).for_each(|_| {
            stack.push(Frame {
                state: Frame::MARK_ONLY,
                mark: writer.mark(),
            })
        }),
        Op::Mark(slot) => stack.frames[at(slot as usize)].mark = writer.mark(),
        Op::Close(kind, slot) => writer.close(kind, stack.frames[at(slot.into())].mark, gap)?,
        Op::CloseDrop(kind) => writer.close(kind, stack.pop().mark, gap)?,
        Op::Drop(count) => stack.height = height.wrapping_sub(count as usize),
        Op::Report(message, slot) => {
            writer.report(message, stack.frames[at(slot.into())].mark, gap)?
        }
        _ => {}
    }
    Ok(())
}

struct Stack<'a, G> {
    frames: &'a mut [Frame],
    height: usize,
    unchanged: usize,
    grammar: PhantomData<G>,
}

impl<G: Grammar> Stack<'_, G> {
    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        if G::EXPLORES || G::GUIDED {
            self.unchanged = self.unchanged.min(self.height);
        }
        self.frames[self.height] = frame;
        self.height += 1;
    }

    #[inline(always)]
    fn pop(&mut self) -> Frame {
        self.height = self.height.wrapping_sub(1);
        self.frames[self.height]
    }
}
