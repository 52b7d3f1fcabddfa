//! A small n-gram model of the text at hand: which tokens follow which, and so how surprising each repair is.
//!
//! `f(a b)` may have lost `,` or `.` or `..`, or `b` may be a stray. The grammar allows all of them. But if
//! `a.b` stands elsewhere in the file, or `a` is always followed by a dot, one is far likelier. So the tokens
//! around the mistake are counted, with their texts and their spacing, by what comes before each. A line
//! break counts as a token too, of one kind for each way that the indentation can change.
//!
//! *Surprise* is in bits: a token with a chance of one in eight has three.

mod context;
mod counts;
mod passage;

use alloc::vec::Vec;
use core::ops::Range;

use context::{LENGTH, Preceding, Space, Topic, Word};
use counts::Counts;
pub(crate) use passage::{Passage, WordEdit};

use crate::lex::Lexeme;
use crate::tables::{END, Tables};

/// The counts are used again for a later error, if they reach this many tokens past it.
const ENOUGH_AHEAD: usize = 100;
/// How many tokens past an error the effects of an edit are followed.
const AFTERMATH: usize = 12;
/// About how many new keys a token brings to the counts.
const KEYS_A_TOKEN: usize = 8;
/// The most words that are searched backwards for the start of a line.
const MAX_LINE: usize = 64;

/// The chance of a text that was never seen.
const UNSEEN_TEXT: f32 = 0.001;
/// A factor on the chance that a value, such as a name or a number, comes right after another. Few languages allow
/// that. Where one does, the counts soon outweigh the factor.
const SECOND_VALUE: f32 = 0.02;
/// Unusual spacing marks the place of a mistake, so its surprise is multiplied by this.
const SPACING_WEIGHT: f32 = 1.5;

/// The tokens of a part of the text, and their counts.
#[derive(Default)]
pub(crate) struct Usage {
    words: Vec<Word>,
    counts: Counts,
    /// The chance of a kind that was never seen.
    unseen_kind: f32,
}

impl Usage {
    /// Learns from the tokens that `next` gives, `reach` on each side of the offset `error`.
    pub fn new(
        tables: &Tables,
        text: &str,
        error: u32,
        reach: usize,
        mut next: impl FnMut() -> Lexeme,
    ) -> Self {
        let mut words: Vec<Word> = Vec::new();
        let mut ahead = 0;
        while ahead < reach && words.last().is_none_or(|last| last.kind != END) {
            let lexeme = next();
            ahead += usize::from(lexeme.start >= error);
            if tables.is_visible(lexeme.kind) {
                words.push(Word::new(tables, text, lexeme));
            }
        }
        words.drain(..words.len().saturating_sub(2 * reach));
        let mut usage = Self {
            counts: Counts::with_room(KEYS_A_TOKEN * words.len() + 1_000),
            words,
            unseen_kind: 1.0 / f32::from(tables.lexer.first_skip),
        };
        usage.count(0..usage.words.len(), 1);
        usage
    }

    /// Whether the counts cover the text around some offsets.
    pub fn covers(&self, offsets: &Range<u32>) -> bool {
        let has_all_after = self.words.last().is_some_and(|last| last.kind == END);
        let after = self.words.len() - self.index(offsets.end);
        self.words
            .first()
            .is_some_and(|first| first.start <= offsets.start)
            && (has_all_after || after >= ENOUGH_AHEAD)
    }

    /// Calls `work` with the words around some offsets, for judging edits. Meanwhile those words are taken out of the
    /// counts, since the mistake would otherwise make itself look usual.
    pub fn around<T>(
        &mut self,
        tables: &Tables,
        offsets: Range<u32>,
        work: impl FnOnce(&Passage<'_>) -> T,
    ) -> T {
        let (first, error) = (self.index(offsets.start), self.index(offsets.end));
        let up_to = |more: usize| first..(error + more).min(self.words.len());
        let (doubtful, affected) = (up_to(LENGTH), up_to(AFTERMATH));
        self.count(doubtful.clone(), -1);
        let result = work(&Passage::new(tables, self, affected));
        self.count(doubtful, 1);
        result
    }

    /// The index of the first word from an offset on.
    fn index(&self, offset: u32) -> usize {
        self.words.partition_point(|word| word.start < offset)
    }

    /// The context of a word. It depends on the word's line and on the line before.
    fn context_before(&self, index: usize) -> Preceding {
        let earliest = index.saturating_sub(MAX_LINE);
        let starts_line = |&index: &usize| matches!(self.words[index].gap, Space::Line(_));
        let mut line_starts = (earliest..index.saturating_sub(LENGTH))
            .rev()
            .filter(starts_line);
        let mut context = Preceding::default();
        for &word in &self.words[line_starts.nth(1).unwrap_or(earliest)..index] {
            context.pass(word, |_, _, _| {});
        }
        context
    }

    fn count(&mut self, indices: Range<usize>, change: i16) {
        let mut context = self.context_before(indices.start);
        for &word in &self.words[indices] {
            context.pass(word, |_, contexts, outcome| {
                for &context in contexts {
                    self.counts.add(context, outcome, change);
                }
            });
        }
    }

    fn surprise_of(&self, topic: Topic, contexts: &[u32], outcome: u32) -> f32 {
        let (unseen, weight) = match topic {
            Topic::Kind | Topic::SecondValue => (self.unseen_kind, 1.0),
            Topic::Text => (UNSEEN_TEXT, 1.0),
            Topic::Spacing => (1.0 / 2.0, SPACING_WEIGHT),
            Topic::Indentation => (1.0 / 3.0, 1.0),
        };
        let refine = |otherwise, &context| self.counts.chance(context, outcome, otherwise);
        let mut alone = refine(unseen, &contexts[0]);
        if matches!(topic, Topic::SecondValue) {
            alone *= SECOND_VALUE;
        }
        weight * bits(contexts[1..].iter().fold(alone, refine))
    }

    /// The surprise of a word, which the context then moves past.
    fn surprise(&self, context: &mut Preceding, word: Word) -> f32 {
        let mut surprise = 0.0;
        context.pass(word, |topic, contexts, outcome| {
            surprise += self.surprise_of(topic, contexts, outcome)
        });
        surprise
    }

    /// The surprise of a word without any context. That is how surprising it is as a stray word, which could have been
    /// any word of the text.
    fn rarity(&self, word: Word) -> f32 {
        let mut surprise = 0.0;
        word.facts_alone(|topic, contexts, outcome| {
            surprise += self.surprise_of(topic, contexts, outcome)
        });
        surprise
    }
}

/// The surprise of a chance, to within a tenth of a bit: a float's bits are nearly its logarithm.
fn bits(chance: f32) -> f32 {
    127.0 - chance.to_bits() as f32 / (1 << 23) as f32
}
