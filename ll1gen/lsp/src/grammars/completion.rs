//! What can be typed at a place in a grammar.

use std::collections::BTreeMap;

use ll1gen::tooling::{Notation, OPTIONS};
use ll1gen_format::notation::ll::{self, TokenKind};
use serde_json::{Value, json};

use super::hover::docs;
use super::index::{Name, Sort};
use super::request::{Answer, Request};
use crate::protocol::{Capabilities, ItemKind, Markup};
use crate::structure::word_start;

const SYMBOLS: &[Sort] = &[Sort::Rule, Sort::Template, Sort::Token, Sort::Parameter];
const PATTERNS: &[Sort] = &[Sort::Fragment, Sort::Token, Sort::Skip];

/// What a name at some place can be.
enum Wanted {
    Defined(&'static [Sort]),
    OneOf(Vec<&'static str>),
}

pub fn complete(request: &Request<'_>) -> Answer {
    let (text, offset) = (request.file.text.as_str(), request.offset()?);
    let client = &request.client.capabilities;
    let mut start = word_start(text, offset);
    let mut items = BTreeMap::new();
    let mut wanted = Wanted::Defined(SYMBOLS);
    if request.file.notation == Notation::Ll {
        start -= usize::from(text[..start].ends_with('@'));
        let expected = Vec::from_iter(ll::expected_at(text, start));
        wanted = match expected.contains(&TokenKind::Name) {
            true => wanted_after(&declaration_before(text, start)),
            false => Wanted::OneOf(Vec::new()),
        };
        // Every soft keyword fits where a name does, but is only worth offering where it is a keyword.
        let is_a_name = expected.contains(&TokenKind::Name);
        let keywords = expected.into_iter().map(TokenKind::name).filter(|word| {
            let is_soft = word.starts_with(|first: char| first.is_ascii_lowercase());
            word.starts_with('@') || is_soft && !is_a_name
        });
        items.extend(keywords.map(|word| (word, item(client, ItemKind::Keyword))));
    }
    let scope = request.scope();
    match wanted {
        Wanted::OneOf(words) => items.extend(
            words
                .into_iter()
                .map(|word| (word, item(client, ItemKind::Keyword))),
        ),
        Wanted::Defined(sorts) => {
            for place in scope.places() {
                let is_own = place.path == request.path;
                if let Some(item) = defined(
                    client,
                    place.name,
                    &place.file.text,
                    sorts,
                    is_own.then_some(offset),
                ) {
                    items.insert(&place.name.text, item);
                }
            }
        }
    }
    let finish = |(label, mut item): (&str, Value)| {
        item["label"] = label.into();
        item["textEdit"] = request.positions.edit(start..offset, label);
        item
    };
    Ok(items.into_iter().map(finish).collect())
}

fn item(client: &Capabilities, kind: ItemKind) -> Value {
    json!({ "kind": client.item_kind(kind) })
}

/// The item for a name, if it defines one of some sorts. `cursor` is given if it is in the name's file.
fn defined(
    client: &Capabilities,
    name: &Name,
    text: &str,
    sorts: &[Sort],
    cursor: Option<usize>,
) -> Option<Value> {
    let definition = name
        .definition
        .as_ref()
        .filter(|own| sorts.contains(&own.sort))?;
    let extent = definition.extent.start..=definition.extent.end;
    let kind = match definition.sort {
        Sort::Parameter if !cursor.is_some_and(|cursor| extent.contains(&cursor)) => return None,
        Sort::Parameter => ItemKind::TypeParameter,
        Sort::Rule | Sort::Template => ItemKind::Function,
        Sort::Token | Sort::Skip => ItemKind::Constant,
        Sort::Fragment => ItemKind::Value,
        Sort::Alternative => ItemKind::Class,
        Sort::Flag => ItemKind::Variable,
        Sort::Mode => ItemKind::Module,
    };
    let mut item = item(client, kind);
    item["detail"] = definition.sort.word().into();
    let markup = client.completion_markup();
    let docs = docs(markup, text, definition);
    if !docs.is_empty() {
        item["documentation"] = match markup {
            Markup::Markdown => json!({ "kind": markup.name(), "value": docs }),
            // A client that lists no format takes only a bare string.
            Markup::Plain => docs.into(),
        };
    }
    Some(item)
}

/// The tokens of the declaration that an offset is in, up to that offset.
fn declaration_before(text: &str, offset: usize) -> Vec<&str> {
    let tokens = ll::tokens(&text[..offset]).filter(|token| !token.is_trivia());
    let mut words = Vec::new();
    for word in tokens.map(|token| token.text()) {
        words.push(word);
        if matches!(
            words[..],
            [.., ";"] | ["}"] | ["mode", _, "{"] | ["mode", _, ",", .., "{"]
        ) {
            words.clear();
        }
    }
    words
}

fn wanted_after(words: &[&str]) -> Wanted {
    let one_of = |words: &[&'static str]| Wanted::OneOf(words.to_vec());
    match *words {
        [] => one_of(&[
            "token",
            "skip",
            "fragment",
            "mode",
            "use",
            "extend",
            "override",
            "import",
            "start",
            "option",
            "left",
            "right",
            "nonassoc",
            "prefix",
            "postfix",
            "soft",
            "split",
            "contextual",
            "reserved",
            "external",
            "flag",
            "layout",
            "recover",
        ]),
        [.., "@lookahead", "("] => one_of(&["any"]),
        [.., "@priority", "("] => one_of(&["above_signs"]),
        [.., "@value", "("] => one_of(&["unquoted", "text", "none", "i64", "f64", "String"]),
        [.., "::"] => one_of(&[]),
        [.., "@if", "("] | [.., "@if", "(", "!"] | [.., "+" | "-"] if is_in_settings(words) => {
            Wanted::Defined(&[Sort::Flag])
        }
        [.., "push" | "mode", "("] if words.contains(&"->") => Wanted::Defined(&[Sort::Mode]),
        [.., "->"] => one_of(&[]),
        [_, "=" | "<" | "@shown" | "@lookahead" | "@value", ..] => Wanted::Defined(SYMBOLS),
        ["extend" | "override"] => Wanted::Defined(&[Sort::Rule, Sort::Template]),
        ["override", "token" | "skip" | "fragment"] => Wanted::Defined(PATTERNS),
        ["extend" | "override", ref definition @ ..] => wanted_after(definition),
        ["layout", _, _, _] => one_of(&["ignore", "join", "after"]),
        ["use" | "layout", ..] => Wanted::Defined(&[Sort::Token, Sort::Skip]),
        ["option", "mode", "="] | ["mode", .., ","] => Wanted::Defined(&[Sort::Mode]),
        ["option"] => Wanted::OneOf(OPTIONS.iter().map(|(name, _)| *name).collect()),
        ["option", name, "="] => {
            let option = OPTIONS.iter().find(|(own, _)| *own == name);
            one_of(option.map_or(&[], |(_, values)| values))
        }
        ["flag", _, "="] => one_of(&["on", "off", "leading"]),
        ["token" | "skip" | "fragment", _, _, ..] => Wanted::Defined(PATTERNS),
        ["start", ..] => Wanted::Defined(&[Sort::Rule]),
        ["left" | "right" | "nonassoc" | "prefix" | "postfix", ..] => {
            Wanted::Defined(&[Sort::Token, Sort::Alternative, Sort::Rule])
        }
        ["token" | "skip" | "fragment" | "flag" | "mode"] => one_of(&[]),
        _ => Wanted::Defined(&[Sort::Token]),
    }
}

/// A `+` also repeats. It sets a flag only in square brackets.
fn is_in_settings(words: &[&str]) -> bool {
    let bracket = words.iter().rfind(|word| matches!(**word, "[" | "]"));
    !matches!(words, [.., "+" | "-"]) || bracket == Some(&"[")
}
