//! Rules that open with the same long rule share it, in a grammar of any size.

use crate::support::{Folder, build, ll1gen};

/// Layers of expressions, and enough statements to be built in one round.
fn large(options: &str, extra: &str) -> String {
    let statements = String::from_iter((0..150).map(|number| format!("| 'k{number}' list ';' ")));
    format!(
        "{options} s = list {statements} {extra};
        list = assign | assign (',' assign)+;
        assign = sum | choice | store; choice = sum '?' assign ':' assign; store = atom '=' assign;
        sum = atom ('+' atom)*;
        atom = 'x' | group | pair; group = '(' list ')'; pair = '(' list ';' list ')';
        skip S = ' ';"
    )
}

#[test]
fn layers_of_expressions_need_no_decision_while_parsing() {
    let folder = Folder::new();
    let grammar = large("option lookahead = any;", "");
    let printed = ll1gen(&["check", &folder.file("g.ll", &grammar)], "").out;
    assert!(printed.contains("every decision is bounded"), "{printed}");
    assert!(build(&grammar).accepts("(x = x ? x : x ; x), x + x"));
}

#[test]
fn check_says_where_the_first_tree_is_not_promised() {
    let forks = "| '<' list '>' '!' | '<' '(' list ')' '>' '%'";
    let folder = Folder::new();
    let says_so = |options: &str| {
        let printed = ll1gen(&["check", &folder.file("g.ll", large(options, forks))], "").out;
        assert!(printed.contains("while parsing"), "{printed}");
        printed.contains("another tree than the first")
    };
    assert!(says_so("option ambiguity = unordered;"));
    assert!(!says_so("option lookahead = any;"));
    assert!(!says_so("option ambiguity = first;"));
}
