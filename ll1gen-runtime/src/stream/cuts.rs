//! Finds the items among the children of a root.

use alloc::vec::Vec;
use core::ops::Range;

use crate::grammar::Dynamic;
use crate::lex::{Cursor, Lexeme, Lexer, TokenSource};
use crate::tables::{ItemMark, Tables, TokenInfo};
use crate::tree::{Storage, Traversal, Visit};

/// One item of the stream, as a part of the tree.
pub(super) struct Cut {
    pub records: Range<u32>,
    /// Where its last token ends.
    pub end: u32,
}

/// The items of a tree that are certain, in order. Until the stream has ended, the last item counts only if it
/// `is_whole` and the grammar marks an item's end.
pub(super) fn find(
    tables: &Tables,
    marks: &[ItemMark],
    tree: &Storage,
    is_whole: bool,
    has_ended: bool,
) -> Vec<Cut> {
    let marks_end = marks[0].is_end;
    let mut cuts: Vec<Cut> = Vec::new();
    let mut is_open = false;
    // The first visit enters the root.
    let mut traversal = Traversal::new(tree, tree.records.len());
    traversal.next();
    while let Some(Visit::Token(child) | Visit::Enter(child)) = traversal.next() {
        let is_token = tree.is_token(child.kind);
        if !is_token {
            traversal.skip_node();
        }
        let has_kind = |mark: &ItemMark| (mark.kinds.0..=mark.kinds.1).contains(&child.kind);
        let is_marked = marks.iter().any(has_kind);
        if !is_open || is_marked && !marks_end {
            let end = cuts.last().map_or(0, |last| last.end);
            let records = child.first..child.first;
            cuts.push(Cut { records, end });
        }
        is_open = !(is_marked && marks_end);
        if let Some(cut) = cuts.last_mut() {
            cut.records.end = child.last + 1;
            // A node without tokens lies at the first token of the next item.
            if is_token || child.start < child.end {
                cut.end = child.end;
            }
        }
    }
    if !has_ended {
        cuts.pop_if(|_| !is_whole || is_open);
        cuts.truncate(count_fresh(tables, tree, &cuts));
    }
    cuts
}

/// How many of the items can be cut off. The next attempt starts with a new lexer, so the last of them must leave no
/// mode, bracket, level or line open.
fn count_fresh(tables: &Tables, tree: &Storage, cuts: &[Cut]) -> usize {
    let switches = |token: &TokenInfo| token.is(TokenInfo::SWITCHES_MODE);
    if tables.lexer.layout.is_none() && !tables.tokens.iter().any(switches) {
        return cuts.len();
    }
    let (mut lexer, mut cursor) = (Lexer::new::<Dynamic>(tables, ""), Cursor::start(tables));
    let switches = |skipped: &&Lexeme| switches(tables.token(skipped.kind));
    let mut skipped = tree.trivia.iter().filter(switches).peekable();
    let mut visits = Traversal::new(tree, tree.records.len()).peekable();
    let mut levels = OpenLevels::default();
    let mut count = 0;
    for (index, cut) in cuts.iter().enumerate() {
        let is_later =
            |visit: &Visit| matches!(visit, Visit::Token(token) if token.first >= cut.records.end);
        while let Some(visit) = visits.next_if(|visit| !is_later(visit)) {
            let Visit::Token(token) = visit else { continue };
            while let Some(before) = skipped.next_if(|skipped| skipped.start < token.start) {
                lexer.take(&mut cursor, *before);
            }
            levels.take(tables, token.kind);
            lexer.take(&mut cursor, token.lexeme());
        }
        if cursor.is_fresh(tables) && !levels.has_level_or_line_open() {
            count = index + 1;
        }
    }
    count
}

/// The levels of layout that some tokens leave open. A lexer that only takes tokens does not follow those.
#[derive(Default)]
struct OpenLevels {
    /// For each, whether it is a block that `after` has opened.
    are_blocks: Vec<bool>,
    follows_opener: bool,
    follows_block: bool,
}

impl OpenLevels {
    fn take(&mut self, tables: &Tables, kind: u16) {
        let Some(layout) = tables.lexer.layout else {
            return;
        };
        if kind == layout.indent {
            self.are_blocks.push(self.follows_opener);
        }
        self.follows_block = kind == layout.dedent && self.are_blocks.pop() == Some(true);
        self.follows_opener = tables.token(kind).is(TokenInfo::OPENS_OFFSIDE_BLOCK);
    }

    fn has_level_or_line_open(&self) -> bool {
        self.follows_block || !self.are_blocks.is_empty()
    }
}
