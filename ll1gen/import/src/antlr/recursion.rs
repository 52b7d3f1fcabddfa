//! Tokens that use themselves. ANTLR's lexer has a stack for them, and ours is a finite automaton.
//!
//! Recursion at a token's end becomes a loop, and a comment that nests becomes `nested`. Any other is
//! written out to a fixed depth, with a warning.

use std::collections::{BTreeMap, HashMap};

use ll1gen::tooling::collections::cyclic_components;
use ll1gen::tooling::{Code, Diagnostic, Repetition};

use crate::model::{Class, Document, Expr, Facts, Item, Kind, Member, Names, Role};
use crate::source::Original;

/// The most parts that one token may come to when it is written out.
const MAX_PARTS: usize = 1_500;

/// Whether any token is written out, which is to `most_levels` at most.
pub(super) fn remove(
    document: &mut Document,
    most_levels: usize,
    original: &mut Original<'_>,
) -> bool {
    for item in document
        .items
        .iter_mut()
        .filter(|item| !item.role.is_rule())
    {
        if item.uses().contains(&item.name.as_str())
            && let Some(looped) = as_loop(item)
        {
            item.set_body(looped);
        }
    }
    let facts = Facts::of(document);
    let parts = |item: &Item| match item.role.is_rule() {
        true => Vec::new(),
        false => item
            .uses()
            .into_iter()
            .filter_map(|name| facts.index(name))
            .collect(),
    };
    let edges: Vec<Vec<_>> = document.items.iter().map(parts).collect();
    let mut names = Names::of(document);
    let mut copies = Vec::new();
    for mut circle in cyclic_components(&edges) {
        circle.sort_unstable();
        let head = circle[0];
        let is_part = edges
            .iter()
            .enumerate()
            .any(|(user, used)| user != head && used.contains(&head));
        let (item, message, effect) = match as_nested(document, head, &facts).filter(|_| !is_part) {
            Some((nested, is_exact)) => {
                // The whole is longer than a literal that is its opener, and so wins in ANTLR.
                let is_opener = |item: &Item| matches!(&nested.parts()[0].kind, Kind::Literal(opener) if item.literal() == Some(opener));
                document.items[head].lexing.priority = document.items.iter().any(is_opener).into();
                document.items[head].set_body(nested);
                if is_exact {
                    continue;
                }
                let effect = "each opener in it needs a closer; ANTLR also takes one as plain text where that fails";
                (
                    &mut document.items[head],
                    "becomes `nested`".to_string(),
                    effect,
                )
            }
            None => {
                let levels = affordable_levels(&circle, &edges, &facts, most_levels);
                copies.extend(write_out(document, &circle, levels, &mut names));
                let item = &mut document.items[head];
                item.notes.before.push(format!(
                    "// The original nests to any depth, and this to {levels}."
                ));
                let effect = "a token of ll1gen cannot use itself; for any depth, use a rule with modes, or `delimited`";
                (item, format!("now nests only {levels} deep"), effect)
            }
        };
        let warning = Diagnostic::new(
            Code::Inexact,
            item.span,
            format!("`{}` {message}", item.name),
        );
        original.diagnostics.push(warning.note(effect));
    }
    let has_copies = !copies.is_empty();
    document.insert_after(copies);
    has_copies
}

/// `A = x A | y` is `x* y`.
fn as_loop(item: &Item) -> Option<Expr> {
    let (again, exit) = split_at_end(&item.body(), &item.name)?;
    Some(Expr::sequence(
        [again.repeated(Repetition::Star), exit],
        item.span,
    ))
}

/// What an expression matches before it ends with a name, and what it matches without that name.
/// `None` if the name is anywhere but at its end.
fn split_at_end(expr: &Expr, name: &str) -> Option<(Expr, Expr)> {
    let span = expr.span;
    let has_name = |expr: &Expr| expr.contains(&|part| part.name() == Some(name));
    match &expr.kind {
        _ if !has_name(expr) => Some((Expr::never(span), expr.clone())),
        Kind::Name(_) => Some((Expr::empty(span), Expr::never(span))),
        Kind::Repeat(part, Repetition::Optional) => {
            let (again, exit) = split_at_end(part, name)?;
            Some((again, exit.repeated(Repetition::Optional)))
        }
        Kind::Choice(parts) => {
            let (again, exit): (Vec<_>, Vec<_>) = parts
                .iter()
                .map(|part| split_at_end(part, name))
                .collect::<Option<_>>()?;
            Some((Expr::choice(again, span), Expr::choice(exit, span)))
        }
        Kind::Sequence(parts) => {
            let (last, front) = parts
                .split_last()
                .filter(|(_, front)| !front.iter().any(has_name))?;
            let after_front = |end| Expr::sequence(front.iter().cloned().chain([end]), span);
            split_at_end(last, name).map(|(again, exit)| (after_front(again), after_front(exit)))
        }
        _ => None,
    }
}

