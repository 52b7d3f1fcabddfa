//! The words near an error, and what edits do to their surprise.

use alloc::vec::Vec;
use core::ops::Range;

use super::Usage;
use super::context::{Preceding, Space, Word};
use crate::tables::Tables;

pub(crate) struct WordEdit {
    /// The start of the token that the edit removes, or inserts before.
    pub offset: u32,
    pub removes: bool,
    pub inserted: Option<u16>,
}

/// Where a token goes that is inserted at a line break.
#[derive(Clone, Copy)]
enum Placing {
    LineEnd,
    /// It starts the next line, whose indentation is then less by this much.
    LineStart(u16),
    /// It has a line of its own, with this much more indentation than the next.
    OwnLine(i16),
}

const PLACINGS: [Placing; 6] = [
    Placing::LineEnd,
    Placing::LineStart(0),
    Placing::LineStart(1),
    Placing::OwnLine(-1),
    Placing::OwnLine(0),
    Placing::OwnLine(1),
];

impl Placing {
    /// The gaps before and after a token that is put into a gap.
    fn gaps_around(self, gap: Space) -> (Space, Space) {
        match (self, gap) {
            (Self::LineEnd, Space::Line(_)) => (Space::Unknown, gap),
            (Self::LineStart(less), Space::Line(indent)) => {
                (Space::Line(indent.saturating_sub(less)), Space::Unknown)
            }
            (Self::OwnLine(more), Space::Line(indent)) => {
                (Space::Line(indent.saturating_add_signed(more)), gap)
            }
            _ => (Space::Unknown, Space::Unknown),
        }
    }
}

pub(crate) struct Passage<'u> {
    tables: &'u Tables,
    usage: &'u Usage,
    words: &'u [Word],
    /// Before each word and after the last: the context, and the surprise of the words so far.
    before: Vec<(Preceding, f32)>,
}

impl<'u> Passage<'u> {
    pub(super) fn new(tables: &'u Tables, usage: &'u Usage, indices: Range<usize>) -> Self {
        let (mut context, mut total) = (usage.context_before(indices.start), 0.0);
        let words = &usage.words[indices];
        let mut before = alloc::vec![(context, total)];
        for &word in words {
            total += usage.surprise(&mut context, word);
            before.push((context, total));
        }
        Self {
            tables,
            usage,
            words,
            before,
        }
    }

    /// How many tokens the counts rest on.
    pub fn sample_size(&self) -> usize {
        self.usage.words.len()
    }

    fn index(&self, offset: u32) -> usize {
        self.words.partition_point(|word| word.start < offset)
    }

    fn starts_line(&self, index: usize) -> bool {
        self.words
            .get(index)
            .is_some_and(|word| matches!(word.gap, Space::Line(_)))
    }

    /// Whether the token at an offset has a line to itself.
    pub fn is_alone(&self, offset: u32) -> bool {
        let index = self.index(offset);
        self.starts_line(index) && (self.starts_line(index + 1) || index + 2 == self.words.len())
    }

    /// The surprise of the token at an offset as a stray one.
    pub fn rarity(&self, offset: u32) -> f32 {
        let word = self.words.get(self.index(offset));
        word.map_or(0.0, |&word| self.usage.rarity(word))
    }

    /// How much surprise some edits add to the text; negative if they make it likelier. The edits must be in the order
    /// of the text.
    pub fn change(&self, edits: &[WordEdit]) -> f32 {
        self.likeliest_placing(edits).0
    }

    /// Whether tokens that some edits insert at a line break belong to the line after it.
    pub fn belongs_to_next_line(&self, edits: &[WordEdit]) -> bool {
        matches!(self.likeliest_placing(edits).1, Placing::LineStart(_))
    }

    fn likeliest_placing(&self, edits: &[WordEdit]) -> (f32, Placing) {
        let is_at_break =
            |edit: &WordEdit| !edit.removes && self.starts_line(self.index(edit.offset));
        let count = if edits.iter().any(is_at_break) {
            PLACINGS.len()
        } else {
            1
        };
        let changes = PLACINGS[..count]
            .iter()
            .map(|&placing| (self.change_with(edits, placing), placing));
        changes
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or((0.0, Placing::LineEnd))
    }

    fn change_with(&self, mut edits: &[WordEdit], placing: Placing) -> f32 {
        let mut index = edits.first().map_or(0, |first| self.index(first.offset));
        let (mut context, mut total) = self.before[index];
        // The gap that a removed word has left.
        let mut left = None;
        while let Some(&word) = self.words.get(index) {
            if edits.is_empty() && left.is_none() && context == self.before[index].0 {
                break;
            }
            let mut gap = match (left.take(), word.gap) {
                (None, own) | (_, own @ Space::Line(_)) => own,
                (Some(line @ Space::Line(_)), _) => line,
                _ => Space::Unknown,
            };
            let mut is_kept = true;
            while let Some(edit) = edits.first().filter(|edit| edit.offset <= word.start) {
                is_kept &= !edit.removes;
                if let Some(kind) = edit.inserted {
                    let own;
                    (own, gap) = if edit.removes {
                        Placing::LineStart(0)
                    } else {
                        placing
                    }
                    .gaps_around(gap);
                    total += self.usage.surprise(
                        &mut context,
                        Word::made_up(self.tables, kind, word.start, own),
                    );
                }
                edits = &edits[1..];
            }
            if is_kept {
                total += self.usage.surprise(&mut context, word.with_gap(gap));
            } else {
                left = Some(gap);
            }
            index += 1;
        }
        total - self.before[index].1
    }
}
