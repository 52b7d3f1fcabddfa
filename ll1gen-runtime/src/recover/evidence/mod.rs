//! The clues that a person would use to guess what a broken text was meant to be. None of them depends on the language.
//!
//! - [`outline`] compares the brackets with the indentation.
//! - [`survey`] quickly finds the brackets that are open where a window starts.
//! - [`usage`] knows which tokens follow which in this text.
//! - [`spelling`] tells a misspelt keyword from another word.

mod outline;
mod spelling;
mod survey;
mod usage;

pub(super) use outline::{Nesting, Outline};
pub(super) use spelling::is_misspelling;
pub(super) use usage::{Passage, Usage, WordEdit};

use crate::lex::Lexeme;
use crate::lines::line_ends;

/// A tab counts as this many spaces.
const TAB: u16 = 8;
/// A token after more blanks than this is not looked at as the first of its line.
const MAX_BLANKS: usize = 200;

/// The indentation of a token's line, if the token is the first of its line and is not empty or white space.
#[inline]
pub(super) fn indentation(text: &str, lexeme: Lexeme) -> Option<u16> {
    let (before, token) = text.as_bytes().split_at_checked(lexeme.start as usize)?;
    let is_visible = || lexeme.start < lexeme.end && !token[0].is_ascii_whitespace();
    let mut width = 0;
    for byte in before.iter().rev().take(MAX_BLANKS) {
        match byte {
            b' ' => width += 1,
            b'\t' => width += TAB,
            b'\n' | b'\r' => return is_visible().then_some(width),
            _ => return None,
        }
    }
    (before.len() < MAX_BLANKS && is_visible()).then_some(width)
}

/// How many line breaks lie between two offsets, counted up to two.
pub(super) fn line_breaks(text: &str, from: usize, to: usize) -> usize {
    let between = text.as_bytes().get(from..to).unwrap_or_default();
    line_ends(between).take(2).count()
}
