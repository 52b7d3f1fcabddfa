//! Layout's `after` and `join`: blocks that open at a token's column, and lines that go on.

use ll1gen_fixtures::{offside, yaml};
use ll1gen_runtime::ErrorKind;

use crate::support::{Language, assert_linear, assert_lossless, build, drawn, refusal, try_build};

/// A YAML text in the flow style, where `~` is nothing.
fn flow(text: &str) -> String {
    fn write(node: yaml::Node<'_>) -> String {
        let scalar = |child: yaml::Element<'_>| match child.as_node() {
            Some(node) => Some(write(node)),
            None => child
                .text()
                .ends_with(char::is_alphanumeric)
                .then(|| child.text().into()),
        };
        let mut parts = Vec::from_iter(node.children().filter_map(scalar));
        match node.rule() {
            "mapping" => format!("{{{}}}", parts.join(", ")),
            "sequence" | "list" => format!("[{}]", parts.join(", ")),
            rule => {
                parts.resize(1 + usize::from(rule == "entry"), "~".into());
                parts.join(": ")
            }
        }
    }
    let tree = yaml::parse(text).unwrap_or_else(|error| panic!("{}", error.draw(text)));
    assert_lossless(&tree);
    assert_eq!(tree.ast().to_model(), yaml::parse_model(text));
    write(tree.root())
}

/// The tokens of a text of `offside.ll`, with `{`, `;` and `}` for those of layout. The text must parse.
fn braced(text: &str) -> String {
    let tree = offside::parse(text).unwrap_or_else(|error| panic!("{}", error.draw(text)));
    assert_lossless(&tree);
    let tokens = offside::tokens(text).filter(|token| !token.is_trivia());
    let words = tokens.map(|token| match token.name() {
        "INDENT" => "{",
        "NEWLINE" => ";",
        "DEDENT" => "}",
        _ => token.text(),
    });
    let words = Vec::from_iter(words).join(" ");
    // The tables must give the same tree as the generated scanner.
    let from_tables = Language::of_file("fixtures/offside.ll").shape(text);
    assert_eq!(from_tables, crate::support::shape(&tree));
    words
}

