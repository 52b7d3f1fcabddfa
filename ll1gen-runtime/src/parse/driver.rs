//! Runs the main loop, and serves its pauses: it reads hard tokens, makes hard decisions and gets more memory.

use core::ops::Range;

use super::Sink;
use super::program::{self, Frames, Next};
use super::steps::{Pause, Registers, steps};
use crate::engines::{Engines, Position, read_quickly};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Lexeme, TokenSource};
use crate::machine::{Frame, Stack};
use crate::tables::{Cell, Class, END, ParserTables, Tables};

/// The main loop's state between two tokens, where no decision has looked at a later token. From this state and its
/// frames the loop can go on, even with other tokens than those of the input.
#[derive(Clone, Copy)]
pub(crate) struct ResumePoint {
    pub state: u32,
    /// How many frames are in use.
    pub height: usize,
    /// Where the last token ends. Only a run whose sink makes nodes keeps this up to date.
    pub last_end: u32,
    pub cursor: Cursor,
}

impl ResumePoint {
    /// The state before the first token of an entry point.
    #[inline]
    pub fn start(tables: &Tables, entry: usize) -> Self {
        Self {
            state: tables.parser.entries[entry],
            height: 0,
            last_end: 0,
            cursor: Cursor::start(tables),
        }
    }
}

/// How far a run got: to the end of a sentence (`None`), or to the point at which it was asked to stop.
pub(crate) type Progress = Result<Option<ResumePoint>, Stop>;

pub(crate) struct Driver<'t> {
    tables: &'t Tables,
    registers: Registers,
    cursor: Cursor,
    engines: Engines<'t>,
}

impl<'t> Driver<'t> {
    #[inline]
    pub fn new(tables: &'t Tables, from: ResumePoint) -> Self {
        Self {
            tables,
            registers: Registers {
                state: from.state,
                height: from.height,
                unchanged: 0,
                last_end: from.last_end,
                lexeme: Lexeme::new(END, from.cursor.position, from.cursor.position),
                looked_at: 0,
                next_may_be_easy: true,
            },
            cursor: from.cursor,
            engines: Engines::new(tables),
        }
    }

    /// After a syntax error, the part of the text to search. The first token that does not fit starts in this range, or
    /// is the first token after the range.
    pub fn suspected(&self) -> Range<u32> {
        let start = self.registers.lexeme.start;
        start..start.max(self.registers.looked_at)
    }

    /// The present state as a resume point, unless some decision has looked at a later token.
    #[cold]
    fn resume_point(&self) -> Option<ResumePoint> {
        let is_settled =
            self.cursor.position > self.registers.looked_at && !self.engines.has_choices_left();
        is_settled.then_some(ResumePoint {
            state: self.registers.state,
            height: self.registers.height,
            last_end: self.registers.last_end,
            cursor: self.cursor,
        })
    }

    /// Goes on to the end of the input, or to the first resume point from the offset `stop` on.
    pub fn run_until<G: Grammar>(
        &mut self,
        source: &mut impl TokenSource,
        sink: &mut impl Sink,
        stack: &mut Stack,
        stop: u32,
    ) -> Progress {
        source.pause_from(stop, &self.cursor);
        self.run::<G, _>(source, sink, stack, stop)
    }

    /// Like [`Self::run_until`], but it stops only where the source makes the main loop pause anyway.
    pub fn run<G: Grammar, S: Sink>(
        &mut self,
        source: &mut impl TokenSource,
        sink: &mut S,
        stack: &mut Stack,
        stop: u32,
    ) -> Progress {
        // A parser keeps its stack, so the tallies of its failed parses would otherwise pile up.
        if G::REPORTS && self.registers.height == 0 {
            stack.tallies.clear();
        }
        let progress = self.serve_pauses::<G, S>(source, sink, stack, stop);
        let recogniser = self.engines.lookahead.recogniser();
        if G::ASKS_PARSER && progress.is_err() && recogniser.is_some_and(|asked| asked.is_exhausted)
        {
            let Lexeme { start, end, .. } = self.registers.lexeme;
            return Err(Stop::TooManyReadings(start, end.max(start)));
        }
        progress
    }

