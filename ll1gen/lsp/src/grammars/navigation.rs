//! Definitions and references.

use serde_json::{Value, json};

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
    if let Some((_, import)) = imports.find(|((_, span), _)| span.contains(&offset)) {
        let start = Positions::new("").range(0..0);
        let imported = request.files.0.get(&import.key);
        let found = imported.map(|file| (file.location.address.clone(), start));
        return Ok(locations(Vec::from_iter(found)));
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
