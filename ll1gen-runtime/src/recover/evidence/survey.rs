//! Tells a new window which brackets are open, from the text or the tree that the main loop has already read.

use super::{MAX_BLANKS, indentation};
use crate::lex::{Cursor, Lexeme};
use crate::lines::is_break;
use crate::meter;
use crate::recover::Window;
use crate::tables::{END, UNKNOWN};
use crate::tree::{Builder, Visit};

impl Window<'_> {
    /// Follows the brackets from a cursor up to the window's start, with the lexer alone.
    pub(in crate::recover) fn survey_text(&mut self, mut cursor: Cursor) {
        let end = self.here.cursor.position;
        while cursor.position < end {
            let lexeme = self.source.next(&mut cursor, &mut ());
            if lexeme.start >= end || lexeme.kind == END {
                break;
            }
            self.outline.take(&mut self.nesting, lexeme);
            self.outline.forget_closed(&self.nesting);
            self.last_end = self.last_end.max(lexeme.end);
        }
    }

    /// Follows the brackets through an unfinished tree, and returns how many elements it has looked at.
    ///
    /// A node that ends at the indentation at which it starts holds no hint of a lost bracket, and counts as one token.
    /// So this looks at little more than the children of the rules that are open.
    pub(in crate::recover) fn survey_tree(&mut self, builder: &mut Builder) -> u64 {
        let mut work = 0;
        let mut traversal = builder.traverse();
        while let Some(visit) = traversal.next() {
            match visit {
                Visit::Token(token) => self.outline.take(&mut self.nesting, token.lexeme()),
                Visit::Enter(node) if node.kind == self.tables.error_node() => {
                    self.outline
                        .note_indentation(&mut self.nesting, node.lexeme());
                    traversal.skip_node();
                }
                Visit::Enter(node) if is_plain(self.text, node.lexeme()) => {
                    let as_token = Lexeme::new(UNKNOWN, node.start, node.end);
                    self.outline.take(&mut self.nesting, as_token);
                    traversal.skip_node();
                }
                Visit::Enter(_) => {}
                Visit::Leave(_) => continue,
            }
            meter::count(1);
            work += 1;
        }
        work
    }
}

/// Whether a node can count as one token. A node that ends in a keyword may close a bracket that was opened before the
/// node, so it cannot, unless it starts a line.
fn is_plain(text: &str, node: Lexeme) -> bool {
    let bytes = text.as_bytes();
    let Some(last) = bytes[node.span()].last() else {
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
    let line_break = bytes[from..offset].iter().rposition(is_break);
    let start = line_break
        .map(|at| from + at + 1)
        .or((from == 0).then_some(0))?;
    let blanks = bytes[start..offset]
        .iter()
        .take_while(|byte| matches!(byte, b' ' | b'\t'));
    let first = (start + blanks.count()) as u32;
    indentation(text, Lexeme::new(UNKNOWN, first, first + 1))
}
