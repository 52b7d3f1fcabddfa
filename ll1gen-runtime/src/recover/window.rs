//! A window: a part of the input that is read with the recogniser, so that its tokens can be questioned and edited.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::Input;
use super::evidence::{Nesting, Outline};
use crate::engines::guide::{self, Scanned};
use crate::engines::{Config, Oracle, Recogniser};
use crate::error::{Details, RawEdit};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Lexeme, Refusal, Role, TokenSource, Trivia};
use crate::machine::Frame;
use crate::parse::ResumePoint;
use crate::tables::{END, Tables, UNKNOWN};

/// How many tokens before an error a repair can start.
pub(super) const HISTORY: usize = 20;
/// The size of the cache of tokens that were read.
const RECENT: usize = 128;
/// How many tokens lie between the two [`Window::landmarks`].
const LANDMARK_DISTANCE: usize = 500;
/// Lexing this many bytes counts as one step of the recogniser.
pub(super) const BYTES_A_STEP: u32 = 128;

/// The lexer's and the parser's state between two tokens. It is small, so a search can keep thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub cursor: Cursor,
    pub config: Config,
}

/// All of a window's state that taking a token changes.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub point: Point,
    pub last_end: u32,
    pub nesting: Nesting,
}

/// The edits that have not been added to an error yet.
#[derive(Default)]
pub(super) struct Edits {
    /// Each removes a span, inserts a token, or both.
    pub made: Vec<RawEdit>,
    /// The opener of the first bracket that the edits close.
    pub closed: Option<Range<usize>>,
}

/// Why a window has stopped taking tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    /// The end of a sentence is taken.
    Accepted,
    /// The next token does not fit, or the input has too many readings.
    Stuck,
    /// The caller has asked it to stop.
    Asked,
}

/// [`guide::read`]. It is a pointer so that a grammar whose tokens never need the parser does not link that code.
type GuidedRead = fn(&mut Oracle<'_, '_>, &mut dyn TokenSource, Cursor, &mut dyn Trivia) -> Scanned;

pub(crate) struct Window<'a> {
    pub(super) tables: &'a Tables,
    pub(super) text: &'a str,
    pub(super) source: &'a mut dyn TokenSource,
    pub(super) recogniser: Recogniser<'a>,
    guided_read: Option<GuidedRead>,
    pub(super) outline: Outline<'a>,
    pub(super) start: ResumePoint,
    /// The present position. It must advance only by taking, deleting or inserting a token; otherwise a return to a
    /// checkpoint would lose text.
    pub(super) here: Point,
    pub(super) nesting: Nesting,
    pub(super) last_end: u32,
    /// The token that was just taken from the text, and the configuration before that token.
    pub(super) previous: Option<(Config, Scanned)>,
    /// The state before each of the last few tokens, back to the last edit at most.
    history: VecDeque<Checkpoint>,
    /// The tokens so far, as recovery has edited them; and the white space and comments between them.
    pub(super) tokens: Vec<(Lexeme, Role)>,
    pub(super) trivia: Vec<Lexeme>,
    pub(super) edits: Edits,
    /// Whether the input has ended where no tokens can complete the sentence.
    pub(super) is_at_dead_end: bool,
    /// A cache of the token after each recent cursor. It pays because all trial repairs read the same few tokens.
    recent: Vec<Option<(Cursor, Scanned)>>,
    /// Two earlier cursors, the older first. Repair reads the tokens from one of them on again, to learn which tokens
    /// are usual in this text.
    pub(super) landmarks: [Cursor; 2],
    /// How often [`Self::read`] was called, which says when to move the landmarks.
    reads: usize,
    /// The recogniser's steps for the tokens that the window itself has taken, and the number of those tokens. Searches
    /// for repairs have budgets of their own.
    run_steps: u64,
    run_tokens: u64,
}

impl<'a> Window<'a> {
    /// A window that starts where the main loop has stopped, with this stack.
    pub fn open<G: Grammar>(
        input: &'a mut Input<'_, G, impl TokenSource>,
        start: ResumePoint,
        stack: &[Frame],
    ) -> Self {
        let mut recogniser = Recogniser::of::<G>(input.tables);
        let is_guided = input.source.needs_parser();
        let config = recogniser.resume(&stack[..start.height], start.state);
        let cursor = start.cursor;
        Self {
            tables: input.tables,
            text: input.text,
            source: input.source,
            recogniser,
            guided_read: if G::ASKS_PARSER && is_guided {
                Some(guide::read)
            } else {
                None
            },
            outline: Outline::new(input.tables, input.text),
            start,
            here: Point { cursor, config },
            nesting: Nesting::default(),
            last_end: start.last_end,
            previous: None,
            history: VecDeque::new(),
            tokens: Vec::new(),
            trivia: Vec::new(),
            edits: Edits::default(),
            is_at_dead_end: false,
            recent: Vec::new(),
            landmarks: [cursor; 2],
            reads: 0,
            run_steps: 0,
            run_tokens: 0,
        }
    }

