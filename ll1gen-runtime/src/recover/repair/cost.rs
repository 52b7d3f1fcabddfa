//! How unlikely it is that a repair undoes what the writer did, in bits.
//!
//! By Bayes' rule, the cost is the sum of two *surprises*, where an event with the chance `p` has the surprise
//! `-log2(p)`. One is the surprise of the repaired text. The other is that of the *slip*: the writer's mistake that
//! would have turned the repaired text into the text at hand. A short text gives few statistics, so there the grammar's
//! penalties count too.
//!
//! The figures were chosen on half of the files that `cargo xtask recovery` measures.

use alloc::vec::Vec;

use crate::recover::evidence::{Passage, WordEdit, indentation};
use crate::recover::trials::{Change, EditStep, Trial};
use crate::recover::window::Window;
use crate::tables::{END, Tables, TokenInfo};

/// In a text with fewer tokens than this, a kind may be absent by chance. So the grammar's penalties count too. They
/// weigh more the shorter the text is, up to `PENALTY` bits for each point.
const MANY_TOKENS: f32 = 80.0;
const PENALTY: f32 = 3.0;
/// What each token between an edit and its error adds, in bits and in points of penalty.
const DISTANCE: f32 = 0.3;
const DISTANCE_PENALTY: f32 = 1.0;
/// The points of penalty for a repair that makes one line continue on the next.
const JOIN_PENALTY: f32 = 4.0;

/// The surprise of each slip. Leaving out punctuation or a keyword is the baseline, with a surprise of 0.
mod slip {
    pub const LOST_CLOSER: f32 = -2.0;
    /// For leaving out a name, a number or the like. In a short text this becomes a gain, since a made-up name assumes
    /// less than a made-up keyword.
    pub const LOST_VALUE: f32 = 5.0;
    /// A token named by `recover insert` wins wherever it does as well as another.
    pub const LOST_FAVOURITE: f32 = -40.0;
    /// A line break or a change of indentation, lost or extra.
    pub const LAYOUT: f32 = 8.0;
    /// Few names are one slip from a keyword that would also fit in their place.
    pub const MISSPELLING: f32 = -6.0;
    /// Text that begins like a string, where a string can come, is almost surely meant as one.
    pub const FLAWED_TOKEN: f32 = -20.0;
    /// For an extra token and for a wrong token. The rarity of the token that was written is added to both.
    pub const STRAY: f32 = 4.0;
    pub const WRONG_TOKEN: f32 = 10.0;
    /// What is added if the extra or wrong token is a bracket, and if it is any other token with a line to itself.
    pub const BRACKET: f32 = 4.0;
    pub const WHOLE_LINE: f32 = 10.0;
}

/// The cost of a trial. `distance` is the number of tokens from its first edit to the error.
pub(super) fn of(
    window: &mut Window<'_>,
    passage: &Passage<'_>,
    trial: &Trial,
    script: &[EditStep],
    distance: usize,
) -> f32 {
    let certainty = (passage.sample_size() as f32 / MANY_TOKENS).min(1.0);
    let slips: f32 = script
        .iter()
        .map(|step| of_slip(window, passage, step, certainty))
        .sum();
    let distance = distance as f32;
    let by_usage = passage.change(&edits(window.tables, script)) + slips + DISTANCE * distance;
    let is_misspelling = script.iter().all(|step| window.mends_spelling(step));
    let joins = certainty < 1.0 && joins_lines(window, trial);
    let points =
        trial.penalty as f32 + DISTANCE_PENALTY * distance + JOIN_PENALTY * f32::from(joins);
    let points = if is_misspelling { 0.0 } else { points };
    (1.0 + certainty) / 2.0 * by_usage + (1.0 - certainty) * PENALTY * points
}

/// Whether a trial leaves its line unfinished, although the next line is not indented as a continuation.
fn joins_lines(window: &mut Window<'_>, trial: &Trial) -> bool {
    let next = window.preview(trial.point).lexeme;
    let is_level =
        indentation(window.text, next).is_some_and(|indent| indent <= window.nesting.line);
    is_level && {
        let owed = window.recogniser.completion(trial.point.config, 1);
        let kind = owed
            .first()
            .map_or(END, |&(column, _)| window.tables.kind_in(column));
        kind != END && !window.tables.token(kind).is(TokenInfo::CLOSER)
    }
}

/// What a script does to the visible tokens, which are all but those of layout.
pub(super) fn edits(tables: &Tables, script: &[EditStep]) -> Vec<WordEdit> {
    let edit = |step: &EditStep| WordEdit {
        offset: step.lexeme.start,
        removes: step.removes() && tables.is_visible(step.lexeme.kind),
        inserted: step
            .inserted(tables)
            .filter(|&kind| tables.is_visible(kind)),
    };
    script.iter().map(edit).collect()
}

/// The surprise of the slip that an edit undoes.
fn of_slip(window: &Window<'_>, passage: &Passage<'_>, step: &EditStep, certainty: f32) -> f32 {
    let tables = window.tables;
    let written = || of_writing(tables, passage, step);
    match step.inserted(tables) {
        _ if window.mends_spelling(step) => slip::MISSPELLING,
        _ if matches!(step.change, Change::Restore(_)) => slip::FLAWED_TOKEN,
        None => slip::STRAY + written(),
        Some(kind) if step.removes() => {
            slip::WRONG_TOKEN + written() + of_losing(tables, kind, certainty).max(0.0)
        }
        Some(kind) => of_losing(tables, kind, certainty),
    }
}

fn of_losing(tables: &Tables, kind: u16, certainty: f32) -> f32 {
    match tables.token(kind) {
        token if token.is(TokenInfo::INSERT) => slip::LOST_FAVOURITE,
        _ if !tables.is_visible(kind) => slip::LAYOUT,
        token if token.text.is_empty() => (2.0 * certainty - 1.0).max(-0.2) * slip::LOST_VALUE,
        token if token.is(TokenInfo::CLOSER) => slip::LOST_CLOSER,
        _ => 0.0,
    }
}

/// The surprise of writing the token that an edit removes.
fn of_writing(tables: &Tables, passage: &Passage<'_>, step: &EditStep) -> f32 {
    let (kind, offset) = (step.lexeme.kind, step.lexeme.start);
    if !tables.is_visible(kind) {
        slip::LAYOUT
    } else if tables.token(kind).is(TokenInfo::OPENER | TokenInfo::CLOSER) {
        passage.rarity(offset) + slip::BRACKET
    } else if passage.is_alone(offset) {
        passage.rarity(offset) + slip::WHOLE_LINE
    } else {
        passage.rarity(offset)
    }
}
