//! Makes the rows of the parser's table. Each cell of a row is one fused step, which [`super::step`] works out.
//!
//! Only the states where a step can end get a row. So the rows are made on demand: making one row names the rows that
//! its steps lead to, and those are made in turn.

use ll1gen_runtime::internal::{Note, Op, ParserTables, Spacing};
use rustc_hash::FxHashMap;

use super::layers::Spot;
use super::merge::merge_equal_rows;
use super::rows::{Ask, Key, Row, Rows, Step};
use super::sharing::MANY;
use super::step::Stepper;
use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, StateId};
use crate::analysis::shortest::Shortest;
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::base::limits;
use crate::grammar::{Grammar, TokenId};
use crate::scanner::Scanner;

/// Once the table has this many cells, no more frames are merged.
const MERGING_CELLS: usize = 120_000;

/// Makes the rows that the parser needs, and the `extra` ones. Returns `None` if they have too many cells.
pub(super) fn rows(
    grammar: &Grammar,
    scanner: &Scanner,
    automaton: &Automaton,
    extra: &[Key],
) -> Option<Rows> {
    let machine = &automaton.machine;
    let mut fuser = Fuser {
        grammar,
        automaton,
        finishes: finishes(automaton),
        stepper: Stepper::new(grammar, automaton, !extra.is_empty())?,
        has_extra_rows: !extra.is_empty(),
        some_decide_each_token: automaton.flow.decides_each_token.contains(&true),
        has_refusals: machine.move_ids().any(|id| machine.step(id).is_refused),
        has_externals: grammar.has_externals(),
        names: name_columns(grammar, scanner),
        contexts: Vec::new(),
    };
    let starts = machine
        .entries
        .iter()
        .map(|&entry| machine.units[entry].start);
    let entries = starts
        .map(|start| fuser.stepper.row_at(Spot::plain(start)))
        .collect();
    let extra = extra
        .iter()
        .map(|&key| fuser.stepper.keys.intern((key, 0)))
        .collect();
    let mut rows = Vec::new();
    let mut cells = 0;
    while let Some(&(key, layers)) = fuser.stepper.keys.get(rows.len()) {
        let spot = |state| Spot { state, layers };
        let row = match key {
            Key::State(state) => fuser.state_row(spot(state)),
            Key::Outcome(state, index) => fuser.outcome_row(spot(state), index),
            Key::Preferring(state, index) => fuser.preferring_row(spot(state), index),
            Key::Peek(state, node) => fuser.peek_row(spot(state), node),
            Key::Fork(state, fork) => Row {
                otherwise: fuser.fork(spot(state), fork),
                ask: fuser.has_externals.then(Ask::default),
                ..Row::passing()
            },
        };
        cells += ParserTables::TOKEN_COLUMN + row.steps.len() + 2 * row.shared.len();
        if cells > limits::CELLS {
            return None;
        }
        fuser.stepper.layers.is_open &= cells < MERGING_CELLS;
        rows.push(row);
    }
    super::asks::fill_in(grammar, &mut rows);
    let mut table = Rows {
        rows,
        entries,
        extra,
        contexts: fuser.contexts,
    };
    merge_equal_rows(&mut table);
    Some(table)
}

/// The columns of the tokens whose patterns also match keywords.
fn name_columns(grammar: &Grammar, scanner: &Scanner) -> BitSet {
    let mut columns = BitSet::new(grammar.columns());
    for keywords in &scanner.keywords {
        for &spacing in &Spacing::ALL[..grammar.spacings] {
            columns.insert(grammar.column(keywords.name, spacing).0);
        }
    }
    columns
}

/// For each state, the fewest tokens that end its unit, and the first of them. Recovery inserts those tokens to finish
/// a rule.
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
    stepper: Stepper<'a>,
    /// Whether an outcome may be entered at any token, and not only where lookahead chooses it.
    has_extra_rows: bool,
    /// Whether any state has a guard, or must for another reason list every token that it takes.
    some_decide_each_token: bool,
    /// Whether any move is the second of two `nonassoc` operators.
    has_refusals: bool,
    has_externals: bool,
    /// The columns of names, which are the commonest tokens in most texts. They share no cell, since that is slower.
    names: BitSet,
    /// For a contextual lexer: the sets of tokens that rows refer to by number.
    contexts: Vec<BitSet>,
}

