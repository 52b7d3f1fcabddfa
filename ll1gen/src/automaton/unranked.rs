//! Lists the operators of a left-recursive rule that have no level, for the advice on its ambiguity.

use std::collections::HashSet;

use super::columns::Columns;
use super::left::LeftRecursion;
use super::nfa::{Kind, Nfa};
use super::precedence::{declaration, find_operands};
use crate::analysis::written::Written;
use crate::base::source::Span;
use crate::grammar::{Alternative, Fixity, Grammar, RuleId, Symbol, TokenId};
use crate::syntax::Notation;

/// An alternative whose operator has no level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unranked {
    /// The whole alternative.
    pub span: Span,
    /// `Left` for an infix operator.
    pub fixity: Fixity,
    /// The tokens to declare. There are none if two operands stand side by side.
    pub tokens: Vec<TokenId>,
    /// Then the name to declare instead, unless the alternative can have none.
    pub name: Option<AlternativeName>,
    /// Whether it is a form such as `"if" e "then" e`, whose last operand usually takes all that it can.
    pub is_open_ended: bool,
}

/// The name of an alternative, or the one to give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlternativeName {
    pub text: String,
    pub is_new: bool,
}

fn name_of(grammar: &Grammar, alternative: &Alternative) -> Option<AlternativeName> {
    let own = grammar.nodes[alternative
        .node
        .filter(|_| grammar.notation == Notation::Ll)?]
    .name
    .clone();
    let is_free = |text: &String| {
        grammar
            .nodes
            .iter()
            .all(|node| node.name.as_ref() != Some(text))
            && grammar.tokens.iter().all(|token| token.name != *text)
    };
    let mut fresh =
        std::iter::once("Apply".to_string()).chain((2..).map(|number| format!("Apply{number}")));
    Some(AlternativeName {
        is_new: own.is_none(),
        text: own.or_else(|| fresh.find(is_free))?,
    })
}

/// In the order of the text, prefix forms first.
pub fn unranked_operators(written: &Written<'_>, rule: RuleId) -> Vec<Unranked> {
    let grammar = written.plain.grammar;
    let nfa = Nfa::new(&Columns::new(grammar, &[]));
    let left = LeftRecursion::new(grammar, &nfa);
    let operands = find_operands(written, &nfa, &left);
    let seeds = left.group[rule].map_or(&[][..], |group| &left.seeds[group]);
    let seeds = seeds.iter().map(|next_place| (next_place, false));
    let mut unranked: Vec<Unranked> = Vec::new();
    let mut seen = HashSet::new();
    for (next_place, has_left) in
        seeds.chain(left.after[rule].iter().map(|next_place| (next_place, true)))
    {
        let place = &nfa.places[next_place.place];
        let Kind::Symbol(symbol, next) = place.kind else {
            continue;
        };
        let alternative = &grammar.rules[place.rule].alternatives[place.alternative];
        if alternative.operator.is_some() {
            continue;
        }
        let has_right = operands.get(&(place.rule, place.alternative)) == Some(&rule);
        let fixity = match (has_left, has_right) {
            (false, false) => continue,
            (false, true) => Fixity::Prefix,
            (true, false) => Fixity::Postfix,
            (true, true) => Fixity::Left,
        };
        let is_juxtaposed = has_left && symbol == Symbol::Rule(rule);
        let mut tokens = match symbol {
            _ if is_juxtaposed => Vec::new(),
            _ => written.first_tokens(symbol),
        };
        tokens.retain(|&token| {
            declaration(grammar, token, has_left, has_right).is_none()
                && seen.insert((token, has_left))
        });
        let span = alternative.body.span;
        let is_unary = nfa
            .call(next)
            .is_some_and(|(_, after)| nfa.places[after].can_end);
        match unranked.last_mut() {
            Some(last) if (last.span, last.fixity) == (span, fixity) => last.tokens.extend(tokens),
            _ if tokens.is_empty() && !is_juxtaposed => {}
            _ => unranked.push(Unranked {
                span,
                fixity,
                tokens,
                name: name_of(grammar, alternative).filter(|_| is_juxtaposed),
                is_open_ended: !has_left && !is_unary,
            }),
        }
    }
    unranked
}
