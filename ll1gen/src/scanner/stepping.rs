//! The lexer's automaton for a tool that follows it a character at a time.

use super::Scanner;
use crate::grammar::TokenId;

impl Scanner {
    /// The first states of a mode: for the `contextual` tokens, for the others at the start of a text, and for the others
    /// inside a line. The state 0 leads to no token.
    pub fn first_states(&self, mode: usize) -> [usize; 3] {
        match self.dfa.placed_starts().get(mode) {
            Some(&[inside_line, _, at_text, _, _, contextual]) => {
                [contextual, at_text, inside_line]
            }
            None => [0, 0, self.dfa.starts[mode]],
        }
    }

    /// The state after one more character.
    pub fn step(&self, state: usize, character: char) -> usize {
        self.dfa.row(state)[self.class(character)]
    }

    /// The tokens that end in a state, best first. Their lookaheads are not tested.
    pub fn accepts(&self, state: usize) -> &[TokenId] {
        &self.dfa.accepts[state]
    }

    /// Those of [`Self::accepts`] that have no lookahead left to test there.
    pub fn accepts_always(&self, state: usize) -> impl Iterator<Item = TokenId> {
        self.dfa.sure_accepts(state)
    }

    /// Whether some token can end with a lookahead still to test.
    pub fn has_lookaheads(&self) -> bool {
        (0..self.dfa.states()).any(|state| self.dfa.has_tests(state))
    }

    /// A number that two characters share only if the automaton treats them alike.
    pub fn class(&self, character: char) -> usize {
        self.alphabet.class(character)
    }

    /// The first character of each range in which the class stays the same.
    pub fn class_edges(&self) -> impl Iterator<Item = char> {
        let first_from =
            |&(first, _): &(u32, usize)| (first..=char::MAX.into()).find_map(char::from_u32);
        self.alphabet.ranges.iter().filter_map(first_from)
    }

    /// Whether a token is the wanted one, or a soft keyword that may be read as that.
    pub fn can_stand_for(&self, token: TokenId, wanted: TokenId) -> bool {
        token == wanted || self.soft[wanted].contains(&token)
    }
}