impl Fuser<'_> {
    fn state_row(&mut self, spot: Spot) -> Row {
        let Automaton { machine, flow, .. } = self.automaton;
        let mut tokens = flow.no_tokens();
        for state in self.stepper.layers.states(spot) {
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
            otherwise: self.stepper.step(spot, None, None),
            // The states under this one in its frame can all end without a token,
            // so they add nothing to the shortest finish.
            finish: self.finishes[spot.state],
            context: self.context(spot),
            ask: self.ask(spot),
            ..row
        }
    }

    /// What the row of a spot needs for the scanner, if an external token can come there.
    fn ask(&mut self, spot: Spot) -> Option<Ask> {
        let Automaton { machine, flow, .. } = self.automaton;
        if !self.has_externals {
            return None;
        }
        let mut next = flow.no_tokens();
        flow.next_tokens(machine, self.stepper.layers.states(spot), &mut next);
        if !next.iter().any(|column| self.is_external(TokenId(column))) {
            return None;
        }
        let tells_nodes = self.grammar.tells_nodes;
        Some(Ask {
            finish: tells_nodes
                .then(|| self.stepper.finishing_step(spot))
                .flatten(),
            ..Ask::default()
        })
    }

    fn is_external(&self, column: TokenId) -> bool {
        self.grammar.tokens[self.automaton.machine.kind(column)].is_external()
    }

    /// The number, from 1, of the set of tokens that can come at a spot. It is 0 if the generated scanner cannot use
    /// such a set here.
    fn context(&mut self, spot: Spot) -> usize {
        let Automaton { machine, flow, .. } = self.automaton;
        if !self.grammar.contextual || self.grammar.spacings > 1 || self.grammar.layout.is_some() {
            return 0;
        }
        // The generated scanner assumes that the parser accepts every token in the set. A guard or `nonassoc` can still
        // refuse one, so such a row gets no set. The row's cell need not show that, since a shared step may end before
        // it reaches the guard.
        let decides_each_token = |state: StateId| flow.decides_each_token[state];
        let can_return = self
            .stepper
            .layers
            .states(spot)
            .all(|state| flow.nullable[state]);
        if self.has_refusals
            || self.stepper.layers.states(spot).any(decides_each_token)
            || can_return && self.some_decide_each_token
        {
            return 0;
        }
        let mut tokens = flow.no_tokens();
        flow.next_tokens(machine, self.stepper.layers.states(spot), &mut tokens);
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
        // A decision of a large grammar has hundreds of outcomes. To keep their rows small, each gets only the tokens
        // that its move can start with.
        let step = machine.step((state, index));
        if self.stepper.shares_cells() && !flow.move_is_nullable(machine, step) {
            tokens.intersect(&flow.move_first(machine, step));
        }
        let mut row = self.row(spot, Some(index), tokens);
        if self.has_extra_rows {
            row.otherwise = self.stepper.step(spot, Some(index), None);
        }
        row
    }

    /// A row with the steps of some tokens. `forced` is as for [`Stepper::step`].
    fn row(&mut self, spot: Spot, forced: Option<usize>, tokens: BitSet) -> Row {
        let mut row = Row::passing();
        let may_share = self.stepper.shares_cells() && tokens.len() >= MANY;
        // The tokens that can still join a shared set.
        let mut left = tokens.clone();
        left.subtract(&self.names);
        for token in tokens.iter().map(TokenId) {
            if may_share && !self.names.contains(token.0) {
                if !left.contains(token.0) {
                    continue;
                }
                let (step, alike) = self.stepper.shared_step(spot, forced, token, left.clone());
                if alike.contains(token.0) && alike.len() >= MANY {
                    left.subtract(&alike);
                    row.shared.push((alike, step));
                    continue;
                }
            }
            let step = self.stepper.step(spot, forced, Some(token));
            row.steps.push((token, step));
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
                // If the move enters a `@prefer` itself, its first op is `EnterPrefer`. Replace that op, since only a
                // later `@prefer` may satisfy `NeedsPrefer`.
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
            .map(|key| self.stepper.keys.intern((key, spot.layers)))
            .collect();
        let has_refusal = moves
            .iter()
            .any(|&index| machine.step((spot.state, index)).is_refused);
        Step::Fork(rows, has_refusal)
    }

    fn peek_row(&mut self, spot: Spot, node: usize) -> Row {
        let Automaton {
            flow, decisions, ..
        } = self.automaton;
        let edges = &decisions.nodes[node].edges;
        let mut counts = FxHashMap::<_, usize>::default();
        for (_, choice) in edges.iter().filter(|_| self.stepper.shares_cells()) {
            *counts.entry(*choice).or_default() += 1;
        }
        let mut row = Row::passing();
        // At a fork, the rivals that the tables have dropped may want an external token too.
        let may_ask = || {
            let mut tokens = edges.iter().map(|edge| edge.0);
            decisions.may_fork(Choice::Peek(node)) || tokens.any(|token| self.is_external(token))
        };
        row.ask = (self.has_externals && may_ask()).then(Ask::default);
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
                    .stepper
                    .keys
                    .intern((Key::Outcome(spot.state, index), spot.layers));
                Step::Run(vec![Op::Shift, Op::Advance], outcome)
            }
            Choice::Peek(node) => Step::Decide(
                self.stepper
                    .keys
                    .intern((Key::Peek(spot.state, node), spot.layers)),
                Vec::new(),
                false,
            ),
            Choice::Fork(fork) => self.fork(spot, fork),
        }
    }
}
