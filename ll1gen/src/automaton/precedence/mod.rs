//! Finds the operators of left-recursive rules, and their levels.
//!
//! `e = e "+" e | e "*" e | N` gives `1 + 2 * 3` two trees, and the declarations must pick one. A rule
//! for each level would do that, but every number would then pass through all those rules. So this is
//! precedence climbing, built into the diagrams: an operator's right operand is a call of the same rule
//! that only takes operators from some level up.
//!
//! ```text
//! left "+";  left "*";            levels 1 and 2
//!
//! e from 0:  N ("+" e from 2 | "*" e from 3)*
//! e from 2:  N ("*" e from 3)*
//! e from 3:  N
//! ```
//!
//! After `1 + 2`, the operand may take `*`, or return and leave it to its caller. It must not do the
//! latter, so its return sets a *bar*: until the next token is taken, no operator of its level or a
//! tighter one may start. [`Level`](crate::analysis::machine::Level) has that rule.

mod forms;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use forms::Opener;

use super::left::LeftRecursion;
use super::nfa::{Kind, Nfa};
use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::graph;
use crate::base::source::Span;
use crate::grammar::{Fixity, Grammar, Operator, RuleId, Symbol, TokenId};

pub(super) struct Precedence<'a> {
    written: &'a Written<'a>,
    nfa: &'a Nfa,
    /// The alternatives that end in an operand, with the operand's rule. Each is one of that rule's own, or of a
    /// rule that stands alone in one of those: `expr = sum | ...; sum = expr "+" expr;`.
    operands: HashMap<(RuleId, usize), RuleId>,
    has_operands: HashSet<RuleId>,
    /// The rules that have such an alternative.
    ends_in_operand: HashSet<RuleId>,
    /// For each rule, the tokens that open its ranked operators after a left operand.
    openers: HashMap<RuleId, Vec<Opener>>,
    /// For each middle operand, the operators that its form waits for.
    awaited: HashMap<usize, Vec<TokenId>>,
    /// Whether some alternative has a level of its own.
    pub has_named_levels: bool,
    /// A rule that may begin empty cannot be an operator, since its first token may not be its own.
    may_begin_empty: Vec<bool>,
    /// The declarations that ranked something.
    used: HashSet<Span>,
    rules: BTreeSet<RuleId>,
}

/// One way to read a symbol that may be an operator.
pub(super) struct OperatorRole {
    /// The rule whose operator it is, and its declaration.
    pub operator: Option<(RuleId, Operator)>,
    /// The tokens that it starts with, if it is an operator or only a part of its symbol.
    pub tokens: Vec<TokenId>,
    /// Whether the symbol is a rule that also starts with tokens of other levels.
    pub is_partial: bool,
}

impl OperatorRole {
    /// The role of a symbol that is no operator.
    pub const PLAIN: Self = Self {
        operator: None,
        tokens: Vec::new(),
        is_partial: false,
    };

    pub fn leave_out(&mut self, tokens: &[TokenId]) {
        let count = self.tokens.len();
        self.tokens.retain(|token| !tokens.contains(token));
        self.is_partial |= self.tokens.len() < count;
    }
}

/// The alternatives that end in an operand, with the operand's rule.
pub(super) fn find_operands(
    written: &Written<'_>,
    nfa: &Nfa,
    left: &LeftRecursion,
) -> HashMap<(RuleId, usize), RuleId> {
    let grammar = written.plain.grammar;
    let mut operands = HashMap::new();
    // For each rule, the rules that have it alone as an alternative.
    let mut stands_in = vec![Vec::new(); grammar.rules.len()];
    for rule in grammar.rule_ids() {
        for next_place in nfa.first_places(rule) {
            if let Some((callee, next)) = nfa.call(next_place.place)
                && matches!(nfa.places[next].kind, Kind::End)
            {
                stands_in[callee].push(rule.0);
            }
        }
    }
    for (number, place) in nfa.places.iter().enumerate() {
        if let Some((callee, next)) = nfa.call(number)
            && nfa.places[next].can_end
            && left.group[callee].is_some()
            && !left.corners.contains(&number)
            && let own = grammar.operand_rule(place.rule)
            && (callee == own || graph::path(&stands_in, own.0, callee.0).is_some())
        {
            operands.insert((place.rule, place.alternative), callee);
        }
    }
    operands
}

/// For each rule, whether it can be empty or can begin with a rule that can.
fn may_begin_empty(written: &Written<'_>, nfa: &Nfa) -> Vec<bool> {
    let grammar = written.plain.grammar;
    let mut begun_by = vec![Vec::new(); grammar.rules.len()];
    for (rule, callees) in nfa.first_calls().into_iter().enumerate() {
        for callee in callees {
            begun_by[callee].push(rule);
        }
    }
    let nullable = grammar.rule_ids().filter(|&rule| written.is_nullable(rule));
    graph::reachable(&begun_by, nullable.map(|rule| rule.0))
}

