//! Runs the main loop, and does for it all that takes a call: hard tokens, decisions and more memory.

use alloc::vec::Vec;

use super::Sink;
use super::replay::Replay;
use super::steps::{Frame, Pause, Registers, steps};
use crate::grammar::{Dynamic, Grammar, Stop};
use crate::lex::{Cursor, Input};
use crate::tables::{Cell, Class, MAX_LOOKAHEAD, Op, ParserTables, Tables};

/// Parses the input from an entry point.
pub(crate) fn drive<G: Grammar, S: Sink>(
    tables: &Tables,
    entry: usize,
    input: &mut impl Input,
    sink: &mut S,
    stack: &mut Vec<Frame>,
) -> Result<(), Stop> {
    let parser = &tables.parser;
    let mut replay = None;
    let mut cursor = Cursor::default();
    let mut peeked = Peeked {
        from: cursor,
        to: cursor,
        kinds: [0; MAX_LOOKAHEAD],
        count: 0,
    };
    let mut registers = Registers {
        state: parser.entries[entry],
        height: 0,
        unchanged: 0,
        last_end: 0,
        lexeme: input.next(&mut cursor, sink),
    };
    loop {
        if stack.len() < registers.height + Op::MAX_GROWTH {
            stack.resize(2 * registers.height + Op::MAX_GROWTH + 16, Frame::default());
        }
        sink.make_room();
        let mut pause = steps::<G, S>(parser, &mut registers, &mut cursor, input, sink, stack)?;
        if !G::PROGRAMS && matches!(pause, Pause::Program) {
            pause = steps::<Dynamic, S>(parser, &mut registers, &mut cursor, input, sink, stack)?;
        }
        match pause {
            Pause::Room | Pause::Program => {}
            Pause::Token => registers.lexeme = input.next(&mut cursor, sink),
            Pause::Decide(row) => {
                let leaf = peeked.look_ahead(parser, row, input, cursor);
                if leaf.is(Class::Shift) {
                    registers.state = leaf.next();
                } else if G::EXPLORES && leaf.is(Class::Fork) {
                    let mut ahead = cursor;
                    let read = &mut || input.next(&mut ahead, &mut ());
                    let replay = replay.get_or_insert_with(|| Replay::new(tables));
                    let rank = replay.choose(leaf, &mut registers, stack, read)?;
                    sink.chose(rank);
                    registers.state = parser.outcomes(leaf)[rank as usize];
                } else {
                    return Err(Stop::Syntax);
                }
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
    fn look_ahead(
        &mut self,
        tables: &ParserTables,
        row: u32,
        input: &mut impl Input,
        from: Cursor,
    ) -> Cell {
        if self.from != from {
            (self.from, self.to, self.count) = (from, from, 0);
        }
        tables.look_ahead(row, |depth| {
            if depth == self.count {
                self.kinds[depth] = input.next(&mut self.to, &mut ()).kind;
                self.count += 1;
            }
            self.kinds[depth]
        })
    }
}
