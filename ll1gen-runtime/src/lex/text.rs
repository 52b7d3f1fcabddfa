//! The lexer proper: it scans text, drops skipped tokens, and follows modes and layout.

mod externals;
mod in_context;

use alloc::vec::Vec;
use core::ops::Range;

use super::levels::Levels;
use super::{
    Cursor, Flaw, Lexeme, Marks, MaybeParser, Prediction, QuickAnswer, Scanner, TokenSet,
    TokenSource, Trivia, blocks, quick,
};
use crate::grammar::Grammar;
use crate::meter;
use crate::tables::{END, Layout, ModeSwitch, Tables, TokenInfo};

/// The bytes that follow a padded text. They are not UTF-8, so no token ends in them, and a run that takes one of them
/// goes on to the end of the padding.
const PADDING: [u8; 17] = [0xff; 17];
/// The longest text that is padded in a buffer on the stack.
const SHORT_TEXT: usize = 175;
/// The longest text that is padded at all. In a longer one, the last few tokens are too small a part of the work.
const PADDED_TEXT: usize = 4_096;

/// [`Lexer::read_with_spacing`], compiled for one grammar so that it has only the code for that grammar's features.
type ReadFn = fn(&mut Lexer<'_>, &mut Cursor, MaybeParser<'_, '_>, &mut dyn Trivia) -> Lexeme;

pub(crate) struct Lexer<'a> {
    tables: &'a Tables,
    bytes: &'a [u8],
    /// The text up to where the main loop is to pause, or else the whole text. If the text is padded, this includes the
    /// padding until the first call of `pause_from`.
    open_bytes: &'a [u8],
    /// What the quick path may read: `open_bytes`, or nothing while the cursor is before [`Scanner::horizon`].
    quick_bytes: &'a [u8],
    read: ReadFn,
    scanner: Scanner<'a>,
    /// The arena for all stacks of modes. Each entry is a mode to return to, and the number of the entry under it.
    modes: Vec<(u16, u32)>,
    levels: Levels,
}

impl<'a> Lexer<'a> {
    /// The text must be at most `MAX_INPUT` bytes long.
    #[inline(always)]
    pub fn new<G: Grammar>(tables: &'a Tables, text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let scanner = Scanner::new(tables, text);
        Self {
            tables,
            bytes,
            open_bytes: bytes,
            quick_bytes: if scanner.horizon == 0 { bytes } else { &[] },
            read: |lexer, cursor, parser, trivia| {
                lexer.read_with_spacing::<G>(cursor, parser, trivia)
            },
            scanner,
            modes: Vec::new(),
            levels: Levels::default(),
        }
    }

    /// Calls `work` with a new lexer. A short text is copied and padded for it, since the quick path reads sixteen
    /// bytes at a time and would give up on the last tokens.
    #[inline(always)]
    pub fn padded<G: Grammar, T>(
        tables: &Tables,
        text: &str,
        work: impl FnOnce(&mut Lexer<'_>) -> T,
    ) -> T {
        let (mut short, mut long);
        let mut lexer = Lexer::new::<G>(tables, text);
        if text.len() <= SHORT_TEXT {
            short = [PADDING[0]; SHORT_TEXT + PADDING.len()];
            short[..text.len()].copy_from_slice(text.as_bytes());
            lexer.open_bytes = &short[..text.len() + PADDING.len()];
        } else if text.len() <= PADDED_TEXT {
            long = Vec::with_capacity(text.len() + PADDING.len());
            long.extend_from_slice(text.as_bytes());
            long.extend_from_slice(&PADDING);
            lexer.open_bytes = &long;
        }
        lexer.heed_horizon(&Cursor::default());
        work(&mut lexer)
    }

    /// The quick path, with a function that is asked for an external token. See [`quick::read`].
    #[inline(always)]
    pub fn next_quickly_asking<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        prediction: impl Prediction,
        try_skipped: impl FnMut(Lexeme) -> bool,
        ask: impl FnMut(usize) -> QuickAnswer,
    ) -> Option<Lexeme> {
        quick::read::<G>(self.quick_bytes, cursor, prediction, try_skipped, ask)
    }

    /// Whether more text could have changed a token that the lexer has read.
    #[cfg(feature = "std")]
    pub fn has_met_end(&self) -> bool {
        self.scanner.has_met_end
    }

