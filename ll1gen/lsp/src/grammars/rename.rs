//! Renames something in all files that can mention it, unless the grammar would then say something else.

use ll1gen::tooling::Notation;
use serde_json::{Value, json};

use super::index::{Index, Space};
use super::request::{Answer, Request};
use super::scope::{Place, Scope};
use crate::server::Refusal;

pub fn prepare(request: &Request<'_>) -> Answer {
    let Some((scope, place)) = request.name()? else {
        return Ok(Value::Null);
    };
    require_whole(request)?;
    require_own(&scope, place)?;
    Ok(request.positions.range(place.name.span.clone()))
}

pub fn rename(request: &Request<'_>) -> Answer {
    let new = request.params["newName"]
        .as_str()
        .ok_or(Refusal::BadParameters)?;
    let Some((scope, place)) = request.name()? else {
        return Err(Refusal::Because("there is no name here".into()));
    };
    require_whole(request)?;
    require_own(&scope, place)?;
    let mut others = scope.places().filter(|other| other.name.text == new);
    if new != place.name.text && others.any(|other| would_clash(&scope, place, other)) {
        return Err(Refusal::Because(format!("`{new}` is in use already")));
    }
    let places = Vec::from_iter(scope.occurrences(place));
    if !places
        .chunk_by(|a, b| a.path == b.path)
        .all(|in_file| reads_back(in_file, new))
    {
        return Err(Refusal::Because(format!(
            "`{new}` would not be read as a name here"
        )));
    }
    let located = request.locate(places.into_iter()).into_iter();
    let edit = |(address, range)| (address, json!({ "range": range, "newText": new }));
    Ok(request.client.workspace_edit(located.map(edit).collect()))
}

/// A rename that misses a file would break the grammar. A file on disk can always reach the others.
fn require_whole(request: &Request<'_>) -> Result<(), Refusal> {
    let roots = request.files.roots(request.path);
    let is_partial = roots.iter().any(|root| request.files.is_partial(root));
    if is_partial && request.path.is_relative() {
        let reason = "the other files of this grammar cannot be reached from this document";
        return Err(Refusal::Because(reason.into()));
    }
    Ok(())
}

fn require_own<'a>(scope: &Scope<'a>, place: Place<'a>) -> Result<(), Refusal> {
    let text = &place.name.text;
    let is_built_in = place.name.space == Space::Modes && text == "default";
    if is_built_in || scope.definitions(place).is_empty() {
        return Err(Refusal::Because(format!(
            "the grammar does not define `{text}`"
        )));
    }
    Ok(())
}

/// Whether one would be taken for the other, if they were spelt alike.
fn would_clash<'a>(scope: &Scope<'a>, renamed: Place<'a>, other: Place<'a>) -> bool {
    let [own, theirs] = [renamed, other].map(|place| scope.meaning(place).space);
    match (own, theirs) {
        (Space::Flags | Space::Modes, _) | (_, Space::Flags | Space::Modes) => own == theirs,
        (Space::Ranked, _) | (_, Space::Ranked) | (Space::Symbols, Space::Symbols) => true,
        (Space::Alternatives(_), _) if other.name.space == Space::Ranked => true,
        // A parameter hides a symbol only within its template.
        (Space::Parameters(_), Space::Symbols) => is_in_template(renamed, scope, other),
        (Space::Symbols, Space::Parameters(_)) => {
            let mut uses = scope.occurrences(renamed);
            uses.any(|used| is_in_template(other, scope, used))
        }
        _ => own == theirs && renamed.path == other.path,
    }
}

/// Whether a place lies in the template of a parameter.
fn is_in_template<'a>(parameter: Place<'a>, scope: &Scope<'a>, place: Place<'a>) -> bool {
    let declared = scope.definitions(parameter).first();
    let definition = declared.and_then(|declared| declared.name.definition.as_ref());
    parameter.path == place.path
        && definition.is_some_and(|own| own.extent.contains(&place.name.span.start))
}

/// Whether a file has the same names after the change. In a `.bnf` file a new name can take over a terminal,
/// or be cut into letters.
fn reads_back(places: &[Place<'_>], new: &str) -> bool {
    let file = places[0].file;
    let mut text = file.text.clone();
    for place in places.iter().rev() {
        text.replace_range(place.name.span.clone(), new);
    }
    let is_renamed = |start| {
        places
            .binary_search_by_key(&start, |own| own.name.span.start)
            .is_ok()
    };
    let old = file.index.names.iter();
    let wanted = old.map(|name| {
        if is_renamed(name.span.start) {
            new
        } else {
            &name.text
        }
    });
    let index = Index::new(file.notation, &text);
    let keeps_terminals =
        file.notation == Notation::Ll || index.highlights.len() == file.index.highlights.len();
    keeps_terminals && index.names.iter().map(|name| name.text.as_str()).eq(wanted)
}
