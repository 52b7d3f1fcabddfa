//! Gets a window past one error after another, within budgets that keep the time linear.

use alloc::vec::Vec;

use super::diagnosis::Diagnosis;
use super::distant::{DistantRepair, DistantRepairs};
use super::evidence::{Usage, line_breaks};
use super::repair::{self, Repair};
use super::trials::{EditStep, apply_edit, keep_until};
use super::window::{Halt, Window};
use super::{Strategy, panic};
use crate::error::{Details, ErrorKind};
use crate::grammar::Stop;
use crate::lex::Cause;
use crate::tables::END;

/// An error within this many tokens of an edit, and on its line, is more likely that edit's fault than a
/// second mistake.
const FOLLOW_ON: usize = 2;

/// Why recovery has left a window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WindowEnd {
    /// The input has ended, and the edited tokens are a sentence.
    Input,
    /// Enough tokens have fitted since the last edit, so the main loop can take over.
    Closed,
    /// Recovery must start again from before this offset.
    GoBack(u32),
}

/// When a window may close before the input ends.
#[derive(Clone, Copy)]
pub(super) struct CloseAfter {
    /// The window must have taken a token past this offset.
    pub offset: u32,
    /// It must also have taken this many tokens without an edit.
    pub tokens: usize,
}

/// The state of recovery that lasts from one window to the next.
#[derive(Default)]
pub(super) struct Recovery {
    pub strategy: Strategy,
    pub max_errors: usize,
    pub errors: Vec<Details>,
    /// The last error, while more edits may be added to it.
    open: Option<Diagnosis>,
    pub distant: DistantRepairs,
    usage: Usage,
    /// The steps of all searches for repairs.
    searched: u64,
    /// All steps of the earlier windows.
    pub earlier_steps: u64,
}

impl Recovery {
    pub fn new(strategy: Strategy, max_errors: usize) -> Self {
        Self {
            strategy,
            max_errors,
            ..Self::default()
        }
    }

    /// Whether one more error can be reported.
    fn has_room(&self) -> bool {
        self.errors.len() + usize::from(self.open.is_some()) < self.max_errors
    }

    /// Takes a window's tokens, and edits them wherever the parser is stuck. It fails if no edit can make a sentence.
    pub fn run(
        &mut self,
        window: &mut Window<'_>,
        close_after: Option<CloseAfter>,
    ) -> Result<WindowEnd, Stop> {
        let end = self.get_past_errors(window, close_after);
        // After a dead end, the last error stays open for the edits that `abandon` makes.
        if !window.is_at_dead_end {
            self.close_error(window);
        }
        window.failure().map_or(Ok(end), Err)
    }

    fn get_past_errors(
        &mut self,
        window: &mut Window<'_>,
        close_after: Option<CloseAfter>,
    ) -> WindowEnd {
        let mut planned_from = window.last_end;
        while !window.is_at_dead_end {
            let planned = self.distant.first_from(planned_from);
            // Once `max_errors` is reached, the window stays open: errors may be so many that handing over to the main
            // loop after each would not pay.
            let halt = take_tokens(window, planned, close_after.filter(|_| self.has_room()));
            if halt == Halt::Accepted || window.recogniser.is_exhausted {
                break;
            }
            if self.is_spent(window) {
                self.give_up(window);
                break;
            }
            let next = window.preview(window.here).lexeme.start;
            match planned.filter(|planned| planned.at <= next) {
                // Another repair has passed over the place of the planned one.
                Some(planned) if planned.at < next => self.distant.cancel(planned.at),
                Some(planned) => {
                    planned_from = planned.at + 1;
                    self.make_distant_repair(window, planned);
                }
                None if halt == Halt::Asked => return WindowEnd::Closed,
                None => {
                    if let Some(offset) = self.get_past_error(window) {
                        return WindowEnd::GoBack(offset);
                    }
                }
            }
        }
        WindowEnd::Input
    }

    /// Whether recovery has taken more steps than it may for the text so far.
    pub fn is_spent(&self, window: &Window<'_>) -> bool {
        self.earlier_steps + window.steps() >= total_budget(window)
    }

    /// After a failure, deletes all tokens of a new window over the whole input, and makes up a shortest sentence.
    pub fn abandon(&mut self, window: &mut Window<'_>, failure: Stop) {
        window.delete_rest();
        window.complete();
        // The edits that led to a dead end are not in this window.
        if let Some(error) = &mut self.open {
            error.details.edits.clear();
        }
        self.note_edits(window);
        self.close_error(window);
        if failure != Stop::Syntax || self.errors.is_empty() {
            let last = Details::of_stop(failure);
            self.errors
                .retain(|error| error.span.start < last.span.start);
            self.errors.truncate(self.max_errors - 1);
            self.errors.push(last);
        }
    }

    fn close_error(&mut self, window: &Window<'_>) {
        self.errors
            .extend(self.open.take().map(|last| last.into_details(window)));
    }

    /// Reports that the budget is spent, deletes the rest of the input, and ends the sentence.
    fn give_up(&mut self, window: &mut Window<'_>) {
        self.close_error(window);
        let at = window.last_end as usize;
        let message = "too many errors: the rest of the input is skipped";
        self.errors
            .push(Details::new(ErrorKind::Limit, at..at, message));
        window.delete_rest();
        window.complete();
    }

    fn search(&mut self, window: &mut Window<'_>, balance: Option<i32>) -> Option<Repair> {
        let before = window.steps();
        let repair = repair::find(window, &mut self.usage, balance);
        self.searched += window.steps() - before;
        repair
    }

