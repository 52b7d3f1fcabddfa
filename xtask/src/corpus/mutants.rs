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
        // Spaces keep the neighbours apart, but must not change a line's indentation.
        let lead = if text[..target.start].ends_with(|last: char| !last.is_whitespace()) {
            " "
        } else {
            ""
        };
        let end = text.len() - text[target.end..].trim_start_matches(' ').len();
        match random.u8(..3) {
            0 => Self {
                removed: target.start..end,
                inserted: lead.to_string(),
            },
            1 => Self {
                removed: target.start..target.start,
                inserted: format!("{lead}{other} "),
            },
            _ => Self {
                removed: target.start..end,
                inserted: format!("{lead}{other} "),
            },
        }
    }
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
