//! Finds the decisions whose lookahead asks the scanner for a token.
//!
//! A scanner hears of a node when the parser ends it, and the parser ends no node while it looks ahead:
//!
//! ```text
//! s = a BODY "x" | b BODY "y";   a = NAME;   b = NAME;
//! ```
//!
//! Only the token after `BODY` shows whether the name was an `a` or a `b`, so the scanner is asked for `BODY` before it
//! hears of either. To find such places, the machine is walked from each decision for as long as its lookahead goes on.
//! The walk has no stack: a rule returns to all of its callers. So it may find a place that no text reaches, but it
//! misses none.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::moves::{Closure, Moves, Shift, Unheard};
use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Move, StateId};
use crate::automaton::Automaton;
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{Grammar, TokenId};

/// A decision whose lookahead can ask for an external token after something that the scanner has not heard of.
#[derive(Clone, Copy, Debug)]
pub struct EarlyAsk {
    /// One of the decision's rivals.
    pub span: Span,
    pub external: TokenId,
    /// `None` if the search has run out of steps.
    pub unheard: Option<Unheard>,
}

/// At most one for each decision.
pub fn early_asks(grammar: &Grammar, automaton: &Automaton) -> Vec<EarlyAsk> {
    let Some(any_external) = grammar.externals().next() else {
        return Vec::new();
    };
    let mut search = Search::new(grammar, automaton);
    let mut found = Vec::new();
    for state in automaton.machine.state_ids() {
        let hit = search
            .ask_between_twins(state)
            .or_else(|| search.ask_after(state));
        let is_spent = search.is_spent();
        if hit.is_some() || is_spent {
            let mut moves = automaton.machine.states[state].moves.iter();
            let rule = &grammar.rules[automaton.machine.unit_of(state).rule];
            found.push(EarlyAsk {
                span: moves.find_map(Move::span).unwrap_or(rule.span),
                external: hit.map_or(any_external, |hit| hit.0),
                unheard: hit.map(|hit| hit.1),
            });
        }
        if is_spent {
            break;
        }
    }
    found
}

/// What keeps a lookahead going.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reason {
    /// Its automaton is at this node.
    Peek(usize),
    /// At a fork, another rival has come to this state.
    Rival(StateId),
}

/// A rival that has taken some tokens of a lookahead, which now needs one more.
#[derive(Clone, Copy)]
struct Point {
    state: StateId,
    reason: Reason,
    unheard: Option<Unheard>,
}

