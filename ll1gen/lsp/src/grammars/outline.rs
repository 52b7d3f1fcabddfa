//! The outline of a grammar file. A rule holds its named alternatives, and a mode holds its tokens.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::index::{Definition, Name, Sort};
use super::request::{Answer, Request};
use crate::protocol::SymbolKind;

#[derive(Clone, Copy)]
struct Symbol<'a> {
    name: &'a Name,
    definition: &'a Definition,
}

pub fn outline(request: &Request<'_>) -> Answer {
    let mut outline = Vec::new();
    for (parent, children) in groups(&request.file.index.names) {
        if request.client.capabilities.has_nested_symbols() {
            let mut symbol = nested(request, parent);
            symbol["children"] = children.iter().map(|&own| nested(request, own)).collect();
            outline.push(symbol);
        } else {
            outline.push(flat(request, parent, None));
            outline.extend(children.iter().map(|&own| flat(request, own, Some(parent))));
        }
    }
    Ok(outline.into())
}

/// Each outermost symbol, with those that it holds.
fn groups(names: &[Name]) -> Vec<(Symbol<'_>, Vec<Symbol<'_>>)> {
    let mut groups: Vec<(Symbol<'_>, Vec<_>)> = Vec::new();
    let mut listed = HashSet::new();
    for symbol in names.iter().filter_map(Symbol::of) {
        match groups.last_mut().filter(|(last, _)| last.holds(symbol)) {
            Some((_, children)) if listed.insert(&symbol.name.text) => children.push(symbol),
            Some(_) => {}
            None => {
                groups.push((symbol, Vec::new()));
                listed.clear();
            }
        }
    }
    groups
}

impl<'a> Symbol<'a> {
    /// The protocol allows no symbol with a blank name.
    fn of(name: &'a Name) -> Option<Self> {
        let definition = name.definition.as_ref()?;
        let is_shown = definition.sort != Sort::Parameter && !name.text.trim().is_empty();
        is_shown.then_some(Self { name, definition })
    }

    fn holds(self, other: Self) -> bool {
        matches!(self.definition.sort, Sort::Rule | Sort::Mode)
            && self.definition.extent.contains(&other.name.span.start)
    }

    fn kind(self) -> SymbolKind {
        match self.definition.sort {
            Sort::Rule | Sort::Template | Sort::Parameter => SymbolKind::Function,
            Sort::Token | Sort::Skip | Sort::Fragment => SymbolKind::Constant,
            Sort::Alternative => SymbolKind::EnumMember,
            Sort::Flag => SymbolKind::Boolean,
            Sort::Mode => SymbolKind::Namespace,
        }
    }
}

/// The protocol's `DocumentSymbol`.
fn nested(request: &Request<'_>, symbol: Symbol<'_>) -> Value {
    json!({
        "name": symbol.name.text,
        "detail": symbol.definition.sort.word(),
        "kind": request.client.capabilities.symbol_kind(symbol.kind()),
        "range": request.positions.range(symbol.definition.extent.clone()),
        "selectionRange": request.positions.range(symbol.name.span.clone()),
        "children": [],
    })
}

/// The protocol's `SymbolInformation`.
fn flat(request: &Request<'_>, symbol: Symbol<'_>, parent: Option<Symbol<'_>>) -> Value {
    let range = request.positions.range(symbol.definition.extent.clone());
    let mut described = json!({
        "name": symbol.name.text,
        "kind": request.client.capabilities.symbol_kind(symbol.kind()),
        "location": { "uri": request.file.location.address, "range": range },
    });
    if let Some(parent) = parent {
        described["containerName"] = parent.name.text.as_str().into();
    }
    described
}