    /// A window over the whole input.
    pub fn open_at_start<G: Grammar>(input: &'a mut Input<'_, G, impl TokenSource>) -> Self {
        Self::open(input, input.start, &[])
    }

    pub(super) fn steps(&self) -> u64 {
        self.recogniser.steps
    }

    /// Whether the next token is the end of input.
    #[cfg(feature = "std")]
    pub fn is_at_end(&mut self) -> bool {
        self.preview(self.here).lexeme.kind == END
    }

    /// Why no edit can make a sentence of the input, if that is so.
    pub(super) fn failure(&mut self) -> Option<Stop> {
        if self.recogniser.is_exhausted {
            let next = self.preview(self.here).lexeme;
            return Some(Stop::TooManyReadings(next.start, next.end));
        }
        self.is_at_dead_end.then_some(Stop::Syntax)
    }

    /// Reads on to the first error. It records nothing, so it needs no memory for the tokens before the error.
    pub(super) fn first_error(&mut self) -> Option<Details> {
        while !self.here.config.is_accepted() {
            let before = self.steps();
            let scanned = self.read_after(self.here, &mut ());
            let fits = self.advance(scanned);
            if !self.charge_token(before) || !fits {
                return Some(self.diagnose(scanned).worded(self));
            }
            self.outline.forget_closed(&self.nesting);
        }
        None
    }

    /// Takes tokens for as long as they fit, or until `stops` is true of the next token.
    pub(super) fn run_until(&mut self, stops: &mut dyn FnMut(&Self, Lexeme) -> bool) -> Halt {
        while !self.here.config.is_accepted() {
            let before = self.steps();
            let scanned = self.read();
            if stops(self, scanned.lexeme) {
                return Halt::Asked;
            }
            let fits = self.keep(scanned);
            if !self.charge_token(before) || !fits {
                return Halt::Stuck;
            }
        }
        Halt::Accepted
    }

    /// Counts the steps that one token has taken. False if the recogniser's budget is spent.
    fn charge_token(&mut self, steps_before: u64) -> bool {
        self.run_steps += self.steps() - steps_before;
        self.run_tokens += 1;
        self.recogniser
            .check_budget(self.run_steps, self.run_tokens)
    }

    fn read_after(&mut self, point: Point, trivia: &mut dyn Trivia) -> Scanned {
        let mut after = point.cursor;
        if let Some(read) = self.guided_read {
            let oracle = &mut Oracle::at(&mut self.recogniser, point.config);
            return read(oracle, self.source, after, trivia);
        }
        let lexeme = self.source.read(&mut after, None, trivia);
        Scanned { lexeme, after }
    }

    /// Reads the next token, and records the white space and comments before it.
    pub(super) fn read(&mut self) -> Scanned {
        self.reads += 1;
        if self.reads.is_multiple_of(LANDMARK_DISTANCE) {
            self.landmarks = [self.landmarks[1], self.here.cursor];
        }
        // After a step back, the trivia from here on are about to be read again.
        let mut trivia = core::mem::take(&mut self.trivia);
        let position = self.here.cursor.position;
        while trivia.pop_if(|last| last.start >= position).is_some() {}
        let scanned = self.read_after(self.here, &mut trivia);
        self.trivia = trivia;
        scanned
    }

    /// Reads the token after any point, and records nothing.
    pub(super) fn preview(&mut self, point: Point) -> Scanned {
        let slot = point.cursor.position as usize % RECENT;
        if let Some(&Some((cursor, scanned))) = self.recent.get(slot)
            && cursor == point.cursor
        {
            return scanned;
        }
        let scanned = self.read_after(point, &mut ());
        let length = scanned.after.position.saturating_sub(point.cursor.position);
        self.recogniser.steps += u64::from(length / BYTES_A_STEP);
        if self.guided_read.is_none() {
            self.recent.resize(RECENT, None);
            self.recent[slot] = Some((point.cursor, scanned));
        }
        scanned
    }

    /// Why the user's scanner has made unknown text of a token that was read, if it has.
    pub(super) fn refusal(&self, read: Scanned) -> Option<&Refusal> {
        let is_unknown = read.lexeme.kind == UNKNOWN;
        is_unknown.then(|| self.source.refusal(read.after))?
    }

    /// A function that gives the tokens from a landmark on, as the lexer finds them without the parser. If
    /// `may_be_near`, it may start at the nearer landmark.
    pub(super) fn surroundings(&mut self, may_be_near: bool) -> impl FnMut() -> Lexeme {
        let oldest = self.earlier(self.history_len()).point.cursor;
        let is_near = may_be_near && self.landmarks[1].position <= oldest.position;
        let mut cursor = self.landmarks[usize::from(is_near)];
        move || self.source.next(&mut cursor, &mut ())
    }

