//! Grammars in EBNF.

use super::{import, import_first, language};
use crate::support::build;

#[test]
fn the_forms_of_iso_are_read() {
    let language = language(
        "t.ebnf",
        "all = 2 * two words, ' ', (/ 'o' /), (: 'r' :), {'p'}-, (letter - 'b' / \"'\").
         two words = 'x' ! 'y'; (* (* nested *) *) letter = 'a' .. 'c'; all = ;",
    );
    assert!(
        ["xy pa", "xx orrpp'", ""]
            .iter()
            .all(|text| language.accepts(text))
    );
    assert!(
        ["x pa", "xy a", "xy pb", "xy  pa"]
            .iter()
            .all(|text| !language.accepts(text))
    );
}

#[test]
fn a_grammar_that_names_white_space_keeps_its_language_to_the_character() {
    let printed = import(
        "t.ebnf",
        "[1] s ::= 'if' gap? name ('--' | '-' name)? [ VC: Known ]\n[2a] name ::= [a-z] [a-z#x30-#x39]*\n[3] gap ::= [#x20#x9]+",
    );
    assert_eq!(printed.err, "");
    let language = build(&printed.out);
    assert!(
        ["if if", "ififfy9", "if\tx--", "ifx-if"]
            .iter()
            .all(|text| language.accepts(text))
    );
    assert!(
        ["if", " if x", "if 9", "if x -y"]
            .iter()
            .all(|text| !language.accepts(text))
    );
}

#[test]
fn a_grammar_that_leaves_white_space_out_gets_tokens_and_says_so() {
    let printed = import(
        "t.ebnf",
        "e ::= [0-9]+ | '(' e '+' e ')' | 'let' Name '=' e\nName ::= [a-z]+",
    );
    assert!(
        printed.err.contains("says nothing of white space")
            && printed.err.contains("keywords are reserved")
    );
    assert_eq!(
        build(&printed.out).tokens("let letter = (12+3)"),
        "let Name = ( number + number )"
    );
}

#[test]
fn words_stay_rules_where_tokens_would_lose_sentences() {
    let digits = "digit = '0' | '1';";
    let signed = language(
        "t.ebnf",
        &format!("sum = n, {{ '-', n }}; n = ['-'], digit, {{ digit }}; {digits}"),
    );
    assert!(signed.accepts("1-1") && signed.accepts("10 - -1"));
    let twins = language(
        "t.ebnf",
        &format!("s = a, '+', b; a = digit, {{ digit }}; b = {{ digit }}-; {digits}"),
    );
    assert!(twins.accepts("10+10"));
}

#[test]
fn square_brackets_are_an_option_where_they_hold_one() {
    let language = language("t.ebnf", "list ::= item { ',' item }\nitem ::= [ '-' ] 'n'");
    assert!(language.accepts("-n,n") && !language.accepts("'n"));
    assert!(self::language("t.ebnf", "item ::= [ '-' ] 'n'").accepts("n"));
}

#[test]
fn what_cannot_be_said_is_warned_of() {
    let printed = import(
        "t.ebnf",
        "s = name - 'if', ? a line end ?, NUMBER; name = 'i', {'f'};",
    );
    for warning in [
        "this exception is dropped",
        "a special sequence becomes",
        "`NUMBER` has no rule",
    ] {
        assert!(printed.err.contains(warning), "{}", printed.err);
    }
    assert!(
        printed.out.contains("/* dropped exception: \"if\" */"),
        "{}",
        printed.out
    );
    let printed = import_first(&[("t.ebnf", "s = s | 'x';")]);
    assert!(
        printed.status == 0
            && printed
                .err
                .contains("the result does not build yet: `s` derives itself")
    );
}
