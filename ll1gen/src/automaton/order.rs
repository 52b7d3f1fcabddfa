//! Undoes factoring where it would change which of several trees the parser gives.
//!
//! The right tree is defined on the grammar as written, but the parser ranks the moves of its diagrams. The
//! two agree unless alternatives share a move in one of two ways:
//!
//! ```text
//! s = "a" "x" | b | "a" "y";            the move on "a" is both before `b` and after it
//! s = "a" "x" | b | @prefer "a" "y";    it both beats `b` and is level with it
//!
//! s = t "y" "z" | t "z";                `t` would choose before the alternative does, and
//! t = "x" "y" | "x";                    take the `y` that the first alternative needs
//! ```
//!
//! The places concerned are then kept *apart*, with moves of their own. That makes new decisions which may need
//! the runtime, so it is done only where `@prefer` or order chooses between trees, and for a shared call only if
//! the callee may end at two points of one input.

use std::collections::BTreeSet;

use super::Automaton;
use super::ends::Ends;
use super::instantiate::Plan;
use crate::analysis::machine::{Action, Move, MoveId};
use crate::analysis::trail::Contender;
use crate::grammar::{Ambiguity, Grammar};

/// Changes the plan to split each shared move whose readings `@prefer` ranks differently. Returns whether it changed.
///
/// At first, readings with the same `@prefer`s still share a move. If that is not enough, each gets a move of its own.
pub(super) fn separate_by_preference(
    grammar: &Grammar,
    automaton: &Automaton,
    plan: &mut Plan,
) -> bool {
    let machine = &automaton.machine;
    let before = plan.clone();
    for id in misranked_moves(grammar, automaton) {
        let rule = machine.unit_of(id.0).rule;
        let paths = machine.step(id).origins.iter().map(|origin| &origin.path);
        let tried = before
            .recipes
            .get(&rule)
            .map(|recipe| &recipe.by_preference);
        let was_tried = tried.is_some_and(|tried| paths.clone().all(|path| tried.contains(path)));
        let recipe = plan.recipes.entry(rule).or_default();
        let places = if was_tried {
            &mut recipe.apart
        } else {
            &mut recipe.by_preference
        };
        places.extend(paths.cloned());
    }
    *plan != before
}

/// The shared moves that hide from the parser how `@prefer` ranks their readings.
fn misranked_moves(grammar: &Grammar, automaton: &Automaton) -> BTreeSet<MoveId> {
    let Automaton {
        machine,
        flow,
        decisions,
    } = automaton;
    let Some(later_prefers) = &flow.later_prefers else {
        return BTreeSet::new();
    };
    let mut ends = Ends::new(grammar, automaton);
    let by_order = decisions.by_order.iter().map(|&(state, _)| state);
    let by_preference = decisions.by_preference.iter().map(|&(state, _)| state);
    let chooses = ends.reaching(by_order.chain(by_preference));
    let mut is_misranked = |id: MoveId| {
        let step = machine.step(id);
        // A fork can require that a `@prefer` is entered. If only some readings of this move enter one, the runtime
        // cannot tell, so the move must be split.
        let is_asked_in_vain = step.may_enter_prefer() && !step.must_enter_prefer() && {
            let tokens = flow.predict(machine, id);
            decisions
                .needs_prefers
                .iter()
                .any(|token| tokens.contains(token.0))
        };
        // Under `first`, a `@prefer` after the move counts only if no token comes between.
        let is_silent = match step.action {
            Action::Call(callee) => flow.is_nullable(machine, callee),
            action => !matches!(action, Action::Shift(_)),
        };
        let is_ranked_later = grammar.ambiguity == Ambiguity::First
            && (is_silent || ranks_its_readings(step))
            && later_prefers.may_enter(machine, flow, id);
        let is_overruled = matches!(step.action, Action::Call(callee)
            if ranks_its_readings(step) && chooses[callee] && !ends.contested(id.0, step, callee).is_empty());
        decisions.mixed.contains(&id) || is_asked_in_vain || is_ranked_later || is_overruled
    };
    let shared = machine
        .move_ids()
        .filter(|&id| machine.step(id).origins.len() > 1);
    shared.filter(|&id| is_misranked(id)).collect()
}

/// Whether one reading of a move beats another.
fn ranks_its_readings(step: &Move) -> bool {
    let readings = Contender {
        trails: &step.trails,
        prefers_later: false,
    };
    !step.prefers.is_empty() && readings.beats_some(readings, true)
}

/// Keeps apart the places whose order the machine gets wrong; with `wholly`, all places of their rules.
/// False if there are none.
pub(super) fn separate_by_order(
    grammar: &Grammar,
    automaton: &Automaton,
    plan: &mut Plan,
    wholly: bool,
) -> bool {
    let machine = &automaton.machine;
    let mut misplaced = Vec::new();
    for &(state, [earlier, later]) in &automaton.decisions.by_order {
        let moves = &machine.states[state].moves;
        let origins = moves[earlier].origins.iter();
        let late = origins.filter(|origin| origin.rank > moves[later].rank);
        misplaced.extend(
            late.filter(|_| moves[earlier].origins.len() > 1)
                .map(|origin| (state, origin)),
        );
    }
    for id in calls_that_choose_too_soon(grammar, automaton) {
        misplaced.extend(machine.step(id).origins.iter().map(|origin| (id.0, origin)));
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

/// The shared calls whose own choices may decide which way their caller can go on.
fn calls_that_choose_too_soon(grammar: &Grammar, automaton: &Automaton) -> Vec<MoveId> {
    let Automaton {
        machine,
        flow,
        decisions,
    } = automaton;
    let takes_first = grammar.ambiguity == Ambiguity::First;
    let by_order = decisions.by_order.iter().map(|&(state, _)| state);
    let by_preference = decisions.by_preference.iter().map(|&(state, _)| state);
    let mut choosing = by_order
        .chain(by_preference.filter(|_| takes_first))
        .peekable();
    if choosing.peek().is_none() {
        return Vec::new();
    }
    let mut ends = Ends::new(grammar, automaton);
    let chooses = ends.reaching(choosing);
    let mut chooses_too_soon = |id: MoveId| {
        let step = machine.step(id);
        let Action::Call(callee) = step.action else {
            return false;
        };
        if step.origins.len() < 2 || !chooses[callee] {
            return false;
        }
        let contested = ends.contested(id.0, step, callee);
        // Without `ambiguity = first`, a `@prefer` after the call may settle the caller's choice. It can do so only
        // while the alternatives share the call.
        let mut tokens = decisions
            .by_preference
            .iter()
            .filter_map(|&(_, token)| token);
        let is_settled = tokens.any(|token| contested.contains(token.0))
            || machine.states[step.next]
                .moves
                .iter()
                .any(|next| next.may_enter_prefer());
        // The call must still be split if only the order of alternatives decides the callee's own choice at a contested
        // token.
        let is_left_to_order = |ends: &Ends<'_>| {
            let choices = decisions.by_order.iter();
            let at_contested = choices.filter(|&&(state, rivals)| {
                let [mut first, second] = rivals.map(|index| flow.predict(machine, (state, index)));
                first.intersect(&second);
                first.meets(&contested)
            });
            ends.reaching(at_contested.map(|&(state, _)| state))[callee]
        };
        !contested.is_empty() && (takes_first || !is_settled || is_left_to_order(&ends))
    };
    machine
        .move_ids()
        .filter(|&id| chooses_too_soon(id))
        .collect()
}
