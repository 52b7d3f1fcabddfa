//! A file's comments, which are handed out in order as the reader comes to places that can hold one.
//!
//! So none is lost: one that stands where it cannot stay, as between a label and its colon, moves to the
//! next such place.

use std::collections::VecDeque;

use crate::notation::ll::{TokenKind, Tree};

#[derive(Clone, Debug)]
pub(super) struct Comment {
    pub text: String,
    pub start: usize,
    pub starts_line: bool,
    /// Whether nothing can follow it on its line, or nothing does.
    pub ends_line: bool,
    pub has_gap_before: bool,
    pub has_gap_after: bool,
}

impl Comment {
    /// Whether it stays among the symbols of a line, as `/* this */` can.
    pub fn is_inline(&self) -> bool {
        self.text.starts_with("/*")
            && !self.text.contains('\n')
            && !(self.starts_line && self.ends_line)
    }
}

#[derive(Default)]
pub(super) struct Comments(VecDeque<Comment>);

impl Comments {
    pub fn of(tree: &Tree<'_>) -> Self {
        let text = tree.text();
        let tokens = tree.walk().with_trivia().tokens();
        let comments = tokens
            .filter(|token| matches!(token.kind(), TokenKind::Comment | TokenKind::BlockComment));
        let describe = |span: std::ops::Range<usize>| {
            let (own, after) = (&text[span.clone()], &text[span.end..]);
            let before = breaks_before(text, span.start);
            let space = &after[..after.len() - after.trim_start().len()];
            let breaks_after = space.matches('\n').count();
            Comment {
                text: own.trim_end().to_string(),
                start: span.start,
                starts_line: before > 0 || text[..span.start].trim_end().is_empty(),
                ends_line: breaks_after > 0 || space == after || own.contains('\n'),
                has_gap_before: before > 1,
                has_gap_after: breaks_after > 1,
            }
        };
        Self(comments.map(|token| describe(token.span())).collect())
    }

    /// The next comments, as long as they pass a test.
    pub fn take_while(&mut self, test: impl Fn(&Comment) -> bool) -> Vec<Comment> {
        let count = self.0.iter().take_while(|comment| test(comment)).count();
        self.0.drain(..count).collect()
    }

    pub fn before(&mut self, offset: usize) -> Vec<Comment> {
        self.take_while(|comment| comment.start < offset)
    }
}

/// The line breaks in the white space right before an offset.
pub(super) fn breaks_before(text: &str, offset: usize) -> usize {
    let before = &text[..offset];
    before[before.trim_end().len()..].matches('\n').count()
}
