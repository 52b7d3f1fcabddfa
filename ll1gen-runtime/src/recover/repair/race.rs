//! Moves trials through the input side by side, until one is left.
//!
//! Most soon fail or meet. Those that do neither have different brackets open, which the grammar may not mind
//! until the end of the file. But the indentation does, line after line.

use alloc::vec::Vec;

use super::CONVINCING;
use crate::lex::Lexeme;
use crate::recover::evidence::Nesting;
use crate::recover::session::Session;
use crate::recover::trials::{Step, Trial};

/// Trials that still differ after this many tokens have got equally far. Indentation tells sooner.
const HORIZON: usize = 5_000;
const HORIZON_IF_INDENTED: usize = 300;
/// The steps for one race.
const BUDGET: u64 = 50_000;
/// A trial drops out once this many more of its lines are at odds with their brackets than another's.
const MAX_FAULTS: u32 = 6;
/// What each such line costs, in bits.
const FAULT: f32 = 3.0;

pub(super) struct Runner {
    pub trial: Trial,
    pub nesting: Nesting,
    /// That of its edits, in bits.
    pub cost: f32,
}

impl Runner {
    /// Its cost with that of its faults, in a form that can be ordered.
    fn rank(&self) -> (i64, u32) {
        let bits = self.cost + FAULT * self.nesting.faults as f32;
        ((16.0 * bits) as i64, self.trial.penalty)
    }

    fn advance(&mut self, session: &mut Session<'_>) -> bool {
        let read = session.peek(self.trial.point);
        session.outline.take(&mut self.nesting, read.lexeme);
        self.trial.advance(session, read)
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
pub(super) fn nesting_after(session: &mut Session<'_>, script: &[Step], error: usize) -> Nesting {
    let mut consumed = script[0].at;
    let start = session.earlier(error - consumed);
    let (mut point, mut nesting) = (start.point, start.nesting);
    for step in script {
        for _ in consumed..step.at {
            let read = session.peek(point);
            session.outline.take(&mut nesting, read.lexeme);
            point = session.after(point.config, read).unwrap_or(point);
        }
        consumed = step.at + usize::from(step.removes());
        if step.removes() {
            session.outline.pass(&mut nesting, step.lexeme);
            point.cursor = session.peek(point).after;
        }
        if let Some(column) = step.change.column() {
            let made_up =
                Lexeme::in_column(session.tables, column, step.lexeme.start, step.lexeme.start);
            session.outline.make_up(&mut nesting, made_up, step.lexeme);
            let config = session.recogniser.after(point.config, column);
            point = session.moved(point.cursor, made_up.kind, config.unwrap_or(point.config));
        }
    }
    nesting
}

/// The likeliest of the trials that get furthest.
pub(super) fn race(
    session: &mut Session<'_>,
    mut runners: Vec<Runner>,
    error: usize,
) -> Option<Trial> {
    let limit = session.steps() + BUDGET;
    let mut leader = None;
    loop {
        // Those that meet go on as one, the likeliest.
        runners.sort_by_key(|runner| (runner.trial.point, runner.rank()));
        runners.dedup_by_key(|runner| runner.trial.point);
        let is_done = |runner: &Runner| runner.trial.point.config.is_accepted();
        let likeliest = runners
            .iter()
            .min_by_key(|runner| (!is_done(runner), runner.rank()));
        let Some(&Runner {
            trial: likeliest,
            nesting,
            ..
        }) = likeliest
        else {
            return leader;
        };
        let far_enough = match runners.len() {
            1 => CONVINCING,
            _ if nesting.is_indented() => HORIZON_IF_INDENTED,
            _ => HORIZON,
        };
        if distance(&likeliest, error) >= far_enough || session.steps() > limit {
            return Some(likeliest);
        }
        leader = Some(likeliest);
        let rear = runners[0].trial.point.cursor.position;
        runners.retain_mut(|runner| {
            runner.trial.point.cursor.position > rear || runner.advance(session)
        });
        let fewest = runners
            .iter()
            .map(|runner| runner.nesting.faults)
            .min()
            .unwrap_or(0);
        runners.retain(|runner| runner.nesting.faults < fewest + MAX_FAULTS);
    }
}
