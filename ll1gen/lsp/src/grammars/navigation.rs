//! Definitions, references and the outline.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::index::{Definition, Name, Sort};
use super::request::{Answer, Request};
use crate::protocol::Positions;

fn locations(located: Vec<(String, Value)>) -> Value {
    let location = |(address, range)| json!({ "uri": address, "range": range });
    located.into_iter().map(location).collect()
}

/// An import's path leads to its file.
pub fn definition(request: &Request<'_>) -> Answer {
    let offset = request.offset()?;
    let mut imports = request.file.index.imports.iter().zip(&request.file.imports);
    if let Some((_, path)) = imports.find(|((_, span), _)| span.contains(&offset)) {
        let start = Positions::new("").range(0..0);
        return Ok(locations(vec![(request.files.address(path), start)]));
    }
    let Some(name) = request.file.index.name_at(offset) else {
        return Ok(Value::Null);
    };
    let scope = request.scope();
    let definitions = scope.definitions(scope.place(request.path, name));
    Ok(locations(request.locate(definitions.iter().copied())))
}

pub fn references(request: &Request<'_>) -> Answer {
    let Some((scope, place)) = request.name()? else {
        return Ok(Value::Null);
    };
    let wants_all = request.params["context"]["includeDeclaration"] != false;
    let places = scope.occurrences(place);
    let wanted = places.filter(|place| wants_all || place.name.definition.is_none());
    Ok(locations(request.locate(wanted)))
}

/// The occurrences in the request's own file.
pub fn highlights(request: &Request<'_>) -> Answer {
    let Some((scope, place)) = request.name()? else {
        return Ok(Value::Null);
    };
    let own = scope
        .occurrences(place)
        .filter(|other| other.path == request.path);
    let ranges = request.locate(own).into_iter();
    Ok(ranges.map(|(_, range)| json!({ "range": range })).collect())
}

/// A rule holds its named alternatives, and a mode its tokens.
pub fn outline(request: &Request<'_>) -> Answer {
    let mut outline: Vec<Value> = Vec::new();
    let mut container = 0..0;
    let mut listed = HashSet::new();
    for name in &request.file.index.names {
        let Some(definition) = name
            .definition
            .as_ref()
            .filter(|own| own.sort != Sort::Parameter)
        else {
            continue;
        };
        let symbol = symbol(&request.positions, name, definition);
        let children = outline
            .last_mut()
            .and_then(|last| last["children"].as_array_mut());
        match children.filter(|_| container.contains(&name.span.start)) {
            Some(children) if listed.insert(&name.text) => children.push(symbol),
            Some(_) => {}
            None => {
                outline.push(symbol);
                listed.clear();
                let holds_others = matches!(definition.sort, Sort::Rule | Sort::Mode);
                container = if holds_others {
                    definition.extent.clone()
                } else {
                    0..0
                };
            }
        }
    }
    Ok(outline.into())
}

fn symbol(positions: &Positions<'_>, name: &Name, definition: &Definition) -> Value {
    // The protocol's numbers for a function, a constant, a member of an enum, a boolean and a namespace.
    let kind = match definition.sort {
        Sort::Rule | Sort::Template | Sort::Parameter => 12,
        Sort::Token | Sort::Skip | Sort::Fragment => 14,
        Sort::Alternative => 22,
        Sort::Flag => 17,
        Sort::Mode => 3,
    };
    json!({
        "name": name.text,
        "detail": definition.sort.word(),
        "kind": kind,
        "range": positions.range(definition.extent.clone()),
        "selectionRange": positions.range(name.span.clone()),
        "children": [],
    })
}
