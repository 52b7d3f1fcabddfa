//! Short texts that use a token at each of its places, to learn whether an edited grammar parses what its rules say.
//!
//! A search from the entry points finds a way to each state of the grammar as written. A sentence follows that way to a
//! place, and then ends each open rule in the shortest way. For `pair = KEY "=" VALUE;` and a text `a` of `VALUE`, that
//! gives `a = a`.

use std::collections::{BTreeSet, VecDeque};

use crate::analysis::machine::{Action, MoveId, StateId};
use crate::analysis::reading::Route;
use crate::analysis::written::Written;
use crate::grammar::TokenId;
use crate::scanner::{LineWriter, ModeStack, Scanner};

/// The most places of one token that get a sentence.
const MAX_PLACES: usize = 12;

/// A sentence with one token marked.
pub(super) struct MarkedSentence {
    pub entry: usize,
    tokens: Vec<TokenId>,
    marked: usize,
}

/// How the search came to a state.
#[derive(Clone, Copy)]
enum Arrival {
    Entry(usize),
    /// By this move. If the move is a call, the callee has been read to its end.
    Past(MoveId),
    /// By this call. The state is the start of the callee.
    Into(MoveId),
}

pub(super) struct SentenceFinder<'a> {
    written: &'a Written<'a>,
    ways: Vec<Option<Arrival>>,
    /// The states that have a way, nearest first.
    order: Vec<StateId>,
}

impl<'a> SentenceFinder<'a> {
    pub fn new(written: &'a Written<'a>) -> Self {
        let machine = &written.machine;
        let mut ways = vec![None; machine.states.len()];
        let mut order = Vec::new();
        let entries = machine.entries.iter().enumerate();
        let mut open: VecDeque<_> = entries
            .map(|(entry, &unit)| (machine.units[unit].start, Arrival::Entry(entry)))
            .collect();
        while let Some((state, way)) = open.pop_front() {
            if ways[state].is_some() {
                continue;
            }
            ways[state] = Some(way);
            order.push(state);
            for (index, step) in machine.states[state].moves.iter().enumerate() {
                if let Action::Call(callee) = step.action {
                    open.push_back((machine.units[callee].start, Arrival::Into((state, index))));
                }
                if step.has_next() && !step.enters_error {
                    open.push_back((step.next, Arrival::Past((state, index))));
                }
            }
        }
        Self {
            written,
            ways,
            order,
        }
    }

    /// A sentence for each of the places of a token that are nearest to an entry point.
    pub fn with_token(&self, token: TokenId) -> Vec<MarkedSentence> {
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

    fn through(&self, place: StateId) -> Option<MarkedSentence> {
        let Written {
            machine, shortest, ..
        } = self.written;
        let mut ways = Vec::new();
        let mut state = place;
        let entry = loop {
            match self.ways[state]? {
                Arrival::Entry(entry) => break entry,
                way @ (Arrival::Past(step) | Arrival::Into(step)) => {
                    ways.push(way);
                    state = step.0;
                }
            }
        };
        let mut route = Route::new(machine, shortest);
        let mut unfinished = Vec::new();
        for way in ways.into_iter().rev() {
            match way {
                Arrival::Past(step) => route.step_over(step)?,
                Arrival::Into(call) => {
                    route.step(call, None);
                    unfinished.push(machine.step(call).next);
                }
                Arrival::Entry(_) => {}
            }
        }
        let marked = route.reading.tokens.len();
        unfinished.push(place);
        unfinished
            .into_iter()
            .rev()
            .try_for_each(|state| route.finish(state))?;
        let tokens = route.reading.tokens;
        Some(MarkedSentence {
            entry,
            tokens,
            marked,
        })
    }
}

impl MarkedSentence {
    /// The sentence with `word` for its marked token, and with a space between two tokens wherever one is skipped.
    pub fn text(&self, written: &Written<'_>, scanner: &Scanner, word: &str) -> String {
        let grammar = written.plain.grammar;
        let is_skipped = |mode, gap| {
            let mut accepts = scanner.dfa.accepts[scanner.state_after(mode, gap)].iter();
            accepts.any(|&token| grammar.tokens[token].is_skipped)
        };
        let (mut text, mut lines, mut previous) = (String::new(), LineWriter::default(), None);
        // A token that runs to the end of its line, as a doc comment does, needs a line break after it.
        let mut takes_space = false;
        let mut modes = ModeStack::new(grammar.start_mode);
        for (index, &token) in self.tokens.iter().enumerate() {
            if lines.write_layout(grammar, token, &mut text) {
                previous = None;
                continue;
            }
            let mode = modes.pass(&grammar.tokens[token]);
            let can_break = grammar.layout.is_none() && is_skipped(mode, "\n");
            match (Scanner::gap(grammar, previous, token), lines.indentation()) {
                (Some(gap), _) => text += gap,
                (None, Some(indentation)) => text += &indentation,
                _ if takes_space && can_break => text.push('\n'),
                _ if is_skipped(mode, " ") => text.push(' '),
                _ => {}
            }
            let own = if index == self.marked {
                word
            } else {
                &scanner.overlaps.texts[token]
            };
            text += own;
            takes_space = scanner.state_after(mode, &format!("{own} ")) != 0;
            previous = Some(token);
        }
        text
    }
}
