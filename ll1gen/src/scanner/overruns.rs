//! Finds the tokens that run over whatever would come after them.
//!
//! The lexer takes the longest match. So with `token TEXT = /[^\n]+/;` no `";"` comes right after a `TEXT`: the
//! semicolon would be a part of the `TEXT`. A token *swallows* a character if each of its texts, with that character
//! added, is a token too. No token that starts with a swallowed character can follow it directly. That matters only
//! where no skipped token can stand between the two tokens, because the first token swallows the first characters of
//! the skipped tokens as well.

use super::Scanner;
use crate::base::bitset::BitSet;
use crate::grammar::{Grammar, Pattern, TokenId};

/// For each token, the classes of the characters that it swallows, and of the characters that it can start with.
pub(super) struct Overruns {
    swallowed: Vec<BitSet>,
    first: Vec<BitSet>,
    /// The skipped tokens of each mode.
    pub skips: Vec<Vec<TokenId>>,
}

impl Overruns {
    pub fn new(grammar: &Grammar, scanner: &Scanner) -> Self {
        let mut swallowed = swallowed_classes(grammar, scanner);
        let mut first = first_classes(grammar, scanner);
        // Where a rule takes a name, the lexer may have read a soft keyword.
        for (name, keywords) in scanner.soft.iter().enumerate() {
            for &keyword in keywords {
                let (also_swallowed, also_first) =
                    (swallowed[keyword].clone(), first[keyword].clone());
                swallowed[name].intersect(&also_swallowed);
                first[name].add(&also_first);
            }
        }
        let mut skips = vec![Vec::new(); grammar.modes.len()];
        for id in grammar
            .token_ids()
            .filter(|&id| grammar.tokens[id].is_skipped)
        {
            for &mode in &grammar.tokens[id].modes {
                skips[mode].push(id);
            }
        }
        Self {
            swallowed,
            first,
            skips,
        }
    }

    /// Whether `token` swallows every character that `next` can start with.
    pub fn runs_over(&self, token: TokenId, next: TokenId) -> bool {
        let (swallowed, first) = (self.swallowed[token].words(), self.first[next].words());
        first
            .iter()
            .zip(swallowed)
            .all(|(first, swallowed)| first & !swallowed == 0)
    }

    /// Whether `token` swallows something, and no skipped token of a mode can part it from the next token.
    pub fn cannot_be_parted(&self, token: TokenId, mode: usize) -> bool {
        !self.swallowed[token].is_empty()
            && self.skips[mode]
                .iter()
                .all(|&skip| self.runs_over(token, skip))
    }

    /// Whether the token's pattern matches any text. The tokens of `layout`, for example, have no pattern.
    pub fn has_text(&self, token: TokenId) -> bool {
        !self.first[token].is_empty()
    }
}

impl Scanner {
    /// The token that matches a shortest text of `last` followed by the first character of a shortest text of `next`.
    pub(crate) fn taker_of_both(
        &self,
        grammar: &Grammar,
        last: TokenId,
        next: TokenId,
    ) -> Option<TokenId> {
        let texts = self.shortest_texts(grammar);
        let both = format!("{}{}", texts[last], texts[next].chars().next()?);
        let mut modes = grammar.tokens[last].modes.iter();
        modes.find_map(|&mode| self.dfa.sure_accepts(self.state_after(mode, &both)).next())
    }
}

fn swallowed_classes(grammar: &Grammar, scanner: &Scanner) -> Vec<BitSet> {
    let dfa = &scanner.dfa;
    // If the parser chooses which tokens compete, a longer token of another kind may not be among them.
    let is_guided = grammar.contextual || grammar.guided_token().is_some();
    let mut swallowed: Vec<Option<BitSet>> = vec![None; grammar.tokens.len()];
    for state in 0..dfa.states() {
        for &token in &dfa.accepts[state] {
            let is_block = matches!(grammar.tokens[token].pattern, Pattern::Block(_));
            if is_block || swallowed[token].as_ref().is_some_and(BitSet::is_empty) {
                continue;
            }
            let mut classes = BitSet::new(dfa.classes);
            for (class, &next) in dfa
                .row(state)
                .iter()
                .enumerate()
                .filter(|(_, next)| **next != 0)
            {
                if dfa
                    .sure_accepts(next)
                    .any(|longer| longer == token || !is_guided)
                {
                    classes.insert(class);
                }
            }
            swallowed[token]
                .get_or_insert_with(|| classes.clone())
                .intersect(&classes);
        }
    }
    let or_none = |classes: Option<BitSet>| classes.unwrap_or_else(|| BitSet::new(dfa.classes));
    swallowed.into_iter().map(or_none).collect()
}

fn first_classes(grammar: &Grammar, scanner: &Scanner) -> Vec<BitSet> {
    let dfa = &scanner.dfa;
    let reach = dfa.reach(grammar.tokens.len());
    let mut first = vec![BitSet::new(dfa.classes); grammar.tokens.len()];
    for start in dfa.token_starts(grammar) {
        for (class, &next) in dfa.row(start).iter().enumerate() {
            reach[next]
                .iter()
                .for_each(|token| first[token].insert(class));
        }
    }
    first
}
