//! Lists the decisions that the parser makes while parsing, for `check` to tell.

use std::collections::BTreeMap;

use super::Automaton;
use crate::base::source::Span;
use crate::grammar::{Grammar, RuleId, TokenId};

/// A decision that no bounded lookahead makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unbounded {
    /// The rule that it is in.
    pub rule: RuleId,
    /// Where the first of its rivals is written.
    pub span: Span,
    /// The tokens at which it may need the runtime, sorted.
    pub tokens: Vec<TokenId>,
    /// Whether it is proved that its rivals stay few on any input, so that no budget can run out.
    pub is_linear: bool,
}

/// The copies of a rule have the same decisions, which are listed once.
pub fn unbounded(grammar: &Grammar, automaton: &Automaton) -> Vec<Unbounded> {
    let Automaton {
        machine,
        flow,
        decisions,
    } = automaton;
    let mut found = BTreeMap::new();
    for state in machine.state_ids() {
        let (tokens, choices): (Vec<_>, Vec<_>) = decisions.forking(state).unzip();
        if tokens.is_empty() {
            continue;
        }
        let rule = machine.unit_of(state).rule;
        let rivals = decisions.outcomes(choices).into_iter();
        let span = rivals
            .filter_map(|index| machine.step((state, index)).span())
            .next();
        let span = span.unwrap_or(grammar.rules[rule].span);
        let decision = found.entry((span, rule)).or_insert(Unbounded {
            rule,
            span,
            tokens: Vec::new(),
            is_linear: true,
        });
        decision
            .tokens
            .extend(tokens.into_iter().map(|column| machine.kind(column)));
        decision.tokens.sort_unstable();
        decision.tokens.dedup();
        decision.is_linear = decision.is_linear && decisions.stays_narrow(machine, flow, state);
    }
    found.into_values().collect()
}
