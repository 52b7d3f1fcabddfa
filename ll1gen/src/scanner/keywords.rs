//! Finds the keywords that a name's pattern also matches, and a perfect hash for them.

use std::collections::{BTreeMap, BTreeSet};

use super::minimise::minimise;
use super::{Dfa, Scanner};
use crate::grammar::{Grammar, Literal, Pattern, TokenId};

type Keywords = ll1gen_runtime::internal::Keywords<2>;
type WideKeywords = ll1gen_runtime::internal::WideKeywords<2, 0>;

/// The most slots in a table, and the multipliers that are tried for each size.
const MAX_SLOTS: usize = 2048;
const MAX_WIDE_SLOTS: usize = 1 << 15;
const TRIES: usize = 300;

#[derive(Clone, Debug)]
pub struct KeywordSet {
    /// The token that each would be if it were no keyword.
    pub name: TokenId,
    /// In the order that the runtime's table wants. The text of one in any case is in lower case.
    pub keywords: Vec<(Literal, TokenId)>,
    /// Whether it needs the table that takes long keywords and any case.
    pub is_wide: bool,
    pub slots: usize,
    pub multiplier: u64,
}

/// The automaton must still list every token that ends in a state.
pub(super) fn take_out(grammar: &Grammar, scanner: &mut Scanner) {
    let mut by_name: BTreeMap<TokenId, Vec<_>> = BTreeMap::new();
    for (keyword, name) in names_of_keywords(grammar, &scanner.dfa) {
        if let Some(literal) = grammar.tokens[keyword].literal()
            && let Some(literal) = comparable(literal, grammar.has_ascii_case)
        {
            by_name.entry(name).or_default().push((literal, keyword));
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

/// Each token that wins all its texts, with the pattern that comes second on all of them.
fn names_of_keywords(grammar: &Grammar, dfa: &Dfa) -> impl Iterator<Item = (TokenId, TokenId)> {
    let is_name = |&token: &TokenId| {
        // The lexer's code never makes a token that has an anchor.
        matches!(grammar.tokens[token].pattern, Pattern::Regex(_))
            && grammar.tokens[token].branches.is_empty()
    };
    let mut names = BTreeMap::new();
    for (state, accepts) in dfa.accepts.iter().enumerate() {
        for (index, &token) in accepts.iter().enumerate() {
            let second = accepts
                .get(1)
                .copied()
                .filter(|_| index == 0 && !dfa.has_tests(state));
            // The lexer's code looks for a name's keywords in every mode that has the name.
            let goes_with =
                |&name: &TokenId| grammar.tokens[token].is_in_modes_of(&grammar.tokens[name]);
            let name = second.filter(is_name).filter(goes_with);
            let known = names.entry(token).or_insert(name);
            *known = known.filter(|&known| Some(known) == name);
        }
    }
    names
        .into_iter()
        .filter_map(|(keyword, name)| Some((keyword, name?)))
}

/// A literal as the runtime compares it, unless it has other cases beyond ASCII, as `s` and `k` have in Unicode.
fn comparable(literal: &Literal, has_ascii_case: bool) -> Option<Literal> {
    if !literal.any_case {
        return Some(literal.clone());
    }
    let text = literal.text.to_ascii_lowercase();
    let stays_ascii = has_ascii_case || text.is_ascii() && !text.contains(['s', 'k']);
    stays_ascii.then_some(Literal {
        text,
        any_case: true,
    })
}

fn hashed(name: TokenId, mut keywords: Vec<(Literal, TokenId)>) -> Option<KeywordSet> {
    let is_long = |literal: &Literal| literal.text.len() > Keywords::LONGEST;
    let is_wide = keywords
        .iter()
        .any(|(literal, _)| literal.any_case || is_long(literal));
    let key = |literal: &Literal| match is_wide {
        true => WideKeywords::key(&literal.text),
        false => Keywords::word(&literal.text),
    };
    keywords.sort_by_key(|(literal, _)| (key(literal).swap_bytes(), literal.text.clone()));
    // Long keywords can share a key. Of short ones that do, such as `if` and `IF`, only the first is taken out.
    keywords.dedup_by(|a, b| key(&a.0) == key(&b.0) && !(is_long(&a.0) && is_long(&b.0)));
    let mut keys: Vec<_> = keywords.iter().map(|(literal, _)| key(literal)).collect();
    keys.dedup();
    let most = if is_wide { MAX_WIDE_SLOTS } else { MAX_SLOTS };
    let sizes = std::iter::successors(Some(2 * keys.len().next_power_of_two()), |slots| {
        Some(2 * slots)
    });
    let (slots, multiplier) = sizes
        .take_while(|&slots| slots <= most)
        .find_map(|slots| Some((slots, perfect_multiplier(&keys, slots)?)))?;
    Some(KeywordSet {
        name,
        keywords,
        is_wide,
        slots,
        multiplier,
    })
}

fn perfect_multiplier(keys: &[u64], slots: usize) -> Option<u64> {
    let next = |multiplier: &u64| {
        Some(
            multiplier
                .wrapping_mul(0x5851_f42d_4c95_7f2d)
                .wrapping_add(0x1405_7b7e_f767_814f),
        )
    };
    let is_perfect = |&multiplier: &u64| {
        let mut taken = vec![false; slots];
        keys.iter().all(|&key| {
            !std::mem::replace(&mut taken[Keywords::hash(key, multiplier, slots)], true)
        })
    };
    std::iter::successors(next(&1), next)
        .take(TRIES)
        .find(is_perfect)
}
