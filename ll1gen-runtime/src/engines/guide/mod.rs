//! Reads a token that depends on the parser, as `split` and `contextual` tokens do.
//!
//! A `contextual` token competes only if the parser can take it. A split token, such as `>>`, is read whole if only
//! the whole fits, and in parts if only a part fits. Where both fit, the readings [`race`] over the text after them.
//!
//! The answer depends only on the text and on the tokens before. So the main loop, its lookahead and recovery all read
//! the same token.

pub(super) mod race;

use alloc::vec::Vec;

use super::Oracle;
use crate::lex::{Cursor, Lexeme, TokenSource, Trivia};
use crate::tables::{Spacing, Tables, TokenInfo, UNKNOWN};

/// A token that was read and not yet taken, with the cursor after it.
#[derive(Clone, Copy)]
pub(crate) struct Scanned {
    pub lexeme: Lexeme,
    pub after: Cursor,
}

impl Scanned {
    /// The token at the place where a user would point to it. An empty token of layout lies at the end of the line
    /// before, but it is caused by the indentation of the line after.
    pub fn shown(self) -> Lexeme {
        let mut lexeme = self.lexeme;
        if lexeme.start == lexeme.end {
            (lexeme.start, lexeme.end) = (self.after.position, self.after.position);
        }
        lexeme
    }
}

/// Reads the token after a cursor, and does not take it.
pub(crate) fn read(
    oracle: &mut Oracle<'_, '_>,
    source: &mut dyn TokenSource,
    mut after: Cursor,
    trivia: &mut dyn Trivia,
) -> Scanned {
    let lexeme = read_in_place(oracle, source, &mut after, trivia);
    Scanned { lexeme, after }
}

/// Like [`read`], but it moves the given cursor. The main loop uses this, since copying a cursor that was just written
/// is slow.
#[inline(always)]
pub(super) fn read_in_place(
    oracle: &mut Oracle<'_, '_>,
    source: &mut dyn TokenSource,
    cursor: &mut Cursor,
    trivia: &mut dyn Trivia,
) -> Lexeme {
    let (lexeme, split) = read_whole(oracle, source, cursor, trivia);
    let Some(split) = split else {
        return lexeme;
    };
    let whole = Scanned {
        lexeme,
        after: *cursor,
    };
    let parts = first_parts(oracle.recogniser.tables, whole, split);
    let best = oracle.best_reading(source, &parts);
    *cursor = best.after;
    best.lexeme
}

/// The next token as the lexer finds it. If that is a split token or the rest of one, also the number that
/// [`first_parts`] needs.
#[inline(always)]
fn read_whole(
    oracle: &mut Oracle<'_, '_>,
    source: &mut dyn TokenSource,
    cursor: &mut Cursor,
    trivia: &mut dyn Trivia,
) -> (Lexeme, Option<u16>) {
    let tables = oracle.recogniser.tables;
    if cursor.rest != 0 {
        let mut lexeme = Lexeme::new(UNKNOWN, cursor.position, cursor.position);
        lexeme.spacing_offset = tables.offset(Spacing::Adjacent);
        return (lexeme, Some(cursor.rest));
    }
    let lexeme = source.read(cursor, Some(oracle), trivia);
    let is_split = tables.token(lexeme.kind).is(TokenInfo::SPLIT);
    (lexeme, is_split.then_some(lexeme.kind))
}

/// Each token that the split token `whole` can begin with. `split` is its kind, or the number of its remainder if a
/// part has been taken.
fn first_parts(tables: &Tables, whole: Scanned, split: u16) -> Vec<Scanned> {
    let mut parts = Vec::new();
    for part in tables.lexer.parts_from(split) {
        let (mut lexeme, mut after) = (whole.lexeme, whole.after);
        lexeme.kind = part.kind;
        lexeme.end = lexeme.start + tables.token(part.kind).text.len() as u32;
        after.position = lexeme.end;
        after.line.last_end = lexeme.end;
        after.rest = part.rest;
        parts.push(Scanned { lexeme, after });
    }
    parts
}
