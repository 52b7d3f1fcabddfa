//! Puts diagrams together into a machine, with a copy of a rule for each context that the plan tells apart.

use std::collections::BTreeMap;

use super::determinise::{Callee, Determiniser, Overflow, Substitutions};
use crate::analysis::machine::{Action, Machine, Move, StateId, Unit, UnitId};
use crate::base::interner::Interner;
use crate::grammar::{RuleId, TokenId};

/// What is done beyond one diagram for each rule and level.
#[derive(Clone, Default)]
pub(super) struct Plan {
    pub substitutions: BTreeMap<RuleId, Substitutions>,
    /// For each rule that is copied, how many of the innermost calls make its context.
    pub context: BTreeMap<RuleId, usize>,
}

/// A call: the number of the caller's diagram, and a state in it. An entry point's is `(usize::MAX, its index)`.
type Site = (usize, usize);

pub(super) fn machine(
    determiniser: &mut Determiniser<'_>,
    plan: &Plan,
    soft: &[Vec<TokenId>],
    max_states: usize,
) -> Result<Machine, Overflow> {
    let grammar = determiniser.grammar;
    let mut machine = Machine {
        soft: soft.to_vec(),
        ..Machine::default()
    };
    let mut units: Interner<(usize, Vec<Site>)> = Interner::default();
    let context_of = |rule, outer: &[Site], site| {
        let depth = plan.context.get(&rule).copied().unwrap_or(0);
        [site]
            .into_iter()
            .chain(outer.iter().copied())
            .take(depth)
            .collect::<Vec<_>>()
    };
    let entry = |(index, &rule): (usize, &RuleId)| {
        let number = determiniser.callees.intern(Callee {
            rule,
            level: 0,
            filter: None,
        });
        (
            rule,
            UnitId(units.intern((number, context_of(rule, &[], (usize::MAX, index))))),
        )
    };
    let entries: Vec<_> = grammar.entries.iter().enumerate().map(entry).collect();
    let none = Substitutions::new();
    while let Some((number, context)) = units.get(machine.units.len()).cloned() {
        let (unit, rule, base) = (
            UnitId(machine.units.len()),
            determiniser.callees[number].rule,
            machine.states.len(),
        );
        let diagram = determiniser.diagram(
            number,
            plan.substitutions.get(&rule).unwrap_or(&none),
            max_states - base,
        )?;
        if base + diagram.states.len() > max_states {
            return Err(Overflow(rule));
        }
        machine.units.push(Unit {
            rule,
            is_whole_rule: true,
            start: StateId(base),
            marks: diagram.marks,
        });
        for (state, moves) in diagram.states.iter().enumerate() {
            let mut place = |step: &Move| {
                let mut step = Move {
                    next: StateId(base + step.next.0),
                    ..step.clone()
                };
                if let Action::Call(UnitId(callee)) = &mut step.action {
                    let (nfa, called) = (determiniser.nfa, determiniser.callees[*callee].rule);
                    // What follows a rule's last call of itself is what follows the rule.
                    let is_last = |path: &[usize]| {
                        nfa.call(path[0])
                            .is_some_and(|(_, next)| nfa.places[next].can_end)
                    };
                    let is_tail =
                        called == rule && step.origins.iter().all(|origin| is_last(&origin.path));
                    *callee = units.intern((
                        *callee,
                        if is_tail {
                            context.clone()
                        } else {
                            context_of(called, &context, (number, state))
                        },
                    ));
                }
                step
            };
            machine.add_state(unit, moves.iter().map(&mut place).collect());
        }
    }
    entries
        .into_iter()
        .for_each(|(rule, unit)| machine.add_entry(rule, unit));
    Ok(machine)
}
