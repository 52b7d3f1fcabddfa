//! Finds each `@prefer` alternative that only adds to the end of an unmarked one.
//!
//! ```text
//! s = "if" e s | @prefer "if" e s "else" s;       is read as       s = "if" e s (@prefer "else" s)?;
//! ```
//!
//! If the longer alternative were chosen at its `if`, it would win at the outermost of several nested `if`s, and take
//! the `else` from the innermost. As an optional end it is chosen at the `else`, which is what the user means by the
//! `@prefer`.

use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Grammar, Guard, Symbol, Wrapper};

/// A `@prefer` alternative that is read as an optional end of a shorter alternative.
pub(super) struct Longer<'a> {
    /// The index of this alternative in its choice. `shorter` is the index of the alternative that it extends.
    pub index: usize,
    pub shorter: usize,
    pub prefer: Span,
    /// The parts that come after those of the shorter alternative.
    pub rest: &'a [Expr],
}

/// The longer alternatives of a choice, in order. `None` stands for an alternative that must stay as it is.
pub(super) fn find<'a>(grammar: &Grammar, choices: &[Option<&'a Expr>]) -> Vec<Longer<'a>> {
    let longer = |(index, choice): (usize, &Option<&'a Expr>)| {
        let ExprKind::Wrap(Wrapper::Prefer(prefer), body) = &(*choice)?.kind else {
            return None;
        };
        let whole = parts(grammar, body)?;
        let length_if_shorter = |(other, choice): (usize, &Option<&Expr>)| {
            let front = parts(grammar, (*choice)?)?;
            let is_front = (1..whole.len()).contains(&front.len())
                && front.iter().zip(whole).all(|(a, b)| is_same(a, b));
            is_front.then_some((front.len(), other))
        };
        let fronts = choices
            .iter()
            .enumerate()
            .rev()
            .filter_map(length_if_shorter);
        let (length, shorter) = fronts.max_by_key(|&(length, _)| length)?;
        Some(Longer {
            index,
            shorter,
            prefer: *prefer,
            rest: &whole[length..],
        })
    };
    choices.iter().enumerate().filter_map(longer).collect()
}

/// The sequence of an alternative's parts. `None` if the alternative opens with `@prefer` or `@commit`, has a token
/// with a precedence, or has only optional parts.
fn parts<'a>(grammar: &Grammar, body: &'a Expr) -> Option<&'a [Expr]> {
    let parts = match &body.kind {
        ExprKind::Wrap(Wrapper::Prefer(_) | Wrapper::Commit(_), _) => return None,
        ExprKind::Sequence(parts) => parts,
        _ => std::slice::from_ref(body),
    };
    let is_operator = |part: &Expr| match unlabelled(part).kind {
        ExprKind::Symbol(Symbol::Token(token)) => !grammar.tokens[token].operators.is_empty(),
        _ => false,
    };
    (!parts.iter().any(is_operator) && !body.can_pass_nothing()).then_some(parts)
}

fn unlabelled(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Wrap(Wrapper::Label(_) | Wrapper::Template | Wrapper::AnyBut(_), inner) => {
            unlabelled(inner)
        }
        _ => expr,
    }
}

/// Whether two parts are written alike, but for their labels.
fn is_same(first: &Expr, second: &Expr) -> bool {
    let [first, second] = [first, second].map(unlabelled);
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
