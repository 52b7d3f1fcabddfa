//! Works out what each row does with the external tokens, so that the runtime need not run its steps to find the wanted
//! ones.

use ll1gen_runtime::internal::{Note, Op, Spacing};

use super::rows::{Row, Step};
use crate::grammar::{Grammar, TokenId};

/// The most steps that are followed for one token. They end in a new row only at a decision, at the start of a broad
/// rule if they are shared, or if they are very long.
const MAX_STEPS: usize = 8;

/// What becomes of a token in a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Taken,
    /// The rule returns, and its caller decides.
    Left,
    Refused,
    Unknown,
}

/// Completes the [`Row::ask`] of each row that has one.
pub(super) fn fill_in(grammar: &Grammar, rows: &mut [Row]) {
    let externals = Vec::from_iter(grammar.externals());
    for index in 0..rows.len() {
        let Some(mut ask) = rows[index].ask.take() else {
            continue;
        };
        ask.is_exact = true;
        for (bit, &token) in externals.iter().enumerate() {
            let fates = Spacing::ALL
                .map(|spacing| fate(rows, index, grammar.column(token, spacing), MAX_STEPS));
            ask.is_exact &= fates[0] != Fate::Unknown && fates == [fates[0]; 3];
            ask.takes |= u64::from(fates[0] == Fate::Taken) << bit;
            ask.leaves |= u64::from(fates[0] == Fate::Left) << bit;
        }
        rows[index].ask = Some(ask);
    }
}

fn fate(rows: &[Row], row: usize, column: TokenId, steps: usize) -> Fate {
    let Some(steps) = steps.checked_sub(1) else {
        return Fate::Unknown;
    };
    match rows[row].step(column) {
        Step::Fail => Fate::Refused,
        Step::Run(ops, _) if ops.iter().any(can_refuse) => Fate::Unknown,
        Step::Run(ops, next) => match ops.last() {
            Some(Op::Return) => Fate::Left,
            Some(Op::Goto) => match fate(rows, *next, column, steps) {
                // The rule that returns is then one that this step has opened.
                Fate::Left if ops.iter().any(|op| matches!(op, Op::Push(_))) => Fate::Unknown,
                fate => fate,
            },
            _ => Fate::Taken,
        },
        Step::Decide(_, outcomes, _) => {
            let takes = |&outcome: &usize| fate(rows, outcome, column, steps) == Fate::Taken;
            if outcomes.iter().any(takes) {
                Fate::Taken
            } else {
                Fate::Unknown
            }
        }
        Step::Fork(..) => Fate::Unknown,
    }
}

/// Whether an operation is a note that can keep a token from being taken, here or in a caller.
fn can_refuse(op: &Op) -> bool {
    let harmless = [Note::EnterError, Note::EnterPrefer].map(Note::encode);
    matches!(op, Op::Note(note) if !harmless.contains(note))
}
