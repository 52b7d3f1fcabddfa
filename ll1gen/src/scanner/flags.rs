//! What the runtime must know of a token that only the automaton can tell.

use std::collections::BTreeSet;

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::FxHashSet;

use super::Scanner;
use crate::base::graph;
use crate::grammar::{Grammar, Pattern, TokenId};

/// The most pairs of states that the search for contests goes through.
const MAX_PAIRS: usize = 5_000;

impl Scanner {
    /// The flags of each token in the tables.
    pub fn flags(&self, grammar: &Grammar) -> Vec<u16> {
        let mut flags: Vec<_> = grammar.tokens.iter().map(|token| token.flags).collect();
        if grammar.contextual {
            for (flags, token) in flags.iter_mut().zip(&grammar.tokens) {
                if matches!(&token.pattern, Pattern::Regex(regex) if !token.is_skipped && !has_white_space(regex))
                {
                    *flags |= TokenInfo::WORD;
                }
            }
        } else {
            let contested = self.contests(grammar).into_iter().map(|(token, _)| token);
            for token in contested.chain(self.contested_at_line_start()) {
                flags[token] |= TokenInfo::CONTESTED;
            }
        }
        flags
    }

    /// Each ordinary token with each `contextual` one that may beat it, sorted.
    ///
    /// That takes a text at least as long, so the two automata are run side by side. Only an opener wins whatever
    /// its length.
    pub fn contests(&self, grammar: &Grammar) -> BTreeSet<(TokenId, TokenId)> {
        let dfa = &self.dfa;
        let mut contests = BTreeSet::new();
        let mut open = Vec::new();
        for starts in dfa.placed_starts().iter().filter(|_| !grammar.contextual) {
            let (ordinary, contextual) = starts.split_at(starts.len() / 2);
            // The lexer's code always starts as inside a line.
            for (&start, &other) in ordinary.iter().zip(contextual).filter(|pair| *pair.1 != 0) {
                open.extend([(start, other), (ordinary[0], other)]);
            }
        }
        if open.is_empty() {
            return contests;
        }
        let reach = dfa.reach(grammar.tokens.len());
        let is_block =
            |&token: &TokenId| matches!(grammar.tokens[token].pattern, Pattern::Block(_));
        let mut seen = FxHashSet::from_iter(open.iter().copied());
        while let Some((state, other)) = open.pop() {
            for rival in reach[other].iter().map(TokenId) {
                let ended = dfa.accepts[state].iter().copied().chain([TokenId::UNKNOWN]);
                contests.extend(ended.map(|token| (token, rival)));
                // Past so many pairs, all that is still possible is taken to meet.
                if is_block(&rival) && dfa.accepts[other].contains(&rival) || seen.len() > MAX_PAIRS
                {
                    contests.extend(reach[state].iter().map(|token| (TokenId(token), rival)));
                }
            }
            if seen.len() <= MAX_PAIRS {
                let pairs = dfa
                    .row(state)
                    .iter()
                    .copied()
                    .zip(dfa.row(other).iter().copied());
                open.extend(pairs.filter(|&pair| pair.0 != 0 && pair.1 != 0 && seen.insert(pair)));
            }
        }
        contests
    }

    /// The tokens that can begin with a character that one with `^` begins with. The lexer's code knows
    /// nothing of those, so it must not have the last word on these.
    fn contested_at_line_start(&self) -> Vec<TokenId> {
        let dfa = &self.dfa;
        let mut seconds = Vec::new();
        for starts in dfa.placed_starts() {
            let (inside, at_line) = (dfa.row(starts[0]), dfa.row(starts[1]));
            let differing = inside.iter().zip(at_line).filter(|(a, b)| a != b);
            seconds.extend(differing.map(|(&inside, _)| inside));
        }
        if seconds.is_empty() {
            return Vec::new();
        }
        let is_reached = graph::reachable(&dfa.successors(), seconds);
        let reached = dfa.accepts.iter().zip(is_reached).filter(|state| state.1);
        reached.flat_map(|(accepts, _)| accepts).copied().collect()
    }
}

fn has_white_space(regex: &Hir) -> bool {
    let mut open = vec![regex];
    while let Some(part) = open.pop() {
        let has = |blank: u8| match part.kind() {
            HirKind::Literal(literal) => literal.0.contains(&blank),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&blank.into())),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&blank)),
            _ => false,
        };
        if b" \t\n".iter().copied().any(has) {
            return true;
        }
        open.extend(part.kind().subs());
    }
    false
}
