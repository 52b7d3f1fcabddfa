//! Undoes factoring where it would change which of several trees is the first.
//!
//! The first tree is defined on the grammar as written, but the parser ranks the moves of its diagrams. The
//! two agree unless alternatives share a move in one of two ways:
//!
//! ```text
//! s = "a" "x" | b | "a" "y";            the move on "a" is both before `b` and after it
//!
//! s = t "y" "z" | t "z";                `t` would choose before the alternative does, and
//! t = "x" "y" | "x";                    take the `y` that the first alternative needs
//! ```
//!
//! The places concerned are then kept *apart*, each with a move of its own. That makes new decisions which
//! may need the runtime, so it is done only where order chooses between trees, and for a shared call only if
//! the callee may end at two points of one input.

use std::collections::HashMap;

use super::Automaton;
use super::instantiate::Plan;
use crate::analysis::machine::{Action, Machine, Move, StateId, UnitId};
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::grammar::{Grammar, TokenId};

/// Keeps apart the places whose order the machine gets wrong; with `wholly`, all places of their rules.
/// False if there are none.
pub(super) fn separate(
    grammar: &Grammar,
    automaton: &Automaton,
    plan: &mut Plan,
    wholly: bool,
) -> bool {
    let machine = &automaton.machine;
    let by_order = &automaton.decisions.by_order;
    if by_order.is_empty() {
        return false;
    }
    let mut misplaced = Vec::new();
    for &(state, [earlier, later]) in by_order {
        let moves = &machine.states[state].moves;
        let late = moves[earlier]
            .origins
            .iter()
            .filter(|origin| origin.rank > moves[later].rank);
        misplaced.extend(
            late.filter(|_| moves[earlier].origins.len() > 1)
                .map(|origin| (state, origin)),
        );
    }
    let mut ends = Ends::new(grammar, automaton);
    for state in machine.state_ids() {
        for step in &machine.states[state].moves {
            if step.origins.len() > 1 && ends.may_choose_for_caller(state, step) {
                misplaced.extend(step.origins.iter().map(|origin| (state, origin)));
            }
        }
    }
    let mut has_changed = false;
    for (state, origin) in misplaced {
        let rule = machine.unit_of(state).rule;
        if grammar.is_unbounded(rule) {
            let recipe = plan.recipes.entry(rule).or_default();
            has_changed |= recipe.apart.insert(origin.path.clone());
            recipe.is_unfactored |= wholly;
        }
    }
    has_changed
}

/// Where the text of a unit may end.
struct Ends<'a> {
    automaton: &'a Automaton,
    /// For each unit, whether order chooses anything in it or in what it calls.
    has_order: Vec<bool>,
    /// For each unit, the tokens that it can end with.
    last: Vec<BitSet>,
    /// For each unit, its moves that lead to a state outside its brackets.
    outer_moves: Vec<Vec<&'a Move>>,
    extensions: HashMap<UnitId, BitSet>,
}

impl<'a> Ends<'a> {
    fn new(grammar: &Grammar, automaton: &'a Automaton) -> Self {
        let Automaton {
            machine,
            flow,
            decisions,
        } = automaton;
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
        let ordered = decisions
            .by_order
            .iter()
            .map(|&(state, _)| machine.states[state].unit.0);
        Self {
            automaton,
            has_order: graph::reachable(&callers, ordered),
            last,
            outer_moves,
            extensions: HashMap::new(),
        }
    }

    /// Whether a move is a call whose own choices may decide which way its caller can go on.
    fn may_choose_for_caller(&mut self, state: StateId, step: &Move) -> bool {
        let Automaton { machine, flow, .. } = self.automaton;
        let Action::Call(callee) = step.action else {
            return false;
        };
        // A `@prefer` says how those ways rank, and needs them to share the call.
        let after = &machine.states[step.next].moves;
        if !self.has_order[callee] || after.iter().any(|next| !next.prefers.is_empty()) {
            return false;
        }
        let mut next = flow.first[step.next].clone();
        if flow.nullable[step.next] {
            next.add(&flow.follow[machine.states[state].unit]);
        }
        if !self.extensions.contains_key(&callee) {
            self.extensions.insert(callee, self.extension(callee));
        }
        self.extensions[&callee].meets(&next)
    }

    /// At least every token that can extend a whole text of a unit towards a longer one. The shorter text
    /// closes its brackets, so in the longer, that token comes outside all brackets and after a last token.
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
                Action::Exit(_) | Action::Reject(_) => {}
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
