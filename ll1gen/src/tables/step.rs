//! Works out, for a state and a token, all the moves that the parser makes before it needs anything new.
//!
//! A textbook LL parser looks at its table once for each rule that it enters, so one token can cost many
//! look-ups. But given the state and the token, those moves are always the same. They are followed here,
//! once, and *fused* into one *step*:
//!
//! ```text
//! list = "[" item* "]";   item = N;
//!
//! after "[", at N:    call item, take N, close item, return    ->  Open, Shift, CloseDrop, Advance
//! after "[", at "]":  take "]", close list, return             ->  Shift, Close, AdvanceReturn
//! ```
//!
//! A step ends when it needs the next token, more lookahead, or the stack as it was before the step.
//! A call that returns within its step pushes no state.

use ll1gen_runtime::internal::{Note, Op};

use super::bars::Bars;
use super::layers::{Layers, Spot};
use super::marks;
use super::program::Program;
use super::rows::{Key, Step};
use super::sharing::{self, Sharing};
use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, Move, StateId, UnitId};
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::base::interner::Interner;
use crate::grammar::{Grammar, TokenId};

/// A step ends after this many moves, so that long chains of rules do not make the table cubic.
const MAX_MOVES: usize = 48;

/// Makes steps, and lists the rows that they lead to.
pub(super) struct Stepper<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    bars: Bars,
    /// The rows that are needed so far, each with the number of its list of layers. A row's number is its index here.
    pub keys: Interner<(Key, usize)>,
    pub layers: Layers<'a>,
    /// For each state, how many frames its unit has besides its own.
    further_frames: Vec<usize>,
    sharing: Option<Sharing<'a>>,
}

/// What follows a move within one step.
enum Then {
    Continue(Spot),
    /// The token is taken, and the step goes on in this state if it can without the next.
    Taken(Spot),
    Return,
    Accept,
    Fail,
}

