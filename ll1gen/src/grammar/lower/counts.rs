//! Counted repetition in rules: `x{2,4}` is `x x (x x?)?`.

use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Repetition};

/// More optional copies than this stand side by side in a [long count](ExprKind::count), so that the expression stays
/// shallow. The stages that make automata link those copies as if they were nested. Otherwise every later copy could
/// come next in each state, and the work would grow with the square of the count or faster.
const MAX_NESTED: u32 = 16;

/// At least the size and the depth of the copies, given those of one.
pub(super) fn extent(
    (size, depth): (usize, usize),
    least: u32,
    most: Option<u32>,
) -> (usize, usize) {
    let copies = most.unwrap_or(least + 1);
    let nested = Some(copies - least).filter(|&optional| optional <= MAX_NESTED);
    (
        copies as usize * (size + 2),
        depth + 2 * nested.unwrap_or(1) as usize + 1,
    )
}

pub(super) fn spell_out(part: &Expr, least: u32, most: Option<u32>, span: Span) -> ExprKind {
    // In `(x?){1000}`, any copy could be the one that takes an `x`, and the tree is the same. So it is read as
    // `x{0,1000}`.
    if let Some(inner) = part.optional_part()
        && most.is_some_and(|most| most > MAX_NESTED)
    {
        return spell_out(inner, 0, most, span);
    }
    let expr = |kind| Expr { kind, span };
    let repeat = |part, repetition| expr(ExprKind::Repeat(Box::new(part), repetition));
    let mut parts = vec![part.clone(); least as usize];
    let optional = repeat(part.clone(), Repetition::Optional);
    match most.map(|most| most - least) {
        None => parts.push(repeat(part.clone(), Repetition::Star)),
        Some(count @ 1..=MAX_NESTED) => {
            let nest = |rest, _| {
                repeat(
                    expr(ExprKind::Sequence(vec![part.clone(), rest])),
                    Repetition::Optional,
                )
            };
            parts.push((1..count).fold(optional, nest));
        }
        Some(0) => {}
        Some(count) => {
            parts.extend(vec![optional; count as usize]);
            return ExprKind::count(parts, span);
        }
    }
    ExprKind::Sequence(parts)
}
