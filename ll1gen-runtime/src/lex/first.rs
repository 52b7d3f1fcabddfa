//! A table that classifies a token by its first byte. For most tokens, this look-up replaces a jump that is hard to
//! predict.

use crate::runs::Run;

/// For each byte: the kind of the token that it is on its own, or one of the constants.
#[derive(Debug)]
pub struct FirstBytes([u16; 256]);

impl FirstBytes {
    /// The byte starts a blank token.
    pub const BLANK: u16 = u16::MAX - 2;
    /// The byte leads to the automaton's state that most bytes lead to, which is usually the state of names.
    pub const COMMON: u16 = u16::MAX - 1;
    const OTHER: u16 = u16::MAX;

    /// A table from inclusive ranges of bytes.
    pub const fn new(mut ranges: &[(u8, u8, u16)]) -> Self {
        let mut table = [Self::OTHER; 256];
        while let [(low, high, meaning), rest @ ..] = ranges {
            let mut byte = *low as usize;
            while byte <= *high as usize {
                table[byte] = *meaning;
                byte += 1;
            }
            ranges = rest;
        }
        Self(table)
    }

    /// Moves `start` past any blank token, and returns the table's entry for the byte there. A single space is passed
    /// without vector instructions.
    #[inline(always)]
    pub fn read(&self, bytes: &[u8], start: &mut usize, blank: Option<&Run>) -> Option<u16> {
        let meaning = |at: usize| Some(self.0[*bytes.get(at)? as usize]);
        let first = meaning(*start)?;
        let (Some(blank), Self::BLANK) = (blank, first) else {
            return Some(first);
        };
        let second = meaning(*start + 1)?;
        if second != Self::BLANK {
            *start += 1;
            return Some(second);
        }
        *start = blank.try_skip(bytes, *start + 2)?;
        meaning(*start)
    }
}
