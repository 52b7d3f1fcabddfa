//! Which node a comment belongs to.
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
use super::token::Token;
use super::untyped::Untyped;
use crate::grammar::Grammar;
use crate::lex::Lexeme;

impl Untyped<'_> {
    /// The skipped tokens in a part of the text that has no others.
    pub(super) fn skipped(&self, mut gap: Range<u32>) -> impl Iterator<Item = Lexeme> + Clone {
        core::iter::from_fn(move || {
            let lexeme =
                Lexeme::in_gap(&self.storage.trivia, self.tables().lexer.blank, gap.clone())?;
            gap.start = lexeme.end;
            Some(lexeme)
        })
    }

    /// The skipped text around an offset that is not inside a token. Empty tokens do not end it.
    pub(super) fn gap_at(&self, offset: u32) -> Range<u32> {
        let index = self.index();
        let count = index.count_tokens(|token| token.end <= offset);
        let before = (0..count).rev().map_while(|number| index.token(number));
        let after = (count..).map_while(|number| index.token(number));
        let start = before
            .filter(|token| token.start < token.end)
            .map(|token| token.end)
            .next();
        let end = after
            .filter(|token| token.start < token.end)
            .map(|token| token.start)
            .next();
        start.unwrap_or(0)..end.unwrap_or(self.text.len() as u32)
    }

    /// The skipped token that holds an offset which is in no other.
    pub(super) fn skipped_at(&self, offset: u32) -> Option<Lexeme> {
        let (gap, recorded, blank) = (
            self.gap_at(offset),
            &self.storage.trivia,
            self.tables().lexer.blank,
        );
        let start = Lexeme::last_in_gap(recorded, blank, gap.start..offset + 1)?.start;
        Lexeme::in_gap(recorded, blank, start..gap.end)
    }

    /// Where the trailing part of a gap ends.
    fn cut(&self, gap: Range<u32>) -> u32 {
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
}

impl<'t, G: Grammar> Node<'t, G> {
    /// The skipped tokens before its first token that do not trail the token before; at the start of the
    /// text, all. Nodes that start with the same token share them, and a node without text has none.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("a() -- one\n-- two\nb()")?;
    /// let call = tree.node_at(18).unwrap();
    /// assert!(call.leading_trivia().map(|token| token.text()).eq(["\n", "-- two", "\n"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leading_trivia(&self) -> impl Iterator<Item = Token<'t, G>> + Clone + use<'t, G> {
        let gap = self.tree.gap_at(self.located.start);
        let has_text = gap.end < self.located.end;
        self.trivia(has_text.then(|| self.tree.cut(gap.clone())..gap.end))
    }

    /// The skipped tokens after its last token that start on that one's line, up to the white space that holds
    /// the line break. Nodes that end with the same token share them, and the root has all up to the end.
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
        if self.is_root() {
            return self.trivia(Some(gap));
        }
        let has_text = gap.start > self.located.start;
        self.trivia(has_text.then(|| gap.start..self.tree.cut(gap)))
    }

    fn trivia(&self, part: Option<Range<u32>>) -> SkippedTokens<'t, G> {
        SkippedTokens {
            node: *self,
            left: part.unwrap_or(0..0),
        }
    }
}

#[derive(Clone)]
struct SkippedTokens<'t, G> {
    node: Node<'t, G>,
    left: Range<u32>,
}

impl<'t, G: Grammar> Iterator for SkippedTokens<'t, G> {
    type Item = Token<'t, G>;

    fn next(&mut self) -> Option<Self::Item> {
        let lexeme = self.node.tree.skipped(self.left.clone()).next()?;
        self.left.start = lexeme.end;
        Some(Token::in_tree(self.node.tree, None, lexeme))
    }
}
