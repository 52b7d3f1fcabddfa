//! What a contextual lexer's code is made from: an automaton for each set of tokens that compete somewhere, and the
//! tokens that have no rival anywhere.

use ll1gen_runtime::internal::{PASSES, TokenInfo};
use rustc_hash::FxHashMap;

use super::minimise::minimise;
use super::{Dfa, Scanner, Test};
use crate::base::bitset::BitSet;
use crate::grammar::{Grammar, Pattern, Token, TokenId};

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

    /// For each token, whether it is *unrivalled*: no other token matches its text or a prefix of that, and it cannot end
    /// inside a word. If such a token does not fit, no other would. So `"="` usually is, and `"[["` beside `"["` is not.
    pub fn unrivalled_tokens(&self, grammar: &Grammar) -> Vec<bool> {
        // With these features, the lexer also tries tokens that are in no context.
        let is_guided =
            |token: &Token| token.flags & TokenInfo::CONTEXTUAL != 0 && !token.is_external();
        if grammar.has_offside_blocks() || grammar.tokens.iter().any(is_guided) {
            return Vec::new();
        }
        let is_sign = |code| {
            char::from_u32(code)
                .is_some_and(|sign| sign.is_ascii() && !sign.is_alphanumeric() && sign != '_')
        };
        let has_only_signs = |ranges: &Vec<(u32, u32)>| {
            ranges
                .iter()
                .all(|&(first, last)| (first..=last).all(is_sign))
        };
        let are_signs: Vec<bool> = self.alphabet.members.iter().map(has_only_signs).collect();
        let reach = self.dfa.reach(grammar.tokens.len());
        let mut is_unrivalled = vec![true; grammar.tokens.len()];
        for (state, reach) in reach.iter().enumerate() {
            for shorter in &self.dfa.accepts[state] {
                for longer in reach.iter().filter(|&longer| longer != shorter.0) {
                    is_unrivalled[longer] = false;
                }
            }
            for (class, &next) in self.dfa.row(state).iter().enumerate() {
                for ending in &self.dfa.accepts[next] {
                    is_unrivalled[ending.0] &= are_signs[class];
                }
            }
        }
        is_unrivalled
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

#[cfg(test)]
mod tests {
    use crate::base::diagnostic::Diagnostics;
    use crate::tests::grammar;

    #[test]
    fn a_token_has_a_rival_if_another_matches_its_front_or_it_may_end_in_a_word() {
        let grammar = grammar(
            "option lexer = contextual; s = '[' '[[' '-' SIGNS TEXT 'let' TAG;
             token SIGNS = /[-+]+/; token TEXT = /'[^']*'/; token TAG = /#[a-z]*/;",
        );
        let scanner = crate::scanner::build(&grammar, &mut Diagnostics::default()).unwrap();
        let is_unrivalled = scanner.unrivalled_tokens(&grammar);
        let kinds = grammar.token_ids().skip(2).filter(|id| is_unrivalled[id.0]);
        let mut names = Vec::from_iter(kinds.map(|id| &grammar.tokens[id].name));
        names.sort();
        assert_eq!(names, ["TEXT", "["]);
    }
}
