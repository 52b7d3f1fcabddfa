//! What a conflict comes from, so that one cause is one diagnostic, and is known again after an edit.

use crate::automaton::Conflict;
use crate::base::source::{Edit, Span};
use crate::grammar::{Grammar, RuleId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum RootCause {
    /// An operand of this rule may end, or go on. Each operator then clashes with that end, for one reason.
    Operators(RuleId),
    /// Some places in a rule compete: each is a file, and an offset in it.
    Places(RuleId, Vec<(u32, u32)>),
}

impl RootCause {
    /// The cause of a conflict in a grammar that has had some edits, with offsets as they were before them.
    pub fn of(conflict: &Conflict, edits: &[Edit]) -> Self {
        if let Some(rule) = conflict.after_operand {
            return Self::Operators(rule);
        }
        let machine = &conflict.automaton.machine;
        let state = conflict.clash.state;
        let spans = conflict
            .clash
            .moves
            .iter()
            .filter_map(|&index| machine.step((state, index)).span());
        let mut places: Vec<_> = spans
            .map(|span| (span.file, start_before(span, edits)))
            .collect();
        places.sort_unstable();
        Self::Places(machine.unit_of(state).rule, places)
    }

    /// Whether another has the same rivals in the rules of `@any_order`, which choose a first and a later clause alike.
    pub fn is_in_same_group(&self, other: &Self, grammar: &Grammar) -> bool {
        let is_of_group = |rule: &RuleId| grammar.rules[*rule].tally().is_some();
        matches!((self, other), (Self::Places(rule, places), Self::Places(other_rule, others))
            if places == others && is_of_group(rule) && is_of_group(other_rule))
    }

    /// Whether another is the same, or has two of the same rivals.
    pub fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Places(rule, places), Self::Places(other_rule, others))
                if rule == other_rule =>
            {
                let common = places.iter().filter(|place| others.contains(place)).count();
                common >= 2 || places == others
            }
            _ => self == other,
        }
    }
}

/// Where a span started before some edits. One that starts in new text is where that was put.
pub(super) fn start_before(span: Span, edits: &[Edit]) -> u32 {
    let mut start = span.start;
    for edit in edits.iter().filter(|edit| edit.span.file == span.file) {
        if start >= edit.span.start + edit.text.len() as u32 {
            start = start - edit.text.len() as u32 + edit.span.range().len() as u32;
        } else {
            return start.min(edit.span.start);
        }
    }
    start
}
