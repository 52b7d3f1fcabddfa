//! External tokens beside modes, split tokens and layout.

use ll1gen_runtime::Wanted;

use super::{Found, Stateless, dollar, load};

#[test]
fn a_scanners_token_can_switch_modes_and_stand_beside_split_tokens() {
    let language = ll1gen::Language::from_text(
        "test.ll",
        "s = ('<' X TEXT '>' | N '>>')*; external X; token X -> push(inner); split '>>';
         mode inner { token TEXT = /[a-z]+/ -> pop; } token N = /[a-z]+/;",
    );
    let language = language.unwrap();
    let tree = language
        .parser()
        .scanner(Stateless(dollar))
        .parse("<$a>b>>")
        .unwrap();
    let names = tree.walk().tokens().map(|token| token.name());
    assert!(names.eq(["<", "X", "TEXT", ">", "N", ">>"]));
}

#[test]
fn indentation_and_blank_lines_belong_to_layout() {
    let tokens = |rules: &str, answer: fn(&str, Wanted<'_>) -> Found, text: &str| {
        let language = load(&format!("layout NL IN DE; {rules}"));
        let mut parser = language.parser().scanner(Stateless(answer));
        let tree = parser.parse(text).unwrap();
        Vec::from_iter(tree.walk().tokens().map(|token| token.name())).join(" ")
    };
    let empty =
        |rest: &str, wanted: Wanted<'_>| wanted.kinds().next().zip((!rest.is_empty()).then_some(0));
    assert_eq!(
        tokens(
            "s = line*; line = X N NL (IN line+ DE)?;",
            empty,
            "a\n\n b\n"
        ),
        "X N NL IN X N NL DE"
    );
    let at_end =
        |rest: &str, wanted: Wanted<'_>| wanted.kinds().next().zip(rest.is_empty().then_some(0));
    for text in ["a\n b", "a\n b\n", "a\n b\n   "] {
        let rules = "s = line* X; line = N NL (IN line+ DE)?;";
        assert_eq!(tokens(rules, at_end, text), "N NL IN N NL DE X");
    }
    assert_eq!(tokens("s = N X NL;", at_end, "a"), "N X NL");
}

#[test]
fn a_heredoc_that_starts_with_its_line_break_leaves_the_indentation_alone() {
    let grammar = "external X; layout NL IN DE; s = line*; line = N X? NL (IN line+ DE)?;
                   token N = /[a-z]+/; skip SPACE = ' '+;";
    let language = ll1gen::Language::from_text("test.ll", grammar).unwrap();
    let body = Stateless(|rest, wanted| {
        let length = rest.strip_prefix("\n%")?.find('%')? + "\n%%".len();
        Some((wanted.kinds().next()?, length))
    });
    let tree = language.parser().scanner(body).parse("a\n b\n%x\n%\n c\n");
    let tree = tree.unwrap();
    let names = tree.walk().tokens().map(|token| token.name());
    assert!(names.eq(["N", "NL", "IN", "N", "X", "NL", "N", "NL", "DE"]));
}
