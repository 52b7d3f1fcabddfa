//! The token source for errors, recovery and completion, if there is a scanner.
//!
//! Those read tokens after any history, edited or not, and they make no nodes for the scanner to hear of. So if the log
//! has no answer for a history, a main loop is run to get it:
//!
//! ```text
//! ---c-----------c======?-----c
//! ```
//!
//! It starts from the last *checkpoint* (c) in that history, with a clone of the scanner. It replays the tokens after
//! that (=), edits included, and reads the token in question (?). Then it reads on for a while, which answers the
//! questions that are likely to come next, and leaves a new checkpoint. So the scanner hears of a repaired text exactly
//! what it would hear of a valid text with those tokens.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::api::Scans;
use super::checked::CheckedScanner;
use super::live::{LiveSource, Script};
use crate::grammar::{Grammar, Stop};
use crate::lex::{
    Cursor, Expectation, Flaw, Lexeme, MaybeParser, Prediction, Refusal, TokenSource, Trivia,
};
use crate::machine::{Frame, Miscount, Stack, Tallies};
use crate::meter;
use crate::parse::{Driver, Gap, ResumePoint, Sink, Writer};
use crate::tables::Tables;

/// How many bytes a run reads on after an edit. Most trial edits fail within that.
const SHORT_RUN: u32 = 64;
/// Each run that goes on from the end of another reads twice as far, up to this many bytes.
const LONG_RUN: u32 = 4_096;
/// Logging this many tokens, or copying this many frames, counts as one step of the recogniser.
const WORK_A_STEP: usize = 16;

/// The state of a main loop and of its scanner between two tokens.
struct Checkpoint<'a, G, S> {
    point: ResumePoint,
    frames: Vec<Frame>,
    tallies: Tallies,
    checked: CheckedScanner<'a, G, S>,
    /// How far the run that made it had read on.
    run: u32,
}

pub(crate) struct ReplaySource<'a, G, S> {
    tables: &'a Tables,
    live: LiveSource<'a, G, S>,
    /// By their histories. There is always one for the start of the text.
    checkpoints: BTreeMap<u32, Checkpoint<'a, G, S>>,
    stack: Stack,
}

impl<'a, G: Scans<S>, S: Clone> ReplaySource<'a, G, S> {
    pub fn new(tables: &'a Tables, entry: usize, text: &'a str, scanner: S) -> Self {
        let mut source = Self {
            tables,
            live: LiveSource::new(tables, text, scanner),
            checkpoints: BTreeMap::new(),
            stack: Stack::default(),
        };
        source.save(ResumePoint::start(tables, entry), SHORT_RUN);
        source
    }

    /// The log's entry for the read after a cursor, if the scanner is asked there.
    fn logged_read(&mut self, cursor: Cursor, parser: &mut dyn Expectation) -> Option<u32> {
        if !self.live.log.may_ask(cursor) {
            return None;
        }
        if let Some(read) = self.live.log.find_read(cursor) {
            return Some(read);
        }
        let externals = self.tables.lexer.externals.iter();
        let mut columns = externals.flat_map(|&kind| self.tables.columns(kind));
        if !columns.any(|column| parser.fits(column)) {
            return None;
        }
        let work = self.run_past(cursor);
        parser.charge((work / WORK_A_STEP) as u64);
        // A run stops short of the cursor only if the tokens before it are wrong. It must not be tried again.
        let log = &mut self.live.log;
        let read = log.find_read(cursor);
        read.or_else(|| Some(log.add_read(cursor, log.questions.len())))
    }

    /// Runs a main loop through a cursor's history and past the cursor. Returns the tokens and frames that this took.
    fn run_past(&mut self, target: Cursor) -> usize {
        let log = &self.live.log;
        let history = log.up_to_token(target.history.0);
        let (known, mut tokens) =
            log.path_to(history, |entry| self.checkpoints.contains_key(&entry));
        tokens.retain(|&entry| log.last_token(entry).is_some());
        let (mut point, mut run) = self.restore(known);
        if tokens.is_empty() {
            point.cursor = target;
        }
        let (mut work, logged) = (point.height + tokens.len(), self.live.log.len());
        self.live.script = Some(Script {
            tokens,
            end: target,
        });
        let mut driver = Driver::new(self.tables, point);
        let mut inner = Tolerant;
        let mut sink = self.live.sink(&mut inner);
        while point.cursor.position <= target.position {
            let position = point.cursor.position;
            // A long replay leaves a checkpoint shortly before its end, since more edits are likely to be tried there.
            let stop = if target.position - position > 2 * SHORT_RUN {
                run = SHORT_RUN;
                target.position - SHORT_RUN
            } else {
                run = LONG_RUN.min(2 * run);
                target.position.saturating_add(run / 2)
            };
            // Copying a deep stack must not cost more than reading the text since the last copy did.
            let stop = stop.max(position.saturating_add(point.height as u32));
            let progress = driver.run_until::<G>(&mut self.live, &mut sink, &mut self.stack, stop);
            let Ok(Some(reached)) = progress else { break };
            point = reached;
            work += point.height;
            self.save(point, run);
        }
        work + self.live.log.len() - logged
    }

