//! Runs the main loop, and does for it all that takes a call: hard tokens, lookahead and more memory.

use alloc::vec::Vec;

use super::Sink;
use super::steps::{Frame, Pause, Registers, steps};
use crate::grammar::{Dynamic, Grammar, Stop};
use crate::lex::{Cursor, Input};
use crate::tables::{Class, MAX_LOOKAHEAD, Op, ParserTables};

/// Parses the input from an entry point.
pub(crate) fn drive<G: Grammar, S: Sink>(
    tables: &ParserTables,
    entry: usize,
    input: &mut impl Input,
    sink: &mut S,
    stack: &mut Vec<Frame>,
) -> Result<(), Stop> {
    let mut cursor = Cursor::default();
    let mut peeked = Peeked {
        from: cursor,
        to: cursor,
        kinds: [0; MAX_LOOKAHEAD],
        count: 0,
    };
    let mut registers = Registers {
        state: tables.entries[entry],
        height: 0,
        last_end: 0,
        lexeme: input.next(&mut cursor, sink),
    };
    loop {
        if stack.len() < registers.height + Op::MAX_GROWTH {
            stack.resize(2 * registers.height + Op::MAX_GROWTH + 16, Frame::default());
        }
        sink.make_room();
        let mut pause = steps::<G, S>(tables, &mut registers, &mut cursor, input, sink, stack)?;
        if !G::PROGRAMS && matches!(pause, Pause::Program) {
            pause = steps::<Dynamic, S>(tables, &mut registers, &mut cursor, input, sink, stack)?;
        }
        match pause {
            Pause::Room | Pause::Program => {}
            Pause::Token => registers.lexeme = input.next(&mut cursor, sink),
            Pause::Decide(row) => {
                registers.state = peeked.decide(&tables.cells, row, input, cursor)?
            }
            Pause::Accept => return Ok(()),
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
