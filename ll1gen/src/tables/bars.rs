//! Tells the runtime of precedence, where it may follow an operand that returns too early.
//!
//! An operand never leaves an operator of its own level to its caller. Lookahead sees to that, so the main
//! loop needs no levels. But at a fork the runtime follows the return too, for the sake of some rule further
//! out, and must then keep the operand's own caller from taking the operator. So the steps at such a token
//! get notes; all others stay as they are.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use ll1gen_runtime::internal::Note;

use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, Level, Move};
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::grammar::TokenId;

pub(super) struct Bars {
    /// The tokens at which a fork may lead an operand to return.
    pub tokens: BitSet,
    /// Every level that a move has, sorted.
    levels: Vec<Level>,
}

impl Bars {
    /// With `everywhere`, each token that can start an operator gets notes. `None` if there are too many levels.
    pub fn new(automaton: &Automaton, everywhere: bool) -> Option<Self> {
        let Automaton {
            machine,
            flow,
            decisions,
        } = automaton;
        let mut tokens = flow.no_tokens();
        let mut levels = BTreeSet::new();
        for state in machine.state_ids() {
            for step in &machine.states[state].moves {
                levels.extend(step.operator);
                let Action::Exit(Some(level)) = step.action else {
                    continue;
                };
                levels.insert(level);
                if everywhere {
                    tokens.add(&flow.first[state]);
                }
                for (token, _) in decisions.forking(state) {
                    tokens.insert(token.0);
                }
                // Lookahead may choose between a refused `nonassoc` operator and a return. The token gets a bar, so
                // that an error after that return is reported at the operator.
                let is_refused = |&index: &usize| machine.step((state, index)).is_refused;
                for &(token, choice) in &decisions.by_state[state].by_token {
                    if matches!(choice, Choice::Peek(_))
                        && decisions.outcomes([choice]).iter().any(is_refused)
                    {
                        tokens.insert(token.0);
                    }
                }
            }
        }
        let fits = tokens.is_empty() || levels.len() < Note::LEVELS;
        fits.then(|| Self {
            tokens,
            levels: levels.into_iter().collect(),
        })
    }

    pub fn note(&self, step: &Move, token: TokenId) -> Option<Note> {
        if !self.tokens.contains(token.0) {
            return None;
        }
        match step.action {
            Action::Exit(level) => Some(Note::Operand(self.numbers(level?))),
            _ => Some(Note::Operator(self.numbers(step.operator?))),
        }
    }

    /// The numbers of a level and of the looser ones of its rule.
    fn numbers(&self, level: Level) -> RangeInclusive<u16> {
        let before = self.levels.partition_point(|other| other.rule < level.rule);
        let through = self.levels.partition_point(|other| *other <= level);
        before as u16 + 1..=through as u16
    }
}
