//! Finds real inputs for a clash: a sentence for each of two moves, the same up to and past the choice.
//!
//! Both moves are run side by side over the same tokens, shortest first. What called the unit is left open until one
//! side returns; then a caller is chosen for both. If the sides meet again, the sentence has two trees.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::flow::Flow;
use super::lookahead::Clash;
use super::machine::{Action, Exclusion, Level, Machine, MoveId, StateId, UnitId};
use super::reading::{Reading, Route};
use super::shortest::Shortest;
use crate::grammar::TokenId;

/// The most pairs of stacks that one search looks at.
const BUDGET: usize = 4_000;
/// The deepest stack that it follows.
const MAX_DEPTH: usize = 200;
/// The most searches for an ambiguity at one clash.
const MAX_PAIRS: usize = 6;
/// Making a pair of stacks takes about as long as this many steps of the lookahead.
const STEPS_A_PAIR: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// One sentence with two trees.
    Ambiguity,
    /// Two sentences that share the clash's word, and at least this many tokens after the choice.
    Lookahead(usize),
}

pub struct Witnesses<'a> {
    pub machine: &'a Machine,
    pub flow: &'a Flow,
    shortest: Shortest,
    /// For each state, the fewest tokens from its unit's start, and the last move of that way.
    reach: Vec<(u64, Option<MoveId>)>,
    /// For each unit, the fewest tokens around it in a sentence, and the call that gives them.
    context: Vec<(u64, Option<MoveId>)>,
    /// The steps of all searches so far.
    pub work: Cell<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    /// The present state is last.
    stack: Vec<StateId>,
    bar: Option<Level>,
    /// The tokens that cannot come next, since it has passed a `@commit` that takes them.
    excluded: Vec<Rc<Exclusion>>,
    /// The move that it must make first.
    forced: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct StackPair {
    sides: [Side; 2],
    /// The token that the first side has taken and the second has not yet.
    pending: Option<TokenId>,
    /// How many tokens both have taken, up to the goal's number.
    shared: usize,
}

#[derive(Clone, Copy)]
struct Event {
    previous: Option<usize>,
    side: usize,
    step: MoveId,
    token: Option<TokenId>,
    /// The caller that was chosen for this move's return.
    caller: Option<MoveId>,
}

impl<'a> Witnesses<'a> {
    pub fn new(machine: &'a Machine, flow: &'a Flow) -> Self {
        let shortest = Shortest::new(machine);
        let starts = machine.units.iter().map(|unit| unit.start.0);
        let reach = distances(machine.states.len(), starts, |state| {
            let ids = (0..machine.states[state].moves.len()).map(|index| (StateId(state), index));
            let ids = ids.filter(|&id| machine.step(id).has_next() && !machine.step(id).is_refused);
            ids.map(|id| {
                (
                    machine.step(id).next.0,
                    shortest.of_step(machine, id).tokens,
                    id,
                )
            })
            .collect()
        });
        let mut this = Self {
            machine,
            flow,
            shortest,
            reach,
            context: Vec::new(),
            work: Cell::new(0),
        };
        let mut calls = vec![Vec::new(); machine.units.len()];
        for (callee, sites) in flow.sites.iter().enumerate() {
            for &site in sites {
                let around = this.reach[site.0]
                    .0
                    .saturating_add(this.shortest.cost[machine.step(site).next].tokens);
                calls[machine.states[site.0].unit].push((callee, around, site));
            }
        }
        this.context = distances(
            machine.units.len(),
            machine.entries.iter().map(|entry| entry.0),
            |unit| calls[unit].clone(),
        );
        this
    }

    /// A reading for each of the clash's first two moves, if the search finds them.
    pub fn find(&self, clash: &Clash, goal: Goal) -> Option<[Reading; 2]> {
        self.search(
            clash.state,
            [clash.moves[0], clash.moves[1]],
            &clash.word,
            goal,
        )
    }

    /// A sentence with two readings that part at a clash and that no `@prefer` ranks. The clash that comes
    /// with them names just their two moves.
    pub fn ambiguity(
        &self,
        clash: &Clash,
        is_ambiguous: impl Fn(&[Reading; 2]) -> bool,
    ) -> Option<(Clash, [Reading; 2])> {
        let own = (clash.word[0], [clash.moves[0], clash.moves[1]]);
        let mut pairs = clash.unranked.clone();
        // The moves that the lookahead saw meet are the likeliest.
        if let Some(index) = pairs.iter().position(|pair| *pair == own) {
            pairs[..=index].rotate_right(1);
        }
        pairs
            .into_iter()
            .take(MAX_PAIRS)
            .find_map(|(token, moves)| {
                let readings = self
                    .search(clash.state, moves, &[token], Goal::Ambiguity)
                    .filter(&is_ambiguous)?;
                let word = if token == clash.word[0] {
                    clash.word.clone()
                } else {
                    vec![token]
                };
                Some((
                    Clash {
                        moves: moves.into(),
                        word,
                        ..clash.clone()
                    },
                    readings,
                ))
            })
    }

