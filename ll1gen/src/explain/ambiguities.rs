//! Finds the places in a parsed input where it had several trees, and only order chose between them.
//!
//! The parser does not know them: its tables drop a rival that can never win. So its moves are followed
//! again, and wherever order may have chosen, each other move is run beside the one that was made. If the
//! two come to the same stacks, the tokens between had both readings.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use ll1gen_runtime::internal::{Config, Recogniser, Tables};

use crate::analysis::machine::{Action, MoveId, StateId};
use crate::automaton::{Automaton, Walk};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::scanner::Scanner;
use crate::tables::{self, Key};

/// The search for one input takes at most this many steps, and this many more for each token.
const BASE_STEPS: u64 = 5_000_000;
const STEPS_A_TOKEN: u64 = 200;

/// A part of an input that has several trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AmbiguousPlace {
    /// The indices of the tokens from where the readings part to where they meet again.
    pub tokens: Range<usize>,
    /// The rule in which they part.
    pub rule: RuleId,
    /// Where in the grammar the reading that was taken goes on.
    pub taken: Span,
    /// The same for one that was not.
    pub other: Span,
}

/// Finds the ambiguous places of a parser's inputs.
pub struct AmbiguityFinder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// The parser's own, and tables in which any of its stacks and contested moves can be entered.
    tables: &'a Tables,
    open_tables: Tables,
    rows: HashMap<Key, u32>,
}

impl<'a> AmbiguityFinder<'a> {
    pub(crate) fn new(
        grammar: &'a Grammar,
        scanner: &Scanner,
        automaton: &'a Automaton,
        tables: &'a Tables,
    ) -> Result<Self, Diagnostic> {
        let machine = &automaton.machine;
        let steps = machine.states.iter().flat_map(|state| &state.moves);
        let calls = steps.filter(|step| matches!(step.action, Action::Call(_)));
        let mut keys: Vec<_> = calls.map(|call| Key::State(call.next)).collect();
        let contested: BTreeSet<_> = automaton
            .decisions
            .by_order
            .iter()
            .map(|&(state, _)| state)
            .collect();
        for state in contested {
            keys.extend(
                (0..machine.states[state].moves.len()).map(|index| Key::Outcome(state, index)),
            );
        }
        let (open_tables, states) = tables::with_rows(grammar, scanner, automaton, &keys)?;
        let rows = keys.into_iter().zip(states).collect();
        Ok(Self {
            grammar,
            automaton,
            tables,
            open_tables,
            rows,
        })
    }

    /// The places in the tokens of a sentence, or in their columns, in order, and whether those are all: the search stops after
    /// `limit` of them, and has a budget of steps.
    pub fn find(
        &self,
        entry: usize,
        tokens: &[TokenId],
        limit: usize,
    ) -> (Vec<AmbiguousPlace>, bool) {
        let mut recogniser = Recogniser::new(&self.open_tables);
        let deadline = BASE_STEPS + STEPS_A_TOKEN * tokens.len() as u64;
        let mut walk = Walk::new(self.automaton, self.tables, entry, tokens);
        let (tokens, end) = match tokens.split_last() {
            Some((&last, others)) if self.automaton.machine.kind(last) == TokenId::END => {
                (others, last)
            }
            _ => (tokens, TokenId::END),
        };
        // The recogniser's name for the stack under each open rule.
        let mut below = vec![Config::ACCEPTED];
        let mut places: Vec<AmbiguousPlace> = Vec::new();
        loop {
            let start = walk.taken();
            let Some((Some(made), _)) = walk.next_move() else {
                return (places, true);
            };
            let under = below[below.len() - 1];
            for other in self.rivals(made) {
                let configs = [made.1, other]
                    .map(|index| recogniser.push(under, self.rows[&Key::Outcome(made.0, index)]));
                let Some(length) = meet(&mut recogniser, configs, &tokens[start..], end) else {
                    continue;
                };
                if places.len() == limit {
                    return (places, false);
                }
                places.push(self.place(made, other, start..start + length));
                break;
            }
            if recogniser.steps > deadline || recogniser.is_exhausted {
                return (places, false);
            }
            let step = self.automaton.machine.step(made);
            match step.action {
                Action::Call(_) => {
                    below.push(recogniser.push(under, self.rows[&Key::State(step.next)]))
                }
                Action::Exit(_) => drop(below.pop()),
                _ => {}
            }
        }
    }

    /// The moves that order alone puts after one.
    fn rivals(&self, (state, made): MoveId) -> impl Iterator<Item = usize> {
        let pairs = self
            .automaton
            .decisions
            .by_order
            .range((state, [made, 0])..(state, [made + 1, 0]));
        pairs.map(|&(_, [_, later])| later)
    }

    fn place(
        &self,
        (state, made): (StateId, usize),
        other: usize,
        tokens: Range<usize>,
    ) -> AmbiguousPlace {
        let machine = &self.automaton.machine;
        let rule = machine.unit_of(state).rule;
        let span = |index| {
            machine
                .step((state, index))
                .span()
                .unwrap_or(self.grammar.rules[rule].span)
        };
        AmbiguousPlace {
            tokens,
            rule,
            taken: span(made),
            other: span(other),
        }
    }
}

/// After how many of some tokens two configurations come to the same, if both get that far.
fn meet(
    recogniser: &mut Recogniser<'_>,
    [mut taken, mut other]: [Config; 2],
    tokens: &[TokenId],
    end: TokenId,
) -> Option<usize> {
    let kinds = tokens.iter().chain([&end]).map(|token| token.0 as u16);
    for (count, kind) in kinds.enumerate() {
        other = recogniser.after(other, kind)?;
        taken = recogniser.after(taken, kind)?;
        // Stacks may differ until the rules on them end, which shows only at the token after.
        if taken == other {
            return Some(count.max(1).min(tokens.len()));
        }
    }
    None
}
