//! The main loop: one table step a token, on an explicit stack.
//!
//! With the tree's builder or no sink, it calls nothing: it pauses instead. A call on even the coldest path makes the
//! compiler keep the loop's state in memory.

use super::{Gap, Pen, Sink};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Input, Lexeme};
use crate::tables::{Cell, Class, Op, ParserTables};

/// An open rule.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    /// The state to return to.
    state: u32,
    mark: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub state: u32,
    /// How many frames are in use.
    pub height: usize,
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
        mut state,
        mut last_end,
        mut lexeme,
    } = *registers;
    let mut at = *cursor;
    let (mut pen, mut stack) = (sink.pen(), Stack { frames, height });
    let (pause, lexeme) = 'pause: loop {
        let gap = |last_end| Gap {
            last_end,
            next_start: lexeme.start,
        };
        'taken: {
            let mut cell = ParserTables::in_column(columns, state, lexeme.kind);
            // A token that is shifted at once does not enter this loop, and so does not pay for setting it up.
            if !cell.shifts(lexeme.kind) {
                if cell.token() != lexeme.kind {
                    cell = Cell(cells[state as usize]);
                }
                'shift: loop {
                    state = if cell.is(Class::Return) {
                        stack.pop().state
                    } else if !pen.has_room() {
                        break 'pause (Pause::Room, Some(lexeme));
                    } else if cell.is(Class::CloseReturn) {
                        let frame = stack.pop();
                        pen.close(cell.argument() as u16, frame.mark, gap(last_end))?;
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
                                    mark: pen.mark(),
                                }),
                                Op::ShiftAdvance => break 'shift,
                                Op::Shift | Op::ShiftAs(_) => {
                                    pen.token(if let Op::ShiftAs(kind) = op {
                                        Lexeme { kind, ..lexeme }
                                    } else {
                                        lexeme
                                    });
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
                                _ => use_marks(op, &mut stack, &mut pen, gap(last_end))?,
                            }
                        }
                    } else if cell.is(Class::Decide) {
                        break 'pause (Pause::Decide(cell.next()), Some(lexeme));
                    } else {
                        return Err(Stop::Syntax);
                    };
                    cell = ParserTables::cell(cells, state, lexeme.kind);
                    if !cell.also(Class::Program) {
                        break;
                    }
                }
            }
            if cell.also(Class::OpenShift) {
                if stack.height >= stack.frames.len() {
                    break 'pause (Pause::Room, Some(lexeme));
                }
                stack.push(Frame {
                    state: cell.argument(),
                    mark: pen.mark(),
                });
            }
            pen.token(lexeme);
            (state, last_end) = (cell.next(), lexeme.end);
            if cell.also(Class::ShiftClose) {
                let frame = stack.pop();
                pen.close(cell.argument() as u16, frame.mark, gap(last_end))?;
                state = frame.state;
            }
        }
        if !pen.has_room() {
            break (Pause::Token, None);
        }
        let Some(next) = input.quickly::<G>(&mut at, |skipped| pen.try_skipped(skipped)) else {
            break (Pause::Token, None);
        };
        lexeme = next;
    };
    (*registers, *cursor) = (
        Registers {
            state,
            height: stack.height,
            last_end,
            lexeme: lexeme.unwrap_or(registers.lexeme),
        },
        at,
    );
    pen.lift();
    Ok(pause)
}

/// Runs an operation that matters only where nodes are made.
#[inline(always)]
fn use_marks(op: Op, stack: &mut Stack<'_>, pen: &mut impl Pen, gap: Gap) -> Result<(), Stop> {
    let height = stack.height;
    let at = |slot: usize| height.wrapping_sub(1 + slot);
    match op {
        Op::Open(count) => (0..count).for_each(|_| {
            stack.push(Frame {
                state: 0,
                mark: pen.mark(),
            })
        }),
        Op::Mark(slot) => stack.frames[at(slot as usize)].mark = pen.mark(),
        Op::Close(kind, slot) => pen.close(kind, stack.frames[at(slot.into())].mark, gap)?,
        Op::CloseDrop(kind) => pen.close(kind, stack.pop().mark, gap)?,
        Op::Drop(count) => stack.height = height.wrapping_sub(count as usize),
        Op::Report(message, slot) => {
            pen.report(message, stack.frames[at(slot.into())].mark, gap)?
        }
        _ => {}
    }
    Ok(())
}

struct Stack<'a> {
    frames: &'a mut [Frame],
    height: usize,
}

impl Stack<'_> {
    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        self.frames[self.height] = frame;
        self.height += 1;
    }

    #[inline(always)]
    fn pop(&mut self) -> Frame {
        self.height = self.height.wrapping_sub(1);
        self.frames[self.height]
    }
}
