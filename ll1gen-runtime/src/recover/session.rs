//! One careful reading of a part of an input: where it has got to, and what it has kept, skipped and made up.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::evidence::{Nesting, Outline};
use crate::general::{Config, Guide, Read, Recogniser};
use crate::grammar::Grammar;
use crate::lex::{Cursor, Lexeme, List, Stream, Trivia};
use crate::parse::{Frame, Place};
use crate::tables::{END, Tables};

/// How many tokens back a repair can start.
pub(super) const HISTORY: usize = 20;
/// How many tokens that were read are remembered.
const RECENT: usize = 128;
/// How many tokens lie between two landmarks.
const LANDMARK_DISTANCE: usize = 500;

/// The lexer's and the parser's state between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub cursor: Cursor,
    pub config: Config,
}

/// All that a token changes.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub point: Point,
    pub last_end: u32,
    pub nesting: Nesting,
}

/// The tokens of a session as recovery left them.
#[derive(Default)]
pub(crate) struct Edited {
    /// Those that the parser took, without the end of input.
    pub lexemes: Vec<Lexeme>,
    /// The indices in `lexemes` of the tokens that were made up.
    pub missing: Vec<u32>,
    /// The tokens that were left out, each with the index in `lexemes` that it came before.
    pub skipped: Vec<(u32, Lexeme)>,
    pub trivia: Vec<Lexeme>,
    /// The offset of the end of input's column.
    pub end_offset: u16,
}

impl Edited {
    /// The tokens of a text of this length.
    pub fn list(&self, length: u32) -> List<'_> {
        List {
            lexemes: &self.lexemes,
            open: &self.lexemes,
            trivia: &self.trivia,
            end: Lexeme {
                offset: self.end_offset,
                ..Lexeme::new(END, length, length)
            },
        }
    }
}

/// The edits since they were last taken.
#[derive(Default)]
pub(super) struct Edits {
    /// Each removes a span, inserts a token, or both.
    pub steps: Vec<(Range<usize>, Option<u16>)>,
    /// The opener of the first bracket that they close.
    pub closed: Option<Range<usize>>,
}

/// Why a session has stopped taking tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    /// The end of a sentence is taken.
    Accepted,
    /// The next token does not fit, or the input has too many readings.
    Stuck,
    Asked,
}

/// Where a session starts, if the main loop has read the text before it.
pub(super) struct Entrance<'e, 'a> {
    pub place: Place,
    pub frames: &'e [Frame],
    pub nesting: Nesting,
    /// The one that `nesting` comes from.
    pub outline: Outline<'a>,
    /// A cursor some way before the place.
    pub landmark: Cursor,
}

/// A grammar's tables, and the code that its features need. A program links no more than that.
#[derive(Clone, Copy)]
pub(crate) struct Means<'a> {
    pub tables: &'a Tables,
    recogniser: fn(&Tables) -> Recogniser<'_>,
    read: ReadAfter,
}

type ReadAfter = fn(&mut Recogniser<'_>, &mut dyn Stream, Point, &mut dyn Trivia) -> Read;

impl<'a> Means<'a> {
    #[inline]
    pub fn of<G: Grammar>(tables: &'a Tables) -> Self {
        Self {
            tables,
            recogniser: |tables| Recogniser::of::<G>(tables),
            read: if G::GUIDED || G::CONTEXTUAL {
                read_guided
            } else {
                read_plain
            },
        }
    }
}

pub(crate) struct Session<'a> {
    pub(super) tables: &'a Tables,
    pub(super) text: &'a str,
    pub(super) stream: &'a mut dyn Stream,
    pub(super) recogniser: Recogniser<'a>,
    read_after: ReadAfter,
    pub(super) outline: Outline<'a>,
    start: Checkpoint,
    /// The present position. It must advance only by taking, skipping or inserting a token; otherwise a return to a
    /// checkpoint would lose text.
    pub(super) here: Point,
    pub(super) nesting: Nesting,
    pub(super) last_end: u32,
    /// The token that it has just taken from the text, and the configuration before that.
    pub(super) previous: Option<(Config, Read)>,
    /// The state before each of the last few tokens, back to the last edit at most.
    history: VecDeque<Checkpoint>,
    /// Whether it can go back and edit. Finding the first error needs no memory for the tokens before it.
    keeps: bool,
    pub(super) edited: Edited,
    edits: Edits,
    /// Whether it has given up on all that came before.
    pub(super) has_disowned: bool,
    /// What was read after some cursors, by their position. All trials read the same few tokens.
    recent: Vec<Option<(Cursor, Read)>>,
    /// Two cursors that it has passed, the older first, and how many tokens it has read.
    landmarks: [Cursor; 2],
    reads: usize,
    /// The steps and tokens of [`Self::run_until`]. Searches have budgets of their own.
    run_steps: u64,
    run_tokens: u64,
}