    /// Moves past one token, skipped or not.
    #[inline(always)]
    fn scan<G: Grammar>(&mut self, cursor: &mut Cursor, mut parser: MaybeParser<'_, '_>) -> Lexeme {
        let mut start = cursor.position as usize;
        if G::EXTERNAL
            && let Some(external) = self.ask_scanner(cursor, start, parser.as_deref_mut())
        {
            return external;
        }
        // The generated scanner cannot be used before the horizon, since it does not know which scans are bound to
        // fail. In a contextual lexer it cannot be used here at all, since it needs a context from the main loop.
        let coded = if start >= self.scanner.horizon && !G::CONTEXTUAL {
            G::scan(self.bytes, &mut start, cursor.mode)
        } else {
            None
        };
        // The generated scanner may have passed a blank, and an external token may come after that too.
        if G::EXTERNAL
            && start > cursor.position as usize
            && let Some(external) = self.ask_scanner(cursor, start, parser.as_deref_mut())
        {
            return external;
        }
        let (mut kind, mut end) = match coded {
            Some((kind, end)) => (kind & Marks::KIND, end),
            None => self.scan_by_tables::<G>(cursor, start, parser.as_deref_mut()),
        };
        if G::SPECIAL_TOKENS
            && self
                .tables
                .token(kind)
                .is(TokenInfo::BLOCK | TokenInfo::CONTESTED)
        {
            (kind, end) = self.refine(cursor, start, (kind, end), parser.as_deref_mut());
        }
        if G::EXTERNAL
            && !self.tables.lexer.externals.is_empty()
            && self.allows_external(cursor, start)
            && let Some(parser) = parser.filter(|parser| !parser.has_scanner())
        {
            let offset = self.spacing_offset(cursor.line.last_end, start);
            let place = (start, cursor.mode, offset);
            (kind, end) = self.scanner.fall_back(place, (kind, end), parser);
        }
        move_past(cursor, kind, start..end)
    }

    /// Corrects the result of a first scan. It lets the `^` and `contextual` tokens compete, which that scan may have
    /// left out, and it finds the end of a `nested` or `delimited` token.
    #[inline(never)]
    fn refine(
        &mut self,
        cursor: &Cursor,
        start: usize,
        mut found: (u16, usize),
        mut parser: MaybeParser<'_, '_>,
    ) -> (u16, usize) {
        let tables = self.tables;
        if tables.token(found.0).is(TokenInfo::CONTESTED) && !tables.lexer.is_contextual() {
            if self.scanner.is_at_line_start(start) {
                found = self.scanner.scan(start, cursor.mode);
            }
            if self.scanner.may_be_contextual(start, cursor.mode) {
                let offset = self.spacing_offset(cursor.line.last_end, start);
                let mut fitting = TokenSet::default();
                for kind in tables.lexer.rivals_of(found.0) {
                    if parser
                        .as_mut()
                        .is_some_and(|parser| parser.fits(kind + offset))
                    {
                        fitting.widen(tables.tokens.len());
                        fitting.insert(kind);
                    }
                }
                found = self.scanner.contest(start, cursor.mode, found, &fitting);
            }
        }
        let (kind, end) = found;
        if tables.token(kind).is(TokenInfo::BLOCK) {
            found = blocks::close(&tables.lexer, self.scanner.text, kind, start, end);
            // A closer that must be a whole line is known only by its line break, which may take two bytes.
            self.scanner.has_met_end |= found.1 + 1 >= self.bytes.len();
        }
        found
    }

    #[inline]
    fn scan_by_tables<G: Grammar>(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        parser: MaybeParser<'_, '_>,
    ) -> (u16, usize) {
        if start < self.scanner.origin {
            cursor.line.start_at(self.scanner.origin as u32);
            return (self.tables.tokens.len() as u16 - 1, self.scanner.origin);
        }
        let is_contextual = G::CONTEXTUAL && self.tables.lexer.is_contextual();
        let placed = parser.filter(|_| is_contextual);
        let found = placed.and_then(|parser| self.scan_in_context(cursor, start, parser));
        found.unwrap_or_else(|| self.scanner.scan(start, cursor.mode))
    }

