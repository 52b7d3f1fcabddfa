//! What a model holds for a text: its fields, its spans and the values of its tokens.

use std::collections::HashSet;
use std::net::Ipv4Addr;

use ll1gen_fixtures::Grade;
use ll1gen_fixtures::orders::model::{
    Binary, BinaryOp, Expr, File, Item, Let, Number, Spanned, Speed, Text,
};
use ll1gen_fixtures::orders::{self, TokenKind, ast};
use ll1gen_grammars::{json, json_lines};
use ll1gen_runtime::ErrorKind;
use serde_json::json;

fn item(text: &str) -> Item {
    orders::parse_model(text).unwrap().items.remove(0)
}

/// What `@value(unquoted)` makes of a token, or the text that its error marks and the message.
fn unquoted(token: &str) -> Result<String, (String, String)> {
    let text = format!("say {token};");
    match orders::parse_model(&text).map(|mut file| file.items.remove(0)) {
        Ok(Item::Say(say)) => Ok(say.texts[0].to_string()),
        Ok(other) => panic!("{other:?}"),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Value, "{error}");
            Err((text[error.span()].to_string(), error.message().to_string()))
        }
    }
}

#[test]
fn a_model_is_the_plain_data_that_one_would_write() {
    let number = |value, span: orders::Span| {
        Expr::Number(Number {
            value: Spanned {
                value,
                span: span.clone(),
            },
            span,
        })
    };
    let sum = Binary {
        lhs: number(1, 13..14),
        op: BinaryOp::Plus,
        rhs: number(2, 17..18),
        span: 13..18,
    };
    let product = Binary {
        lhs: Expr::Binary(Box::new(sum)),
        op: BinaryOp::Star,
        rhs: Expr::Variable(Spanned {
            value: "y".into(),
            span: 22..23,
        }),
        span: 12..23,
    };
    let name = Spanned {
        value: "x".into(),
        span: 8..9,
    };
    let definition = Let {
        public: true,
        name,
        value: Expr::Binary(Box::new(product)),
        span: 0..24,
    };
    let file = File {
        items: vec![Item::Let(definition)],
        span: 0..24,
    };
    assert_eq!(orders::parse_model("pub let x = (1 + 2) * y;"), Ok(file));
}

#[test]
fn a_model_is_owned_and_can_be_sent() {
    let file = orders::parse_model(&String::from("let x = nil;")).unwrap();
    let Item::Let(definition) = std::thread::spawn(move || file.items[0].clone())
        .join()
        .unwrap()
    else {
        panic!()
    };
    assert_eq!(
        (definition.public, definition.value),
        (false, Expr::Nil(8..11))
    );
    assert!(HashSet::from([definition.name.value]).contains("x"));
}

#[test]
fn literals_are_enums_that_display_as_they_are_written() {
    assert_eq!(
        format!("{} {:?}", BinaryOp::Minus, BinaryOp::Minus),
        "- Minus"
    );
    let Item::Ship(ship) = item("ship 10.0.0.1 B SLOW;") else {
        panic!()
    };
    assert_eq!(ship.speed.map(Speed::as_str), Some("slow"));
    assert_eq!(ship.address.value, Ipv4Addr::new(10, 0, 0, 1));
    assert_eq!(ship.grade.map(|grade| grade.value), Some(Grade(1)));
}

#[test]
fn any_token_and_a_choice_with_a_value_give_text() {
    let Item::Raw(raw) = item("raw let + 99999999999;") else {
        panic!()
    };
    let words: Vec<&Spanned<Text>> = raw.words.iter().collect();
    assert!(
        words
            .iter()
            .map(|word| word.as_str())
            .eq(["let", "+", "99999999999"])
    );
    let Item::Group(group) = item("group say {}") else {
        panic!()
    };
    assert_eq!(group.name.value, "say");
}

#[test]
fn a_struct_that_holds_itself_is_boxed_in_its_field() {
    let Item::Chain(chain) = item("chain a to b!!") else {
        panic!()
    };
    let next: Box<orders::model::Link> = chain.link.next.unwrap();
    assert_eq!(
        (next.name.as_str(), next.next, next.span),
        ("b", None, 11..12)
    );
}

#[test]
fn a_node_without_tokens_lies_inside_its_parent() {
    let text = "group a {}   say;";
    let Item::Group(group) = item(text) else {
        panic!()
    };
    assert_eq!((group.span, group.note.span), (0..10, 10..10));
    assert_eq!(
        orders::parse_model("  ").unwrap().span,
        orders::parse("  ").unwrap().root().span()
    );
}

#[test]
fn a_value_that_does_not_convert_is_an_error_at_its_token() {
    let cases = [
        (
            "\nlet x = 1 + 3000000000;",
            "2:13: `3000000000` is not a valid NUMBER: number too large to fit in target type",
        ),
        (
            "ship 1.2.3.400;",
            "1:6: `1.2.3.400` is not valid as an address: invalid IPv4 address syntax",
        ),
        ("ship 1.2.3.4 Z;", "1:14: `Z` is not a valid GRADE"),
    ];
    for (text, message) in cases {
        let error = orders::parse_model(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string()),
            (ErrorKind::Value, message.into())
        );
    }
    let later_syntax_error = orders::parse_model("let x = 3000000000; let").unwrap_err();
    assert!(later_syntax_error.is_incomplete());
}

