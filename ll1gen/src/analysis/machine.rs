//! A pushdown machine: transition diagrams that call each other.
//!
//! The grammar as written and the parser that is built from it both take this form, so one analysis serves both. A
//! state with several moves is a decision. Each diagram in a machine is a *unit*: it can be called, and returns to its
//! caller, like a function of a recursive-descent parser.

use std::rc::Rc;

use super::trail::Trail;
use crate::base::bitset::BitSet;
use crate::base::id;
use crate::base::source::Span;
use crate::grammar::{RuleId, TokenId};

id!(StateId);
id! {
    /// One diagram. A rule has several if it is called with several precedences or in several contexts.
    UnitId
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: Vec<State>,
    pub units: Vec<Unit>,
    /// For each entry point, a unit that calls its rule and then takes the end of input.
    pub entries: Vec<UnitId>,
    /// How many tokens the grammar has. A machine reads *columns*: those, and then each at other spacings.
    pub tokens: usize,
    /// For each column, the others that a shift of it takes too: a token's other columns, and those of the
    /// soft keywords that it stands for.
    pub soft: Vec<Vec<TokenId>>,
    /// For each alternative of each rule, the first that ends with the same node and the same report. It is
    /// empty where all alternatives are to be told apart.
    pub effects: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Unit {
    pub rule: RuleId,
    /// False for an entry point's wrapper, and for a group or repetition of the rule.
    pub is_whole_rule: bool,
    pub start: StateId,
    /// How many places it must remember, for the nodes that it makes.
    pub marks: usize,
}

/// In an entry point's wrapper, a state without moves accepts. In any other unit it is a dead end, where precedence has
/// ruled out every move.
#[derive(Clone, Debug)]
pub struct State {
    pub unit: UnitId,
    pub moves: Vec<Move>,
}

impl State {
    /// Its one move, if that ends an alternative or returns, and so can be made without the next token.
    pub fn sure_ending(&self) -> Option<&Move> {
        let [only] = &self.moves[..] else {
            return None;
        };
        let ends = matches!(only.action, Action::Close { .. } | Action::Exit(_));
        (ends && only.excluded.is_none()).then_some(only)
    }
}

/// A state, and the index of one of its moves.
pub type MoveId = (StateId, usize);

#[derive(Clone, Debug)]
pub struct Move {
    pub action: Action,
    /// After `Exit` there is no next state, and this means nothing.
    pub next: StateId,
    /// How each of the move's readings comes to it, sorted by the item that they lead to. It is empty in a grammar
    /// without `@prefer`.
    pub trails: Rc<[Trail]>,
    /// The `@prefer`s on those trails.
    pub prefers: Vec<Span>,
    /// Whether it is the second of two `nonassoc` operators, which fails if it is chosen. It is still a rival,
    /// since the rule must not return and leave the operator to an operand further out.
    pub is_refused: bool,
    /// Set if the move starts an operator after its left operand.
    pub operator: Option<Level>,
    /// Whether it commits to an error production.
    pub enters_error: bool,
    pub origins: Rc<[Origin]>,
    /// Where a backtracking parser would try it among its state's edges, from 0.
    pub rank: usize,
    /// The tokens that a guard before it, or a `@commit` beside it, takes away from it.
    pub excluded: Option<Rc<Exclusion>>,
}

/// The tokens at which a move must not be made, because a guard denies them or a `@commit` claims them for another
/// move.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Exclusion {
    pub tokens: BitSet,
    /// The `@commit`s that claim them.
    pub commits: Vec<Span>,
    /// Whether it may hold tokens that no other move of its state starts with, as a guard's does.
    pub is_guard: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(TokenId),
    Call(UnitId),
    /// Ends an alternative of a rule, which began at the mark in `slot`.
    Close {
        rule: RuleId,
        alternative: usize,
        slot: usize,
    },
    Mark(usize),
    Skip,
    /// Returns to the caller. An operand never returns for an operator of its own level or tighter.
    Exit(Option<Level>),
}

