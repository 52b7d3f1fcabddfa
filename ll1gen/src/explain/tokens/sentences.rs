//! Short texts that use a token at each of its places, to learn whether an edited grammar parses what its rules say.
//!
//! A search from the entry points finds a way to each state of the grammar as written. A sentence follows that way to a
//! place, and then ends each open rule in the shortest way. For `pair = KEY "=" VALUE;` and a text `a` of `VALUE`, that
//! gives `a = a`.

use std::collections::{BTreeSet, VecDeque};

use crate::analysis::machine::{Action, MoveId, StateId};
use crate::analysis::written::Written;
use crate::grammar::TokenId;
use crate::scanner::Scanner;

/// The most places of one token that get a sentence, and the most steps in deriving one.
const MAX_PLACES: usize = 12;
const MAX_STEPS: usize = 5_000;

/// A sentence with one token marked.
pub(super) struct Sentence {
    pub entry: usize,
    tokens: Vec<TokenId>,
    marked: usize,
}

/// How the search came to a state.
#[derive(Clone, Copy)]
enum Way {
    Entry(usize),
    /// By a move, and if that is a call, through all of the callee.
    Past(MoveId),
    /// By a call, whose callee starts here.
    Into(MoveId),
}

pub(super) struct Sentences<'a> {
    written: &'a Written<'a>,
    ways: Vec<Option<Way>>,
    /// The states that have a way, nearest first.
    order: Vec<StateId>,
}

impl<'a> Sentences<'a> {
    pub fn new(written: &'a Written<'a>) -> Self {
        let machine = &written.machine;
        let mut ways = vec![None; machine.states.len()];
        let mut order = Vec::new();
        let entries = machine.entries.iter().enumerate();
        let mut open: VecDeque<_> = entries
            .map(|(entry, &unit)| (machine.units[unit].start, Way::Entry(entry)))
            .collect();
        while let Some((state, way)) = open.pop_front() {
            if ways[state].is_some() {
                continue;
            }
            ways[state] = Some(way);
            order.push(state);
            for (index, step) in machine.states[state].moves.iter().enumerate() {
                if let Action::Call(callee) = step.action {
                    open.push_back((machine.units[callee].start, Way::Into((state, index))));
                }
                if step.has_next() && !step.enters_error {
                    open.push_back((step.next, Way::Past((state, index))));
                }
            }
        }
        Self {
            written,
            ways,
            order,
        }
    }

    /// A sentence for each of a token's first places.
    pub fn with_token(&self, token: TokenId) -> Vec<Sentence> {
        let machine = &self.written.machine;
        let mut spans = BTreeSet::new();
        // In the grammar as written, a shift is the only move of its state.
        let is_place = |&&state: &&StateId| match &machine.states[state].moves[..] {
            [step] => step.action == Action::Shift(token) && spans.insert(step.span()),
            _ => false,
        };
        let places = self.order.iter().filter(is_place).take(MAX_PLACES);
        places.filter_map(|&state| self.through(state)).collect()
    }

    fn through(&self, place: StateId) -> Option<Sentence> {
        let machine = &self.written.machine;
        let (mut before, mut unfinished) = (Vec::new(), vec![place]);
        let mut state = place;
        let entry = loop {
            match self.ways[state]? {
                Way::Entry(entry) => break entry,
                Way::Past(step) => {
                    before.push(machine.step(step).action);
                    state = step.0;
                }
                Way::Into(call) => {
                    unfinished.push(machine.step(call).next);
                    state = call.0;
                }
            }
        };
        let (mut tokens, mut steps) = (Vec::new(), 0);
        for action in before.into_iter().rev() {
            match action {
                Action::Shift(token) => tokens.push(token),
                Action::Call(callee) => {
                    self.finish(machine.units[callee].start, &mut tokens, &mut steps)?
                }
                _ => {}
            }
        }
        let marked = tokens.len();
        for state in unfinished {
            self.finish(state, &mut tokens, &mut steps)?;
        }
        tokens.retain(|&token| token != TokenId::END);
        Some(Sentence {
            entry,
            tokens,
            marked,
        })
    }

    /// Adds the tokens of the shortest way from a state to the end of its rule. `None` once that takes too many steps.
    fn finish(&self, state: StateId, tokens: &mut Vec<TokenId>, steps: &mut usize) -> Option<()> {
        let Written {
            machine, shortest, ..
        } = self.written;
        let mut open = vec![state];
        while let Some(state) = open.pop() {
            *steps = Some(*steps + 1).filter(|&steps| steps <= MAX_STEPS)?;
            let Some(step) = machine.states[state].moves.get(shortest.via[state]) else {
                continue;
            };
            open.extend(step.has_next().then_some(step.next));
            match step.action {
                Action::Shift(token) => tokens.push(token),
                Action::Call(callee) => open.push(machine.units[callee].start),
                _ => {}
            }
        }
        Some(())
    }
}

impl Sentence {
    /// The sentence with `word` for its marked token, and with a space between two tokens wherever one is skipped.
    pub fn text(&self, written: &Written<'_>, scanner: &Scanner, word: &str) -> String {
        let grammar = written.plain.grammar;
        let skips_space = |mode| {
            let mut accepts = scanner.dfa.accepts[scanner.state_after(mode, " ")].iter();
            accepts.any(|&token| grammar.tokens[token].is_skipped)
        };
        let (mut text, mut level, mut previous) = (String::new(), 0_usize, None);
        for (index, &token) in self.tokens.iter().enumerate() {
            match grammar.layout {
                Some([newline, ..]) if token == newline => {
                    text.push('\n');
                    previous = None;
                }
                Some([_, indent, _]) if token == indent => level += 1,
                Some([.., dedent]) if token == dedent => level = level.saturating_sub(1),
                _ => {
                    match Scanner::gap(grammar, previous, token) {
                        Some(gap) => text += gap,
                        None if previous.is_none() => text += &" ".repeat(level),
                        None if skips_space(grammar.tokens[token].mode) => text.push(' '),
                        None => {}
                    }
                    text += if index == self.marked {
                        word
                    } else {
                        &scanner.rivals.texts[token]
                    };
                    previous = Some(token);
                }
            }
        }
        text
    }
}
