//! Runs the main loop, and does for it all that takes a call: hard tokens, decisions and more memory.

use alloc::boxed::Box;
use core::ops::Range;

use super::guidance::{Guidance, Position};
use super::peek::{self, Surroundings};
use super::probe::Probe;
use super::program::{self, Ending, Frames};
use super::replay::Replay;
use super::steps::{Pause, Registers, steps};
use super::{Frame, Sink, Stack, Writer as _};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Input, Lexeme, Trivia};
use crate::tables::{Cell, Class, END, MAX_LOOKAHEAD, ParserTables, Tables};

/// Once a decision has read this many bytes ahead, a fork goes straight to the explorer.
const MAX_PROBED: u32 = 1_024;

/// Parses all of the input from an entry point.
pub(crate) fn drive<G: Grammar, S: Sink>(
    tables: &Tables,
    entry: usize,
    input: &mut impl Input,
    sink: &mut S,
    stack: &mut Stack,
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
    probe: Option<Box<Probe>>,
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
                looked_at: 0,
            },
            cursor: place.cursor,
            peeked: Peeked::default(),
            probe: None,
            replay: None,
            guidance: None,
        }
    }

    /// After a syntax error: the first impossible token starts in this part of the text, or is the next after it.
    pub fn suspected(&self) -> Range<u32> {
        let start = self.registers.lexeme.start;
        start..start.max(self.registers.looked_at)
    }

    /// Where it is, unless a decision depends on what comes later.
    #[cold]
    fn place(&self) -> Option<Place> {
        let is_settled = self.cursor.position > self.registers.looked_at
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
        stack: &mut Stack,
        stop: u32,
    ) -> Result<Progress, Stop> {
        let progress = self.serve_pauses::<G, S>(input, sink, stack, stop);
        let is_guided = G::GUIDED || G::CONTEXTUAL;
        if is_guided
            && progress.is_err()
            && self
                .guidance
                .as_ref()
                .is_some_and(|guidance| guidance.is_exhausted())
        {
            let Lexeme { start, end, .. } = self.registers.lexeme;
            return Err(Stop::TooManyReadings(start, end.max(start)));
        }
        progress
    }

    #[inline(always)]
    fn serve_pauses<G: Grammar, S: Sink>(
        &mut self,
        input: &mut impl Input,
        sink: &mut S,
        stack: &mut Stack,
        stop: u32,
    ) -> Result<Progress, Stop> {
        let parser = &self.tables.parser;
        self.read::<G>(input, stack, sink, true);
        loop {
            let (registers, cursor) = (&mut self.registers, &mut self.cursor);
            stack.reserve(registers.height + G::GROWTH);
            // Where only the first and the last step are programs, entering the loop for those would be in vain.
            let cell = || {
                ParserTables::own_or_default(
                    &parser.cells,
                    registers.state,
                    registers.lexeme.column(),
                )
            };
            let mut pause = match (!G::PROGRAMS).then(cell) {
                Some(cell) if cell.is(Class::Program) => Pause::Program(cell),
                _ => {
                    sink.make_room();
                    steps::<G, S>(parser, registers, cursor, &*input, sink, stack)?
                }
            };
            let mut is_easy = false;
            if !G::PROGRAMS
                && let Pause::Program(cell) = pause
            {
                (pause, is_easy) = (self.run_program::<G, S>(cell, stack, sink)?, true);
            }
            if Frames::<G>::ARE_MIRRORED {
                self.trim_mirrors();
            }
            match pause {
                Pause::Room | Pause::Program(_) => {}
                Pause::Token => {
                    if self.cursor.position >= stop
                        && let Some(place) = self.place()
                    {
                        return Ok(Progress::Stopped(place));
                    }
                    self.read::<G>(input, stack, sink, is_easy);
                }
                Pause::Decide(row) if G::DECIDES => self.decide::<G>(row, input, stack, sink)?,
                Pause::Decide(_) => return Err(Stop::Syntax),
                Pause::Accept => return Ok(Progress::Accepted),
            }
        }
    }

    /// Makes a step for a main loop that has no programs, and says what that needs next.
    #[inline(always)]
    fn run_program<G: Grammar, S: Sink>(
        &mut self,
        cell: Cell,
        stack: &mut Stack,
        sink: &mut S,
    ) -> Result<Pause, Stop> {
        let registers = &mut self.registers;
        stack.reserve(registers.height + G::GROWTH);
        let mut frames = Frames::<G>::new(stack, registers.height, registers.unchanged);
        let (ops, lexeme) = (&self.tables.parser.ops, registers.lexeme);
        let (state, pause) = sink.write(|writer| {
            Ok(
                match program::run::<G, S>(
                    ops,
                    cell,
                    lexeme,
                    &mut registers.last_end,
                    &mut frames,
                    writer,
                )? {
                    Ending::Shift => {
                        writer.token(lexeme);
                        registers.last_end = lexeme.end;
                        (cell.next(), Pause::Token)
                    }
                    Ending::Taken(state) => (state, Pause::Token),
                    Ending::Again(state) => (state, Pause::Room),
                    Ending::Accept => (registers.state, Pause::Accept),
                },
            )
        })?;
        (registers.state, registers.height, registers.unchanged) =
            (state, frames.height, frames.unchanged);
        Ok(pause)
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
            guidance.trail.mirror.keep(kept);
        }
    }

    /// The input as the main loop's position needs it read.
    #[inline(always)]
    fn reader<'r, I>(&'r mut self, input: &'r mut I, stack: &'r [Frame]) -> Reader<'r, 't, I> {
        Reader {
            tables: self.tables,
            input,
            guidance: &mut self.guidance,
            position: Position {
                frames: stack.get(..self.registers.height).unwrap_or_default(),
                state: self.registers.state,
            },
        }
    }

    /// Makes the next token the present one. Unless it `may_be_easy`, the main loop has tried that.
    #[inline(always)]
    fn read<G: Grammar>(
        &mut self,
        input: &mut impl Input,
        stack: &[Frame],
        sink: &mut impl Sink,
        may_be_easy: bool,
    ) {
        let context = Surroundings {
            cells: &self.tables.parser.cells,
            state: self.registers.state,
            frames: (stack, self.registers.height),
        };
        let quickly = |cursor| {
            may_be_easy
                .then(|| peek::read::<G>(input, cursor, context, sink))
                .flatten()
        };
        // These two spare a short text the slow path, for which a guided one would have to make a recogniser.
        let found = quickly(&mut self.cursor).or_else(|| input.end::<G>(&self.cursor));
        if let Some(lexeme) = found {
            self.registers.lexeme = lexeme;
            return;
        }
        let mut cursor = self.cursor;
        let mut reader = self.reader(input, stack);
        reader.restart::<G>([]);
        self.registers.lexeme = reader.next::<G>(&mut cursor, sink);
        self.cursor = cursor;
    }

    /// Chooses the next state by the lookahead automaton at a row, and by the explorer where that ends in a fork.
    #[inline(never)]
    fn decide<G: Grammar>(
        &mut self,
        row: u32,
        input: &mut impl Input,
        stack: &[Frame],
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (tables, present) = (self.tables, self.registers.lexeme);
        self.peeked.move_to(self.cursor);
        let mut peeked = self.peeked;
        let mut reader = self.reader(input, stack);
        let known = peeked.columns[..peeked.count].iter().copied();
        reader.restart::<G>([present.column()].into_iter().chain(known));
        let leaf = peeked.look_ahead(&tables.parser, row, |ahead| reader.ahead::<G>(ahead));
        self.peeked = peeked;
        self.registers.looked_at = self.registers.looked_at.max(peeked.to.position);
        if leaf.is(Class::Shift) {
            self.registers.state = leaf.next();
            return Ok(());
        }
        if !G::EXPLORES || !leaf.is(Class::Fork) {
            return Err(Stop::Syntax);
        }
        let is_replaying = self.replay.as_ref().is_some_and(|replay| !replay.is_done());
        let probed = if is_replaying || leaf.needs_explorer() {
            None
        } else {
            self.probe::<G>(leaf, input, stack)
        };
        let rank = match probed {
            Some(rank) => rank,
            None => self.explore::<G>(leaf, input, stack)?,
        };
        sink.chose(rank);
        self.registers.state = tables.parser.outcomes(leaf)[rank as usize];
        Ok(())
    }

    /// The rank of the rival to take at a fork, if all others soon fail.
    fn probe<G: Grammar>(
        &mut self,
        fork: Cell,
        input: &mut impl Input,
        stack: &[Frame],
    ) -> Option<u32> {
        let (parser, mut ahead) = (&self.tables.parser, self.cursor);
        let mut column = self.registers.lexeme.column();
        // Reading a long token again at each of many forks would not be linear.
        let limit = ahead.position.saturating_add(MAX_PROBED);
        if self.registers.looked_at > limit {
            return None;
        }
        let mut probe = self.probe.take().unwrap_or_default();
        let mut reader = self.reader(input, stack);
        let frames = reader.position.frames;
        reader.restart::<G>([column]);
        probe.start(parser.outcomes(fork), frames.len());
        let mut winner = None;
        while probe.take(parser, frames, column) == Some(true) {
            winner = probe.winner();
            if winner.is_some() {
                break;
            }
            column = reader.ahead::<G>(&mut ahead).column();
        }
        self.probe = Some(probe);
        self.registers.looked_at = self.registers.looked_at.max(ahead.position);
        winner
    }

    fn explore<G: Grammar>(
        &mut self,
        fork: Cell,
        input: &mut impl Input,
        stack: &[Frame],
    ) -> Result<u32, Stop> {
        let (present, mut ahead) = (self.registers.lexeme, self.cursor);
        let mut replay = self
            .replay
            .take()
            .unwrap_or_else(|| Replay::new(self.tables));
        let mut reader = self.reader(input, stack);
        let frames = reader.position.frames;
        reader.restart::<G>([present.column()]);
        let chosen = replay.choose(fork, present, frames, &mut || reader.ahead::<G>(&mut ahead));
        self.replay = Some(replay);
        self.registers.looked_at = self.registers.looked_at.max(ahead.position);
        chosen
    }
}

