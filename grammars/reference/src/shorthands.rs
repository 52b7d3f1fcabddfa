//! Writes out the declarations that only stand for others: `extend`, `override` and `option keywords = any_case;`.

use ll1gen::tooling::ast::{Expr, ExprKind, Item, Layout, Token, TokenBody};

/// The declarations of a grammar that is one file, without any shorthand.
pub fn write_out(mut items: Vec<Item>) -> Vec<Item> {
    for change in items.clone() {
        items.iter_mut().for_each(|item| replace(item, &change));
    }
    for change in items.clone() {
        let Item::Extend(more) = change else { continue };
        for item in &mut items {
            if let Item::Rule(rule) = item
                && rule.name.text == more.name.text
            {
                rule.alternatives.extend(more.alternatives.clone());
            }
        }
    }
    let is_option = |item: &Item| matches!(item, Item::Option(name, _) if name.text == "keywords");
    if items.iter().any(is_option) {
        items.iter_mut().flat_map(expressions).for_each(ignore_case);
    }
    items.retain(|item| !is_option(item));
    items
}

/// Replaces the definitions in an item that a change overrides.
fn replace(item: &mut Item, change: &Item) {
    match (item, change) {
        (Item::Rule(old), Item::OverrideRule(new)) if old.name.text == new.name.text => {
            *old = new.clone()
        }
        (item, Item::OverrideToken(new)) => {
            let same = tokens(item)
                .iter_mut()
                .filter(|old| old.name.text == new.name.text);
            same.for_each(|old| *old = new.clone());
        }
        _ => {}
    }
}

fn tokens(item: &mut Item) -> &mut [Token] {
    match item {
        Item::Token(token) => std::slice::from_mut(token),
        Item::Mode(mode) => &mut mode.tokens,
        _ => &mut [],
    }
}

fn expressions(item: &mut Item) -> Vec<&mut Expr> {
    match item {
        Item::Rule(rule) => rule
            .alternatives
            .iter_mut()
            .map(|own| &mut own.body)
            .collect(),
        Item::Token(token) => Vec::from_iter(pattern(token)),
        Item::Mode(mode) => mode
            .tokens
            .iter_mut()
            .filter_map(pattern)
            .chain(&mut mode.uses)
            .collect(),
        Item::Precedence(_, symbols)
        | Item::Soft(symbols)
        | Item::Split(symbols)
        | Item::Reserved(symbols)
        | Item::Contextual(symbols)
        | Item::Layout(Layout { words: symbols, .. }) => symbols.iter_mut().collect(),
        _ => Vec::new(),
    }
}

fn pattern(token: &mut Token) -> Option<&mut Expr> {
    match &mut token.body {
        TokenBody::Pattern(pattern)
        | TokenBody::Delimited {
            opener: pattern, ..
        } => Some(pattern),
        TokenBody::Nested { outermost, .. } => outermost.as_mut(),
        TokenBody::Supplied => None,
    }
}

fn ignore_case(expr: &mut Expr) {
    match &mut expr.kind {
        ExprKind::Literal(literal) => {
            literal.any_case |= literal.text.contains(char::is_alphabetic);
            literal.text.make_ascii_lowercase();
        }
        ExprKind::Sequence(parts) | ExprKind::Apply(_, parts) | ExprKind::AnyOrder(parts) => {
            parts.iter_mut().for_each(ignore_case)
        }
        ExprKind::Group(choices) => choices
            .iter_mut()
            .for_each(|choice| ignore_case(&mut choice.body)),
        ExprKind::Repeat(part, _)
        | ExprKind::Lazy(part, _)
        | ExprKind::Label(_, part)
        | ExprKind::Count(part, ..)
        | ExprKind::Guard { operand: part, .. }
        | ExprKind::AnyBut(part)
        | ExprKind::Set(part, _) => ignore_case(part),
        ExprKind::Name(_) | ExprKind::Regex(_) | ExprKind::Spacing(_) | ExprKind::If(..) => {}
    }
}
