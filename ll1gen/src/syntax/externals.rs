//! Declares the tokens that only `external` names.
//!
//! `external BODY;` is short for `token BODY; external BODY;`. The long form is needed for a token that has more to
//! say, such as a pattern to fall back on.

use std::collections::BTreeSet;

use super::ast::{Item, Name, Role, Token, TokenBody};

/// The items, with a `token` before each `external` for every name in it that is not defined.
pub fn declare_externals(items: Vec<Item>) -> Vec<Item> {
    let mut defined = BTreeSet::new();
    for item in &items {
        defined.extend(item.tokens().iter().map(|token| token.name.text.clone()));
        match item {
            Item::Rule(rule) => defined.extend([rule.name.text.clone()]),
            Item::Layout(layout) => defined.extend(layout.tokens.clone().map(|name| name.text)),
            _ => {}
        }
    }
    let mut all = Vec::new();
    for item in items {
        if let Item::External(names) = &item {
            let new = names
                .iter()
                .filter(|name| defined.insert(name.text.clone()));
            all.extend(new.map(without_pattern));
        }
        all.push(item);
    }
    all
}

fn without_pattern(name: &Name) -> Item {
    Item::Token(Token {
        name: name.clone(),
        extent: name.span,
        place: name.span,
        docs: String::new(),
        role: Role::Token,
        priority: 0,
        priority_span: None,
        is_above_signs: false,
        shown: None,
        value: None,
        body: TokenBody::Supplied,
        switches: Vec::new(),
    })
}