    fn make_distant_repair(&mut self, window: &mut Window<'_>, planned: DistantRepair) {
        let Some(repair) = self.search(window, Some(planned.balance)) else {
            return self.distant.cancel(planned.at);
        };
        self.close_error(window);
        self.apply_repair(window, &repair, None);
    }

    /// Edits the input at or near the window's next token; or returns the offset to go back to.
    pub fn get_past_error(&mut self, window: &mut Window<'_>) -> Option<u32> {
        let scanned = window.preview(window.here);
        let found = scanned.lexeme;
        if !self.follows_on(window, found.start) {
            self.close_error(window);
        }
        let is_reported = self.open.is_some() || self.has_room();
        // Each trial would run the scanner up to its limit on empty tokens again.
        let is_endless = window
            .refusal(scanned)
            .is_some_and(|refusal| refusal.cause == Cause::Endless);
        let searches = is_reported
            && !is_endless
            && self.strategy != Strategy::Panic
            && self.searched < search_budget(window);
        let mut repair = None;
        if searches {
            if let Some(offset) = self.distant.blame(window, found.start) {
                return Some(offset);
            }
            // At the end of input no search is needed to see that a bracket is open.
            if found.kind == END
                && let Some(offset) = self.distant.plan(window, found, None)
            {
                return Some(offset);
            }
            repair = self.search(window, None);
            if let Some(offset) = self.distant.plan(window, found, repair.as_ref()) {
                return Some(offset);
            }
        }
        let error = (is_reported && self.open.is_none()).then(|| window.diagnose(scanned));
        match repair {
            Some(repair) => self.apply_repair(window, &repair, error),
            None => {
                self.open = self.open.take().or(error);
                panic::resynchronise(window, self.strategy == Strategy::Panic);
                self.note_edits(window);
            }
        }
        None
    }

    /// Whether the error at an offset is the last edit's fault, and so belongs to the open error. See [`FOLLOW_ON`].
    fn follows_on(&self, window: &Window<'_>, error: u32) -> bool {
        let last_edit = self
            .open
            .as_ref()
            .and_then(|open| open.details.edits.last());
        last_edit.is_some_and(|(edit, _)| {
            // The tokens of layout have no text, so any number of them can lie between an edit and an error at one
            // offset.
            let is_near = window.history_len() < FOLLOW_ON || edit.end == error as usize;
            is_near && line_breaks(window.text, edit.end, error as usize) == 0
        })
    }

    /// Makes the edits of a repair, but stops before an edit that belongs to a second mistake on a later line. `error`
    /// is the error at the window's next token.
    fn apply_repair(&mut self, window: &mut Window<'_>, repair: &Repair, error: Option<Diagnosis>) {
        let script = &repair.script;
        let stuck_at = window.history_len();
        let mut consumed = script[0].at;
        window.rewind(stuck_at - consumed);
        if self.open.is_none() && self.has_room() {
            let is_incomplete = error.as_ref().is_some_and(|error| error.details.incomplete);
            let error = error.filter(|error| can_stay(error, window, repair));
            let mut error =
                error.unwrap_or_else(|| window.diagnose_edit(script[0], repair.is_at_token));
            error.details.incomplete = is_incomplete;
            self.open = Some(error);
        }
        for (index, &step) in script.iter().enumerate() {
            let last_edit = window.last_end as usize;
            let has_kept = consumed < step.at;
            keep_until(window, &mut consumed, step.at);
            let is_past_error = index > 0 && has_kept && consumed > stuck_at;
            let offset = offset_of(window, step, step.removes());
            if is_past_error && line_breaks(window.text, last_edit, offset) > 0 {
                break;
            }
            apply_edit(window, &mut consumed, step);
        }
        self.note_edits(window);
    }

    fn note_edits(&mut self, window: &mut Window<'_>) {
        let edits = core::mem::take(&mut window.edits);
        if let Some(error) = &mut self.open {
            error.add(edits);
        }
    }
}

/// Takes tokens up to an error, up to a planned repair, or until the window may close.
fn take_tokens(
    window: &mut Window<'_>,
    planned: Option<DistantRepair>,
    close_after: Option<CloseAfter>,
) -> Halt {
    let before = window.tokens.len();
    window.run_until(&mut |window, next| {
        let has_passed = |after: CloseAfter| {
            window.last_end > after.offset && window.tokens.len() >= before + after.tokens
        };
        planned.is_some_and(|planned| next.start >= planned.at)
            || close_after.is_some_and(has_passed)
    })
}

/// How many steps the searches for repairs may take in the text so far. After that, recovery uses only panic mode.
fn search_budget(window: &Window<'_>) -> u64 {
    2_000_000 + 8 * u64::from(window.last_end)
}

/// How many steps all of recovery may take in the text so far. After that, it skips the rest of the input.
fn total_budget(window: &Window<'_>) -> u64 {
    20_000_000 + 2_000 * u64::from(window.last_end)
}

/// Where an edit at the window's next token lies in the text.
fn offset_of(window: &Window<'_>, step: EditStep, is_at_token: bool) -> usize {
    let offset = if is_at_token {
        step.lexeme.start
    } else {
        window.last_end
    };
    offset as usize
}

/// Whether an error can be reported at its own token, when its repair starts at the window's next token. If a reader
/// would then look for the mistake in the wrong place, the error moves to the repair.
fn can_stay(error: &Diagnosis, window: &Window<'_>, repair: &Repair) -> bool {
    let first = repair.script[0];
    let edit = offset_of(window, first, repair.is_at_token);
    let is_near = line_breaks(window.text, edit, error.details.span.start) < 2;
    error.is_explained() || is_near && !window.mends_spelling(&first)
}
