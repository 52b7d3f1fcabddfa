//! Finds the keywords that a name's pattern also matches, and a perfect hash for them.

use std::collections::{BTreeMap, BTreeSet};

use super::Scanner;
use super::minimise::minimise;
use crate::grammar::{Grammar, Pattern, TokenId};

type Keywords = ll1gen_runtime::internal::Keywords<2>;

/// The most slots in a table, and the multipliers that are tried for each size.
const MAX_SLOTS: usize = 2048;
const TRIES: usize = 300;

#[derive(Clone, Debug)]
pub struct KeywordSet {
    /// The token that each would be if it were no keyword.
    pub name: TokenId,
    pub keywords: Vec<(String, TokenId)>,
    pub slots: usize,
    pub multiplier: u64,
}

/// The automaton must still list every token that ends in a state.
pub(super) fn take_out(grammar: &Grammar, scanner: &mut Scanner) {
    let mut by_name: BTreeMap<TokenId, Vec<_>> = BTreeMap::new();
    for (state, accepts) in scanner.dfa.accepts.iter().enumerate() {
        if let [keyword, name, ..] = accepts[..] && !scanner.dfa.has_tests(state)
            && let Some(literal) = grammar.tokens[keyword].literal()
            && !literal.any_case
            && literal.text.len() <= Keywords::LONGEST
            && matches!(grammar.tokens[name].pattern, Pattern::Regex(_))
            // The lexer's code never makes a token that has an anchor.
            && grammar.tokens[name].branches.is_empty()
        {
            by_name
                .entry(name)
                .or_default()
                .push((literal.text.clone(), keyword));
        }
    }
    scanner.keywords = by_name
        .into_iter()
        .filter_map(|(name, keywords)| hashed(name, keywords))
        .collect();
    let taken: BTreeSet<_> = scanner
        .keywords
        .iter()
        .flat_map(|set| &set.keywords)
        .map(|keyword| keyword.1)
        .collect();
    scanner.without_keywords = (!taken.is_empty()).then(|| {
        let mut dfa = scanner.dfa.clone();
        dfa.keep_contenders(grammar, |token| !taken.contains(&token));
        minimise(&dfa)
    });
}

fn hashed(name: TokenId, mut keywords: Vec<(String, TokenId)>) -> Option<KeywordSet> {
    keywords.sort();
    keywords.dedup();
    let words: Vec<_> = keywords
        .iter()
        .map(|(text, _)| Keywords::word(text))
        .collect();
    let next = |multiplier: &u64| {
        Some(
            multiplier
                .wrapping_mul(0x5851_f42d_4c95_7f2d)
                .wrapping_add(0x1405_7b7e_f767_814f),
        )
    };
    let sizes = std::iter::successors(Some(2 * words.len().next_power_of_two()), |slots| {
        Some(2 * slots)
    });
    let (slots, multiplier) = sizes
        .take_while(|&slots| slots <= MAX_SLOTS)
        .find_map(|slots| {
            let is_perfect = |&multiplier: &u64| {
                let mut taken = vec![false; slots];
                words.iter().all(|&word| {
                    !std::mem::replace(&mut taken[Keywords::hash(word, multiplier, slots)], true)
                })
            };
            Some((
                slots,
                std::iter::successors(next(&1), next)
                    .take(TRIES)
                    .find(is_perfect)?,
            ))
        })?;
    Some(KeywordSet {
        name,
        keywords,
        slots,
        multiplier,
    })
}