    /// The tokens of ways to a state: the shortest, and then some through other chains of callers.
    pub fn approaches(&self, state: StateId, count: usize) -> Vec<Vec<TokenId>> {
        let unit_of = |state: StateId| self.machine.states[state].unit;
        let mut chains: Vec<Vec<MoveId>> = vec![Vec::new()];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(chain) = chains.get(next).cloned()
            && chains.len() < count
        {
            let outermost = unit_of(chain.last().map_or(state, |site| site.0));
            let sites = self.flow.sites[outermost]
                .iter()
                .filter(|&&site| seen.insert(site));
            chains.extend(sites.map(|&site| [&chain[..], &[site]].concat()));
            next += 1;
        }
        let ways = chains.into_iter().take(count).filter_map(|mut chain| {
            chain.extend(self.callers(unit_of(chain.last().map_or(state, |site| site.0))));
            Some(self.route_to(state, &chain)?.reading.tokens)
        });
        ways.collect()
    }

    /// Readings that make two moves from a state, and then go on with `word`.
    pub fn search(
        &self,
        state: StateId,
        moves: [usize; 2],
        word: &[TokenId],
        goal: Goal,
    ) -> Option<[Reading; 2]> {
        let side = |index: usize| Side {
            stack: vec![state],
            bar: None,
            excluded: Vec::new(),
            forced: Some(moves[index]),
        };
        let (guide, enough) = match goal {
            Goal::Lookahead(length) => (word, length),
            Goal::Ambiguity => (&word[..1], 1),
        };
        let start = StackPair {
            sides: [side(0), side(1)],
            pending: None,
            shared: 0,
        };
        let mut pairs = vec![(Rc::new(start), 0_u64, None)];
        let (mut events, mut seen) = (Vec::new(), FxHashSet::default());
        // Among equals the newest goes first, which follows one promising way to its end.
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        while let Some((_, index)) = open.pop().filter(|_| seen.len() < BUDGET) {
            let (pair, tokens, last) = pairs[index].clone();
            let [first, second] = &pair.sides;
            if pair.pending.is_none() && pair.shared > 0 {
                let has_ended = first
                    .stack
                    .last()
                    .is_some_and(|&state| self.machine.states[state].moves.is_empty());
                if first.stack == second.stack
                    || goal != Goal::Ambiguity && (has_ended || pair.shared == enough)
                {
                    return self.readings(state, &pair, &events, last);
                }
            }
            if !seen.insert(Rc::clone(&pair)) {
                continue;
            }
            for (mut next, event) in self.successors(&pair, guide.get(pair.shared).copied(), last) {
                next.shared = next.shared.min(enough);
                let before = event.caller.map_or(0, |site| self.reach[site.0].0);
                let tokens = tokens
                    .saturating_add(before)
                    .saturating_add(u64::from(event.side == 1 && event.token.is_some()));
                events.push(event);
                self.work.set(self.work.get() + STEPS_A_PAIR);
                open.push((
                    Reverse(tokens.saturating_add(self.estimate(&next))),
                    pairs.len(),
                ));
                pairs.push((Rc::new(next), tokens, Some(events.len() - 1)));
            }
        }
        None
    }

    fn bottom(&self, pair: &StackPair) -> UnitId {
        self.machine.states[pair.sides[0].stack[0]].unit
    }

    fn estimate(&self, pair: &StackPair) -> u64 {
        let rest = |side: &Side| {
            side.stack.iter().fold(0_u64, |sum, &state| {
                sum.saturating_add(self.shortest.cost[state].tokens)
            })
        };
        let first = rest(&pair.sides[0]).saturating_add(pair.pending.is_some().into());
        first
            .max(rest(&pair.sides[1]))
            .saturating_add(self.context[self.bottom(pair)].0)
    }

