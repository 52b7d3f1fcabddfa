//! Changes the few names that a `.ll` file cannot have, or that would be the same in Rust.

use std::collections::{HashMap, HashSet};

use ll1gen::tooling::{token_name, type_name};

use crate::model::{Document, Item, Kind, Names, Role};

pub(super) fn rename(document: &mut Document) {
    let new_names = item_names(document);
    let renamed = |name: &mut String| *name = new_names.get(name).unwrap_or(name).clone();
    document.entries.iter_mut().for_each(renamed);
    for item in &mut document.items {
        renamed(&mut item.name);
        let parameters = item.parameters.clone();
        let is_rule = item.role.is_rule();
        item.rewrite(|expr| match &mut expr.kind {
            Kind::Name(name) if !parameters.contains(name) => renamed(name),
            Kind::Apply(name, _) if is_rule => renamed(name),
            _ => {}
        });
        rename_inside(item);
    }
}

/// The new name of each item that needs one.
fn item_names(document: &Document) -> HashMap<String, String> {
    let mut items: Vec<_> = document.items.iter().collect();
    // Entry points keep their names first, and then the names that are good as they are.
    items.sort_by_key(|item| {
        (
            !document.entries.contains(&item.name),
            spelling(item) != item.name,
        )
    });
    let mut written: HashSet<_> = items.iter().map(|item| item.name.clone()).collect();
    let (mut rules, mut tokens) = (Names::default(), Names::default());
    let mut clashing = Vec::new();
    for item in items {
        let wanted = spelling(item);
        let is_free = match item.role {
            Role::Rule => rules.claim(&wanted),
            Role::Token | Role::Skip => tokens.claim(&wanted),
            Role::Hidden | Role::Fragment => true,
        };
        if !is_free || wanted != item.name {
            clashing.push((item, wanted, is_free));
        }
    }
    let mut new_names = HashMap::new();
    for (item, wanted, is_free) in clashing {
        let scope = if item.role.is_rule() {
            &mut rules
        } else {
            &mut tokens
        };
        let mut name = if is_free {
            wanted.clone()
        } else {
            scope.fresh(&wanted)
        };
        while !written.insert(name.clone()) {
            name = scope.fresh(&wanted);
        }
        new_names.insert(item.name.clone(), name);
    }
    new_names
}

/// An item's name as a `.ll` file can have it. There a rule makes no node just if its name starts with `_`.
fn spelling(item: &Item) -> String {
    let name = identifier(&item.name);
    match item.role {
        Role::Hidden if !name.starts_with('_') => format!("_{name}"),
        Role::Rule if name.starts_with('_') => identifier(name.trim_start_matches('_')),
        _ if ["EOF", "ε"].contains(&name.as_str()) => name + "_",
        _ => name,
    }
}

fn identifier(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let letter = |character: char| match character {
        _ if character.is_alphabetic() || character.is_ascii_digit() => character.to_string(),
        '_' | '-' | '.' | ' ' => "_".to_string(),
        _ => format!("_{}", token_name(&character.to_string()).to_lowercase()),
    };
    let letters: String = stem.chars().map(letter).collect();
    let lead = if letters.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        ""
    } else {
        "n"
    };
    format!("{lead}{letters}{}", &name[stem.len()..])
}

/// Labels and names of alternatives need differ only within their rule.
fn rename_inside(item: &mut Item) {
    let mut alternatives = Scope::default();
    for name in item
        .alternatives
        .iter_mut()
        .filter_map(|alternative| alternative.name.as_mut())
    {
        alternatives.rename(name);
    }
    let mut labels = Scope::default();
    item.rewrite(|expr| {
        if let Kind::Label(label, _) = &mut expr.kind {
            labels.rename(label);
        }
    });
}

/// Names that may come several times.
#[derive(Default)]
struct Scope {
    names: Names,
    given: HashMap<String, String>,
}

impl Scope {
    fn rename(&mut self, name: &mut String) {
        let fresh = || match identifier(name) {
            unspeakable if unspeakable.trim_matches('_').is_empty() => {
                self.names.fresh(&type_name(name))
            }
            wanted => self.names.fresh(&wanted),
        };
        *name = self.given.entry(name.clone()).or_insert_with(fresh).clone();
    }
}
