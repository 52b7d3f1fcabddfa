//! Checks what `@prefer` has done: it must settle something, and must leave every part of the grammar reachable.

use std::collections::BTreeSet;

use super::Automaton;
use super::left::LeftRecursion;
use super::nfa::{Kind, Nfa};
use crate::analysis::machine::Action;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::graph;
use crate::grammar::Grammar;

pub(super) fn check(
    grammar: &Grammar,
    nfa: &Nfa,
    left: &LeftRecursion,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let Automaton {
        machine, decisions, ..
    } = automaton;
    for &span in grammar
        .prefers
        .iter()
        .filter(|span| !decisions.prefers.contains(span))
    {
        diagnostics.push(
            Diagnostic::new(Code::Unused, span, "this `@prefer` settles nothing").help("remove it"),
        );
    }
    if decisions.prefers.is_empty() {
        return;
    }
    let live = |state: usize| {
        let moves = &machine.states[state].moves;
        let decision = &decisions.by_state[state];
        let mut live = decisions
            .outcomes(decision.by_token.iter().map(|edge| edge.1))
            .1;
        let is_listed = |token| {
            decision
                .by_token
                .binary_search_by_key(&token, |edge| edge.0.0)
                .is_ok()
        };
        let has_other_tokens = automaton.flow.follow[machine.states[state].unit]
            .iter()
            .any(|token| !is_listed(token));
        live.extend(if moves.len() == 1 {
            Some(0)
        } else {
            decision.otherwise.filter(|_| has_other_tokens)
        });
        live
    };
    let live: Vec<_> = (0..machine.states.len()).map(live).collect();
    let successors = |(state, live): (usize, &BTreeSet<usize>)| {
        let steps = live
            .iter()
            .map(|&index| &machine.states[state].moves[index])
            .filter(|step| step.has_next());
        let callee = |action| {
            if let Action::Call(unit) = action {
                Some(machine.units[unit].start.0)
            } else {
                None
            }
        };
        steps
            .flat_map(|step| [step.next.0].into_iter().chain(callee(step.action)))
            .collect()
    };
    let edges: Vec<_> = live.iter().enumerate().map(successors).collect();
    let reached = graph::reachable(
        &edges,
        machine
            .entries
            .iter()
            .map(|&entry| machine.units[entry].start.0),
    );
    let mut covered = vec![false; nfa.places.len()];
    left.corners
        .iter()
        .for_each(|&corner| covered[corner] = true);
    let mut losers = Vec::new();
    for (state, live) in live.iter().enumerate().filter(|&(state, _)| reached[state]) {
        let moves = &machine.states[state].moves;
        let winner = moves
            .iter()
            .flat_map(|step| &step.prefers)
            .find(|span| decisions.prefers.contains(span));
        for (index, step) in moves.iter().enumerate() {
            for origin in step.origins.iter() {
                if live.contains(&index) {
                    origin.path.iter().for_each(|&place| covered[place] = true);
                } else {
                    losers.extend(origin.path.last().zip(winner));
                }
            }
        }
    }
    for (&place, &winner) in losers.into_iter().filter(|&(&place, _)| !covered[place]) {
        let place = &nfa.places[place];
        let what = if matches!(place.kind, Kind::End) {
            "this alternative can never end"
        } else {
            "this can never be reached"
        };
        let error = Diagnostic::new(
            Code::Unreachable,
            place.span,
            format!("{what}, because of a `@prefer`"),
        );
        diagnostics.push(
            error
                .there(winner, "this always wins")
                .help("remove one of them, or put `@prefer` on the other"),
        );
    }
}