impl<'a> Stepper<'a> {
    /// Returns `None` if the grammar has too many levels of precedence for the tables.
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        has_extra_rows: bool,
    ) -> Option<Self> {
        Some(Self {
            grammar,
            automaton,
            bars: Bars::new(automaton, has_extra_rows)?,
            keys: Interner::default(),
            layers: Layers::new(grammar, automaton, !has_extra_rows),
            further_frames: marks::further_frames(&automaton.machine),
            sharing: Sharing::new(automaton),
        })
    }

    /// Whether the table is so large that tokens with the same step share one cell.
    pub fn shares_cells(&self) -> bool {
        self.sharing.is_some()
    }

    /// The number of the row of a spot.
    pub fn row_at(&mut self, spot: Spot) -> usize {
        self.keys.intern((Key::State(spot.state), spot.layers))
    }

    /// The step at a spot for a token. Without a token, it is the step for every token that the spot cannot start with.
    /// `forced` is the index of the step's first move, if lookahead has chosen that move.
    pub fn step(&mut self, spot: Spot, forced: Option<usize>, token: Option<TokenId>) -> Step {
        self.follow(spot, forced, token, None)
    }

    /// Like [`Self::step`], but also returns those of the `candidates` that are sure to have the same step as `token`.
    pub fn shared_step(
        &mut self,
        spot: Spot,
        forced: Option<usize>,
        token: TokenId,
        mut candidates: BitSet,
    ) -> (Step, BitSet) {
        let step = self.follow(spot, forced, Some(token), Some(&mut candidates));
        (step, candidates)
    }

    /// The step at a spot that only ends rules, and is the same whatever token comes next, if there is one.
    pub fn finishing_step(&mut self, mut spot: Spot) -> Option<Step> {
        let states = &self.automaton.machine.states;
        states[spot.state].sure_ending()?;
        let mut program = Program::default();
        for _ in 0..MAX_MOVES {
            let Some(step) = states[spot.state].sure_ending() else {
                break;
            };
            match self.make_move(spot, step, None, &mut program) {
                Then::Continue(next) => spot = next,
                Then::Return => return Some(self.finish(program, Op::Return, None)),
                Then::Taken(_) | Then::Accept | Then::Fail => return None,
            }
        }
        Some(self.finish(program, Op::Goto, Some(spot)))
    }

    /// Follows the moves of one step. It removes from `alike` each token for which the parser would do something else.
    fn follow(
        &mut self,
        mut spot: Spot,
        mut forced: Option<usize>,
        token: Option<TokenId>,
        mut alike: Option<&mut BitSet>,
    ) -> Step {
        let Automaton {
            machine,
            flow,
            decisions,
        } = self.automaton;
        let lists_all = |state: StateId| !flow.nullable[state] || flow.decides_each_token[state];
        if token.is_none() && self.layers.states(spot).any(lists_all) {
            return Step::Fail;
        }
        let unit = machine.unit_of(spot.state);
        let mut program = Program {
            // Only a unit with marks is sure to start in a frame that was pushed at this token. A unit without marks
            // may have taken over its caller's frame, and an entry point's wrapper has no frame.
            starts_fresh: spot == Spot::plain(unit.start) && unit.marks > 0,
            ..Program::default()
        };
        // The row at a rule's start is where the shared steps of its callers lead, so its own steps go all the way.
        let ends_at_broad_rule = alike.is_some() && spot.state != unit.start;
        let mut is_taken = false;
        for count in 0..MAX_MOVES {
            let state = spot.state;
            let moves = &machine.states[state].moves;
            // Once the token is taken, the step goes on only through closes and returns, which need no lookahead.
            let only_ends = machine.states[state].sure_ending().is_some();
            if program.frames > MAX_MOVES || is_taken && !only_ends {
                break;
            }
            if ends_at_broad_rule && !is_taken && sharing::starts_broad_rule(self.automaton, state)
            {
                break;
            }
            if let (Some(token), Some(alike)) = (token, &mut alike) {
                self.keep_same_choice(state, forced, token, alike);
            }
            let index = match forced
                .take()
                .map(Choice::Move)
                .or_else(|| decisions.on_token(machine, state, token))
            {
                None => return Step::Fail,
                Some(Choice::Move(index)) => index,
                // Lookahead can only start at the beginning of a step. So end this step, which gives the state a row.
                Some(_) if count > 0 => break,
                Some(choice @ Choice::Peek(node)) => {
                    return self.decide(spot, choice, Key::Peek(state, node));
                }
                Some(choice @ Choice::Fork(fork)) => {
                    return self.decide(spot, choice, Key::Fork(state, fork));
                }
            };
            if let (Some(token), Some(alike)) = (token, &mut alike) {
                self.keep_same_checks(&moves[index], token, alike);
            }
            match self.make_move(spot, &moves[index], token, &mut program) {
                Then::Continue(next) => spot = next,
                Then::Taken(next) => (spot, is_taken) = (next, true),
                Then::Return if is_taken => return self.finish(program, Op::AdvanceReturn, None),
                Then::Return => return self.finish(program, Op::Return, None),
                Then::Accept => return self.finish(program, Op::Accept, None),
                Then::Fail => return Step::Fail,
            }
        }
        let end = if is_taken { Op::Advance } else { Op::Goto };
        self.finish(program, end, Some(spot))
    }

    /// Keeps in `alike` the tokens for which a state chooses the same move as for `token`.
    fn keep_same_choice(
        &mut self,
        state: StateId,
        forced: Option<usize>,
        token: TokenId,
        alike: &mut BitSet,
    ) {
        let Some(sharing) = &mut self.sharing else {
            return;
        };
        match forced {
            Some(index) => {
                sharing::keep_same_move(self.automaton.machine.step((state, index)), alike)
            }
            None => sharing.keep_same_choice(state, token, alike),
        }
    }

    /// Keeps in `alike` the tokens that a move's guard and its check of precedence treat as they treat `token`.
    fn keep_same_checks(&self, step: &Move, token: TokenId, alike: &mut BitSet) {
        if let Some(excluded) = &step.excluded {
            sharing::keep_same_side(&excluded.tokens, token, alike);
        }
        if step.operator.is_some() || matches!(step.action, Action::Exit(Some(_))) {
            sharing::keep_same_side(&self.bars.tokens, token, alike);
        }
    }

    /// The step that starts a state's lookahead, in the row with this key.
    fn decide(&mut self, spot: Spot, choice: Choice, key: Key) -> Step {
        let decisions = &self.automaton.decisions;
        let moves = decisions.outcomes([choice]).into_iter();
        let keys = moves.map(|index| (Key::Outcome(spot.state, index), spot.layers));
        let outcomes = keys.map(|key| self.keys.intern(key)).collect();
        Step::Decide(
            self.keys.intern((key, spot.layers)),
            outcomes,
            decisions.may_fork(choice),
        )
    }

    /// Adds the operations of one move to a program.
    fn make_move(
        &self,
        from: Spot,
        step: &Move,
        token: Option<TokenId>,
        program: &mut Program,
    ) -> Then {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        if step.is_refused {
            return Then::Fail;
        }
        if step.may_enter_prefer() && !decisions.needs_prefers.is_empty() {
            program.ops.push(Op::Note(Note::EnterPrefer.encode()));
        }
        if let Some(token) = token {
            if step.excludes(token) {
                return Then::Fail;
            }
            program.ops.extend(
                self.bars
                    .note(step, token)
                    .map(|note| Op::Note(note.encode())),
            );
        }
        if step.enters_error {
            program.ops.push(Op::Note(Note::EnterError.encode()));
        }
        let kind = token.map(|column| machine.kind(column));
        let next = from.at(step.next);
        let mut held = self.further_frames[from.state];
        let kept = if step.has_next() {
            self.further_frames[step.next]
        } else {
            0
        };
        // Operations count their slots from the top frame.
        match step.action {
            Action::Mark(slot) if slot > kept => {}
            Action::Mark(slot) if slot > held => {
                program.open(slot - std::mem::replace(&mut held, slot))
            }
            Action::Mark(slot) => program.mark(held - slot),
            Action::Close {
                rule,
                alternative,
                slot,
            } => {
                let alternative = &self.grammar.rules[rule].alternatives[alternative];
                let slot = (held - slot) as u16;
                let report = alternative
                    .error
                    .map(|message| Op::Report(message as u16, slot));
                let close = alternative
                    .node
                    .map(|node| Op::Close(self.grammar.node_kind(node), slot));
                let tally = alternative.tally.map(|tally| Op::tally(tally, slot));
                program
                    .ops
                    .extend(report.into_iter().chain(tally).chain(close));
            }
            _ => {}
        }
        program.drop(held - kept);
        match step.action {
            Action::Shift(TokenId::END) if kind == Some(TokenId::END) => Then::Accept,
            Action::Shift(wanted) if kind == Some(wanted) => {
                program.ops.push(Op::Shift);
                Then::Taken(next)
            }
            Action::Shift(wanted) if token.is_some_and(|token| machine.reads(wanted, token)) => {
                program.ops.push(Op::ShiftAs(wanted.0 as u16));
                Then::Taken(next)
            }
            Action::Shift(_) => Then::Fail,
            Action::Call(callee) => Then::Continue(self.call(next, callee, program)),
            Action::Exit(_) => {
                let caller = self.layers.under(from).or_else(|| program.exit());
                caller.map_or(Then::Return, Then::Continue)
            }
            Action::Close { .. } | Action::Mark(_) | Action::Skip => Then::Continue(next),
        }
    }

    /// Starts a unit that returns to a spot, and gives the spot of its start.
    fn call(&self, next: Spot, callee: UnitId, program: &mut Program) -> Spot {
        let machine = &self.automaton.machine;
        let callee = &machine.units[callee];
        let only_exits = matches!(
            machine.states[next.state].moves[..],
            [Move {
                action: Action::Exit(_),
                excluded: None,
                ..
            }]
        );
        // This is a tail call if the caller makes no node and only returns afterwards. The callee then takes over its
        // frame.
        if only_exits && next.layers == 0 && machine.unit_of(next.state).marks == 0 {
            if callee.marks > 0 {
                program.mark(0);
            }
        } else {
            program.call(next);
        }
        program.open(self.further_frames[callee.start]);
        Spot::plain(callee.start)
    }

    /// Ends a program, and asks for a row for each spot that the program pushes or ends in.
    fn finish(&mut self, mut program: Program, end: Op, next: Option<Spot>) -> Step {
        let next = next.map(|spot| program.merge_frames(spot, &mut self.layers));
        for &(index, spot) in &program.pushes {
            program.ops[index] = Op::Push(self.row_at(spot) as u32);
        }
        program.ops.push(end);
        Step::Run(program.ops, next.map_or(0, |spot| self.row_at(spot)))
    }
}
