//! Finds the end of a `nested` or `delimited` token, once its opener has matched.

use alloc::string::String;
use alloc::vec::Vec;

use super::closers::Closer;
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
    let groups = groups(lexer, block, &text[start..opened]);
    let (rest, starts_line) = (&text[opened..], text[..opened].ends_with(['\n', '\r']));
    let length = if block.closer.iter().any(|piece| piece.start.is_some()) {
        let starts = block.closer.iter().filter_map(|piece| piece.start);
        let mut closer = Closer::new(lexer, starts.zip(groups));
        match block.is_line {
            true => length_to_line(rest, starts_line, &mut |line| closer.matches(line)),
            false => closer.first_end(rest),
        }
    } else {
        let closer = closer_text(block, &groups);
        if block.is_line {
            length_to_line(rest, starts_line, &mut |line| line == closer)
        } else if block.nests.is_empty() {
            rest.find(&closer).map(|at| at + closer.len())
        } else {
            nested_length(rest.as_bytes(), block.nests.as_bytes(), closer.as_bytes())
        }
    };
    length.map_or((UNKNOWN, text.len()), |length| (kind, opened + length))
}

/// A text that would close a block with this opener.
pub(super) fn closer_of(lexer: &LexerTables, kind: u16, opener: &str) -> Option<String> {
    let block = lexer.blocks.iter().find(|block| block.kind == kind)?;
    Some(closer_text(block, &groups(lexer, block, opener)))
}

fn closer_text(block: &Block, groups: &[&str]) -> String {
    let pieces = block.closer.iter().zip(groups);
    pieces
        .flat_map(|(piece, group)| [&*piece.text, group])
        .collect()
}

/// For each piece of the closer, the text of the opener that comes after it.
fn groups<'t>(lexer: &LexerTables, block: &Block, mut opener: &'t str) -> Vec<&'t str> {
    let mut parts = Vec::new();
    for part in block.opener.iter() {
        let most = opener.len().saturating_sub(part.rest);
        let length = longest_prefix(lexer, part.start, opener, most);
        parts.push(&opener[..length]);
        opener = &opener[length..];
    }
    let pieces = block.closer.iter();
    pieces
        .map(|piece| piece.part.map_or("", |part| parts[part]))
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
fn length_to_line(
    text: &str,
    starts_line: bool,
    is_closer: &mut dyn FnMut(&str) -> bool,
) -> Option<usize> {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let content = line.strip_suffix('\n').unwrap_or(line);
        let content = content.strip_suffix('\r').unwrap_or(content);
        if (start > 0 || starts_line) && is_closer(content) {
            return Some(start + content.len());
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
