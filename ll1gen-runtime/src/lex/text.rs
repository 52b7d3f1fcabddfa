//! The lexer proper: it scans text, drops skipped tokens, and follows modes and layout.

use alloc::vec::Vec;
use core::ops::Range;

use super::layout::Levels;
use super::{
    Asked, Competition, Context, Cursor, Flaw, Input, Lexeme, Marks, Scanner, Stream, TokenSet,
    Trivia, blocks, quick,
};
use crate::grammar::Grammar;
use crate::tables::{END, Layout, ModeSwitch, Tables, TokenInfo};

/// [`Lexer::spaced`] for one grammar, which has only the code that this needs.
type Read = fn(&mut Lexer<'_>, &mut Cursor, Asked<'_, '_>, &mut dyn Trivia) -> Lexeme;

pub(crate) struct Lexer<'a> {
    tables: &'a Tables,
    bytes: &'a [u8],
    /// The same, up to where the main loop is to stop.
    open_bytes: &'a [u8],
    /// Those, or nothing while the scanner remembers failures, which only the tables heed.
    quick_bytes: &'a [u8],
    read: Read,
    scanner: Scanner<'a>,
    /// Every mode that was ever left for another, with the link to the one under it.
    modes: Vec<(u16, u32)>,
    levels: Levels,
}

impl<'a> Lexer<'a> {
    /// The text must be at most `MAX_INPUT` bytes long.
    #[inline]
    pub fn new<G: Grammar>(tables: &'a Tables, text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let scanner = Scanner::new(tables, text);
        Self {
            tables,
            bytes,
            open_bytes: bytes,
            quick_bytes: if scanner.horizon == 0 { bytes } else { &[] },
            read: |lexer, cursor, parser, trivia| lexer.spaced::<G>(cursor, parser, trivia),
            scanner,
            modes: Vec::new(),
            levels: Levels::default(),
        }
    }

    /// Gives the main loop a copy of the text with [`super::PADDING`] after it, so that vectors can read it all.
    #[inline]
    pub fn pad(&mut self, padded: &'a [u8]) {
        self.open_bytes = padded;
        self.heed_horizon(&Cursor::default());
    }

    /// Makes the main loop pause at each token from about this offset on.
    pub fn pause_from(&mut self, offset: u32) {
        self.open_bytes = self.bytes.get(..offset as usize).unwrap_or(self.bytes);
        if !self.quick_bytes.is_empty() {
            self.quick_bytes = self.open_bytes;
        }
    }

    /// Whether more text could have changed a token that it has read.
    #[cfg(feature = "std")]
    pub fn has_met_end(&self) -> bool {
        self.scanner.has_met_end
    }

