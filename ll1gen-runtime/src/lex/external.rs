//! The lexer's part in external tokens: which are wanted, and what stands in for a scanner. The scanner itself is run
//! by [`crate::external`].

use alloc::string::String;
use core::cmp::Ordering;
use core::ops::Range;

use super::{Expectation, Scanner, TokenSet, blocks};
use crate::tables::{Tables, TokenInfo, UNKNOWN};

/// In a cursor of a source that has a scanner, the number of the log's entry for all that has come so far. It is 0 at
/// the start of the text.
///
/// All values count as equal. Searches merge two readings that have come to the same place with the same stacks, and
/// they would never end if readings with different pasts were kept apart.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct History(pub u32);

impl PartialEq for History {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for History {}

impl PartialOrd for History {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for History {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

/// Why a text that the scanner was asked about is no token.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub cause: Cause,
    /// Where the error is reported.
    pub span: Range<usize>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The scanner has refused the text.
    Refused,
    /// The scanner's token reaches past the end of the text.
    CutShort,
    /// The scanner's answer is wrong in another way.
    BadAnswer,
    /// The scanner has given too many empty tokens.
    Endless,
}

/// The set of the external tokens that the parser can take next, after a space with this offset.
pub(crate) fn wanted(tables: &Tables, parser: &mut dyn Expectation, spacing_offset: u16) -> u64 {
    let mut set = 0;
    for (index, &kind) in tables.lexer.externals.iter().enumerate() {
        set |= u64::from(parser.fits(kind + spacing_offset)) << index;
    }
    set
}

/// What the quick path gets when it asks for an external token.
#[derive(Clone, Copy)]
pub(crate) enum QuickAnswer {
    /// The kind and the end of the token.
    Token(u16, usize),
    /// The text is left to the lexer.
    NoToken,
    /// The answer needs the slow path.
    GiveUp,
}

impl Scanner<'_> {
    /// For a parser without a scanner, the winner between the lexer's `own` token and the patterns of the wanted
    /// external tokens. The longer match wins, and of two that are as long, a literal or else the external token.
    pub(super) fn fall_back(
        &mut self,
        (start, mode, spacing_offset): (usize, u16, u16),
        own: (u16, usize),
        parser: &mut dyn Expectation,
    ) -> (u16, usize) {
        let tables = self.tables;
        let set = wanted(tables, parser, spacing_offset);
        let Some(external) = self.scan_externals(start, mode, set) else {
            return own;
        };
        // If no token fits, a contextual lexer gives one that does not, so that the error can name it.
        let is_for_error = tables.lexer.is_contextual()
            && own.0 < tables.lexer.first_skip
            && !parser.fits(own.0 + spacing_offset);
        let is_literal = !tables.token(own.0).text.is_empty();
        let is_beaten = (own.1, is_literal) > (external.1, false);
        if is_beaten && own.0 != UNKNOWN && !is_for_error {
            own
        } else {
            external
        }
    }

    /// The longest match among the patterns of a set of external tokens.
    fn scan_externals(&mut self, start: usize, mode: u16, set: u64) -> Option<(u16, usize)> {
        if set == 0 {
            return None;
        }
        let tables = self.tables;
        let mut allowed = TokenSet::new(tables.tokens.len());
        for kind in tables.lexer.externals_in(set) {
            allowed.insert(kind);
        }
        let (kind, end) = self.scan_contextual(start, mode, Some(&allowed))?;
        if tables.token(kind).is(TokenInfo::BLOCK) {
            return Some(blocks::close(&tables.lexer, self.text, kind, start, end));
        }
        Some((kind, end))
    }
}
