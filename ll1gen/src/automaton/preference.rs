//! Checks that every part of the grammar is still reachable after `@prefer`, `@commit` and the order of alternatives
//! have settled their choices.

use std::collections::BTreeSet;

use super::Automaton;
use super::left::LeftRecursion;
use super::nfa::{Kind, Nfa, Place};
use crate::analysis::machine::{Action, Move, StateId};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::base::graph;
use crate::base::source::Span;
use crate::grammar::{Ambiguity, Grammar};

/// What keeps a move from ever being made.
enum Winner {
    Prefer(Span),
    Commit(Span),
    /// A move that comes before it.
    Earlier(Option<Span>),
}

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
    if decisions.settling.is_empty() && decisions.by_order.is_empty() {
        return;
    }
    let live: Vec<_> = machine
        .state_ids()
        .map(|state| live_moves(automaton, state))
        .collect();
    let is_reached = reached_states(automaton, &live);
    // A place may have moves in several states, and is lost only if all of them are.
    let mut is_covered = vec![false; nfa.places.len()];
    for &corner in &left.corners {
        is_covered[corner] = true;
    }
    let mut losers = Vec::new();
    for state in machine.state_ids().filter(|&state| is_reached[state]) {
        for (index, step) in machine.states[state].moves.iter().enumerate() {
            for origin in step.origins.iter() {
                if live[state].contains(&index) {
                    origin
                        .path
                        .iter()
                        .for_each(|&place| is_covered[place] = true);
                } else {
                    losers.extend(origin.path.last().map(|&place| (place, state, index)));
                }
            }
        }
    }
    for (place, state, index) in losers {
        if !is_covered[place]
            && let Some(winner) = winner(automaton, state, index)
        {
            diagnostics.push(unreachable(grammar, &nfa.places[place], &winner));
        }
    }
}

/// The moves that a state makes on some input.
fn live_moves(automaton: &Automaton, state: StateId) -> BTreeSet<usize> {
    let Automaton {
        machine,
        flow,
        decisions,
    } = automaton;
    if machine.states[state].moves.len() == 1 {
        return BTreeSet::from([0]);
    }
    let decision = &decisions.by_state[state];
    let mut live = decisions.outcomes(decision.by_token.iter().map(|edge| edge.1));
    let mut others = flow.follow[machine.states[state].unit].clone();
    others.subtract(&flow.first[state]);
    if !others.is_empty() {
        live.extend(decision.otherwise);
    }
    live
}

fn reached_states(automaton: &Automaton, live: &[BTreeSet<usize>]) -> Vec<bool> {
    let machine = &automaton.machine;
    let mut edges = vec![Vec::new(); machine.states.len()];
    for state in machine.state_ids() {
        for step in live[state.0]
            .iter()
            .map(|&index| machine.step((state, index)))
        {
            if step.has_next() {
                edges[state].push(step.next.0);
            }
            if let Action::Call(callee) = step.action {
                edges[state].push(machine.units[callee].start.0);
            }
        }
    }
    let starts = machine
        .entries
        .iter()
        .map(|&entry| machine.units[entry].start.0);
    graph::reachable(&edges, starts)
}

fn winner(automaton: &Automaton, state: StateId, loser: usize) -> Option<Winner> {
    let Automaton {
        machine, decisions, ..
    } = automaton;
    let moves: &[Move] = &machine.states[state].moves;
    if let Some(excluded) = &moves[loser].excluded {
        // A guard is there to keep some things out.
        return excluded
            .commits
            .first()
            .map(|&commit| Winner::Commit(commit));
    }
    let mut pairs = decisions
        .by_order
        .range((state, [0, 0])..(state, [loser, 0]));
    if let Some(&(_, [earlier, _])) = pairs.find(|(_, [_, later])| *later == loser) {
        return Some(Winner::Earlier(moves[earlier].span()));
    }
    let mut prefers = moves.iter().flat_map(|step| &step.prefers);
    prefers
        .find(|span| decisions.settling.contains(span))
        .map(|&span| Winner::Prefer(span))
}

fn unreachable(grammar: &Grammar, place: &Place, winner: &Winner) -> Diagnostic {
    let what = match place.kind {
        Kind::End => "this alternative can never end",
        _ => "this can never be reached",
    };
    let (cause, span, help) = match *winner {
        Winner::Prefer(span) => (
            "a `@prefer`",
            Some(span),
            "remove one of them, or make them differ",
        ),
        Winner::Commit(span) => ("a `@commit`", Some(span), "remove it, or the `@commit`"),
        Winner::Earlier(span) => (
            "an earlier choice",
            span,
            "remove one of them, or make them differ",
        ),
    };
    let mut diagnostic = Diagnostic::new(
        Code::Unreachable,
        place.span,
        format!("{what}, because of {cause}"),
    );
    diagnostic
        .labels
        .extend(span.map(|span| (span, "this always wins".to_string())));
    if grammar.ambiguity == Ambiguity::First {
        diagnostic.severity = Severity::Warning;
    }
    diagnostic.help(help)
}
