//! Operators that are more than one token between two operands.
//!
//! A level belongs to an operator's first token, or by its name to a whole alternative. So operators of
//! different levels may open alike, as `<` and `< <` do. And in `e "between" e "and" e`, the middle operand
//! must leave `and` to its form: it is a call that *stops* at that operator, and so is each operand at its
//! right edge.

use super::{Precedence, declaration};
use crate::automaton::left::LeftRecursion;
use crate::automaton::nfa::Kind;
use crate::grammar::{RuleId, Symbol, TokenId};

/// A token that opens a ranked operator.
pub(super) struct Opener {
    pub token: TokenId,
    /// Whether the operator is just this token, between two operands.
    pub is_binary: bool,
}

impl Precedence<'_> {
    /// Whether the place after a symbol can be a last call of a rule.
    fn is_before_operand(&self, next: usize, rule: RuleId) -> bool {
        let mut calls = self
            .nfa
            .next_places(next)
            .iter()
            .filter_map(|next_place| self.nfa.call(next_place.place));
        calls.any(|(callee, after)| callee == rule && self.nfa.places[after].can_end)
    }

    pub(super) fn find_openers(&self, rule: RuleId, left: &LeftRecursion) -> Vec<Opener> {
        let mut openers = Vec::new();
        for next_place in &left.after[rule] {
            let Kind::Symbol(symbol, next) = self.nfa.places[next_place.place].kind else {
                continue;
            };
            if symbol
                .rule()
                .is_some_and(|callee| left.group[callee] == left.group[rule])
            {
                continue;
            }
            let is_binary = self.is_before_operand(next, rule);
            for token in self.written.first_tokens(symbol) {
                let of_token = declaration(self.written.plain.grammar, token, true, is_binary);
                if self.own_level(next_place.place).or(of_token).is_some() {
                    openers.push(Opener { token, is_binary });
                }
            }
        }
        openers
    }

    /// The operators that a form waits for after a call, if that is a middle operand. Without a level of its
    /// own, a form counts only where it ends like the operator, which would be ambiguous.
    pub(super) fn find_awaited(&self, place: usize) -> Option<Vec<TokenId>> {
        let (rule, next) = self.nfa.call(place)?;
        let openers = self.openers.get(&rule)?;
        let own = &self.nfa.places[place];
        let is_named = self.own_level(place).is_some();
        if self.nfa.places[next].can_end
            || !is_named && self.operands.get(&(own.rule, own.alternative)) != Some(&rule)
        {
            return None;
        }
        let mut tokens = Vec::new();
        for next_place in self.nfa.next_places(next) {
            if let Kind::Symbol(Symbol::Token(token), after) =
                self.nfa.places[next_place.place].kind
            {
                let is_alike =
                    |opener: &Opener| opener.is_binary && self.is_before_operand(after, rule);
                if openers
                    .iter()
                    .any(|opener| opener.token == token && (is_named || is_alike(opener)))
                {
                    tokens.push(token);
                }
            }
        }
        (!tokens.is_empty()).then_some(tokens)
    }

    /// The operators that the call at a place must leave to its form.
    pub fn awaited(&self, place: usize) -> Option<&[TokenId]> {
        self.awaited.get(&place).map(Vec::as_slice)
    }

    /// Whether the call at a place can end its alternative with an operand, and so stops where that does.
    pub fn ends_in_operand(&self, place: usize) -> bool {
        self.nfa.call(place).is_some_and(|(rule, next)| {
            self.nfa.places[next].can_end
                && (self.has_operands.contains(&rule) || self.ends_in_operand.contains(&rule))
        })
    }
}
