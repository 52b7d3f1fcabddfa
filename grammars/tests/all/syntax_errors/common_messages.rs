//! The messages that a language's users meet most: a lost terminator, a bad escape, an open string, a look-alike.

use ll1gen_grammars::{java, javascript, json, lua, python, sqlite, toml};
use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Error, ErrorKind, Strategy};
use miette::Diagnostic as _;

use crate::support::{Language, assert_linear, build, shape};

fn statements() -> Language {
    build(
        r#"left "or"; left "and"; left "==" "!="; left "<" ">" "<=" ">="; left "+" "-"; left "*" "/";
        file = statement*;
        statement = "var" NAME "=" e ";" | "print" e ";" | "{" statement* "}";
        e = e ("or" | "and" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "+" | "-" | "*" | "/") e
          | "[" e ("," e)* "]" | NAME | NUMBER | STRING;
        token NAME = /[a-z]+/; token NUMBER = /[0-9]+/; token STRING = /"([^"\\\n]|\\[nt"\\])*"/;
        skip SPACE = /\s+/; skip NOTE = /#.*/; skip LONG_NOTE = nested("(*", "*)");"#,
    )
}

/// The error of `parse`, which `validate` and the first error of recovery must agree with.
#[track_caller]
fn error_everywhere(language: &Language, text: &str) -> Error<Dynamic> {
    let error = language.error(text);
    assert_eq!(language.parser().validate(text), Err(error.clone()));
    let facts = |error: &Error<Dynamic>| {
        let place = (error.span(), error.focus(), error.is_incomplete());
        (error.to_string(), place, language.expected(error))
    };
    for strategy in [Strategy::Repair, Strategy::Panic] {
        let (_, errors) = language.parser().strategy(strategy).parse_recovering(text);
        assert_eq!(facts(&errors[0]), facts(&error), "{strategy:?}");
    }
    error
}

#[test]
fn a_lost_terminator_is_named_and_drawn_after_the_token_before() {
    let (language, text) = (statements(), "var x = 1 # one\nprint x;");
    let error = error_everywhere(&language, text);
    assert_eq!(
        error.draw(text).to_string(),
        "error: missing `;` before `print`\n --> 1:10\n  |\n1 | var x = 1 # one\n  |          ^"
    );
    assert_eq!((error.span(), error.line()), (16..21, 2));
    assert_eq!(
        language.expected(&error).join(" "),
        "!= * + - / ; < <= == > >= and or"
    );
    assert_eq!(error.labels().unwrap().next().unwrap().offset(), 9);
}

#[test]
fn a_terminator_is_missing_on_one_line_if_nothing_else_would_do() {
    let language = statements();
    for (text, message) in [
        ("{ print 1 }", "missing `;` before `}`"),
        ("print 1", "missing `;` before end of input"),
        ("print [1,\n2\n3];", "missing `,` before NUMBER `3`"),
    ] {
        assert_eq!(language.error(text).message(), message);
    }
    // An operator would do as well, a `;` would not help, and a bracket is reported at its partner.
    for text in ["print [1 2];", "print 1\n= 2;", "print [1\n;"] {
        let error = language.error(text);
        assert!(error.message().starts_with("expected "), "{error}");
        assert_eq!(error.focus(), error.span());
    }
}

#[test]
fn real_languages_name_their_own_terminators() {
    let java = java::parse("class A {\n  int a = 1\n  int b;\n}").unwrap_err();
    assert_eq!(java.message(), "missing `;` before `int`");
    let lua = lua::parse("if a > 1\n  print(a)\nend").unwrap_err();
    assert_eq!(lua.message(), "missing `then` before NAME `print`");
    let lua = lua::parse("while a\n  print(a)\nend").unwrap_err();
    assert_eq!(lua.message(), "missing `do` before NAME `print`");
    let python = python::parse("if a\n  b\n").unwrap_err();
    assert_eq!(python.message(), "missing `:` before NEWLINE");
}

#[test]
fn a_lost_terminator_is_found_far_into_a_text_and_a_stream() {
    let language = statements();
    let before = "print 1 + 2;\n".repeat(10_000);
    let text = format!("{before}var x = 1\nprint x;");
    let focus = before.len() + 9..before.len() + 9;
    assert_eq!(error_everywhere(&language, &text).focus(), focus);
    let notes = format!("{before}var x = 1\n{}print x;", "# note\n".repeat(1_000));
    assert_eq!(
        language.parser().validate(&notes).unwrap_err().focus(),
        focus
    );
    let mut items = language.parser().items(text.as_bytes());
    assert_eq!(items.find_map(Result::err).unwrap().focus(), focus);
}