    fn save(&mut self, mut point: ResumePoint, run: u32) {
        meter::count(point.height);
        let history = self.live.log.up_to_token(point.cursor.history.0);
        point.cursor.history.0 = history;
        let checkpoint = Checkpoint {
            point,
            frames: self.stack[..point.height].to_vec(),
            tallies: self.stack.tallies.clone(),
            checked: self.live.main.borrow().checked.clone(),
            run,
        };
        self.checkpoints.insert(history, checkpoint);
    }

    /// Puts the stack and the scanner back as they were at a checkpoint, and returns its point and its run.
    fn restore(&mut self, history: u32) -> (ResumePoint, u32) {
        let checkpoint = &self.checkpoints[&history];
        meter::count(checkpoint.frames.len());
        self.stack[..checkpoint.frames.len()].copy_from_slice(&checkpoint.frames);
        self.stack.tallies = checkpoint.tallies.clone();
        let checked = checkpoint.checked.clone();
        self.live.main.borrow_mut().go_back(checked);
        (checkpoint.point, checkpoint.run)
    }
}

impl<G: Scans<S>, S: Clone> TokenSource for ReplaySource<'_, G, S> {
    fn read(
        &mut self,
        cursor: &mut Cursor,
        parser: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let Some(parser) = parser else {
            return self.live.lexer.read(cursor, None, trivia);
        };
        let read = self.logged_read(*cursor, parser);
        self.live.read_logged(read, false, cursor, parser, trivia)
    }

    fn take(&mut self, cursor: &mut Cursor, lexeme: Lexeme) {
        self.live.take(cursor, lexeme);
    }

    fn make_up(&mut self, cursor: &mut Cursor, lexeme: Lexeme) {
        self.live.lexer.take(cursor, lexeme);
        self.live.log.take(cursor, lexeme, true);
    }

    /// Without the parser the scanner is never asked, so these tokens need no place in the log.
    fn next(&mut self, cursor: &mut Cursor, trivia: &mut dyn Trivia) -> Lexeme {
        self.live.lexer.next(cursor, trivia)
    }

    fn needs_parser(&self) -> bool {
        true
    }

    /// Every token must go into the log, so there is no quick path.
    fn next_quickly<H: Grammar>(
        &self,
        _: &mut Cursor,
        _: impl Prediction,
        _: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        None
    }

    fn pause_from(&mut self, _: u32, _: &Cursor) {}

    fn next_if_text_ended(&self, cursor: &mut Cursor) -> Option<u16> {
        self.live.lexer.next_if_text_ended(cursor)
    }

    fn refusal(&self, after: Cursor) -> Option<&Refusal> {
        let question = self.live.log.last_question(after.history.0)?;
        question.answer.as_ref()?.refusal.as_deref()
    }

    fn flaw(
        &mut self,
        front: Range<usize>,
        mode: u16,
        fits: &mut dyn FnMut(u16) -> bool,
    ) -> Option<Flaw> {
        self.live.lexer.flaw(front, mode, fits)
    }
}

/// A sink that builds nothing, and goes on past error productions and miscounted clauses, as recovery does.
struct Tolerant;

impl Trivia for Tolerant {}

impl Sink for Tolerant {
    type Writer<'s> = Self;

    fn writer(&mut self) -> Self {
        Self
    }
}

impl Writer for Tolerant {
    fn token(&mut self, _: Lexeme) {}

    fn mark(&mut self) -> u32 {
        0
    }

    fn close(&mut self, _: u16, _: u32, _: Gap) -> Result<(), Stop> {
        Ok(())
    }

    fn report(&mut self, _: u16, _: u32, _: Gap) -> Result<(), Stop> {
        Ok(())
    }

    fn miscount(&mut self, _: Miscount, _: u32, _: Gap, _: bool) -> Result<(), Stop> {
        Ok(())
    }
}
