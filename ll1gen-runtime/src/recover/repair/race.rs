//! Moves trials through the input side by side, until one is left.
//!
//! Most soon fail or meet. Those that do neither have different brackets open, which the grammar may not mind
//! until the end of the file. But the indentation does, line after line.

use alloc::vec::Vec;

use super::CONVINCING;
use crate::lex::Lexeme;
use crate::recover::evidence::Nesting;
use crate::recover::trials::{EditStep, Trial};
use crate::recover::window::Window;

/// Trials that still differ after this many tokens have got equally far. Indentation tells sooner.
const MAX_RUN: usize = 5_000;
const MAX_RUN_IF_INDENTED: usize = 300;
/// The steps for one race.
const BUDGET: u64 = 50_000;
/// A trial drops out once this many more of its lines are at odds with their brackets than another's.
const MAX_FAULTS: u32 = 6;
/// What each such line costs, in bits.
const FAULT: f32 = 3.0;

pub(super) struct Candidate {
    pub trial: Trial,
    pub nesting: Nesting,
    /// That of its edits, in bits.
    pub cost: f32,
}

impl Candidate {
    /// Its cost with that of its faults, in a form that can be ordered.
    fn rank(&self) -> (i64, u32) {
        let bits = self.cost + FAULT * self.nesting.faults as f32;
        ((16.0 * bits) as i64, self.trial.penalty)
    }

    fn advance(&mut self, window: &mut Window<'_>) -> bool {
        let read = window.peek(self.trial.point);
        window.outline.take(&mut self.nesting, read.lexeme);
        self.trial.advance(window, read)
    }
}

/// How many tokens a trial has taken after both its edits and the error. At the end of a sentence, all there are.
pub(super) fn distance(trial: &Trial, error: usize) -> usize {
    if trial.point.config.is_accepted() {
        usize::MAX
    } else {
        trial.consumed.saturating_sub(trial.edited.max(error))
    }
}

/// The brackets after the last edit of a script.
pub(super) fn nesting_after(window: &mut Window<'_>, script: &[EditStep], error: usize) -> Nesting {
    let mut consumed = script[0].at;
    let start = window.earlier(error - consumed);
    let (mut point, mut nesting) = (start.point, start.nesting);
    for step in script {
        for _ in consumed..step.at {
            let read = window.peek(point);
            window.outline.take(&mut nesting, read.lexeme);
            point = window.after(point.config, read).unwrap_or(point);
        }
        consumed = step.at + usize::from(step.removes());
        if step.removes() {
            window.outline.pass(&mut nesting, step.lexeme);
            point.cursor = window.peek(point).after;
        }
        if let Some(column) = step.change.column() {
            let made_up =
                Lexeme::in_column(window.tables, column, step.lexeme.start, step.lexeme.start);
            window.outline.make_up(&mut nesting, made_up, step.lexeme);
            let config = window.recogniser.after(point.config, column);
            point = window.moved(point.cursor, made_up.kind, config.unwrap_or(point.config));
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
        // Those that meet go on as one, the likeliest.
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
        if distance(&likeliest.trial, error) >= far_enough || window.steps() > limit {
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
