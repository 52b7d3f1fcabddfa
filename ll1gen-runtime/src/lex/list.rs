//! Lexemes that are already known: the user's own, a contextual lexer's, or a repaired input's.

use super::{Asked, Context, Cursor, Input, Lexeme, Stream, Trivia};
use crate::grammar::Grammar;

#[derive(Clone, Copy)]
pub(crate) struct List<'a> {
    /// In order, without skipped tokens and without the end of input.
    pub lexemes: &'a [Lexeme],
    /// The skipped tokens, in order.
    pub trivia: &'a [Lexeme],
    /// The end of input.
    pub end: Lexeme,
    /// The first of `lexemes`. The main loop pauses at each later one.
    pub open: &'a [Lexeme],
}

impl Input for List<'_> {
    fn next(&mut self, cursor: &mut Cursor, trivia: &mut dyn Trivia) -> Lexeme {
        // Skipped tokens are kept by place, not by turn, so all of them can come with the first lexeme.
        if cursor.position == 0 {
            self.trivia
                .iter()
                .for_each(|&skipped| trivia.skipped(skipped));
        }
        let lexeme = self.lexemes.get(cursor.position as usize).copied();
        cursor.position = cursor.position.saturating_add(1);
        lexeme.unwrap_or(self.end)
    }

    #[inline(always)]
    fn quickly<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        _: impl Context,
        _: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        let lexeme = *self
            .open
            .get(cursor.position as usize)
            .filter(|_| cursor.position > 0)?;
        cursor.position += 1;
        Some(lexeme)
    }
}

impl Stream for List<'_> {
    fn read(&mut self, cursor: &mut Cursor, _: Asked<'_, '_>, _: &mut dyn Trivia) -> Lexeme {
        self.next(cursor, &mut ())
    }

    fn take(&mut self, _: &mut Cursor, _: u16) {}

    fn is_contextual(&self) -> bool {
        false
    }

    fn is_guided(&self) -> bool {
        false
    }

    fn locate(&self, lexeme: Lexeme, _: &Cursor) -> Lexeme {
        lexeme
    }
}
