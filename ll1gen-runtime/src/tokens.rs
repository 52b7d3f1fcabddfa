//! The lexer alone, as an iterator.

use alloc::vec::{IntoIter, Vec};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use crate::grammar::Grammar;
use crate::lex::{Cursor, Lexeme, Lexer, MAX_INPUT, TokenSource, Trivia, accepting};
use crate::recover::{self, Input};
use crate::tables::{END, Tables, UNKNOWN};
use crate::tree::Token;

/// The tokens of a text, without the skipped ones and without the end of input.
///
/// Text that is no token comes as a token of the kind `Unknown`, and the tokens after it follow. A text over the size
/// limit gives one empty `Unknown`. With `split` or a contextual token or lexer, this needs the parser, so it reads
/// the whole text at once.
///
/// ```
/// # use ll1gen_grammars::json;
/// assert!(json::tokens("[ 1 ]").map(|token| token.text()).eq(["[", "1", "]"]));
/// ```
pub struct Tokens<'a, G> {
    tables: &'a Tables,
    text: &'a str,
    lexer: Lexer<'a>,
    cursor: Cursor,
    /// All tokens and skipped tokens, found in advance. It is `None` if the lexer can find them one by one.
    known: Option<(IntoIter<Lexeme>, Vec<Lexeme>)>,
    grammar: PhantomData<G>,
}

/// The work of a generated `tokens`.
#[inline]
pub fn tokens<'a, G: Grammar>(tables: &'a Tables, text: &'a str) -> Tokens<'a, G> {
    let is_too_large = text.len() > MAX_INPUT;
    let text = if is_too_large { "" } else { text };
    let mut lexer = Lexer::new::<G>(tables, text);
    let mut known = is_too_large.then(|| (alloc::vec![Lexeme::new(UNKNOWN, 0, 0)], Vec::new()));
    if G::ASKS_PARSER && lexer.needs_parser() && !is_too_large {
        known = Some(recover::tokens(&mut Input::<G, _>::new(
            tables, 0, text, &mut lexer,
        )));
    }
    let known = known.map(|(lexemes, trivia)| (lexemes.into_iter(), trivia));
    Tokens {
        tables,
        text,
        lexer,
        cursor: Cursor::start(tables),
        known,
        grammar: PhantomData,
    }
}

impl<'a, G: Grammar> Tokens<'a, G> {
    /// Also yields the skipped tokens, so that the tokens' texts add up to the input. Call it before the first `next`.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let texts = json::tokens("1 2").with_trivia().map(|token| token.text());
    /// assert!(texts.eq(["1", " ", "2"]));
    /// ```
    pub fn with_trivia(mut self) -> impl Iterator<Item = Token<'a, G>> {
        let known = self.known.as_mut().map(|known| &mut known.1);
        let mut recorded = known.map(core::mem::take).unwrap_or_default();
        let (mut covered, mut held) = (0, None);
        core::iter::from_fn(move || {
            let next = held.take().or_else(|| self.lexeme(&mut recorded));
            let until = next.map_or(self.text.len() as u32, |next| next.start);
            let skipped = Lexeme::in_gap(&recorded, self.tables.lexer.blank, covered..until);
            held = skipped.and(next);
            let lexeme = skipped.or(next)?;
            covered = lexeme.end;
            Some(Token::new(self.tables, self.text, lexeme))
        })
    }

    #[inline(always)]
    fn lexeme(&mut self, trivia: &mut impl Trivia) -> Option<Lexeme> {
        if G::ASKS_PARSER
            && let Some((known, _)) = &mut self.known
        {
            return known.next();
        }
        if let Some(lexeme) = self
            .lexer
            .next_quickly::<G>(&mut self.cursor, (), accepting(trivia))
        {
            return Some(lexeme);
        }
        let lexeme = self.lexer.next(&mut self.cursor, trivia);
        if lexeme.kind == END {
            // Here `known` can only hold the one `Unknown` token of a text that is too large.
            self.known.as_mut()?.0.next()
        } else {
            Some(lexeme)
        }
    }
}

impl<'a, G: Grammar> Iterator for Tokens<'a, G> {
    type Item = Token<'a, G>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let lexeme = self.lexeme(&mut ())?;
        Some(Token::new(self.tables, self.text, lexeme))
    }
}

impl<G: Grammar> FusedIterator for Tokens<'_, G> {}

impl<G> core::fmt::Debug for Tokens<'_, G> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Tokens")
            .field("offset", &self.cursor.position)
            .finish_non_exhaustive()
    }
}
