//! Tokens that see their edges, closers that are lines, and words that stay whole.

use ll1gen_grammars::{lua, toml};

use crate::modern;
use crate::support::{NAMES, assert_linear, build, here, ll1gen, refusal};

/// The tokens of the generated module. The padding brings its code into play, which leaves the last bytes to the tables.
fn tokens(text: &str) -> String {
    let padded = format!("{text}{:32}", "");
    Vec::from_iter(modern::tokens(&padded).map(|token| token.name())).join(" ")
}

#[test]
fn a_float_leaves_the_dot_of_a_range_and_of_a_method() {
    assert_eq!(tokens("1..2"), "INTEGER .. INTEGER");
    assert_eq!(tokens("1.max(2)"), "INTEGER . NAME ( INTEGER )");
    assert_eq!(tokens("1. + 1.5"), "FLOAT + FLOAT");
    assert!(modern::tokens("1.").map(|token| token.name()).eq(["FLOAT"]));
}

#[test]
fn a_word_boundary_keeps_an_operator_out_of_a_name() {
    assert_eq!(
        tokens("a !is b; let c = !isOpen"),
        "NAME NOT_IS NAME ; let NAME = ! NAME"
    );
}

#[test]
fn an_anchored_comment_beats_a_sign_in_the_first_column_only() {
    assert_eq!(tokens("+ note\na\n+\n+ note\n + b"), "NAME + NAME");
    let language = build(
        r"s = (LABEL | NAME | 'end' | LAST)*; token LABEL = /^[a-z]+/; token NAME = /[a-z]+/;
        token LAST = /;$/; skip SPACE = /\s+/;",
    );
    assert_eq!(
        language.tokens("a b;\r\nend\rc ;"),
        "LABEL NAME LAST end LABEL LAST"
    );
    assert!(!language.accepts("; a"));
}

#[test]
fn a_heredoc_ends_at_the_first_line_that_is_its_marker() {
    let language = build(&format!(
        r#"s = (HERE | NAME)*; token HERE = delimited(/<<([A-Z]+)\r?\n/, line("$1")); {NAMES}"#
    ));
    for (text, expected) in [
        ("<<END\nEND\ncode <<END\nEND\n", "HERE NAME HERE"),
        ("<<END\ntext\nEND", "HERE"),
        ("<<END\r\ntext\r\nEND\r\ncode", "HERE NAME"),
        ("<<END\nENDING\n END\nEND\ncode", "HERE NAME"),
    ] {
        assert_eq!(language.tokens(text), expected, "{text:?}");
    }
    assert!(language.error("<<END\nENDING").is_incomplete());
}

#[test]
fn a_test_that_fails_far_ahead_keeps_the_lexer_linear() {
    let language = build("s = ('a' | LONG)*; token LONG = /aa+/ &'b';");
    assert_linear(2_000, |length| {
        assert!(language.accepts(&"a".repeat(length)))
    });
}

#[test]
fn an_anchor_inside_a_token_and_a_boundary_at_its_start_are_errors() {
    for pattern in [
        "/a^b/",
        "'a' !/^b/",
        r"/\ba/",
        r"!/\b/ 'a'",
        r"/a?\bb/",
        r"/a\B/",
        r#"delimited('<', line("a\n"))"#,
    ] {
        refusal(&format!("s = T; token T = {pattern};"), "pattern");
    }
    refusal("s = T; token T = ~'a';", "misplaced");
    refusal("s = T; token T = /^/;", "empty-token");
}

#[test]
fn tokens_tie_only_where_both_tests_pass() {
    let grammar = "s = (CALL | PLAIN | '(')*; token CALL = /[a-z]+/ &'('; token PLAIN = /[a-z]+/";
    assert_eq!(
        build(&format!("{grammar} !'(';")).tokens("ab(cd"),
        "CALL ( PLAIN"
    );
    refusal(&format!("{grammar};"), "token-tie");
}

#[test]
fn the_contextual_lexer_never_cuts_a_word_in_two() {
    let language = build(&format!(
        "option lexer = contextual; s = 'let' NAME '=' e ';';
        e = NAME ('in' NAME)? | NUMBER 'px'; token NUMBER = /[0-9]+/; {NAMES}"
    ));
    assert_eq!(language.error("letx = a;").span(), 0..4);
    assert_eq!(language.error("let x = a index;").span(), 10..15);
    assert!(language.accepts("let in = let in in;") && language.accepts("let x = 10px;"));
}

#[test]
fn lua_and_toml_read_their_first_bytes_as_their_references_do() {
    for (text, is_valid) in [
        ("# note\nreturn 1", true),
        ("#", true),
        ("\u{feff}#!lua\nreturn #t", true),
        ("\n#!x\nreturn 1", false),
        (" # note", false),
        (r#"return "\u{7FFFFFFF}\u{0000000000041}""#, true),
        (r#"return "\u{80000000}""#, false),
    ] {
        assert_eq!(lua::validate(text).is_ok(), is_valid, "{text}");
    }
    assert!(toml::validate("\u{feff}a = 1").is_ok() && toml::validate(" \u{feff}a = 1").is_err());
}

#[test]
fn a_literal_that_is_named_for_a_mode_becomes_an_argument_as_the_recipe_says() {
    let has_argument = |tokens: &str| {
        let module = ll1gen(&["generate", "-"], format!("block = '{{' '}}'; {tokens}")).out;
        module.contains("open: Token<'a>")
    };
    assert!(!has_argument("") && has_argument("token OPEN = '{' -> push(default);"));
    let recipes = std::fs::read_to_string(here("../docs/recipes.md")).unwrap();
    assert!(recipes.contains("a named token is a field"));
}

#[test]
fn a_contextual_lexer_skips_nothing_where_the_next_token_must_be_adjacent() {
    let language = build(
        r#"option lexer = contextual; s = ("\"" (@adjacent CHARS)? @adjacent "\"")+;
        token CHARS @priority(1) = /[^"]+/; skip NOTE = /\/\/.*/; skip SPACE = /\s+/;"#,
    );
    assert_eq!(
        language.shape("\"//\" // a note\n\"a\""),
        "s[\" // \" \" a \"]"
    );
}
