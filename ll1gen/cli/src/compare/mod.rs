//! Looks for a sentence that tells two grammars apart.
//!
//! `words` finds texts that stand for the tokens of both grammars. A `language` follows one grammar along such words,
//! and a `pair` of them judges a sentence. `exhaustive` tries all sentences by length until its budget is spent, and
//! `sampling` then tries longer ones that each grammar derives.

mod exhaustive;
mod grouping;
mod language;
mod pair;
mod recogniser;
mod sampling;
mod subject;
mod words;

use language::Language;
use pair::{Aspect, Pair};
pub use pair::{Contrast, Difference};
pub use subject::Subject;

/// Where the search stops if no length is asked for. Only a language with few sentences gets so far.
const DEFAULT_LENGTH: usize = 100;
/// The steps of the exhaustive search. It gets more if a length is asked for.
const STEPS: usize = 6_000_000;
const STEPS_FOR_A_LENGTH: usize = 120_000_000;

/// What a search has found, and how far it has looked.
pub struct Comparison {
    pub difference: Option<Difference>,
    /// The grammars agree on all sentences of up to this many tokens. `None` if they may differ on the empty one.
    pub checked_length: Option<usize>,
    /// Whether they are proved to agree on sentences of any length.
    pub is_complete: bool,
    /// How many longer sentences were tried.
    pub samples: usize,
}

impl Comparison {
    /// Whether it is certain that no shorter sentence tells the grammars apart.
    pub fn is_shortest(&self) -> bool {
        let least = self.checked_length.map_or(0, |length| length + 1);
        let difference = self.difference.as_ref();
        difference.is_some_and(|own| own.letters.len() == least)
    }
}

/// The comparison of the grammars' sentences and, if that is asked for and the sentences agree, of their trees.
/// `None` if their tokens overlap in too many ways.
pub fn compare(
    subjects: [&Subject; 2],
    max_length: Option<usize>,
    has_trees: bool,
) -> Option<(Comparison, Option<Comparison>)> {
    let words = words::of(subjects)?;
    let languages = [0, 1].map(|side| Language::new(subjects[side], &words, side));
    let mut pair = Pair::new(languages, words.len());
    let sentences = search(&mut pair, max_length);
    pair.aspect = Aspect::Trees;
    let trees =
        (has_trees && sentences.difference.is_none()).then(|| search(&mut pair, max_length));
    Some((sentences, trees))
}

fn search(pair: &mut Pair<'_>, max_length: Option<usize>) -> Comparison {
    let steps = max_length.map_or(STEPS, |_| STEPS_FOR_A_LENGTH);
    let length = max_length.unwrap_or(DEFAULT_LENGTH);
    let exhausted = exhaustive::search(pair, length, steps);
    let mut comparison = Comparison {
        difference: exhausted.difference,
        checked_length: exhausted.checked_length,
        is_complete: exhausted.is_complete,
        samples: 0,
    };
    let is_settled = match &comparison.difference {
        Some(difference) => difference.is_confirmed,
        None => {
            comparison.is_complete
                || max_length.is_some() && comparison.checked_length == max_length
        }
    };
    if !is_settled {
        let least = comparison.checked_length.map_or(0, |length| length + 1);
        let lengths = least..=max_length.unwrap_or(sampling::MAX_TOKENS);
        comparison.samples = sampling::search(pair, lengths, &mut comparison.difference);
    }
    comparison
}
