//! Lists where the parser looks past the next token, for the report to say what settles a clash.

use std::collections::BTreeSet;

use super::Automaton;
use crate::analysis::lookahead::Choice;
use crate::base::source::Span;
use crate::grammar::TokenId;

/// A place in the grammar that is one of several rivals at a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FarLook {
    /// The first token of the lookahead.
    pub token: TokenId,
    /// The place.
    pub span: Span,
    /// The most tokens that are looked at. `None` if the decision may be left to the runtime.
    pub tokens: Option<usize>,
}

/// They are sorted.
pub fn far_looks(automaton: &Automaton) -> Vec<FarLook> {
    let Automaton {
        machine, decisions, ..
    } = automaton;
    let mut found = BTreeSet::new();
    for state in machine.state_ids() {
        for edge @ &(column, choice) in &decisions.by_state[state].by_token {
            if matches!(choice, Choice::Move(_)) {
                continue;
            }
            let depth = 1 + decisions.depth_after(std::slice::from_ref(edge));
            for rival in decisions.outcomes([choice]) {
                let origins = machine.step((state, rival)).origins.iter();
                found.extend(origins.map(|origin| FarLook {
                    token: machine.kind(column),
                    span: origin.span,
                    tokens: (!decisions.may_fork(choice)).then_some(depth),
                }));
            }
        }
    }
    found.into_iter().collect()
}