#[test]
fn a_bad_escape_has_the_caret() {
    let text = r#"print "one\qtwo";"#;
    let error = error_everywhere(&statements(), text);
    let drawn = [
        r"error: `\q` is not valid in this string",
        r" --> 1:11",
        r"  |",
        r#"1 | print "one\qtwo";"#,
        r"  |           ^^",
        r#"  = help: `\` can be followed by `"`, `\`, `n` or `t`"#,
    ];
    assert_eq!(error.draw(text).to_string(), drawn.join("\n"));
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, 6..16));
}

#[test]
fn a_longer_escape_and_a_single_character_are_marked_whole() {
    let error = json::parse(r#""\n\u12xy""#).unwrap_err();
    assert_eq!(
        (error.message(), error.help().unwrap()),
        (
            r"`\u12x` is not valid in this string",
            r"`\u12` can be followed by `0` to `9`, `A` to `F` or `a` to `f`"
        )
    );
    let error = json::parse("\"é\tb\"").unwrap_err();
    assert_eq!(
        (error.message(), error.focus()),
        (
            "the control character U+0009 is not valid in this string",
            3..4
        )
    );
    let error = javascript::parse(r"x = 'a\xZZ';").unwrap_err();
    assert_eq!(error.message(), r"`\xZ` is not valid in this string");
}

#[test]
fn an_open_string_is_not_closed_and_stays_a_string() {
    let (language, text) = (statements(), "print \"one;\nprint 2;");
    let error = error_everywhere(&language, text);
    assert_eq!(error.to_string(), "1:7: this string is not closed");
    let (tree, errors) = language.parser().parse_recovering(text);
    assert_eq!(
        Vec::from_iter(errors.iter().map(Error::help)),
        [Some("close it with `\"`")]
    );
    assert_eq!(
        shape(&tree),
        "file[statement[print error[\"one;] e[<STRING>] <;>] statement[print e[2] ;]]"
    );
}

#[test]
fn every_kind_of_open_token_is_called_by_its_name() {
    let error = statements().error("print (* a (* b *)");
    assert_eq!(error.message(), "this long note is not closed");
    let error = lua::parse("x = [==[ a ]]").unwrap_err();
    assert_eq!(
        (error.message(), error.help()),
        (
            "this long string is not closed",
            Some("close it with `]==]`")
        )
    );
    let error = toml::parse("a = 'b\n").unwrap_err();
    assert_eq!(error.message(), "this literal string is not closed");
    let error = javascript::parse("x = `a\nb").unwrap_err();
    assert_eq!(error.message(), "this template is not closed");
}

#[test]
fn an_open_token_is_found_when_its_front_is_a_token_too() {
    for (text, focus) in [("x = b'a", 4..7), ("x = \"\"\"a\nb", 4..10)] {
        let error = python::parse(text).unwrap_err();
        assert_eq!(
            (error.message(), error.focus(), error.is_incomplete()),
            ("this string is not closed", focus, true)
        );
    }
    for text in ["/* a", "x = 1 /* a"] {
        let error = javascript::parse(text).unwrap_err();
        assert_eq!(
            (error.message(), error.help(), error.is_incomplete()),
            (
                "this block comment is not closed",
                Some("close it with `*/`"),
                true
            )
        );
    }
    let message = |text| javascript::parse(text).unwrap_err().message().to_string();
    assert_eq!(message("x = /a\n"), "this regex is not closed");
    // No regex can come here, and a block that is closed is no flaw.
    assert_eq!(message("x = a /)"), "expected an expression, found `)`");
    let error = lua::parse("local [[a]]").unwrap_err();
    assert!(error.message().starts_with("expected "), "{error}");
}

#[test]
fn a_character_literal_that_has_its_character_is_not_closed() {
    let language = build(r"s = CHAR ';'; token CHAR = /'([^'\\]|\\n)'/;");
    for (text, message) in [
        ("'a;", "this char is not closed"),
        ("'ab';", "this char is not closed"),
        (r"'\q';", r"`\q` is not valid in this char"),
    ] {
        assert_eq!(language.error(text).message(), message);
    }
    assert!(language.error("'';").message().starts_with("expected "));
}

#[test]
fn an_open_token_is_marked_whole_and_blames_no_bracket() {
    let error = java::parse("class A { /* x").unwrap_err();
    assert_eq!((error.focus(), error.unclosed()), (10..14, None));
    assert_eq!(python::parse("[1,\n2\n3]").unwrap_err().unclosed(), None);
    let error = javascript::parse("x = `a${b}c").unwrap_err();
    assert_eq!(
        (error.message(), error.help()),
        (
            "this template tail is not closed",
            Some("close it with `` ` ``")
        )
    );
}

#[test]
fn open_comments_are_followed_to_the_end_of_the_text_only_so_often() {
    let language = build(r"s = ('/' ';' | '*')*; skip NOTE = /\/\*[^!]*!/; skip S = / +/;");
    assert_linear(200, |count| {
        let text = format!("/* * * * * *{}", " ".repeat(1_000)).repeat(count);
        let (_, errors) = language.parser().max_errors(1_000).parse_recovering(&text);
        let is_open = |error: &Error<Dynamic>| error.message() == "this note is not closed";
        assert!(is_open(&errors[0]) && errors.len() > 100);
        assert!(!errors[100..].iter().any(is_open));
    });
}

#[test]
fn an_open_token_is_incomplete_only_where_it_can_come() {
    let language = statements();
    for text in ["print \"a", "print \"a\\", "print 1 !", "var (* a"] {
        assert!(language.error(text).is_incomplete(), "{text}");
    }
    for text in ["var \"a", "print 1 \"a", "print !", "print \"a\n"] {
        assert!(!language.error(text).is_incomplete(), "{text}");
        assert!(!language.parser().parse_recovering(text).1[0].is_incomplete());
    }
    assert_eq!(
        language.error("var \"a").message(),
        "expected NAME, found `\"a`, which is not closed"
    );
    assert!(!lua::parse("local [[a").unwrap_err().is_incomplete());
}

#[test]
fn javascript_speaks_of_statements_and_line_breaks() {
    let message = |text| javascript::parse(text).unwrap_err().message().to_string();
    assert_eq!(
        message(")"),
        "expected a statement or end of input, found `)`"
    );
    assert_eq!(message("{ ) }"), "expected a statement or `}`, found `)`");
    assert_eq!(
        message("throw\nx"),
        "unexpected name `x`, which must not start a new line"
    );
    for text in ["function g() { await f(); }", "if (a) b c"] {
        assert!(message(text).contains(", a line break, "), "{text}");
    }
    let message = message("await f();");
    assert!(
        message.starts_with("expected `;`, a line break, ")
            && message.ends_with("found a name `f`"),
        "{message}"
    );
}

#[test]
fn a_token_that_only_opens_a_text_is_listed_only_among_few() {
    let error = lua::parse(")").unwrap_err();
    assert!(error.expected().any(|kind| kind == lua::TokenKind::Shebang));
    assert!(!error.message().contains("SHEBANG"), "{error}");
    let language = build(r#"s = MAGIC | "b"; token MAGIC = /\Aa+/;"#);
    assert!(language.error("").message().contains("MAGIC"));
}

#[test]
fn a_look_alike_is_named_by_its_code_point() {
    let language = build(r#"s = "if" N ";"; token N = /\p{L}+/; skip SPACE = " ";"#);
    for (text, message) in [
        (
            "if a\u{37e}",
            "expected `;`, found `\u{37e}` (U+037E), which only looks like `;`",
        ),
        (
            "if a\u{ff1b}",
            "expected `;`, found `\u{ff1b}` (U+FF1B), which only looks like `;`",
        ),
        (
            "if a€",
            "expected `;`, found `€` (U+20AC), which is not a valid token",
        ),
        (
            "\u{456}f a;",
            "expected `if`, found N `\u{456}f`, in which `\u{456}` (U+0456) only looks like `i`",
        ),
        ("привет", "expected `if`, found N `привет`"),
    ] {
        assert_eq!(language.error(text).message(), message);
    }
    // In SQL it is a name.
    let error = sqlite::parse("drop table a \u{37e}").unwrap_err();
    assert!(error.message().ends_with("(U+037E) only looks like `;`"));
}

#[test]
fn text_that_is_no_token_in_a_mode_names_the_mode() {
    let language = build(
        r#"s = A W B "+"; token A = "<" -> push(code); mode code { token W = /w/; token B = ">" -> pop; }"#,
    );
    assert_eq!(
        language.error("<w+").message(),
        "expected `>`, found `+`, which is not a valid token in the mode `code`"
    );
}

#[test]
fn the_suggestion_for_an_open_token_still_describes_the_edits() {
    let (_, errors) = lua::parse_recovering("f() --[[ g()");
    assert_eq!(
        (errors[0].help(), errors[0].suggestion()),
        (Some("close it with `]]`"), Some("delete `--[[ g()`"))
    );
}

#[test]
fn a_bracket_is_not_blamed_for_a_line_that_is_indented_inside_it() {
    let unclosed = |text| json::parse(text).unwrap_err().unclosed();
    assert_eq!(unclosed("{\n  \"a\": 1\n  \"b\": 2\n}"), None);
    assert_eq!(unclosed("{\n  \"a\": 1\n\"b\""), Some(0..1));
}

#[test]
fn a_look_alike_is_repaired_to_the_sign_that_it_looks_like() {
    let (_, errors) = lua::parse_recovering("x = a \u{2010} b");
    assert_eq!(errors[0].help(), Some("replace `\u{2010}` with `-`"));
}

#[test]
fn an_open_token_is_found_when_its_front_is_a_shorter_string() {
    let error = java::parse("class A { String s = \"\"\"\n abc; }").unwrap_err();
    assert_eq!(error.message(), "this text block is not closed");
}
