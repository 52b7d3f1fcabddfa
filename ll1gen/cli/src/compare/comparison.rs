//! The result of one search.

use super::pair::Difference;

/// What a search has found, and how far it has looked.
pub struct Comparison {
    pub difference: Option<Difference>,
    /// The grammars agree on all sentences of up to this many tokens. `None` if they may differ on the empty one.
    pub checked_length: Option<usize>,
    /// Whether the search has run out of new states, so that the length makes no difference.
    pub is_complete: bool,
    /// How many longer sentences were tried.
    pub samples: usize,
}

impl Comparison {
    /// The least length at which the grammars may still differ.
    pub fn first_unchecked_length(&self) -> usize {
        self.checked_length.map_or(0, |length| length + 1)
    }

    /// Whether it is certain that no shorter sentence tells the grammars apart.
    pub fn is_shortest(&self) -> bool {
        let difference = self.difference.as_ref();
        difference.is_some_and(|own| own.letters.len() == self.first_unchecked_length())
    }
}
