//! What comes before a token, for `@new_line`, `@same_line` and `@adjacent`.
//!
//! A grammar with those guards has a *column* in its tables for each token at each spacing. So a `(` on a new
//! line is simply another symbol to the parser, and lookahead, errors and recovery need no other notion. In
//! any other grammar a token's column is its kind.

use core::ops::Range;

use super::{END, Tables};
use crate::lines::is_break;

/// What lies between a token and the one before it. A grammar tells apart only as many of these, from the first on, as
/// its guards need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// Skipped text without a line break.
    SameLine,
    /// Skipped text with a line break.
    NewLine,
    /// No text at all.
    Adjacent,
}

impl Spacing {
    /// In the order of their columns.
    pub const ALL: [Self; 3] = [Self::SameLine, Self::NewLine, Self::Adjacent];

    /// The spacing that the skipped part of a text makes. `has_unicode_lines` is for `option new_line = unicode;`.
    #[inline(always)]
    pub(crate) fn of(text: &[u8], skipped: Range<usize>, has_unicode_lines: bool) -> Self {
        if skipped.is_empty() {
            return Self::Adjacent;
        }
        let skipped = text.get(skipped).unwrap_or_default();
        // These are U+2028 and U+2029.
        let is_separator = |bytes: &[u8]| matches!(bytes, [0xe2, 0x80, 0xa8 | 0xa9]);
        if skipped.iter().any(is_break) || has_unicode_lines && skipped.windows(3).any(is_separator)
        {
            Self::NewLine
        } else {
            Self::SameLine
        }
    }
}

impl Tables {
    /// What a spacing adds to a token's kind, to give its column.
    #[inline(always)]
    pub fn offset(&self, spacing: Spacing) -> u16 {
        let index = spacing as u16;
        if index < self.lexer.spacings {
            index * self.tokens.len() as u16
        } else {
            0
        }
    }

    /// [`Self::offset`] for a token that follows the skipped part of a text.
    #[inline(always)]
    pub fn offset_after(&self, text: &[u8], skipped: Range<usize>) -> u16 {
        self.offset(Spacing::of(text, skipped, self.lexer.has_unicode_lines))
    }

    /// The column of an end of input that comes right after the last token.
    pub fn end_column(&self) -> u16 {
        END + self.offset(Spacing::Adjacent)
    }

    /// What the token's spacing has added to a column.
    pub fn spacing_offset_in(&self, column: u16) -> u16 {
        column - self.kind_in(column)
    }

    /// The kind of the token in a column.
    #[inline]
    pub fn kind_in(&self, column: u16) -> u16 {
        if self.lexer.spacings == 1 {
            column
        } else {
            column % self.tokens.len() as u16
        }
    }

    /// Every column of a token.
    pub(crate) fn columns(&self, kind: u16) -> impl Iterator<Item = u16> + use<> {
        let tokens = self.tokens.len() as u16;
        (0..self.lexer.spacings).map(move |index| kind + index * tokens)
    }
}
