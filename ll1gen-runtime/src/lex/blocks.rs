//! Finds the end of a `nested` or `delimited` token, once its opener has matched.

use alloc::string::String;
use alloc::vec::Vec;

use crate::tables::{Block, DEAD, LexerTables, UNKNOWN};

/// The kind and end of the block whose opener is `text[start..opened]`.
///
/// A block that is never closed becomes one unknown token up to the end of input. Falling back to a shorter token would
/// read that text again for every opener in it.
#[inline(never)]
pub(super) fn close(
    lexer: &LexerTables,
    text: &str,
    kind: u16,
    start: usize,
    opened: usize,
) -> (u16, usize) {
    let Some(block) = lexer.blocks.iter().find(|block| block.kind == kind) else {
        return (kind, opened);
    };
    let closer = closer(lexer, block, &text[start..opened]);
    let rest = &text[opened..];
    let length = if block.is_line {
        length_to_line(rest, &closer, text[..opened].ends_with(['\n', '\r']))
    } else if block.nests.is_empty() {
        rest.find(&closer).map(|at| at + closer.len())
    } else {
        nested_length(rest.as_bytes(), block.nests.as_bytes(), closer.as_bytes())
    };
    length.map_or((UNKNOWN, text.len()), |length| (kind, opened + length))
}

/// The text that would close a block with this opener.
pub(super) fn closer_of(lexer: &LexerTables, kind: u16, opener: &str) -> Option<String> {
    let block = lexer.blocks.iter().find(|block| block.kind == kind)?;
    Some(closer(lexer, block, opener))
}

fn closer(lexer: &LexerTables, block: &Block, mut opener: &str) -> String {
    let mut parts = Vec::new();
    for part in block.opener.iter() {
        let most = opener.len().saturating_sub(part.rest);
        let length = longest_prefix(lexer, part.start, opener, most);
        parts.push(&opener[..length]);
        opener = &opener[length..];
    }
    block
        .closer
        .iter()
        .flat_map(|piece| [&*piece.text, piece.part.map_or("", |part| parts[part])])
        .collect()
}

fn longest_prefix(lexer: &LexerTables, mut state: u16, text: &str, most: usize) -> usize {
    let mut longest = 0;
    for (at, character) in text.char_indices() {
        state = lexer.step(state, character);
        let end = at + character.len_utf8();
        if state == DEAD || end > most {
            break;
        }
        if !lexer.accepts(state).is_empty() {
            longest = end;
        }
    }
    longest
}

/// The length up to the end of the first whole line that is the closer, without its line break.
fn length_to_line(text: &str, closer: &str, starts_line: bool) -> Option<usize> {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let content = line.strip_suffix('\n').unwrap_or(line);
        let content = content.strip_suffix('\r').unwrap_or(content);
        if content == closer && (start > 0 || starts_line) {
            return Some(start + closer.len());
        }
        start += line.len();
    }
    None
}

fn nested_length(bytes: &[u8], opener: &[u8], closer: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        at += bytes[at..]
            .iter()
            .position(|byte| [opener.first(), closer.first()].contains(&Some(byte)))?;
        if bytes[at..].starts_with(closer) {
            (depth, at) = (depth - 1, at + closer.len());
        } else if bytes[at..].starts_with(opener) {
            (depth, at) = (depth + 1, at + opener.len());
        } else {
            at += 1;
        }
    }
    Some(at)
}
