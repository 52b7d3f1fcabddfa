//! Tries sentences that are too long for the exhaustive search.
//!
//! An edit changes a few productions, so each grammar derives a shortest sentence with each of its productions. Later
//! rounds do the same with more and more random additions, which try the productions in other contexts. A sentence that
//! tells the grammars apart is then shortened for as long as it still does.

use std::ops::RangeInclusive;

use ll1gen::tooling::sampling::{ProductionId, Random, Sentences};
use ll1gen::tooling::{TokenId, Written};

use super::acceptor::Letter;
use super::pair::{Difference, Pair};

/// The longest sample, if no length is asked for.
pub const MAX_TOKENS: usize = 1_000;
const STEPS: usize = 8_000_000;
/// A small grammar has had enough samples long before the steps are spent.
const MAX_ROUNDS: usize = 200;
/// What deriving a sentence costs for each token, in steps of a recogniser.
const DERIVING_STEPS: usize = 4;
/// The most tokens that a round adds to each shortest sentence.
const MAX_ADDITION: usize = 24;
/// The most tokens in a row that shortening tries to take out.
const MAX_CUT: usize = 16;

/// Derives the sentences of one grammar.
struct Source {
    side: usize,
    sentences: Sentences,
    targets: Vec<ProductionId>,
    words_of_tokens: Vec<Vec<usize>>,
}

impl Source {
    fn new(pair: &Pair<'_>, side: usize) -> Self {
        let acceptor = &pair.acceptors[side];
        let ordered = acceptor.subject.grammar.with_ordered_clauses();
        let sentences = Sentences::new(&Written::new(&ordered), acceptor.subject.root());
        Self {
            side,
            targets: sentences.uncovered().collect(),
            sentences,
            words_of_tokens: acceptor.words_of_tokens(),
        }
    }

    /// A word for each token, at a spacing that fits if there is one. `None` if some token has no word.
    fn letters(
        &self,
        pair: &mut Pair<'_>,
        tokens: &[TokenId],
        random: &mut Random,
    ) -> Option<Vec<Letter>> {
        let acceptor = &mut pair.acceptors[self.side];
        let mut state = Some(acceptor.start);
        let mut letter_for = |token: &TokenId| {
            let words = &self.words_of_tokens[token.0];
            // Mostly the plainest word and spacing, since an odd one often spoils the sentence.
            let mut now_and_then = |count: usize| {
                if random.below(4) == 0 {
                    random.below(count)
                } else {
                    0
                }
            };
            let word = *words.get(now_and_then(words.len().max(1)))?;
            let mut spacings = pair.spacings.to_vec();
            spacings.rotate_left(now_and_then(pair.spacings.len()));
            let mut letters = spacings.iter().map(|&spacing| Letter { word, spacing });
            let first = letters.clone().next()?;
            let fitting =
                letters.find_map(|letter| Some((letter, acceptor.after(state?, letter)?)));
            state = fitting.map(|(_, next)| next);
            Some(fitting.map_or(first, |(letter, _)| letter))
        };
        tokens.iter().map(&mut letter_for).collect()
    }
}

/// Looks for a better difference than `best` among sentences of some lengths, and returns how many it has tried.
pub fn search(
    pair: &mut Pair<'_>,
    lengths: RangeInclusive<usize>,
    best: &mut Option<Difference>,
) -> usize {
    let sources = [0, 1].map(|side| Source::new(pair, side));
    let targets = sources
        .iter()
        .flat_map(|source| source.targets.iter().map(move |&own| (source, own)));
    let targets = Vec::from_iter(targets);
    let deadline = pair.steps().saturating_add(STEPS);
    let mut random = Random::new(0);
    let (mut samples, mut deriving) = (0, 0);
    for round in 0..MAX_ROUNDS {
        if best.as_ref().is_some_and(|own| own.is_confirmed) {
            break;
        }
        for &(source, target) in &targets {
            if pair.steps().saturating_add(deriving) >= deadline {
                return samples;
            }
            let addition = random.below(MAX_ADDITION.min(2 * round) + 1);
            let sentence = source
                .sentences
                .sentence_with(target, addition, &mut random);
            deriving += DERIVING_STEPS
                * sentence
                    .as_ref()
                    .map_or(MAX_TOKENS, |own| own.tokens.len() + 4);
            let Some(letters) = sentence
                .filter(|own| lengths.contains(&own.tokens.len()))
                .and_then(|own| source.letters(pair, &own.tokens, &mut random))
            else {
                continue;
            };
            samples += 1;
            let found = pair.judge_letters(&letters);
            if let Some(found) = found.filter(|own| own.is_better_than(best.as_ref())) {
                *best = Some(shorten(pair, found));
            }
        }
    }
    samples
}

/// Takes runs of tokens out of a sentence, or the two ends of a run, while the rest still tells the grammars apart.
fn shorten(pair: &mut Pair<'_>, mut best: Difference) -> Difference {
    let deadline = pair.steps().saturating_add(STEPS / 4);
    'again: loop {
        let letters = best.letters.clone();
        for width in (1..=MAX_CUT.min(letters.len())).rev() {
            for start in 0..=letters.len() - width {
                let (before, run, after) = (
                    &letters[..start],
                    &letters[start..start + width],
                    &letters[start + width..],
                );
                let inside = run.get(1..width - 1).unwrap_or_default();
                for rest in [[before, after].concat(), [before, inside, after].concat()] {
                    if pair.steps() >= deadline {
                        return best;
                    }
                    if let Some(found) = pair
                        .judge_letters(&rest)
                        .filter(|own| own.is_better_than(Some(&best)))
                    {
                        best = found;
                        continue 'again;
                    }
                }
            }
        }
        return best;
    }
}
