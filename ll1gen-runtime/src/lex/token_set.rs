//! Sets of token kinds.

use alloc::vec::Vec;

/// A bit for each kind of token in a grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TokenSet(Vec<u64>);

impl TokenSet {
    pub fn new(tokens: usize) -> Self {
        Self(alloc::vec![0; tokens.div_ceil(64)])
    }

    /// Makes room for this many kinds.
    pub fn widen(&mut self, tokens: usize) {
        self.0.resize(tokens.div_ceil(64), 0);
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn contains(&self, kind: u16) -> bool {
        self.0[usize::from(kind / 64)] >> (kind % 64) & 1 == 1
    }

    pub fn insert(&mut self, kind: u16) {
        self.0[usize::from(kind / 64)] |= 1 << (kind % 64);
    }

    pub fn remove(&mut self, kind: u16) {
        self.0[usize::from(kind / 64)] &= !(1 << (kind % 64));
    }

    pub fn add(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(&other.0)
            .for_each(|(word, other)| *word |= other);
    }

    pub fn kinds(&self) -> Vec<u16> {
        let mut kinds = Vec::new();
        for (index, mut word) in self.0.iter().copied().enumerate() {
            while word != 0 {
                kinds.push(64 * index as u16 + word.trailing_zeros() as u16);
                word &= word - 1;
            }
        }
        kinds
    }
}
