//! The main loop: one table step a token, on an explicit stack.

use alloc::vec::Vec;

use super::{Gap, Sink, Stop};
use crate::grammar::Grammar;
use crate::lex::{Cursor, Input, Lexeme};
use crate::tables::{Class, MAX_LOOKAHEAD, Op, ParserTables};

/// Parses the input from an entry point.
///
/// The stack holds, for each open rule, the state to return to and then the rule's marks. Everything is inlined into
/// this one function, with one call of the lexer, so that its state stays in registers.
#[inline(never)]
pub(crate) fn drive<G: Grammar, S: Sink>(
    tables: &ParserTables,
    entry: usize,
    input: &mut impl Input,
    sink: &mut S,
    stack: &mut Vec<u32>,
) -> Result<(), Stop> {
    let (cells, ops) = (&*tables.cells, &*tables.ops);
    let mut state = tables.entries[entry];
    let mut cursor = Cursor::default();
    let mut peeked = Peeked { from: cursor, to: cursor, kinds: [0; MAX_LOOKAHEAD], count: 0 };
    let mut last_end = 0;
    let pop = |stack: &mut Vec<u32>| stack.pop().ok_or(Stop::Syntax);
    let slot = |stack: &[u32], slot: usize| stack.len().wrapping_sub(1 + slot);
    stack.clear();
    'token: loop {
        let lexeme = input.next(&mut cursor, sink);
        let gap = |last_end| Gap { last_end, next_start: lexeme.start };
        loop {
            let cell = ParserTables::cell(cells, state, lexeme.kind);
            match cell.class() {
                Class::Shift => state = cell.next(),
                Class::OpenShift => {
                    if S::NODES {
                        stack.extend_from_slice(&[cell.argument(), sink.mark()]);
                    } else {
                        stack.push(cell.argument());
                    }
                    state = cell.next();
                }
                Class::ShiftClose => {
                    sink.token(lexeme);
                    last_end = lexeme.end;
                    if S::NODES {
                        sink.close(cell.argument() as u16, pop(stack)?, gap(last_end))?;
                    }
                    state = pop(stack)?;
                    continue 'token;
                }
                Class::CloseReturn => {
                    if S::NODES {
                        sink.close(cell.argument() as u16, pop(stack)?, gap(last_end))?;
                    }
                    state = pop(stack)?;
                    continue;
                }
                Class::Return => {
                    state = pop(stack)?;
                    continue;
                }
                Class::Decide if G::LOOKAHEAD => {
                    state = peeked.decide(cells, cell.next(), input, cursor)?;
                    continue;
                }
                Class::Decide | Class::Fail => return Err(Stop::Syntax),
                Class::Program => {
                    for &word in &ops[cell.argument() as usize..] {
                        match Op::decode(word) {
                            Op::Push(state) => stack.push(state),
                            Op::Shift => {
                                sink.token(lexeme);
                                last_end = lexeme.end;
                            }
                            Op::ShiftAs(kind) => {
                                sink.token(Lexeme { kind, ..lexeme });
                                last_end = lexeme.end;
                            }
                            Op::Advance => {
                                state = cell.next();
                                continue 'token;
                            }
                            Op::AdvanceReturn => {
                                state = pop(stack)?;
                                continue 'token;
                            }
                            Op::Goto => {
                                state = cell.next();
                                break;
                            }
                            Op::Return => {
                                state = pop(stack)?;
                                break;
                            }
                            Op::Accept => return Ok(()),
                            Op::Stray => {}
                            Op::Report(..) if !S::NODES => return Err(Stop::Reported),
                            _ if !S::NODES => {}
                            Op::Open(count) => {
                                let mark = sink.mark();
                                stack.push(mark);
                                (1..count).for_each(|_| stack.push(mark));
                            }
                            Op::Mark(index) => {
                                let index = slot(stack, index as usize);
                                stack[index] = sink.mark();
                            }
                            Op::Close(kind, index) => {
                                sink.close(kind, stack[slot(stack, index.into())], gap(last_end))?;
                            }
                            Op::CloseDrop(kind) => sink.close(kind, pop(stack)?, gap(last_end))?,
                            Op::Drop(count) => stack.truncate(stack.len().wrapping_sub(count as usize)),
                            Op::Report(message, index) => {
                                sink.report(message, stack[slot(stack, index.into())], gap(last_end))?;
                            }
                        }
                    }
                    continue;
                }
            }
            sink.token(lexeme);
            last_end = lexeme.end;
            continue 'token;
        }
    }
}

/// The kinds of the tokens after the present one.
///
/// The main loop reads them again, so it needs no queue and LL(1) steps pay nothing. They are kept for as long as
/// the present token lasts, because any number of rules may end on it, each with a decision.
struct Peeked {
    from: Cursor,
    to: Cursor,
    kinds: [u16; MAX_LOOKAHEAD],
    count: usize,
}

impl Peeked {
    #[inline(never)]
    fn decide(
        &mut self,
        cells: &[u64],
        mut row: u32,
        input: &mut impl Input,
        from: Cursor,
    ) -> Result<u32, Stop> {
        if self.from != from {
            (self.from, self.to, self.count) = (from, from, 0);
        }
        for depth in 0..MAX_LOOKAHEAD {
            if depth == self.count {
                self.kinds[depth] = input.next(&mut self.to, &mut ()).kind;
                self.count += 1;
            }
            let cell = ParserTables::cell(cells, row, self.kinds[depth]);
            match cell.class() {
                Class::Shift => return Ok(cell.next()),
                Class::Decide => row = cell.next(),
                _ => break,
            }
        }
        Err(Stop::Syntax)
    }
}
