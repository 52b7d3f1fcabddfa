//! Trials: points that are reached by editing the input. Repair and global correction both search among them.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::session::{Point, Session};
use crate::general::Read;
use crate::tables::{END, TokenInfo};

/// A token that is made up is given as its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Insert(u16),
    Delete,
    Replace(u16),
}

#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub point: Point,
    /// How many of the input's tokens are behind it, counted from where the search began.
    pub consumed: usize,
    /// The value of `consumed` after its last edit.
    pub edited: usize,
    /// How many of those it has removed.
    pub removed: usize,
    /// How unlikely its edits are. It only breaks ties.
    pub penalty: u32,
    /// Its last edit, counted from 1 in the search's list.
    last: usize,
}

impl Trial {
    pub fn new(point: Point, consumed: usize, penalty: u32) -> Self {
        Self {
            point,
            consumed,
            edited: 0,
            removed: 0,
            penalty,
            last: 0,
        }
    }

    /// Takes the token that was read after it, if that fits.
    pub fn advance(&mut self, session: &mut Session<'_>, read: Read) -> bool {
        let Some(point) = session.after(self.point.config, read) else {
            return false;
        };
        (self.point, self.consumed) = (point, self.consumed + 1);
        true
    }
}

#[derive(Default)]
pub(super) struct Search {
    /// Each edit with the one before it and the value of `consumed` where it is made.
    links: Vec<(usize, usize, Change)>,
    expanded: BTreeSet<Point>,
}

impl Search {
    /// Adds every trial that is one more edit away, made at the token after `from`. False if that was done before.
    pub fn expand(
        &mut self,
        session: &mut Session<'_>,
        from: Trial,
        read: Read,
        into: &mut Vec<Trial>,
    ) -> bool {
        if !self.expanded.insert(from.point) {
            return false;
        }
        let mut add = |change, point, penalty: u32| {
            self.links.push((from.last, from.consumed, change));
            let consumed = from.consumed + usize::from(!matches!(change, Change::Insert(_)));
            into.push(Trial {
                point,
                consumed,
                edited: consumed,
                removed: from.removed + consumed - from.consumed,
                penalty: from.penalty + penalty,
                last: self.links.len(),
            });
        };
        let removable = read.lexeme.kind != END;
        if removable {
            add(
                Change::Delete,
                Point {
                    cursor: read.after,
                    ..from.point
                },
                3,
            );
        }
        let tables = session.tables;
        let mut continuations = session.recogniser.continuations(from.point.config);
        // Mostly a token does the same at every spacing.
        continuations.dedup_by_key(|&mut (column, config)| (tables.kind_in(column), config));
        let cost = session.recogniser.cost(from.point.config);
        let lacks_value = continuations.iter().any(|&(column, config)| {
            let kind = tables.kind_in(column);
            kind != END
                && session.tables.token(kind).text.is_empty()
                && session.recogniser.cost(config) < cost
        });
        for (column, config) in continuations {
            let kind = tables.kind_in(column);
            let token = session.tables.token(kind);
            // What ends a construct is easily forgotten, and so is punctuation. A value says more than the writer did.
            let penalty = match token.text.chars().next() {
                _ if token.is(TokenInfo::INSERT) => 0,
                None => 4,

                Some(_) if session.recogniser.cost(config) < cost => {
                    if lacks_value {
                        5
                    } else {
                        1
                    }
                }
                Some(first) if first.is_alphanumeric() => 4,
                Some(_) => 2,
            };
            if kind != END {
                add(
                    Change::Insert(column),
                    session.moved(from.point.cursor, kind, config),
                    penalty,
                );
            }
            if kind != END && removable && kind != read.lexeme.kind {
                add(
                    Change::Replace(column),
                    session.moved(read.after, kind, config),
                    4 + penalty,
                );
            }
        }
        true
    }

    /// A trial's edits in order, each with the number of the input's tokens before it.
    pub fn script(&self, trial: &Trial) -> Vec<(usize, Change)> {
        let link = |number: usize| number.checked_sub(1).map(|index| self.links[index]);
        let links = core::iter::successors(link(trial.last), |&(previous, ..)| link(previous));
        let mut script: Vec<_> = links.map(|(_, at, change)| (at, change)).collect();
        script.reverse();
        script
    }
}

/// Takes the tokens from `consumed` up to `at`.
pub(super) fn keep_until(session: &mut Session<'_>, consumed: &mut usize, at: usize) {
    while *consumed < at {
        let read = session.read();
        session.keep(read);
        *consumed += 1;
    }
}

/// Makes an edit at the session's next token.
pub(super) fn apply(session: &mut Session<'_>, consumed: &mut usize, change: Change) {
    if !matches!(change, Change::Insert(_)) {
        let read = session.read();
        session.skip(read);
        *consumed += 1;
    }
    if let Change::Insert(column) | Change::Replace(column) = change
        && let Some(config) = session.recogniser.after(session.here.config, column)
    {
        session.insert(column, config, change == Change::Replace(column));
    }
}
