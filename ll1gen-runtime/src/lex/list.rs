//! Tokens that are known in advance: those of the user's own lexer, or those that recovery has edited.

use super::{Cursor, Lexeme, MaybeParser, Prediction, TokenSource, Trivia};
use crate::grammar::Grammar;
use crate::meter;
use crate::tables::{END, UNKNOWN};

/// What the parser is to do with a token of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The token stands in the text, and the parser takes it.
    Written,
    /// Recovery has inserted the token, and the parser takes it.
    MadeUp,
    /// The parser does not see the token: it is white space or a comment, or recovery has deleted it.
    Skipped,
}

/// A source that reads from a list. If the list lacks the end of input, what follows it is an unknown token.
pub(crate) struct List<'a> {
    tokens: &'a [(Lexeme, Role)],
    pause_from: u32,
}

impl<'a> List<'a> {
    /// The tokens must be in the order of the text.
    pub fn new(tokens: &'a [(Lexeme, Role)]) -> Self {
        let pause_from = u32::MAX;
        Self { tokens, pause_from }
    }

    #[inline(always)]
    fn advance(
        &self,
        cursor: &mut Cursor,
        mut try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        loop {
            meter::count(1);
            let &(lexeme, role) = self.tokens.get(cursor.index as usize)?;
            if role == Role::Skipped && !try_skipped(lexeme) {
                return None;
            }
            cursor.position = lexeme.end;
            cursor.index += u32::from(lexeme.kind != END);
            if role != Role::Skipped {
                return Some(lexeme);
            }
        }
    }
}

impl TokenSource for List<'_> {
    fn read(
        &mut self,
        cursor: &mut Cursor,
        _: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let found = self.advance(cursor, super::accepting(trivia));
        found.unwrap_or(Lexeme::new(UNKNOWN, cursor.position, cursor.position))
    }

    #[inline(always)]
    fn next_quickly<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        _: impl Prediction,
        try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        if cursor.position >= self.pause_from {
            return None;
        }
        self.advance(cursor, try_skipped)
    }

    fn pause_from(&mut self, offset: u32, _: &Cursor) {
        self.pause_from = offset;
    }
}
