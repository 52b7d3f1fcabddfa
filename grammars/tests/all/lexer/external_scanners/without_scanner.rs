//! What can be declared external, and the patterns that stand in for a scanner.

use super::{Stateless, WORDS, dollar, load};
use crate::support::{Folder, ll1gen, refusal};

#[test]
fn the_command_line_falls_back_on_a_pattern_or_says_why_it_cannot() {
    let folder = Folder::new();
    let rules = format!("external TYPE; s = TYPE N ';' | N '=' N ';'; {WORDS}");
    let bare = folder.file("bare.ll", &rules);
    let printed = ll1gen(&["parse", &bare, "-"], "a b;");
    assert!(
        printed
            .err
            .contains("`TYPE` is external, and its scanner is Rust code"),
        "{}",
        printed.err
    );
    let grammar = folder.file("pattern.ll", format!("{rules} token TYPE = /[a-z]+t/;"));
    let printed = ll1gen(&["parse", &grammar, "-"], "int it;").out;
    assert!(
        printed.contains("TYPE 0..3") && printed.contains("N 4..6"),
        "{printed}"
    );
    // With a scanner, the pattern plays no part.
    let language = ll1gen::Language::load(&grammar).unwrap();
    let mut parser = language.parser().scanner(Stateless(dollar));
    assert!(parser.validate("int = a;").is_ok() && language.validate("int = a;").is_err());
}

#[test]
fn a_pattern_to_fall_back_on_neither_cuts_a_name_nor_takes_a_keyword() {
    let language = load("token X = /[a-z]+t/; s = X N | N | 'let' N;");
    for (text, first) in [("int a", "X"), ("into", "N"), ("let a", "let")] {
        let tree = language.parse(text).unwrap();
        assert_eq!(tree.walk().tokens().next().unwrap().name(), first);
    }
}

#[test]
fn only_a_token_with_a_text_of_its_own_can_be_external() {
    let refused = |rules: &str, code| refusal(&format!("{rules} {WORDS}"), code);
    assert!(refused("external SPACE; s = N;", "misplaced").contains("is a skipped token"));
    assert!(refused("external s; s = N;", "misplaced").contains("is a rule"));
    assert!(refused("external X; token X = '+'; s = X;", "misplaced").contains("is a literal"));
    assert!(refused("external NL; layout NL IN DE; s = NL;", "misplaced").contains("`layout`"));
    assert!(refused("external X; token Y; s = X Y;", "unsupported").contains("external Y;"));
    let names = String::from_iter((0..65).map(|index| format!(" X{index}")));
    refused(&format!("external {names}; s = {names};"), "limit");
}
