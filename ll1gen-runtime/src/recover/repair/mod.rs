//! Phrase-level repair: the fewest edits near an error that let the parse go on, and of those, the likeliest.
//!
//! For `f(a b)`, inserting `,`, inserting `+` and deleting `b` all let the parse go on. To choose, every single edit of
//! the last few tokens is tried, then every pair of edits near the error, and so on. The [trials](super::trials) that
//! get past the error are given a [`cost`], and then [race](mod@race) over the text after the error.

mod cost;
mod race;

use alloc::vec::Vec;

use super::evidence::{Passage, Usage};
use super::trials::{EditStep, Search, Trial};
use super::window::Window;
use crate::tables::END;
use race::{Candidate, race};

const MAX_EDITS: usize = 5;
/// A repair must let this many tokens through, or reach the end of a sentence.
const ENOUGH: usize = 3;
/// After a repair that lets this many tokens through, no repair with more edits is looked for.
const CONVINCING: usize = 30;
/// A repair of several edits starts at most this many tokens before the error.
const STEPS_BACK: usize = 2;
/// The budget of steps for making trials with several edits.
const SEARCH_BUDGET: u64 = 50_000;
/// The most trials that are priced and raced at a time.
const MAX_CANDIDATES: usize = 200;
/// How many tokens on each side of an error are counted in [`Usage`]. Fewer are needed for a missing closer, since the
/// indentation has nearly settled that repair.
const REACH: usize = 500;
const SHORT_REACH: usize = 100;

pub(super) struct Repair {
    /// The edits. They count tokens from the oldest point in the window's history.
    pub script: Vec<EditStep>,
    /// Whether a long stretch of the input fits after them.
    pub is_convincing: bool,
    /// Whether the first edit lies at the start of its token, and not at the end of the one before.
    pub is_at_token: bool,
}

/// Finds a repair for the error at the window's next token, if one is good enough. A [distant repair](super::distant)
/// gives a `balance`. Then the next token need not be an error, and the repair is one edit that leaves `balance` more
/// brackets open.
pub(super) fn find(
    window: &mut Window<'_>,
    usage: &mut Usage,
    balance: Option<i32>,
) -> Option<Repair> {
    let oldest = window.earlier(window.history_len()).point;
    let offsets = window.preview(oldest).lexeme.start..window.preview(window.here).lexeme.start;
    if !usage.covers(&offsets) {
        let is_lost_closer = balance == Some(-1);
        let reach = if is_lost_closer { SHORT_REACH } else { REACH };
        let (tables, text) = (window.tables, window.text);
        *usage = Usage::new(
            tables,
            text,
            offsets.end,
            reach,
            window.surroundings(is_lost_closer),
        );
    }
    usage.around(window.tables, offsets, |passage| {
        let mut finder = Finder {
            error: window.history_len(),
            window,
            passage,
            search: Search::default(),
        };
        let best = match balance {
            Some(balance) => finder.best_with_balance(balance),
            None => finder.best_for_refusal().or_else(|| finder.best()),
        }?;
        let script = finder.search.script(&best);
        let first_edit = cost::edits(finder.window.tables, &script[..1]);
        Some(Repair {
            is_at_token: script[0].removes() || passage.belongs_to_next_line(&first_edit),
            script,
            is_convincing: best.fitted(finder.error) >= CONVINCING,
        })
    })
}

struct Finder<'f, 'a> {
    window: &'f mut Window<'a>,
    passage: &'f Passage<'f>,
    search: Search,
    /// How many tokens of the history come before the error.
    error: usize,
}

impl Finder<'_, '_> {
    /// The trials with one edit, made up to `back` tokens before the error; the nearest first.
    fn single_edits(&mut self, back: core::ops::RangeInclusive<usize>) -> Vec<Trial> {
        let mut trials = Vec::new();
        for back in back.take_while(|&back| back <= self.error) {
            let point = self.window.earlier(back).point;
            let from = Trial::new(point, self.error - back);
            let read = self.window.preview(point);
            self.search.expand(self.window, from, read, &mut trials);
        }
        trials
    }

    fn best_with_balance(&mut self, balance: i32) -> Option<Trial> {
        let mut trials = self.single_edits(0..=self.error);
        let tables = self.window.tables;
        trials.retain(|trial| self.search.script(trial)[0].balance(tables) == balance);
        self.winner(&trials)
    }

