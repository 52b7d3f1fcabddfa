//! Phrase-level repair: the fewest edits near an error, ranked by how far the parse then gets.

use alloc::vec::Vec;

use super::edits::{Search, Trial, apply, keep_until};
use super::session::Session;

const MAX_EDITS: usize = 5;
/// A repair must let this many tokens through, or reach the end of a sentence.
const ENOUGH: usize = 3;
/// After a repair that lets this many through, no longer one is looked for.
const CONVINCING: usize = 30;
/// Repairs that still differ after this many tokens count as equally good.
const HORIZON: usize = 5000;
/// A repair of several edits starts at most this many tokens before the error.
const REACH_BACK: usize = 2;
/// Steps for making trials, and for each race among them.
const SEARCH_BUDGET: u64 = 50_000;
const RACE_BUDGET: u64 = 50_000;
/// What each token of distance from the error adds to a trial's penalty.
const DISTANCE_PENALTY: u32 = 8;

/// Repairs the error at the session's next token. False, with nothing changed, if no repair is good enough.
pub(super) fn repair(session: &mut Session<'_>) -> bool {
    // Trials count tokens from the oldest point in the history, which puts the error at this count.
    let error = session.taken_since_edit();
    let mut search = Search::default();
    let mut trials = Vec::new();
    let mut near = 0;
    for back in 0..=error {
        let from = Trial::new(
            session.earlier(back),
            error - back,
            back as u32 * DISTANCE_PENALTY,
        );
        let read = session.peek(from.point);
        search.expand(session, from, read, &mut trials);
        if back <= REACH_BACK {
            near = trials.len();
        }
    }
    let run = |trial: &Trial| {
        if trial.point.config.is_accepted() {
            usize::MAX
        } else {
            trial.consumed.saturating_sub(trial.edited.max(error))
        }
    };
    let mut best: Option<Trial> = None;
    let mut budget = SEARCH_BUDGET;
    for edits in 1..=MAX_EDITS {
        // Once a repair works, a longer one must not delete its way on to the next mistake.
        trials.retain(|trial| best.is_none() || trial.edited < error + ENOUGH);
        if let Some(winner) = race(session, trials.clone(), error) {
            let to_beat = best.map_or(ENOUGH, |best| run(&best) + 2 * ENOUGH);
            best = if run(&winner) >= to_beat {
                Some(winner)
            } else {
                best
            };
        }
        if best.is_some_and(|best| run(&best) >= CONVINCING) || edits == MAX_EDITS || budget == 0 {
            break;
        }
        trials.truncate(near);
        trials = widen(session, &mut search, trials, error + ENOUGH, &mut budget);
        near = trials.len();
    }
    let Some(best) = best else { return false };
    let script = search.script(&best);
    let mut consumed = script[0].0;
    session.rewind(error - consumed);
    for (at, change) in script {
        keep_until(session, &mut consumed, at);
        apply(session, &mut consumed, change);
    }
    true
}

/// The trials with one more edit, made before `kept` tokens are kept. A later one would mend another mistake.
fn widen(
    session: &mut Session<'_>,
    search: &mut Search,
    mut trials: Vec<Trial>,
    kept: usize,
    budget: &mut u64,
) -> Vec<Trial> {
    let limit = session.steps() + *budget;
    let mut wider = Vec::new();
    // Those that got furthest go first, so that a budget which runs out has been spent on the promising ones.
    trials.sort_by_key(|trial| (usize::MAX - trial.consumed, trial.penalty));
    for mut trial in trials {
        while trial.consumed - trial.removed < kept
            && session.steps() < limit
            && !trial.point.config.is_accepted()
        {
            let read = session.peek(trial.point);
            if !search.expand(session, trial, read, &mut wider) || !trial.advance(session, read) {
                break;
            }
        }
    }
    *budget = limit.saturating_sub(session.steps());
    wider
}

/// Moves all trials through the input side by side, and returns the one that gets furthest.
fn race(session: &mut Session<'_>, mut trials: Vec<Trial>, error: usize) -> Option<Trial> {
    let limit = session.steps() + RACE_BUDGET + 2 * trials.len() as u64;
    let mut leader = None;
    loop {
        // Trials that meet go on as one, the likeliest.
        trials.sort_by_key(|trial| (trial.point, trial.penalty));
        trials.dedup_by_key(|trial| trial.point);
        let Some(likeliest) = trials.iter().copied().min_by_key(|trial| trial.penalty) else {
            return leader;
        };
        let mut accepted = trials
            .iter()
            .filter(|trial| trial.point.config.is_accepted());
        if let Some(&first) = accepted.next() {
            return Some(accepted.fold(first, |best, &other| {
                if other.penalty < best.penalty {
                    other
                } else {
                    best
                }
            }));
        }
        let distance = likeliest
            .consumed
            .saturating_sub(likeliest.edited.max(error));
        if distance
            >= if trials.len() == 1 {
                CONVINCING
            } else {
                HORIZON
            }
            || session.steps() > limit
        {
            return Some(likeliest);
        }
        leader = Some(likeliest);
        let rear = trials[0].point.cursor.position;
        trials.retain_mut(|trial| {
            trial.point.cursor.position > rear || {
                let read = session.peek(trial.point);
                trial.advance(session, read)
            }
        });
    }
}
