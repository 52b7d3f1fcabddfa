//! The ways to parse that tools need: a part of a text, and a text that the tree then owns.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

use super::{Parser, prefix};
use crate::error::{Details, Error};
use crate::external::Scans;
use crate::grammar::Grammar;
use crate::lex::{Lexer, MAX_INPUT, TokenSource};
use crate::recover::{Input, Window, completion};
use crate::tree::{OwnedTree, Tree, Untyped};

impl<'g, G: Scans<S>, const ENTRY: usize, S: Clone> Parser<'g, G, ENTRY, S> {
    /// Parses the longest valid prefix of a text, and returns its tree and the rest of the text. White space and
    /// comments after the prefix belong to the tree, so the rest starts at a token or at unknown text.
    ///
    /// It reads on to the first token that no sentence can have, at a fraction of the speed of `parse`.
    ///
    /// # Errors
    /// The first error in the text, if no part before it is a sentence.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, rest) = json::parser().parse_prefix("[1] and more")?;
    /// assert_eq!((tree.root().text(), rest), ("[1]", "and more"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_prefix<'a>(
        &mut self,
        text: &'a str,
    ) -> Result<(Tree<'a, G, ENTRY>, &'a str), Error<G>>
    where
        'g: 'a,
    {
        self.check_size(text)?;
        self.check_fallbacks(text)?;
        let found = if G::HAS_SCANNER {
            prefix::end_of_longest(self.tables, self.entry, &mut self.replay_source(text))
        } else {
            let mut lexer = Lexer::new::<G>(self.tables, text);
            prefix::end_of_longest(self.tables, self.entry, &mut lexer)
        };
        let found = found.map_err(|stop| self.locate(Details::of_stop(stop).into(), text))?;
        // If no part of the text is a sentence, parsing all of it gives the error.
        let end = found.unwrap_or(text.len());
        Ok((self.parse(&text[..end])?, &text[end..]))
    }

    /// The tokens that could be typed at an offset, after the text before it. Errors in that text are repaired.
    ///
    /// Inside a comment or a string, the result is empty. Inside a word, it has the tokens that could replace the word.
    /// At the end of a word, it has the tokens that could follow the word. So to complete a word, ask at its start.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let kinds = json::parser().expected_at("[1 ]", 3);
    /// assert!(kinds.map(json::TokenKind::name).eq([",", "]"]));
    /// ```
    pub fn expected_at(
        &self,
        text: &str,
        offset: usize,
    ) -> impl ExactSizeIterator<Item = G::TokenKind> + use<G, ENTRY, S> {
        let mut kinds = Vec::new();
        if offset.min(text.len()) < MAX_INPUT - 2 && self.check_fallbacks(text).is_ok() {
            let (text, offset) = completion::text_to_read(text, offset);
            kinds = if G::HAS_SCANNER {
                self.expected_in(&text, offset, &mut self.replay_source(&text))
            } else {
                self.expected_in(&text, offset, &mut Lexer::new::<G>(self.tables, &text))
            };
        }
        kinds.into_iter().map(G::token_kind)
    }

    fn expected_in(&self, text: &str, offset: u32, source: &mut impl TokenSource) -> Vec<u16> {
        let mut input = Input::<G, _>::new(self.tables, self.entry, text, source);
        completion::expected_at(Window::open_at_start(&mut input), offset)
    }

    /// Like [`Self::parse`], into a tree that takes over the text.
    ///
    /// # Errors
    /// The first error in the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parser().parse_owned("[1]".to_string())?.text(), "[1]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_owned(&mut self, text: String) -> Result<OwnedTree<G, ENTRY>, Error<G>> {
        let storage = self.parse(&text)?.untyped.storage;
        let untyped = Untyped::new(self.tables, Cow::Owned(text), storage);
        Ok(OwnedTree::new(untyped))
    }

    /// Like [`Self::parse_recovering`], into a tree that takes over the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, errors) = json::parser().parse_owned_recovering("[1".to_string());
    /// assert_eq!((tree.text(), errors.len()), ("[1", 1));
    /// ```
    pub fn parse_owned_recovering(
        &mut self,
        mut text: String,
    ) -> (OwnedTree<G, ENTRY>, Vec<Error<G>>) {
        let (tree, errors) = self.parse_recovering(&text);
        let (length, storage) = (tree.text().len(), tree.untyped.storage);
        // If the text is too large, the tree has no text.
        text.truncate(length);
        let untyped = Untyped::new(self.tables, Cow::Owned(text), storage);
        (OwnedTree::new(untyped), errors)
    }
}

/// Only for the first entry point, so that `OwnedTree::try_from` needs no annotation.
impl<G: Grammar> TryFrom<String> for OwnedTree<G> {
    type Error = Error<G>;

    fn try_from(text: String) -> Result<Self, Error<G>> {
        let message = "this type names no parser: call `parse_owned` on one";
        let tables = G::tables().ok_or_else(|| Error::custom("", 0..0, message))?;
        Parser::new(tables, 0).parse_owned(text)
    }
}

impl<G: Grammar> FromStr for OwnedTree<G> {
    type Err = Error<G>;

    fn from_str(text: &str) -> Result<Self, Error<G>> {
        Self::try_from(String::from(text))
    }
}
