//! Runs the main loop, and does for it all that takes a call: hard tokens, decisions and more memory.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Sink;
use super::guidance::{Guidance, Position};
use super::replay::Replay;
use super::steps::{Frame, Pause, Registers, steps};
use crate::grammar::{Dynamic, Grammar, Stop};
use crate::lex::{Cursor, Input, Lexeme, Trivia};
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
    let mut replay: Option<Box<Replay<'_>>> = None;
    let is_guided = G::GUIDED && input.guided().is_some();
    let mut reader = Reader {
        input,
        guidance: is_guided.then(|| Guidance::new(tables)),
    };
    let mut cursor = Cursor::default();
    let mut peeked = Peeked {
        from: cursor,
        to: cursor,
        columns: [0; MAX_LOOKAHEAD],
        count: 0,
    };
    let state = parser.entries[entry];
    let mut registers = Registers {
        state,
        height: 0,
        unchanged: 0,
        last_end: 0,
        lexeme: reader.next::<G>(Position { frames: &[], state }, &mut cursor, sink),
    };
    loop {
        if registers.height + Op::MAX_GROWTH > stack.len() {
            stack.resize(2 * registers.height + Op::MAX_GROWTH + 16, Frame::default());
        }
        sink.make_room();
        let input = &*reader.input;
        let mut pause = steps::<G, S>(parser, &mut registers, &mut cursor, input, sink, stack)?;
        if !G::PROGRAMS && matches!(pause, Pause::Program) {
            pause = steps::<Dynamic, S>(parser, &mut registers, &mut cursor, input, sink, stack)?;
        }
        if G::EXPLORES || G::GUIDED {
            let kept = registers.unchanged.min(registers.height);
            registers.unchanged = registers.height;
            replay
                .iter_mut()
                .for_each(|replay| replay.mirror.keep(kept));
            reader
                .guidance
                .iter_mut()
                .for_each(|guidance| guidance.mirror.keep(kept));
        }
        let position = Position {
            frames: stack.get(..registers.height).unwrap_or_default(),
            state: registers.state,
        };
        let present = registers.lexeme;
        match pause {
            Pause::Room | Pause::Program => {}
            Pause::Token => {
                reader.restart::<G>([]);
                registers.lexeme = reader.next::<G>(position, &mut cursor, sink);
            }
            Pause::Decide(row) => {
                peeked.move_to(cursor);
                let known = peeked.columns[..peeked.count].iter().copied();
                reader.restart::<G>([present.column()].into_iter().chain(known));
                let leaf = peeked.look_ahead(parser, row, |ahead| {
                    reader.next::<G>(position, ahead, &mut ())
                });
                if leaf.is(Class::Shift) {
                    registers.state = leaf.next();
                } else if G::EXPLORES && leaf.is(Class::Fork) {
                    let mut ahead = cursor;
                    reader.restart::<G>([present.column()]);
                    let read = &mut || reader.next::<G>(position, &mut ahead, &mut ());
                    let replay = replay.get_or_insert_with(|| Replay::new(tables));
                    let rank = replay.choose(leaf, present, position.frames, read)?;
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

/// The input, with what tells it the parser's state if it needs that.
struct Reader<'r, 'a, I> {
    input: &'r mut I,
    guidance: Option<Box<Guidance<'a>>>,
}

impl<I: Input> Reader<'_, '_, I> {
    /// Says that the next read comes after these tokens, counted from the main loop's position.
    #[inline(always)]
    fn restart<G: Grammar>(&mut self, columns: impl IntoIterator<Item = u16>) {
        if G::GUIDED
            && let Some(guidance) = &mut self.guidance
        {
            guidance.restart(columns);
        }
    }

    #[inline(always)]
    fn next<G: Grammar>(
        &mut self,
        position: Position<'_>,
        cursor: &mut Cursor,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        if G::GUIDED
            && let Some(guidance) = &mut self.guidance
            && let Some(stream) = self.input.guided()
        {
            return guidance.next(position, stream, cursor, trivia);
        }
        self.input.next(cursor, trivia)
    }
}

/// The tokens that lookahead has read after the present one.
///
/// They are kept because a thousand rules may end at one token, each after a decision that looks at the same next ones.
struct Peeked {
    /// The cursor after the present token, and the one after the last that was read.
    from: Cursor,
    to: Cursor,
    columns: [u16; MAX_LOOKAHEAD],
    count: usize,
}

impl Peeked {
    #[inline(always)]
    fn move_to(&mut self, from: Cursor) {
        if self.from != from {
            (self.from, self.to, self.count) = (from, from, 0);
        }
    }

    fn look_ahead(
        &mut self,
        tables: &ParserTables,
        row: u32,
        mut read: impl FnMut(&mut Cursor) -> Lexeme,
    ) -> Cell {
        tables.look_ahead(row, |depth| {
            if depth == self.count {
                self.columns[depth] = read(&mut self.to).column();
                self.count += 1;
            }
            self.columns[depth]
        })
    }
}