impl<'a> Session<'a> {
    /// A session at a place that has no rule open, such as the start of the input.
    pub fn new(
        means: Means<'a>,
        place: Place,
        text: &'a str,
        stream: &'a mut dyn Stream,
        keeps: bool,
    ) -> Self {
        let entrance = Entrance {
            place,
            frames: &[],
            nesting: Nesting::default(),
            outline: Outline::new(means.tables, text, keeps),
            landmark: place.cursor,
        };
        Self::at(means, entrance, text, stream, keeps)
    }

    pub(super) fn at(
        means: Means<'a>,
        entrance: Entrance<'_, 'a>,
        text: &'a str,
        stream: &'a mut dyn Stream,
        keeps: bool,
    ) -> Self {
        let tables = means.tables;
        let mut recogniser = (means.recogniser)(tables);
        let callers = entrance.frames.iter().filter_map(Frame::caller);
        let here = Point {
            cursor: entrance.place.cursor,
            config: recogniser.start_at(callers, entrance.place.state),
        };
        Self {
            tables,
            text,
            stream,
            recogniser,
            read_after: means.read,
            outline: entrance.outline,
            start: Checkpoint {
                point: here,
                last_end: entrance.place.last_end,
                nesting: entrance.nesting,
            },
            here,
            nesting: entrance.nesting,
            last_end: entrance.place.last_end,
            previous: None,
            history: VecDeque::new(),
            keeps,
            edited: Edited::default(),
            edits: Edits::default(),
            has_disowned: false,
            recent: Vec::new(),
            landmarks: [entrance.landmark, entrance.place.cursor],
            reads: 0,
            run_steps: 0,
            run_tokens: 0,
        }
    }

    pub fn finish(self) -> Edited {
        self.edited
    }

    pub(super) fn steps(&self) -> u64 {
        self.recogniser.steps
    }

    /// Whether the input has more readings than the budget allows for.
    pub fn is_exhausted(&self) -> bool {
        self.recogniser.is_exhausted
    }

    /// Counts one more token for a caller that takes them itself, and says whether the session is exhausted.
    pub(super) fn is_over_budget(&mut self) -> bool {
        self.run_tokens += 1;
        self.recogniser.check_budget(self.steps(), self.run_tokens);
        self.is_exhausted()
    }

    /// Takes tokens for as long as they fit. True at the end of a sentence, false before an error.
    pub fn run(&mut self) -> bool {
        self.run_until(&mut |_, _| false) == Halt::Accepted
    }

    /// The same, but it also stops before a token that `stops` says so of.
    pub(super) fn run_until(&mut self, stops: &mut dyn FnMut(&Self, Lexeme) -> bool) -> Halt {
        let before = self.steps() - self.run_steps;
        while !self.here.config.is_accepted() {
            let read = self.read();
            if stops(self, read.lexeme) {
                return Halt::Asked;
            }
            let fits = self.keep(read);
            self.run_steps = self.steps() - before;
            self.run_tokens += 1;
            self.recogniser
                .check_budget(self.run_steps, self.run_tokens);
            if !fits || self.is_exhausted() {
                return Halt::Stuck;
            }
        }
        Halt::Accepted
    }

