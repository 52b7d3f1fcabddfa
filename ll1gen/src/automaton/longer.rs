//! Finds each `@prefer` alternative that only adds to the end of an unmarked one.
//!
//! ```text
//! s = "if" e s | @prefer "if" e s "else" s;       is read as       s = "if" e s (@prefer "else" s)?;
//! ```
//!
//! If the longer alternative were chosen at its `if`, it would win at the outermost of several nested `if`s, and take
//! the `else` from the innermost. As an optional end it is chosen at the `else`, which is what the user means by the
//! `@prefer`.
//!
//! The alternatives are compared as rows of parts, so brackets, labels and templates make no difference.

use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Grammar, Guard, Repetition, Symbol, Wrapper};

/// A `@prefer` alternative that is read as an optional end of a shorter alternative.
pub(super) struct Longer {
    /// The index of this alternative in its choice. `shorter` is the index of the alternative that it extends.
    pub index: usize,
    pub shorter: usize,
    pub prefer: Span,
    /// The parts that come after those of the shorter alternative.
    pub rest: Vec<Expr>,
}

/// The longer alternatives of a choice, in order. `None` stands for an alternative that must stay as it is.
pub(super) fn find(grammar: &Grammar, choices: &[Option<&Expr>]) -> Vec<Longer> {
    let marked: Vec<_> = choices.iter().map(|&choice| preferred(choice?)).collect();
    if marked.iter().all(Option::is_none) {
        return Vec::new();
    }
    let unmarked: Vec<_> = choices
        .iter()
        .map(|&choice| joinable_row(grammar, choice?))
        .collect();
    let longer = |(index, marked): (usize, Option<(Span, &Expr)>)| {
        let (prefer, body) = marked?;
        let mut whole = joinable_row(grammar, body)?;
        let length_if_shorter = |(other, front): (usize, &Option<Vec<Expr>>)| {
            let front = front.as_ref()?;
            let is_front = (1..whole.len()).contains(&front.len())
                && front.iter().zip(&whole).all(|(a, b)| is_same(a, b));
            is_front.then_some((front.len(), other))
        };
        let fronts = unmarked
            .iter()
            .enumerate()
            .rev()
            .filter_map(length_if_shorter);
        let (length, shorter) = fronts.max_by_key(|&(length, _)| length)?;
        Some(Longer {
            index,
            shorter,
            prefer,
            rest: whole.split_off(length),
        })
    };
    marked.into_iter().enumerate().filter_map(longer).collect()
}

/// If a `@prefer` marks the whole of an alternative: the mark, and what it marks.
fn preferred(body: &Expr) -> Option<(Span, &Expr)> {
    let [only] = without_brackets(body)[..] else {
        return None;
    };
    match &only.kind {
        ExprKind::Wrap(Wrapper::Prefer(prefer), marked) => Some((*prefer, marked)),
        _ => None,
    }
}

/// The row of an alternative's parts. `None` if the whole alternative is marked with `@prefer` or `@commit`, if it has
/// a token with a precedence, or if it has only optional parts.
fn joinable_row(grammar: &Grammar, body: &Expr) -> Option<Vec<Expr>> {
    let mut row = Vec::new();
    add_to_row(body, &mut row);
    let is_marked = matches!(&row[..], [only] if only.is_preferred());
    let is_operator = |part: &Expr| match part.kind {
        ExprKind::Symbol(Symbol::Token(token)) => !grammar.tokens[token].operators.is_empty(),
        _ => false,
    };
    (!is_marked && !row.iter().any(is_operator) && !body.can_pass_nothing()).then_some(row)
}

/// Adds the parts of an expression to a row. The copies that a repetition requires become parts of their own, so `x+`
/// adds `x` and `x*`.
fn add_to_row(expr: &Expr, row: &mut Vec<Expr>) {
    for part in without_brackets(expr) {
        let kind = match &part.kind {
            ExprKind::Repeat(repeated, Repetition::Plus) => {
                add_to_row(repeated, row);
                ExprKind::Repeat(repeated.clone(), Repetition::Star)
            }
            ExprKind::Wrap(Wrapper::Count, copies) => {
                let copies = copies.parts();
                let (required, optional) =
                    copies.split_at(copies.partition_point(|copy| copy.optional_part().is_none()));
                required.iter().for_each(|copy| add_to_row(copy, row));
                ExprKind::count(optional.to_vec(), part.span)
            }
            other => other.clone(),
        };
        row.push(Expr {
            kind,
            span: part.span,
        });
    }
}

/// The parts that an expression has in a row, with the brackets, labels and templates around them taken away.
fn without_brackets(expr: &Expr) -> Vec<&Expr> {
    let only_groups = match &expr.kind {
        ExprKind::Sequence(_) => true,
        ExprKind::Choice(parts) => parts.len() == 1,
        ExprKind::Wrap(Wrapper::Label(..) | Wrapper::Template | Wrapper::AnyBut(_), _) => true,
        _ => false,
    };
    if only_groups {
        expr.parts().iter().flat_map(without_brackets).collect()
    } else {
        vec![expr]
    }
}

/// Whether two expressions are written alike, but for their brackets, labels and templates.
fn is_same(first: &Expr, second: &Expr) -> bool {
    let [ours, theirs] = [first, second].map(without_brackets);
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| is_same_part(a, b))
}

fn is_same_part(first: &Expr, second: &Expr) -> bool {
    let is_same_form = match (&first.kind, &second.kind) {
        (ExprKind::Symbol(a), ExprKind::Symbol(b)) => a == b,
        (ExprKind::Repeat(_, a), ExprKind::Repeat(_, b)) => a == b,
        (ExprKind::Wrap(Wrapper::Guard(a), _), ExprKind::Wrap(Wrapper::Guard(b), _)) => {
            is_same_guard(a, b)
        }
        (ExprKind::Wrap(a, _), ExprKind::Wrap(b, _)) => {
            std::mem::discriminant(a) == std::mem::discriminant(b)
        }
        (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
    };
    let (ours, theirs) = (first.parts(), second.parts());
    is_same_form
        && ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(a, b)| is_same(a, b))
}

fn is_same_guard(first: &Guard, second: &Guard) -> bool {
    match (first, second) {
        (
            Guard::Next {
                tokens, is_negated, ..
            },
            Guard::Next {
                tokens: other_tokens,
                is_negated: is_other_negated,
                ..
            },
        ) => (tokens, is_negated) == (other_tokens, is_other_negated),
        (Guard::Spacing(a), Guard::Spacing(b)) => a == b,
        (Guard::End, Guard::End) => true,
        _ => false,
    }
}
