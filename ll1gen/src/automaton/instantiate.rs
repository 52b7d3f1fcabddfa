//! Puts diagrams together into a machine, with a copy of a rule for each context that the plan tells apart.
//!
//! Lookahead past a rule's end mixes what follows all its calls. In `s = "a" x "a" | "b" x "b" "a"` with
//! `x = "b"?`, that makes `b a` fit both ways through `x`. With a copy of `x` for each call, it does not.

use std::collections::BTreeMap;

use super::determinise::{Callee, Determiniser, Overflow, Recipe};
use super::nfa::Nfa;
use crate::analysis::machine::{Action, Machine, Move, StateId, Unit, UnitId};
use crate::base::interner::Interner;
use crate::grammar::{RuleId, TokenId};

/// What is done beyond one diagram for each rule and level.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Plan {
    pub recipes: BTreeMap<RuleId, Recipe>,
    /// For each rule that is copied, how many of the innermost calls make its context.
    pub context: BTreeMap<RuleId, usize>,
}

/// A call: the number of the caller's diagram, and a state in it. An entry point's is `(usize::MAX, its index)`.
type Site = (usize, usize);

impl Plan {
    /// The context of a rule that is called at `site`, from a unit whose context is `outer`.
    fn context_of(&self, rule: RuleId, site: Site, outer: &[Site]) -> Vec<Site> {
        let depth = self.context.get(&rule).copied().unwrap_or(0);
        let sites = [site].into_iter().chain(outer.iter().copied());
        sites.take(depth).collect()
    }
}

pub(super) fn machine(
    determiniser: &mut Determiniser<'_>,
    plan: &Plan,
    soft: &[Vec<TokenId>],
    max_states: usize,
) -> Result<Machine, Overflow> {
    let mut machine = Machine {
        tokens: determiniser.grammar.tokens.len(),
        soft: soft.to_vec(),
        effects: determiniser.effects.clone(),
        ..Machine::default()
    };
    // A unit is the number of a callee, and a context.
    let mut units: Interner<(usize, Vec<Site>)> = Interner::default();
    let mut entries = Vec::new();
    for (index, &rule) in determiniser.grammar.entries.iter().enumerate() {
        let number = determiniser.callees.intern(Callee {
            rule,
            level: 0,
            filter: None,
            stops: None,
        });
        let context = plan.context_of(rule, (usize::MAX, index), &[]);
        entries.push((rule, UnitId(units.intern((number, context)))));
    }
    let plain = Recipe::default();
    while let Some((number, context)) = units.get(machine.units.len()).cloned() {
        let unit = UnitId(machine.units.len());
        let rule = determiniser.callees[number].rule;
        let base = machine.states.len();
        let recipe = plan.recipes.get(&rule).unwrap_or(&plain);
        let diagram = determiniser.diagram(number, recipe, max_states - base)?;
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
            let mut moves = moves.clone();
            for step in &mut moves {
                step.next.0 += base;
                let Action::Call(UnitId(callee)) = step.action else {
                    continue;
                };
                let called = determiniser.callees[callee].rule;
                // What follows a rule's last call of itself is what follows the rule.
                let context = if called == rule && can_be_last(determiniser.nfa, step) {
                    context.clone()
                } else {
                    plan.context_of(called, (number, state), &context)
                };
                step.action = Action::Call(UnitId(units.intern((callee, context))));
            }
            machine.add_state(unit, moves);
        }
    }
    for (rule, unit) in entries {
        machine.add_entry(rule, unit);
    }
    Ok(machine)
}

/// Whether each alternative that makes this call can end after it.
fn can_be_last(nfa: &Nfa, call: &Move) -> bool {
    call.origins.iter().all(|origin| {
        let outermost = nfa.call(origin.path[0]);
        outermost.is_some_and(|(_, next)| nfa.places[next].can_end)
    })
}
