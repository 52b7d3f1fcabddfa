//! Which token, and so which nodes, a comment belongs to.
//!
//! The skipped text between two tokens is cut at its first line break. What comes before that *trails* the
//! first token, and the rest *leads* the second:
//!
//! ```text
//! a = 1  -- trails `1`, and so the assignment
//! -- leads `b`, and so the call
//! b()
//! ```

use core::ops::Range;

use super::node::Node;
use super::storage::Located;
use super::token::Token;
use super::untyped::Untyped;
use crate::grammar::Grammar;
use crate::lex::Lexeme;

impl Untyped<'_> {
    /// The first skipped token in a part of the text that holds only skipped tokens.
    pub(super) fn first_skipped(&self, gap: Range<u32>) -> Option<Lexeme> {
        Lexeme::in_gap(&self.storage.trivia, self.tables().lexer.blank, gap)
    }

    /// The last skipped token in a part of the text that holds only skipped tokens.
    pub(super) fn last_skipped(&self, gap: Range<u32>) -> Option<Lexeme> {
        Lexeme::last_in_gap(&self.storage.trivia, self.tables().lexer.blank, gap)
    }

    /// The skipped tokens in a part of the text that has no others.
    fn skipped(&self, mut gap: Range<u32>) -> impl Iterator<Item = Lexeme> + Clone {
        core::iter::from_fn(move || {
            let lexeme = self.first_skipped(gap.clone())?;
            gap.start = lexeme.end;
            Some(lexeme)
        })
    }

    /// The skipped text around an offset that is not inside a token. Empty tokens do not end it.
    pub(super) fn gap_at(&self, offset: u32) -> Range<u32> {
        let index = self.index();
        let count = index.count_tokens(|token| token.end <= offset);
        let mut before = (0..count).rev().map_while(|number| index.token(number));
        let mut after = (count..).map_while(|number| index.token(number));
        let has_text = |token: &Located| token.start < token.end;
        let (previous, next) = (before.find(has_text), after.find(has_text));
        previous.map_or(0, |token| token.end)
            ..next.map_or(self.text.len() as u32, |token| token.start)
    }

    /// The skipped token at an offset that is not inside any stored token.
    pub(super) fn skipped_at(&self, offset: u32) -> Option<Lexeme> {
        let gap = self.gap_at(offset);
        let start = self.last_skipped(gap.start..offset + 1)?.start;
        self.first_skipped(start..gap.end)
    }

    /// Where the trailing part of a gap ends.
    fn trailing_end(&self, gap: Range<u32>) -> u32 {
        let is_break = |character| matches!(character, '\n' | '\r');
        if gap.start == 0 || self.text[..gap.start as usize].ends_with(is_break) {
            return gap.start;
        }
        let text = |lexeme: &Lexeme| &self.text[lexeme.span()];
        match self
            .skipped(gap.clone())
            .find(|lexeme| text(lexeme).contains(is_break))
        {
            Some(blank) if text(&blank).trim().is_empty() => blank.start,
            Some(comment) => comment.end,
            None => gap.end,
        }
    }

    /// The part of a gap that trails what is before it. That is all of it, if nothing comes after.
    fn trailing_part(&self, gap: Range<u32>, is_last: bool) -> Range<u32> {
        if is_last {
            gap
        } else {
            gap.start..self.trailing_end(gap)
        }
    }
}

impl<'t> Untyped<'t> {
    /// The leading trivia of the node or token with a span.
    fn leading<G: Grammar>(
        &'t self,
        span: Range<u32>,
    ) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        let gap = self.gap_at(span.start);
        let has_text = gap.end < span.end;
        self.trivia(if has_text {
            self.trailing_end(gap.clone())..gap.end
        } else {
            0..0
        })
    }

    /// The same as [`Self::skipped`], as tokens.
    fn trivia<G: Grammar>(
        &'t self,
        part: Range<u32>,
    ) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        self.skipped(part)
            .map(move |lexeme| Token::in_tree(self, None, lexeme))
    }
}

impl<'t, G: Grammar> Node<'t, G> {
    /// The comments and white space before the node's first token, except those that trail the token before it (see
    /// [`Self::trailing_trivia`]). At the start of the text, all of them are included. Nodes that start with the same
    /// token have the same leading trivia, and a node without text has none.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("a() -- one\n-- two\nb()")?;
    /// let call = tree.node_at(18).unwrap();
    /// assert!(call.leading_trivia().map(|token| token.text()).eq(["\n", "-- two", "\n"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leading_trivia(&self) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        self.tree.leading(self.located.start..self.located.end)
    }

    /// The comments and white space after the node's last token that start on the same line, up to the white space that
    /// holds the line break. Nodes that end with the same token have the same trailing trivia. The root's trailing
    /// trivia reach to the end of the text.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("a() -- one\n-- two\nb()")?;
    /// let call = tree.node_at(0).unwrap();
    /// assert!(call.trailing_trivia().map(|token| token.text()).eq([" ", "-- one"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trailing_trivia(&self) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        let gap = self.tree.gap_at(self.located.end);
        let has_text = gap.start > self.located.start;
        let gap = if has_text || self.is_root() {
            gap
        } else {
            0..0
        };
        self.tree
            .trivia(self.tree.trailing_part(gap, self.is_root()))
    }
}

/// Each skipped token of a text is in the leading or the trailing trivia of exactly one token. Only in a text that has
/// no other token do the skipped ones belong to the root alone.
///
/// A token has no trivia if it has no text, is skipped itself, or is not from a tree.
impl<'t, G: Grammar> Token<'t, G> {
    /// The comments and white space before the token, except those that trail the token before it.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("t = { -- one\n-- two\n}")?;
    /// let closer = tree.root().last_token().unwrap();
    /// assert!(closer.leading_trivia().map(|token| token.text()).eq(["\n", "-- two", "\n"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leading_trivia(&self) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        let span = self.lexeme.start..self.lexeme.end;
        let trivia = self.tree_with_trivia().map(|tree| tree.leading(span));
        trivia.into_iter().flatten()
    }

    /// The comments and white space after the token that start on the same line, up to the white space that holds the
    /// line break. The last token's trailing trivia reach to the end of the text.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("t = { -- one\n-- two\n}")?;
    /// let opener = tree.token_at(4).unwrap();
    /// assert!(opener.trailing_trivia().map(|token| token.text()).eq([" ", "-- one"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trailing_trivia(&self) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        let trivia = self.tree_with_trivia().map(|tree| {
            let gap = tree.gap_at(self.lexeme.end);
            let is_last = gap.end as usize == tree.text.len();
            tree.trivia(tree.trailing_part(gap, is_last))
        });
        trivia.into_iter().flatten()
    }

    /// The token's tree, if the token can have trivia.
    fn tree_with_trivia(&self) -> Option<&'t Untyped<'t>> {
        let has_text = self.lexeme.start < self.lexeme.end;
        self.tree().filter(|_| has_text && !self.is_trivia())
    }
}
