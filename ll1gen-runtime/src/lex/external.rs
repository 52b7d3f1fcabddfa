//! The lexer's part in external tokens: which are wanted, and what stands in for a scanner. The scanner itself is run
//! by [`crate::external`].

use alloc::string::String;
use core::cmp::Ordering;
use core::ops::Range;

use super::{Expectation, Scanner, TokenSet, blocks};
use crate::tables::{Tables, TokenInfo};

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

impl Scanner<'_> {
    /// The longest match among the patterns of a set of external tokens, which a parser without a scanner falls back on.
    pub(super) fn fall_back(&mut self, start: usize, mode: u16, set: u64) -> Option<(u16, usize)> {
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
