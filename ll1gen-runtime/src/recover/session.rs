//! One careful reading of an input: where it has got to, what it has kept, skipped and made up, and its errors.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Details, ErrorKind, wording};
use crate::general::{Config, Guide, Read, Recogniser};
use crate::lex::{Cursor, Lexeme, List, Stream, Trivia};
use crate::tables::{END, Spacing, Tables, UNKNOWN};

/// How many tokens back a repair can start.
const HISTORY: usize = 12;

/// The lexer's and the parser's state between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub cursor: Cursor,
    pub config: Config,
}

/// What it takes to undo one token.
struct Checkpoint {
    point: Point,
    last_end: u32,
    brackets: (usize, Option<Lexeme>),
}

/// The input as recovery left it.
#[derive(Default)]
pub(crate) struct Edited {
    /// A sentence of the grammar, without the end of input.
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
            trivia: &self.trivia,
            end: Lexeme {
                offset: self.end_offset,
                ..Lexeme::new(END, length, length)
            },
        }
    }
}

pub(crate) struct Session<'a> {
    pub(super) tables: &'a Tables,
    text: &'a str,
    stream: &'a mut dyn Stream,
    pub(super) recogniser: Recogniser<'a>,
    start: Config,
    pub(super) here: Point,
    last_end: u32,
    /// The points before the last few tokens, back to the last edit at most.
    history: VecDeque<Checkpoint>,
    brackets: Vec<Lexeme>,
    /// Whether `edited` is wanted. Finding the first error needs no memory for the tokens before it.
    keeps: bool,
    edited: Edited,
    edits: Vec<(Range<usize>, Option<u16>)>,
    /// The last trial read. Many trials read the same token in a row.
    recent: Option<(Cursor, Read)>,
    /// The steps and tokens of [`Self::run`]. Searches have budgets of their own.
    run_steps: u64,
    run_tokens: u64,
}

