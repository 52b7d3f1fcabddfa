//! Classes of characters that no pattern tells apart.

use std::collections::HashMap;

use super::nfa::CharSet;
use crate::base::limits;

const SURROGATES: (u32, u32) = (0xd800, 0xdfff);
const MAX_CLASSES: usize = 4_000;

#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Ranges that cover all code points: the first of each, and its class. One starts at 0x80.
    pub ranges: Vec<(u32, usize)>,
    /// For each class, its inclusive ranges of characters.
    pub members: Vec<Vec<(u32, u32)>>,
}

impl Alphabet {
    /// The alphabet, and the classes in each set. `None` past a limit.
    pub(super) fn new(sets: &[CharSet]) -> Option<(Self, Vec<Vec<usize>>)> {
        let edges = sets
            .iter()
            .flatten()
            .flat_map(|&(first, last)| [first, last + 1]);
        let mut cuts: Vec<_> = edges
            .chain([0, 0x80])
            .filter(|&cut| cut <= char::MAX.into())
            .collect();
        // No text holds a surrogate, so they go with the character before them.
        cuts.iter_mut()
            .filter(|cut| (SURROGATES.0..=SURROGATES.1).contains(cut))
            .for_each(|cut| *cut = SURROGATES.1 + 1);
        cuts.sort_unstable();
        cuts.dedup();
        let pieces = |set: &CharSet| -> Vec<_> {
            let bounds = set.iter().map(|&(first, last)| {
                cuts.partition_point(|&cut| cut < first)..cuts.partition_point(|&cut| cut <= last)
            });
            bounds.flatten().collect()
        };
        let mut classes = vec![0; cuts.len()];
        let mut count = 1;
        let mut work = 0;
        let mut pieces_of_sets = Vec::new();
        for set in sets {
            let (pieces, mut split) = (pieces(set), HashMap::new());
            for &piece in &pieces {
                let fresh = count + split.len();
                classes[piece] = *split.entry(classes[piece]).or_insert(fresh);
            }
            (count, work) = (count + split.len(), work + pieces.len());
            if work >= limits::LEXER_WORK / 4 {
                return None;
            }
            pieces_of_sets.push(pieces);
        }
        let mut numbers = HashMap::new();
        for class in &mut classes {
            let fresh = numbers.len();
            *class = *numbers.entry(*class).or_insert(fresh);
        }
        let mut members = vec![Vec::new(); numbers.len()];
        for (piece, &class) in classes.iter().enumerate() {
            members[class].push((
                cuts[piece],
                cuts.get(piece + 1)
                    .map_or(char::MAX.into(), |next| next - 1),
            ));
        }
        for pieces in &mut pieces_of_sets {
            pieces.iter_mut().for_each(|piece| *piece = classes[*piece]);
            pieces.sort_unstable();
            pieces.dedup();
        }
        let mut ranges: Vec<_> = cuts.into_iter().zip(classes).collect();
        ranges.dedup_by(|next, first| next.1 == first.1 && next.0 != 0x80);
        (members.len() <= MAX_CLASSES).then_some((Self { ranges, members }, pieces_of_sets))
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether each class lies in a set, which must be one of those that the alphabet was made from.
    pub(super) fn are_in(&self, set: &CharSet) -> impl Iterator<Item = bool> {
        self.members.iter().map(|ranges| {
            let (member, _) = ranges[0];
            let later = set.partition_point(|&(first, _)| first <= member);
            set[..later].last().is_some_and(|&(_, last)| member <= last)
        })
    }

    pub fn class(&self, character: char) -> usize {
        self.ranges[self
            .ranges
            .partition_point(|range| range.0 <= character.into())
            - 1]
        .1
    }
}
