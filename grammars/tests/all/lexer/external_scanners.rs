//! `external` tokens: when a scanner is asked, what it has heard by then, and what becomes of its answers.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use ll1gen::tooling::Code;
use ll1gen_fixtures::counted::{self, TokenKind};
use ll1gen_runtime::{Dynamic, ErrorKind, Parser, Scanner, Strategy, Token, Wanted};

use crate::support::{
    Folder, assert_linear, assert_lossless, drawn, has, ll1gen, on_small_stack, refusal, shape,
    try_build,
};

const WORDS: &str = r"token N = /[a-z]+/; skip SPACE = /\s+/;";

/// Gives a `BODY` of the length that came last.
#[derive(Clone, Default)]
struct Counted(usize);

impl counted::Scanner for Counted {
    fn scan(&mut self, _: &str, wanted: counted::Wanted<'_>) -> Option<(TokenKind, usize)> {
        assert!(wanted.contains(TokenKind::Body) && !wanted.contains(TokenKind::Length));
        Some((TokenKind::Body, std::mem::take(&mut self.0)))
    }

    fn token(&mut self, token: counted::Token<'_>) {
        if token.kind() == TokenKind::Length {
            assert_eq!(token.is_missing(), token.text().is_empty());
            self.0 = token.text().parse().unwrap_or(0);
        }
    }
}

fn counted() -> counted::Parser<0, Counted> {
    counted::parser().scanner(Counted::default())
}

type Found = Option<(u16, usize)>;

/// A scanner whose answers come from a function of the words for all that it has heard.
#[derive(Clone)]
struct Listening<'l, F> {
    language: &'l ll1gen::Language,
    heard: Vec<String>,
    answer: F,
}

