//! Texts with one token deleted, inserted or replaced.

use std::ops::Range;

use fastrand::Rng;

#[derive(Clone)]
pub struct Mutation {
    removed: Range<usize>,
    inserted: String,
}

impl Mutation {
    /// A mutation at one of some tokens. A new token is a copy of any in the text, so common ones come often.
    pub fn new(text: &str, tokens: &[Range<usize>], among: Range<usize>, random: &mut Rng) -> Self {
        let target = tokens[random.usize(among)].clone();
        let other = &text[tokens[random.usize(..tokens.len())].clone()];
        match random.u8(..3) {
            0 => Self::replacement(text, target, None),
            1 => Self::insertion(text, target, other),
            _ => Self::replacement(text, target, Some(other)),
        }
    }

    /// Where it is made.
    pub fn offset(&self) -> usize {
        self.removed.start
    }

    /// Puts a new token before the one at `target`.
    pub fn insertion(text: &str, target: Range<usize>, new: &str) -> Self {
        Self {
            removed: target.start..target.start,
            inserted: format!("{}{new} ", lead(text, target.start)),
        }
    }

    /// Puts a new token, or none, in the place of one.
    pub fn replacement(text: &str, target: Range<usize>, new: Option<&str>) -> Self {
        let end = text.len() - text[target.end..].trim_start_matches(' ').len();
        let new = new.map(|new| format!("{new} ")).unwrap_or_default();
        Self {
            removed: target.start..end,
            inserted: format!("{}{new}", lead(text, target.start)),
        }
    }
}

/// The space that keeps a token apart from the one before it. It must not change a line's indentation.
fn lead(text: &str, offset: usize) -> &'static str {
    let touches = text[..offset].ends_with(|last: char| !last.is_whitespace());
    if touches { " " } else { "" }
}

/// The text with some mutations, which are in its order.
pub fn apply(text: &str, mutations: &[Mutation]) -> String {
    let mut text = text.to_string();
    mutations
        .iter()
        .rev()
        .for_each(|mutation| text.replace_range(mutation.removed.clone(), &mutation.inserted));
    text
}
