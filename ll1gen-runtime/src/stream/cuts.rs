//! Finds the items among the children of a root.

use alloc::vec::Vec;
use core::ops::Range;

use crate::grammar::Dynamic;
use crate::lex::{Cursor, Lexer, Stream};
use crate::tables::{ItemMark, Tables, TokenInfo};
use crate::tree::{Located, Storage};

/// One repetition.
pub(super) struct Cut {
    pub entries: Range<u32>,
    /// Where its last token ends.
    pub end: u32,
}

/// The items of a tree, in order. Without `is_whole`, its last one is left out; and also with it, unless the
/// stream has ended or the grammar marks an item's end.
pub(super) fn find(
    tables: &Tables,
    marks: &[ItemMark],
    tree: &Storage,
    is_whole: bool,
    has_ended: bool,
) -> Vec<Cut> {
    let root = tree.root(tables.tokens.len());
    let marks_end = marks[0].is_end;
    let mut cuts: Vec<Cut> = Vec::new();
    let (mut next, mut is_open) = (0, false);
    while next < root.last {
        let child = tree.child(tables.tokens.len(), &root, next);
        let is_marked = marks
            .iter()
            .any(|mark| (mark.kinds.0..=mark.kinds.1).contains(&child.kind));
        if !is_open || is_marked && !marks_end {
            let end = cuts.last().map_or(0, |last| last.end);
            cuts.push(Cut {
                entries: next..next,
                end,
            });
        }
        next = child.last + 1;
        is_open = !(is_marked && marks_end);
        if let Some(cut) = cuts.last_mut() {
            cut.entries.end = next;
            // A node without tokens lies at the next item's first.
            let has_token =
                usize::from(child.kind) < tables.tokens.len() || child.start < child.end;
            cut.end = if has_token { child.end } else { cut.end };
        }
    }
    if !has_ended && (!is_whole || is_open) {
        cuts.pop();
    }
    if !has_ended {
        cuts.truncate(count_fresh(tables, tree, root, &cuts));
    }
    cuts
}

/// How many items there are up to the last one after which a lexer can start afresh.
fn count_fresh(tables: &Tables, tree: &Storage, root: Located, cuts: &[Cut]) -> usize {
    let switches = |token: &TokenInfo| token.is(TokenInfo::PUSH | TokenInfo::POP);
    if tables.lexer.layout.is_none() && !tables.tokens.iter().any(switches) {
        return cuts.len();
    }
    let (mut lexer, mut cursor) = (Lexer::new::<Dynamic>(tables, ""), Cursor::default());
    let mut skipped = tree
        .trivia
        .iter()
        .filter(|skipped| switches(tables.token(skipped.kind)))
        .peekable();
    let (mut open, mut next) = (alloc::vec![root], 0);
    let mut count = 0;
    for (index, cut) in cuts.iter().enumerate() {
        while let Some(&parent) = open.last().filter(|_| next < cut.entries.end) {
            if next == parent.last {
                open.pop();
                next += 1;
                continue;
            }
            let child = tree.child(tables.tokens.len(), &parent, next);
            if usize::from(child.kind) >= tables.tokens.len() {
                open.push(child);
                continue;
            }
            while let Some(before) = skipped.next_if(|skipped| skipped.start < child.start) {
                lexer.take(&mut cursor, before.kind);
            }
            lexer.take(&mut cursor, child.kind);
            next += 1;
        }
        if cursor.is_fresh() {
            count = index + 1;
        }
    }
    count
}