struct Search<'a> {
    automaton: &'a Automaton,
    moves: Moves<'a>,
    closures: FxHashMap<StateId, Rc<Closure>>,
    /// The points that have been seen, with whether something is unheard there. None of them has led to an ask.
    seen: FxHashSet<(StateId, Reason, bool)>,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self {
            automaton,
            moves: Moves { grammar, automaton },
            closures: FxHashMap::default(),
            seen: FxHashSet::default(),
            work: 0,
        }
    }

    fn is_spent(&self) -> bool {
        self.work > limits::UNHEARD_WORK
    }

    /// An external token that can come in a state whose moves all end a node of one kind, for different callers. The
    /// node has surely ended, but the parser needs the next token to choose a move.
    fn ask_between_twins(&self, state: StateId) -> Option<(TokenId, Unheard)> {
        let Automaton { machine, flow, .. } = self.automaton;
        let [first, others @ ..] = &machine.states[state].moves[..] else {
            return None;
        };
        let node = self.moves.node_of(first)?;
        let is_twin = |other: &Move| self.moves.node_of(other) == Some(node);
        if others.is_empty() || !others.iter().all(is_twin) {
            return None;
        }
        let mut next = flow.no_tokens();
        flow.next_tokens(machine, [state], &mut next);
        let external = self.moves.externals_among(&next).next()?;
        Some((external, Unheard::Node(node)))
    }

    /// An external token that the lookahead of a state can ask for too early, and what is then unheard.
    fn ask_after(&mut self, decision: StateId) -> Option<(TokenId, Unheard)> {
        let mut open = Vec::new();
        // The explorer makes the decisions that it meets on its way, before the main loop has ended any node.
        let mut inner_decisions = FxHashSet::default();
        self.start(decision, None, &mut open);
        while let Some(point) = open.pop().filter(|_| !self.is_spent()) {
            self.work += 1;
            if !self
                .seen
                .insert((point.state, point.reason, point.unheard.is_some()))
            {
                continue;
            }
            let closure = self.closure(point.state);
            if let Some(hit) = self.ask_at(point) {
                self.seen.clear();
                return Some(hit);
            }
            match point.reason {
                Reason::Peek(node) => {
                    for &(column, choice) in &self.automaton.decisions.nodes[node].edges {
                        let shifts = closure.at(self.automaton.machine.kind(column));
                        self.go_on_peeking(shifts, choice, point.unheard, &mut open);
                    }
                }
                Reason::Rival(other) => {
                    let other = self.closure(other);
                    self.go_on_together(&closure.shifts, &other, point.unheard, &mut open);
                    let on_the_way = closure.shifts.iter().map(|shift| shift.unheard);
                    let unheard = point.unheard.or(on_the_way.flatten().next());
                    for &inner in closure.decisions.iter().filter(|_| unheard.is_some()) {
                        if inner_decisions.insert(inner) {
                            self.start(inner, unheard, &mut open);
                        }
                    }
                }
            }
        }
        None
    }

    /// Adds the points after the first token of each lookahead of a state.
    fn start(&mut self, state: StateId, unheard: Option<Unheard>, open: &mut Vec<Point>) {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        let mut of_moves = BTreeMap::new();
        for &(column, choice) in &decisions.by_state[state].by_token {
            if self.is_spent() {
                return;
            }
            if matches!(choice, Choice::Move(_)) {
                continue;
            }
            let rivals = decisions.outcomes([choice]);
            for &rival in &rivals {
                of_moves
                    .entry(rival)
                    .or_insert_with(|| self.new_closure(state, Some(rival)));
            }
            for rival in &rivals {
                let shifts = of_moves[rival].at(machine.kind(column));
                if !decisions.may_fork(choice) {
                    self.go_on_peeking(shifts, choice, unheard, open);
                    continue;
                }
                for other in rivals.iter().filter(|&other| other != rival) {
                    self.go_on_together(shifts, &of_moves[other], unheard, open);
                }
            }
        }
    }

    fn go_on_peeking(
        &mut self,
        shifts: &[Shift],
        choice: Choice,
        unheard: Option<Unheard>,
        open: &mut Vec<Point>,
    ) {
        let Choice::Peek(node) = choice else {
            return;
        };
        if self.is_spent() {
            return;
        }
        self.work += shifts.len();
        open.extend(shifts.iter().map(|shift| Point {
            state: shift.next,
            reason: Reason::Peek(node),
            unheard: unheard.or(shift.unheard),
        }));
    }

    fn go_on_together(
        &mut self,
        shifts: &[Shift],
        rival: &Closure,
        unheard: Option<Unheard>,
        open: &mut Vec<Point>,
    ) {
        for shift in shifts {
            if self.is_spent() {
                return;
            }
            let others = rival.at(shift.token);
            self.work += 1 + others.len();
            open.extend(others.iter().map(|other| Point {
                state: shift.next,
                reason: Reason::Rival(other.next),
                unheard: unheard.or(shift.unheard),
            }));
        }
    }

    /// An external token that this rival or another wants at a point, if this one has passed something unheard.
    fn ask_at(&mut self, point: Point) -> Option<(TokenId, Unheard)> {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        let grammar = self.moves.grammar;
        let is_external = |token: &TokenId| grammar.tokens[*token].is_external();
        let external = match point.reason {
            Reason::Peek(node) => {
                let edges = decisions.nodes[node].edges.iter();
                edges.map(|edge| machine.kind(edge.0)).find(is_external)
            }
            Reason::Rival(other) => {
                let closures = [self.closure(point.state), self.closure(other)];
                let shifts = closures.iter().flat_map(|closure| &closure.shifts);
                shifts.map(|shift| shift.token).find(is_external)
            }
        }?;
        let finished = || {
            self.moves
                .finish_rules(vec![point.state])
                .0
                .map(Unheard::Node)
        };
        Some((external, point.unheard.or_else(finished)?))
    }

    fn closure(&mut self, state: StateId) -> Rc<Closure> {
        if !self.closures.contains_key(&state) {
            let closure = Rc::new(self.new_closure(state, None));
            self.closures.insert(state, closure);
        }
        Rc::clone(&self.closures[&state])
    }

    fn new_closure(&mut self, state: StateId, only: Option<usize>) -> Closure {
        let closure = self.moves.closure(state, only);
        self.work += closure.work;
        closure
    }
}