#[test]
fn yaml_nests_by_the_column_after_each_dash() {
    let cases = [
        ("- a:\n    k: v\n  b: y\n", "[{a: {k: v}, b: y}]"),
        ("- - a\n  - b\n- - - c", "[[a, b], [[c]]]"),
        ("-\n  a: 1\n-\n- # nothing\n-", "[{a: 1}, ~, ~, ~]"),
        (
            "k:\n- a\n- b: 1\n  c:\nj: -2\n",
            "{k: [a, {b: 1, c: ~}], j: -2}",
        ),
        (
            "k:\n  -   a: [1,\n2]\n\n      b: 3\n  - c\n",
            "{k: [{a: [1, 2], b: 3}, c]}",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(flow(text), expected);
        assert_eq!(flow(&text.replace('\n', "\r\n")), expected);
    }
}

#[test]
fn a_line_beside_a_blocks_column_is_an_error() {
    for text in ["- a: 1\n   b: 2", "-  a: 1\n  b: 2", "- a\n b"] {
        assert_eq!(yaml::parse(text).unwrap_err().line(), 2, "{text}");
    }
    for text in ["f = do a\n\t      b", "f = do\n    a\n\tb"] {
        assert_eq!(offside::parse(text).unwrap_err().kind(), ErrorKind::Lexical);
    }
}

#[test]
fn a_block_opens_on_the_same_line_or_a_later_one() {
    let expected = "f = do { a ; b ; } ; g = c ;";
    assert_eq!(braced("f = do a\n       b\ng = c"), expected);
    assert_eq!(braced("f = do\n\n  a\n  b\n\ng = c\n"), expected);
    assert_eq!(braced("f = do\ng = do"), "f = do { } ; g = do { } ;");
}

#[test]
fn a_column_counts_characters_and_keeps_tabs() {
    assert_eq!(braced("été = do a\n         b"), "été = do { a ; b ; } ;");
    assert_eq!(braced("f =\tdo a\n   \t   b"), "f = do { a ; b ; } ;");
}

#[test]
fn a_line_between_two_levels_goes_on_the_line_that_opened_the_block() {
    assert_eq!(
        braced("f = do\n    a\n  where g = b\n        h = c\ni = d"),
        "f = do { a ; } where { g = b ; h = c ; } ; i = d ;"
    );
    assert_eq!(
        braced("f = a\n  where g = b"),
        "f = a ; { where { g = b ; } ; }"
    );
}

#[test]
fn a_closing_bracket_ends_the_blocks_inside_it() {
    assert_eq!(
        braced("f = (do a\n        do b) c"),
        "f = ( do { a ; do { b ; } ; } ) c ;"
    );
    assert_eq!(
        braced("f = (do\n  a (b,\nc)\n  d\n, e\n)"),
        "f = ( do { a ( b , c ) ; d ; } , e ) ;"
    );
    assert_eq!(braced("f = (do)"), "f = ( do { } ) ;");
    assert_eq!(
        braced("f = let g = a\n        h = b in c"),
        "f = let { g = a ; h = b ; } in c ;"
    );
}

#[test]
fn a_keyword_ends_a_block_in_a_contextual_lexer_too() {
    let language = build(
        "option lexer = contextual; layout NL IN OUT ignore 'let' 'in' after 'let';
        s = e NL; e = N | 'let' IN (N '=' e NL)* OUT 'in' e; token N = /[a-z]+/; skip S = / +/;",
    );
    assert_eq!(
        language.shape("let a = b in c"),
        "s[e[let IN a = e[b] NL OUT in e[c]] NL]"
    );
    assert!(language.accepts("let in c"));
}

#[test]
fn a_comment_before_the_first_token_of_a_line_does_not_move_a_block() {
    let language = build(
        "layout NL IN OUT after 'do'; s = 'do' IN (N NL)* OUT NL; token N = /[a-z]+/; skip S = / +/; skip C = '<>';",
    );
    assert_eq!(
        language.tokens("do\n  <> a\n  <> b"),
        "do IN N NL N NL OUT NL"
    );
}

#[test]
fn a_token_that_join_names_does_not_end_its_line() {
    assert_eq!(
        braced("f = do a ...\nb ... \r\n   c\n       d"),
        "f = do { a b c ; d ; } ;"
    );
    let folded = build(
        r"layout NL IN OUT join FOLD; s = (N+ NL)*; token N = /[a-z]+/; skip S = / +/; skip FOLD = /\n +/;",
    );
    assert_eq!(folded.tokens("a\n b\nc"), "N N NL N NL");
}

#[test]
fn tokens_may_be_called_join_and_after() {
    let language = build(
        "layout NL IN OUT ignore '(' ')' after join; s = (after '(' ')' join NL)*; token after = 'a'; token join = 'j';",
    );
    assert!(language.accepts("a\n()\nj\n"));
}

#[test]
fn mistakes_with_blocks_and_joins_are_explained() {
    let said = |rules: &str| drawn(&try_build(&format!("layout NL IN OUT {rules}")).1);
    assert!(
        said("after 'do'; s = 'do' NL IN 'x' NL OUT NL;").contains("so the lexer makes `IN` next")
    );
    assert!(
        said("after 'do'; s = 'do' IN 'x' NL OUT;").contains("put `NL` after the block's `OUT`")
    );
    assert!(said("join J; s = 'x' NL; skip J = '...';").contains("this token has none"));
    refusal("layout NL IN OUT join 'x'; s = 'x' NL;", "misplaced");
    refusal(
        "layout NL IN OUT after '>'; split '>>'; s = '>' IN '>>' NL OUT NL;",
        "unsupported",
    );
    refusal("layout NL IN OUT after NL; s = 'x' NL;", "misplaced");
    refusal(
        "layout NL IN OUT join J after; s = 'x' NL; skip J = '\\n';",
        "syntax",
    );
}

#[test]
fn recovery_keeps_the_lines_around_a_broken_block() {
    let (tree, errors) = offside::parse_recovering("f = (do a\n        = b)\ng = do c\n       d\n");
    assert_lossless(&tree);
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.line())), [2]);
    assert!(tree.ast().bindings().last().unwrap().to_model().is_ok());
}

#[test]
fn many_blocks_on_one_line_take_linear_time() {
    assert_linear(1_000, |count| {
        assert!(yaml::validate(&("- ".repeat(count) + "a")).is_ok())
    });
    assert_linear(1_000, |count| {
        assert!(offside::validate(&format!("f = {}", "(do a) ".repeat(count))).is_ok());
    });
}