    /// Reads the next token, and records the skipped ones before it.
    pub(super) fn read(&mut self) -> Read {
        if !self.keeps {
            return (self.read_after)(&mut self.recogniser, self.stream, self.here, &mut ());
        }
        self.reads += 1;
        if self.reads.is_multiple_of(LANDMARK_DISTANCE) {
            self.landmarks = [self.landmarks[1], self.here.cursor];
        }
        // Those from here on are about to be read again.
        let trivia = &mut self.edited.trivia;
        while trivia
            .pop_if(|last| last.start >= self.here.cursor.position)
            .is_some()
        {}
        (self.read_after)(&mut self.recogniser, self.stream, self.here, trivia)
    }

    /// Reads the token after any point, and records nothing.
    pub(super) fn peek(&mut self, point: Point) -> Read {
        let slot = point.cursor.position as usize % RECENT;
        if let Some(&Some((cursor, read))) = self.recent.get(slot)
            && cursor == point.cursor
        {
            return read;
        }
        let read = (self.read_after)(&mut self.recogniser, self.stream, point, &mut ());
        let length = read.after.position.saturating_sub(point.cursor.position);
        self.recogniser.steps += u64::from(length / 128);
        if self.keeps && !self.stream.is_contextual() && !self.stream.is_guided() {
            self.recent.resize(RECENT, None);
            self.recent[slot] = Some((point.cursor, read));
        }
        read
    }

    /// The tokens from some way back on, as the lexer finds them without the parser. With `is_near`, that may
    /// be a short way.
    pub(super) fn surroundings(&mut self, is_near: bool) -> impl FnMut() -> Lexeme {
        let oldest = self.earlier(self.reach()).point.cursor;
        let can_be_near = is_near && self.landmarks[1].position <= oldest.position;
        let mut cursor = self.landmarks[usize::from(can_be_near)];
        move || self.read_alone(&mut cursor)
    }

    /// Reads and takes the token that the lexer finds without the parser.
    pub(super) fn read_alone(&mut self, cursor: &mut Cursor) -> Lexeme {
        let lexeme = self.stream.read(cursor, None, &mut ());
        self.stream.take(cursor, lexeme.kind);
        lexeme
    }

    /// The point after a token that leads to `config`, with the lexer at `cursor`.
    pub(super) fn moved(&mut self, mut cursor: Cursor, kind: u16, config: Config) -> Point {
        self.stream.take(&mut cursor, kind);
        Point { cursor, config }
    }

    /// The point after a token that was read, if it fits.
    pub(super) fn after(&mut self, config: Config, read: Read) -> Option<Point> {
        let next = self.recogniser.after(config, read.lexeme.column())?;
        Some(self.moved(read.after, read.lexeme.kind, next))
    }

    /// Takes a token that was read, if it fits.
    pub(super) fn keep(&mut self, read: Read) -> bool {
        let Some(next) = self.after(self.here.config, read) else {
            return false;
        };
        if self.keeps {
            if self.history.len() == HISTORY {
                self.history.pop_front();
            }
            self.history.push_back(self.earlier(0));
        }
        self.previous = Some((self.here.config, read));
        self.here = next;
        self.outline.take(&mut self.nesting, read.lexeme);
        self.record(read.lexeme);
        true
    }

    /// Leaves out a token that was read.
    pub(super) fn skip(&mut self, read: Read) {
        let lexeme = self.in_order(read.lexeme);
        let before = self.edited.lexemes.len() as u32;
        self.edited.skipped.push((before, lexeme));
        let span = lexeme.start as usize..lexeme.end as usize;
        self.edits.steps.push((span, None));
        self.here.cursor = read.after;
        self.outline.pass(&mut self.nesting, lexeme);
        self.previous = None;
        self.history.clear();
    }

