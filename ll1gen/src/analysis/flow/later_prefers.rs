//! Whether a move goes on to enter a `@prefer` before it takes the next token.
//!
//! That can happen in a rule which the move calls, or after its own rule has returned:
//!
//! ```text
//! s = t (@prefer "x")?;   t = u | "y" "x"?;   u = @prefer "y" | "z";
//!
//! the call of `u`       always enters one at "y", and never at "z"
//! the return from `t`   always enters one at "x"
//! ```
//!
//! So FIRST and FOLLOW are worked out twice more: for the ways that enter a `@prefer`, and for those that do not.
//! Neither knows the stack, so each may hold too many tokens, but never too few.

use std::collections::BTreeMap;

use super::Flow;
use crate::analysis::machine::{Action, Machine, MoveId};
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::base::source::Span;
use crate::grammar::TokenId;

#[derive(Clone, Debug)]
pub struct LaterPrefers {
    with: Sets,
    without: Sets,
    /// For each `@prefer`, the tokens that can come right after it is entered.
    tokens: BTreeMap<Span, BitSet>,
}

/// FIRST for each state and FOLLOW for each unit, over only the paths that enter a `@prefer`, or only those that do
/// not.
#[derive(Clone, Debug)]
struct Sets {
    first: Vec<BitSet>,
    follow: Vec<BitSet>,
}

impl LaterPrefers {
    /// `None` if the machine has no `@prefer`.
    pub(super) fn new(machine: &Machine, flow: &Flow) -> Option<Self> {
        let mut tokens = BTreeMap::new();
        for id in machine
            .move_ids()
            .filter(|&id| machine.step(id).may_enter_prefer())
        {
            let predicted = flow.predict(machine, id);
            let picks = machine
                .step(id)
                .trails
                .iter()
                .flat_map(|trail| &trail.picks);
            for prefer in picks.filter_map(|pick| pick.prefer) {
                tokens
                    .entry(prefer)
                    .or_insert_with(|| flow.no_tokens())
                    .add(&predicted);
            }
        }
        (!tokens.is_empty()).then(|| Self {
            with: Sets::new(machine, flow, true),
            without: Sets::new(machine, flow, false),
            tokens,
        })
    }

    /// The `@prefer`s that can be entered right before `token`. For `None`, those that can be entered before any token.
    pub fn entered_before(&self, token: Option<TokenId>) -> impl Iterator<Item = Span> {
        let fits = move |tokens: &BitSet| token.is_none_or(|token| tokens.contains(token.0));
        self.tokens
            .iter()
            .filter_map(move |(&prefer, tokens)| fits(tokens).then_some(prefer))
    }

    /// Whether a move may go on to `token` on a path that enters a `@prefer` after the move. If `prefers` is false,
    /// whether it may do so on a path that enters none.
    pub fn is_possible(
        &self,
        machine: &Machine,
        flow: &Flow,
        id: MoveId,
        token: TokenId,
        prefers: bool,
    ) -> bool {
        let step = machine.step(id);
        if let Action::Shift(_) = step.action {
            return !prefers;
        }
        let sets = if prefers { &self.with } else { &self.without };
        let follow = &sets.follow[machine.states[id.0].unit];
        let mut is_possible = flow.move_is_nullable(machine, step) && follow.contains(token.0);
        flow.leads_to(machine, step, |state| {
            is_possible |= sets.first[state].contains(token.0)
        });
        is_possible
    }

    /// Whether a move may go on to enter a `@prefer` before the next token, whichever token that is.
    pub fn may_enter(&self, machine: &Machine, flow: &Flow, id: MoveId) -> bool {
        let step = machine.step(id);
        let follow = &self.with.follow[machine.states[id.0].unit];
        let mut may_enter = flow.move_is_nullable(machine, step) && !follow.is_empty();
        flow.leads_to(machine, step, |state| {
            may_enter |= !self.with.first[state].is_empty()
        });
        may_enter
    }
}

impl Sets {
    fn new(machine: &Machine, flow: &Flow, prefers: bool) -> Self {
        let mut first = vec![flow.no_tokens(); machine.states.len()];
        let mut edges = vec![Vec::new(); machine.states.len()];
        for state in machine.state_ids() {
            for (index, step) in machine.states[state].moves.iter().enumerate() {
                if prefers && step.may_enter_prefer() {
                    first[state].add(&flow.predict(machine, (state, index)));
                }
                if step.must_enter_prefer() {
                    continue;
                }
                if !prefers && matches!(step.action, Action::Shift(_)) {
                    first[state].add(&flow.move_first(machine, step));
                }
                flow.leads_to(machine, step, |next| edges[state].push(next.0));
            }
        }
        graph::propagate(&mut first, &edges);
        let follow = flow.follow_sets(machine, &first);
        Self { first, follow }
    }
}
