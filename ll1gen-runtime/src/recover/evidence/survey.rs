//! Catches up with the brackets of the text that the main loop has read.

use alloc::vec::Vec;

use super::{MAX_BLANKS, Nesting, Outline, indentation};
use crate::lex::{Cursor, Lexeme, Lexer, Stream};
use crate::tables::{END, Tables, UNKNOWN};
use crate::tree::{Located, Storage};

/// The brackets after the tokens from a cursor up to an offset, by the lexer alone; and where the last of those
/// tokens ends, if there is one.
pub(crate) fn of_text(
    lexer: &mut Lexer<'_>,
    mut cursor: Cursor,
    end: u32,
    outline: &mut Outline<'_>,
) -> (Nesting, Option<u32>) {
    let (mut nesting, mut last_end) = (Nesting::default(), None);
    while cursor.position < end {
        let lexeme = lexer.read(&mut cursor, None, &mut ());
        if lexeme.start >= end || lexeme.kind == END {
            break;
        }
        lexer.take(&mut cursor, lexeme.kind);
        outline.take(&mut nesting, lexeme);
        last_end = last_end.max(Some(lexeme.end));
    }
    (nesting, last_end)
}

/// The brackets after the first `count` entries of an unfinished tree, and how many elements were looked at.
///
/// A node that ends at the indentation at which it starts has nothing to show, and counts as one token. So
/// little more is looked at than the children of the rules that are open.
pub(crate) fn of_tree(
    tables: &Tables,
    text: &str,
    tree: &Storage,
    count: u32,
    outline: &mut Outline<'_>,
) -> (Nesting, u64) {
    let mut nesting = Nesting::default();
    let mut work = 0;
    let tokens = tables.tokens.len();
    // Each node that is being gone through, with the first entry of its next child.
    let mut open = Vec::new();
    let (mut parent, mut next) = (None::<Located>, 0);
    loop {
        while let Some(node) = parent.filter(|node| next == node.last) {
            (parent, next) = (open.pop().flatten(), node.last + 1);
        }
        if next >= count {
            return (nesting, work);
        }
        work += 1;
        let element = match &parent {
            Some(parent) => tree.child(tokens, parent, next),
            None => tree.outermost(tokens, next, count),
        };
        let lexeme = Lexeme::new(element.kind, element.start, element.end);
        if usize::from(element.kind) < tokens {
            outline.take(&mut nesting, lexeme);
        } else if element.kind == tables.error_node() {
            outline.pass(&mut nesting, lexeme);
        } else if is_plain(text, lexeme) {
            outline.take(
                &mut nesting,
                Lexeme {
                    kind: UNKNOWN,
                    ..lexeme
                },
            );
        } else {
            open.push(parent.replace(element));
            continue;
        }
        next = element.last + 1;
    }
}

/// Whether a node can be passed over. One that ends in a keyword may close what the tokens before it open,
/// unless it starts a line.
fn is_plain(text: &str, node: Lexeme) -> bool {
    let bytes = text.as_bytes();
    let Some(last) = bytes[node.start as usize..node.end as usize].last() else {
        return true;
    };
    let last_line = line_indentation(text, node.end as usize - 1);
    match indentation(text, node) {
        Some(first_line) => last_line.is_none_or(|last_line| last_line == first_line),
        None => {
            !last.is_ascii_alphabetic() && last_line == line_indentation(text, node.start as usize)
        }
    }
}

/// The indentation of the line that holds an offset, unless that is a very long one.
fn line_indentation(text: &str, offset: usize) -> Option<u16> {
    let bytes = text.as_bytes();
    let from = offset.saturating_sub(MAX_BLANKS);
    let line_break = bytes[from..offset]
        .iter()
        .rposition(|byte| matches!(byte, b'\n' | b'\r'));
    let start = line_break
        .map(|at| from + at + 1)
        .or((from == 0).then_some(0))?;
    let blanks = bytes[start..offset]
        .iter()
        .take_while(|byte| matches!(byte, b' ' | b'\t'));
    let first = (start + blanks.count()) as u32;
    indentation(text, Lexeme::new(UNKNOWN, first, first + 1))
}
