//! `ll1gen compare` on chosen grammars. `random/compared_grammars.rs` has its property tests.

use serde_json::{Value, json};

use crate::support::{Folder, NAMES, ll1gen};

/// The JSON for two grammars. One with `->` before any `=` is a `.bnf` file, and the others get the usual tokens.
fn compare(first: &str, second: &str, flags: &[&str]) -> Value {
    let folder = Folder::new();
    let file = |name: &str, text: &str| match text.split('=').next().unwrap().contains("->") {
        true => folder.file(&format!("{name}.bnf"), text),
        false if text.contains("skip") => folder.file(&format!("{name}.ll"), text),
        false => folder.file(&format!("{name}.ll"), format!("{text}\n{NAMES}")),
    };
    let (first, second) = (file("first", first), file("second", second));
    let printed = ll1gen(
        &[&["compare", &first, &second, "--format", "json"], flags].concat(),
        "",
    );
    let mut result = printed.json();
    assert_eq!(json!(printed.status == 0), result["same"], "{result}");
    if let Some(path) = result["only_in"].as_str() {
        result["only_in"] = if path == first { "first" } else { "second" }.into();
    }
    result
}

#[track_caller]
fn assert_only_in(first: &str, second: &str, owner: &str, example: &str) {
    let result = compare(first, second, &["--max-length", "6"]);
    assert_eq!(
        [&result["only_in"], &result["example"]],
        [owner, example],
        "{result}"
    );
    assert_eq!(result["shortest"], true);
}

#[track_caller]
fn assert_same(first: &str, second: &str) {
    let result = compare(first, second, &["--max-length", "6"]);
    assert_eq!(
        [&result["same"], &result["checked_length"]],
        [&json!(true), &json!(6)],
        "{result}"
    );
}

#[test]
fn a_rewrite_that_keeps_the_language_is_the_same() {
    assert_same(
        "E -> E + E | ( E ) | n",
        "E -> T R\nR -> + T R | ε\nT -> ( E ) | n",
    );
    assert_same("S -> S S | a | ε", "s = 'a'*;");
    assert_same("S -> a | B\nB -> b B", "s = 'a';");
}

#[test]
fn tokens_are_matched_by_their_text_and_not_by_their_names() {
    assert_same(
        "s = WORD PLUS; token PLUS = '+'; token WORD = /[a-c]+/; skip S = ' ';",
        "s = ID '+'; token ID = /(a|b|c)+/; skip S = ' ';",
    );
    let word = |pattern| format!("s = W; token W = /{pattern}/; skip S = ' ';");
    assert_only_in(&word("[a-z]+"), &word("[a-z][a-z0-9]*"), "second", "a0");
    assert_only_in("s = 'go'i;", "s = 'go';", "first", "gO");
    assert_same(
        "s = NUMBER; token NUMBER;",
        "s = NUMBER; token NUMBER = /[0-9]+/;",
    );
}

#[test]
fn a_new_keyword_takes_a_name_away_unless_it_is_soft() {
    assert_only_in("s = NAME;", "s = NAME | 'do' NAME NAME;", "first", "do");
    assert_only_in(
        "s = NAME;",
        "soft 'do'; s = NAME | 'do' NAME NAME;",
        "second",
        "do a a",
    );
}

#[test]
fn all_that_rules_a_reading_out_is_compared() {
    assert_only_in(
        "left '<'; e = e '<' e | 'x';",
        "nonassoc '<'; e = e '<' e | 'x';",
        "first",
        "x < x < x",
    );
    assert_only_in("s = 'a' NAME;", "s = 'a' @same_line NAME;", "first", "a\nb");
    assert_only_in(
        "s = 'a'? 'a' 'b';",
        "s = (@commit 'a')? ('a' | 'c') 'b';",
        "first",
        "a b",
    );
    assert_only_in(
        "s = @any_order('a', 'b');",
        "s = @any_order('a', 'b'+);",
        "second",
        "a b b",
    );
    assert_only_in(
        "s = 'a' | 'b';",
        "s = 'a' | @error('no') 'b';",
        "first",
        "b",
    );
    let generics = "s = '>' '>' | '!' '>>';";
    assert_only_in(generics, &format!("split '>>'; {generics}"), "second", ">>");
}

