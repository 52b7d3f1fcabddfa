//! The search space of edits, which repair and global correction share.
//!
//! At the `2` of `[1 2]`, recovery could delete the `2`, insert `,` before it, or replace it with `]`. Each of these is
//! a *trial*: the parser's state after some edits, which has not changed the window. A trial is tested by advancing it
//! over the tokens that follow, and expanded into the trials that have one more edit. The list of a trial's edits is
//! its *script*.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::modes::Unedited;
use super::window::{Point, Window};
use crate::engines::Config;
use crate::engines::guide::Scanned;
use crate::error::literal_like;
use crate::lex::{Flaw, Lexeme};
use crate::tables::{END, Tables, TokenInfo};

/// What an edit does. A token that it makes up is given as its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Insert(u16),
    Delete,
    Replace(u16),
    /// Replaces a token that has a mistake inside, such as a bad escape or a look-alike character, by the token that
    /// was meant.
    Restore(u16),
}

impl Change {
    /// The column of the token that it makes up.
    pub fn column(self) -> Option<u16> {
        match self {
            Self::Insert(column) | Self::Replace(column) | Self::Restore(column) => Some(column),
            Self::Delete => None,
        }
    }
}

/// One edit of a trial.
#[derive(Clone, Copy)]
pub(super) struct EditStep {
    /// How many of the input's tokens come before it, counted from where the search began.
    pub at: usize,
    /// The token that the edit removes, or inserts before.
    pub lexeme: Lexeme,
    pub change: Change,
}

impl EditStep {
    pub fn removes(&self) -> bool {
        !matches!(self.change, Change::Insert(_))
    }

    /// The kind of the token that it makes up.
    pub fn inserted(&self, tables: &Tables) -> Option<u16> {
        Some(tables.kind_in(self.change.column()?))
    }

    /// How many more brackets are open because of this edit. Inserting a closer gives -1.
    pub fn balance(&self, tables: &Tables) -> i32 {
        let opens = |kind| {
            let token = tables.token(kind);
            i32::from(token.is(TokenInfo::OPENER)) - i32::from(token.is(TokenInfo::CLOSER))
        };
        let removed = self.removes().then_some(self.lexeme.kind);
        self.inserted(tables).map_or(0, opens) - removed.map_or(0, opens)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub point: Point,
    /// How many of the input's tokens the trial has taken or removed, counted from where the search began.
    pub consumed: usize,
    /// The value of `consumed` after its last edit.
    pub edited: usize,
    /// How many of the consumed tokens it has removed.
    pub removed: usize,
    /// How unlikely its edits are, by the grammar alone.
    pub penalty: u32,
    /// Its last edit, as an index from 1 into [`Search::links`]; or 0 if it has no edit.
    last: usize,
    /// The state that the lexer would have without the latest edits. It is kept until the trial takes a token after
    /// them.
    unedited: Option<Unedited>,
}

impl Trial {
    pub fn new(point: Point, consumed: usize) -> Self {
        Self {
            point,
            consumed,
            edited: 0,
            removed: 0,
            penalty: 0,
            last: 0,
            unedited: None,
        }
    }

    /// How many tokens it has taken after both its edits and the error, which comes after `error` tokens. It is
    /// `usize::MAX` once the trial has finished the sentence.
    pub fn fitted(&self, error: usize) -> usize {
        if self.point.config.is_accepted() {
            return usize::MAX;
        }
        self.consumed.saturating_sub(self.edited.max(error))
    }

    /// Takes the next token. False if the token does not fit, or if the edits make the lexer [swallow](super::modes)
    /// the text after them.
    pub fn advance(&mut self, window: &mut Window<'_>, read: Scanned) -> bool {
        let Some(point) = window.after(self.point.config, read) else {
            return false;
        };
        if let Some(unedited) = self.unedited
            && window.swallows(unedited, self.point.cursor)
        {
            return false;
        }
        (self.point, self.consumed, self.unedited) = (point, self.consumed + 1, None);
        true
    }
}

#[derive(Default)]
pub(super) struct Search {
    /// The edits of all trials, as linked lists: each edit has the number of the edit before it.
    links: Vec<(usize, EditStep)>,
    expanded: BTreeSet<Point>,
    /// Whether it edits only the texts that the user's scanner has refused, and makes up only external tokens.
    is_for_refusals: bool,
}

/// How unlikely an edit is, judged by the grammar alone. Writers easily forget a token that ends a construct, and also
/// punctuation, above all a comma. Making up a word, a value or an opener costs more, since it adds meaning that the
/// writer did not give.
mod penalty {
    pub const ENDING: u32 = 1;
    pub const COMMA: u32 = 1;
    pub const PUNCTUATION: u32 = 2;
    pub const DELETION: u32 = 3;
    pub const WORD: u32 = 4;
    /// For a literal that brings the end nearer where a name or a number would too, such as `nil` after `x =`. The name
    /// or the number is more likely what is missing.
    pub const EARLY_ENDING: u32 = 5;
    /// What a replacement adds to an insertion.
    pub const REPLACEMENT: u32 = 4;
}

impl Search {
    pub fn for_refusals() -> Self {
        Self {
            is_for_refusals: true,
            ..Self::default()
        }
    }