/// The input, with what tells it the parser's state if it needs that.
struct Reader<'r, 'a, I> {
    tables: &'a Tables,
    input: &'r mut I,
    guidance: &'r mut Option<Box<Guidance<'a>>>,
    position: Position<'r>,
}

impl<I: Input> Reader<'_, '_, I> {
    /// Says that the next read comes after these tokens, counted from the main loop's position.
    #[inline(always)]
    fn restart<G: Grammar>(&mut self, columns: impl IntoIterator<Item = u16>) {
        if (G::GUIDED || G::CONTEXTUAL) && self.input.guided().is_some() {
            self.guidance
                .get_or_insert_with(|| Guidance::new(self.tables))
                .restart(columns);
        }
    }

    /// The same as `next`, for lookahead.
    #[inline(always)]
    fn ahead<G: Grammar>(&mut self, cursor: &mut Cursor) -> Lexeme {
        let unknown = Surroundings {
            cells: &[],
            state: 0,
            frames: (&[], 0),
        };
        let found = (!G::CONTEXTUAL)
            .then(|| peek::read::<G>(self.input, cursor, unknown, &mut ()))
            .flatten();
        let Some(lexeme) = found else {
            return self.next::<G>(cursor, &mut ());
        };
        if let Some(guidance) = self.guidance {
            guidance.pass(lexeme);
        }
        lexeme
    }

    #[inline(always)]
    fn next<G: Grammar>(&mut self, cursor: &mut Cursor, trivia: &mut dyn Trivia) -> Lexeme {
        if (G::GUIDED || G::CONTEXTUAL)
            && let Some(guidance) = &mut self.guidance
            && let Some(stream) = self.input.guided()
        {
            return guidance.next(self.position, stream, cursor, trivia);
        }
        self.input.next(cursor, trivia)
    }
}

/// The tokens that lookahead has read after the present one.
///
/// They are kept because a thousand rules may end at one token, each after a decision that looks at the same next ones.
#[derive(Clone, Copy, Default)]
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
