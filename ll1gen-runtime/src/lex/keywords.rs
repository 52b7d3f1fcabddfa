//! Tells keywords from names by a perfect hash. In the automaton, each letter would be a branch that is hard to predict.

/// The keywords that one token's pattern also matches, in `N` slots, a power of two.
#[derive(Debug)]
pub struct Keywords<const N: usize> {
    /// The bytes of a keyword, its length and its kind.
    slots: [(u64, u32, u16); N],
    multiplier: u64,
}

impl<const N: usize> Keywords<N> {
    /// The longest keyword, in bytes.
    pub const LONGEST: usize = 8;

    /// No two of the keywords may have the same [`Self::hash`].
    pub const fn new(multiplier: u64, mut keywords: &[(&str, u16)]) -> Self {
        let mut slots = [(0, 0, 0); N];
        while let [(text, kind), rest @ ..] = keywords {
            let word = Self::word(text);
            slots[Self::hash(word, multiplier, N)] = (word, text.len() as u32, *kind);
            keywords = rest;
        }
        Self { slots, multiplier }
    }

    /// A keyword as a number.
    pub const fn word(text: &str) -> u64 {
        let mut bytes = [0; 8];
        bytes
            .split_at_mut(text.len())
            .0
            .copy_from_slice(text.as_bytes());
        u64::from_le_bytes(bytes)
    }

    /// The slot of a word among at least two.
    #[inline(always)]
    pub const fn hash(word: u64, multiplier: u64, slots: usize) -> usize {
        (word.wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
    }

    /// The kind and end of the token `bytes[start..end]`, which is a `name` unless it is a keyword.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: u16) -> Option<(u16, usize)> {
        let first = *bytes.get(start..)?.first_chunk()?;
        let length = (end - start) as u32;
        let word = u64::from_le_bytes(first)
            & u64::MAX.wrapping_shr(length.wrapping_mul(8).wrapping_neg());
        let slot = self.slots[Self::hash(word, self.multiplier, N)];
        Some((
            core::hint::select_unpredictable((slot.0 == word) & (slot.1 == length), slot.2, name),
            end,
        ))
    }
}
