//! Nullable, FIRST and FOLLOW, for the states and units of a machine.

mod later_prefers;

use rustc_hash::FxHashMap;

use self::later_prefers::LaterPrefers;
use super::machine::{Action, Machine, Move, MoveId, StateId, UnitId};
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::grammar::TokenId;

#[derive(Clone, Debug)]
pub struct Flow {
    /// For each state, whether its unit can end without another token.
    pub nullable: Vec<bool>,
    /// For each state, the tokens that can come first before its unit ends.
    pub first: Vec<BitSet>,
    /// For each state, whether it must decide for each token separately, and has no move for "any other token". That is
    /// so if, without taking a token, it can reach a guard, or several ways to end its unit that a `@prefer` may rank
    /// differently for different tokens.
    pub decides_each_token: Vec<bool>,
    /// For each unit, the tokens that can come right after it.
    pub follow: Vec<BitSet>,
    /// For each unit, the calls of it that an entry point reaches.
    pub sites: Vec<Vec<MoveId>>,
    /// For each unit, whether an entry point reaches it.
    pub used: Vec<bool>,
    /// For each state, the first that only ends an alternative in the same way, or else itself.
    pub alike: Vec<StateId>,
    /// `None` if the machine has no `@prefer`.
    pub later_prefers: Option<LaterPrefers>,
    /// The moves of each state that has very many, so that they need not all be tried.
    wide: FxHashMap<StateId, WideState>,
    tokens: usize,
}

/// A state with more moves than this is wide.
const MANY_MOVES: usize = 48;

#[derive(Clone, Debug, Default)]
struct WideState {
    /// Each column with each move that shifts it, sorted.
    shifts: Vec<(TokenId, usize)>,
    others: Vec<usize>,
}

impl Flow {
    pub fn new(machine: &Machine) -> Self {
        let mut callees = vec![Vec::new(); machine.units.len()];
        let mut sites = vec![Vec::new(); machine.units.len()];
        for id in machine.state_ids() {
            for (index, step) in machine.states[id].moves.iter().enumerate() {
                if let Action::Call(callee) = step.action {
                    callees[machine.states[id].unit].push(callee.0);
                    sites[callee].push((id, index));
                }
            }
        }
        let used = graph::reachable(&callees, machine.entries.iter().map(|entry| entry.0));
        sites
            .iter_mut()
            .for_each(|sites| sites.retain(|&(state, _)| used[machine.states[state].unit]));
        let nullable = nullable(machine, |_| true);
        let tokens = machine.soft.len();
        let mut flow = Self {
            nullable,
            first: Vec::new(),
            decides_each_token: Vec::new(),
            follow: Vec::new(),
            sites,
            used,
            alike: alike(machine),
            later_prefers: None,
            wide: machine
                .state_ids()
                .filter_map(|state| Some((state, WideState::of(machine, state)?)))
                .collect(),
            tokens,
        };
        flow.first = flow.first_sets(machine);
        flow.follow = flow.follow_sets(machine, &flow.first);
        flow.later_prefers = LaterPrefers::new(machine, &flow);
        flow.decides_each_token = flow.states_deciding_each_token(machine);
        flow
    }

    /// If a state is wide, those of its moves that may be made at a token.
    pub fn moves_at(
        &self,
        machine: &Machine,
        state: StateId,
        token: TokenId,
    ) -> Option<impl Iterator<Item = usize>> {
        if machine.states[state].moves.len() <= MANY_MOVES {
            return None;
        }
        let WideState { shifts, others } = &self.wide[&state];
        let from_token = shifts[shifts.partition_point(|shift| shift.0 < token)..].iter();
        let own = from_token.take_while(move |shift| shift.0 == token);
        Some(own.map(|shift| shift.1).chain(others.iter().copied()))
    }

    pub fn no_tokens(&self) -> BitSet {
        BitSet::new(self.tokens)
    }