#[test]
fn the_escapes_of_json_c_and_rust_are_decoded() {
    let cases = [
        (r#""\"\\\/\b\f\n\r\t""#, "\"\\/\u{8}\u{c}\n\r\t"),
        (r#""\u00e9\ud83d\uDE00""#, "é😀"),
        (
            r#""\a\v\?\'\0\101\1012\x41b\U0001F600""#,
            "\u{7}\u{b}?'\0AA2Ab😀",
        ),
        ("\"\\u{e9}\\u{1_F600}a\\\n    b\"", "é😀ab"),
        (r#""""#, ""),
        (r#"'''a"b'''"#, "a\"b"),
        ("<stdio.h>", "stdio.h"),
    ];
    for (token, value) in cases {
        assert_eq!(unquoted(token).as_deref(), Ok(value), "{token}");
    }
}

#[test]
fn a_bad_escape_is_an_error_at_the_escape() {
    let cases = [
        (r#""é\qb""#, r"\q", "is not a valid escape"),
        (r#""\éa""#, r"\é", "is not a valid escape"),
        (r#""\u12 ""#, r"\u12", "is not a valid escape"),
        (r#""\u{12""#, r"\u{12", "is not a valid escape"),
        (r#""\u{}""#, r"\u{}", "is not a valid escape"),
        (r#""\xg""#, r"\x", "is not a valid escape"),
        (r#""\ud83d!""#, r"\ud83d", "is not a Unicode character"),
        (
            r#""\u{110000}""#,
            r"\u{110000}",
            "is not a Unicode character",
        ),
        (
            r#""\xC3\xA9""#,
            r"\xC3",
            "is a byte above 0x7F, and not a character",
        ),
        (r"<a\>", r"\", "is not a valid escape"),
        ("b'abc'", "b'abc'", "is not in quotes"),
    ];
    for (token, marked, problem) in cases {
        assert_eq!(
            unquoted(token),
            Err((marked.into(), format!("`{marked}` {problem}")))
        );
    }
}

#[test]
fn json_strings_are_decoded_as_serde_json_decodes_them() {
    let sampler = ll1gen::Sampler::new(crate::support::here("json.ll")).unwrap();
    let mut escaped = 0;
    for text in sampler.take(8_000) {
        for string in json::tokens(&text).filter(|token| token.kind() == json::TokenKind::String) {
            let ours = json::parse_model(string.text())
                .ok()
                .map(|value| json!(value)["String"]["value"].take());
            assert_eq!(ours, serde_json::from_str(string.text()).ok(), "{string}");
            escaped += usize::from(string.text().contains('\\'));
        }
    }
    assert!(escaped > 50, "{escaped}");
}

#[test]
fn every_entry_point_and_every_view_has_a_model() {
    let text = "show (x); let y = 1 - 2;";
    let tree = orders::parse(text).unwrap();
    let [ast::Item::Show(show), ast::Item::Let(definition)] =
        Vec::from_iter(tree.ast().items())[..]
    else {
        panic!("{tree}")
    };
    let name = Spanned {
        value: "x".into(),
        span: 6..7,
    };
    assert_eq!(show.to_model(), Ok(Item::Show(Expr::Variable(name))));
    let ast::Expr::Binary(binary) = definition.value() else {
        panic!("{tree}")
    };
    let difference: Binary = binary.to_model().unwrap();
    assert_eq!(
        definition.value().to_model(),
        Ok(Expr::Binary(difference.into()))
    );

    assert_eq!(orders::parse_expr_model("(nil)"), Ok(Expr::Nil(1..4)));
    assert_eq!(
        orders::parse_expr_model_recovering("nil )").0,
        Some(Expr::Nil(0..3))
    );
    let tokens = [(TokenKind::Nil, 0..4)];
    assert_eq!(
        orders::expr_parser().parse_tokens_model("null", tokens),
        Ok(Expr::Nil(0..4))
    );
}

#[test]
fn the_model_of_an_item_of_a_stream_counts_from_the_start_of_the_stream() {
    let mut items = json_lines::parser()
        .items("null\n true\n  \"\\ud800\"".as_bytes())
        .map(Result::unwrap);
    let second = items.nth(1).unwrap().ast().to_model().unwrap();
    assert_eq!(second.values[0].span(), 6..10);
    let error = items.next().unwrap().ast().to_model().unwrap_err();
    assert_eq!((error.span(), error.line(), error.column()), (14..20, 3, 4));
}

#[test]
fn a_model_prints_without_noise() {
    let printed = "Binary {
    lhs: Number {
        value: 1 @ 0..1,
        span: 0..1,
    },
    op: Star,
    rhs: Variable(\"x\" @ 4..5),
    span: 0..5,
}";
    assert_eq!(
        format!("{:#?}", orders::parse_expr_model("1 * x").unwrap()),
        printed
    );
}

#[test]
fn a_model_is_serialised_as_derived_types_would_be() {
    let span = |start, end| json!({ "start": start, "end": end });
    let values =
        json!([{ "Number": { "value": 1.0, "span": span(1, 2) } }, { "Null": span(4, 8) }]);
    let array = json!({ "Array": { "values": values, "span": span(0, 9) } });
    assert_eq!(json!(json::parse_model("[1, null]").unwrap()), array);
    assert_eq!(json!(BinaryOp::Plus), json!("Plus"));
}