    /// Makes up a token that leads to `config`, before the token `next`. With `replaces`, it stands for the
    /// token just skipped.
    pub(super) fn insert(&mut self, column: u16, config: Config, next: Lexeme, replaces: bool) {
        let lexeme = Lexeme::in_column(self.tables, column, self.last_end, self.last_end);
        let kind = lexeme.kind;
        self.here = self.moved(self.here.cursor, kind, config);
        self.previous = None;
        self.history.clear();
        if kind == END {
            return self.record(lexeme);
        }
        let at = self.last_end as usize;
        match self.edits.steps.last_mut() {
            Some(skipped) if replaces => skipped.1 = Some(kind),
            _ => self.edits.steps.push((at..at, Some(kind))),
        }
        let open = self.nesting.innermost;
        if self.edits.closed.is_none() && self.outline.closes(&open, kind) {
            self.edits.closed = open.span();
        }
        self.outline.make_up(&mut self.nesting, lexeme, next);
        self.edited.missing.push(self.edited.lexemes.len() as u32);
        self.record(lexeme);
    }

    /// A token that starts no earlier than the last one ends, as those of layout may.
    fn in_order(&mut self, lexeme: Lexeme) -> Lexeme {
        let start = lexeme.start.max(self.last_end);
        self.last_end = lexeme.end.max(start);
        Lexeme {
            start,
            end: self.last_end,
            ..lexeme
        }
    }

    fn record(&mut self, lexeme: Lexeme) {
        if lexeme.kind == END {
            self.edited.end_offset = lexeme.offset;
            return;
        }
        let lexeme = self.in_order(lexeme);
        if self.keeps {
            self.edited.lexemes.push(lexeme);
        }
    }

    /// How many tokens it can go back.
    pub(super) fn reach(&self) -> usize {
        self.history.len()
    }

    /// The state `count` tokens ago, for a count up to [`Self::reach`].
    pub(super) fn earlier(&self, count: usize) -> Checkpoint {
        let known = self.history.get(self.history.len() - count);
        known.copied().unwrap_or(Checkpoint {
            point: self.here,
            last_end: self.last_end,
            nesting: self.nesting,
        })
    }

    /// Goes back to [`Self::earlier`].
    pub(super) fn rewind(&mut self, count: usize) {
        self.set(self.earlier(count));
        self.history.truncate(self.history.len() - count);
        let lexemes = &mut self.edited.lexemes;
        lexemes.truncate(lexemes.len() - count);
    }

    /// Forgets all that it has read, and goes back to its state before that.
    pub(super) fn restart(&mut self) {
        self.history.clear();
        self.edited = Edited::default();
        self.landmarks = [self.start.point.cursor; 2];
        self.set(self.start);
    }

    fn set(&mut self, checkpoint: Checkpoint) {
        self.here = checkpoint.point;
        self.previous = None;
        self.last_end = checkpoint.last_end;
        self.nesting = checkpoint.nesting;
    }

    /// Gives up every edit, and goes back to its start. The text must be read again, since tokens that were made
    /// up may have switched the lexer's modes.
    pub(super) fn disown_all(&mut self) {
        self.restart();
        self.edits = Edits::default();
        self.has_disowned = true;
    }

    pub(super) fn take_edits(&mut self) -> Edits {
        core::mem::take(&mut self.edits)
    }
}

/// Reads the token after a point, and tells the lexer of the parser's state if it needs that.
fn read_guided(
    recogniser: &mut Recogniser<'_>,
    stream: &mut dyn Stream,
    from: Point,
    trivia: &mut dyn Trivia,
) -> Read {
    if stream.is_guided() || stream.is_contextual() {
        return Guide { recogniser, stream }.read(from.cursor, &mut { from.config }, trivia);
    }
    read_plain(recogniser, stream, from, trivia)
}

fn read_plain(
    _: &mut Recogniser<'_>,
    stream: &mut dyn Stream,
    from: Point,
    trivia: &mut dyn Trivia,
) -> Read {
    let mut after = from.cursor;
    let lexeme = stream.read(&mut after, None, trivia);
    Read { lexeme, after }
}