impl<'a> Precedence<'a> {
    pub fn new(written: &'a Written<'a>, nfa: &'a Nfa, left: &LeftRecursion) -> Self {
        let grammar = written.plain.grammar;
        let operands = if grammar.operators().next().is_some() {
            find_operands(written, nfa, left)
        } else {
            HashMap::new()
        };
        let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut this = Self {
            written,
            nfa,
            has_operands: operands.values().copied().collect(),
            ends_in_operand: operands.keys().map(|&(rule, _)| rule).collect(),
            operands,
            openers: HashMap::new(),
            awaited: HashMap::new(),
            has_named_levels: alternatives.any(|alternative| alternative.operator.is_some()),
            may_begin_empty: may_begin_empty(written, nfa),
            used: HashSet::new(),
            rules: BTreeSet::new(),
        };
        this.openers = this
            .has_operands
            .iter()
            .map(|&rule| (rule, this.find_openers(rule, left)))
            .collect();
        let awaited = (0..nfa.places.len()).filter(|place| !left.corners.contains(place));
        this.awaited = awaited
            .filter_map(|place| Some((place, this.find_awaited(place)?)))
            .collect();
        this
    }

    fn own_level(&self, place: usize) -> Option<Operator> {
        let place = &self.nfa.places[place];
        self.written.plain.grammar.rules[place.rule].alternatives[place.alternative].operator
    }

    /// The role of a symbol in an alternative that has a level of its own.
    fn named_role(
        &mut self,
        rule: RuleId,
        symbol: Symbol,
        declared: Operator,
        has_left: bool,
    ) -> OperatorRole {
        self.used.insert(declared.span);
        self.rules.insert(rule);
        let mut role = OperatorRole {
            operator: Some((rule, declared)),
            tokens: self.written.first_tokens(symbol),
            is_partial: false,
        };
        // In `f - x` the sign is the binary operator, and does not open an operand beside `f`.
        if has_left && symbol == Symbol::Rule(rule) {
            let binary = self.openers[&rule].iter().filter(|opener| opener.is_binary);
            role.leave_out(&Vec::from_iter(binary.map(|opener| opener.token)));
        }
        role
    }

    /// The roles of a place that opens its alternative, or that comes right after the left corner `after`.
    ///
    /// There are several if the place is a rule such as `op = "+" | "*"`: one for each level.
    pub fn roles(&mut self, place: usize, after: Option<RuleId>) -> Vec<OperatorRole> {
        let own_level = self.own_level(place);
        let place = &self.nfa.places[place];
        let operand = self.operands.get(&(place.rule, place.alternative)).copied();
        let grammar = self.written.plain.grammar;
        let Some(rule) = after
            .map(|corner| grammar.operand_rule(corner))
            .or(operand)
            .filter(|rule| self.has_operands.contains(rule))
        else {
            return vec![OperatorRole::PLAIN];
        };
        let Kind::Symbol(symbol, _) = place.kind else {
            return vec![OperatorRole::PLAIN];
        };
        if let Some(declared) = own_level {
            return vec![self.named_role(rule, symbol, declared, after.is_some())];
        }
        if symbol
            .rule()
            .is_some_and(|callee| self.may_begin_empty[callee])
        {
            return vec![OperatorRole::PLAIN];
        }
        let mut by_level = BTreeMap::new();
        for token in self.written.first_tokens(symbol) {
            let declared = declaration(
                self.written.plain.grammar,
                token,
                after.is_some(),
                operand.is_some(),
            );
            if let Some(declared) = declared {
                self.used.insert(declared.span);
                self.rules.insert(rule);
            }
            let level = declared.map(|declared| declared.level);
            let role = by_level.entry(level).or_insert(OperatorRole {
                operator: declared.map(|declared| (rule, declared)),
                ..OperatorRole::PLAIN
            });
            role.tokens.push(token);
        }
        let is_partial = by_level.len() > 1;
        let roles = by_level.into_values();
        roles
            .map(|role| OperatorRole { is_partial, ..role })
            .collect()
    }

    /// Whether some operand may take the operators of a level, so that its return can bar them.
    pub fn can_be_barred(&self, level: usize) -> bool {
        let mut operators = self.written.plain.grammar.operators();
        operators.any(|other| other.fixity != Fixity::Postfix && other.operand_level() <= level)
    }

    pub fn starts(&self, rule: RuleId, token: TokenId) -> bool {
        self.written.first(rule).contains(token.0)
    }

    /// The rules whose operators were ranked.
    pub fn rules(&self) -> Vec<RuleId> {
        self.rules.iter().copied().collect()
    }

    pub fn warn_of_unused(&self, diagnostics: &mut Diagnostics) {
        let operators = self.written.plain.grammar.operators();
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

/// The declaration that fits a token by the operands around it. After a left operand, an infix
/// and a postfix level each stand in for the other.
pub(super) fn declaration(
    grammar: &Grammar,
    token: TokenId,
    has_left: bool,
    has_right: bool,
) -> Option<Operator> {
    let declared = &grammar.tokens[token].operators;
    let find = |fixities: &[Fixity]| {
        declared
            .iter()
            .copied()
            .find(|operator| fixities.contains(&operator.fixity))
    };
    let infix = find(&[Fixity::Left, Fixity::Right, Fixity::Nonassoc]);
    let postfix = find(&[Fixity::Postfix]);
    match (has_left, has_right) {
        (false, _) => find(&[Fixity::Prefix]),
        (true, true) => infix.or(postfix),
        (true, false) => postfix.or(infix),
    }
}
