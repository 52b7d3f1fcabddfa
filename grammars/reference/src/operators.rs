//! What precedence says of a way: whether it is an operator, and which operators its last operand may take.

use ll1gen::tooling::ast::Fixity;

use super::Reference;
use crate::rules::{Level, Term};
use crate::ways::{Callee, Part, Way};

/// An operator: the rule that its operands are calls of, and its level.
pub type Operator = (usize, Level);

impl Reference {
    /// Whether an alternative can end before it reads another symbol.
    pub fn can_end(&self, rest: &[Part<'_>]) -> bool {
        let ways = self.ways(rest);
        ways.iter()
            .any(|way| matches!(way.symbol.term, Term::End(_)))
    }

    /// The index of the alternative that a way is in.
    fn alternative_of(&self, way: &Way<'_>) -> Option<usize> {
        let mut terms = [way.symbol].into_iter().chain(way.rest.first().copied());
        terms.find_map(|part| last_end(part.term))
    }

    /// The left-recursive rule that a way's alternative can end with. The alternative must belong to that rule, or to a
    /// rule whose call is a whole alternative of that rule, as `sum` is in `e = sum | N; sum = e "+" e;`.
    pub fn right_operand(&self, way: &Way<'_>) -> Option<Callee> {
        let owner = self.rules.alternatives[self.alternative_of(way)?].rule;
        let mut ways = vec![way.clone()];
        let mut seen = Vec::new();
        while let Some(way) = ways.pop() {
            if seen.contains(&&raw const *way.symbol.term) {
                continue;
            }
            seen.push(&raw const *way.symbol.term);
            let is_operand = |&callee: &Callee| {
                self.can_end(&way.rest)
                    && !self.growths(callee).is_empty()
                    && self.stands_in(owner, callee)
            };
            if let Some(operand) = way.callee().filter(is_operand) {
                return Some(operand);
            }
            ways.extend(self.ways(&way.rest));
        }
        None
    }

    fn stands_in(&self, inner: usize, outer: Callee) -> bool {
        let is_alone = |way: &Way<'_>| matches!(&self.ways(&way.rest)[..], [only] if matches!(only.symbol.term, Term::End(_)));
        let alone = self.openings(outer).into_iter().filter(is_alone);
        inner == outer.0
            || alone
                .filter_map(|way| way.callee())
                .any(|next| self.stands_in(inner, next))
    }

    /// The operator that a way opens if its first token is `token`. The way comes after the operand `left`, or for
    /// `None`, at the start of its alternative.
    pub fn operator(&self, way: &Way<'_>, left: Option<Callee>, token: usize) -> Option<Operator> {
        if matches!(way.symbol.term, Term::End(_)) {
            return None;
        }
        let right = self.right_operand(way);
        let (rule, _) = left.or(right)?;
        let declared = |fixities: &[Fixity]| {
            let mut levels = self.rules.token_levels.iter();
            let found = levels.find(|(own, level)| *own == token && fixities.contains(&level.1));
            found.map(|&(_, level)| level)
        };
        let infix = declared(&[Fixity::Left, Fixity::Right, Fixity::Nonassoc]);
        let postfix = declared(&[Fixity::Postfix]);
        let of_token = match (left, right) {
            (None, _) => declared(&[Fixity::Prefix]),
            (Some(_), Some(_)) => infix.or(postfix),
            (Some(_), None) => postfix.or(infix),
        };
        let own = self.rules.alternatives[self.alternative_of(way)?].level;
        Some((rule, own.or(of_token)?))
    }

    /// `None` if a token opens no operator of a rule that has a precedence. Otherwise, whether it opens a binary one.
    pub fn opens_operator(&self, rule: Callee, token: usize) -> Option<bool> {
        let is_opened = |way: &&Way<'_>| {
            way.callee().is_none_or(|callee| callee.0 != rule.0)
                && self.first_tokens(way, &[]).0.contains(&token)
                && self.operator(way, Some(rule), token).is_some()
        };
        let growths = self.growths(rule);
        let opened = growths.iter().filter(is_opened);
        opened.map(|way| self.has_only_operand(way, rule.0)).max()
    }

    /// Whether all that is left after a way's symbol can be one operand.
    fn has_only_operand(&self, way: &Way<'_>, rule: usize) -> bool {
        let is_operand = |next: &Way<'_>| {
            next.callee().is_some_and(|callee| callee.0 == rule) && self.can_end(&next.rest)
        };
        self.ways(&way.rest).iter().any(is_operand)
    }

    /// The operator tokens that a middle operand must leave to its own alternative, such as `and` in
    /// `e "between" e "and" e`.
    pub fn awaited(&self, call: &Way<'_>, callee: Callee) -> Vec<usize> {
        let alternative = self
            .alternative_of(call)
            .map(|own| &self.rules.alternatives[own]);
        let is_named = alternative.is_some_and(|alternative| alternative.level.is_some());
        let ends_alike = self
            .right_operand(call)
            .is_some_and(|last| last.0 == callee.0);
        if self.can_end(&call.rest) || !is_named && !ends_alike {
            return Vec::new();
        }
        let awaited = |next: &Way<'_>| {
            let Term::Token(token) = *next.symbol.term else {
                return None;
            };
            let is_binary = self.opens_operator(callee, token)?;
            (is_named || is_binary && self.has_only_operand(next, callee.0)).then_some(token)
        };
        self.ways(&call.rest).iter().filter_map(awaited).collect()
    }
}

/// The index of the alternative whose `Term::End` is the last part of a term.
fn last_end(term: &Term) -> Option<usize> {
    match term {
        Term::End(alternative) => Some(*alternative),
        Term::Sequence(terms) | Term::Choice(terms) => last_end(terms.last()?),
        _ => None,
    }
}