impl<F: Fn(&[String], &str, Wanted<'_>) -> Found + Clone> Scanner for Listening<'_, F> {
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Found {
        (self.answer)(&self.heard, rest, wanted)
    }

    fn token(&mut self, token: Token<'_, Dynamic>) {
        self.heard.push(token.text().into());
    }

    fn node(&mut self, kind: u16, span: Range<usize>) {
        let (rule, _) = self.language.node_name(kind).unwrap();
        self.heard.push(format!("{rule}@{span:?}"));
    }
}

fn load(rules: &str) -> ll1gen::Language {
    ll1gen::Language::from_text("test.ll", &format!("external X; {rules} {WORDS}")).unwrap()
}

fn listening<F: Fn(&[String], &str, Wanted<'_>) -> Found + Clone>(
    language: &ll1gen::Language,
    answer: F,
) -> Parser<'_, Dynamic, 0, Listening<'_, F>> {
    language.parser().scanner(Listening {
        language,
        heard: Vec::new(),
        answer,
    })
}

/// A scanner without state, whose clone costs nothing.
#[derive(Clone)]
struct Stateless(fn(&str, Wanted<'_>) -> Found);

impl Scanner for Stateless {
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Found {
        self.0(rest, wanted)
    }
}

/// Gives `$` as the first wanted token.
fn dollar(rest: &str, wanted: Wanted<'_>) -> Found {
    wanted
        .kinds()
        .next()
        .zip(rest.starts_with('$').then_some(1))
}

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
fn a_field_whose_length_comes_first_may_hold_anything() {
    let text = "3: ] [0: 2:é]";
    let tree = counted().parse(text).unwrap();
    assert_eq!(
        shape(&tree),
        "message[text[3 :  ] ] list[[text[0 : BODY] text[2 : é] ]]]"
    );
    assert_lossless(&tree);
    assert!(counted().validate(text).is_ok() && counted().validate("3:ab 1:c").is_ok());
    assert_eq!(counted().validate("1:ab").unwrap_err().column(), 4);
}

#[test]
fn views_the_model_and_actions_get_the_scanners_tokens() {
    struct Bytes;
    impl<'a> counted::Actions<'a> for Bytes {
        type Error = counted::Error;
        type Message = usize;
        type Text = usize;
        type List = usize;
        type Field = usize;

        fn message(&mut self, fields: Vec<usize>, _: counted::Span) -> Result<usize, Self::Error> {
            Ok(fields.iter().sum())
        }

        fn text(
            &mut self,
            _: counted::Token<'a>,
            body: counted::Token<'a>,
            _: counted::Span,
        ) -> Result<usize, Self::Error> {
            Ok(body.text().len())
        }

        fn list(&mut self, fields: Vec<usize>, span: counted::Span) -> Result<usize, Self::Error> {
            self.message(fields, span)
        }

        fn field(
            &mut self,
            field: counted::actions::Field<'a, Self>,
            _: counted::Span,
        ) -> Result<usize, Self::Error> {
            let (counted::actions::Field::Text(bytes) | counted::actions::Field::List(bytes)) =
                field;
            Ok(bytes)
        }
    }
    let text = "2:[[ [3:a b]";
    let tree = counted().parse(text).unwrap();
    let Some(counted::ast::Field::Text(first)) = tree.ast().fields().next() else {
        panic!("{tree}")
    };
    assert_eq!(first.body().text(), "[[");
    let model = counted().parse_model(text).unwrap();
    let counted::model::Field::Text(first) = &model.fields[0] else {
        panic!("{model:?}")
    };
    assert_eq!((first.length.value, &*first.body.value), (2, "[["));
    assert_eq!(counted().parse_with(text, &mut Bytes).unwrap(), 5);
    assert_eq!(
        counted().max_depth(9).parse_with(text, &mut Bytes).unwrap(),
        5
    );
}

#[test]
fn recovery_tells_the_scanner_the_repaired_tokens() {
    let (tree, errors) = counted().parse_recovering("[3[[[ 2:]] 1:a]");
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_lossless(&tree);
    let (model, errors) = counted().parse_model_recovering("1:[ ? 2:]] 1:[");
    assert_eq!((model.unwrap().fields.len(), errors.len()), (3, 1));

    // The scanner gives its token only after a `:`, which it hears of although the text lacks it.
    let language = load("s = N ':' X N;");
    let mut parser = listening(&language, |heard, rest, wanted| {
        dollar(rest, wanted).filter(|_| heard == ["a", ""])
    });
    let (tree, errors) = parser.parse_recovering("a $ b");
    let missing = tree.walk().tokens().map(|token| token.is_missing());
    assert!(missing.eq([false, true, false, false]), "{tree}");
    assert_eq!(errors.len(), 1);
}

#[test]
fn completion_and_prefixes_run_the_scanner() {
    let expected =
        |text: &str| Vec::from_iter(counted().expected_at(text, text.len()).map(TokenKind::name));
    assert_eq!(expected("2:[[ "), ["LENGTH", "["]);
    assert_eq!(expected("[2:]] "), ["LENGTH", "[", "]"]);
    assert_eq!(expected("2:"), ["BODY"]);
    let (tree, rest) = counted().parse_prefix("1:] ] 1:a").unwrap();
    assert_eq!((tree.root().text(), rest), ("1:]", "] 1:a"));
}

#[test]
fn a_module_never_parses_without_its_scanner() {
    let error = counted::parser().parse("1:a").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(
        error
            .message()
            .contains("needs a scanner for the external token `BODY`")
    );
    assert_eq!(counted::parser().parse_recovering("1:a").1, [error]);
    // This grammar has patterns to fall back on.
    let mut xml = ll1gen_grammars::xml::parser();
    assert!(xml.validate("<a/>").is_err() && xml.parse_prefix("<a/>").is_err());
    assert_eq!(xml.expected_at("<a ", 3).len(), 0);
    let mut items = counted::parser().items(&b"1:a"[..]);
    assert_eq!(
        items.next().unwrap().unwrap_err().kind(),
        ErrorKind::Unsupported
    );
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
