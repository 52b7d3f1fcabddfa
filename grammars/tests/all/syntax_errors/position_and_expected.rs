//! What a parse error says.

use ll1gen_grammars::{json, lua};
use ll1gen_runtime::ErrorKind;

use crate::classic;
use crate::support::{Language, build};

#[test]
fn the_expected_set_is_exact_after_an_empty_alternative() {
    let language = build("s = 'hi' 'x'? ';';");
    assert_eq!(language.expected(&language.error("hi")), [";", "x"]);
}

#[test]
fn every_entry_point_reads_to_the_end() {
    assert_eq!(classic::parse_sum("1 2").unwrap_err().span(), 2..3);
    assert!(
        classic::validate_sum("1 2").is_err() && classic::parse_sum_recovering("1 2").1.len() == 1
    );
    assert!(classic::parse("print 1; 2").is_err() && classic::parse_sum("1").is_ok());
}

#[test]
fn lines_and_columns_count_characters_after_any_text() {
    let cases = [
        ("[\"日本語\" x", (1, 8)),
        ("[\"😀\" x", (1, 6)),
        ("[\t1\tx", (1, 5)),
        ("[1,\r\n\r\n x", (3, 2)),
        ("[1,\r x", (2, 2)),
        ("[1,\n", (2, 1)),
    ];
    for (text, place) in cases {
        let error = json::parse(text).unwrap_err();
        assert_eq!((error.line(), error.column()), place, "{text:?}");
    }
    let text = "[\"日本\",\tx]";
    assert!(
        json::parse(text)
            .unwrap_err()
            .draw(text)
            .to_string()
            .ends_with("1 | [\"日本\",    x]\n  |             ^")
    );
}

#[test]
fn an_error_on_a_huge_line_has_a_short_excerpt() {
    let text = format!("[{0}?{0}]", "\"é\",".repeat(110_000));
    let error = json::parse(&text).unwrap_err();
    assert_eq!(error.column(), 440_002);
    assert!(error.draw(&text).to_string().len() < 500);
    assert!(
        error.draw("é").to_string().contains("1:440002"),
        "another text must not make it panic"
    );
}

#[test]
fn only_input_that_ends_too_soon_is_incomplete() {
    let language = Language::of_file("../build-example/expr.ll");
    assert!(language.error("(1+").is_incomplete() && !language.error("1+)").is_incomplete());
    assert!(
        json::parse("[\"ab").unwrap_err().is_incomplete()
            && !json::parse("[\"ab\n").unwrap_err().is_incomplete()
    );
}

#[test]
fn a_rule_name_stands_for_many_tokens_and_an_open_bracket_is_shown() {
    let error = lua::parse("x = ;").unwrap_err();
    assert_eq!(
        (error.message(), error.expected().len()),
        ("expected expression, found `;`", 15)
    );
    let error = &lua::parse_recovering("x = f(1, 2\nreturn x").1[0];
    assert_eq!(
        (error.suggestion(), error.unclosed()),
        (Some("insert `)`"), Some(5..6))
    );
}

#[test]
fn an_error_can_be_boxed_and_sent() {
    let boxed: Box<dyn std::error::Error + Send + Sync + 'static> =
        json::parse(&String::from("[")).unwrap_err().into();
    assert_eq!(
        std::thread::spawn(move || boxed.to_string())
            .join()
            .unwrap(),
        "1:2: expected value or `]`, found end of input"
    );
}

#[test]
fn a_depth_limit_holds_on_every_way_to_parse() {
    let (mut parser, text) = (json::parser().max_depth(4), "[[[[1]]]]");
    assert!(parser.validate("[[[1]]]").is_ok());
    let errors = [
        parser.parse(text).unwrap_err(),
        parser.validate(text).unwrap_err(),
        parser.parse_recovering(text).1.remove(0),
    ];
    assert_eq!(
        errors.map(|error| (error.kind(), error.column())),
        [(ErrorKind::Limit, 4); 3]
    );
}