    fn first_sets(&self, machine: &Machine) -> Vec<BitSet> {
        let mut first = vec![self.no_tokens(); machine.states.len()];
        let mut edges = vec![Vec::new(); machine.states.len()];
        for id in machine.state_ids() {
            for step in &machine.states[id].moves {
                add_own_tokens(machine, step, &mut first[id]);
                self.leads_to(machine, step, |state| edges[id].push(state.0));
            }
        }
        graph::propagate(&mut first, &edges);
        first
    }

    fn states_deciding_each_token(&self, machine: &Machine) -> Vec<bool> {
        let has_guard = |step: &Move| {
            step.excluded
                .as_ref()
                .is_some_and(|excluded| excluded.is_guard)
        };
        let is_guard = |&state: &StateId| {
            machine.states[state].moves.iter().any(has_guard) || self.ends_by_token(machine, state)
        };
        let guards: Vec<_> = machine
            .state_ids()
            .filter(is_guard)
            .map(|state| state.0)
            .collect();
        if guards.is_empty() {
            return vec![false; machine.states.len()];
        }
        let mut sources = vec![Vec::new(); machine.states.len()];
        for id in machine.state_ids() {
            for step in &machine.states[id].moves {
                self.leads_to(machine, step, |state| sources[state].push(id.0));
            }
        }
        graph::reachable(&sources, guards)
    }

    /// Whether a state can end its unit in several ways, of which some go on to enter a `@prefer`.
    fn ends_by_token(&self, machine: &Machine, state: StateId) -> bool {
        let Some(later) = &self.later_prefers else {
            return false;
        };
        let moves = &machine.states[state].moves;
        let mut silent =
            (0..moves.len()).filter(|&index| self.move_is_nullable(machine, &moves[index]));
        silent.clone().count() > 1
            && silent.any(|index| later.may_enter(machine, self, (state, index)))
    }

    /// FOLLOW for each unit, given FIRST for each state.
    fn follow_sets(&self, machine: &Machine, first: &[BitSet]) -> Vec<BitSet> {
        let mut follow = vec![self.no_tokens(); machine.units.len()];
        let mut edges = vec![Vec::new(); machine.units.len()];
        for (unit, sites) in self.sites.iter().enumerate() {
            for next in sites.iter().map(|&site| machine.step(site).next) {
                follow[unit].add(&first[next.0]);
                edges[unit].extend(self.nullable[next].then_some(machine.states[next].unit.0));
            }
        }
        graph::propagate(&mut follow, &edges);
        follow
    }

    /// Calls `visit` on each state that a move reaches without a token.
    pub fn leads_to(&self, machine: &Machine, step: &Move, mut visit: impl FnMut(StateId)) {
        match step.action {
            Action::Shift(_) | Action::Exit(_) => {}
            Action::Call(callee) => {
                visit(machine.units[callee].start);
                if self.is_nullable(machine, callee) {
                    visit(step.next);
                }
            }
            Action::Close { .. } | Action::Mark(_) | Action::Skip => visit(step.next),
        }
    }

    pub fn is_nullable(&self, machine: &Machine, unit: UnitId) -> bool {
        self.nullable[machine.units[unit].start]
    }

    /// Whether the unit can end after this move without a token.
    pub fn move_is_nullable(&self, machine: &Machine, step: &Move) -> bool {
        is_silent(machine, &self.nullable, step)
    }

    /// The tokens that can come first with this move, before its unit ends.
    pub fn move_first(&self, machine: &Machine, step: &Move) -> BitSet {
        let mut first = self.no_tokens();
        add_own_tokens(machine, step, &mut first);
        self.leads_to(machine, step, |state| first.add(&self.first[state]));
        first
    }

    /// Whether `token` is in [`Self::move_first`].
    pub fn move_starts_with(&self, machine: &Machine, step: &Move, token: TokenId) -> bool {
        let mut starts = match step.action {
            Action::Shift(wanted) => machine.reads(wanted, token),
            _ => false,
        };
        self.leads_to(machine, step, |state| {
            starts |= self.first[state].contains(token.0)
        });
        starts
    }

