//! Global correction: the fewest inserts, deletes and replacements that make the whole input a sentence.
//!
//! It is a breadth-first search by the number of edits. Every point that `n` edits can reach is visited before any
//! that needs more, so the first sentence found is a nearest one.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::diagnosis::Diagnosis;
use super::trials::{EditStep, Search, Trial, apply_edit, keep_until};
use super::window::Window;
use crate::error::Details;

/// Corrects the window's input. `None`, with nothing changed, if the budget runs out first.
pub(super) fn correct(
    window: &mut Window<'_>,
    budget: u64,
    max_errors: usize,
) -> Option<Vec<Details>> {
    let script = least_edit(window, budget)?;
    let mut errors: Vec<Diagnosis> = Vec::new();
    let mut consumed = 0;
    for step in script {
        // Edits with no token between them are one mistake.
        if step.at > consumed || errors.is_empty() {
            keep_until(window, &mut consumed, step.at);
            errors.push(error_here(window));
        }
        apply_edit(window, &mut consumed, step);
        errors.last_mut()?.add(core::mem::take(&mut window.edits));
    }
    window.run_until(&mut |_, _| false);
    errors.truncate(max_errors);
    let worded = errors.into_iter().map(|error| error.into_details(window));
    Some(worded.collect())
}

/// The error for an edit at the next token. The smallest correction may edit a token that fits, and "expected ...,
/// found ..." would make no sense there.
fn error_here(window: &mut Window<'_>) -> Diagnosis {
    let next = window.preview(window.here);
    let mut error = window.diagnose(next);
    let details = &mut error.details;
    let fits = |found: &u16| details.expected.contains(found);
    if let Some(found) = details.found.filter(fits) {
        let name = &window.tables.token(found).name;
        details.message = format!("the smallest correction of the input is at `{name}`");
    }
    error
}

fn least_edit(window: &mut Window<'_>, budget: u64) -> Option<Vec<EditStep>> {
    let mut search = Search::default();
    let mut trials = vec![Trial::new(window.here, 0)];
    while !trials.is_empty() {
        let mut wider = Vec::new();
        trials.sort_by_key(|trial| (trial.penalty, usize::MAX - trial.consumed));
        for mut trial in trials {
            while window.steps() <= budget {
                if trial.point.config.is_accepted() {
                    return Some(search.script(&trial));
                }
                if !search.expand_and_advance(window, &mut trial, &mut wider) {
                    break;
                }
            }
        }
        trials = wider;
    }
    None
}
