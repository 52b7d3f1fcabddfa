//! Panic mode: skip to a token that an open rule can take, and give up the rules inside that one.
//!
//! Giving up a rule means making up the fewest tokens that finish it. So the search first finds a shortest *path* of
//! tokens to the end of the sentence, and then skips to a token that fits somewhere along that path. In `{"a": [1 : }`,
//! the path is `]` `}`. The `:` fits nowhere and is skipped, and `}` fits once `]` is made up.

use alloc::vec::Vec;

use super::modes::Unedited;
use super::window::{Point, Window};
use crate::engines::Config;
use crate::engines::guide::Scanned;
use crate::lex::{Lexeme, TokenSet};
use crate::tables::{END, TokenInfo};

/// The most tokens that are made up to get to a token before the end of input.
const MAX_INSERTS: usize = 128;
/// Parsing resumes at a token only if this many tokens after it fit too, unless that token is trusted, as a
/// `recover sync` token is.
const CONFIRMATION: usize = 2;
/// The steps that may be spent at each error on reading the text in other lexer modes, and the steps that each skipped
/// token adds.
const MODE_STEPS: u64 = 20_000;
const MODE_STEPS_A_TOKEN: u64 = 200;

/// The search for a place to go on from.
struct Panic<'p, 'a> {
    window: &'p mut Window<'a>,
    /// The tokens that would finish the open rules, each with where it leads.
    path: Vec<(u16, Config)>,
    /// The tokens that can come somewhere along the path.
    anchors: TokenSet,
    /// Whether a token of the path switches modes, so that other tokens are read after it.
    switches_modes: bool,
    unedited: Unedited,
    /// Other lexer modes are tried only until the window's count of steps reaches this.
    limit: u64,
}

/// Gets past the error at the window's next token. It always consumes a token, or ends the sentence.
///
/// With `trusting`, and without `recover sync` in the grammar, the first token that fits anywhere will do.
pub(super) fn resynchronise(window: &mut Window<'_>, trusting: bool) {
    let tables = window.tables;
    let trusting = trusting && !tables.tokens.iter().any(|token| token.is(TokenInfo::SYNC));
    let mut panic = Panic::new(window);
    let mut after_sync = false;
    loop {
        let read = panic.window.read();
        if read.lexeme.kind == END {
            panic.window.complete();
            return;
        }
        let token = tables.token(read.lexeme.kind);
        let is_sync = token.is(TokenInfo::SYNC);
        // To skip the closer of a mode would leave all the text after it in that mode.
        let trusted = trusting || is_sync || after_sync || token.is(TokenInfo::POP);
        if let Some(inserts) = panic.inserts_before(read, if trusted { 0 } else { CONFIRMATION }) {
            return panic.go_on(inserts, read.lexeme);
        }
        panic.skip(read);
        after_sync = is_sync;
    }
}

impl<'p, 'a> Panic<'p, 'a> {
    fn new(window: &'p mut Window<'a>) -> Self {
        let (tables, Point { cursor, config }) = (window.tables, window.here);
        let path = window.recogniser.completion(config, MAX_INSERTS);
        let mut anchors = window.recogniser.likely_tokens(config).clone();
        for &(_, config) in &path {
            anchors.add(window.recogniser.likely_tokens(config));
        }
        let switches = |&(column, _): &(u16, Config)| {
            let token = tables.token(tables.kind_in(column));
            token.is(TokenInfo::SWITCHES_MODE)
        };
        Self {
            switches_modes: path.iter().any(switches),
            path,
            anchors,
            unedited: Unedited::at(cursor),
            limit: window.steps() + MODE_STEPS,
            window,
        }
    }

    /// How many tokens of the path to make up, so that the text from the token `next` on fits for 1 + `more` tokens.
    fn inserts_before(&mut self, next: Scanned, more: usize) -> Option<usize> {
        if !self.anchors.contains(next.lexeme.kind) && !self.switches_modes {
            return None;
        }
        let (mut point, mut inserts) = (self.window.here, 0);
        while !self.can_go_on(point, next, more) {
            let &(column, config) = self.path.get(inserts)?;
            point = self.window.after_made_up(point.cursor, column, config);
            inserts += 1;
        }
        Some(inserts)
    }

    /// Whether the parse can go on from a point. The tokens that were made up on the way there may have changed
    /// the lexer's mode or layout, so `next` only says what was read without them.
    fn can_go_on(&mut self, point: Point, next: Scanned, more: usize) -> bool {
        let window = &mut *self.window;
        let reads_alike = point.cursor == window.here.cursor;
        let likely = window.recogniser.likely_tokens(point.config);
        let may_fit = likely.contains(next.lexeme.kind);
        let is_in_other_mode = !self.unedited.agrees_with(point.cursor);
        if reads_alike && !may_fit || is_in_other_mode && window.steps() > self.limit {
            return false;
        }
        fits(window, point, more) && !window.swallows(self.unedited, point.cursor)
    }

    fn skip(&mut self, read: Scanned) {
        let window = &mut *self.window;
        window.leave_out(&mut self.unedited, window.here.cursor, read);
        window.delete(read);
        self.limit += MODE_STEPS_A_TOKEN;
    }

    /// Makes up some tokens of the path, and takes the token that the lexer reads after them.
    fn go_on(self, inserts: usize, next: Lexeme) {
        for &(column, config) in &self.path[..inserts] {
            self.window.insert(column, config, next, false);
        }
        let read = self.window.read();
        self.window.keep(read);
    }
}

/// Whether a token fits after a point, and `more` tokens after it do too, or all that the input has left.
fn fits(window: &mut Window<'_>, mut point: Point, more: usize) -> bool {
    for taken in 0..=more {
        let read = window.preview(point);
        if read.lexeme.kind == END {
            return taken > 0;
        }
        match window.after(point.config, read) {
            Some(next) => point = next,
            None => return false,
        }
    }
    true
}

impl Window<'_> {
    /// Deletes all tokens up to the end of input.
    pub(super) fn delete_rest(&mut self) {
        self.recogniser.runs_races = false;
        loop {
            let scanned = self.read();
            if scanned.lexeme.kind == END {
                return;
            }
            self.delete(scanned);
        }
    }

    /// Makes up the fewest tokens that end the sentence. False if there are none, which is a dead end.
    pub fn complete(&mut self) -> bool {
        let path = self.recogniser.completion(self.here.config, usize::MAX);
        if !path.last().is_some_and(|(_, config)| config.is_accepted()) {
            self.is_at_dead_end = true;
            return false;
        }
        let end = Lexeme::new(END, self.last_end, self.last_end);
        for (column, config) in path {
            self.insert(column, config, end, false);
        }
        true
    }
}
