//! The models of random grammars. Each is held against `to_model` of the tree, and against the labelled tree itself,
//! which this file reads by rules of its own.

use ll1gen::Sampler;
use ll1gen_fixtures::RANDOM_MODELS;
use ll1gen_fixtures::random_models::{self as random, Element, Node, Token};
use ll1gen_runtime::ErrorKind;
use serde_json::{Value, json};

use crate::support::setting;

fn sentences() -> impl Iterator<Item = String> {
    let sampler = Sampler::new(RANDOM_MODELS)
        .unwrap()
        .seed(setting("LL1GEN_SEED").into());
    sampler
        .max_tokens(30)
        .take(1_500 * setting("LL1GEN_CASES") as usize)
}

fn span_of(element: Element<'_>) -> Value {
    json!({ "start": element.span().start, "end": element.span().end })
}

/// The value inside any variants of enums, and the name of the innermost variant.
fn without_variants(mut value: &Value) -> (&Value, Option<&str>) {
    let mut variant = None;
    while let Some((name, inner)) = value.as_object().and_then(|object| object.iter().next())
        && name.starts_with(char::is_uppercase)
    {
        (value, variant) = (inner, Some(name.as_str()));
    }
    (value, variant)
}

fn is_struct(node: Node<'_>) -> bool {
    node.rule().ends_with("_s") || node.alternative().is_some_and(|name| name.starts_with('S'))
}

fn is_literal(element: Element<'_>) -> bool {
    element
        .as_token()
        .is_some_and(|token| token.name() == token.text() && token.text() != "w")
}

/// Whether an element is one of the keywords `k1`, `k2` and so on, with which a transparent alternative starts.
fn is_keyword(element: Element<'_>) -> bool {
    is_literal(element) && element.text().starts_with('k')
}

/// Asserts that a part of a model is what an element of the tree stands for.
fn assert_stands_for(value: &Value, mut element: Element<'_>) {
    // The names that the variant may have: that of the element, or of a node that is left out around it.
    let mut names = Vec::new();
    while let Element::Node(node) = element {
        names.push(node.alternative().unwrap_or(node.rule()));
        if is_struct(node) {
            break;
        }
        element = node.children().find(|&child| !is_keyword(child)).unwrap();
    }
    names.extend(element.as_token().map(|token| {
        if token.name() == "w" {
            "word"
        } else {
            token.name()
        }
    }));
    let (value, variant) = without_variants(value);
    match element {
        Element::Node(node) => assert_struct(value, node),
        // A literal may be in a variant that is named after its enum.
        Element::Token(token) if is_literal(element) && *value != span_of(element) => {
            let name = json!(token.text().to_uppercase());
            return assert!(
                *value == true || *value == name || value["value"] == name,
                "{value} for {token:?}"
            );
        }
        Element::Token(_) if is_literal(element) => {}
        Element::Token(token) => assert_eq!(
            *value,
            json!({ "value": decoded(token), "span": span_of(element) })
        ),
    }
    let is_variant =
        |name: &&str| variant.is_none_or(|own| own.eq_ignore_ascii_case(&name.replace('_', "")));
    assert!(names.iter().any(is_variant), "{variant:?} for {names:?}");
}

fn decoded(token: Token<'_>) -> Value {
    match token.name() {
        "NUMBER" => json!(token.text().parse::<u8>().unwrap()),
        "STRING" => json!(token.text().trim_matches('"').replace("\\n", "\n")),
        _ => json!(token.text()),
    }
}

fn assert_struct(value: &Value, node: Node<'_>) {
    assert_eq!(
        value["span"],
        span_of(Element::Node(node)),
        "{value} for {node:?}"
    );
    let mut labelled = node
        .labelled_children()
        .filter_map(|(label, _)| label)
        .count();
    for (field, held) in value
        .as_object()
        .unwrap()
        .iter()
        .filter(|(field, _)| *field != "span")
    {
        let held = match held {
            Value::Array(items) => &items[..],
            Value::Null | Value::Bool(false) => &[],
            one => std::slice::from_ref(one),
        };
        let children = node
            .labelled_children()
            .filter(|(label, _)| *label == Some(field));
        assert_eq!(
            held.len(),
            children.clone().count(),
            "`{field}` of {node:?}"
        );
        for (value, (_, child)) in held.iter().zip(children) {
            assert_stands_for(value, child);
            labelled -= 1;
        }
    }
    assert_eq!(labelled, 0, "{value} lacks a child of {node:?}");
}

#[test]
fn parse_model_gives_what_the_tree_says() {
    let (mut models, mut failures) = (0, 0);
    for text in sentences() {
        let tree = random::parse(&text).unwrap();
        let model = random::parse_model(&text);
        assert_eq!(model, tree.ast().to_model(), "{text}");
        let is_too_large =
            |token: &Token<'_>| token.name() == "NUMBER" && token.text().parse::<u8>().is_err();
        let too_large: Vec<_> = tree
            .walk()
            .tokens()
            .filter(is_too_large)
            .map(|token| token.span())
            .collect();
        match model {
            Ok(model) => {
                assert_stands_for(&json!(model), Element::Node(tree.root()));
                assert_eq!(
                    random::parse_model_recovering(&text),
                    (Some(model), Vec::new())
                );
                models += 1;
            }
            Err(error) => {
                assert_eq!(
                    (error.kind(), Some(&error.span())),
                    (ErrorKind::Value, too_large.first()),
                    "{text}"
                );
                let errors = random::parse_model_recovering(&text).1;
                assert!(
                    errors.iter().map(random::Error::span).eq(too_large),
                    "{text}"
                );
                failures += 1;
            }
        }
    }
    assert!(models > 1_000 && failures > 50, "{models} and {failures}");
}

/// The start and the end of each token that has a value in a part of a model.
fn token_spans(value: &Value, spans: &mut Vec<(u64, u64)>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| token_spans(item, spans)),
        Value::Object(fields)
            if fields
                .get("value")
                .is_some_and(|own| own.is_string() || own.is_number()) =>
        {
            spans.extend(
                value["span"]["start"]
                    .as_u64()
                    .zip(value["span"]["end"].as_u64()),
            );
        }
        Value::Object(fields) => fields.values().for_each(|field| token_spans(field, spans)),
        _ => {}
    }
}

#[test]
fn a_recovered_model_holds_no_token_that_was_made_up() {
    let (mut partial, mut absent) = (0, 0);
    for (index, text) in sentences().enumerate() {
        let tokens: Vec<_> = random::tokens(&text).collect();
        let lost = tokens[index % tokens.len()].span();
        let text = format!("{} {}", &text[..lost.start], &text[lost.end..]);
        let (model, errors) = random::parse_model_recovering(&text);
        let (tree, syntax_errors) = random::parse_recovering(&text);
        assert_eq!(
            errors.is_empty(),
            random::parse_model(&text).is_ok(),
            "{text}"
        );
        assert_eq!(errors.is_empty(), tree.ast().to_model().is_ok(), "{text}");
        assert!(
            syntax_errors.iter().all(|error| errors.contains(error)),
            "{text}"
        );
        let mut spans = Vec::new();
        token_spans(&json!(model), &mut spans);
        assert!(
            spans.iter().all(|(start, end)| start < end),
            "{text}: {model:?}"
        );
        partial += usize::from(model.is_some() && !errors.is_empty());
        absent += usize::from(model.is_none());
    }
    assert!(partial > 50 && absent > 50, "{partial} and {absent}");
}
