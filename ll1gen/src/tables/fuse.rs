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
//! Only the states where a step can end get a row, and a call that returns within its step pushes no state.

use ll1gen_runtime::internal::{Note, Op, ParserTables};
use rustc_hash::FxHashMap;

use super::bars::Bars;
use super::program::Program;
use super::rows::{Row, Rows, Step};
use super::sharing::{self, MANY, Sharing};
use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, Move, StateId};
use crate::analysis::shortest::Shortest;
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Grammar, TokenId};

/// A step ends after this many moves, so that long chains of rules do not make the table cubic.
const MAX_MOVES: usize = 48;

/// What a row is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    State(StateId),
    /// A state whose lookahead has chosen the move with this index.
    Outcome(StateId, usize),
    /// A node of that state's lookahead automaton.
    Peek(StateId, usize),
    /// A fork of that state that its first token already leads to.
    Fork(StateId, usize),
}

/// The rows that the parser needs, and `extra` ones. `None` past the limit on cells.
pub(super) fn rows(grammar: &Grammar, automaton: &Automaton, extra: &[Key]) -> Option<Rows> {
    let machine = &automaton.machine;
    let mut fuser = Fuser {
        grammar,
        automaton,
        finishes: finishes(automaton),
        bars: Bars::new(automaton, !extra.is_empty())?,
        has_extra_rows: !extra.is_empty(),
        keys: Interner::default(),
        sharing: Sharing::new(automaton),
        alike: None,
    };
    let starts = machine
        .entries
        .iter()
        .map(|&entry| machine.units[entry].start);
    let entries = starts
        .map(|start| fuser.keys.intern(Key::State(start)))
        .collect();
    let extra = extra.iter().map(|&key| fuser.keys.intern(key)).collect();
    let mut rows = Vec::new();
    let mut cells = 0;
    while let Some(&key) = fuser.keys.get(rows.len()) {
        let row = match key {
            Key::State(state) => fuser.state_row(state),
            Key::Outcome(state, index) => fuser.outcome_row(state, index),
            Key::Peek(state, node) => fuser.peek_row(state, node),
            Key::Fork(state, fork) => Row {
                otherwise: fuser.fork(state, fork),
                ..Row::passing()
            },
        };
        cells += ParserTables::TOKEN_COLUMN + row.steps.len() + 2 * row.shared.len();
        if cells > limits::CELLS {
            return None;
        }
        rows.push(row);
    }
    Some(Rows {
        rows,
        entries,
        extra,
    })
}

/// For each state, the fewest tokens that end its unit, and the first of them. Recovery makes those up.
fn finishes(automaton: &Automaton) -> Vec<(u64, Option<TokenId>)> {
    let machine = &automaton.machine;
    let shortest = Shortest::new(machine);
    let mut finishes = vec![(u64::MAX, None); machine.states.len()];
    for &state in &shortest.order {
        let first_of = |state: StateId| finishes[state].1;
        let step = machine.states[state].moves.get(shortest.via[state]);
        let first = step.and_then(|step| match step.action {
            Action::Shift(token) => Some(token),
            Action::Call(callee) => first_of(machine.units[callee].start).or(first_of(step.next)),
            Action::Exit(_) | Action::Reject(_) => None,
            _ => first_of(step.next),
        });
        finishes[state] = (shortest.cost[state].tokens, first);
    }
    finishes
}

struct Fuser<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    finishes: Vec<(u64, Option<TokenId>)>,
    bars: Bars,
    /// Whether an outcome may be entered at any token, and not only where lookahead chooses it.
    has_extra_rows: bool,
    /// The rows that are needed so far. Making one may add others.
    keys: Interner<Key>,
    sharing: Option<Sharing<'a>>,
    /// While a step is made that may be shared: the tokens that have had the same one so far.
    alike: Option<BitSet>,
}

/// What follows a move within one step.
enum Then {
    Continue(StateId),
    /// The token is taken, and the step goes on in this state if it can without the next.
    Taken(StateId),
    Return,
    Accept,
    Fail,
}

