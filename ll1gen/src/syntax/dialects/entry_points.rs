//! Finds the `start` declarations that count.
//!
//! An imported file may be a grammar in its own right, so its entry points are not ours. But a file that starts by
//! changing an imported grammar is a dialect of that grammar, and has its entry points.

use super::imports::Imports;
use super::{changed_name, file_of};
use crate::syntax::ast::{Item, Name};

/// The `start` declarations of the grammar. With none, its first rule is the entry point.
pub(super) fn find(items: &[Item], imports: &Imports) -> Vec<Item> {
    let mut file = 0;
    loop {
        let declares =
            |item: &&Item| matches!(item, Item::Start(names) if file_of(&names[0]) == file);
        let declared: Vec<_> = items.iter().filter(declares).cloned().collect();
        if !declared.is_empty() {
            return declared;
        }
        match base_of(file, items, imports) {
            Some(base) => file = base,
            None if file == 0 => return Vec::new(),
            None => {
                let first = first_in(file, items, rule_name).and_then(rule_name);
                return Vec::from_iter(first.map(|name| Item::Start(vec![name.clone()])));
            }
        }
    }
}

/// If a file is a dialect, the import through which it gets the definition that it changes first.
fn base_of(file: usize, items: &[Item], imports: &Imports) -> Option<usize> {
    let first = first_in(file, items, rule_name).or_else(|| first_in(file, items, changed_name))?;
    let changed = changed_name(first)?;
    let mut defined = items.iter().flat_map(defined_names);
    let home = file_of(defined.find(|name| name.text == changed.text)?);
    let leads_home = |&import: &usize| import == home || imports.imported_by(import)[home];
    let candidates: Vec<_> = imports.direct[file]
        .iter()
        .copied()
        .filter(leads_home)
        .collect();
    // An import that another one imports too adds nothing.
    let is_redundant = |import: usize| {
        candidates
            .iter()
            .any(|&other| imports.imported_by(other)[import])
    };
    candidates
        .iter()
        .copied()
        .find(|&import| !is_redundant(import))
}

/// The first item of a file that has a name of some sort.
fn first_in(file: usize, items: &[Item], name_of: fn(&Item) -> Option<&Name>) -> Option<&Item> {
    items
        .iter()
        .find(|item| name_of(item).map(file_of) == Some(file))
}

/// The name of a rule that an item defines or changes, unless that is a template.
fn rule_name(item: &Item) -> Option<&Name> {
    match item {
        Item::Rule(rule) | Item::Extend(rule) | Item::OverrideRule(rule) => {
            rule.parameters.is_empty().then_some(&rule.name)
        }
        _ => None,
    }
}

fn defined_names(item: &Item) -> Vec<&Name> {
    match item {
        Item::Rule(rule) => vec![&rule.name],
        _ => item.tokens().iter().map(|token| &token.name).collect(),
    }
}
