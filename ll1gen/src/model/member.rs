//! The things that a choice chooses among.

use std::collections::BTreeSet;

use crate::grammar::{
    Decoding, Expr, ExprKind, Grammar, NodeId, Pattern, RuleId, Symbol, TokenId, Wrapper,
};

/// One alternative of a choice, as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Member {
    Token(TokenId),
    /// A visible rule, or a hidden rule that is a choice.
    Rule(RuleId),
    /// The tokens of a `~x`.
    AnyToken,
    /// Some of a rule's own alternatives, such as those with one name.
    Node(NodeId),
}

impl From<Symbol> for Member {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Token(token) => Self::Token(token),
            Symbol::Rule(rule) => Self::Rule(rule),
        }
    }
}

impl Member {
    /// Whether it is a token whose text says nothing, since it has only one, is made by `layout` or has
    /// `@value(none)`.
    pub(super) fn is_literal(self, grammar: &Grammar) -> bool {
        let Self::Token(token) = self else {
            return false;
        };
        let token = &grammar.tokens[token];
        match &token.value {
            Some(value) => value.decoding == Decoding::Nothing,
            None => token.only_text().is_some() || matches!(token.pattern, Pattern::BuiltIn),
        }
    }
}

/// The members of some expressions, each of which is a symbol or a choice of symbols.
pub(super) fn members_of<'g>(bodies: impl Iterator<Item = &'g Expr>) -> Vec<Member> {
    fn add(expr: &Expr, members: &mut Vec<Member>) {
        match &expr.kind {
            ExprKind::Symbol(symbol) => members.push((*symbol).into()),
            ExprKind::Wrap(Wrapper::AnyBut(_), _) => members.push(Member::AnyToken),
            _ => expr.parts().iter().for_each(|part| add(part, members)),
        }
    }

    let mut members = Vec::new();
    bodies.for_each(|body| add(body, &mut members));
    distinct(members)
}

/// Some members in their order, each once.
pub(super) fn distinct(mut members: Vec<Member>) -> Vec<Member> {
    let mut seen = BTreeSet::new();
    members.retain(|&member| seen.insert(member));
    members
}
