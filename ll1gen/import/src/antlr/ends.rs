//! Moves `EOF` in a token to the end of an alternative, the only place where a pattern can look for it.
//!
//! ```text
//! ("\n" | EOF)+      becomes      "\n"+ | "\n"* EOF
//! ```

use ll1gen::tooling::{Repetition, limits};

use crate::model::{Document, Emptiness, Expr, Facts, Kind, Role};

/// The most optional parts that can stand after an `EOF`. Each copies those before it.
const MAX_ENDS: usize = 200;

pub(super) fn move_last(document: &mut Document) {
    let facts = Facts::of(document);
    let mut users = vec![Vec::new(); document.items.len()];
    let mut direct = Vec::new();
    for (index, item) in document
        .items
        .iter()
        .enumerate()
        .filter(|(_, item)| !item.role.is_rule())
    {
        item.uses()
            .into_iter()
            .filter_map(|name| facts.index(name))
            .for_each(|used| users[used].push(index));
        if facts
            .body(index)
            .contains(&|expr| matches!(expr.kind, Kind::End))
        {
            direct.push(index);
        }
    }
    let mut mover = Mover {
        has_end: ll1gen::tooling::collections::reachable(&users, direct),
        facts,
        steps: 0,
    };
    for (index, item) in document.items.iter_mut().enumerate() {
        if !mover.has_end[index] {
            continue;
        }
        let body = item.body();
        if let Some(moved) = mover.moved(&body) {
            item.set_body(moved);
        }
    }
}

struct Mover {
    facts: Facts,
    /// Whether each item has `EOF`, perhaps by way of others.
    has_end: Vec<bool>,
    steps: usize,
}

impl Mover {
    /// `None` if the pattern is good as it is, or too large, which the build then reports.
    fn moved(&mut self, pattern: &Expr) -> Option<Expr> {
        let pattern_in_full = self.opened(pattern, 0)?;
        if is_only_last(&pattern_in_full) {
            return None;
        }
        let ending = Expr::sequence(
            [self.up_to_end(&pattern_in_full), Kind::End.at(pattern.span)],
            pattern.span,
        );
        Some(Expr::choice(
            [without_end(&pattern_in_full), ending],
            pattern.span,
        ))
    }

    /// An expression with the names that hold an `EOF` written out.
    fn opened(&mut self, expr: &Expr, depth: usize) -> Option<Expr> {
        self.steps += 1;
        if depth > limits::EXPANDED_NESTING || self.steps > limits::SYMBOLS {
            return None;
        }
        if let Some(index) = expr
            .name()
            .and_then(|name| self.facts.index(name))
            .filter(|&index| self.has_end[index])
        {
            return self.opened(&self.facts.body(index).clone(), depth + 1);
        }
        self.steps += expr.parts().len();
        let mut opened = expr.clone();
        for part in opened.parts_mut() {
            *part = self.opened(part, depth + 1)?;
        }
        Some(opened)
    }

    /// The texts that an expression matches by way of an `EOF`.
    fn up_to_end(&self, expr: &Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            Kind::End => Expr::empty(span),
            Kind::Choice(parts) => {
                Expr::choice(parts.iter().map(|part| self.up_to_end(part)), span)
            }
            Kind::Sequence(parts) => {
                let can_be_empty =
                    |part: &Expr| self.facts.emptiness(part, Role::Token) > Emptiness::Never;
                let optional = parts
                    .iter()
                    .rev()
                    .take(MAX_ENDS)
                    .take_while(|part| can_be_empty(part))
                    .count();
                let places = parts.len().saturating_sub(optional + 1)..parts.len();
                let ending_at = |index: usize| {
                    let last = self.up_to_end(&parts[index]);
                    let front = parts[..index]
                        .iter()
                        .take_while(|_| !last.is_never())
                        .map(without_end);
                    Expr::sequence(Vec::from_iter(front).into_iter().chain([last]), span)
                };
                Expr::choice(places.map(ending_at), span)
            }
            Kind::Repeat(part, Repetition::Optional) | Kind::Lazy(part, Repetition::Optional) => {
                self.up_to_end(part)
            }
            Kind::Repeat(part, _) => Expr::sequence(
                [
                    without_end(part).repeated(Repetition::Star),
                    self.up_to_end(part),
                ],
                span,
            ),
            Kind::Lazy(part, _) => {
                let rounds = Kind::Lazy(Box::new(without_end(part)), Repetition::Star).at(span);
                Expr::sequence([rounds, self.up_to_end(part)], span)
            }
            _ => Expr::never(span),
        }
    }
}

fn without_end(expr: &Expr) -> Expr {
    let mut expr = expr.clone();
    expr.rewrite(&mut |part| match part.kind {
        Kind::End => *part = Expr::never(part.span),
        _ => part.prune(),
    });
    expr
}

/// Whether nothing can come after an `EOF` in an expression.
fn is_only_last(expr: &Expr) -> bool {
    let has_none = |expr: &Expr| !expr.contains(&|part| matches!(part.kind, Kind::End));
    match &expr.kind {
        Kind::End => true,
        Kind::Choice(_) | Kind::Repeat(_, Repetition::Optional) => {
            expr.parts().iter().all(is_only_last)
        }
        Kind::Sequence(parts) => parts
            .split_last()
            .is_none_or(|(last, front)| is_only_last(last) && front.iter().all(has_none)),
        _ => has_none(expr),
    }
}
