//! Gets a session past one error after another, within budgets that keep the time linear.

use alloc::vec::Vec;

use super::detours::{Detour, Detours};
use super::diagnosis::Diagnosis;
use super::evidence::{Usage, line_breaks};
use super::repair::{self, Repair};
use super::session::{Halt, Session};
use super::trials::{Step, apply, keep_until};
use super::{Strategy, panic};
use crate::error::{Details, ErrorKind};
use crate::tables::END;

/// Steps that recovery may spend on any input, and for each byte that it has passed.
const SEARCH_ALLOWANCE: (u64, u64) = (2_000_000, 8);
const TOTAL_ALLOWANCE: (u64, u64) = (20_000_000, 2_000);
/// An error within this many tokens of an edit, and on its line, is more likely that edit's fault than a
/// second mistake.
const FOLLOW_ON: usize = 2;

/// Why mending has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The session's tokens are a sentence, unless it is exhausted.
    Finished,
    /// Enough tokens have fitted since the last edit.
    Calm,
    /// Recovery must start again from before this offset.
    Back(u32),
}

/// When a session may end before the input does.
#[derive(Clone, Copy)]
pub(super) struct Calm {
    /// It must take a token past this offset,
    pub offset: u32,
    /// and take this many tokens without an edit.
    pub tokens: usize,
}

/// What lasts from one session to the next.
pub(super) struct Mender {
    strategy: Strategy,
    pub max_errors: usize,
    pub errors: Vec<Details>,
    /// The last error, while more edits may be added to it.
    open: Option<Diagnosis>,
    pub detours: Detours,
    usage: Usage,
    /// The steps of all searches, and of all that earlier calls did.
    searched: u64,
    spent: u64,
}

impl Mender {
    pub fn new(strategy: Strategy, max_errors: usize) -> Self {
        Self {
            strategy,
            max_errors,
            errors: Vec::new(),
            open: None,
            detours: Detours::default(),
            usage: Usage::default(),
            searched: 0,
            spent: 0,
        }
    }

    fn has_room(&self) -> bool {
        self.errors.len() + usize::from(self.open.is_some()) < self.max_errors
    }

    /// Runs a session, and edits its input wherever it is stuck.
    pub fn mend(&mut self, session: &mut Session<'_>, calm: Option<Calm>) -> Ending {
        let before = session.steps();
        let ending = self.mend_errors(session, calm, before);
        self.close_error(session);
        self.spent += session.steps() - before;
        ending
    }

    fn mend_errors(
        &mut self,
        session: &mut Session<'_>,
        calm: Option<Calm>,
        before: u64,
    ) -> Ending {
        let mut detours_from = session.last_end;
        loop {
            let detour = self.detours.first_from(detours_from);
            // Past the cap, errors may be so many that going to and fro would not pay.
            let halt = run(session, detour, calm.filter(|_| self.has_room()));
            if halt == Halt::Accepted || session.is_exhausted() {
                return Ending::Finished;
            }
            if !is_within(
                self.spent + session.steps() - before,
                TOTAL_ALLOWANCE,
                session,
            ) {
                self.give_up(session);
                return Ending::Finished;
            }
            let next = session.peek(session.here).lexeme.start;
            match detour.filter(|detour| detour.at <= next) {
                // Another repair has passed over its place.
                Some(detour) if detour.at < next => self.detours.cancel(detour.at),
                Some(detour) => {
                    detours_from = detour.at + 1;
                    self.take_detour(session, detour);
                }
                None if halt == Halt::Asked => return Ending::Calm,
                None => {
                    if let Some(offset) = self.get_past_error(session) {
                        return Ending::Back(offset);
                    }
                }
            }
        }
    }

    /// Whether a session that is the only one has taken more steps than recovery may.
    pub fn is_spent(&self, session: &Session<'_>) -> bool {
        !is_within(session.steps(), TOTAL_ALLOWANCE, session)
    }

    fn close_error(&mut self, session: &Session<'_>) {
        self.errors
            .extend(self.open.take().map(|last| last.into_details(session)));
    }

    fn give_up(&mut self, session: &mut Session<'_>) {
        self.close_error(session);
        let at = session.last_end as usize;
        let message = "too many errors: the rest of the input is skipped";
        self.errors
            .push(Details::new(ErrorKind::Limit, at..at, message));
        panic::give_up(session);
    }

    fn search(&mut self, session: &mut Session<'_>, balance: Option<i32>) -> Option<Repair> {
        let before = session.steps();
        let repair = repair::find(session, &mut self.usage, balance);
        self.searched += session.steps() - before;
        repair
    }

    fn take_detour(&mut self, session: &mut Session<'_>, detour: Detour) {
        let Some(repair) = self.search(session, Some(detour.balance)) else {
            return self.detours.cancel(detour.at);
        };
        self.close_error(session);
        self.apply(session, &repair, None);
    }

