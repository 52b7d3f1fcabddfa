//! Finds the tokens that can both continue the text of a call and follow that call in its caller.
//!
//! With `t = "x" "y" | "x"`, the token `y` can extend a whole `t`. So in `s = t "y" "z" | t "z"`, the choice inside
//! `t` also decides which alternative of `s` can go on. The answer is safe: it may name too many tokens.

use std::collections::HashMap;

use super::Automaton;
use crate::analysis::machine::{Action, Machine, Move, StateId, UnitId};
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::grammar::{Grammar, TokenId};

/// Where the text of a unit may end.
pub(super) struct Ends<'a> {
    automaton: &'a Automaton,
    /// For each unit, those that call it.
    callers: Vec<Vec<usize>>,
    /// For each unit, the tokens that it can end with.
    last: Vec<BitSet>,
    /// For each unit, its moves that lead to a state outside its brackets.
    outer_moves: Vec<Vec<&'a Move>>,
    extensions: HashMap<UnitId, BitSet>,
}

impl<'a> Ends<'a> {
    pub fn new(grammar: &Grammar, automaton: &'a Automaton) -> Self {
        let Automaton { machine, flow, .. } = automaton;
        let is_outside = outside_brackets(grammar, machine);
        let mut callers = vec![Vec::new(); machine.units.len()];
        let mut last_calls = callers.clone();
        let mut last = vec![flow.no_tokens(); machine.units.len()];
        let mut outer_moves = vec![Vec::new(); machine.units.len()];
        for state in &machine.states {
            for step in state.moves.iter().filter(|step| step.has_next()) {
                let can_be_last = flow.nullable[step.next];
                match step.action {
                    Action::Shift(_) if can_be_last => {
                        last[state.unit].add(&flow.move_first(machine, step))
                    }
                    Action::Call(callee) => {
                        callers[callee].push(state.unit.0);
                        if can_be_last {
                            last_calls[state.unit].push(callee.0);
                        }
                    }
                    _ => {}
                }
                if is_outside[step.next] {
                    outer_moves[state.unit].push(step);
                }
            }
        }
        graph::propagate(&mut last, &last_calls);
        Self {
            automaton,
            callers,
            last,
            outer_moves,
            extensions: HashMap::new(),
        }
    }

    /// For each unit, whether one of `states` is in that unit, or in a unit that it calls directly or indirectly.
    pub fn reaching(&self, states: impl Iterator<Item = StateId>) -> Vec<bool> {
        let units = states.map(|state| self.automaton.machine.states[state].unit.0);
        graph::reachable(&self.callers, units)
    }

    /// The tokens that can both extend the text of a call, and come after it.
    pub fn contested(&mut self, state: StateId, step: &Move, callee: UnitId) -> BitSet {
        let Automaton { machine, flow, .. } = self.automaton;
        let mut next = flow.first[step.next].clone();
        if flow.nullable[step.next] {
            next.add(&flow.follow[machine.states[state].unit]);
        }
        if !self.extensions.contains_key(&callee) {
            self.extensions.insert(callee, self.extension(callee));
        }
        next.intersect(&self.extensions[&callee]);
        next
    }

    /// A superset of the tokens that can come after a complete text of a unit, as the next part of a longer text of
    /// that unit. The shorter text has closed its brackets. So in the longer text, such a token comes outside all
    /// brackets, and after a token that the unit can end with.
    fn extension(&self, unit: UnitId) -> BitSet {
        let Automaton { machine, flow, .. } = self.automaton;
        let mut tokens = flow.no_tokens();
        if flow.is_nullable(machine, unit) {
            tokens.add(&flow.first[machine.units[unit].start]);
        }
        let mut seen = vec![false; machine.units.len()];
        let mut open = vec![unit];
        while let Some(inner) = open.pop() {
            if std::mem::replace(&mut seen[inner], true) {
                continue;
            }
            for step in &self.outer_moves[inner] {
                let may_end = match step.action {
                    Action::Shift(_) => flow.move_first(machine, step).meets(&self.last[unit]),
                    Action::Call(callee) => {
                        open.push(callee);
                        self.last[callee].meets(&self.last[unit])
                    }
                    _ => false,
                };
                if may_end {
                    tokens.add(&flow.first[step.next]);
                }
            }
        }
        tokens
    }
}

/// For each state, whether its unit has no bracket open there. Only pairs that every unit balances count.
fn outside_brackets(grammar: &Grammar, machine: &Machine) -> Vec<bool> {
    let token = |text: &str| {
        let has_text = |&id: &TokenId| {
            grammar.tokens[id]
                .literal()
                .is_some_and(|literal| literal.text == text)
        };
        grammar
            .token_ids()
            .find(has_text)
            .filter(|&id| grammar.tokens[id].soft.is_none())
    };
    let literals = [("(", ")"), ("[", "]"), ("{", "}")].into_iter();
    let literals = literals.filter_map(|(opener, closer)| token(opener).zip(token(closer)));
    let layout = grammar.layout.map(|[_, indent, dedent]| (indent, dedent));
    let mut is_outside = vec![true; machine.states.len()];
    for depths in literals
        .chain(layout)
        .filter_map(|pair| depths(machine, pair))
    {
        for (is_outside, depth) in is_outside.iter_mut().zip(depths) {
            *is_outside &= depth == Some(0);
        }
    }
    is_outside
}

/// How many of one pair of brackets are open in each state. `None` if some unit does not balance them.
fn depths(machine: &Machine, (opener, closer): (TokenId, TokenId)) -> Option<Vec<Option<usize>>> {
    let mut depths = vec![None; machine.states.len()];
    let mut open: Vec<_> = machine
        .units
        .iter()
        .map(|unit| (unit.start, 0_usize))
        .collect();
    while let Some((state, depth)) = open.pop() {
        match depths[state].replace(depth) {
            Some(known) if known == depth => continue,
            Some(_) => return None,
            None => {}
        }
        for step in &machine.states[state].moves {
            match step.action {
                Action::Exit(_) if depth > 0 => return None,
                Action::Exit(_) => {}
                Action::Shift(token) if token == opener => open.push((step.next, depth + 1)),
                Action::Shift(token) if token == closer => {
                    open.push((step.next, depth.checked_sub(1)?))
                }
                _ => open.push((step.next, depth)),
            }
        }
    }
    Some(depths)
}