    #[inline(always)]
    fn serve_pauses<G: Grammar, S: Sink>(
        &mut self,
        source: &mut impl TokenSource,
        sink: &mut S,
        stack: &mut Stack,
        stop: u32,
    ) -> Progress {
        let parser = &self.tables.parser;
        self.read::<G>(source, stack, sink);
        loop {
            let (registers, cursor) = (&mut self.registers, &mut self.cursor);
            stack.reserve(registers.height + G::GROWTH);
            sink.make_room();
            let (frames, tallies) = stack.frames_and_tallies();
            let mut pause = match program_at_once::<G>(registers) {
                Some(cell) => Pause::Program(cell),
                None => steps::<G, S>(parser, registers, cursor, &*source, sink, frames, tallies)?,
            };
            if !G::PROGRAMS
                && let Pause::Program(cell) = pause
            {
                pause = self.run_program::<G, S>(cell, stack, sink)?;
            }
            if Frames::<G>::ARE_WATCHED {
                let Registers {
                    unchanged, height, ..
                } = &mut self.registers;
                self.engines.forget_frames_above(*height.min(unchanged));
                *unchanged = *height;
            }
            match pause {
                Pause::Room | Pause::Program(_) => {}
                Pause::Token => {
                    if self.cursor.position >= stop
                        && let Some(point) = self.resume_point()
                    {
                        return Ok(Some(point));
                    }
                    self.read::<G>(source, stack, sink);
                }
                Pause::Decide(row) if G::DECIDES => self.decide::<G>(row, source, stack, sink)?,
                Pause::Decide(_) => return Err(Stop::Syntax),
                Pause::Accept => return Ok(None),
            }
        }
    }

    /// Runs a program for a main loop that has no code for programs, and says what the loop needs next.
    #[inline(always)]
    fn run_program<G: Grammar, S: Sink>(
        &mut self,
        cell: Cell,
        stack: &mut Stack,
        sink: &mut S,
    ) -> Result<Pause, Stop> {
        let registers = &mut self.registers;
        stack.reserve(registers.height + G::GROWTH);
        let ParserTables { ops, groups, .. } = &self.tables.parser;
        let ops = G::ROWS.map_or(&**ops, |(_, ops)| ops);
        let (frames, tallies) = stack.frames_and_tallies();
        let mut frames = Frames::<G>::new(
            frames,
            tallies,
            groups,
            registers.height,
            registers.unchanged,
        );
        let (lexeme, last_end) = (registers.lexeme, &mut registers.last_end);
        let next = sink.write(|writer| {
            program::run::<G, S>(ops, cell, lexeme, last_end, &mut frames, writer)
        })?;
        (registers.height, registers.unchanged) = (frames.height, frames.unchanged);
        registers.next_may_be_easy = matches!(next, Next::Token(_));
        let pause;
        (registers.state, pause) = match next {
            Next::Token(state) => (state, Pause::Token),
            Next::SameToken(state) => (state, Pause::Room),
            Next::Accept => (registers.state, Pause::Accept),
        };
        Ok(pause)
    }

    #[inline(always)]
    fn position<'p>(&self, stack: &'p [Frame]) -> Position<'p>
    where
        't: 'p,
    {
        Position {
            cells: &self.tables.parser.cells,
            state: self.registers.state,
            stack,
            height: self.registers.height,
        }
    }

    /// Makes the next token the present one.
    #[inline(always)]
    fn read<G: Grammar>(
        &mut self,
        source: &mut impl TokenSource,
        stack: &[Frame],
        sink: &mut impl Sink,
    ) {
        if G::EXTERNAL && source.has_live_scanner() {
            source.begin_token(&mut self.cursor);
        }
        let position = self.position(stack);
        let (cursor, lookahead) = (&mut self.cursor, &mut self.engines.lookahead);
        let may_be_easy = core::mem::take(&mut self.registers.next_may_be_easy);
        let token = &mut self.registers.lexeme;
        lookahead.clear();
        if may_be_easy && read_quickly::<G>(source, cursor, position, sink, token) {
            return;
        }
        match source.end_quickly::<G>(cursor) {
            Some(end) => *token = end,
            None => *token = lookahead.read::<G>(position, source, cursor, sink),
        }
    }

    /// Lets the engines choose the next state, by the lookahead automaton at a row.
    #[inline(never)]
    fn decide<G: Grammar>(
        &mut self,
        row: u32,
        source: &mut impl TokenSource,
        stack: &[Frame],
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        if G::EXTERNAL && source.has_live_scanner() {
            source.begin_lookahead(self.registers.lexeme, &mut self.cursor);
        }
        let position = self.position(stack);
        let (engines, registers) = (&mut self.engines, &mut self.registers);
        engines.lookahead.start_at(registers.lexeme, self.cursor);
        let bytes_ahead = registers.looked_at.saturating_sub(self.cursor.position);
        let decided = engines.decide::<G>(row, position, source, bytes_ahead);
        registers.looked_at = registers
            .looked_at
            .max(engines.lookahead.after_last.position);
        let (state, rank) = decided?;
        registers.state = state;
        if let Some(rank) = rank {
            sink.chose(rank);
        }
        Ok(())
    }
}

/// The next step, if it is a program that the main loop would only hand back. The first and the last step of a text
/// usually are, and in a short text it is worth not entering the loop for them.
#[inline(always)]
fn program_at_once<G: Grammar>(registers: &Registers) -> Option<Cell> {
    let (cells, _) = G::ROWS.filter(|_| !G::PROGRAMS)?;
    let cell = ParserTables::own_cell(cells, registers.state, registers.lexeme.column_in::<G>())?;
    cell.is(Class::Program).then_some(cell)
}
