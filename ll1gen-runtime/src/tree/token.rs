//! The handle on a token.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Range;

use super::storage::Located;
use super::untyped::Untyped;
use crate::grammar::Grammar;
use crate::lex::Lexeme;
use crate::tables::Tables;

/// A token: its kind and its text. Two tokens are equal if their kinds, spans and texts are. It displays as
/// its text.
///
/// ```
/// # use ll1gen_grammars::json;
/// let token = json::tokens(" 42").next().unwrap();
/// assert_eq!(format!("{:?}", token), r#"NUMBER 1..3 "42""#);
/// ```
#[derive(Clone, Copy)]
pub struct Token<'a, G> {
    pub(super) origin: Origin<'a>,
    pub(crate) lexeme: Lexeme,
    grammar: PhantomData<G>,
}

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// It comes from the lexer or is given to an action, so there is no tree.
    Text(&'a Tables, &'a str),
    /// The token's tree and its record there. A skipped token has no record.
    Tree(&'a Untyped<'a>, Option<u32>),
}

/// The spacing of a missing token that is in no tree. A token has no other use for its spacing, and a field for this
/// would make every token larger.
const MADE_UP: u16 = u16::MAX;

impl<'a, G: Grammar> Token<'a, G> {
    #[inline(always)]
    pub(crate) fn new(tables: &'a Tables, source: &'a str, lexeme: Lexeme) -> Self {
        Self {
            origin: Origin::Text(tables, source),
            lexeme,
            grammar: PhantomData,
        }
    }

    /// Makes [`Self::is_missing`] true of a token that is in no tree.
    #[inline(always)]
    pub(crate) fn mark_as_missing(&mut self) {
        self.lexeme.spacing_offset = MADE_UP;
    }

    #[inline]
    pub(super) fn in_tree(tree: &'a Untyped<'a>, record: Option<u32>, lexeme: Lexeme) -> Self {
        Self {
            origin: Origin::Tree(tree, record),
            lexeme,
            grammar: PhantomData,
        }
    }

    #[inline]
    pub(super) fn stored(tree: &'a Untyped<'a>, located: Located) -> Self {
        Self::in_tree(tree, Some(located.last), located.lexeme())
    }

    /// Its tree, unless it comes straight from the lexer or is given to an action.
    pub(crate) fn tree(&self) -> Option<&'a Untyped<'a>> {
        match self.origin {
            Origin::Text(..) => None,
            Origin::Tree(tree, _) => Some(tree),
        }
    }

    pub(super) fn tables(&self) -> &'a Tables {
        match self.origin {
            Origin::Text(tables, _) => tables,
            Origin::Tree(tree, _) => tree.tables(),
        }
    }

    /// Its kind.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let token = json::tokens(" 42").next().unwrap();
    /// assert_eq!(token.kind(), json::TokenKind::Number);
    /// ```
    #[inline]
    pub fn kind(&self) -> G::TokenKind {
        G::token_kind(self.lexeme.kind)
    }

    /// Its declared name, else its literal text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(json::tokens("[42").map(|token| token.name()).eq(["[", "NUMBER"]));
    /// ```
    pub fn name(&self) -> &'a str {
        &self.tables().token(self.lexeme.kind).name
    }

    /// Its bytes in the input.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let token = json::tokens(" 42").next().unwrap();
    /// assert_eq!(token.span(), 1..3);
    /// ```
    #[inline]
    pub fn span(&self) -> Range<usize> {
        match self.origin {
            Origin::Text(..) => self.lexeme.span(),
            Origin::Tree(tree, _) => tree.span(self.lexeme.start, self.lexeme.end),
        }
    }

    /// The text of the span.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let token = json::tokens(" 42").next().unwrap();
    /// assert_eq!(token.text(), "42");
    /// ```
    #[inline]
    pub fn text(&self) -> &'a str {
        let source = match self.origin {
            Origin::Text(_, source) => source,
            Origin::Tree(tree, _) => &tree.text,
        };
        &source[self.lexeme.span()]
    }

    /// Whether recovery made the token up. Such a token has no text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, _) = json::parse_recovering("[");
    /// assert!(tree.walk().tokens().map(|token| token.is_missing()).eq([false, true]));
    /// ```
    pub fn is_missing(&self) -> bool {
        let Origin::Tree(tree, Some(record)) = self.origin else {
            return self.lexeme.spacing_offset == MADE_UP;
        };
        self.lexeme.start == self.lexeme.end
            && tree.storage.missing().binary_search(&record).is_ok()
    }

    /// Whether it is a skipped token, such as a comment or white space.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(json::tokens(" 1").with_trivia().map(|token| token.is_trivia()).eq([true, false]));
    /// ```
    pub fn is_trivia(&self) -> bool {
        self.lexeme.kind >= self.tables().lexer.first_skip
    }
}

impl<G: Grammar> PartialEq for Token<'_, G> {
    fn eq(&self, other: &Self) -> bool {
        let facts = |token: &Self| (token.lexeme.kind, token.span(), token.is_missing());
        facts(self) == facts(other) && self.text() == other.text()
    }
}

impl<G: Grammar> Eq for Token<'_, G> {}

impl<G: Grammar> Hash for Token<'_, G> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.lexeme.kind, self.span()).hash(state);
    }
}

impl<G: Grammar> fmt::Display for Token<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

impl<G: Grammar> fmt::Debug for Token<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let literal = &self.tables().token(self.lexeme.kind).text;
        if literal == self.name() {
            write!(f, "{literal:?}")
        } else {
            f.write_str(self.name())
        }?;
        write!(f, " {:?}", self.span())?;
        match self.text() {
            _ if self.is_missing() => f.write_str(" missing"),
            text if text == self.name() && text == literal => Ok(()),
            text => write!(f, " {text:?}"),
        }
    }
}