    /// Moves past one token, skipped or not.
    #[inline]
    fn scan<G: Grammar>(&mut self, cursor: &mut Cursor, mut parser: Asked<'_, '_>) -> Lexeme {
        let mut start = cursor.position as usize;
        // Before the horizon, only the tables know which scans are bound to fail. And a contextual lexer's code
        // needs the main loop's context.
        let coded = if start >= self.scanner.horizon && !G::CONTEXTUAL {
            G::scan(self.bytes, &mut start, cursor.mode)
        } else {
            None
        };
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
            (kind, end) = self.refine(cursor, start, (kind, end), parser);
        }
        cursor.position = end as u32;
        Lexeme::new(kind, start as u32, end as u32)
    }

    /// Lets the tokens compete that the first scan knows nothing of, and finds the end of a block.
    #[inline(never)]
    fn refine(
        &mut self,
        cursor: &Cursor,
        start: usize,
        mut found: (u16, usize),
        parser: Asked<'_, '_>,
    ) -> (u16, usize) {
        let tables = self.tables;
        if tables.token(found.0).is(TokenInfo::CONTESTED) && !tables.lexer.is_contextual() {
            if self.scanner.is_at_line_start(start) {
                found = self.scanner.scan(start, cursor.mode);
            }
            if self.scanner.may_be_contextual(start, cursor.mode) {
                let mut fitting = TokenSet::new(0);
                if let Some(parser) = parser {
                    let offset = self.offset_at(cursor, start);
                    for kind in tables
                        .lexer
                        .rivals_of(found.0)
                        .filter(|kind| parser.fits(kind + offset))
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
            // A closing line is known by its line break, which may take two bytes.
            self.scanner.has_met_end |= found.1 + 1 >= self.bytes.len();
        }
        found
    }

    #[inline]
    fn scan_by_tables<G: Grammar>(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        parser: Asked<'_, '_>,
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

    /// The longest match among the skipped tokens and those that the parser can take, if any of them matches.
    fn scan_in_context(
        &mut self,
        cursor: &Cursor,
        start: usize,
        parser: &mut dyn Competition,
    ) -> Option<(u16, usize)> {
        let offset = self.offset_at(cursor, start);
        let mut found = self
            .scanner
            .scan_among(start, cursor.mode, parser.likely()?)?;
        // A likely token may still not fit, as behind a guard. Then the others compete without it.
        let mut others = None;
        while found.0 < self.tables.lexer.first_skip && !parser.fits(found.0 + offset) {
            let others = match &mut others {
                Some(others) => others,
                None => others.insert(parser.likely()?.clone()),
            };
            others.remove(found.0);
            found = self.scanner.scan_among(start, cursor.mode, others)?;
        }
        Some(found)
    }

    /// Moves past the next token that is not skipped, and notes the space before it if the parser asks.
    fn spaced<G: Grammar>(
        &mut self,
        cursor: &mut Cursor,
        parser: Asked<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let last_end = cursor.line.last_end;
        let mut lexeme = self.significant::<G>(cursor, parser, trivia);
        if G::SPACING && self.tables.lexer.spacings > 1 {
            lexeme.offset = self.offset(last_end, lexeme.start);
            cursor.line.last_end = lexeme.end;
        }
        lexeme
    }

    /// What the space before a token that starts at a place adds to its column.
    fn offset_at(&self, cursor: &Cursor, start: usize) -> u16 {
        match self.tables.lexer.spacings {
            1 => 0,
            _ => self.offset(cursor.line.last_end, start as u32),
        }
    }

    #[inline(always)]
    fn offset(&self, last_end: u32, start: u32) -> u16 {
        self.tables
            .offset_after(self.bytes, last_end as usize..start as usize)
    }

    /// Keeps `quickly` away from text for which the scanner remembers failures.
    #[inline(always)]
    fn heed_horizon(&mut self, cursor: &Cursor) {
        self.quick_bytes = if (cursor.position as usize) < self.scanner.horizon {
            &[]
        } else {
            self.open_bytes
        };
    }

    #[inline]
    fn significant<G: Grammar>(
        &mut self,
        cursor: &mut Cursor,
        mut parser: Asked<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let lexer = &self.tables.lexer;
        let (first_skip, blank) = (lexer.first_skip, lexer.blank);
        let layout = lexer.layout.filter(|_| G::LAYOUT);
        if let Some(layout) = layout
            && cursor.line.closing
            && let Some(lexeme) =
                cursor
                    .line
                    .settle(layout, &mut self.levels, self.bytes, cursor.position)
        {
            return lexeme;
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
            // A gap between recorded tokens stands for one blank, so a second in a row must be recorded.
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
                && let Some(newline) = cursor.line.skip(layout, self.bytes, lexeme)
            {
                return newline;
            }
        }
    }

    /// The layout token that is due before this lexeme, else the lexeme.
    #[inline]
    fn lay_out(&mut self, layout: Layout, cursor: &mut Cursor, lexeme: Lexeme) -> Lexeme {
        if lexeme.kind == END {
            return cursor.line.finish(layout, &self.levels).unwrap_or(lexeme);
        }
        if cursor.line.is_unsettled() {
            cursor.line.measure(self.bytes, lexeme.start);
            if let Some(made) =
                cursor
                    .line
                    .settle(layout, &mut self.levels, self.bytes, lexeme.start)
            {
                cursor.position = lexeme.start;
                return made;
            }
        }
        cursor.line.last_end = lexeme.end;
        lexeme
    }

    #[inline]
    fn switch_mode(&mut self, cursor: &mut Cursor, kind: u16) {
        let token = self.tables.token(kind);
        match token.flags & (TokenInfo::PUSH | TokenInfo::POP) {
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
                cursor.modes = super::link(&mut self.modes, (cursor.mode, cursor.modes));
                cursor.mode = mode;
            }
            ModeSwitch::Set(mode) => cursor.mode = mode,
            ModeSwitch::Pop if cursor.modes == 0 => {}
            ModeSwitch::Pop => (cursor.mode, cursor.modes) = self.modes[cursor.modes as usize - 1],
        }
    }

    #[inline]
    fn apply(&mut self, cursor: &mut Cursor, kind: u16) {
        self.switch_mode(cursor, kind);
        if let Some(layout) = self.tables.lexer.layout {
            cursor.line.count(
                self.tables.token(kind),
                ![END, layout.newline, layout.indent, layout.dedent].contains(&kind),
            );
        }
    }
}

impl Input for Lexer<'_> {
    fn next(&mut self, cursor: &mut Cursor, trivia: &mut dyn Trivia) -> Lexeme {
        let lexeme = (self.read)(self, cursor, None, trivia);
        self.apply(cursor, lexeme.kind);
        self.heed_horizon(cursor);
        lexeme
    }

    fn guided(&mut self) -> Option<&mut dyn Stream> {
        if self.is_guided() || self.is_contextual() {
            Some(self)
        } else {
            None
        }
    }

    #[inline(always)]
    fn quickly<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        context: impl Context,
        try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        quick::read::<G>(self.quick_bytes, cursor, context, try_skipped)
    }

    #[inline(always)]
    fn end<G: Grammar>(&mut self, cursor: &Cursor) -> Option<Lexeme> {
        let is_plain = !G::LAYOUT && !G::SPACING && (!G::GUIDED || cursor.rest == 0);
        if !is_plain || (cursor.position as usize) < self.bytes.len() {
            return None;
        }
        self.scanner.has_met_end = true;
        Some(Lexeme::new(END, cursor.position, cursor.position))
    }
}

impl Stream for Lexer<'_> {
    fn read(
        &mut self,
        cursor: &mut Cursor,
        parser: Asked<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        (self.read)(self, cursor, parser, trivia)
    }

    fn take(&mut self, cursor: &mut Cursor, kind: u16) {
        self.apply(cursor, kind);
        self.heed_horizon(cursor);
    }

    fn close(&mut self, cursor: &mut Cursor) -> Option<u16> {
        let layout = self.tables.lexer.layout?;
        Some(cursor.line.finish(layout, &self.levels)?.kind)
    }

    fn is_contextual(&self) -> bool {
        self.tables.lexer.is_contextual()
    }

    fn is_guided(&self) -> bool {
        self.tables.lexer.is_guided
    }

    /// Empty layout tokens cling to the line before, which keeps nodes tight; a reader looks at the line after.
    fn locate(&self, lexeme: Lexeme, after: &Cursor) -> Lexeme {
        if lexeme.start == lexeme.end {
            Lexeme {
                start: after.position,
                end: after.position,
                ..lexeme
            }
        } else {
            lexeme
        }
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
