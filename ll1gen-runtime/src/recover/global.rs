//! Global correction: the fewest inserts, deletes and replacements that make the whole input a sentence.
//!
//! It is a breadth-first search by the number of edits. Every point that `n` edits can reach is visited before any
//! that needs more, so the first sentence found is a nearest one.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::diagnosis::Diagnosis;
use super::session::Session;
use super::trials::{Search, Step, Trial, apply, keep_until};
use crate::error::Details;

/// Corrects the session's input. `None`, with nothing changed, if the budget runs out first.
pub(super) fn correct(
    session: &mut Session<'_>,
    budget: u64,
    max_errors: usize,
) -> Option<Vec<Details>> {
    let script = least_edit(session, budget)?;
    let mut errors: Vec<Diagnosis> = Vec::new();
    let mut consumed = 0;
    for step in script {
        // Edits with no token between them are one mistake.
        if step.at > consumed || errors.is_empty() {
            keep_until(session, &mut consumed, step.at);
            errors.push(error_here(session));
        }
        apply(session, &mut consumed, step);
        errors.last_mut()?.add(session.take_edits());
    }
    session.run();
    errors.truncate(max_errors);
    Some(
        errors
            .into_iter()
            .map(|error| error.into_details(session))
            .collect(),
    )
}

/// The least edit may be at a token that fits as far as it goes, so "expected, found" would make no sense there.
fn error_here(session: &mut Session<'_>) -> Diagnosis {
    let mut error = session.diagnose();
    let details = &mut error.details;
    if let Some(found) = details
        .found
        .filter(|found| details.expected.contains(found))
    {
        let name = &session.tables.token(found).name;
        details.message = format!("the smallest correction of the input is at `{name}`");
    }
    error
}

fn least_edit(session: &mut Session<'_>, budget: u64) -> Option<Vec<Step>> {
    let mut search = Search::default();
    let mut trials = vec![Trial::new(session.here, 0)];
    while !trials.is_empty() {
        let mut wider = Vec::new();
        trials.sort_by_key(|trial| (trial.penalty, usize::MAX - trial.consumed));
        for mut trial in trials {
            while session.steps() <= budget {
                if trial.point.config.is_accepted() {
                    return Some(search.script(&trial));
                }
                let read = session.peek(trial.point);
                if !search.expand(session, trial, read, &mut wider) || !trial.advance(session, read)
                {
                    break;
                }
            }
        }
        trials = wider;
    }
    None
}
