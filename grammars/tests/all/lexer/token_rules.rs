//! The lexer's rules, and its features for real languages.

use logos::Logos as _;

use crate::supplied::{self, TokenKind};
use crate::support::{Language, assert_lossless, build, drawn, refusal, shape, try_build};

#[test]
fn the_lexer_falls_back_to_a_shorter_token() {
    assert_eq!(build("s = ('.' | '...')*;").tokens(".."), ". .");
    assert_eq!(
        build("s = ('a' | 'b' | C)*; token C = /[ab]*c/;").tokens("aba"),
        "a b a"
    );
}

#[test]
fn a_keyword_loses_to_a_longer_name_in_either_order() {
    for grammar in [
        "token IF = 'if'; token NAME = /[a-z]+/;",
        "token NAME = /[a-z]+/; token IF = 'if';",
    ] {
        assert_eq!(
            build(&format!("s = (IF | NAME)*; skip S = ' '; {grammar}")).tokens("if iffy i"),
            "IF NAME NAME"
        );
    }
}

#[test]
fn tied_patterns_are_an_error_with_a_shared_text_and_the_fix() {
    let drawn = refusal(
        "s = A B; token A = /[a-zA-Z]+/; token B = /[A-Z]+/;",
        "token-tie",
    );
    assert!(
        drawn.contains("both match \"A\"") && drawn.contains("token B @priority(1)"),
        "{drawn}"
    );
    assert_eq!(
        build("s = A B; token A = /[a-zA-Z]+/; token B @priority(1) = /[A-Z]+/;").tokens("AB"),
        "B"
    );
}

#[test]
fn a_literal_can_have_any_case() {
    let language = build(
        "s = 'select'i NAME FROM; token FROM = 'from'i; token NAME = /[a-zA-Z]+/; skip S = ' ';",
    );
    assert_eq!(language.tokens("SeLeCt selects FROM"), "select NAME FROM");
}

#[test]
fn a_soft_keyword_is_a_name_where_no_keyword_fits() {
    let language = build(
        "soft 'type'; s = (a | u)*; a = 'type' NAME '=' NAME; u = NAME ';'; token NAME = /[a-z]+/; skip S = ' ';",
    );
    assert_eq!(
        language.shape("type type = type type;"),
        "s[a[type type = type] u[type ;]]"
    );
    let names: Vec<_> = language
        .parser()
        .parse("type type = type")
        .unwrap()
        .walk()
        .tokens()
        .map(|token| token.name().to_string())
        .collect();
    assert_eq!(names, ["type", "NAME", "=", "NAME"]);
}

#[test]
fn a_contextual_lexer_splits_a_shift_between_two_type_arguments() {
    let grammar = "s = ':' t | NAME '>>' NAME; t = NAME ('<' t '>')?; token NAME = /[A-Za-z]+/; skip S = ' ';";
    let language = build(&format!("option lexer = contextual; {grammar}"));
    assert_eq!(
        language.shape(":List<List<a>>"),
        "s[: t[List < t[List < t[a] >] >]]"
    );
    assert_eq!(language.shape("a >> b"), "s[a >> b]");
    assert!(!build(grammar).accepts(":List<List<a>>"));
}

#[test]
fn a_contextual_lexer_works_under_lookahead() {
    let language = build(
        "option lexer = contextual; s = p '=' KEY | q ':' NUMBER; p = 'x'; q = 'x'; token KEY = /[0-9a]+/; token NUMBER = /[0-9]+/;",
    );
    assert_eq!(
        ["x=12", "x:12"].map(|text| language.tokens(text)),
        ["x = KEY", "x : NUMBER"]
    );
    refusal(
        "option lexer = contextual; s = KEY | NUMBER; token KEY = /[0-9a]+/; token NUMBER = /[0-9]+/;",
        "token-tie",
    );
}

#[test]
fn nested_and_delimited_tokens_find_their_own_ends() {
    let language = build(
        r#"s = (LONG | 'x')*; skip C = nested("/*", "*/"); token LONG = delimited(/\[(=*)\[/, "]$1]");"#,
    );
    assert_eq!(
        language.tokens("/* /* */ */x/***/x[==[ ]] ]=] ]==][[]]"),
        "x x LONG LONG"
    );
    assert!(language.error("x/* /* */").is_incomplete());
}

