//! Flags on rules.

use crate::modern::{self, NodeKind, ast};
use crate::support::{build, drawn, ll1gen, refusal, try_build};

fn records(text: &str) -> usize {
    let tree = modern::parse(text).unwrap();
    tree.walk()
        .nodes()
        .filter(|node| node.kind() == NodeKind::Record)
        .count()
}

#[test]
fn a_flag_holds_for_all_that_is_called_until_it_is_set_again() {
    assert_eq!(records("if a { b }"), 0);
    assert_eq!(records("if a + -b { c { d: e } }"), 1);
    assert_eq!(records("if (a {}) < f(b {}) {}"), 2);
    assert!(modern::validate("if a { b: c } {}").is_err());
}

#[test]
fn all_settings_share_one_node_kind_one_view_and_one_action() {
    let tree = modern::parse("if a + b { a + b }").unwrap();
    let Some(ast::Statement::If(statement)) = tree.ast().statements().next() else {
        panic!("{tree}")
    };
    assert!(matches!(statement.test(), ast::Expr::Binary(sum) if sum.rhs().text() == "b"));
    assert_eq!(
        tree.walk()
            .nodes()
            .filter(|node| node.kind() == NodeKind::Binary)
            .count(),
        2
    );
    let module = ll1gen(&["generate", "@fixtures/modern.ll"], "").out;
    assert_eq!(module.matches("fn binary(").count(), 1);
}

#[test]
fn a_rule_may_have_no_alternative_under_some_setting() {
    let (language, run) = try_build(
        "flag lazy = off; s = 'f' e | 'g' e[+lazy]; e = yield | 'x' yield?; yield = @if(lazy) 'y' e;",
    );
    assert_eq!(drawn(&run), "");
    let language = language.unwrap();
    assert!(language.accepts("gyxyx") && !language.accepts("fyx"));
    assert_eq!(language.expected(&language.error("f")), ["x"]);
}

#[test]
fn the_copies_of_a_rule_have_a_limit() {
    let grammar = |count: usize| {
        let each = |piece: &str| {
            String::from_iter((0..count).map(|flag| piece.replace('N', &flag.to_string())))
        };
        format!(
            "{} s = {} 'x';",
            each("flag fN = off; "),
            each("'setN.' s[+fN] | @if(fN) 'useN.' | ")
        )
    };
    assert!(build(&grammar(5)).accepts("set4.set0.use4."));
    assert!(refusal(&grammar(6), "limit").contains("settings of the flags for one rule"));
}

#[test]
fn a_misused_flag_is_a_located_error() {
    for (grammar, code) in [
        ("s = @if(f) 'a';", "undefined"),
        ("flag f = on; s = t[-g]; t = @if(f) 'a';", "undefined"),
        ("flag f = yes; s = @if(f) 'a';", "option"),
        ("flag f = on; flag f = off; s = @if(f) 'a';", "duplicate"),
        ("flag f = on; s = t[+f, -f]; t = @if(f) 'a';", "duplicate"),
        ("flag f = on; s = @if(f) 'a'[-f];", "misplaced"),
        ("flag f = off; s = @if(f) 'a';", "unproductive"),
        (
            "flag f = on; s = @if(f) 'a' | t; t = 'b' t;",
            "unproductive",
        ),
        (
            "flag f = on; left '+'; e = e '+' e[-f] | @if(f) 'a' | 'b';",
            "unsupported",
        ),
    ] {
        assert!(refusal(grammar, code).contains("test.ll:1:"), "{grammar}");
    }
    assert!(drawn(&try_build("flag f = on; s = 'a';").1).contains("no `@if` tests the flag `f`"));
    for command in [
        &["transform", "-"][..],
        &["generate", "-", "--backend", "descent"],
    ] {
        assert!(
            ll1gen(command, "flag f = on; s = @if(f) 'a';")
                .err
                .contains("cannot take flags")
        );
    }
}