    /// Adds every trial that has one more edit than `from`, made at the next token. False if that point was expanded
    /// before.
    pub fn expand(
        &mut self,
        window: &mut Window<'_>,
        from: Trial,
        read: Scanned,
        into: &mut Vec<Trial>,
    ) -> bool {
        if !self.expanded.insert(from.point) {
            return false;
        }
        let refusal = window.refusal(read);
        // If the refusal points at the refused text itself, that text is probably a malformed external token.
        let is_flawed_external = refusal.is_some_and(|own| own.span == read.lexeme.span());
        if self.is_for_refusals && refusal.is_none() {
            return true;
        }
        let before = from.unedited.unwrap_or(Unedited::at(from.point.cursor));
        let mut after = before;
        // An earlier edit may be what has made the scanner refuse, and a refusal can cover all the rest of the text.
        let may_hide_text = refusal.is_some() && from.last != 0 && !self.is_for_refusals;
        let is_removable = read.lexeme.kind != END
            && !may_hide_text
            && !window.leave_out(&mut after, from.point.cursor, read);
        let flaw = window.flaw_of_unknown(from.point.config, read);
        let meant = flaw.filter(Flaw::is_inside).map(|flaw| flaw.kind);
        let meant = meant.or_else(|| literal_like(window.tables, &window.text[read.lexeme.span()]));
        let mut add = |change, point, penalty| {
            let (at, lexeme) = (from.consumed, read.lexeme);
            let step = EditStep { at, lexeme, change };
            self.links.push((from.last, step));
            let removed = usize::from(step.removes());
            into.push(Trial {
                point,
                consumed: at + removed,
                edited: at + removed,
                removed: from.removed + removed,
                penalty: from.penalty + penalty,
                last: self.links.len(),
                unedited: Some(if step.removes() { after } else { before }),
            });
        };
        if is_removable {
            let (cursor, config) = (read.after, from.point.config);
            add(Change::Delete, Point { cursor, config }, penalty::DELETION);
        }
        for (column, config, penalty) in insertions(window, from.point.config) {
            let kind = window.tables.kind_in(column);
            let is_external = window.tables.token(kind).is(TokenInfo::EXTERNAL);
            if self.is_for_refusals && !is_external {
                continue;
            }
            let inserted = window.after_made_up(from.point.cursor, column, config);
            add(Change::Insert(column), inserted, penalty);
            if is_removable && kind != read.lexeme.kind {
                let replaced = window.after_made_up(read.after, column, config);
                if meant == Some(kind) || is_external && is_flawed_external {
                    add(Change::Restore(column), replaced, 0);
                } else {
                    let penalty = penalty::REPLACEMENT + penalty;
                    add(Change::Replace(column), replaced, penalty);
                }
            }
        }
        true
    }

    /// Expands a trial at its next token, and then lets it take that token. False if the trial can go no further.
    pub fn expand_and_advance(
        &mut self,
        window: &mut Window<'_>,
        trial: &mut Trial,
        into: &mut Vec<Trial>,
    ) -> bool {
        let read = window.preview(trial.point);
        self.expand(window, *trial, read, into) && trial.advance(window, read)
    }

    /// A trial's edits, in order.
    pub fn script(&self, trial: &Trial) -> Vec<EditStep> {
        let link = |number: usize| number.checked_sub(1).map(|index| self.links[index]);
        let links = core::iter::successors(link(trial.last), |&(previous, _)| link(previous));
        let mut script: Vec<_> = links.map(|(_, step)| step).collect();
        script.reverse();
        script
    }
}

/// Each token that can be made up in a configuration, with where it leads and its penalty.
fn insertions(window: &mut Window<'_>, from: Config) -> Vec<(u16, Config, u32)> {
    let (tables, recogniser) = (window.tables, &mut window.recogniser);
    let mut continuations = recogniser.continuations(from);
    continuations.retain(|&(column, _)| tables.kind_in(column) != END);
    // A token mostly leads to the same configuration at every spacing, and then one of its columns is enough.
    continuations.dedup_by_key(|&mut (column, config)| (tables.kind_in(column), config));
    let token = |column| tables.token(tables.kind_in(column));
    // Trying a token that enters a mode is slow, since the text after it must be lexed again. So of those that
    // messages call by one name, such as the openers of strings with different quotes, only the first is tried.
    continuations.dedup_by(|&mut (later, _), &mut (first, _)| {
        let name = |column| {
            tables
                .shown_as(tables.kind_in(column))
                .map(|shown| &shown.name)
        };
        let enters_mode = |column| token(column).is(TokenInfo::PUSH);
        enters_mode(first)
            && enters_mode(later)
            && name(first).is_some()
            && name(first) == name(later)
    });
    let gets_nearer = |config| recogniser.cost(config) < recogniser.cost(from);
    let lacks_value = continuations
        .iter()
        .any(|&(column, config)| token(column).text.is_empty() && gets_nearer(config));
    let with_penalty = |(column, config)| {
        let penalty = match token(column).text.chars().next() {
            _ if token(column).is(TokenInfo::INSERT) => 0,
            None => penalty::WORD,
            Some(_) if gets_nearer(config) && lacks_value => penalty::EARLY_ENDING,
            Some(_) if gets_nearer(config) => penalty::ENDING,
            Some(first) if first.is_alphanumeric() => penalty::WORD,
            Some(_) if token(column).is(TokenInfo::OPENER) => penalty::WORD,
            Some(',') => penalty::COMMA,
            Some(_) => penalty::PUNCTUATION,
        };
        (column, config, penalty)
    };
    continuations.into_iter().map(with_penalty).collect()
}

/// Takes the tokens from `consumed` up to `at`.
pub(super) fn keep_until(window: &mut Window<'_>, consumed: &mut usize, at: usize) {
    while *consumed < at {
        let read = window.read();
        window.keep(read);
        *consumed += 1;
    }
}

/// Makes an edit at the window's next token.
pub(super) fn apply_edit(window: &mut Window<'_>, consumed: &mut usize, step: EditStep) {
    if step.removes() {
        let read = window.read();
        window.delete(read);
        *consumed += 1;
    }
    if let Some(column) = step.change.column()
        && let Some(config) = window.recogniser.after(window.here.config, column)
    {
        window.insert(column, config, step.lexeme, step.removes());
    }
}