/// `nested(...)` for `OPEN (SELF | .)*? CLOSE` or `"{" (SELF | ~[{}])* "}"`, and whether it is just the same.
fn as_nested(document: &Document, index: usize, facts: &Facts) -> Option<(Expr, bool)> {
    let item = &document.items[index];
    let [opener, inside, closer] = facts.body(index).bare().elements() else {
        return None;
    };
    let (opener, closer) = (text_of(opener, facts)?, text_of(closer, facts)?);
    let (Kind::Repeat(round, Repetition::Star) | Kind::Lazy(round, Repetition::Star)) =
        &inside.kind
    else {
        return None;
    };
    let (itself, other) = match round.bare().parts() {
        [first, second] if second.name() == Some(&item.name) && !is_any(first) => (second, first),
        [first, second] => (first, second),
        _ => return None,
    };
    let is_exact = is_all_but(other, &opener, &closer);
    let is_comment = matches!(inside.kind, Kind::Lazy(..)) && is_any(other);
    // The opener of a `nested` token beats all patterns, so it must not be the start of another.
    let has_rival = document.items.iter().enumerate().any(|(rival, token)| {
        let starts_alike =
            |first: &&Expr| text_of(first, facts).is_some_and(|text| text.starts_with(&opener));
        let mut firsts = token
            .alternatives
            .iter()
            .filter_map(|choice| choice.body.bare().elements().first());
        let competes = rival != index
            && matches!(token.role, Role::Token | Role::Skip)
            && token.literal().is_none();
        competes
            && token.lexing.mode == item.lexing.mode
            && firsts.any(|first| starts_alike(&first))
    });
    let is_choice =
        matches!(round.bare().kind, Kind::Choice(_)) && itself.name() == Some(&item.name);
    let fits = is_choice
        && (is_exact || is_comment)
        && opener != closer
        && item.role != Role::Fragment
        && !has_rival;
    let arguments = [opener, closer].map(|text| Kind::text(text).at(item.span));
    fits.then(|| {
        (
            Kind::Apply("nested".into(), arguments.into()).at(item.span),
            is_exact,
        )
    })
}

/// The text of a literal, or of a name for one.
fn text_of(expr: &Expr, facts: &Facts) -> Option<String> {
    let named = expr
        .name()
        .and_then(|name| facts.index(name))
        .map(|index| facts.body(index));
    match &named.unwrap_or(expr).bare().kind {
        Kind::Literal(literal) if !literal.any_case && !literal.text.is_empty() => {
            Some(literal.text.clone())
        }
        _ => None,
    }
}

fn is_any(expr: &Expr) -> bool {
    matches!(&expr.kind, Kind::Class(class) if *class == Class::any())
}

/// Whether an expression is any character but two.
fn is_all_but(expr: &Expr, first: &str, second: &str) -> bool {
    let (Kind::Class(class), Ok(first), Ok(second)) = (&expr.kind, first.parse(), second.parse())
    else {
        return false;
    };
    let others = Class {
        is_negated: true,
        members: [first, second].map(|only| Member::Range(only, only)).into(),
    };
    class.to_set() == others.to_set()
}

/// A use of an item that is no later in the circle than its user goes one level down.
fn affordable_levels(circle: &[usize], edges: &[Vec<usize>], facts: &Facts, most: usize) -> usize {
    let mut sizes: BTreeMap<_, _> = circle.iter().map(|&index| (index, 0_usize)).collect();
    for level in 1..=most {
        // From the last to the first, so that the sizes of earlier items are still those of the level below.
        for &index in circle.iter().rev() {
            let inner = edges[index].iter().filter_map(|used| sizes.get(used));
            let size = inner.fold(facts.body(index).size(), |sum, size| {
                sum.saturating_add(*size)
            });
            sizes.insert(index, size);
        }
        if level > 2 && sizes.values().any(|&size| size > MAX_PARTS) {
            return level - 1;
        }
    }
    most
}

/// Points the items of a circle at copies of them, and gives those copies.
fn write_out(
    document: &mut Document,
    circle: &[usize],
    levels: usize,
    names: &mut Names,
) -> Vec<(usize, Item)> {
    let originals: Vec<_> = circle
        .iter()
        .map(|&index| document.items[index].clone())
        .collect();
    let places: HashMap<_, _> = originals
        .iter()
        .map(|item| item.name.clone())
        .zip(0..)
        .collect();
    let mut names_by_level = vec![Vec::from_iter(
        originals.iter().map(|item| item.name.clone()),
    )];
    for level in 2..=levels {
        names_by_level.push(
            originals
                .iter()
                .map(|item| names.fresh(&format!("{}_{level}", item.name)))
                .collect(),
        );
    }
    let mut copies = Vec::new();
    for level in 0..levels {
        for (place, item) in originals.iter().enumerate() {
            let mut copy = item.clone();
            copy.rewrite(|expr| {
                if let Some(&used) = expr.name().and_then(|name| places.get(name)) {
                    expr.kind = match names_by_level.get(level + usize::from(used <= place)) {
                        Some(names) => Kind::name(&names[used]),
                        None => Kind::Choice(Vec::new()),
                    };
                }
                expr.prune();
            });
            if level == 0 {
                document.items[circle[place]] = copy;
                continue;
            }
            let mut fragment = Item::new(Role::Fragment, &names_by_level[level][place], item.span)
                .with_body(copy.body());
            fragment
                .lexing
                .mode
                .clone_from(&document.items[circle[circle.len() - 1]].lexing.mode);
            copies.push((circle[circle.len() - 1], fragment));
        }
    }
    copies
}