impl Fuser<'_> {
    fn state_row(&mut self, state: StateId) -> Row {
        let Automaton { machine, flow, .. } = self.automaton;
        let mut tokens = flow.first[state].clone();
        if flow.is_guarded[state] {
            flow.next_tokens(machine, [state], &mut tokens);
        }
        let row = self.row(state, None, tokens);
        Row {
            otherwise: self.step(state, None, None),
            finish: self.finishes[state],
            ..row
        }
    }

    fn outcome_row(&mut self, state: StateId, index: usize) -> Row {
        let Automaton {
            machine,
            flow,
            decisions,
        } = self.automaton;
        let mut tokens = flow.no_tokens();
        for &(token, choice) in &decisions.by_state[state].by_token {
            if self.has_extra_rows || !matches!(choice, Choice::Move(_)) {
                tokens.insert(token.0);
            }
        }
        // A decision of a large grammar has hundreds of outcomes, each for a few of its tokens.
        let step = machine.step((state, index));
        if self.sharing.is_some() && !flow.move_is_nullable(machine, step) {
            tokens.intersect(&flow.move_first(machine, step));
        }
        let mut row = self.row(state, Some(index), tokens);
        if self.has_extra_rows {
            row.otherwise = self.step(state, Some(index), None);
        }
        row
    }

    /// A row with the steps of some tokens. `forced` is as for [`Self::step`].
    fn row(&mut self, state: StateId, forced: Option<usize>, tokens: BitSet) -> Row {
        let mut row = Row::passing();
        let may_share = self.sharing.is_some() && tokens.len() >= MANY;
        let mut left = tokens.clone();
        for token in tokens.iter().map(TokenId) {
            if !left.contains(token.0) {
                continue;
            }
            self.alike = may_share.then(|| left.clone());
            let step = self.step(state, forced, Some(token));
            match self
                .alike
                .take()
                .filter(|alike| alike.contains(token.0) && alike.len() >= MANY)
            {
                Some(alike) => {
                    left.subtract(&alike);
                    row.shared.push((alike, step));
                }
                None => row.steps.push((token, step)),
            }
        }
        row
    }

    fn fork(&mut self, state: StateId, fork: usize) -> Step {
        let moves = &self.automaton.decisions.forks[fork];
        Step::Fork(self.outcome_rows(state, moves))
    }

    fn outcome_rows(&mut self, state: StateId, moves: &[usize]) -> Vec<usize> {
        let keys = moves.iter().map(|&index| Key::Outcome(state, index));
        keys.map(|key| self.keys.intern(key)).collect()
    }

    fn peek_row(&mut self, state: StateId, node: usize) -> Row {
        let Automaton {
            flow, decisions, ..
        } = self.automaton;
        let edges = &decisions.nodes[node].edges;
        let mut counts = FxHashMap::<_, usize>::default();
        for (_, choice) in edges.iter().filter(|_| self.sharing.is_some()) {
            *counts.entry(*choice).or_default() += 1;
        }
        let mut row = Row::passing();
        let mut shares = FxHashMap::default();
        for &(token, choice) in edges {
            if counts.get(&choice).is_none_or(|&count| count < MANY) {
                row.steps.push((token, self.peek_step(state, choice)));
                continue;
            }
            let share = *shares.entry(choice).or_insert(row.shared.len());
            if share == row.shared.len() {
                row.shared
                    .push((flow.no_tokens(), self.peek_step(state, choice)));
            }
            row.shared[share].0.insert(token.0);
        }
        row
    }

    fn peek_step(&mut self, state: StateId, choice: Choice) -> Step {
        match choice {
            Choice::Move(index) => {
                let outcome = self.keys.intern(Key::Outcome(state, index));
                Step::Run(vec![Op::Shift, Op::Advance], outcome)
            }
            Choice::Peek(node) => {
                Step::Decide(self.keys.intern(Key::Peek(state, node)), Vec::new(), false)
            }
            Choice::Fork(fork) => self.fork(state, fork),
        }
    }

    /// Keeps in `alike` the tokens for which a state does what it does for this one.
    fn compare_choice(&mut self, state: StateId, forced: Option<usize>, token: TokenId) {
        let (Some(alike), Some(sharing)) = (&mut self.alike, &mut self.sharing) else {
            return;
        };
        match forced {
            Some(index) => {
                sharing::keep_same_move(self.automaton.machine.step((state, index)), alike)
            }
            None => sharing.keep_same_choice(state, token, alike),
        }
    }

    /// The same for what a move does before its action: its guard, and its note.
    fn compare_move(&mut self, step: &Move, token: TokenId) {
        let Some(alike) = &mut self.alike else { return };
        if let Some(excluded) = &step.excluded {
            sharing::keep_same_side(&excluded.tokens, token, alike);
        }
        if step.operator.is_some() || matches!(step.action, Action::Exit(Some(_))) {
            sharing::keep_same_side(&self.bars.tokens, token, alike);
        }
    }

    /// The step for a token, or for any token that the state cannot start with. `forced` is its first
    /// move, if lookahead has chosen that.
    fn step(&mut self, from: StateId, mut forced: Option<usize>, token: Option<TokenId>) -> Step {
        let Automaton {
            machine,
            flow,
            decisions,
        } = self.automaton;
        if token.is_none() && (!flow.nullable[from] || flow.is_guarded[from]) {
            return Step::Fail;
        }
        let mut program = Program::default();
        let mut state = from;
        let mut is_taken = false;
        for count in 0..MAX_MOVES {
            let moves = &machine.states[state].moves;
            // After the token, only what needs no lookahead and opens nothing is done early.
            let only_ends = matches!(
                moves[..],
                [Move {
                    action: Action::Close { .. } | Action::Exit(_),
                    excluded: None,
                    ..
                }]
            );
            if program.frames > MAX_MOVES || is_taken && !only_ends {
                break;
            }
            if let Some(token) = token {
                self.compare_choice(state, forced, token);
            }
            let index = match forced
                .take()
                .map(Choice::Move)
                .or_else(|| decisions.on_token(machine, state, token))
            {
                None => return Step::Fail,
                Some(Choice::Move(index)) => index,
                // Lookahead starts from a row, so this state gets one.
                Some(_) if count > 0 => break,
                Some(choice @ Choice::Peek(node)) => {
                    return self.decide(state, choice, Key::Peek(state, node));
                }
                Some(choice @ Choice::Fork(fork)) => {
                    return self.decide(state, choice, Key::Fork(state, fork));
                }
            };
            if let Some(token) = token {
                self.compare_move(&moves[index], token);
            }
            match self.make_move(state, &moves[index], token, &mut program) {
                Then::Continue(next) => state = next,
                Then::Taken(next) => (state, is_taken) = (next, true),
                Then::Return if is_taken => return self.finish(program, Op::AdvanceReturn, None),
                Then::Return => return self.finish(program, Op::Return, None),
                Then::Accept => return self.finish(program, Op::Accept, None),
                Then::Fail => return Step::Fail,
            }
        }
        let end = if is_taken { Op::Advance } else { Op::Goto };
        self.finish(program, end, Some(state))
    }

    /// The step that starts a state's lookahead, in the row with this key.
    fn decide(&mut self, state: StateId, choice: Choice, key: Key) -> Step {
        let decisions = &self.automaton.decisions;
        let outcomes = self.outcome_rows(state, &Vec::from_iter(decisions.outcomes([choice])));
        Step::Decide(self.keys.intern(key), outcomes, decisions.may_fork(choice))
    }

    /// Adds the operations of one move to a program.
    fn make_move(
        &self,
        from: StateId,
        step: &Move,
        token: Option<TokenId>,
        program: &mut Program,
    ) -> Then {
        let machine = &self.automaton.machine;
        let marks = machine.unit_of(from).marks;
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
        match step.action {
            Action::Shift(TokenId::END) if kind == Some(TokenId::END) => return Then::Accept,
            Action::Shift(wanted) if kind == Some(wanted) => {
                program.ops.push(Op::Shift);
                return Then::Taken(step.next);
            }
            Action::Shift(wanted) if token.is_some_and(|token| machine.reads(wanted, token)) => {
                program.ops.push(Op::ShiftAs(wanted.0 as u16));
                return Then::Taken(step.next);
            }
            Action::Shift(_) | Action::Reject(_) => return Then::Fail,
            Action::Call(callee) => {
                let callee = &machine.units[callee];
                // A hidden rule's last call need not come back to it, and takes over its frame.
                let rest = &machine.states[step.next].moves;
                let is_tail = marks == 0
                    && matches!(
                        rest[..],
                        [Move {
                            action: Action::Exit(_),
                            excluded: None,
                            ..
                        }]
                    );
                program.call((!is_tail).then_some(step.next), callee.marks);
                return Then::Continue(callee.start);
            }
            Action::Exit(_) => return program.exit(marks).map_or(Then::Return, Then::Continue),
            Action::Mark(slot) => program.ops.push(Op::Mark(slot as u32)),
            Action::Close {
                rule,
                alternative,
                slot,
            } => {
                let alternative = &self.grammar.rules[rule].alternatives[alternative];
                if let Some(message) = alternative.error {
                    program.ops.push(Op::Report(message as u16, slot as u16));
                }
                if let Some(node) = alternative.node {
                    program
                        .ops
                        .push(Op::Close(self.grammar.node_kind(node), slot as u16));
                }
            }
            Action::Skip => {}
        }
        Then::Continue(step.next)
    }

    /// Ends a program. The states that it pushes or rests in now need rows.
    fn finish(&mut self, mut program: Program, end: Op, next: Option<StateId>) -> Step {
        for op in &mut program.ops {
            if let Op::Push(state) = op {
                *state = self.keys.intern(Key::State(StateId(*state as usize))) as u32;
            }
        }
        program.ops.push(end);
        let next = next.map_or(0, |state| self.keys.intern(Key::State(state)));
        Step::Run(program.ops, next)
    }
}