    /// The tokens that can come next with this move, in any context.
    pub fn predict(&self, machine: &Machine, id: MoveId) -> BitSet {
        let mut predict = self.move_first(machine, machine.step(id));
        if self.move_is_nullable(machine, machine.step(id)) {
            predict.add(&self.follow[machine.states[id.0].unit]);
        }
        predict
    }

    /// The tokens that can come next from a stack of states, given from the top, in any context below that.
    pub fn next_tokens(
        &self,
        machine: &Machine,
        stack: impl IntoIterator<Item = StateId>,
        into: &mut BitSet,
    ) {
        let mut bottom = None;
        for state in stack {
            into.add(&self.first[state]);
            if !self.nullable[state] {
                return;
            }
            bottom = Some(machine.states[state].unit);
        }
        bottom
            .into_iter()
            .for_each(|unit| into.add(&self.follow[unit]));
    }
}

impl WideState {
    fn of(machine: &Machine, state: StateId) -> Option<Self> {
        let moves = Some(&machine.states[state].moves).filter(|moves| moves.len() > MANY_MOVES)?;
        let mut wide = Self::default();
        for (index, step) in moves.iter().enumerate() {
            match step.action {
                Action::Shift(token) => {
                    let columns = machine.soft[token].iter().copied().chain([token]);
                    wide.shifts.extend(columns.map(|column| (column, index)));
                }
                _ => wide.others.push(index),
            }
        }
        wide.shifts.sort_unstable();
        Some(wide)
    }
}

/// After each keyword of `name = ID | "abort" | ...` comes a state of its own, and they differ in nothing that matters.
fn alike(machine: &Machine) -> Vec<StateId> {
    let mut firsts = FxHashMap::default();
    let first = |state: StateId| match machine.states[state].moves[..] {
        [
            Move {
                action:
                    Action::Close {
                        rule,
                        alternative,
                        slot,
                    },
                next,
                excluded: None,
                enters_error,
                ..
            },
        ] => {
            let effect = machine
                .effects
                .get(rule.0)
                .map_or(alternative, |effects| effects[alternative]);
            *firsts
                .entry((rule, effect, slot, next, enters_error))
                .or_insert(state)
        }
        _ => state,
    };
    machine.state_ids().map(first).collect()
}

fn add_own_tokens(machine: &Machine, step: &Move, into: &mut BitSet) {
    if let Action::Shift(token) = step.action {
        into.insert(token.0);
        machine.soft[token]
            .iter()
            .for_each(|keyword| into.insert(keyword.0));
    }
}

fn is_silent(machine: &Machine, nullable: &[bool], step: &Move) -> bool {
    match step.action {
        Action::Exit(_) => true,
        Action::Shift(_) => false,
        Action::Call(callee) => nullable[machine.units[callee].start.0] && nullable[step.next.0],
        Action::Close { .. } | Action::Mark(_) | Action::Skip => nullable[step.next.0],
    }
}

/// For each state, whether its unit can end without another token, through states that are open.
pub(super) fn nullable(machine: &Machine, is_open: impl Fn(StateId) -> bool) -> Vec<bool> {
    let mut waiting = vec![Vec::new(); machine.states.len()];
    let mut open = Vec::new();
    for id in machine.state_ids().filter(|&id| is_open(id)) {
        for (index, step) in machine.states[id].moves.iter().enumerate() {
            match step.action {
                Action::Shift(_) => continue,
                Action::Exit(_) => open.push((id, index)),
                Action::Call(callee) => waiting[machine.units[callee].start].push((id, index)),
                _ => {}
            }
            waiting[step.next].push((id, index));
        }
    }
    let mut nullable = vec![false; machine.states.len()];
    while let Some((state, index)) = open.pop() {
        if !nullable[state] && is_silent(machine, &nullable, machine.step((state, index))) {
            nullable[state] = true;
            open.append(&mut waiting[state]);
        }
    }
    nullable
}