    /// The point after a token that is made up at a cursor, and leads to `config`.
    pub(super) fn after_made_up(
        &mut self,
        mut cursor: Cursor,
        column: u16,
        config: Config,
    ) -> Point {
        let lexeme = Lexeme::in_column(self.tables, column, cursor.position, cursor.position);
        self.source.make_up(&mut cursor, lexeme);
        Point { cursor, config }
    }

    /// The cursor after a token that was read, once it is taken.
    pub(super) fn taken(&mut self, mut scanned: Scanned) -> Cursor {
        self.source.take(&mut scanned.after, scanned.lexeme);
        scanned.after
    }

    /// The point after a token that was read, if the token fits.
    pub(super) fn after(&mut self, config: Config, scanned: Scanned) -> Option<Point> {
        let config = self.recogniser.after(config, scanned.lexeme.column())?;
        let cursor = self.taken(scanned);
        Some(Point { cursor, config })
    }

    /// Moves past a token that was read, if it fits.
    fn advance(&mut self, scanned: Scanned) -> bool {
        let Some(next) = self.after(self.here.config, scanned) else {
            return false;
        };
        self.previous = Some((self.here.config, scanned));
        self.here = next;
        self.outline.take(&mut self.nesting, scanned.lexeme);
        if scanned.lexeme.kind != END {
            self.last_end = self.last_end.max(scanned.lexeme.end);
        }
        true
    }

    /// Takes and records a token that was read, if it fits.
    pub(super) fn keep(&mut self, scanned: Scanned) -> bool {
        let before = self.earlier(0);
        if !self.advance(scanned) {
            return false;
        }
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        self.history.push_back(before);
        self.record(scanned.lexeme, Role::Written, before.last_end);
        true
    }

    /// Deletes a token that was read.
    pub(super) fn delete(&mut self, scanned: Scanned) {
        let lexeme = self.record(scanned.lexeme, Role::Skipped, self.last_end);
        self.edits.made.push((lexeme.span(), None));
        (self.here.cursor, self.last_end) = (scanned.after, lexeme.end);
        self.outline.note_indentation(&mut self.nesting, lexeme);
        self.previous = None;
        self.history.clear();
    }

    /// Makes up a token that leads to `config`, before the token `next`. If it `replaces` the token that was just
    /// deleted, the two count as one edit.
    pub(super) fn insert(&mut self, column: u16, config: Config, next: Lexeme, replaces: bool) {
        let lexeme = Lexeme::in_column(self.tables, column, self.last_end, self.last_end);
        self.here = self.after_made_up(self.here.cursor, column, config);
        self.previous = None;
        self.history.clear();
        self.record(lexeme, Role::MadeUp, self.last_end);
        if lexeme.kind == END {
            return;
        }
        match self.edits.made.last_mut() {
            Some(deleted) if replaces => deleted.1 = Some(lexeme.kind),
            _ => self.edits.made.push((lexeme.span(), Some(lexeme.kind))),
        }
        let open = self.nesting.innermost;
        if self.edits.closed.is_none() && self.outline.closes(&open, lexeme.kind) {
            self.edits.closed = open.span();
        }
        self.outline.make_up(&mut self.nesting, lexeme, next);
    }

    /// Adds a token to the list. It must not start before `earliest`, as the empty tokens of layout otherwise could.
    fn record(&mut self, mut lexeme: Lexeme, role: Role, earliest: u32) -> Lexeme {
        let earliest = if lexeme.kind == END {
            self.text.len() as u32
        } else {
            earliest
        };
        (lexeme.start, lexeme.end) = (lexeme.start.max(earliest), lexeme.end.max(earliest));
        self.tokens.push((lexeme, role));
        lexeme
    }

    pub(super) fn starts_with_deletion(&self) -> bool {
        matches!(self.tokens[..], [(_, Role::Skipped), ..])
    }

    /// How many tokens the window can go back.
    pub(super) fn history_len(&self) -> usize {
        self.history.len()
    }

    /// The state `count` tokens ago, for a count up to [`Self::history_len`].
    pub(super) fn earlier(&self, count: usize) -> Checkpoint {
        let known = self.history.get(self.history.len() - count);
        known.copied().unwrap_or(Checkpoint {
            point: self.here,
            last_end: self.last_end,
            nesting: self.nesting,
        })
    }

    /// Goes back to the state that [`Self::earlier`] gives.
    pub(super) fn rewind(&mut self, count: usize) {
        let earlier = self.earlier(count);
        (self.here, self.last_end, self.nesting) =
            (earlier.point, earlier.last_end, earlier.nesting);
        self.previous = None;
        self.history.truncate(self.history.len() - count);
        self.tokens.truncate(self.tokens.len() - count);
    }
}
