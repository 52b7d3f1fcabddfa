//! Wrong answers, refusals and empty tokens, and what recovery makes of them.

use ll1gen_runtime::{ErrorKind, Strategy, Wanted};

use super::{Found, Stateless, dollar, listening, load};
use crate::support::{assert_linear, assert_lossless, on_small_stack};

#[test]
fn a_wrong_answer_is_a_located_error() {
    let language = load("s = N X N?;");
    let check = |answer: fn(&str, Wanted<'_>) -> Found, kind, message: &str| {
        let mut parser = language.parser().scanner(Stateless(answer));
        let error = parser.parse("a+é").unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (kind, message));
        for strategy in [Strategy::Repair, Strategy::Panic] {
            let (tree, errors) = parser.clone().strategy(strategy).parse_recovering("a+é");
            assert_lossless(&tree);
            assert_eq!(errors[0].message(), error.message());
        }
        error
    };
    let long = check(
        |_, wanted| Some((wanted.kinds().next()?, usize::MAX)),
        ErrorKind::BadToken,
        "1:2: the scanner's token `X` goes past the end of the input",
    );
    assert!(long.is_incomplete());
    check(
        |_, wanted| Some((wanted.kinds().next()?, 2)),
        ErrorKind::BadToken,
        "1:2: the scanner's token `X` ends inside a character",
    );
    check(
        |_, wanted| Some((wanted.kinds().next()? + 1, 1)),
        ErrorKind::BadToken,
        "1:2: the scanner's token `N` was not wanted here",
    );
    check(
        |_, _| Some((u16::MAX, 1)),
        ErrorKind::BadToken,
        "1:2: the scanner's token of the kind 65535 was not wanted here",
    );
    check(
        |_, wanted| wanted.refuse(2, "no"),
        ErrorKind::Refused,
        "1:2: no",
    );
    check(
        |_, wanted| wanted.refuse(0, "no"),
        ErrorKind::Refused,
        "1:2: no",
    );
    check(
        |_, wanted| wanted.refuse_at(3..99, usize::MAX, "no"),
        ErrorKind::Refused,
        "1:3: no",
    );
}

#[test]
fn empty_tokens_without_end_are_an_error() {
    let endless = Stateless(|_, wanted| Some((wanted.kinds().next()?, 0)));
    let forking = "option lookahead = any; s = a* N | b* '!'; a = X; b = X;";
    for rules in ["s = X* N;", "s = X s | N;", "s = (X | N)*;", forking] {
        let language = load(rules);
        let mut parser = language.parser().scanner(endless.clone());
        let error = parser.validate("a b").unwrap_err();
        assert_eq!(
            (error.kind(), error.span()),
            (ErrorKind::Limit, 0..0),
            "{rules}"
        );
        let (tree, errors) = parser.parse_recovering("a b");
        assert_lossless(&tree);
        assert!(!errors.is_empty());
        let error = parser.parse_prefix("a b").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{rules}");
        let mut expected = parser.expected_at("a b", 0);
        assert!(expected.any(|kind| language.token_name(kind) == Some("X")));
    }
}

#[test]
fn an_empty_token_can_close_each_of_very_many_blocks() {
    let language = load("s = '(' s? X;");
    let at_end = Stateless(|rest, wanted| wanted.kinds().next().zip(rest.is_empty().then_some(0)));
    on_small_stack(|| {
        let mut parser = language.parser().scanner(at_end);
        assert!(parser.parse(&"(".repeat(200_000)).is_ok());
    });
}

#[test]
fn a_repair_does_not_remove_a_text_that_is_refused_because_of_that_repair() {
    let language = load("s = (N ':' X)*;");
    let mut parser = listening(&language, |heard, rest, wanted| match heard {
        [.., name, _] if name.is_empty() => wanted.refuse(rest.len(), "no name"),
        _ => dollar(rest, wanted),
    });
    let (_, errors) = parser.parse_recovering("a:$ ? b:$ ? c:$");
    assert!(errors.iter().map(|error| error.span()).eq([4..5, 10..11]));
}

#[test]
fn the_cost_is_linear_with_forks_depth_and_errors() {
    let forking = "option lookahead = any; s = (a* '1' | b* '2')*; a = X; b = X;";
    type TextOfSize = fn(usize) -> String;
    let cases: [(&str, TextOfSize); 6] = [
        (forking, |size| "$".repeat(size) + "2"),
        (forking, |size| "$".repeat(size) + "!"),
        (forking, |size| format!("{0}!{0}2", "$".repeat(size))),
        ("s = list X; list = N list?;", |size| {
            "a ".repeat(size) + "$"
        }),
        ("s = '(' X s? ')';", |size| {
            "($".repeat(size) + "!" + &")".repeat(size)
        }),
        ("s = (N X ';')*;", |size| "a$; a; $$ ; b$;".repeat(size)),
    ];
    for (rules, text) in cases {
        let language = load(rules);
        println!("{rules} {}", text(2));
        assert_linear(4_000, |size| {
            let mut parser = language.parser().scanner(Stateless(dollar));
            let text = text(size);
            let (_, errors) = parser.parse_recovering(&text);
            assert_eq!(parser.validate(&text).is_ok(), errors.is_empty());
            assert!(errors.iter().all(|error| error.kind() != ErrorKind::Limit));
        });
    }
}