impl<'a> Session<'a> {
    pub fn new(
        tables: &'a Tables,
        entry: usize,
        text: &'a str,
        stream: &'a mut dyn Stream,
        keeps: bool,
    ) -> Self {
        let mut recogniser = Recogniser::new(tables);
        let start = recogniser.start(entry);
        Self {
            tables,
            text,
            stream,
            recogniser,
            start,
            here: Point {
                cursor: Cursor::default(),
                config: start,
            },
            last_end: 0,
            history: VecDeque::new(),
            brackets: Vec::new(),
            keeps,
            edited: Edited::default(),
            edits: Vec::new(),
            recent: None,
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

    pub(super) fn last_end(&self) -> u32 {
        self.last_end
    }

    /// Takes tokens for as long as they fit. True at the end of a sentence, false before an error.
    pub fn run(&mut self) -> bool {
        let before = self.steps() - self.run_steps;
        while !self.here.config.is_accepted() {
            let read = self.read();
            let fits = self.keep(read);
            self.run_steps = self.steps() - before;
            self.run_tokens += 1;
            self.recogniser
                .check_budget(self.run_steps, self.run_tokens);
            if !fits || self.is_exhausted() {
                return false;
            }
        }
        true
    }

    /// Whether the input has more readings than the budget allows for.
    pub fn is_exhausted(&self) -> bool {
        self.recogniser.is_exhausted
    }

    /// Reads the next token, and records the skipped ones before it.
    pub(super) fn read(&mut self) -> Read {
        let trivia = &mut self.edited.trivia;
        while trivia
            .pop_if(|last| !self.keeps || last.start >= self.here.cursor.position)
            .is_some()
        {}
        read(&mut self.recogniser, self.stream, self.here, trivia)
    }

    /// Reads the token after any point, and records nothing.
    pub(super) fn peek(&mut self, point: Point) -> Read {
        if let Some((cursor, read)) = self.recent
            && cursor == point.cursor
            && !self.stream.is_contextual()
            && !self.stream.is_guided()
        {
            return read;
        }
        let read = read(&mut self.recogniser, self.stream, point, &mut ());
        let length = read.after.position.saturating_sub(point.cursor.position);
        self.recogniser.steps += u64::from(length / 128);
        self.recent = Some((point.cursor, read));
        read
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
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        let brackets = (self.brackets.len(), self.brackets.last().copied());
        self.history.push_back(Checkpoint {
            point: self.here,
            last_end: self.last_end,
            brackets,
        });
        self.here = next;
        self.record(read.lexeme);
        true
    }

    /// Leaves out a token that was read.
    pub(super) fn skip(&mut self, read: Read) {
        let lexeme = self.in_order(read.lexeme);
        self.edited
            .skipped
            .push((self.edited.lexemes.len() as u32, lexeme));
        self.edits
            .push((lexeme.start as usize..lexeme.end as usize, None));
        self.here.cursor = read.after;
        self.history.clear();
    }

    /// Makes up a token that leads to `config`. With `replaces`, it stands for the token just skipped.
    pub(super) fn insert(&mut self, column: u16, config: Config, replaces: bool) {
        let lexeme = Lexeme::in_column(self.tables, column, self.last_end, self.last_end);
        let kind = lexeme.kind;
        self.here = self.moved(self.here.cursor, kind, config);
        self.history.clear();
        if kind == END {
            return self.record(lexeme);
        }
        match self.edits.last_mut() {
            Some(skipped) if replaces => skipped.1 = Some(kind),
            _ => self
                .edits
                .push((self.last_end as usize..self.last_end as usize, Some(kind))),
        }
        self.edited.missing.push(self.edited.lexemes.len() as u32);
        self.record(lexeme);
    }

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
        let pairs = &self.tables.brackets;
        if self
            .brackets
            .pop_if(|open| pairs.contains(&(open.kind, lexeme.kind)))
            .is_none()
            && pairs.iter().any(|&(opener, _)| opener == lexeme.kind)
        {
            self.brackets.push(lexeme);
        }
    }

    pub(super) fn taken_since_edit(&self) -> usize {
        self.history.len()
    }

    /// The point `count` tokens ago, for a count up to [`Self::taken_since_edit`].
    pub(super) fn earlier(&self, count: usize) -> Point {
        self.history
            .get(self.history.len() - count)
            .map_or(self.here, |checkpoint| checkpoint.point)
    }

    /// Goes back to [`Self::earlier`].
    pub(super) fn rewind(&mut self, count: usize) {
        for checkpoint in self.history.drain(self.history.len() - count..).rev() {
            (self.here, self.last_end) = (checkpoint.point, checkpoint.last_end);
            self.edited.lexemes.pop();
            self.brackets.truncate(checkpoint.brackets.0);
            if self.brackets.len() < checkpoint.brackets.0 {
                self.brackets.extend(checkpoint.brackets.1);
            }
        }
    }

    /// Turns everything read so far into skipped text, and puts the parser back at its start.
    pub(super) fn disown_all(&mut self) {
        let Edited {
            lexemes, skipped, ..
        } = &mut self.edited;
        skipped.extend(lexemes.drain(..).map(|lexeme| (0, lexeme)));
        skipped.retain(|(_, lexeme)| lexeme.start < lexeme.end);
        skipped.iter_mut().for_each(|(before, _)| *before = 0);
        skipped.sort_by_key(|(_, lexeme)| lexeme.start);
        self.edited.missing.clear();
        self.here.config = self.start;
    }

    pub(super) fn take_edits(&mut self) -> Vec<(Range<usize>, Option<u16>)> {
        core::mem::take(&mut self.edits)
    }

    /// The error at the next token.
    pub fn error(&mut self) -> Details {
        let read = self.peek(self.here);
        let Lexeme {
            kind,
            offset,
            start,
            end,
        } = self.stream.locate(read.lexeme, &read.after);
        let span = start as usize..end as usize;
        let continuations = self.recogniser.continuations(self.here.config);
        let columns = continuations.iter().map(|next| next.0);
        // The space before the token is as it is, so only what could follow that is expected.
        let is_as_spaced = |&column: &u16| column - self.tables.kind_in(column) == offset;
        let expected: Vec<_> = columns
            .filter(is_as_spaced)
            .map(|column| column - offset)
            .collect();
        let fits = |&spacing: &Spacing| {
            let column = kind + self.tables.offset(spacing);
            column != kind + offset && continuations.iter().any(|next| next.0 == column)
        };
        let better_spacing = Spacing::ALL.into_iter().find(fits);
        if self.is_exhausted() {
            return Details::too_many_readings(span);
        }
        let cut_short = kind == UNKNOWN && self.stream.is_cut_short(read.lexeme, &read.after);
        let mut message = wording::unexpected(
            self.tables,
            &expected,
            kind,
            &self.text[span.clone()],
            cut_short,
        );
        if let Some(spacing) = better_spacing {
            let is_on_new_line = offset == self.tables.offset(Spacing::NewLine);
            message += wording::spacing(spacing, is_on_new_line);
        }
        let opened = self.brackets.last().filter(|open| {
            let pairs = || self.tables.brackets.iter();
            let could_close =
                pairs().any(|(opener, closer)| *opener == open.kind && expected.contains(closer));
            open.start < open.end && (kind == END || could_close && kind != UNKNOWN)
        });
        Details {
            found: Some(kind),
            incomplete: cut_short || kind == END || span.start == self.text.len(),
            opened: opened.map(|open| open.start as usize..open.end as usize),
            expected,
            ..Details::new(
                if kind == UNKNOWN {
                    ErrorKind::Lexical
                } else {
                    ErrorKind::Syntax
                },
                span,
                message,
            )
        }
    }

    /// Puts an error's edits into words. A repair that closes no bracket shows that none was left open.
    pub(super) fn suggest(&self, error: &mut Details) {
        if !error.edits.is_empty() {
            error.suggestion = Some(wording::suggestion(
                self.tables,
                self.text,
                error.span.start,
                &error.edits,
            ));
            let closes = |kind| {
                self.tables
                    .brackets
                    .iter()
                    .any(|&(_, closer)| Some(closer) == kind)
            };
            error
                .opened
                .take_if(|_| !error.edits.iter().any(|edit| closes(edit.1)));
        }
    }
}

/// Reads the token after a point, and tells the lexer of the parser's state if it needs that.
#[inline]
fn read(
    recogniser: &mut Recogniser<'_>,
    stream: &mut dyn Stream,
    from: Point,
    trivia: &mut dyn Trivia,
) -> Read {
    if stream.is_guided() {
        return Guide { recogniser, stream }.read(from.cursor, &mut |_| Some(from.config), trivia);
    }
    let allowed = stream
        .is_contextual()
        .then(|| recogniser.takes(from.config));
    let mut after = from.cursor;
    let lexeme = stream.read(&mut after, allowed, trivia);
    Read { lexeme, after }
}