/// A level of precedence among one rule's operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level {
    pub rule: RuleId,
    pub level: usize,
}

impl Level {
    /// Whether this bar, which an operand left when it returned, stops a move.
    pub fn bars(bar: Option<Self>, step: &Move) -> bool {
        bar.zip(step.operator)
            .is_some_and(|(bar, operator)| bar.rule == operator.rule && bar.level <= operator.level)
    }

    /// The bar after one more operand has returned.
    pub fn join(bar: Option<Self>, exit: Option<Self>) -> Option<Self> {
        match (bar, exit) {
            (Some(bar), Some(exit)) if bar.rule == exit.rule => Some(bar.min(exit)),
            _ => exit.or(bar),
        }
    }
}

/// A place in the grammar that a move stands for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub span: Span,
    /// The calls that were substituted on the way to the place, outermost first, and then the place itself.
    pub path: Vec<usize>,
    /// As [`Move::rank`], which is the least of these.
    pub rank: usize,
}

impl Move {
    pub fn new(action: Action, next: StateId, span: Option<Span>) -> Self {
        let origins = span
            .map(|span| Origin {
                span,
                path: Vec::new(),
                rank: 0,
            })
            .into_iter()
            .collect();
        Self {
            action,
            next,
            trails: Rc::default(),
            prefers: Vec::new(),
            is_refused: false,
            operator: None,
            enters_error: false,
            origins,
            rank: 0,
            excluded: None,
        }
    }

    pub fn excludes(&self, token: TokenId) -> bool {
        self.excluded
            .as_ref()
            .is_some_and(|excluded| excluded.tokens.contains(token.0))
    }

    /// Where in the grammar it is first written.
    pub fn span(&self) -> Option<Span> {
        self.origins.first().map(|origin| origin.span)
    }

    pub fn has_next(&self) -> bool {
        !matches!(self.action, Action::Exit(_))
    }

    /// Whether some of the move's readings enter a `@prefer` by making this move.
    pub fn may_enter_prefer(&self) -> bool {
        !self.prefers.is_empty() && self.trails.iter().any(|trail| trail.prefers() > 0)
    }

    /// Whether all of the move's readings enter a `@prefer` by making this move.
    pub fn must_enter_prefer(&self) -> bool {
        !self.prefers.is_empty() && self.trails.iter().all(|trail| trail.prefers() > 0)
    }
}

impl Machine {
    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId)
    }

    pub fn move_ids(&self) -> impl Iterator<Item = MoveId> {
        let moves =
            |state: StateId| (0..self.states[state].moves.len()).map(move |index| (state, index));
        self.state_ids().flat_map(moves)
    }

    pub fn step(&self, (state, index): MoveId) -> &Move {
        &self.states[state].moves[index]
    }

    pub fn unit_of(&self, state: StateId) -> &Unit {
        &self.units[self.states[state].unit]
    }

    /// The token in a column.
    pub fn kind(&self, column: TokenId) -> TokenId {
        TokenId(column.0 % self.tokens)
    }

    /// Whether a move that shifts `wanted` takes `token`.
    pub fn reads(&self, wanted: TokenId, token: TokenId) -> bool {
        wanted == token || self.soft[wanted].contains(&token)
    }

    pub fn add_state(&mut self, unit: UnitId, moves: Vec<Move>) -> StateId {
        self.states.push(State { unit, moves });
        StateId(self.states.len() - 1)
    }

    /// Adds the wrapper of an entry point.
    pub fn add_entry(&mut self, rule: RuleId, callee: UnitId) {
        let unit = UnitId(self.units.len());
        let accept = self.add_state(unit, Vec::new());
        let end = self.add_state(
            unit,
            vec![Move::new(Action::Shift(TokenId::END), accept, None)],
        );
        let start = self.add_state(unit, vec![Move::new(Action::Call(callee), end, None)]);
        self.units.push(Unit {
            rule,
            is_whole_rule: false,
            start,
            marks: 0,
        });
        self.entries.push(unit);
    }
}
