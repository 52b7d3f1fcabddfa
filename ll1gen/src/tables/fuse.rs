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
use super::layers::{Layers, Spot};
use super::marks;
use super::program::Program;
use super::rows::{Row, Rows, Step};
use super::sharing::{self, MANY, Sharing};
use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, Move, StateId, UnitId};
use crate::analysis::shortest::Shortest;
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Grammar, TokenId};

/// A step ends after this many moves, so that long chains of rules do not make the table cubic.
const MAX_MOVES: usize = 48;

/// Once the table has this many cells, no more frames are merged.
const MERGING_CELLS: usize = 120_000;

/// What a row is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    State(StateId),
    /// A state whose lookahead has chosen the move with this index.
    Outcome(StateId, usize),
    /// The same, but the parser may only go on if it enters a `@prefer` before it takes the token.
    Preferring(StateId, usize),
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
        some_decide_each_token: automaton.flow.decides_each_token.contains(&true),
        has_refusals: machine.move_ids().any(|id| machine.step(id).is_refused),
        keys: Interner::default(),
        layers: Layers::new(grammar, automaton, extra.is_empty()),
        further_frames: marks::further_frames(machine),
        sharing: Sharing::new(automaton),
        alike: None,
        contexts: Vec::new(),
    };
    let starts = machine
        .entries
        .iter()
        .map(|&entry| machine.units[entry].start);
    let entries = starts
        .map(|start| fuser.row_at(Spot::plain(start)))
        .collect();
    let extra = extra
        .iter()
        .map(|&key| fuser.keys.intern((key, 0)))
        .collect();
    let mut rows = Vec::new();
    let mut cells = 0;
    while let Some(&(key, layers)) = fuser.keys.get(rows.len()) {
        let spot = |state| Spot { state, layers };
        let row = match key {
            Key::State(state) => fuser.state_row(spot(state)),
            Key::Outcome(state, index) => fuser.outcome_row(spot(state), index),
            Key::Preferring(state, index) => fuser.preferring_row(spot(state), index),
            Key::Peek(state, node) => fuser.peek_row(spot(state), node),
            Key::Fork(state, fork) => Row {
                otherwise: fuser.fork(spot(state), fork),
                ..Row::passing()
            },
        };
        cells += ParserTables::TOKEN_COLUMN + row.steps.len() + 2 * row.shared.len();
        if cells > limits::CELLS {
            return None;
        }
        fuser.layers.is_open &= cells < MERGING_CELLS;
        rows.push(row);
    }
    Some(Rows {
        rows,
        entries,
        extra,
        contexts: fuser.contexts,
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
            Action::Exit(_) => None,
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
    /// Whether any state is guarded, and whether any move is refused.
    some_decide_each_token: bool,
    has_refusals: bool,
    /// The rows that are needed so far, each with its layers. Making one may add others.
    keys: Interner<(Key, usize)>,
    layers: Layers<'a>,
    /// For each state, how many frames its unit has besides its own.
    further_frames: Vec<usize>,
    sharing: Option<Sharing<'a>>,
    /// While a step is made that may be shared: the tokens that have had the same one so far.
    alike: Option<BitSet>,
    contexts: Vec<BitSet>,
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

impl Fuser<'_> {
    fn row_at(&mut self, spot: Spot) -> usize {
        self.keys.intern((Key::State(spot.state), spot.layers))
    }

    fn state_row(&mut self, spot: Spot) -> Row {
        let Automaton { machine, flow, .. } = self.automaton;
        let mut tokens = flow.no_tokens();
        for state in self.layers.states(spot) {
            tokens.add(&flow.first[state]);
            if flow.decides_each_token[state] {
                flow.next_tokens(machine, [state], &mut tokens);
            }
            if !flow.nullable[state] {
                break;
            }
        }
        let row = self.row(spot, None, tokens);
        Row {
            otherwise: self.step(spot, None, None),
            // Layers can all end without a token.
            finish: self.finishes[spot.state],
            context: self.context(spot),
            ..row
        }
    }

    /// The number of the set of tokens that can come at a spot, if the lexer's code can use that.
    fn context(&mut self, spot: Spot) -> usize {
        let Automaton { machine, flow, .. } = self.automaton;
        if !self.grammar.contextual || self.grammar.spacings > 1 || self.grammar.layout.is_some() {
            return 0;
        }
        // The generated scanner assumes that the parser accepts every token in the set. A guard or `nonassoc` can still
        // refuse one, so such a row gets no set.
        let is_guarded = |state: StateId| flow.decides_each_token[state];
        let can_return = self.layers.states(spot).all(|state| flow.nullable[state]);
        if self.has_refusals
            || self.layers.states(spot).any(is_guarded)
            || can_return && self.some_decide_each_token
        {
            return 0;
        }
        let mut tokens = flow.no_tokens();
        flow.next_tokens(machine, self.layers.states(spot), &mut tokens);
        if !self.contexts.contains(&tokens) && self.contexts.len() < ParserTables::MAX_CONTEXTS {
            self.contexts.push(tokens.clone());
        }
        let index = self.contexts.iter().position(|known| *known == tokens);
        index.map_or(0, |index| index + 1)
    }

    fn outcome_row(&mut self, spot: Spot, index: usize) -> Row {
        let state = spot.state;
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
        let mut row = self.row(spot, Some(index), tokens);
        if self.has_extra_rows {
            row.otherwise = self.step(spot, Some(index), None);
        }
        row
    }

    /// A row with the steps of some tokens. `forced` is as for [`Self::step`].
    fn row(&mut self, spot: Spot, forced: Option<usize>, tokens: BitSet) -> Row {
        let mut row = Row::passing();
        let may_share = self.sharing.is_some() && tokens.len() >= MANY;
        let mut left = tokens.clone();
        for token in tokens.iter().map(TokenId) {
            if !left.contains(token.0) {
                continue;
            }
            self.alike = may_share.then(|| left.clone());
            let step = self.step(spot, forced, Some(token));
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

    fn preferring_row(&mut self, spot: Spot, index: usize) -> Row {
        let has_own = self
            .automaton
            .machine
            .step((spot.state, index))
            .may_enter_prefer();
        let mut row = self.outcome_row(spot, index);
        let steps = row.steps.iter_mut().map(|(_, step)| step);
        for step in steps.chain(row.shared.iter_mut().map(|(_, step)| step)) {
            if let Step::Run(ops, _) = step {
                // If the move enters a `@prefer` itself, its first op is `EnterPrefer`. Replace that op, since only a later
                // `@prefer` may satisfy `NeedsPrefer`.
                ops.splice(
                    ..usize::from(has_own),
                    [Op::Note(Note::NeedsPrefer.encode())],
                );
            }
        }
        row
    }

    fn fork(&mut self, spot: Spot, fork: usize) -> Step {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        let moves = &decisions.forks[fork];
        let key = |(rank, index): (usize, &usize)| match moves[rank + 1..].contains(index) {
            true => Key::Preferring(spot.state, *index),
            false => Key::Outcome(spot.state, *index),
        };
        let keys = moves.iter().enumerate().map(key);
        let rows = keys
            .map(|key| self.keys.intern((key, spot.layers)))
            .collect();
        let has_refusal = moves
            .iter()
            .any(|&index| machine.step((spot.state, index)).is_refused);
        Step::Fork(rows, has_refusal)
    }

    fn outcome_rows(&mut self, spot: Spot, moves: &[usize]) -> Vec<usize> {
        let keys = moves
            .iter()
            .map(|&index| (Key::Outcome(spot.state, index), spot.layers));
        keys.map(|key| self.keys.intern(key)).collect()
    }

    fn peek_row(&mut self, spot: Spot, node: usize) -> Row {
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
                row.steps.push((token, self.peek_step(spot, choice)));
                continue;
            }
            let share = *shares.entry(choice).or_insert(row.shared.len());
            if share == row.shared.len() {
                row.shared
                    .push((flow.no_tokens(), self.peek_step(spot, choice)));
            }
            row.shared[share].0.insert(token.0);
        }
        row
    }

    fn peek_step(&mut self, spot: Spot, choice: Choice) -> Step {
        match choice {
            Choice::Move(index) => {
                let outcome = self
                    .keys
                    .intern((Key::Outcome(spot.state, index), spot.layers));
                Step::Run(vec![Op::Shift, Op::Advance], outcome)
            }
            Choice::Peek(node) => Step::Decide(
                self.keys.intern((Key::Peek(spot.state, node), spot.layers)),
                Vec::new(),
                false,
            ),
            Choice::Fork(fork) => self.fork(spot, fork),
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
    fn step(&mut self, mut spot: Spot, mut forced: Option<usize>, token: Option<TokenId>) -> Step {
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
            // A unit without marks may have taken over an old frame, or as an entry point's wrapper have none.
            starts_fresh: spot == Spot::plain(unit.start) && unit.marks > 0,
            ..Program::default()
        };
        let mut is_taken = false;
        for count in 0..MAX_MOVES {
            let state = spot.state;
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
                    return self.decide(spot, choice, Key::Peek(state, node));
                }
                Some(choice @ Choice::Fork(fork)) => {
                    return self.decide(spot, choice, Key::Fork(state, fork));
                }
            };
            if let Some(token) = token {
                self.compare_move(&moves[index], token);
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

    /// The step that starts a state's lookahead, in the row with this key.
    fn decide(&mut self, spot: Spot, choice: Choice, key: Key) -> Step {
        let decisions = &self.automaton.decisions;
        let outcomes = self.outcome_rows(spot, &Vec::from_iter(decisions.outcomes([choice])));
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
                program.ops.extend(report.into_iter().chain(close));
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
        // A hidden rule's last call need not come back to it, and takes over its frame.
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

    /// Ends a program. The spots that it pushes or rests in now need rows.
    fn finish(&mut self, mut program: Program, end: Op, next: Option<Spot>) -> Step {
        let next = next.map(|spot| program.merge_frames(spot, &mut self.layers));
        for &(index, spot) in &program.pushes {
            program.ops[index] = Op::Push(self.row_at(spot) as u32);
        }
        program.ops.push(end);
        Step::Run(program.ops, next.map_or(0, |spot| self.row_at(spot)))
    }
}
