//! The lexer proper: it scans text, drops skipped tokens, and follows modes and layout.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::layout::Levels;
use super::{Cursor, Input, Lexeme, NO_MATCH, Scanner, Stream, TokenSet, Trivia, blocks};
use crate::grammar::Grammar;
use crate::tables::{END, Layout, Tables, TokenInfo};

pub(crate) struct Lexer<'a, G> {
    tables: &'a Tables,
    bytes: &'a [u8],
    scanner: Scanner<'a>,
    /// Every mode that was ever left for another, with the link to the one under it.
    modes: Vec<(u16, u32)>,
    levels: Levels,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar> Lexer<'a, G> {
    /// The text must be at most `MAX_INPUT` bytes long.
    #[inline]
    pub fn new(tables: &'a Tables, text: &'a str) -> Self {
        let (bytes, scanner) = (text.as_bytes(), Scanner::new(tables, text));
        Self { tables, bytes, scanner, modes: Vec::new(), levels: Levels::default(), grammar: PhantomData }
    }

    #[inline(always)]
    fn layout(&self) -> Option<Layout> {
        if G::LAYOUT { self.tables.lexer.layout } else { None }
    }

    /// Moves past one token, skipped or not.
    #[inline(always)]
    fn scan(&mut self, cursor: &mut Cursor, allowed: Option<&TokenSet>) -> Lexeme {
        let start = cursor.position as usize;
        // Before the horizon, only the tables know which scans are bound to fail.
        let coded =
            if start >= self.scanner.horizon { G::scan(self.bytes, start, cursor.mode) } else { NO_MATCH };
        let (mut kind, mut end) =
            if coded.0 == NO_MATCH.0 { self.scanner.scan(start, cursor.mode, allowed) } else { coded };
        if G::MODES_OR_BLOCKS && self.tables.token(kind).is(TokenInfo::BLOCK) {
            (kind, end) = blocks::close(&self.tables.lexer, self.scanner.text, kind, start, end);
        }
        cursor.position = end as u32;
        Lexeme { kind, start: start as u32, end: end as u32 }
    }

    #[inline(always)]
    fn significant(
        &mut self,
        cursor: &mut Cursor,
        allowed: Option<&TokenSet>,
        trivia: &mut impl Trivia,
    ) -> Lexeme {
        let lexer = &self.tables.lexer;
        let (first_skip, blank) = G::FIRST_SKIP_AND_BLANK.unwrap_or((lexer.first_skip, lexer.blank));
        if let Some(layout) = self.layout()
            && cursor.line.closing
            && let Some(lexeme) = cursor.line.settle(layout, &mut self.levels, self.bytes, cursor.position)
        {
            return lexeme;
        }
        let mut after_blank = false;
        loop {
            let lexeme = self.scan(cursor, allowed);
            if lexeme.kind < first_skip {
                return match self.layout() {
                    Some(layout) => self.lay_out(layout, cursor, lexeme),
                    None => lexeme,
                };
            }
            // A gap between recorded tokens stands for one blank, so a second in a row must be recorded.
            after_blank = lexeme.kind == blank && !after_blank;
            if !after_blank {
                trivia.skipped(lexeme);
            }
            let in_default_mode = cursor.mode == 0;
            self.switch_mode(cursor, lexeme.kind);
            if let Some(layout) = self.layout()
                && in_default_mode
                && let Some(newline) = cursor.line.skip(layout, self.bytes, lexeme)
            {
                return newline;
            }
        }
    }

    /// The layout token that is due before this lexeme, else the lexeme.
    #[inline(always)]
    fn lay_out(&mut self, layout: Layout, cursor: &mut Cursor, lexeme: Lexeme) -> Lexeme {
        if lexeme.kind == END {
            return cursor.line.finish(layout, &self.levels).unwrap_or(lexeme);
        }
        if cursor.line.is_unsettled() {
            cursor.line.measure(self.bytes, lexeme.start);
            if let Some(made) = cursor.line.settle(layout, &mut self.levels, self.bytes, lexeme.start) {
                cursor.position = lexeme.start;
                return made;
            }
        }
        cursor.line.last_end = lexeme.end;
        lexeme
    }

    #[inline(always)]
    fn switch_mode(&mut self, cursor: &mut Cursor, kind: u16) {
        if !G::MODES_OR_BLOCKS {
            return;
        }
        let token = self.tables.token(kind);
        if token.is(TokenInfo::PUSH) {
            (cursor.mode, cursor.modes) =
                (token.mode, super::link(&mut self.modes, (cursor.mode, cursor.modes)));
        } else if token.is(TokenInfo::POP) && cursor.modes > 0 {
            (cursor.mode, cursor.modes) = self.modes[cursor.modes as usize - 1];
        }
    }

    #[inline(always)]
    fn apply(&mut self, cursor: &mut Cursor, kind: u16) {
        self.switch_mode(cursor, kind);
        if let Some(layout) = self.layout() {
            let (token, line) = (self.tables.token(kind), &mut cursor.line);
            line.has_tokens = ![END, layout.newline, layout.indent, layout.dedent].contains(&kind);
            line.brackets += u32::from(token.is(TokenInfo::OPENS));
            line.brackets = line.brackets.saturating_sub(token.is(TokenInfo::CLOSES).into());
        }
    }
}

impl<G: Grammar> Input for Lexer<'_, G> {
    #[inline(always)]
    fn next(&mut self, cursor: &mut Cursor, trivia: &mut impl Trivia) -> Lexeme {
        let lexeme = self.significant(cursor, None, trivia);
        self.apply(cursor, lexeme.kind);
        lexeme
    }
}

impl<G: Grammar> Stream for Lexer<'_, G> {
    fn read(&mut self, cursor: &mut Cursor, allowed: Option<&TokenSet>, trivia: &mut Vec<Lexeme>) -> Lexeme {
        self.significant(cursor, allowed, trivia)
    }

    fn take(&mut self, cursor: &mut Cursor, kind: u16) {
        self.apply(cursor, kind);
    }

    fn is_contextual(&self) -> bool {
        self.tables.lexer.is_contextual()
    }

    /// Empty layout tokens cling to the line before, which keeps nodes tight; a reader looks at the line after.
    fn locate(&self, lexeme: Lexeme, after: &Cursor) -> Lexeme {
        if lexeme.start == lexeme.end {
            Lexeme { start: after.position, end: after.position, ..lexeme }
        } else {
            lexeme
        }
    }

    fn is_cut_short(&mut self, lexeme: Lexeme, before: &Cursor) -> bool {
        lexeme.start < lexeme.end && self.scanner.is_cut_short(lexeme.start as usize, before.mode)
    }
}
