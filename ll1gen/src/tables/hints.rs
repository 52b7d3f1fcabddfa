//! What error messages need to know of a grammar: names for sets of tokens, and which tokens are brackets.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::internal::Phrase;

use crate::analysis::written::Written;
use crate::base::graph;
use crate::grammar::{ExprKind, Grammar, RuleId, Symbol, TokenId};

/// A name is no help for fewer tokens than this.
const FEW_TOKENS: usize = 3;
/// The tokens in all phrases, at most; the largest sets are kept.
const MAX_TOKENS: usize = 20_000;

pub(super) fn phrases(written: &Written<'_>) -> Vec<Phrase> {
    let grammar = written.plain.grammar;
    let mut uses = vec![0_usize; grammar.rules.len()];
    grammar
        .calls()
        .into_iter()
        .flatten()
        .for_each(|callee| uses[callee] += 1);
    // Of the rules that start alike, the one that others name most often is the word that users know; and of those,
    // the innermost, since `statement` says more than `block`.
    let mut best = BTreeMap::new();
    for rule in graph::components(&written.left_corners())
        .into_iter()
        .flatten()
        .filter(|&rule| rule < uses.len())
        .map(RuleId)
    {
        let is_instance = grammar.rules[rule].name.ends_with('>');
        if written.is_used(rule)
            && !written.is_nullable(rule)
            && !is_instance
            && written.first(rule).len() >= FEW_TOKENS
        {
            let known = best.entry(written.first(rule)).or_insert(rule);
            *known = if uses[rule] > uses[*known] {
                rule
            } else {
                *known
            };
        }
    }
    let phrase = |(first, rule): (&crate::base::bitset::BitSet, RuleId)| Phrase {
        name: grammar.rules[rule]
            .name
            .replace('_', " ")
            .trim()
            .to_string()
            .into(),
        first: first.iter().map(|token| token as u16).collect(),
    };
    let mut phrases: Vec<_> = best.into_iter().collect();
    phrases.sort_by_cached_key(|(first, rule)| (std::cmp::Reverse(first.len()), *rule));
    let mut room = MAX_TOKENS;
    phrases
        .into_iter()
        .take_while(|(first, _)| {
            room.checked_sub(first.len())
                .map(|left| room = left)
                .is_some()
        })
        .map(phrase)
        .collect()
}

/// Literals of one sequence where the first has an opening bracket in it and a later one the mirror of that.
pub(super) fn brackets(grammar: &Grammar) -> Vec<(u16, u16)> {
    let mut pairs = BTreeSet::new();
    let text = |token: TokenId| {
        grammar.tokens[token]
            .literal()
            .map_or("", |literal| &literal.text)
    };
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.walk(&mut |expr| {
            let ExprKind::Sequence(parts) = &expr.kind else {
                return;
            };
            let mut open: Vec<(TokenId, char)> = Vec::new();
            for part in parts {
                let ExprKind::Symbol(Symbol::Token(token)) = part.bare().kind else {
                    continue;
                };
                if let Some((opener, _)) = open.pop_if(|(_, mirror)| text(token).contains(*mirror))
                {
                    pairs.insert((opener.0 as u16, token.0 as u16));
                } else {
                    let mirrors = [('(', ')'), ('[', ']'), ('{', '}')];
                    let is_alone = |&(opener, closer): &(char, char)| {
                        text(token).contains(opener) && !text(token).contains(closer)
                    };
                    // `<` also compares, so it is left out: a note that it is unclosed would mislead.
                    open.extend(
                        mirrors
                            .into_iter()
                            .find(is_alone)
                            .map(|(_, mirror)| (token, mirror)),
                    );
                }
            }
        });
    }
    pairs.into_iter().collect()
}
