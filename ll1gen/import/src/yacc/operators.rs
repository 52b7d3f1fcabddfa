//! From yacc's precedence to ranks.
//!
//! yacc compares the precedence of a finished alternative with that of the next token. So an operator has
//! two strengths: to its left that of its first token, and to its right that of its alternative. A rank is
//! both at once, which is the same unless another operator lies between the two.
//!
//! One line of yacc can also hold operators of several forms, and each form needs a level here:
//!
//! ```text
//! %left '-'       - a - b  is  (- a) - b      so the prefix form goes above the infix one
//! %right '-'      - a - b  is  - (a - b)      and here below it
//! ```

use std::collections::HashSet;

use ll1gen::tooling::collections::reachable;
use ll1gen::tooling::{Code, Diagnostic, Fixity, Span};

use super::Strengths;
use super::declarations::{Declarations, Side, Strength};
use crate::model::{Document, Expr, Facts, Rank, Terminal};
use crate::source::Original;

/// The levels that one line of yacc may need, from the loosest.
const FORMS: [(Fixity, Side); 7] = [
    (Fixity::Postfix, Side::Left),
    (Fixity::Prefix, Side::Right),
    (Fixity::Left, Side::Left),
    (Fixity::Nonassoc, Side::Neither),
    (Fixity::Right, Side::Right),
    (Fixity::Prefix, Side::Left),
    (Fixity::Postfix, Side::Right),
];

struct Operator {
    /// The indices of its rule, and of its alternative in that.
    place: (usize, usize),
    span: Span,
    /// The rule of its operands.
    operand: usize,
    /// If it has a left operand, the strengths of the tokens that it opens with.
    leftward: Option<Vec<Option<Strength>>>,
    /// If it has a right operand, the strength of its alternative.
    rightward: Option<Option<Strength>>,
}

pub(super) fn rank(
    document: &mut Document,
    declarations: &Declarations,
    strengths: &Strengths,
    original: &mut Original<'_>,
) {
    let mut operators = find(document, declarations, strengths);
    let with_right: HashSet<_> = operators
        .iter()
        .filter(|own| own.rightward.is_some())
        .map(|own| own.operand)
        .collect();
    operators.retain(|operator| with_right.contains(&operator.operand));
    for operator in &operators {
        let (rule, alternative) = operator.place;
        document.items[rule].alternatives[alternative].rank = operator.rank();
        let (low, high) = operator.extent();
        let is_between = |other: &&Operator| {
            let (its_low, its_high) = other.extent();
            other.operand == operator.operand
                && other.place != operator.place
                && its_low <= high
                && low <= its_high
        };
        if let Some(other) = operators
            .iter()
            .find(is_between)
            .filter(|_| low != high && operator.rank().is_some())
        {
            let message = "this operator has several precedences in yacc, and gets just one";
            let warning = Diagnostic::new(Code::Inexact, operator.span, message)
                .there(other.span, "beside this, it may group otherwise");
            original.diagnostics.push(warning.note("yacc takes that of its first token on the left, and that of the alternative on the right"));
        }
    }
}

pub(super) fn strength_of(token: &Terminal, declarations: &Declarations) -> Option<Strength> {
    match token {
        Terminal::Named(name) => declarations.strength(name),
        Terminal::Literal(literal) => declarations.strength_of_text(&literal.text),
        Terminal::Class(_) | Terminal::Any => None,
    }
}

fn find(document: &Document, declarations: &Declarations, strengths: &Strengths) -> Vec<Operator> {
    let facts = Facts::of(document);
    let groups = facts.left_groups();
    let rule_of = |expr: &Expr| facts.rule(expr.name()?);
    let stands_in = facts.stands_in();
    let mut operators = Vec::new();
    for (index, item) in document
        .items
        .iter()
        .enumerate()
        .filter(|(_, item)| item.role.is_rule())
    {
        let can_be = reachable(&stands_in, [index]);
        for (number, alternative) in item.alternatives.iter().enumerate() {
            let elements @ [first, .., last] = alternative.body.elements() else {
                continue;
            };
            let left = rule_of(first)
                .filter(|&rule| groups[rule].is_some() && groups[rule] == groups[index]);
            let right = rule_of(last).filter(|&rule| groups[rule].is_some() && can_be[rule]);
            let Some(operand) = left.or(right) else {
                continue;
            };
            let openers = || facts.first(&elements[1..]).into_iter();
            operators.push(Operator {
                place: (index, number),
                span: Span {
                    end: last.span.end,
                    ..first.span
                },
                operand,
                leftward: left.map(|_| {
                    openers()
                        .map(|token| strength_of(&token, declarations))
                        .collect()
                }),
                rightward: right.map(|_| strengths.get(&alternative.body.span).copied()),
            });
        }
    }
    operators
}

impl Operator {
    /// The levels of the tokens that it opens with. yacc shifts one that has none, as if it were the tightest.
    fn levels_leftward(&self) -> impl Iterator<Item = usize> {
        let strengths = self.leftward.iter().flatten();
        strengths.map(|strength| strength.map_or(usize::MAX, |known| known.level))
    }

    /// Its loosest and its tightest level. After an alternative that has none, yacc shifts too.
    fn extent(&self) -> (usize, usize) {
        let rightward = self
            .rightward
            .map(|strength| strength.map_or(0, |known| known.level));
        let levels: Vec<_> = self.levels_leftward().chain(rightward).collect();
        (
            levels.iter().copied().min().unwrap_or(0),
            levels.iter().copied().max().unwrap_or(0),
        )
    }

    /// `None` if yacc always shifts, which is what the order of alternatives does too.
    fn rank(&self) -> Option<Rank> {
        let leftward = self.leftward.iter().flatten().flatten().copied();
        let Strength { level, side } = self
            .rightward
            .flatten()
            .or(leftward.max_by_key(|known| known.level))?;
        let form = match (&self.leftward, self.rightward) {
            (Some(_), Some(rightward)) => {
                let against_itself = self
                    .levels_leftward()
                    .max()
                    .cmp(&rightward.map(|known| known.level));
                let side = match against_itself {
                    std::cmp::Ordering::Less => Side::Left,
                    std::cmp::Ordering::Equal => side,
                    std::cmp::Ordering::Greater => Side::Right,
                };
                let is_infix = |fixity| !matches!(fixity, Fixity::Prefix | Fixity::Postfix);
                FORMS
                    .iter()
                    .position(|&(fixity, own)| is_infix(fixity) && own == side)?
            }
            (leftward, _) => {
                let fixity = if leftward.is_some() {
                    Fixity::Postfix
                } else {
                    Fixity::Prefix
                };
                let side = if side == Side::Neither {
                    Side::Left
                } else {
                    side
                };
                FORMS.iter().position(|&form| form == (fixity, side))?
            }
        };
        Some(Rank {
            height: level * FORMS.len() + form,
            fixity: FORMS[form].0,
        })
    }
}
