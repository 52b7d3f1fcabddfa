//! Leaving most of a broken text to the main loop changes nothing but the time.
//!
//! Each error is held against that of `parse_tokens`, whose main loop pauses at other places. Each recovered tree is
//! held against the tree of its own tokens, which are a sentence and need no recovery.

use std::cell::Cell;
use std::ops::Range;

use ll1gen::Sampler;
use ll1gen_grammars::{json, lua, python, toml};
use ll1gen_runtime::internal::{Dynamic, tokens};
use ll1gen_runtime::{Element, Error, ErrorKind, Grammar, Parser, Tree};
use proptest::arbitrary::any;
use proptest::collection::vec;
use proptest::sample::Index;

use crate::arrows;
use crate::recovery::intended_repairs::kinds;
use crate::support::{assert_lossless, build, for_cases, here};

type Tokens<G> = Vec<(<G as Grammar>::TokenKind, Range<usize>)>;

/// The tokens that a recovered tree has outside its error nodes.
fn sentence<G: Grammar>(tree: &Tree<'_, G>) -> Tokens<G> {
    let mut tokens = Vec::new();
    let mut open = vec![Element::Node(tree.root())];
    while let Some(element) = open.pop() {
        match element {
            Element::Node(node) if node.is_error() => {}
            Element::Node(node) => open.extend(node.children()),
            Element::Token(token) => tokens.push((token.kind(), token.span())),
        }
    }
    tokens.reverse();
    tokens
}

/// Breaks a valid text in a few places, with some of its own tokens.
fn check<G: Grammar>(parser: &Parser<'_, G>, valid: &str, lex: impl Fn(&str) -> Tokens<G>) {
    assert!(
        valid.len() > 20_000,
        "the text must be several snapshots long"
    );
    let (intact, errors) = parser.clone().parse_recovering(valid);
    assert!(errors.is_empty() && parser.clone().parse(valid).unwrap() == intact);
    let spans = Vec::from_iter(lex(valid).into_iter().map(|(_, span)| span));
    let broken = Cell::new(0);
    for_cases(
        40,
        vec(any::<(Index, Index, [bool; 3])>(), 1..5),
        |mutations| {
            let mut edits = Vec::new();
            for (place, other, [removes, inserts, may_be_first]) in mutations {
                let is_first = may_be_first && place.index(8) == 0;
                let span = if is_first {
                    &spans[0]
                } else {
                    place.get(&spans)
                };
                let new = if inserts || !removes {
                    format!("{} ", &valid[other.get(&spans).clone()])
                } else {
                    " ".into()
                };
                edits.push((span.start, if removes { span.end } else { span.start }, new));
            }
            edits.sort();
            edits.dedup_by_key(|edit| edit.0);
            let mut text = valid.to_string();
            edits
                .iter()
                .rev()
                .for_each(|(start, end, new)| text.replace_range(*start..*end, new));

            let exact = parser.clone().validate(&text).err();
            let careful = parser.clone().parse_tokens(&text, lex(&text)).err();
            let facts = |error: &Error<G>| {
                (
                    error.found(),
                    Vec::from_iter(error.expected()),
                    error.unclosed(),
                )
            };
            assert_eq!(exact.as_ref().map(facts), careful.as_ref().map(facts));

            let (tree, errors) = parser.clone().parse_recovering(&text);
            assert_lossless(&tree);
            assert_eq!(errors.is_empty(), exact.is_none());
            broken.set(broken.get() + usize::from(exact.is_some()));
            let (again, reports) = parser
                .clone()
                .parse_tokens_recovering(&text, sentence(&tree));
            assert!(kinds(&again) == kinds(&tree));
            let productions = errors
                .iter()
                .filter(|error| error.kind() == ErrorKind::Production);
            assert!(
                productions
                    .map(|error| error.message())
                    .eq(reports.iter().map(|error| error.message()))
            );
        },
    );
    assert!(broken.get() > 20);
}

/// Samples of a grammar, each wrapped, until they are long enough.
fn samples(path: &str, wrap: impl Fn(String) -> String) -> String {
    let mut text = String::new();
    for sample in Sampler::new(here(path)).unwrap().max_tokens(80) {
        if text.len() > 20_000 {
            break;
        }
        text += &wrap(sample);
    }
    text
}

macro_rules! lexer {
    ($module:ident) => {
        |text: &str| Vec::from_iter($module::tokens(text).map(|token| (token.kind(), token.span())))
    };
}

#[test]
fn with_nested_lists() {
    let text = format!("[{}0]", samples("json.ll", |sample| sample + ",\n"));
    check(&json::parser(), &text, lexer!(json));
}

#[test]
fn with_lookahead_and_comments() {
    let file = std::fs::read_to_string(here("goldens/trees/all.lua")).unwrap();
    let block = format!("do\n  {}\nend\n", file.replace('\n', "\n  "));
    check(
        &lua::parser(),
        &block.repeat(20_000 / block.len() + 1),
        lexer!(lua),
    );
}

#[test]
fn with_layout() {
    let file = std::fs::read_to_string(here("goldens/trees/all.python")).unwrap();
    check(
        &python::parser(),
        &file.repeat(20_000 / file.len() + 1),
        lexer!(python),
    );
}

#[test]
fn with_decisions_that_look_past_a_window() {
    let names = "a, ".repeat(150);
    let text = format!("({}x)", format!("(({names}b) => (c)), ").repeat(50));
    check(&arrows::parser(), &text, lexer!(arrows));
}

#[test]
fn with_error_productions_and_split_tokens() {
    let language = build(
        r#"split ">>";
        file = item*;
        item = "let" type "=" NAME (">>" NAME)? ";" | @error("no `;` here") ";" | @error("write `let`") NAME "=" NAME ";";
        type = NAME ("<" type ">")?;
        token NAME = /[a-z]+/; skip SPACE = /\s+/;"#,
    );
    let text = "let list<list<item>> = left >> right;\n".repeat(600);
    let lex = |text: &str| {
        Vec::from_iter(
            tokens::<Dynamic>(&language.0, text).map(|token| (token.kind(), token.span())),
        )
    };
    check(&language.parser(), &text, lex);
}

#[test]
fn with_contextual_tokens() {
    let language = build(
        r#"contextual REGEX; left "/";
        file = (e ";")*; e = e "/" e | "(" e ")" | NAME | REGEX;
        token NAME = /[a-z]+/; token REGEX = /\/[^\/\n]+\//; skip SPACE = /\s+/;"#,
    );
    let lex = |text: &str| {
        Vec::from_iter(
            tokens::<Dynamic>(&language.0, text).map(|token| (token.kind(), token.span())),
        )
    };
    check(
        &language.parser(),
        &"(/a(/ / b) / (c / d);\n".repeat(1_000),
        lex,
    );
}

#[test]
fn with_a_contextual_lexer() {
    let table = "[[a.b]]\n1.5 = 1.5 # c\ntrue = [[true], { d = 'e' }]\n";
    check(&toml::parser(), &table.repeat(500), lexer!(toml));
}
