//! Repairs that lie far before their error.
//!
//! A missing `end` is an error only at the end of the file. One more `end` there would satisfy the grammar, but would
//! give the wrong tree. If the indentation shows a better place, recovery plans a *distant repair* there, and parses
//! again from before that place. On coming to the place, it searches for one edit that opens or closes a bracket as
//! planned. A distant repair that leads to new errors is cancelled.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::evidence::indentation;
use super::repair::Repair;
use super::window::Window;
use crate::lex::Lexeme;
use crate::tables::TokenInfo;

/// How many bytes may be parsed again: a fixed number, and a multiple of the text's length. This keeps the time linear.
const BASE_BYTES: u64 = 1 << 18;
const MAX_PASSES: u64 = 8;

#[derive(Clone, Copy)]
pub(super) struct DistantRepair {
    /// The start of the token near which to edit.
    pub at: u32,
    /// How many more brackets the edit must leave open.
    pub balance: i32,
    /// The start of the token at which the error showed.
    error: u32,
}

#[derive(Default)]
pub(super) struct DistantRepairs {
    /// In the order of the text.
    planned: Vec<DistantRepair>,
    /// The offsets of all repairs that were ever planned, and the offsets of all errors that were met.
    tried: BTreeSet<u32>,
    errors: BTreeSet<u32>,
    /// The sum of the distances that recovery has gone back.
    pub bytes_read_again: u64,
}

impl DistantRepairs {
    /// The first planned repair at or after an offset.
    pub fn first_from(&self, offset: u32) -> Option<DistantRepair> {
        let index = self.planned.partition_point(|repair| repair.at < offset);
        self.planned.get(index).copied()
    }

    pub fn cancel(&mut self, at: u32) {
        self.planned.retain(|repair| repair.at != at);
    }

    fn may_go_back(&self, window: &Window<'_>) -> bool {
        self.bytes_read_again < BASE_BYTES + MAX_PASSES * window.text.len() as u64
    }

    /// Takes note of an error. A new error between a planned repair and that repair's own error is blamed on the
    /// repair. The repair is then cancelled, and its offset is returned.
    pub fn blame(&mut self, window: &Window<'_>, error: u32) -> Option<u32> {
        if self.errors.contains(&error) || !self.may_go_back(window) {
            return None;
        }
        let spans_error = |repair: &&DistantRepair| (repair.at..repair.error).contains(&error);
        let Some(&DistantRepair { at, .. }) = self.planned.iter().rfind(spans_error) else {
            self.errors.insert(error);
            return None;
        };
        self.cancel(at);
        Some(at)
    }

    /// Plans a distant repair in place of the `nearby` repair of the error at `found`, if the indentation calls for
    /// one. Returns the offset to go back to.
    pub fn plan(
        &mut self,
        window: &Window<'_>,
        found: Lexeme,
        nearby: Option<&Repair>,
    ) -> Option<u32> {
        let (at, balance) = suggested(window, found, nearby)?;
        let first_edit = nearby.map_or(found.start, |repair| repair.script[0].lexeme.start);
        if at >= first_edit || !self.may_go_back(window) || !self.tried.insert(at) {
            return None;
        }
        let index = self.planned.partition_point(|repair| repair.at < at);
        let error = found.start;
        self.planned
            .insert(index, DistantRepair { at, balance, error });
        Some(at)
    }
}

/// Where the indentation suggests an edit that would explain an error, and how many more brackets that edit must leave
/// open.
fn suggested(window: &Window<'_>, found: Lexeme, nearby: Option<&Repair>) -> Option<(u32, i32)> {
    let (tables, nesting) = (window.tables, &window.nesting);
    let balance = |repair: &Repair| {
        repair
            .script
            .iter()
            .map(|step| step.balance(tables))
            .sum::<i32>()
    };
    // A repair that adds an open bracket and soon fails again may be hiding a lost closer. A repair that leaves the
    // brackets alone may only have come to a second mistake, so it is no reason to close a bracket.
    let hides_closer = |repair: &Repair| balance(repair) > 0 && !repair.is_convincing;
    let closes = nearby.is_none_or(|repair| balance(repair) < 0 || hides_closer(repair));
    let opens = nearby.is_none_or(|repair| balance(repair) > 0 || !repair.is_convincing);
    let lines_up = tables
        .token(found.kind)
        .is(TokenInfo::CLOSER | TokenInfo::MIDDLE);
    let extra = indentation(window.text, found)
        .filter(|_| opens && lines_up && nesting.is_indented())
        .and_then(|line| nesting.innermost.unopened(found, line));
    let lost = nesting.lost().filter(|_| closes);
    lost.map(|hint| (hint.at, -1)).or(extra.map(|at| (at, 1)))
}