#[test]
fn modes_and_layout_are_followed() {
    let string = |switch| {
        format!(
            "s = Q T? END; token Q = '<' -> push(text); mode text {{ token T = /t/; token END = '>' {switch}; }}"
        )
    };
    assert_same(&string("-> pop"), &string(""));
    let block = |times| format!("layout NL IN DE; s = 'a' NL IN ('b' NL){times} DE; skip S = ' ';");
    let result = compare(&block("+"), &block("{1}"), &[]);
    assert_eq!(result["example"], "a\n  b\n  b\n");
}

#[test]
fn a_difference_that_no_text_shows_is_called_doubtful() {
    let layout = |end| format!("layout NL IN DE; s = 'a' NL {end}; skip S = ' ';");
    let result = compare(&layout("NL?"), &layout(""), &[]);
    assert!(
        result["notes"].to_string().contains("may not be real"),
        "{result}"
    );
}

#[test]
fn the_space_before_the_end_of_input_is_compared() {
    assert_only_in("s = 'a' (';' | @new_line);", "s = 'a' ';';", "first", "a\n");
    assert_only_in("s = 'a' @same_line EOF;", "s = 'a';", "second", "a\n");
    assert_only_in(
        "s = 'a' @adjacent EOF;",
        "s = 'a' @same_line EOF;",
        "second",
        "a ",
    );
}

#[test]
fn a_token_of_one_grammar_may_be_several_in_the_other() {
    assert_only_in(
        "s = '-'* 'n';",
        "s = '-'* 'n' | 'n' 'n' '--';",
        "first",
        "-- n",
    );
    let signs = "s = '>' '>' | '!' '>>';";
    assert_only_in(
        signs,
        &format!("option lexer = contextual; {signs}"),
        "second",
        ">>",
    );
    let runs = compare("s = '-'+;", "s = ('-' | '--')+;", &[]);
    assert_eq!([&runs["same"], &runs["proved"]], [true, false]);
    assert!(
        runs["notes"][0]
            .as_str()
            .unwrap()
            .starts_with("the lexers differ")
    );
}

#[test]
fn a_token_that_wins_only_where_a_lookahead_fails_is_tried() {
    let with_call = |rules| format!("{rules} token CALL @priority(1) = /[a-z]+/ &'(';");
    let [first, second] = ["s = CALL '(' | NAME;", "s = CALL '(' | NAME '!';"].map(with_call);
    let result = compare(&first, &second, &[]);
    assert_eq!(result["only_in"], "first");
    assert!(
        result["notes"][0]
            .as_str()
            .unwrap()
            .contains("tokens with lookaheads")
    );
}

#[test]
fn entry_points_that_are_left_out_are_named() {
    let [first, second] = [
        "start s, t; s = 'x'; t = 'y';",
        "start s, t; s = 'x'; t = 'y'+;",
    ];
    assert!(
        compare(first, second, &[])["notes"]
            .to_string()
            .contains("only the first entry point")
    );
    assert_eq!(compare(first, second, &["--start", "t"])["example"], "y y");
}

#[test]
fn a_difference_in_lexing_that_is_not_compared_is_named() {
    let notes = |first: &str, second: &str| compare(first, second, &[])["notes"].to_string();
    let plain = "s = A; token A = /a/; skip S = ' ';";
    assert_eq!(
        notes(plain, "t = B; token B = /a/; skip BLANK = ' ';"),
        "[]"
    );
    assert!(notes(plain, "s = A; token A = /a/; skip S = /\\s/;").contains("were not compared"));
    let switching = "s = A; token A = /a/ -> push(next); skip S = ' '; mode next { use A; }";
    assert!(notes(plain, switching).contains("were not compared"));
    assert!(
        notes(plain, &format!("option new_line = unicode; {plain}")).contains("were not compared")
    );
    let in_mode = |used| {
        format!("s = A; token A = /a/ -> mode(next); skip S = ' '; mode next {{ use A {used}; }}")
    };
    assert!(notes(&in_mode("S"), &in_mode("")).contains("were not compared"));
    assert!(notes(plain, "s = A; token A = /a$/; skip S = ' ';").contains("were not compared"));
}

