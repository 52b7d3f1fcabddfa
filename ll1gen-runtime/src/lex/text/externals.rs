//! Where the lexer lets an external token come, and what layout makes of one.

use super::{Lexer, move_past};
use crate::lex::{Cursor, Lexeme, MaybeParser};
use crate::tables::{END, TokenInfo};

impl Lexer<'_> {
    /// Moves past the token that the user's scanner gives at `start`, if it gives one.
    pub(super) fn ask_scanner(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        parser: MaybeParser<'_, '_>,
    ) -> Option<Lexeme> {
        let parser =
            parser.filter(|parser| parser.has_scanner() && self.allows_external(cursor, start))?;
        let offset = self.spacing_offset(cursor.line.last_end, start);
        let (kind, end) = parser.ask_scanner(start, offset)?;
        Some(move_past(cursor, kind, start..end))
    }

    /// False at the byte-order mark, and in the indentation and the blank lines that layout reads.
    pub(super) fn allows_external(&self, cursor: &Cursor, start: usize) -> bool {
        let is_before_line =
            self.tables.lexer.layout.is_some() && cursor.mode == 0 && !cursor.line.has_tokens;
        let is_blank = self.bytes.get(start).is_some_and(u8::is_ascii_whitespace);
        start >= self.scanner.origin && !(is_before_line && is_blank)
    }

    /// Whether layout takes a token for the end of input. An empty external token there does not start another line.
    pub(super) fn is_after_last_line(&self, cursor: &Cursor, lexeme: Lexeme) -> bool {
        lexeme.kind == END
            || lexeme.start as usize == self.bytes.len()
                && !cursor.line.has_tokens
                && self.tables.token(lexeme.kind).is(TokenInfo::EXTERNAL)
    }
}
