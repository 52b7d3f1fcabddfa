//! Which of the tokens that match the same text wins.

use std::cmp::Reverse;

use ll1gen_runtime::internal::is_sign;

use crate::base::source::Span;
use crate::grammar::{Grammar, Pattern, Token, TokenId};

/// The higher wins, and two that are equal tie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The token's sort, and then its priority.
    Usual(u8, i32),
    /// Under `option ties = first;`: its priority, and then its place. A literal in a rule has its sort
    /// in place of that, and goes before all that is declared.
    Ordered(i32, Option<u8>, Reverse<Span>),
}

impl Rank {
    pub fn of(grammar: &Grammar, id: TokenId) -> Self {
        let token = &grammar.tokens[id];
        if !grammar.has_ordered_tokens {
            return Self::usual(token);
        }
        let is_in_rule = !token.is_declared && token.literal().is_some();
        Self::Ordered(
            token.priority,
            (is_in_rule || token.is_above_signs).then(|| sort(token)),
            Reverse(token.place),
        )
    }

    pub fn usual(token: &Token) -> Self {
        Self::Usual(sort(token), token.priority)
    }
}

/// A pattern with `^` says more than a sign does, and `@priority(above_signs)` asks for the same rank. But keywords
/// stay reserved.
fn sort(token: &Token) -> u8 {
    match &token.pattern {
        Pattern::Literal(literal) if !is_sign(&literal.text) => 6 - u8::from(literal.any_case),
        Pattern::Literal(literal) => 2 + u8::from(!literal.any_case),
        _ if token.starts_line() || token.is_above_signs => 4,
        Pattern::Block(_) => 1,
        _ => 0,
    }
}
