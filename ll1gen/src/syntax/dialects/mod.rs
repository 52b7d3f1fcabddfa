//! Applies `extend` and `override`, so that the later stages see one plain list of declarations.
//!
//! ```text
//! // base.ll                      // dialect.ll
//! statement = print | assign;     import "base.ll";
//!                                 extend statement = loop;     // statement = print | assign | loop;
//! ```
//!
//! A file changes a definition as that file sees it. So an `override` also replaces the changes in the files that it
//! imports, and the alternatives of an imported file come before those of its importer.

mod entry_points;
mod imports;
mod left_over;
mod levels;

use std::collections::BTreeMap;

use imports::Imports;
pub use left_over::left_over;

use super::ast::{Item, Name, Rule, Token};
use super::externals::declare_externals;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, nearest};
use crate::base::source::Sources;

/// The declarations with every change applied, and with no `start` but those that count.
pub fn combine(items: Vec<Item>, sources: &Sources, diagnostics: &mut Diagnostics) -> Vec<Item> {
    let items = declare_externals(items);
    let imports = Imports::new(sources);
    let start = entry_points::find(&items, &imports);
    let is_change = |item: &Item| changed_name(item).is_some();
    let (mut changes, mut items): (Vec<_>, Vec<_>) = items.into_iter().partition(is_change);
    items.retain(|item| !matches!(item, Item::Start(_)));
    items.extend(start);
    let dialects = changes.iter().filter_map(changed_name).map(file_of);
    levels::arrange(&mut items, &imports, &dialects.collect(), diagnostics);
    changes.sort_by_key(|change| changed_name(change).map(|name| imports.order[file_of(name)]));
    let mut by_name: BTreeMap<String, Vec<Item>> = BTreeMap::new();
    for change in changes {
        let name = changed_name(&change).map(|name| name.text.clone());
        by_name
            .entry(name.unwrap_or_default())
            .or_default()
            .push(change);
    }
    let mut names = Vec::new();
    for mut definition in items.iter_mut().flat_map(definitions) {
        names.push(definition.name().text.clone());
        if let Some(changes) = by_name.remove(&definition.name().text) {
            for change in in_effect(changes, &imports, diagnostics) {
                diagnostics.check(definition.change(change));
            }
        }
    }
    for name in by_name.values().flatten().filter_map(changed_name) {
        if !diagnostics.is_full() {
            diagnostics.push(nothing_to_change(name, &names));
        }
    }
    items
}

fn file_of(name: &Name) -> usize {
    name.span.file as usize
}

/// The name that an `extend` or `override` changes.
fn changed_name(item: &Item) -> Option<&Name> {
    match item {
        Item::Extend(rule) | Item::OverrideRule(rule) => Some(&rule.name),
        Item::OverrideToken(token) => Some(&token.name),
        _ => None,
    }
}

/// Of the changes to one name, with imported files first: the last `override`, and then each `extend` that it does not
/// replace.
fn in_effect(changes: Vec<Item>, imports: &Imports, diagnostics: &mut Diagnostics) -> Vec<Item> {
    let is_extend = |change: &Item| matches!(change, Item::Extend(_));
    let (mut extends, mut overrides): (Vec<_>, Vec<_>) = changes.into_iter().partition(is_extend);
    let last = overrides.pop();
    if let Some(winner) = last.as_ref().and_then(changed_name) {
        let is_imported = imports.imported_by(file_of(winner));
        let is_replaced = |name: &Name| is_imported[file_of(name)];
        let mut others = overrides.iter().filter_map(changed_name);
        if let Some(rival) = others.find(|&name| !is_replaced(name)) {
            let message = format!("`{}` is overridden twice", winner.text);
            let error = Diagnostic::new(Code::Duplicate, winner.span, message)
                .there(rival.span, "first here")
                .help("remove one, or override it once more in a file that imports both");
            diagnostics.push(error);
        }
        extends.retain(|extend| !changed_name(extend).is_some_and(is_replaced));
    }
    last.into_iter().chain(extends).collect()
}

enum Definition<'a> {
    Rule(&'a mut Rule),
    Token(&'a mut Token),
}

fn definitions(item: &mut Item) -> Vec<Definition<'_>> {
    match item {
        Item::Rule(rule) => vec![Definition::Rule(rule)],
        Item::Token(token) => vec![Definition::Token(token)],
        Item::Mode(mode) => mode.tokens.iter_mut().map(Definition::Token).collect(),
        _ => Vec::new(),
    }
}

impl Definition<'_> {
    fn name(&self) -> &Name {
        match self {
            Self::Rule(rule) => &rule.name,
            Self::Token(token) => &token.name,
        }
    }

    /// The new definition stays where the old one was, so a token keeps its modes and its place in the order.
    fn change(&mut self, change: Item) -> Result<(), Diagnostic> {
        let own = self.name().clone();
        let mismatch = |name: &Name, what: &str, help: String| {
            let error = Diagnostic::new(
                Code::Misplaced,
                name.span,
                format!("`{}` is {what}", own.text),
            );
            Err(error.there(own.span, "it is defined here").help(help))
        };
        match (self, change) {
            (Self::Rule(rule), Item::Extend(more)) => return extend(rule, more),
            (Self::Rule(rule), Item::OverrideRule(new)) => {
                let changes = vec![new.extent];
                **rule = Rule { changes, ..new };
            }
            (Self::Token(token), Item::OverrideToken(new)) => {
                let place = token.place;
                **token = Token { place, ..new };
            }
            (Self::Token(_), Item::Extend(rule) | Item::OverrideRule(rule)) => {
                let help = format!(
                    "give it a whole new pattern: `override token {} = ...;`",
                    own.text
                );
                return mismatch(&rule.name, "a token or a fragment, not a rule", help);
            }
            (Self::Rule(_), Item::OverrideToken(token)) => {
                let help = format!("write `override {} = ...;`", own.text);
                return mismatch(&token.name, "a rule, not a token or a fragment", help);
            }
            _ => {}
        }
        Ok(())
    }
}

fn extend(rule: &mut Rule, more: Rule) -> Result<(), Diagnostic> {
    let parameters =
        |rule: &Rule| Vec::from_iter(rule.parameters.iter().map(|name| name.text.clone()));
    if parameters(rule) != parameters(&more) {
        let message = "`extend` must repeat the parameters of the definition";
        let error = Diagnostic::new(Code::Template, more.name.span, message);
        return Err(error.there(rule.name.span, "it is defined here"));
    }
    if let Some(mark) = more.shown.as_ref().or(more.value.as_ref()) {
        let error = Diagnostic::new(Code::Misplaced, mark.span, "`extend` cannot change this");
        return Err(error.help("replace the whole rule with `override`"));
    }
    // The new alternatives may be the ones that need more lookahead.
    rule.lookahead = more.lookahead.or(rule.lookahead.take());
    rule.alternatives.extend(more.alternatives);
    rule.changes.push(more.extent);
    Ok(())
}

fn nothing_to_change(name: &Name, known: &[String]) -> Diagnostic {
    let message = format!("`{}` is not defined, so it cannot be changed", name.text);
    let help = match nearest(&name.text, known.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "import the file that defines it, or define it here without `extend` or `override`"
            .into(),
    };
    Diagnostic::new(Code::Undefined, name.span, message).help(help)
}
