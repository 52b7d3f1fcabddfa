//! How to colour a token, for any grammar.

use super::token::Token;
use crate::grammar::Grammar;
use crate::tables::UNKNOWN;

/// A class of tokens for syntax highlighting. [`Token::highlight`] gives it.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::Highlight;
///
/// assert_eq!(json::tokens("null").next().unwrap().highlight(), Some(Highlight::Keyword));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// A literal that is a word, such as `if` or `#include`.
    Keyword,
    /// Any other literal, except brackets, `,` and `;`.
    Operator,
    /// A skipped token that is not white space.
    Comment,
    /// A token of a pattern that starts with a digit, after any sign or point.
    Number,
    /// A token of a pattern that is one word.
    Name,
    /// Any other token of a pattern, such as one with quotes or spaces.
    String,
}

impl<G: Grammar> Token<'_, G> {
    /// The class to colour the token by. It is `None` for white space, brackets, `,`, `;` and unknown text.
    ///
    /// A grammar does not say what its patterns mean, so the class of such a token depends on how its text looks.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// use ll1gen_runtime::Highlight::{Comment, Name, Number, Operator};
    ///
    /// let classes = lua::tokens("x = (1) -- one").with_trivia().filter_map(|token| token.highlight());
    /// assert!(classes.eq([Name, Operator, Number, Comment]));
    /// ```
    pub fn highlight(&self) -> Option<Highlight> {
        let text = self.text().trim();
        let literal = &self.tables().token(self.lexeme.kind).text;
        let unsigned = text.trim_start_matches(['+', '-', '.']);
        let quotes = ['"', '\'', '`'];
        Some(match text {
            "" | "\u{feff}" => return None,
            _ if self.lexeme.kind == UNKNOWN => return None,
            _ if self.is_trivia() => Highlight::Comment,
            _ if is_word(literal) => Highlight::Keyword,
            "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" => return None,
            _ if !literal.is_empty() => Highlight::Operator,
            _ if unsigned.starts_with(|first: char| first.is_ascii_digit()) => Highlight::Number,
            _ if text.contains(quotes) || text.contains(char::is_whitespace) => Highlight::String,
            _ if is_word(text) => Highlight::Name,
            _ => Highlight::String,
        })
    }
}

/// Whether a text starts with a letter, or with one sign and then a letter, as `#include` does.
pub fn is_word(text: &str) -> bool {
    let mut characters = text.chars();
    let is_letter = |own: char| own.is_alphabetic() || own == '_';
    match characters.next() {
        Some('#' | '@' | '$' | '%' | '\\' | '.') => characters.next().is_some_and(is_letter),
        first => first.is_some_and(is_letter),
    }
}
