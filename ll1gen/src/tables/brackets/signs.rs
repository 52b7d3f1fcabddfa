//! Brackets that are known by their looks.

use std::collections::BTreeSet;

use crate::grammar::{ExprKind, Grammar, Symbol, TokenId};

/// Literals of one sequence where the first has an opening bracket in it and a later one the mirror of that.
pub(super) fn pairs(grammar: &Grammar) -> BTreeSet<(TokenId, TokenId)> {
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
                    pairs.insert((opener, token));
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
    pairs
}
