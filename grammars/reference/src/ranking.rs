//! Which of a sentence's readings is the one that the grammar means.

use std::cmp::{Ordering, Reverse};

use super::Verdict;

/// One way through the rules for a whole sentence.
#[derive(Clone, Default)]
pub struct Reading {
    /// As `rule:Name[child child]`.
    pub tree: String,
    /// The length of each token, and whether it is a soft keyword that is read as a name.
    pub(crate) lengths: Vec<usize>,
    pub(crate) as_names: Vec<bool>,
    pub(crate) choices: Vec<Choice>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Choice {
    /// How many tokens come before it.
    pub token: usize,
    /// Which of the ways at its place was taken, from 0.
    pub index: usize,
    /// How many `@prefer`s that way enters.
    pub prefers: usize,
    /// Where the choice leads: the address of the chosen symbol, and the number of open rules.
    pub place: (usize, usize),
}

/// A token as a tree shows it.
pub fn token_text(name: &str, text: &str) -> String {
    match text {
        _ if text.trim().is_empty() => name.to_string(),
        _ if name.trim_matches('"') == text => text.to_string(),
        _ => format!("{name}({text})"),
    }
}

impl Reading {
    /// Whether this reading beats `other` by split tokens, soft keywords or `@prefer`. The order of alternatives plays
    /// no part.
    pub fn beats(&self, other: &Self) -> bool {
        // The tokens come first, from the left: a whole one beats its parts, and a keyword beats a name.
        let by_tokens = (Reverse(&self.lengths), &self.as_names)
            .cmp(&(Reverse(&other.lengths), &other.as_names));
        let by_preference = || {
            let first = self.first_difference(other);
            first.is_some_and(|first| self.preference(first) > other.preference(first))
        };
        by_tokens == Ordering::Less || by_tokens == Ordering::Equal && by_preference()
    }

    fn first_difference(&self, other: &Self) -> Option<usize> {
        let mut pairs = self.choices.iter().zip(&other.choices);
        pairs.position(|(ours, theirs)| ours != theirs)
    }

    /// The `@prefer`s that a choice enters itself, and whether a later choice enters one before the next token.
    fn preference(&self, index: usize) -> (usize, bool) {
        let choice = self.choices[index];
        let later = self.choices[index + 1..].iter();
        let mut before_token = later.take_while(|later| later.token == choice.token);
        (choice.prefers, before_token.any(|later| later.prefers > 0))
    }

    /// Whether this reading enters a `@prefer` that `other` does not, no later than `other` enters one of its own.
    pub fn has_earlier_prefer(&self, other: &Self) -> bool {
        let theirs = other.first_own_prefer(self);
        self.first_own_prefer(other)
            .is_some_and(|ours| theirs.is_none_or(|theirs| ours <= theirs))
    }

    /// How many tokens come before the first `@prefer` that this reading enters at a place where `other` does not.
    fn first_own_prefer(&self, other: &Self) -> Option<usize> {
        let key = |choice: &Choice| (choice.token, choice.place, choice.prefers);
        let is_shared = |own: &Choice| other.choices.iter().any(|theirs| key(theirs) == key(own));
        let mut marked = self.choices.iter().filter(|own| own.prefers > 0);
        marked.find(|own| !is_shared(own)).map(|own| own.token)
    }
}

impl Verdict {
    /// The readings that no other beats, in the order in which a backtracking parser finds them. The sentence is
    /// ambiguous if their trees differ, and `ambiguity = first` takes the first of them.
    pub fn unbeaten(&self) -> Vec<&Reading> {
        let is_unbeaten =
            |reading: &&Reading| !self.readings.iter().any(|other| other.beats(reading));
        let mut unbeaten: Vec<_> = self.readings.iter().filter(is_unbeaten).collect();
        unbeaten.sort_by_cached_key(|reading| {
            Vec::from_iter(reading.choices.iter().map(|choice| choice.index))
        });
        unbeaten
    }
}
