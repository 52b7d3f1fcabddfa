//! The automata of a contextual lexer's code: one for each set of tokens that compete somewhere.

use ll1gen_runtime::internal::PASSES;
use rustc_hash::FxHashMap;

use super::minimise::minimise;
use super::{Dfa, Scanner, Test};
use crate::base::bitset::BitSet;
use crate::grammar::{Grammar, Pattern, TokenId};

/// Once there are this many states, further contexts get none.
const MAX_STATES: usize = 5_000;

impl Scanner {
    /// An automaton whose start `n` makes only the skipped tokens and those of context `n`, counted from 1. A start
    /// is dead where the tables must do. `contexts` holds the bit sets in a row.
    pub fn for_contexts(&self, grammar: &Grammar, contexts: &[u64]) -> Dfa {
        let whole = &self.dfa;
        let mut dfa = Dfa {
            classes: whole.classes,
            next: vec![0; whole.classes],
            accepts: vec![Vec::new()],
            tests: vec![Vec::new()],
            outcomes: whole.outcomes.clone(),
            starts: vec![0],
            placed: 0,
        };
        let reach = whole.reach(grammar.tokens.len());
        let has_line_anchors = whole
            .placed_starts()
            .iter()
            .any(|starts| starts[0] != starts[1]);
        for words in contexts.chunks(grammar.tokens.len().div_ceil(64)) {
            let mut allowed = BitSet::new(grammar.tokens.len());
            for TokenId(kind) in grammar.token_ids() {
                if words[kind / 64] >> (kind % 64) & 1 == 1 || grammar.tokens[kind].is_skipped {
                    allowed.insert(kind);
                }
            }
            let has_room = dfa.states() < MAX_STATES && !has_line_anchors;
            dfa.starts.push(if has_room { dfa.states() } else { 0 });
            if has_room {
                add_copy(&mut dfa, whole, grammar, &allowed, &reach);
            }
        }
        minimise(&dfa)
    }
}

/// Adds the states of the default mode from which an allowed token can be reached.
fn add_copy(dfa: &mut Dfa, whole: &Dfa, grammar: &Grammar, allowed: &BitSet, reach: &[BitSet]) {
    let base = dfa.states();
    let mut originals = vec![whole.starts[0]];
    let mut numbers = FxHashMap::from_iter([(whole.starts[0], base)]);
    while let Some(&state) = originals.get(dfa.states() - base) {
        let ends = whole.accepts[state].iter().zip(&whole.tests[state]);
        let (mut accepts, mut tests): (Vec<TokenId>, Vec<Test>) =
            ends.filter(|end| allowed.contains(end.0.0)).unzip();
        // The code hands an opener to the tables, which know what can still beat it.
        let opener = accepts
            .iter()
            .find(|&&token| matches!(grammar.tokens[token].pattern, Pattern::Block(_)))
            .copied();
        if let Some(opener) = opener {
            (accepts, tests) = (vec![opener], vec![PASSES]);
        }
        dfa.accepts.push(accepts);
        dfa.tests.push(tests);
        for &next in whole.row(state) {
            let number = || {
                originals.push(next);
                base + originals.len() - 1
            };
            let goes_on = opener.is_none() && next != 0 && reach[next].meets(allowed);
            dfa.next.push(if goes_on {
                *numbers.entry(next).or_insert_with(number)
            } else {
                0
            });
        }
    }
}
