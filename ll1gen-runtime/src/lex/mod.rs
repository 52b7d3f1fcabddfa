//! From text, or from the user's own tokens, to the lexemes that the parser takes.

mod blocks;
mod closers;
mod external;
mod first;
mod flaw;
mod keywords;
mod layout;
mod levels;
mod list;
mod marks;
mod quick;
mod scan;
mod source;
mod text;
mod token_set;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use external::{Cause, QuickAnswer, Refusal, wanted};
pub use first::FirstBytes;
pub(crate) use flaw::{Flaw, Problem};
pub use keywords::{Keywords, WideKeywords};
pub(crate) use list::{List, Role};
pub use marks::Marks;
pub(crate) use scan::{Scanner, is_letter};
pub(crate) use source::{Expectation, MaybeParser, Prediction, TokenSource, Trivia};
pub(crate) use text::Lexer;
pub(crate) use token_set::TokenSet;

use crate::grammar::Grammar;
use crate::tables::Tables;

/// The longest input, in bytes: offsets are 32 bits wide.
pub(crate) const MAX_INPUT: usize = u32::MAX as usize - 1;

/// A token's kind and place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub kind: u16,
    /// What the [`Spacing`](crate::tables::Spacing) before the token adds to its kind, to give its column in the
    /// tables.
    pub spacing_offset: u16,
    pub start: u32,
    pub end: u32,
}

impl Lexeme {
    #[inline(always)]
    pub fn new(kind: u16, start: u32, end: u32) -> Self {
        Self {
            kind,
            spacing_offset: 0,
            start,
            end,
        }
    }

    pub fn in_column(tables: &Tables, column: u16, start: u32, end: u32) -> Self {
        let kind = tables.kind_in(column);
        Self {
            kind,
            spacing_offset: column - kind,
            start,
            end,
        }
    }

    #[inline(always)]
    pub fn column(self) -> u16 {
        self.kind + self.spacing_offset
    }

    /// [`Self::column`] without the addition, in a grammar whose columns are its kinds.
    #[inline(always)]
    pub fn column_in<G: Grammar>(self) -> u16 {
        if G::SPACING { self.column() } else { self.kind }
    }

    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The first skipped token in a gap between tokens. It is one of the `recorded` ones, or else a blank, which is not
    /// recorded.
    pub fn in_gap(recorded: &[Self], blank: u16, gap: Range<u32>) -> Option<Self> {
        let next = recorded.get(recorded.partition_point(|skipped| skipped.end <= gap.start));
        let (kind, end) = match next {
            _ if gap.is_empty() => return None,
            Some(next) if next.start <= gap.start => (next.kind, next.end),
            Some(next) => (blank, next.start),
            None => (blank, gap.end),
        };
        Some(Self::new(kind, gap.start, end.min(gap.end)))
    }

    /// The last skipped token in a gap, found as in [`Self::in_gap`].
    pub fn last_in_gap(recorded: &[Self], blank: u16, gap: Range<u32>) -> Option<Self> {
        let before = &recorded[..recorded.partition_point(|skipped| skipped.start < gap.end)];
        let (kind, start) = match before.last() {
            _ if gap.is_empty() => return None,
            Some(last) if last.end >= gap.end => (last.kind, last.start),
            Some(last) => (blank, last.end),
            None => (blank, gap.start),
        };
        Some(Self::new(kind, start.max(gap.start), gap.end))
    }
}

/// A position in a [`TokenSource`], with all of the source's state there. It is a small value, so that lookahead and
/// recovery can copy it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    /// The offset in the text up to which the source has read.
    pub position: u32,
    pub mode: u16,
    /// Inside a split token, the number of its remainder in [`SplitPart::rest`](crate::tables::SplitPart::rest); else
    /// 0.
    pub rest: u16,
    /// An index into the source's own memory. For the lexer it names the stack of modes under `mode`, and is 0 if
    /// there are none. For a list it is the index of the next token.
    pub index: u32,
    pub line: layout::LayoutState,
    pub history: external::History,
}

impl Cursor {
    /// The state of a lexer at the start of a text.
    #[inline]
    pub fn start(tables: &Tables) -> Self {
        Self {
            mode: tables.lexer.start_mode,
            ..Self::default()
        }
    }
}

#[cfg(feature = "std")]
impl Cursor {
    /// The state of a lexer that starts afresh at an offset.
    pub fn at(tables: &Tables, position: u32) -> Self {
        let mut line = layout::LayoutState::default();
        line.start_at(position);
        line.last_end = position;
        Self {
            position,
            line,
            ..Self::start(tables)
        }
    }

    /// Whether the tokens taken so far leave no mode, bracket or line open.
    pub fn is_fresh(&self, tables: &Tables) -> bool {
        self.mode == tables.lexer.start_mode && self.index == 0 && self.line.is_closed()
    }
}

/// Pushes onto a stack that is stored as a linked list in an arena, and returns the new link's number from 1. An equal
/// recent link is used again, so that cursors which recovery moves side by side still compare equal.
fn link<T: PartialEq>(arena: &mut Vec<T>, link: T) -> u32 {
    let recent = arena.iter().rev().take(4).position(|other| *other == link);
    if recent.is_none() {
        arena.push(link);
    }
    (arena.len() - recent.unwrap_or(0)) as u32
}

/// A `try_skipped` for [`TokenSource::next_quickly`] that takes every skipped token.
#[inline(always)]
pub(crate) fn accepting<T: Trivia + ?Sized>(trivia: &mut T) -> impl FnMut(Lexeme) -> bool {
    |skipped| {
        trivia.skipped(skipped);
        true
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::{Cursor, Lexeme, Lexer, TokenSource};
    use crate::tables::END;
    use crate::tests::json::{self, TokenKind};

    #[test]
    fn a_lexer_yields_lexemes_and_then_the_end_for_ever() {
        let mut lexer = Lexer::new::<json::Grammar>(json::tables(), " 12");
        let mut cursor = Cursor::default();
        let number = Lexeme::new(TokenKind::Number as u16, 1, 3);
        assert_eq!(lexer.next(&mut cursor, &mut Vec::new()), number);
        assert_eq!(
            [(); 2].map(|()| lexer.next(&mut cursor, &mut ()).kind),
            [END; 2]
        );
    }

    #[test]
    fn a_copy_of_the_cursor_looks_ahead_without_moving_it() {
        let mut lexer = Lexer::new::<json::Grammar>(json::tables(), "[1");
        let mut cursor = Cursor::default();
        let peeked = lexer.next(&mut { cursor }, &mut ());
        assert_eq!(lexer.next(&mut cursor, &mut ()), peeked);
    }
}
