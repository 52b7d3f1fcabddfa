//! Looks for a sentence that tells two grammars apart.
//!
//! `words` finds texts that stand for the tokens of both grammars. An `acceptor` follows one grammar along such words,
//! and a `pair` of them judges a sentence. `exhaustive` tries all sentences by length until its budget is spent, and
//! `sampling` then tries longer ones that each grammar derives.

mod acceptor;
mod comparison;
mod exhaustive;
mod grouping;
mod pair;
mod recogniser;
mod sampling;
mod subject;
mod words;

use acceptor::Acceptor;
pub use comparison::Comparison;
pub use pair::Contrast;
use pair::{Aspect, Pair};
pub use subject::Subject;
use words::Word;

/// Where the search stops if no length is asked for. Only a language with few sentences gets so far.
const DEFAULT_LENGTH: usize = 2_000;
/// The steps of the exhaustive search. It gets more if a length is asked for.
const STEPS: usize = 6_000_000;
const STEPS_FOR_A_LENGTH: usize = 60_000_000;

/// All that is known of two grammars.
pub struct Findings {
    pub sentences: Comparison,
    /// If that was asked for, and the sentences agree.
    pub trees: Option<Comparison>,
    /// What the comparisons have not looked at.
    pub caveats: Vec<String>,
}

/// `None` if the tokens of the grammars overlap in too many ways.
pub fn compare(
    subjects: [&Subject; 2],
    max_length: Option<usize>,
    has_trees: bool,
) -> Option<Findings> {
    let words = words::of(subjects)?;
    let acceptors = [0, 1].map(|side| Acceptor::new(subjects[side], &words, side));
    let mut pair = Pair::new(acceptors, words.len());
    let sentences = search(&mut pair, max_length);
    pair.aspect = Aspect::Trees;
    let trees =
        (has_trees && sentences.difference.is_none()).then(|| search(&mut pair, max_length));
    let mut caveats = Vec::from_iter(subjects.iter().flat_map(|own| own.caveats(has_trees)));
    caveats.dedup();
    if trees.as_ref().unwrap_or(&sentences).difference.is_none() {
        caveats.extend(lexing_caveats(subjects, &words).map(String::from));
    }
    Some(Findings {
        sentences,
        trees,
        caveats,
    })
}

/// The ways in which the lexers differ that could show only in texts which were not tried.
fn lexing_caveats(
    [first, second]: [&Subject; 2],
    words: &[Word],
) -> impl Iterator<Item = &'static str> {
    let cut_differently = first.grammar.contextual != second.grammar.contextual
        || words.iter().any(Word::is_one_sided);
    let caveats = [
        (
            first.unseen_lexing() != second.unseen_lexing(),
            "the grammars differ in skipped text, anchors, lookaheads, closers, modes or layout, and those were not compared in full",
        ),
        (
            cut_differently,
            "the lexers differ, and most texts with no white space between their tokens were not compared",
        ),
    ];
    caveats
        .into_iter()
        .filter_map(|(applies, text)| applies.then_some(text))
}

fn search(pair: &mut Pair<'_>, max_length: Option<usize>) -> Comparison {
    let steps = max_length.map_or(STEPS, |_| STEPS_FOR_A_LENGTH);
    let length = max_length.unwrap_or(DEFAULT_LENGTH);
    let mut comparison = exhaustive::search(pair, length, steps);
    let is_settled = match &comparison.difference {
        Some(difference) => difference.is_confirmed,
        None => {
            comparison.is_complete
                || max_length.is_some() && comparison.checked_length == max_length
        }
    };
    if !is_settled {
        let least = comparison.first_unchecked_length();
        let lengths = least..=max_length.unwrap_or(sampling::MAX_TOKENS);
        comparison.samples = sampling::search(pair, lengths, &mut comparison.difference);
    }
    comparison
}
