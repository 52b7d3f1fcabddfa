//! Finds all that a state's items can do next.
//!
//! Some steps need no move: into a substituted call, out of it, and past the end of an alternative that
//! makes no node. They lead to further items of the same state. All other steps are its edges.

use rustc_hash::FxHashSet;

use super::commit::{Excluded, together};
use super::item::{At, Edge, Frame, StateItem, UNASSIGNED};
use super::kernel::Kernel;
use super::{Callee, Determiniser, Recipe};
use crate::analysis::machine::{Action, Exclusion, Level, Origin, UnitId};
use crate::analysis::trail::{Pick, Trail};
use crate::automaton::nfa::{Kind, NextPlace};
use crate::automaton::precedence::OperatorRole;
use crate::grammar::{Fixity, Symbol, TokenId};

/// Where one step leads.
enum Destination {
    /// An item of the same state.
    Item(StateItem),
    Edge(Edge),
}

/// One step from an item: where it leads, the choice that it makes, and the tokens that it must not take.
type Successor = (Destination, Pick, Excluded);

/// An item on its way past one symbol, or past the end of an alternative.
struct MovingItem {
    target: StateItem,
    path: Vec<usize>,
    operator: Option<Level>,
    /// The tokens that the symbol may start with, if only some will do.
    filter: Option<Vec<TokenId>>,
    is_refused: bool,
}