#[test]
fn modes_nest_under_a_decision_that_looks_two_tokens_ahead() {
    let language = build(
        r#"e = QUOTE (CHARS | HOLE e '}')* END | OPEN key ':' e '}' | OPEN e '}' | NAME; key = NAME;
        token NAME = /[a-z]+/; token QUOTE = '"' -> push(text); token OPEN = '{' -> push(default); token CLOSE = '}' -> pop; skip S = ' ';
        mode text { token CHARS = /[^"$]+/; token HOLE = '${' -> push(default); token END = '"' -> pop; }"#,
    );
    assert_eq!(
        language.shape(r#""a${ {x:"${y}"} }b""#),
        r#"e[" a ${ e[{ key[x] : e[" ${ e[y] } "] }] } b "]"#
    );
    assert_eq!(language.shape("{x}"), "e[{ e[x] }]");
}

#[test]
fn a_unicode_class_builds_and_an_exponential_pattern_is_refused_by_name() {
    assert_eq!(
        build(r"s = W*; token W = /\p{L}{1,10}/;").tokens("日本語éééééééxy"),
        "W W"
    );
    assert!(
        refusal(
            "s = A B; token A = 'x'; token B = /(a|b)*a(a|b){30}/;",
            "limit"
        )
        .contains("the token `B`")
    );
}

#[derive(logos::Logos, Clone, Copy)]
enum Own {
    #[regex("[0-9]+")]
    Number,
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(" +")]
    Space,
}

fn own_tokens(text: &str) -> impl Iterator<Item = (TokenKind, supplied::Span)> {
    let kinds = [
        TokenKind::Number,
        TokenKind::Plus,
        TokenKind::LParen,
        TokenKind::RParen,
        TokenKind::Space,
    ];
    Own::lexer(text).spanned().map(move |(token, span)| {
        (
            token.map_or(TokenKind::Unknown, |token| kinds[token as usize]),
            span,
        )
    })
}

#[test]
fn tokens_from_logos_give_the_same_tree_as_the_built_in_lexer() {
    let grammar = std::fs::read_to_string(crate::support::here("fixtures/supplied.ll")).unwrap();
    let built_in: Language = build(
        &grammar
            .replace("NUMBER;", "NUMBER = /[0-9]+/;")
            .replace("SPACE;", "SPACE = / +/;"),
    );
    let text = " 1 + (22 + 3)  + 4 ";
    assert_eq!(
        format!(
            "{:#}",
            supplied::parse_tokens(text, own_tokens(text)).unwrap()
        ),
        format!("{:#}", built_in.parser().parse(text).unwrap())
    );
    let (tree, errors) =
        supplied::parser().parse_tokens_recovering("(1 ? + 2", own_tokens("(1 ? + 2"));
    assert_eq!(
        (shape(&tree).as_str(), errors.len()),
        ("sum[sum[( sum[1] error[?] <)>] + sum[2]]", 1)
    );
}

#[test]
fn bad_spans_from_a_lexer_are_errors() {
    #[allow(clippy::reversed_empty_ranges)]
    for spans in [
        [0..1, 0..1],
        [2..1, 3..4],
        [0..1, 1..9],
        [0..1, 1..2],
        [usize::MAX..usize::MAX, 0..0],
    ] {
        let error =
            supplied::parse_tokens("1é+", spans.map(|span| (TokenKind::Number, span))).unwrap_err();
        assert_eq!(error.kind(), ll1gen_runtime::ErrorKind::BadToken);
    }
}

#[test]
fn combinations_that_cannot_work_are_located_errors() {
    refusal("option lexer = contextual; s = A; token A;", "unsupported");
    refusal(
        "soft 'go'; s = GO N; token GO = 'go' -> push(default); token N = /[a-z]+/;",
        "unsupported",
    );
    refusal("soft '+'; s = '+';", "unsupported");
}

#[test]
fn a_byte_order_mark_is_named_unless_the_grammar_skips_it_at_the_start() {
    let error = ll1gen_grammars::json::parse("\u{feff}[]").unwrap_err();
    assert!(
        error
            .message()
            .ends_with("found a byte-order mark (U+FEFF)"),
        "{error}"
    );

    let language = build("option bom = skip; s = 'a'+; skip SPACE = ' ';");
    let tree = language.parser().parse("\u{feff} a").unwrap();
    assert_lossless(&tree);
    assert_eq!(tree.root().span(), 4..5);
    assert!(language.accepts("a a"));
    assert_eq!(language.error(" \u{feff}a").span(), 1..4);
    assert_eq!(language.error("\u{feff}\u{feff}a").span(), 3..6);
}

#[test]
fn a_skipped_byte_order_mark_is_no_part_of_a_token_or_of_the_indentation() {
    use crate::marked;
    let text = "\u{feff}some words that fill more than one vector";
    let first = marked::tokens(text).next().unwrap();
    assert_eq!(first.text(), "some");
    assert_lossless(&marked::parse(text).unwrap());

    let language = build("option bom = skip; layout N I D; s = I 'a' N D; skip SPACE = ' ';");
    assert!(language.accepts("\u{feff}  a"));
}

#[test]
fn any_case_is_unicode_unless_the_grammar_asks_for_ascii() {
    let rules = "s = 'select'i | 'é'i | K; token K = 'k'i 'g';";
    let verdicts = |language: Language| {
        ["SeLect", "ſelect", "É", "\u{212a}g"].map(|text| language.accepts(text))
    };
    assert_eq!(verdicts(build(rules)), [true; 4]);
    let ascii = build(&format!("{rules} option case = ascii;"));
    assert_eq!(verdicts(ascii), [true, false, false, false]);
}

#[test]
fn a_regex_nests_as_deeply_as_a_rule() {
    let grammar = |depth| {
        format!(
            "s = A; token A = /a{}c{}/;",
            "(x|b".repeat(depth),
            ")*".repeat(depth)
        )
    };
    assert!(build(&grammar(50)).accepts("abbx"));
    for depth in [51, 5000] {
        assert!(refusal(&grammar(depth), "pattern").contains("nested brackets: the limit is 50"));
    }
}

#[test]
fn a_lazy_repetition_stops_at_the_first_end() {
    let tokens = |pattern: &str, text| {
        let grammar =
            format!("s = (T | C)*; token T = {pattern}; token C @priority(-1) = /(?s)./;");
        build(&grammar).tokens(text)
    };
    assert_eq!(tokens("'<' C*? '>'", "<a>b>"), "T C C");
    assert_eq!(tokens(r#"'"' ('\\"' | C)*? '"'"#, r#""a\"b"c""#), "T C C");
    assert_eq!(tokens(r"'<' C*? (/\z/ | '>')", "<a>b<c"), "T C T");
    assert_eq!(tokens("'<' C+? &';'", "<;a;b;"), "T C C C");
    // An alternative that is not lazy still takes all that it can.
    assert_eq!(tokens("'<' C*? '>' | '<' /[a-z>]+/ '!'", "<a>b!"), "T");
    assert!(refusal("s = 'a'*? 'b';", "misplaced").contains("only a token's pattern can be lazy"));
}

#[test]
fn the_first_token_can_be_made_to_win_a_tie() {
    let rules = "s = (HEX | NAME | BAD | 'fed' | UP)*; skip S = ' '; option ties = first;";
    let tokens = "token HEX = /[a-f]+/; token NAME = /[a-z]+/; token BAD = 'bad';";
    let (language, run) = try_build(&format!("{rules} {tokens} token UP @priority(1) = /up+/;"));
    assert_eq!(
        language.unwrap().tokens("ace ant bad fed up"),
        "HEX NAME HEX fed UP"
    );
    assert!(drawn(&run).contains("never makes the token `BAD`"));

    let (_, run) = try_build("option ties = first; s = 'if' NAME; token NAME = /[a-z]+/;");
    assert!(drawn(&run).contains("settles no tie"));
}

#[test]
fn a_token_can_replace_its_mode_or_switch_several_times() {
    let language = build(
        "s = ~EOF*;
         token A = 'x'; token TWO = '<' -> push(b), push(c); token SET = '=' -> mode(b);
         mode b { token B = 'x'; token B_POP = '>' -> pop; token TO_C = '=' -> mode(c); }
         mode c { token C = 'x'; token C_POP = '>' -> pop; skip OUT = '!' -> pop, pop; }",
    );
    assert_eq!(language.tokens("<x>x>x"), "TWO C C_POP B B_POP A");
    assert_eq!(language.tokens("<!x"), "TWO A");
    assert_eq!(language.tokens("<>=x>x"), "TWO C_POP TO_C C C_POP A");
    assert_eq!(language.tokens("=>x"), "SET B_POP B");
}

#[test]
fn a_reserved_word_is_no_name_and_draws_no_warning() {
    let (language, run) =
        try_build("reserved 'goto' '$'; s = NAME | '(' ~')'* ')'; token NAME = /[a-z]+/;");
    assert_eq!(drawn(&run), "");
    let language = language.unwrap();
    assert_eq!(
        ["gotos", "goto", "(goto$)"].map(|text| language.accepts(text)),
        [true, false, true]
    );
    refusal(
        "reserved NAME; s = NAME; token NAME = /[a-z]+/;",
        "misplaced",
    );
}

#[test]
fn a_nested_token_may_open_otherwise_than_its_inner_levels() {
    let language =
        build("s = DOC*; token DOC = nested('/*!', '/*', '*/'); skip NOTE = nested('/*', '*/');");
    let tree = language.parser().parse("/* /*! */ *//*! /* */ */").unwrap();
    assert!(
        tree.walk()
            .tokens()
            .map(|token| token.text())
            .eq(["/*! /* */ */"])
    );
}
