//! Tokens that are in several modes, and the mode in which a text starts.

use crate::page::{self, model};
use crate::support::{NAMES, build, drawn, refusal, shape, try_build};

/// The warnings of a grammar that builds.
fn warnings(grammar: &str) -> String {
    let (language, run) = try_build(grammar);
    assert!(language.is_some(), "{}", drawn(&run));
    drawn(&run)
}

#[test]
fn a_page_starts_as_text_and_has_a_model() {
    let parsed = page::parse_model("for {% for x in 1 + y %}{{ x }}{% end %}").unwrap();
    let [model::Part::Text(text), model::Part::Loop(repeated)] = &parsed.parts[..] else {
        panic!("{parsed:?}")
    };
    assert_eq!((text.as_str(), repeated.name.as_str()), ("for ", "x"));
    assert!(matches!(repeated.source, model::Expr::Sum(_)));
    assert_eq!(page::parse_prefix("a {{ b }} {{").unwrap().1, "{{");
    assert!(page::expected_at("a", 0).any(|kind| kind == page::TokenKind::Hole));
}

#[test]
fn a_shared_name_brings_no_keyword_into_its_other_modes() {
    // The padding brings the module's own scanner into play, which looks keywords up after it has read a name.
    let text = format!("{{{{ end + for }}}}{{% for in in x %}}{:200}", "");
    let names = Vec::from_iter(page::tokens(&text).map(|token| token.name()));
    assert_eq!(
        names.join(" "),
        "HOLE NAME + NAME HOLE_END TAG for in in NAME TAG_END TEXT"
    );
}

#[test]
fn recovery_goes_back_to_the_first_mode() {
    let (tree, errors) = page::parse_recovering("a {{ x + }} b {{ 1 2 }} c");
    assert_eq!(errors.len(), 2, "{}", shape(&tree));
    let texts = tree.walk().tokens().filter(|token| token.name() == "TEXT");
    assert!(texts.map(|token| token.text()).eq(["a ", " b ", " c"]));
}

#[test]
fn a_block_may_name_several_modes_and_be_opened_again() {
    let language = build(
        "s = NAME OPEN (NAME | '+')* CLOSE '+'; token OPEN = '<' -> push(code);
        mode default, code { token NAME = /[a-z]+/; } mode code { token CLOSE = '>' -> pop; }
        mode code { use '+' ' '; } skip SPACE = ' ';",
    );
    assert_eq!(
        language.tokens("a <b + c> +"),
        "NAME OPEN NAME + NAME CLOSE +"
    );
}

#[test]
fn an_anchor_sees_the_start_of_a_text_in_the_first_mode() {
    let language = build(
        r"option mode = top; s = (FIRST | SIGN)*; mode top { token FIRST = /\A#/; token SIGN = /#/; }",
    );
    assert_eq!(language.tokens("##"), "FIRST SIGN");

    assert!(
        language
            .error("?")
            .to_string()
            .contains("in the mode `top`")
    );
}

#[test]
fn a_split_token_has_only_the_parts_that_are_in_all_its_modes() {
    let grammar = |shared| {
        format!(
            "split '>>'; s = '>' | '>>' | OPEN '>>'; token OPEN = '<' -> push(inner); mode inner {{ use {shared}; }}"
        )
    };
    assert!(build(&grammar("'>' '>>'")).accepts("<>>"));
    assert!(refusal(&grammar("'>>'"), "misplaced").contains("not made of shorter tokens"));
}

#[test]
fn a_soft_keyword_stands_for_one_token_in_all_its_modes() {
    let grammar = |inner| {
        format!(
            "soft 'k'; s = 'k' NAME OPEN 'k'; token OPEN = '<' -> push(inner); mode inner {{ {inner} }} {NAMES}"
        )
    };
    assert!(build(&grammar("use 'k' NAME;")).accepts("k k <k"));
    refusal(&grammar("use 'k'; skip WORD = /[a-z]+/;"), "unsupported");
}

#[test]
fn only_tokens_with_patterns_can_be_shared() {
    let rules = "layout NL IN DE; s = T NL IN DE; fragment F = 'f'; token T = F -> push(m);";
    for (name, code) in [
        ("s", "misplaced"),
        ("F", "misplaced"),
        ("NL", "misplaced"),
        ("X", "undefined"),
    ] {
        refusal(&format!("{rules} mode m {{ use {name}; }}"), code);
    }
    refusal("option mode = absent; s = 'a';", "undefined");
    let modes = Vec::from_iter((0..=100).map(|index| format!("m{index}")));
    refusal(
        &format!("s = 'a'; mode {} {{ }}", modes.join(", ")),
        "limit",
    );
}

#[test]
fn what_people_try_first_leads_to_use() {
    let twice = refusal(
        "s = A; token A = 'a' -> push(m); mode m { token A = 'a'; }",
        "duplicate",
    );
    assert!(twice.contains("`mode m { use A; }`"), "{twice}");
    assert!(refusal("s = 'a' 'b'; mode m { use 'a', 'b'; }", "syntax").contains("no commas"));
    assert!(
        refusal(
            "s = T; token T = 'a'; mode m { override token T = 'b'; }",
            "syntax"
        )
        .contains("write it outside")
    );
    assert!(refusal("s = 'a'; use 'a';", "syntax").contains("inside a `mode` block"));
    let dead = warnings("s = '+' OPEN '+'; token OPEN = '<' -> push(m); mode m { skip S = ' '; }");
    assert!(dead.contains("`mode m { use \"+\"; }`"), "{dead}");
}

#[test]
fn a_mistake_in_a_block_is_reported_once() {
    let drawn = refusal(
        "s = 'a'; mode m { token A = ); use 'a'; } t = 'b';",
        "syntax",
    );
    assert_eq!(drawn.matches("error[").count(), 1, "{drawn}");
}

#[test]
fn a_token_that_is_not_in_the_first_mode_draws_advice() {
    let drawn = warnings("s = T?; mode top { token T = 't'; }");
    assert!(drawn.contains("`option mode = top;`"), "{drawn}");
    let drawn = warnings("option mode = top; s = T 'x'?; mode top { token T = 't'; }");
    assert!(
        drawn.contains("`mode top { token TOP_X = \"x\"; }`"),
        "{drawn}"
    );
    assert_eq!(
        warnings("option mode = top; s = T; mode top { token T = 't'; }"),
        ""
    );
}