#[test]
fn guards_that_are_ignored_are_named() {
    let result = compare("s = s | !'b' ('a' | 'b');", "s = 'a' | 'b';", &[]);
    assert!(
        result["notes"][0]
            .as_str()
            .unwrap()
            .contains("does not build, so its guards"),
        "{result}"
    );
}

#[test]
fn it_claims_a_proof_only_if_no_new_state_is_left() {
    assert_eq!(
        compare("s = 'a' ('b' 'a')*;", "s = ('a' 'b')* 'a';", &[])["proved"],
        true
    );
    let nested = compare(
        "S -> a S b | ε",
        "S -> a T | ε\nT -> S b",
        &["--max-length", "30"],
    );
    assert_eq!(
        [&nested["proved"], &nested["checked_length"]],
        [&json!(false), &json!(30)]
    );
}

#[test]
fn nothing_past_the_length_that_was_asked_for_is_reported() {
    let [first, second] = ["s = 'a'{0,4};", "s = 'a'{0,5};"];
    assert_eq!(compare(first, second, &["--max-length", "4"])["same"], true);
    assert_eq!(
        compare(first, second, &["--max-length", "5"])["example"],
        "a a a a a"
    );
}

#[test]
fn samples_find_a_difference_past_the_exhaustive_length() {
    let grammar =
        |end| format!("s = t 'a'{{40}} {end}; t = '(' t ')' | '[' t ']' | '<' t '>' | ε;");
    let result = compare(&grammar("'b'"), &grammar("'b'+"), &[]);
    assert_eq!(result["shortest"], false);
    assert_eq!(result["example"], "a ".repeat(40) + "b b");
}

#[test]
fn a_grammar_whose_sentences_are_all_huge_takes_no_longer() {
    let doubling =
        String::from_iter((0..60).map(|level| format!("r{level} = r{0} r{0};", level + 1)))
            + "r60 = 'a';";
    let result = compare(&doubling, &doubling, &[]);
    assert_eq!(
        [&result["same"], &result["samples"]],
        [&json!(true), &json!(0)]
    );
}

#[test]
fn trees_are_compared_by_their_groups_alone() {
    let ranked =
        |first, second| format!("left '{first}'; left '{second}'; e = e ('+' | '*') e | 'n';");
    let layered = "E -> E + T | T\nT -> T * F | F\nF -> n";
    let flags = ["--trees", "--max-length", "7"];
    assert_eq!(compare(&ranked('+', '*'), layered, &flags)["same"], true);
    let swapped = compare(&ranked('*', '+'), layered, &flags);
    assert_eq!(swapped["groupings"], json!(["n * [n + n]", "[n * n] + n"]));
    assert_eq!(
        [&swapped["only_in"], &swapped["example"]],
        [&json!(null), &json!("n * n + n")]
    );

    let cyclic = compare("S -> S | a S | a", "S -> S a | a", &flags);
    assert_eq!(cyclic["groupings"], json!(["a [a a]", "[a a] a"]));
    assert!(
        cyclic["notes"][0]
            .as_str()
            .unwrap()
            .contains("only one was compared")
    );
}

/// Compares a real grammar with an edited copy.
fn compare_with_edit(name: &str, old: &str, new: &str, flags: &[&str]) -> Value {
    let text = std::fs::read_to_string(crate::support::here(name)).unwrap();
    assert!(text.contains(old));
    compare(&text, &text.replacen(old, new, 1), flags)
}

#[test]
fn an_edit_deep_in_java_is_found() {
    let result = compare_with_edit("java.ll", "\"finally\" ", "\"finally\" \";\"? ", &[]);
    assert_eq!(result["only_in"], "second");
    assert!(
        result["example"].as_str().unwrap().contains("finally ;"),
        "{result}"
    );
}

#[test]
fn a_changed_precedence_in_lua_is_found() {
    let result = compare_with_edit("lua.ll", "right  \"..\";", "left \"..\";", &["--trees"]);
    assert_eq!(
        result["example"].as_str().unwrap().matches(" .. ").count(),
        2,
        "{result}"
    );
}