    /// Moves past the next token that is not skipped, and notes the spacing before it if the grammar has guards on
    /// spacing.
    #[inline(always)]
    fn read_with_spacing<G: Grammar>(
        &mut self,
        cursor: &mut Cursor,
        parser: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let last_end = cursor.line.last_end;
        let mut lexeme = self.read_unskipped::<G>(cursor, parser, trivia);
        if G::SPACING && self.tables.lexer.spacings > 1 {
            lexeme.spacing_offset = self.spacing_offset(last_end, lexeme.start as usize);
            cursor.line.last_end = lexeme.end;
        }
        lexeme
    }

    /// What the space between the end of one token and the start of the next adds to the column of the next.
    #[inline(always)]
    fn spacing_offset(&self, last_end: u32, start: usize) -> u16 {
        match self.tables.lexer.spacings {
            1 => 0,
            _ => self
                .tables
                .offset_after(self.bytes, last_end as usize..start),
        }
    }

    /// Keeps the quick path away from text for which the scanner remembers failures.
    #[inline(always)]
    fn heed_horizon(&mut self, cursor: &Cursor) {
        self.quick_bytes = if (cursor.position as usize) < self.scanner.horizon {
            &[]
        } else {
            self.open_bytes
        };
    }

    /// Moves past the next token that is not skipped, which may be a token that layout makes.
    #[inline(always)]
    fn read_unskipped<G: Grammar>(
        &mut self,
        cursor: &mut Cursor,
        mut parser: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let lexer = &self.tables.lexer;
        let (first_skip, blank) = (lexer.first_skip, lexer.blank);
        let layout = lexer.layout.filter(|_| G::LAYOUT);
        if let Some(layout) = layout.filter(|_| cursor.line.closing)
            && let Some(dedent) = self.settle(layout, cursor, cursor.position)
        {
            return dedent;
        }
        let mut unrecorded = None;
        loop {
            let lexeme = self.scan::<G>(cursor, parser.as_deref_mut());
            if lexeme.kind < first_skip {
                return match layout {
                    Some(layout) => self.lay_out(layout, cursor, lexeme),
                    None => lexeme,
                };
            }
            // A gap between recorded tokens stands for one blank, so a second blank in a row must be recorded.
            unrecorded = (lexeme.kind == blank && unrecorded.is_none()).then_some(lexeme);
            if unrecorded.is_none() {
                trivia.skipped(lexeme);
            }
            let in_default_mode = cursor.mode == 0;
            if G::SPECIAL_TOKENS {
                self.switch_mode(cursor, lexeme.kind);
            }
            if let Some(layout) = layout
                && in_default_mode
                && !self.tables.token(lexeme.kind).is(TokenInfo::JOINS)
                && let Some(newline) = cursor.line.note_skipped(layout, self.bytes, lexeme)
            {
                return newline;
            }
        }
    }

    /// The layout token that is due before this lexeme, else the lexeme.
    #[inline]
    fn lay_out(&mut self, layout: Layout, cursor: &mut Cursor, lexeme: Lexeme) -> Lexeme {
        if self.is_after_last_line(cursor, lexeme) {
            return cursor
                .line
                .next_at_end(layout, &self.levels)
                .unwrap_or(lexeme);
        }
        if layout.has_offside_blocks {
            let is_closer = self.tables.token(lexeme.kind).is(TokenInfo::CLOSES);
            let (levels, start) = (&mut self.levels, lexeme.start);
            let made = cursor
                .line
                .open_or_close_block(layout, levels, self.bytes, start, is_closer);
            if let Some(made) = made {
                cursor.position = start;
                return made;
            }
        }
        if !cursor.line.is_settled {
            cursor.line.measure(self.bytes, lexeme.start);
            if let Some(made) = self.settle(layout, cursor, lexeme.start) {
                return made;
            }
        }
        cursor.line.last_end = lexeme.end;
        lexeme
    }

    /// The next layout token that is due before a line's first token. That first token starts at `first`, and the
    /// cursor goes back there to read it again.
    #[inline]
    fn settle(&mut self, layout: Layout, cursor: &mut Cursor, first: u32) -> Option<Lexeme> {
        let made = cursor
            .line
            .settle(layout, &mut self.levels, self.bytes, first)?;
        cursor.position = first;
        Some(made)
    }

