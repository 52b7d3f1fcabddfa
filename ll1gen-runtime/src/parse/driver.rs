//! Runs the main loop, and does for it all that takes a call: hard tokens, decisions and more memory.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::Sink;
use super::guidance::{Guidance, Position};
use super::replay::Replay;
use super::steps::{Frame, Pause, Registers, steps};
use crate::grammar::{Dynamic, Grammar, Stop};
use crate::lex::{Cursor, Input, Lexeme, Trivia};
use crate::tables::{Cell, Class, END, MAX_LOOKAHEAD, Op, ParserTables, Tables};

/// Parses all of the input from an entry point.
pub(crate) fn drive<G: Grammar, S: Sink>(
    tables: &Tables,
    entry: usize,
    input: &mut impl Input,
    sink: &mut S,
    stack: &mut Vec<Frame>,
) -> Result<(), Stop> {
    let mut driver = Driver::new(tables, Place::start(tables, entry));
    driver.run::<G, S>(input, sink, stack, u32::MAX).map(drop)
}

/// The main loop between two tokens, where no decision has looked at a later one. With its frames, that is
/// all it takes to go on, also with other tokens than those of the input.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub state: u32,
    /// How many frames are in use.
    pub height: usize,
    /// Where the last token ends, if the sink makes nodes.
    pub last_end: u32,
    pub cursor: Cursor,
}

impl Place {
    #[inline]
    pub fn start(tables: &Tables, entry: usize) -> Self {
        Self {
            state: tables.parser.entries[entry],
            height: 0,
            last_end: 0,
            cursor: Cursor::default(),
        }
    }
}

/// How far a run got without an error.
pub(crate) enum Progress {
    Accepted,
    Stopped(Place),
}

pub(crate) struct Driver<'t> {
    tables: &'t Tables,
    registers: Registers,
    cursor: Cursor,
    peeked: Peeked,
    /// How far the explorer has read.
    explored: u32,
    replay: Option<Box<Replay<'t>>>,
    guidance: Option<Box<Guidance<'t>>>,
}

impl<'t> Driver<'t> {
    #[inline]
    pub fn new(tables: &'t Tables, place: Place) -> Self {
        Self {
            tables,
            registers: Registers {
                state: place.state,
                height: place.height,
                unchanged: 0,
                last_end: place.last_end,
                lexeme: Lexeme::new(END, place.cursor.position, place.cursor.position),
            },
            cursor: place.cursor,
            peeked: Peeked::default(),
            explored: 0,
            replay: None,
            guidance: None,
        }
    }

    /// After a syntax error: the first impossible token starts in this part of the text, or is the next after it.
    pub fn suspected(&self) -> Range<u32> {
        let start = self.registers.lexeme.start;
        start..start.max(self.looked_at())
    }

    /// How far any decision has read.
    fn looked_at(&self) -> u32 {
        self.explored.max(self.peeked.to.position)
    }

    /// Where it is, unless a decision depends on what comes later.
    #[cold]
    fn place(&self) -> Option<Place> {
        let is_settled = self.cursor.position > self.looked_at()
            && self.replay.as_ref().is_none_or(|replay| replay.is_done());
        is_settled.then_some(Place {
            state: self.registers.state,
            height: self.registers.height,
            last_end: self.registers.last_end,
            cursor: self.cursor,
        })
    }

