//! Finds the tokens that match the same text: those that tie, and those that another token always beats.

use std::collections::BTreeSet;

use ll1gen_runtime::internal::TokenInfo;

use super::Scanner;
use super::rank::Rank;
use super::texts::Paths;
use crate::base::bitset::BitSet;
use crate::base::limits;
use crate::grammar::{Grammar, Pattern, TokenId};

/// The most overlaps whose `own_texts` are searched for. Each search reads the whole automaton, and only so many
/// overlaps are ever shown. Each later overlap gets two empty strings, as if both tokens had a text of their own.
const MAX_DESCRIBED: usize = 10 * limits::DIAGNOSTICS;

/// Two tokens that match the same text.
#[derive(Clone, Debug)]
pub struct Overlap {
    /// For a shadowed token, the token that wins on `text`, and then the shadowed one. For a tie, the two equal tokens.
    pub tokens: [TokenId; 2],
    pub text: String,
    /// For each of them, a text that it matches and the other does not, if there is one.
    pub own_texts: [Option<String>; 2],
}

impl Overlap {
    /// The same overlap with its tokens in the other order.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.tokens.reverse();
        reversed.own_texts.reverse();
        reversed
    }

    /// The names of the two tokens in alphabetical order. They identify the overlap after an edit has changed the ids.
    pub fn names(&self, grammar: &Grammar) -> [String; 2] {
        let mut names = self.tokens.map(|token| grammar.tokens[token].name.clone());
        names.sort();
        names
    }
}

/// The ties and the shadowed tokens of a lexer.
#[derive(Clone, Debug, Default)]
pub struct Overlaps {
    /// Patterns that match the same text, with the same priority. A contextual lexer may have them, if they never
    /// compete.
    pub ties: Vec<Overlap>,
    /// The tokens that the lexer never makes, each with a token that beats it, unless it matches no text.
    pub shadowed: Vec<(TokenId, Option<Overlap>)>,
    /// A shortest text of each token, shadowed ones included. Empty if there are no ties and no shadowed tokens.
    pub texts: Vec<String>,
}

impl Overlaps {
    /// The automaton must still list every token that ends in a state. `empty` has the tokens that match empty text.
    pub(super) fn new(grammar: &Grammar, scanner: &Scanner, empty: &BTreeSet<TokenId>) -> Self {
        let (paths, dfa) = (scanner.paths(grammar), &scanner.dfa);
        let mut overlaps = Self::default();
        let mut wins = empty.clone();
        let mut tied = BTreeSet::new();
        let mut described = 0;
        let mut overlap = |tokens: [TokenId; 2], state| {
            described += 1;
            let [a, b] = tokens;
            let own_text = |pair| match described {
                ..=MAX_DESCRIBED => own_text(scanner, &paths, pair),
                _ => Some(String::new()),
            };
            Overlap {
                tokens,
                text: paths.text(state),
                own_texts: [[a, b], [b, a]].map(own_text),
            }
        };
        for &state in &paths.order {
            let accepts = &dfa.accepts[state];
            let contenders = dfa.contenders(grammar, state);
            wins.extend(&accepts[..contenders]);
            let ends: Vec<_> = accepts.iter().copied().zip(&dfa.tests[state]).collect();
            let equals = ends.chunk_by(|a, b| Rank::of(grammar, a.0) == Rank::of(grammar, b.0));
            for equal in equals.filter(|equal| accepts[..contenders].contains(&equal[0].0)) {
                let pairs = equal
                    .iter()
                    .enumerate()
                    .flat_map(|(at, &a)| equal[at + 1..].iter().map(move |&b| (a, b)));
                for ((a, &a_test), (b, &b_test)) in pairs.take(limits::TOKENS) {
                    if dfa.outcomes.can_pass_both(a_test, b_test)
                        && overlaps.ties.len() < 10 * limits::TOKENS
                        && !empty.contains(&a)
                        && !empty.contains(&b)
                        && tied.insert((a, b))
                    {
                        wins.insert(b);
                        overlaps.ties.push(overlap([a, b], state));
                    }
                }
            }
        }
        let has_pattern = |&id: &TokenId| match grammar.tokens[id].pattern {
            Pattern::BuiltIn | Pattern::Supplied => false,
            Pattern::Literal(_) => true,
            // `layout` adds an undeclared pattern for line breaks, which is meant to lose to the grammar's own tokens.
            Pattern::Regex(_) | Pattern::Block(_) => grammar.tokens[id].is_declared,
        };
        let losers = grammar.token_ids().filter(|id| !wins.contains(id));
        for loser in losers.filter(has_pattern).take(limits::DIAGNOSTICS) {
            let state = paths
                .order
                .iter()
                .find(|&&state| dfa.accepts[state].contains(&loser));
            let beaten = state.map(|&state| overlap([dfa.accepts[state][0], loser], state));
            overlaps.shadowed.push((loser, beaten));
        }
        if !overlaps.ties.is_empty() || !overlaps.shadowed.is_empty() {
            overlaps.texts = scanner.shortest_texts(grammar);
        }
        overlaps
    }

    /// The ties that are errors whatever the rules are, since their tokens always compete.
    pub fn certain_ties<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = &'a Overlap> {
        let always_competes = |token: TokenId| {
            !grammar.contextual && grammar.tokens[token].flags & TokenInfo::CONTEXTUAL == 0
        };
        self.ties
            .iter()
            .filter(move |tie| always_competes(tie.tokens[0]))
    }

    /// The ties whose tokens compete at some place. `contexts` gives pairs of sets of tokens: each token of one set
    /// competes with each token of the other.
    pub fn competing_ties(
        &self,
        grammar: &Grammar,
        contexts: impl Iterator<Item = (BitSet, BitSet)>,
    ) -> Vec<&Overlap> {
        if self.ties.is_empty() {
            return Vec::new();
        }
        let contexts: BTreeSet<_> = contexts.collect();
        let has = |set: &BitSet, token: TokenId| {
            set.contains(token.0) || grammar.tokens[token].is_skipped
        };
        let competes = |Overlap { tokens: [a, b], .. }: &&Overlap| {
            let mut contexts = contexts.iter();
            contexts.any(|(own, all)| has(own, *a) && has(all, *b) || has(own, *b) && has(all, *a))
        };
        self.ties
            .iter()
            .filter(competes)
            .take(limits::DIAGNOSTICS)
            .collect()
    }
}

/// A shortest text that `token` matches and `other` does not. A text on which `token` also wins is preferred.
fn own_text(scanner: &Scanner, paths: &Paths, [token, other]: [TokenId; 2]) -> Option<String> {
    let accepts = &scanner.dfa.accepts;
    let is_own =
        |&state: &usize| accepts[state].contains(&token) && !accepts[state].contains(&other);
    let states = paths.order.iter().copied().filter(is_own);
    let state = states.min_by_key(|&state| accepts[state][0] != token)?;
    Some(paths.text(state))
}