    #[inline]
    fn switch_mode(&mut self, cursor: &mut Cursor, kind: u16) {
        let token = self.tables.token(kind);
        match token.flags & TokenInfo::SWITCHES_MODE {
            0 => {}
            TokenInfo::PUSH => self.switch(cursor, ModeSwitch::Push(token.mode)),
            TokenInfo::POP => self.switch(cursor, ModeSwitch::Pop),
            _ => self.switch_as_listed(cursor, kind),
        }
    }

    #[inline(never)]
    fn switch_as_listed(&mut self, cursor: &mut Cursor, kind: u16) {
        let switches = &self.tables.lexer.switches;
        let own = &switches[switches.partition_point(|listed| listed.0 < kind)..];
        for &(_, switch) in own.iter().take_while(|listed| listed.0 == kind) {
            self.switch(cursor, switch);
        }
    }

    #[inline]
    fn switch(&mut self, cursor: &mut Cursor, switch: ModeSwitch) {
        match switch {
            ModeSwitch::Push(mode) => {
                cursor.index = super::link(&mut self.modes, (cursor.mode, cursor.index));
                cursor.mode = mode;
            }
            ModeSwitch::Set(mode) => cursor.mode = mode,
            ModeSwitch::Pop if cursor.index == 0 => {}
            ModeSwitch::Pop => (cursor.mode, cursor.index) = self.modes[cursor.index as usize - 1],
        }
    }
}

#[inline(always)]
fn move_past(cursor: &mut Cursor, kind: u16, span: Range<usize>) -> Lexeme {
    meter::count(1 + span.end - cursor.position as usize);
    cursor.position = span.end as u32;
    Lexeme::new(kind, span.start as u32, span.end as u32)
}

impl TokenSource for Lexer<'_> {
    #[inline(always)]
    fn read(
        &mut self,
        cursor: &mut Cursor,
        parser: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        (self.read)(self, cursor, parser, trivia)
    }

    #[inline(always)]
    fn take(&mut self, cursor: &mut Cursor, lexeme: Lexeme) {
        let kind = lexeme.kind;
        self.switch_mode(cursor, kind);
        if let Some(layout) = self.tables.lexer.layout {
            let token = self.tables.token(kind);
            // A dedent that closes a block returns to a line that has tokens. Layout has noted that when it made it.
            if kind != layout.dedent || !layout.has_offside_blocks {
                let is_text =
                    !self.is_after_last_line(cursor, lexeme) && self.tables.is_visible(kind);
                cursor.line.note_token(token, is_text);
            }
            if token.is(TokenInfo::OPENS_OFFSIDE_BLOCK) && cursor.mode == 0 {
                cursor.line.expect_block();
            }
        }
        self.heed_horizon(cursor);
    }

    fn needs_parser(&self) -> bool {
        self.tables.lexer.is_guided || self.tables.lexer.is_contextual()
    }

    #[inline(always)]
    fn next_quickly<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        prediction: impl Prediction,
        try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        self.next_quickly_asking::<G>(cursor, prediction, try_skipped, |_| QuickAnswer::NoToken)
    }

    #[inline(always)]
    fn end_quickly<G: Grammar>(&mut self, cursor: &Cursor) -> Option<Lexeme> {
        let is_plain =
            !G::LAYOUT && !G::SPACING && !G::EXTERNAL && (!G::GUIDED || cursor.rest == 0);
        if !is_plain || (cursor.position as usize) < self.bytes.len() {
            return None;
        }
        self.scanner.has_met_end = true;
        Some(Lexeme::new(END, cursor.position, cursor.position))
    }

    fn pause_from(&mut self, offset: u32, cursor: &Cursor) {
        self.open_bytes = self.bytes.get(..offset as usize).unwrap_or(self.bytes);
        self.heed_horizon(cursor);
    }

    fn next_if_text_ended(&self, cursor: &mut Cursor) -> Option<u16> {
        let layout = self.tables.lexer.layout?;
        Some(cursor.line.next_at_end(layout, &self.levels)?.kind)
    }

    fn flaw(
        &mut self,
        front: Range<usize>,
        mode: u16,
        fits: &mut dyn FnMut(u16) -> bool,
    ) -> Option<Flaw> {
        self.scanner.flaw(front, mode, fits)
    }
}