    /// Goes on to the end, or to the first [`Place`] from the position `stop` on at which the input pauses.
    pub fn run<G: Grammar, S: Sink>(
        &mut self,
        input: &mut impl Input,
        sink: &mut S,
        stack: &mut Vec<Frame>,
        stop: u32,
    ) -> Result<Progress, Stop> {
        let parser = &self.tables.parser;
        if G::GUIDED && self.guidance.is_none() && input.guided().is_some() {
            self.guidance = Some(Guidance::new(self.tables));
        }
        self.read::<G>(input, stack, sink);
        loop {
            let (registers, cursor) = (&mut self.registers, &mut self.cursor);
            if registers.height + Op::MAX_GROWTH > stack.len() {
                stack.resize(2 * registers.height + Op::MAX_GROWTH + 16, Frame::default());
            }
            sink.make_room();
            let mut pause = steps::<G, S>(parser, registers, cursor, &*input, sink, stack)?;
            if !G::PROGRAMS && matches!(pause, Pause::Program) {
                pause = steps::<Dynamic, S>(parser, registers, cursor, &*input, sink, stack)?;
            }
            if G::EXPLORES || G::GUIDED {
                self.trim_mirrors();
            }
            match pause {
                Pause::Room | Pause::Program => {}
                Pause::Token => {
                    if self.cursor.position >= stop
                        && let Some(place) = self.place()
                    {
                        return Ok(Progress::Stopped(place));
                    }
                    self.read::<G>(input, stack, sink);
                }
                Pause::Decide(row) => self.decide::<G>(row, input, stack, sink)?,
                Pause::Accept => return Ok(Progress::Accepted),
            }
        }
    }

    /// Tells those that keep a copy of the stack how much of it is still the same.
    #[inline(always)]
    fn trim_mirrors(&mut self) {
        let kept = self.registers.unchanged.min(self.registers.height);
        self.registers.unchanged = self.registers.height;
        if let Some(replay) = &mut self.replay {
            replay.mirror.keep(kept);
        }
        if let Some(guidance) = &mut self.guidance {
            guidance.mirror.keep(kept);
        }
    }

    #[inline(always)]
    fn position<'p>(&self, stack: &'p [Frame]) -> Position<'p> {
        Position {
            frames: stack.get(..self.registers.height).unwrap_or_default(),
            state: self.registers.state,
        }
    }

    /// Makes the next token the present one.
    #[inline(always)]
    fn read<G: Grammar>(&mut self, input: &mut impl Input, stack: &[Frame], sink: &mut impl Sink) {
        let position = self.position(stack);
        let guidance = &mut self.guidance;
        let mut reader = Reader { input, guidance };
        reader.restart::<G>([]);
        self.registers.lexeme = reader.next::<G>(position, &mut self.cursor, sink);
    }

    /// Chooses the next state by the lookahead automaton at a row, and by the explorer where that ends in a fork.
    #[inline(always)]
    fn decide<G: Grammar>(
        &mut self,
        row: u32,
        input: &mut impl Input,
        stack: &[Frame],
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (tables, present) = (self.tables, self.registers.lexeme);
        let position = self.position(stack);
        let guidance = &mut self.guidance;
        let mut reader = Reader { input, guidance };
        self.peeked.move_to(self.cursor);
        let known = self.peeked.columns[..self.peeked.count].iter().copied();
        reader.restart::<G>([present.column()].into_iter().chain(known));
        let leaf = self.peeked.look_ahead(&tables.parser, row, |ahead| {
            reader.next::<G>(position, ahead, &mut ())
        });
        if leaf.is(Class::Shift) {
            self.registers.state = leaf.next();
            return Ok(());
        }
        if !G::EXPLORES || !leaf.is(Class::Fork) {
            return Err(Stop::Syntax);
        }
        let mut ahead = self.cursor;
        reader.restart::<G>([present.column()]);
        let read = &mut || reader.next::<G>(position, &mut ahead, &mut ());
        let replay = self.replay.get_or_insert_with(|| Replay::new(tables));
        let chosen = replay.choose(leaf, present, position.frames, read);
        self.explored = self.explored.max(ahead.position);
        let rank = chosen?;
        sink.chose(rank);
        self.registers.state = tables.parser.outcomes(leaf)[rank as usize];
        Ok(())
    }
}

/// The input, with what tells it the parser's state if it needs that.
struct Reader<'r, 'a, I> {
    input: &'r mut I,
    guidance: &'r mut Option<Box<Guidance<'a>>>,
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
#[derive(Default)]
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
