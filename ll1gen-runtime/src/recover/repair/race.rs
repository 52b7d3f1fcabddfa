//! Moves trials through the input side by side, until one is left.
//!
//! Most trials soon fail, or reach the same state as another trial. Those that do neither have different brackets open,
//! and the grammar may allow both until the end of the file. But in the wrong trial, line after line is indented in a
//! way that contradicts its brackets. Each such line is a *fault*.

use alloc::vec::Vec;

use super::CONVINCING;
use crate::lex::Lexeme;
use crate::recover::evidence::Nesting;
use crate::recover::trials::{EditStep, Trial};
use crate::recover::window::Window;

/// Trials that still differ after this many tokens count as equally good. In an indented text, faults tell them apart
/// sooner.
const MAX_RUN: usize = 5_000;
const MAX_RUN_IF_INDENTED: usize = 300;
/// The budget of steps for one race.
const BUDGET: u64 = 50_000;
/// A trial drops out once it has this many more faults than another trial.
const MAX_FAULTS: u32 = 6;
/// What each fault costs, in bits.
const FAULT: f32 = 3.0;

pub(super) struct Candidate {
    pub trial: Trial,
    pub nesting: Nesting,
    /// The cost of the trial's edits, in bits.
    pub cost: f32,
}

impl Candidate {
    /// The cost of the edits and the faults together, in a form that can be sorted.
    fn rank(&self) -> (i64, u32) {
        let bits = self.cost + FAULT * self.nesting.faults as f32;
        ((16.0 * bits) as i64, self.trial.penalty)
    }

    fn advance(&mut self, window: &mut Window<'_>) -> bool {
        let read = window.preview(self.trial.point);
        window.outline.take(&mut self.nesting, read.lexeme);
        self.trial.advance(window, read)
    }
}

/// The brackets after the last edit of a script.
pub(super) fn nesting_after(window: &mut Window<'_>, script: &[EditStep], error: usize) -> Nesting {
    let mut consumed = script[0].at;
    let start = window.earlier(error - consumed);
    let (mut point, mut nesting) = (start.point, start.nesting);
    for step in script {
        for _ in consumed..step.at {
            let read = window.preview(point);
            window.outline.take(&mut nesting, read.lexeme);
            point = window.after(point.config, read).unwrap_or(point);
        }
        consumed = step.at + usize::from(step.removes());
        if step.removes() {
            window.outline.note_indentation(&mut nesting, step.lexeme);
            point.cursor = window.preview(point).after;
        }
        if let Some(column) = step.change.column() {
            let made_up =
                Lexeme::in_column(window.tables, column, step.lexeme.start, step.lexeme.start);
            window.outline.make_up(&mut nesting, made_up, step.lexeme);
            let config = window.recogniser.after(point.config, column);
            point = window.after_made_up(point.cursor, column, config.unwrap_or(point.config));
        }
    }
    nesting
}

/// The likeliest of the trials that get furthest.
pub(super) fn race(
    window: &mut Window<'_>,
    mut candidates: Vec<Candidate>,
    error: usize,
) -> Option<Trial> {
    let limit = window.steps() + BUDGET;
    let mut leader = None;
    loop {
        // Of the trials that are in the same state, only the likeliest goes on.
        candidates.sort_by_key(|candidate| (candidate.trial.point, candidate.rank()));
        candidates.dedup_by_key(|candidate| candidate.trial.point);
        let is_done = |candidate: &Candidate| candidate.trial.point.config.is_accepted();
        let likeliest = candidates
            .iter()
            .min_by_key(|candidate| (!is_done(candidate), candidate.rank()));
        let Some(likeliest) = likeliest else {
            return leader;
        };
        let far_enough = match candidates.len() {
            1 => CONVINCING,
            _ if likeliest.nesting.is_indented() => MAX_RUN_IF_INDENTED,
            _ => MAX_RUN,
        };
        if likeliest.trial.fitted(error) >= far_enough || window.steps() > limit {
            return Some(likeliest.trial);
        }
        leader = Some(likeliest.trial);
        let rear = candidates[0].trial.point.cursor.position;
        candidates.retain_mut(|candidate| {
            candidate.trial.point.cursor.position > rear || candidate.advance(window)
        });
        let fewest = candidates
            .iter()
            .map(|candidate| candidate.nesting.faults)
            .min()
            .unwrap_or(0);
        candidates.retain(|candidate| candidate.nesting.faults < fewest + MAX_FAULTS);
    }
}
