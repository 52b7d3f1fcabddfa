//! Finds the operators of left-recursive rules, and their levels.
//!
//! An operator's right operand is a call of the rule that only takes operators from some level up. So there is one
//! diagram for each level, and an atom costs the same however many levels there are.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::left::LeftRecursion;
use super::nfa::{Kind, Nfa};
use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::graph;
use crate::base::source::Span;
use crate::grammar::{Fixity, Operator, RuleId, Symbol, TokenId};

pub(super) struct Precedence<'a> {
    written: &'a Written<'a>,
    nfa: &'a Nfa,
    /// The alternatives that end in an operand, with the operand's rule. Each is one of that rule's own, or of a
    /// rule that stands alone in one of those: `expr = sum | ...; sum = expr "+" expr;`.
    operands: HashMap<(RuleId, usize), RuleId>,
    has_operands: HashSet<RuleId>,
    /// For each rule, whether its first token is found without passing a rule that can be empty.
    leads_firmly: Vec<bool>,
    used: HashSet<Span>,
    rules: BTreeSet<RuleId>,
}

/// One way to read a symbol that may be an operator.
pub(super) struct Reading {
    pub operator: Option<(RuleId, Operator)>,
    /// The tokens that it starts with, if it is an operator or only a part of its symbol.
    pub tokens: Vec<TokenId>,
    /// Whether the symbol is a rule that also starts with other tokens.
    pub is_partial: bool,
}

impl<'a> Precedence<'a> {
    pub fn new(written: &'a Written<'a>, nfa: &'a Nfa, left: &LeftRecursion) -> Self {
        let grammar = written.plain.grammar;
        let (mut stands_in, mut begins) = (
            vec![Vec::new(); grammar.rules.len()],
            vec![Vec::new(); grammar.rules.len()],
        );
        let mut loose = Vec::new();
        for rule in grammar.rule_ids() {
            loose.extend(written.is_nullable(rule).then_some(rule.0));
            for (callee, next) in nfa
                .first_leaves(rule)
                .iter()
                .filter_map(|leaf| nfa.call(leaf.place))
            {
                begins[callee].push(rule.0);
                stands_in[callee]
                    .extend(matches!(nfa.places[next].kind, Kind::End).then_some(rule.0));
            }
        }
        let mut operands = HashMap::new();
        let has_operators = grammar
            .tokens
            .iter()
            .any(|token| !token.operators.is_empty());
        for (number, place) in nfa.places.iter().enumerate().filter(|_| has_operators) {
            if let Some((callee, next)) = nfa.call(number)
                && nfa.places[next].can_end
                && left.group[callee].is_some()
                && !left.corners.contains(&number)
                && (callee == place.rule
                    || graph::path(&stands_in, place.rule.0, callee.0).is_some())
            {
                operands.insert((place.rule, place.alternative), callee);
            }
        }
        let leads_firmly = graph::reachable(&begins, loose)
            .into_iter()
            .map(|is_loose| !is_loose)
            .collect();
        let has_operands = operands.values().copied().collect();
        Self {
            written,
            nfa,
            operands,
            has_operands,
            leads_firmly,
            used: HashSet::new(),
            rules: BTreeSet::new(),
        }
    }

    /// The readings of a place that opens its alternative, or that comes right after the left corner `after`.
    pub fn readings(&mut self, place: usize, after: Option<RuleId>) -> Vec<Reading> {
        const INFIX: [Fixity; 3] = [Fixity::Left, Fixity::Right, Fixity::Nonassoc];
        let plain = vec![Reading {
            operator: None,
            tokens: Vec::new(),
            is_partial: false,
        }];
        let place = &self.nfa.places[place];
        let operand = self.operands.get(&(place.rule, place.alternative)).copied();
        let Some(rule) = after
            .or(operand)
            .filter(|rule| self.has_operands.contains(rule))
        else {
            return plain;
        };
        let tokens = match place.kind {
            Kind::Symbol(Symbol::Token(token), _) => vec![token],
            Kind::Symbol(Symbol::Rule(callee), _) if self.leads_firmly[callee] => {
                self.written.first(callee).iter().map(TokenId).collect()
            }
            _ => return plain,
        };
        let mut by_level = BTreeMap::new();
        for token in tokens {
            let declared = &self.written.plain.grammar.tokens[token].operators;
            let find = |fixities: &[Fixity]| {
                declared
                    .iter()
                    .copied()
                    .find(|operator| fixities.contains(&operator.fixity))
            };
            let operator = match (after, operand) {
                (None, _) => find(&[Fixity::Prefix]),
                (Some(_), Some(_)) => find(&INFIX).or(find(&[Fixity::Postfix])),
                (Some(_), None) => find(&[Fixity::Postfix]).or(find(&INFIX)),
            };
            self.used.extend(operator.map(|operator| operator.span));
            self.rules.extend(operator.map(|_| rule));
            by_level
                .entry(operator.map(|operator| operator.level))
                .or_insert((operator, Vec::new()))
                .1
                .push(token);
        }
        let is_partial = by_level.len() > 1;
        let reading = |(operator, tokens): (Option<Operator>, _)| Reading {
            operator: operator.map(|o| (rule, o)),
            tokens,
            is_partial,
        };
        by_level.into_values().map(reading).collect()
    }

    pub fn starts(&self, rule: RuleId, token: TokenId) -> bool {
        self.written.first(rule).contains(token.0)
    }

    /// The rules whose operators were ranked.
    pub fn rules(&self) -> Vec<RuleId> {
        self.rules.iter().copied().collect()
    }

    pub fn warn_of_unused(&self, diagnostics: &mut Diagnostics) {
        let operators = self
            .written
            .plain
            .grammar
            .tokens
            .iter()
            .flat_map(|token| &token.operators);
        for operator in operators.filter(|operator| !self.used.contains(&operator.span)) {
            let warning =
                Diagnostic::new(Code::Unused, operator.span, "this precedence is never used");
            diagnostics
                .push(warning.note(
                    "it applies in a rule such as `e = e \"+\" e | \"-\" e | e \"!\" | ...`",
                ));
        }
    }
}
