//! Tells keywords from names by a perfect hash. If the automaton did that, each letter would be a branch that is hard
//! to predict.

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
        front(text.as_bytes()).0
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
        let is_same = (slot.0 == word) & (slot.1 == length);
        Some((core::hint::select_unpredictable(is_same, slot.2, name), end))
    }
}

/// Like [`Keywords`], but for `K` keywords that may have any length and may ignore case.
///
/// A word is hashed by its first eight bytes and by whether it has more. Only the few names that begin as a long
/// keyword does need a closer look.
#[derive(Debug)]
pub struct WideKeywords<const N: usize, const K: usize> {
    /// For each slot, an index into `heads`. An empty slot may have any index, since the comparison then fails.
    slots: [u16; N],
    heads: [Head; K],
    /// Each keyword's text, its kind, and whether it ignores case. If it does, the text is in lower case.
    keywords: [(&'static str, u16, bool); K],
    multiplier: u64,
}

/// The first eight bytes of a keyword, prepared for comparison as one number.
#[derive(Clone, Copy, Debug)]
struct Head {
    word: u64,
    /// The bits that the comparison ignores: the case bit of each letter, if case does not count.
    cases: u64,
    length: u32,
    kind: u16,
}

/// The length that stands for every length over eight, and the kind that stands for every keyword that long.
const LONG: u32 = 9;
const SOME_LONG_KEYWORD: u16 = u16::MAX;
const CASE_BITS: u64 = u64::from_le_bytes([0x20; 8]);

impl<const N: usize, const K: usize> WideKeywords<N, K> {
    /// Two keywords may have the same [`Self::key`] only if both are long. Different keys must hash to different slots.
    pub const fn new(multiplier: u64, keywords: [(&'static str, u16, bool); K]) -> Self {
        let mut slots = [0; N];
        let mut heads = [Head {
            word: 0,
            cases: 0,
            length: 0,
            kind: 0,
        }; K];
        let mut index = 0;
        while index < K {
            let (text, kind, any_case) = keywords[index];
            let is_long = text.len() > 8;
            let (word, length) = front(text.as_bytes());
            // A long keyword is compared again in full, so its head may match too many words.
            let cases = if is_long {
                CASE_BITS
            } else if any_case {
                letters(word)
            } else {
                0
            };
            let kind = if is_long { SOME_LONG_KEYWORD } else { kind };
            heads[index] = Head {
                word: word | cases,
                cases,
                length,
                kind,
            };
            slots[Keywords::<N>::hash(Self::key(text), multiplier, N)] = index as u16;
            index += 1;
        }
        Self {
            slots,
            heads,
            keywords,
            multiplier,
        }
    }

    /// What is hashed of a keyword.
    pub const fn key(text: &str) -> u64 {
        let (word, length) = front(text.as_bytes());
        (word | CASE_BITS) ^ length as u64
    }

    /// The kind and end of the token `bytes[start..end]`, which is a `name` unless it is a keyword.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: u16) -> Option<(u16, usize)> {
        let first = *bytes.get(start..)?.first_chunk()?;
        let length = ((end - start) as u32).min(LONG);
        let word = u64::from_le_bytes(first) & MASKS[length as usize];
        let slot = Keywords::<N>::hash((word | CASE_BITS) ^ u64::from(length), self.multiplier, N);
        let head = self.heads.get(usize::from(self.slots[slot]))?;
        let is_same = (head.word == word | head.cases) & (head.length == length);
        let kind = match core::hint::select_unpredictable(is_same, head.kind, name) {
            SOME_LONG_KEYWORD => self.find_long(bytes.get(start..end)?, slot).unwrap_or(name),
            kind => kind,
        };
        Some((kind, end))
    }

    /// Compares a word with the long keywords of a slot. Keywords are sorted by their keys, and a slot holds the index
    /// of the last keyword with its key.
    #[inline(never)]
    fn find_long(&self, word: &[u8], slot: usize) -> Option<u16> {
        let up_to_last = self.keywords[..=usize::from(self.slots[slot])].iter().rev();
        let mut long = up_to_last.take_while(|(text, ..)| text.len() > 8);
        let found = long.find(|(text, _, any_case)| match any_case {
            true => text.as_bytes().eq_ignore_ascii_case(word),
            false => text.as_bytes() == word,
        });
        found.map(|&(_, kind, _)| kind)
    }
}

/// For each length, the bits of a word that it covers.
const MASKS: [u64; LONG as usize + 1] = {
    let mut masks = [u64::MAX; LONG as usize + 1];
    let mut length = 0;
    while length < 8 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// The first eight bytes of a text as a number, and its length up to [`LONG`].
const fn front(text: &[u8]) -> (u64, u32) {
    let mut bytes = [0; 8];
    let mut length = 0;
    while length < text.len() && length < 8 {
        bytes[length] = text[length];
        length += 1;
    }
    let length = if text.len() > 8 { LONG } else { length as u32 };
    (u64::from_le_bytes(bytes), length)
}

/// The case bit of each letter in a word.
const fn letters(word: u64) -> u64 {
    let mut bytes = word.to_le_bytes();
    let mut at = 0;
    while at < 8 {
        bytes[at] = if bytes[at].is_ascii_alphabetic() {
            0x20
        } else {
            0
        };
        at += 1;
    }
    u64::from_le_bytes(bytes)
}