    /// Edits the input at or near the session's next token; or returns the offset to go back to.
    pub fn get_past_error(&mut self, session: &mut Session<'_>) -> Option<u32> {
        let found = session.peek(session.here).lexeme;
        if !self.follows_on(session, found.start) {
            self.close_error(session);
        }
        let is_reported = self.open.is_some() || self.has_room();
        let searches = is_reported
            && self.strategy != Strategy::Panic
            && is_within(self.searched, SEARCH_ALLOWANCE, session);
        let mut repair = None;
        if searches {
            if let Some(offset) = self.detours.blame(found.start) {
                return Some(offset);
            }
            // At the end of input no search is needed to see that a bracket is open.
            if found.kind == END
                && let Some(offset) = self.detours.plan(session, found, None)
            {
                return Some(offset);
            }
            repair = self.search(session, None);
            if let Some(offset) = self.detours.plan(session, found, repair.as_ref()) {
                return Some(offset);
            }
        }
        let error = (is_reported && self.open.is_none()).then(|| session.diagnose());
        match repair {
            Some(repair) => self.apply(session, &repair, error),
            None => {
                self.open = self.open.take().or(error);
                panic::resynchronise(session, self.strategy == Strategy::Panic);
                self.note_edits(session);
            }
        }
        None
    }

    fn follows_on(&self, session: &Session<'_>, error: u32) -> bool {
        let last_edit = self
            .open
            .as_ref()
            .and_then(|last| last.details.edits.last());
        let is_on_its_line = |(edit, _): &(core::ops::Range<usize>, _)| {
            line_breaks(session.text, edit.end, error as usize) == 0
        };
        session.reach() < FOLLOW_ON && last_edit.is_some_and(is_on_its_line)
    }

    /// Makes the edits of a script, as far as they are one mistake. `error` is the one at the next token.
    fn apply(&mut self, session: &mut Session<'_>, repair: &Repair, error: Option<Diagnosis>) {
        let script = &repair.script;
        let stuck_at = session.reach();
        let mut consumed = script[0].at;
        session.rewind(stuck_at - consumed);
        if self.open.is_none() && self.has_room() {
            let is_incomplete = error.as_ref().is_some_and(|error| error.details.incomplete);
            let error = error.filter(|error| can_stay(error, session, repair));
            let mut error =
                error.unwrap_or_else(|| session.diagnose_edit(script[0], repair.is_at_token));
            error.details.incomplete = is_incomplete;
            self.open = Some(error);
        }
        for (index, &step) in script.iter().enumerate() {
            let last_edit = session.last_end as usize;
            let has_kept = consumed < step.at;
            keep_until(session, &mut consumed, step.at);
            let is_past_error = index > 0 && has_kept && consumed > stuck_at;
            if is_past_error
                && line_breaks(
                    session.text,
                    last_edit,
                    offset_of(session, step, step.removes()),
                ) > 0
            {
                break;
            }
            apply(session, &mut consumed, step);
        }
        self.note_edits(session);
    }

    fn note_edits(&mut self, session: &mut Session<'_>) {
        let edits = session.take_edits();
        if let Some(error) = &mut self.open {
            error.add(edits);
        }
    }
}

/// Takes tokens up to an error, a detour or a calm.
fn run(session: &mut Session<'_>, detour: Option<Detour>, calm: Option<Calm>) -> Halt {
    let taken = session.edited.lexemes.len();
    session.run_until(&mut |session, next| {
        let is_calm = |calm: Calm| {
            session.last_end > calm.offset && session.edited.lexemes.len() >= taken + calm.tokens
        };
        detour.is_some_and(|detour| next.start >= detour.at) || calm.is_some_and(is_calm)
    })
}

fn is_within(spent: u64, (base, a_byte): (u64, u64), session: &Session<'_>) -> bool {
    spent < base + a_byte * u64::from(session.last_end)
}

/// Where an edit at the session's next token lies in the text.
fn offset_of(session: &Session<'_>, step: Step, is_at_token: bool) -> usize {
    let offset = if is_at_token {
        step.lexeme.start
    } else {
        session.last_end
    };
    offset as usize
}

/// Whether an error can stay at its own token, if its repair starts at the session's next one. It cannot if
/// a reader would then look for the mistake in the wrong place.
fn can_stay(error: &Diagnosis, session: &Session<'_>, repair: &Repair) -> bool {
    let first = repair.script[0];
    let edit = offset_of(session, first, repair.is_at_token);
    let is_near = line_breaks(session.text, edit, error.details.span.start) < 2;
    error.is_explained() || is_near && !session.mends_spelling(&first)
}