impl Determiniser<'_> {
    /// The edges of a state, in the order in which a backtracking parser would try them. They are
    /// incomplete if the work passes the deadline.
    pub(super) fn closure(
        &mut self,
        kernel: &Kernel,
        recipe: &Recipe,
        deadline: usize,
    ) -> Vec<Edge> {
        let has_prefers = !self.grammar.prefers.is_empty();
        let start = |(source, item): (usize, &StateItem)| {
            let trail = has_prefers.then(|| Trail {
                source,
                beaten: kernel.beaten.get(source).cloned().unwrap_or_default(),
                ..Trail::default()
            });
            (Destination::Item(item.clone()), trail, None)
        };
        let mut open: Vec<_> = kernel.items.iter().enumerate().rev().map(start).collect();
        let mut seen = FxHashSet::default();
        let mut edges = Vec::new();
        while let Some((found, trail, excluded)) = open.pop()
            && self.work <= deadline
        {
            // An item is followed again if `@prefer` may rank the new way to it above the first.
            let standing = trail.as_ref().map(|trail| {
                let source = (!kernel.beaten.is_empty()).then_some(trail.source);
                (source, trail.prefers())
            });
            match found {
                Destination::Edge(mut edge) => {
                    edge.rank = edges.len();
                    edge.trail = trail;
                    edge.excluded = self.relevant(excluded, edge.action);
                    edges.push(edge);
                }
                Destination::Item(item)
                    if seen.insert((item.clone(), excluded.clone(), standing)) =>
                {
                    for (found, pick, excluded) in
                        self.successors(item, excluded, recipe).into_iter().rev()
                    {
                        let mut trail = trail.clone();
                        if let Some(trail) = &mut trail {
                            trail.picks.push(pick);
                        }
                        open.push((found, trail, excluded));
                    }
                }
                Destination::Item(_) => {}
            }
        }
        edges
    }

    /// Moves an item past the ends of alternatives that make no node, for as long as it has no other way.
    /// So with `e = a | b | ...`, all the alternatives of a hidden `e` lead to one state.
    pub(super) fn pass_silent_ends(&self, item: &mut StateItem) {
        loop {
            let next_places = match item.top.at {
                At::Place(place) => self.nfa.next_places(place),
                At::After(rule) if rule != item.top.callee.rule => &self.left.after[rule],
                At::After(_) | At::Start => return,
            };
            let &[
                NextPlace {
                    place,
                    prefers: 0,
                    prefer: None,
                    commit: None,
                    denial: 0,
                },
            ] = next_places
            else {
                return;
            };
            let place = &self.nfa.places[place];
            if !matches!(place.kind, Kind::End) || self.closes(place.rule, place.alternative) {
                return;
            }
            item.top.at = At::After(place.rule);
            item.top.operand = None;
        }
    }

    /// Where each step from one item leads, in the order of the text.
    fn successors(
        &mut self,
        item: StateItem,
        excluded: Excluded,
        recipe: &Recipe,
    ) -> Vec<Successor> {
        let (nfa, left) = (self.nfa, self.left);
        let callee = item.top.callee;
        let next_places = match (item.top.at, left.group[callee.rule]) {
            (At::Start, Some(_)) if self.keeps_order => &left.seeds_from(callee.rule, nfa),
            (At::Start, Some(group)) => &left.seeds[group],
            (At::Start, None) => nfa.first_places(callee.rule),
            (At::Place(place), _) => nfa.next_places(place),
            (At::After(rule), _) => &left.after[rule],
        };
        self.work += 1 + next_places.len();
        let claims = self.claims(item.top, next_places);
        let mut successors = Vec::new();
        let mut found = Vec::new();
        for (index, &next_place) in next_places.iter().enumerate() {
            // An operator opens its alternative, or comes right after the left operand.
            let roles = match item.top.at {
                At::Start => self.precedence.roles(next_place.place, None),
                At::After(rule) => self.precedence.roles(next_place.place, Some(rule)),
                At::Place(_) => vec![OperatorRole::PLAIN],
            };
            for role in roles {
                self.pass_place(&item, next_place, role, recipe, &mut found);
            }
            let mut excluded = claims.denied_to(Some(index), &excluded);
            if let Some(tokens) = nfa.denied(next_place) {
                excluded = together(
                    Exclusion {
                        tokens,
                        commits: Vec::new(),
                        is_guard: true,
                    },
                    &excluded,
                );
            }
            let NextPlace {
                prefers, prefer, ..
            } = next_place;
            let pick = Pick {
                index,
                prefers,
                prefer,
            };
            successors.extend(found.drain(..).map(|found| (found, pick, excluded.clone())));
        }
        // Returning comes last, so a loop is continued first.
        if item.top.at == At::After(callee.rule) {
            let pick = Pick {
                index: next_places.len(),
                prefers: 0,
                prefer: None,
            };
            successors.push((leave_frame(item), pick, claims.denied_to(None, &excluded)));
        }
        successors
    }

    fn pass_place(
        &mut self,
        item: &StateItem,
        next_place: NextPlace,
        mut role: OperatorRole,
        recipe: &Recipe,
        found: &mut Vec<Destination>,
    ) {
        let from = item.top;
        let filter = from.callee.filter.filter(|_| from.at == At::Start);
        let mut step = MovingItem {
            target: item.clone(),
            path: item.path_to(next_place.place),
            operator: None,
            filter: filter.map(|number| self.filters[number].clone()),
            is_refused: false,
        };
        let Kind::Symbol(symbol, next) = self.nfa.places[next_place.place].kind else {
            found.push(self.end_alternative(step, next_place.place));
            return;
        };
        step.target.top.at = At::Place(next);
        if !matches!(from.at, At::Place(_)) {
            step.target.top.nonassoc = None;
        }
        if let Some((rule, declared)) = role.operator {
            let level = Level {
                rule,
                level: declared.level,
            };
            if from.at != At::Start {
                if from.callee.rule == rule && level.level < from.callee.level {
                    // This operand leaves so loose an operator to its caller.
                    return;
                }
                if let Some(stops) = from.callee.stops {
                    role.leave_out(&self.filters[stops]);
                    if role.tokens.is_empty() {
                        return;
                    }
                }
                step.is_refused = from.nonassoc == Some(level);
                step.operator = Some(level);
            }
            step.target.top.operand = Some(Level {
                rule,
                level: declared.operand_level(),
            });
            step.target.top.nonassoc = step
                .operator
                .filter(|_| declared.fixity == Fixity::Nonassoc);
        }
        if role.is_partial {
            let mut tokens = role.tokens;
            tokens.retain(|&token| step.allows(token));
            step.filter = Some(tokens);
        }
        found.extend(match symbol {
            Symbol::Token(token) => step
                .allows(token)
                .then(|| self.edge(Action::Shift(token), &step)),
            Symbol::Rule(_) => self.call(step, next_place.place, recipe),
        });
    }

    fn end_alternative(&self, mut step: MovingItem, place: usize) -> Destination {
        let place = &self.nfa.places[place];
        let (rule, alternative) = (place.rule, place.alternative);
        step.target.top = Frame {
            at: At::After(rule),
            operand: None,
            ..step.target.top
        };
        match step.target.top.slot {
            Some(slot) if self.closes(rule, alternative) => self.edge(
                Action::Close {
                    rule,
                    alternative,
                    slot,
                },
                &step,
            ),
            _ => Destination::Item(step.target),
        }
    }

    /// Calls a rule, or substitutes it. `None` if it starts with none of the tokens that are allowed.
    fn call(&mut self, mut step: MovingItem, place: usize, recipe: &Recipe) -> Option<Destination> {
        let (rule, next) = self.nfa.call(place)?;
        let mut filter = None;
        if let Some(mut tokens) = step.filter.take() {
            tokens.retain(|&token| self.precedence.starts(rule, token));
            if tokens.is_empty() {
                return None;
            }
            filter = Some(self.filters.intern(tokens));
        }
        let level = match step.target.top.operand {
            Some(operand) if operand.rule == rule && self.nfa.places[next].can_end => operand.level,
            _ => 0,
        };
        let stops = match self.precedence.awaited(place) {
            Some(tokens) => Some(self.filters.intern(tokens.to_vec())),
            None => step
                .target
                .top
                .callee
                .stops
                .filter(|_| self.precedence.ends_in_operand(place)),
        };
        let callee = Callee {
            rule,
            level,
            filter,
            stops,
        };
        // Operators and operands stay calls: the lookahead learns their levels from those moves.
        if level > 0 || step.operator.is_some() || !recipe.substitutions.contains(&step.path) {
            let unit = UnitId(self.callees.intern(callee));
            return Some(self.edge(Action::Call(unit), &step));
        }
        let mut inside = step.target;
        inside.outer.push(inside.top);
        inside.top = self.start_frame(callee, *step.path.last()?, UNASSIGNED);
        Some(Destination::Item(inside))
    }

    fn edge(&self, action: Action, step: &MovingItem) -> Destination {
        let mut places = step.path.iter().map(|&place| &self.nfa.places[place]);
        let span = places.clone().next_back().map(|place| place.span);
        let is_error = places.any(|place| {
            let alternatives = &self.grammar.rules[place.rule].alternatives;
            alternatives[place.alternative].error.is_some()
        });
        Destination::Edge(Edge {
            action,
            target: step.target.clone(),
            origin: span.map(|span| Origin {
                span,
                path: step.path.clone(),
                rank: 0,
            }),
            operator: step.operator,
            is_error,
            excluded: None,
            rank: 0,
            trail: None,
            is_refused: step.is_refused,
        })
    }
}

impl MovingItem {
    fn allows(&self, token: TokenId) -> bool {
        self.filter
            .as_ref()
            .is_none_or(|tokens| tokens.contains(&token))
    }
}

/// Ends the top frame: back into the frame that it was substituted in, or out of the diagram.
fn leave_frame(mut item: StateItem) -> Destination {
    if let Some(top) = item.outer.pop() {
        return Destination::Item(StateItem { top, ..item });
    }
    let Callee { rule, level, .. } = item.top.callee;
    Destination::Edge(Edge {
        action: Action::Exit((level > 0).then_some(Level { rule, level })),
        target: item,
        origin: None,
        operator: None,
        is_error: false,
        excluded: None,
        rank: 0,
        trail: None,
        is_refused: false,
    })
}