    /// Each way for the side whose turn it is to make one move.
    fn successors(
        &self,
        pair: &StackPair,
        guide: Option<TokenId>,
        previous: Option<usize>,
    ) -> Vec<(StackPair, Event)> {
        let (machine, flow) = (self.machine, self.flow);
        let side = usize::from(pair.pending.is_some());
        let own = &pair.sides[side];
        let wanted = pair.pending.or(guide);
        let mut possible = flow.no_tokens();
        match wanted {
            Some(token) => possible.insert(token.0),
            None => flow.next_tokens(
                machine,
                pair.sides[1].stack.iter().rev().copied(),
                &mut possible,
            ),
        }
        for excluded in &own.excluded {
            possible.subtract(&excluded.tokens);
        }
        let top = own.stack.len() - 1;
        let mut successors = Vec::new();
        for (index, step) in machine.states[own.stack[top]].moves.iter().enumerate() {
            let id = (own.stack[top], index);
            if own.forced.is_some_and(|forced| forced != index)
                || Level::bars(own.bar, step)
                || step.is_refused
                || top == MAX_DEPTH
            {
                continue;
            }
            let mut common = flow.no_tokens();
            common.add_common(&possible, &flow.predict(machine, id));
            if let Some(excluded) = &step.excluded {
                common.subtract(&excluded.tokens);
            }
            let Some(token) = common.iter().next().map(TokenId) else {
                continue;
            };
            let mut next = pair.clone();
            let mut event = Event {
                previous,
                side,
                step: id,
                token: None,
                caller: None,
            };
            let moved = &mut next.sides[side];
            (moved.stack[top], moved.forced) = (step.next, None);
            moved.excluded.extend(step.excluded.clone());
            match step.action {
                Action::Shift(_) => {
                    moved.excluded.clear();
                    (moved.bar, event.token) = (None, Some(token));
                    (next.pending, next.shared) =
                        ((side == 0).then_some(token), pair.shared + side);
                }
                Action::Call(callee) => moved.stack.push(machine.units[callee].start),
                Action::Exit(exit) => {
                    moved.stack.pop();
                    moved.bar = Level::join(own.bar, exit);
                }
                Action::Close { .. } | Action::Mark(_) | Action::Skip => {}
            }
            if !next.sides[side].stack.is_empty() {
                successors.push((next, event));
                continue;
            }
            for &site in &flow.sites[machine.states[id.0].unit] {
                let mut called = next.clone();
                called
                    .sides
                    .iter_mut()
                    .for_each(|side| side.stack.insert(0, machine.step(site).next));
                successors.push((
                    called,
                    Event {
                        caller: Some(site),
                        ..event
                    },
                ));
            }
        }
        successors
    }

    fn readings(
        &self,
        choice: StateId,
        pair: &StackPair,
        events: &[Event],
        last: Option<usize>,
    ) -> Option<[Reading; 2]> {
        let mut trail: Vec<_> = std::iter::successors(last, |&event| events[event].previous)
            .map(|event| events[event])
            .collect();
        trail.reverse();
        let outer: Vec<_> = self.callers(self.bottom(pair)).collect();
        let callers: Vec<_> = trail
            .iter()
            .filter_map(|event| event.caller)
            .chain(outer.iter().copied())
            .collect();
        let mut prefix = self.route_to(choice, &callers)?;
        prefix.mark_choice();
        let reading = |side: usize| {
            let mut route = prefix.clone();
            trail
                .iter()
                .filter(|event| event.side == side)
                .for_each(|event| route.step(event.step, event.token));
            let returns = outer.iter().map(|&site| self.machine.step(site).next);
            pair.sides[side]
                .stack
                .iter()
                .rev()
                .copied()
                .chain(returns)
                .try_for_each(|state| route.finish(state))?;
            Some(route.reading)
        };
        Some([reading(0)?, reading(1)?])
    }

    /// The calls that lead to a unit with the fewest tokens around it, innermost first.
    fn callers(&self, unit: UnitId) -> impl Iterator<Item = MoveId> {
        let next = |site: &MoveId| self.context[self.machine.states[site.0].unit].1;
        std::iter::successors(self.context[unit].1, next)
    }

    /// Goes from the start of the input to a state, through some calls, innermost first.
    fn route_to(&self, state: StateId, callers: &[MoveId]) -> Option<Route<'_>> {
        let mut route = Route::new(self.machine, &self.shortest);
        for &site in callers.iter().rev() {
            self.approach(&mut route, site.0)?;
            route.step(site, None);
        }
        self.approach(&mut route, state)?;
        Some(route)
    }

    /// Goes from the start of a state's unit to the state.
    fn approach(&self, route: &mut Route<'_>, state: StateId) -> Option<()> {
        let way: Vec<_> =
            std::iter::successors(self.reach[state].1, |step| self.reach[step.0].1).collect();
        way.into_iter()
            .rev()
            .try_for_each(|step| route.step_over(step))
    }
}

/// Dijkstra's algorithm: each vertex's distance from the nearest root, and the move that reaches it.
fn distances(
    count: usize,
    roots: impl Iterator<Item = usize>,
    edges: impl Fn(usize) -> Vec<(usize, u64, MoveId)>,
) -> Vec<(u64, Option<MoveId>)> {
    let mut found = vec![(u64::MAX, None); count];
    let mut open: BinaryHeap<_> = roots.map(|root| Reverse((0_u64, None, root))).collect();
    while let Some(Reverse((distance, via, vertex))) = open.pop() {
        if distance < found[vertex].0 {
            found[vertex] = (distance, via);
            open.extend(edges(vertex).into_iter().map(|(to, length, via)| {
                Reverse((distance.saturating_add(length), Some(via), to))
            }));
        }
    }
    found
}
