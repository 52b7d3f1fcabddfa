//! The one contract between the parser and whatever gives it tokens.

use core::ops::Range;

use super::{Cursor, Flaw, Lexeme, Refusal, TokenSet};
use crate::grammar::Grammar;
use crate::tables::ParserTables;

/// Gives the parser its tokens. The grammar's [`Lexer`](super::Lexer) is one, and a [`List`](super::List) is another.
/// [`crate::external`] has two that put the user's scanner beside the lexer.
///
/// Every source keeps these rules:
///
/// - All of its position is in a [`Cursor`]. A caller copies the cursor to look ahead or to go back, and the same
///   cursor gives the same token again, as long as the parser, if it is asked, gives the same answers.
/// - A token is first *read* and then *taken*. Recovery may read a token and drop it, or take one that it made up.
/// - After the last token, it gives the end of input for ever. The exception is a list that holds only a part of the
///   input, which gives an unknown token there.
pub(crate) trait TokenSource {
    /// Moves past the next token, and hands the skipped tokens before it to `trivia`. If `parser` is `None`, a token
    /// that is declared `contextual` or `external` never matches, and a contextual lexer tries all its tokens, not only
    /// those that can come next.
    fn read(
        &mut self,
        cursor: &mut Cursor,
        parser: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme;

    /// Lets a token that was read change the source's state, such as the lexer's mode and layout.
    fn take(&mut self, _cursor: &mut Cursor, _lexeme: Lexeme) {}

    /// The same for a token that is not in the text.
    fn make_up(&mut self, cursor: &mut Cursor, lexeme: Lexeme) {
        self.take(cursor, lexeme);
    }

    /// Reads and takes the next token, without a parser to ask.
    fn next(&mut self, cursor: &mut Cursor, trivia: &mut dyn Trivia) -> Lexeme {
        let lexeme = self.read(cursor, None, trivia);
        self.take(cursor, lexeme);
        lexeme
    }

    /// Whether only the parser can say what some of its tokens are.
    fn needs_parser(&self) -> bool {
        false
    }

    /// The quick path: a shortcut of `read` and `take` that the main loop inlines. Its only call is the test for a
    /// token's `contextual` rivals.
    ///
    /// It gives the same token and the same skipped tokens as those two, unless the prediction
    /// [allows another](Prediction::can_ignore), or it gives up. It also gives up if
    /// `try_skipped` refuses a skipped token. After giving up, it leaves the cursor where `read` can go on.
    fn next_quickly<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        prediction: impl Prediction,
        try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme>
    where
        Self: Sized;

    /// The same shortcut for the end of input, which the main loop leaves to its driver.
    #[inline(always)]
    fn end_quickly<G: Grammar>(&mut self, _cursor: &Cursor) -> Option<Lexeme>
    where
        Self: Sized,
    {
        None
    }

    /// Prepares for a run of the main loop from `cursor`. The quick path will give up on every token from about
    /// `offset` on, which makes the main loop pause there.
    fn pause_from(&mut self, offset: u32, cursor: &Cursor);

    /// Moves past the next token that layout would make if the text ended at the cursor, and returns its kind.
    fn next_if_text_ended(&self, _cursor: &mut Cursor) -> Option<u16> {
        None
    }

    /// Whether the main loop's sink tells a scanner of this source what is parsed. Only then does the main loop call
    /// the next three methods.
    #[inline(always)]
    fn has_live_scanner(&self) -> bool
    where
        Self: Sized,
    {
        false
    }

    /// The sink has been given all that comes before the cursor, and the main loop will now read its next token.
    fn begin_token(&mut self, _cursor: &mut Cursor)
    where
        Self: Sized,
    {
    }

    /// A decision will now read past the main loop's present token, which ends at the cursor.
    fn begin_lookahead(&mut self, _present: Lexeme, _cursor: &mut Cursor)
    where
        Self: Sized,
    {
    }

    /// Reads and takes the next token, if that is fixed in advance, so that the parser is not to be asked about it.
    fn next_replayed(&mut self, _cursor: &mut Cursor) -> Option<Lexeme>
    where
        Self: Sized,
    {
        None
    }

    /// Why the user's scanner has made unknown text of what was just read, if it has.
    fn refusal(&self, _after: Cursor) -> Option<&Refusal> {
        None
    }

    /// Why the text that begins with `front` is not one token, if the source can tell. See [`Flaw`].
    fn flaw(
        &mut self,
        _front: Range<usize>,
        _mode: u16,
        _fits: &mut dyn FnMut(u16) -> bool,
    ) -> Option<Flaw> {
        None
    }
}

/// Receives skipped tokens, such as white space and comments.
pub(crate) trait Trivia {
    /// The default drops the token.
    #[inline(always)]
    fn skipped(&mut self, _lexeme: Lexeme) {}
}

impl Trivia for () {}

impl Trivia for alloc::vec::Vec<Lexeme> {
    #[inline]
    fn skipped(&mut self, lexeme: Lexeme) {
        self.push(lexeme);
    }
}

/// What the lexer asks the parser about the tokens that compete only where they can come.
pub(crate) trait Expectation {
    /// The skipped tokens, and at least every token that can come next. `None` if the tokens so far are wrong.
    fn likely(&mut self) -> Option<&TokenSet>;

    /// Whether the parser can take the token in a column next.
    fn fits(&mut self, column: u16) -> bool;

    /// Counts work that was done for a token against the parser's budgets.
    fn charge(&mut self, steps: u64);

    /// Whether the user's scanner gives the external tokens. If not, their patterns do.
    fn has_scanner(&self) -> bool {
        false
    }

    /// The kind and end of the token that this scanner gives at `start`, after a space with some offset.
    fn ask_scanner(&mut self, _start: usize, _spacing_offset: u16) -> Option<(u16, usize)> {
        None
    }
}

/// The parser to ask, if there is one.
pub(crate) type MaybeParser<'a, 'p> = Option<&'a mut (dyn Expectation + 'p)>;

/// The quick path's form of [`Expectation`]: what can be read from the tables without running an engine. The defaults
/// know nothing.
pub(crate) trait Prediction: Copy {
    /// The number of a set that has at least the tokens that can come next, or 0 if there is no such set.
    #[inline(always)]
    fn context(&self) -> u16 {
        0
    }

    /// Whether the parser surely lets a token of that set compete. False may only mean that this is not known.
    #[inline(always)]
    fn allows(&self, _kind: u16) -> bool {
        false
    }

    /// Whether the token in a column may be read without trying a `contextual` rival, which is in the column `rival`.
    /// That is so if the rival does not fit. For a caller that only looks ahead, it is also so if both tokens lead to
    /// the same decision, although the token may then be the wrong one. False may only mean that this is not known.
    #[inline(always)]
    fn can_ignore(&self, _parser: &ParserTables, _column: u16, _rival: u16) -> bool {
        false
    }

    /// The set of the external tokens that the parser can take next, if that is known.
    #[inline(always)]
    fn externals(&self, _parser: &ParserTables) -> Option<u64> {
        None
    }
}

impl Prediction for () {}
