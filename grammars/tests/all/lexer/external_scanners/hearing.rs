//! When a scanner is asked, and what it has heard by then.

use std::cell::RefCell;
use std::rc::Rc;

use ll1gen::tooling::Code;
use ll1gen_runtime::ErrorKind;

use super::{WORDS, dollar, listening, load};
use crate::support::{Folder, drawn, has, ll1gen, try_build};

/// Each question that is asked in a valid text, as its offset and what had been heard.
fn questions(rules: &str, text: &str) -> Vec<String> {
    let (language, asked) = (load(rules), Rc::new(RefCell::new(Vec::new())));
    let mut parser = listening(&language, |heard, rest, wanted| {
        asked
            .borrow_mut()
            .push(format!("{}: {}", wanted.offset(), heard.join(" ")));
        dollar(rest, wanted)
    });
    parser.validate(text).unwrap();
    asked.take()
}

#[test]
fn the_scanner_is_asked_only_where_its_token_fits_before_and_after_skipped_text() {
    assert_eq!(
        questions("s = N ',' N X N;", "a, b $ c"),
        ["4: a , b", "5: a , b"]
    );
    assert_eq!(questions("s = N (@adjacent X)? N;", "a b"), ["1: a"]);
    // The caller decides whether the token can follow a rule.
    assert_eq!(
        questions("s = n ',' n X; n = N;", "a,b$"),
        ["3: a n@0..1 , b n@2..3"]
    );
}

#[test]
fn the_scanner_has_heard_of_the_nodes_that_no_token_can_continue() {
    let rules = "s = outer X; outer = middle '!'?; middle = '(' inner; inner = N ')';";
    assert_eq!(
        questions(rules, "(a)$"),
        ["3: ( a ) inner@1..3 middle@0..3"]
    );
    let rules = "s = empty N last X X; empty = ; last = ;";
    assert_eq!(
        questions(rules, " a$$"),
        ["2: empty@1..1 a", "3: empty@1..1 a last@2..2 $"]
    );
}

#[test]
fn check_names_the_nodes_that_are_heard_of_after_the_question() {
    let folder = Folder::new();
    for (rules, late) in [
        ("s = outer X; outer = inner '!'?; inner = N;", "outer"),
        ("s = first X N; first = '!'?;", "first"),
    ] {
        let grammar = folder.file("late.ll", format!("external X; {rules} {WORDS}"));
        let printed = ll1gen(&["check", &grammar], "").out;
        let line = format!("may be asked for X before it hears of {late}\n");
        assert!(printed.contains(&line), "{printed}");
    }
}

#[test]
fn lookahead_asks_a_clone_and_the_scanner_is_asked_the_same_later() {
    let rules = "s = a X 'x' | b X 'y'; a = N; b = N;";
    assert_eq!(questions(rules, "a$y"), ["1: a", "1: a b@0..1"]);
}

#[test]
fn a_lookahead_past_a_node_draws_a_warning_and_never_a_wrong_tree() {
    let warns = |rules: &str| {
        let (language, run) = try_build(&format!("external X; {rules} {WORDS}"));
        assert!(language.is_some(), "{}", drawn(&run));
        has(&run, Code::Unheard)
    };
    let bounded = "s = a X '1' | b X '2'; a = N; b = N;";
    let forking = "option lookahead = any; s = a* X* '1' | b* X* '2'; a = N; b = N;";
    assert!(warns(bounded) && warns(forking));
    assert!(warns(
        "soft 'k'; option scanner = tokens; s = 'k' X '1' | N X '2';"
    ));
    assert!(!warns(&format!("option scanner = tokens; {forking}")));
    assert!(!warns("s = a | b; a = '(' X ')'; b = '(' N ')';"));
    assert!(!warns(
        "option lookahead = any; s = (a* '1' | b* '2') X; a = N; b = N;"
    ));

    let language = load("s = a (X | '$') '1' | b (X | '$') '2'; a = N; b = N;");
    let mut parser = listening(&language, |heard, rest, wanted| {
        dollar(rest, wanted).filter(|_| heard.contains(&"b@0..1".into()))
    });
    assert!(parser.validate("a$1").is_ok());
    let error = parser.validate("a$2").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::BadToken, 1..2));
    assert!(error.message().contains("during lookahead"));
}
