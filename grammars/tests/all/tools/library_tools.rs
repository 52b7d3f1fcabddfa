//! Completion, prefixes, grammars at run time, serde and miette.

use ll1gen::Language;
use ll1gen_grammars::{json, lua, python};
use miette::Diagnostic as _;
use proptest::collection::vec;
use proptest::sample::select;

use crate::support::model::{TERMINALS, models};
use crate::support::{Folder, for_cases, here, ll1gen, try_build};

#[test]
fn a_token_is_expected_if_trying_it_gives_no_error_and_a_prefix_is_the_longest_that_parses() {
    for_cases(
        300,
        (models(true), vec(vec(select(&TERMINALS[..]), 0..6), 6)),
        |(model, inputs)| {
            let Some(language) = try_build(&format!("{model:?}\nskip SPACE = ' ';")).0 else {
                return;
            };
            let can_go_on = |text: &str| {
                language
                    .parser()
                    .validate(text)
                    .err()
                    .is_none_or(|error| error.is_incomplete())
            };
            for letters in inputs {
                let text = String::from_iter(letters.into_iter().flat_map(|letter| [letter, ' ']));
                let cuts = (0..=text.len()).step_by(2);
                for offset in cuts.clone() {
                    let kinds = language.parser().expected_at(&text, offset);
                    let mut expected =
                        Vec::from_iter(kinds.map(|kind| language.name(kind).to_string()));
                    expected.sort();
                    let mut tried = Vec::from_iter(TERMINALS.map(String::from));
                    tried.retain(|token| can_go_on(&format!("{}{token}", &text[..offset])));
                    assert!(
                        expected == tried || !can_go_on(&text[..offset]),
                        "{text} at {offset}: {expected:?}"
                    );
                }
                let longest = cuts.filter(|&end| language.accepts(&text[..end])).last();
                let found = language.parser().parse_prefix(&text).ok();
                assert_eq!(
                    found.map(|(tree, rest)| (tree.text(), rest)),
                    longest.map(|end| text.split_at(end))
                );
            }
        },
    );
}

/// What Lua can have at the `$` of a text.
fn in_lua(text: &str) -> Vec<&'static str> {
    let kinds = lua::expected_at(&text.replace('$', ""), text.find('$').unwrap());
    kinds.map(lua::TokenKind::name).collect()
}

#[test]
fn completion_goes_on_after_errors_and_knows_words() {
    for text in [
        "for i $",
        "for i$",
        "f(a b)\nx = = 1\nfor i $ do end",
        "for i i$n t do end",
        "for i --[[c]]$",
    ] {
        assert_eq!(in_lua(text), [",", "=", "in"], "{text}");
    }
    assert!(json::expected_at("[1, tru", 7).any(|kind| kind == json::TokenKind::True));
    assert_eq!(
        json::expected_at("[é", 2).len(),
        json::expected_at("[", 99).len()
    );
}

#[test]
fn nothing_is_expected_inside_a_comment_or_a_string() {
    for text in [
        "a = -- b$",
        "a = --$\n1",
        "a = --[[ $ ]] 1",
        "a = 'b$c'",
        "a = \"b $",
        "a = [[\n$]]",
        "f(= 'a$'",
    ] {
        assert_eq!(in_lua(text), [""; 0], "{text}");
    }
}

#[test]
fn completion_and_prefixes_heed_layout() {
    let has_else =
        |text: &str| python::expected_at(text, text.len()).any(|kind| kind.name() == "else");
    assert!(has_else("if a:\n  b\n") && !has_else("if a:\n  b\n  "));
    assert_eq!(python::parse_prefix("if a:\n  b ? c").unwrap().1, "? c");
    assert_eq!(
        python::parse_prefix("a\nif b:\n  (").unwrap().1,
        "if b:\n  ("
    );
    assert_eq!(python::parse_prefix("a\n  b\n").unwrap().1, "b\n");
    assert_eq!(python::parse_prefix(" a\n").unwrap().1, "a\n");
    assert_eq!(json::parse_prefix("[1 2]").unwrap_err().span(), 3..4);
}

#[test]
fn a_loaded_language_gives_its_warnings_and_refuses_what_it_cannot_read() {
    let language = Language::from_text("t.ll", "s = 'a'; unused = 'b';").unwrap();
    assert!(
        language
            .warnings()
            .any(|warning| warning.contains("unused"))
    );
    assert!(
        Language::from_text("t.ll", "s = A; token A;")
            .unwrap_err()
            .codes()
            .eq(["unsupported"])
    );
    assert!(
        Language::load(here("absent.ll"))
            .unwrap_err()
            .to_string()
            .starts_with("cannot read")
    );
}

#[test]
fn serde_gives_the_json_of_the_command_line() {
    let text = "f(a b) ? if x then";
    let (grammar, folder) = (here("lua.ll"), Folder::new());
    let arguments = [
        "parse",
        grammar.to_str().unwrap(),
        &folder.file("t.lua", text),
        "--recover",
        "--format",
        "json",
    ];
    let printed = ll1gen(&arguments, "").json();
    let printed = serde_json::json!([printed["tree"], printed["errors"]]).to_string();
    assert_eq!(
        serde_json::to_string(&lua::parse_recovering(text)).unwrap(),
        printed
    );
    let language = Language::load(grammar).unwrap();
    assert_eq!(
        serde_json::to_string(&language.parse_recovering(text)).unwrap(),
        printed
    );

    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    let error = serde_json::to_string(&json::parse(&deep).unwrap()).unwrap_err();
    assert!(error.to_string().contains("nodes deep"));
}

#[test]
fn miette_gets_the_labels_and_the_help() {
    let error = json::parse_recovering("[1").1.remove(0);
    assert!(
        error
            .labels()
            .unwrap()
            .map(|label| label.offset())
            .eq([2, 0])
    );
    assert_eq!(error.help().unwrap().to_string(), "insert `]`");
}