    /// If the user's scanner has refused the next token, the mistake is about its tokens, so those are tried alone.
    fn best_for_refusal(&mut self) -> Option<Trial> {
        let next = self.window.preview(self.window.here);
        self.window.refusal(next)?;
        self.search = Search::for_refusals();
        let best = self.best();
        if best.is_none() {
            self.search = Search::default();
        }
        best
    }

    fn best(&mut self) -> Option<Trial> {
        let mut trials = self.single_edits(0..=STEPS_BACK);
        let far = self.single_edits(STEPS_BACK + 1..=self.error);
        let mut best = self.winner(&[&trials[..], &far].concat());
        let mut budget = SEARCH_BUDGET;
        for _ in 1..MAX_EDITS {
            let run = best.map(|best| best.fitted(self.error));
            let is_at_other_mistake = best.is_some_and(|best| self.is_at_other_mistake(&best));
            if run >= Some(CONVINCING) || is_at_other_mistake || budget == 0 {
                break;
            }
            trials = self.with_one_more_edit(trials, &mut budget);
            // Once a repair works, a longer one must not delete its way on to the next mistake.
            trials.retain(|trial| best.is_none() || trial.edited < self.error + ENOUGH);
            let to_beat = run.map_or(ENOUGH, |run| run + 2 * ENOUGH);
            best = self
                .winner(&trials)
                .filter(|winner| winner.fitted(self.error) >= to_beat)
                .or(best);
        }
        best
    }

    /// The trials with one more edit, which must come before [`ENOUGH`] tokens have fitted. A later edit would mend
    /// another mistake.
    fn with_one_more_edit(&mut self, mut trials: Vec<Trial>, budget: &mut u64) -> Vec<Trial> {
        let window = &mut *self.window;
        let limit = window.steps() + *budget;
        let mut wider = Vec::new();
        // The trials that got furthest go first, so that a budget which runs out has been spent on the promising ones.
        trials.sort_by_key(|trial| (usize::MAX - trial.consumed, trial.penalty));
        for mut trial in trials {
            while trial.consumed - trial.removed < self.error + ENOUGH
                && window.steps() < limit
                && !trial.point.config.is_accepted()
            {
                if !self
                    .search
                    .expand_and_advance(window, &mut trial, &mut wider)
                {
                    break;
                }
            }
        }
        *budget = limit.saturating_sub(window.steps());
        wider
    }

    /// The winner of a race among the trials that get far enough. It is returned in the state in which it ended the
    /// race.
    fn winner(&mut self, trials: &[Trial]) -> Option<Trial> {
        let mut fit = self.far_enough(trials);
        if fit.len() > MAX_CANDIDATES {
            fit.sort_by_key(|trial| trial.penalty);
            fit.truncate(MAX_CANDIDATES);
        }
        let enter = |&trial: &Trial| {
            let script = self.search.script(&trial);
            let distance = self.error.saturating_sub(script[0].at);
            Candidate {
                cost: cost::of(self.window, self.passage, &trial, &script, distance),
                nesting: race::nesting_after(self.window, &script, self.error),
                trial,
            }
        };
        let candidates = fit.iter().map(enter).collect();
        race(self.window, candidates, self.error)
    }

    /// The trials that get far enough. Neighbours in the list are often in the same state, as after inserting any of
    /// the operators, so the last answer is cached.
    fn far_enough(&mut self, trials: &[Trial]) -> Vec<Trial> {
        let mut last = [None; 2];
        let mut fit = Vec::new();
        for trial in trials {
            // Insertions and replacements alternate in the list, so each sort has its own cached answer.
            let last = &mut last[trial.removed % 2];
            let key = (trial.point, trial.consumed, trial.edited);
            let known = last
                .filter(|(known, _)| *known == key)
                .map(|(_, fits)| fits);
            let fits = known.unwrap_or_else(|| self.gets_far_enough(*trial));
            *last = Some((key, fits));
            fit.extend(fits.then_some(*trial));
        }
        fit
    }

    /// Whether a trial has got past the error to the end of input, and fails there only because of a closer that was
    /// lost earlier.
    fn is_at_other_mistake(&mut self, trial: &Trial) -> bool {
        trial.fitted(self.error) > 0
            && self.window.preview(trial.point).lexeme.kind == END
            && self.window.outline.shows_lost_closer(&self.window.nesting)
    }

    fn gets_far_enough(&mut self, mut trial: Trial) -> bool {
        while trial.fitted(self.error) < ENOUGH {
            let read = self.window.preview(trial.point);
            if !trial.advance(self.window, read) {
                return self.is_at_other_mistake(&trial);
            }
        }
        true
    }
}
