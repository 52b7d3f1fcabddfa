//! C and XML, whose parsers have scanners. Their cases are with [the others](super::large_languages).

use ll1gen_grammars::c_scanner::Typedefs;
use ll1gen_grammars::xml_scanner::Tags;
use ll1gen_grammars::{c, xml};
use ll1gen_runtime::ErrorKind;

use crate::support::{assert_linear, assert_lossless, on_small_stack};

fn xml_errors(text: &str) -> Vec<String> {
    let (tree, errors) = xml::parser()
        .scanner(Tags::default())
        .parse_recovering(text);
    assert_lossless(&tree);
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn the_same_words_are_a_declaration_or_a_product() {
    let text = "typedef int T; void f(int a) { T * b; { int T; T * a; } (T) * b; (a) * a; }";
    let tree = c::parser()
        .scanner(Typedefs::default())
        .parse(text)
        .unwrap();
    let texts = |rule| {
        let nodes = tree.walk().nodes().filter(move |node| node.rule() == rule);
        nodes.map(|node| node.text())
    };
    assert!(texts("binary").eq(["T * a", "(a) * a"]));
    assert!(texts("cast").eq(["(T) * b"]));
    assert!(texts("declaration").any(|text| text == "T * b;"));
}

#[test]
fn a_typedef_that_recovery_mends_still_declares_its_name() {
    let text =
        "typedef struct { int a } } T;\ntypedef int U\nT x;\nU f(T y) { T z; return 1 }\nU w;";
    let (_, errors) = c::parser()
        .scanner(Typedefs::default())
        .parse_recovering(text);
    assert!(
        errors.iter().map(c::Error::line).eq([1, 3, 4]),
        "{errors:?}"
    );
}

#[test]
fn a_lost_end_tag_is_reported_once_at_its_start_tag() {
    let rows = "<c>d</c>\n".repeat(50);
    assert_eq!(
        xml_errors(&format!("<r>\n<a>\n  <b x='1'>\n{rows}</a>\n{rows}</r>")),
        ["3:3: `<b>` is not closed before `</a>`"]
    );
    assert_eq!(
        xml_errors(&format!("<r>\n{rows}")),
        ["1:1: `<r>` is not closed"]
    );
    let mut parser = xml::parser().scanner(Tags::default());
    assert!(parser.validate("<a><b>").unwrap_err().is_incomplete());
    assert!(!parser.validate("<a><b></a>").unwrap_err().is_incomplete());
}

#[test]
fn each_mistake_in_a_document_gets_one_error() {
    assert_eq!(
        xml_errors("<r>\n<a b='' b=''/>\n<c>text</d>\n<e>&f;</e>\n<g>&#0;</g>\n</r>"),
        [
            "2:9: the attribute `b` comes twice",
            "3:8: expected `</c>`, found `</d>`",
            "4:5: the entity `f` is not declared",
            "5:6: this is not the number of a character that XML allows",
        ]
    );
}

#[test]
fn entities_are_checked_without_being_expanded() {
    let document = |first: &str, levels: usize| {
        let entity = |level| {
            format!(
                "<!ENTITY e{level} '{}'>",
                format!("&e{};", level - 1).repeat(10)
            )
        };
        let entities = String::from_iter((1..=levels).map(entity));
        format!("<!DOCTYPE a [<!ENTITY e0 '{first}'>{entities}]><a>&e{levels};</a>")
    };
    let validate = |text: String| xml::parser().scanner(Tags::default()).validate(&text);
    on_small_stack(|| assert!(validate(document("ha", 20_000)).is_ok()));
    let error = validate(document("<b>", 2_000)).unwrap_err();
    assert_eq!(error.message(), "in the entity `e0`: `<b>` is not closed");
    assert_eq!(error.kind(), ErrorKind::Refused);
}

#[test]
fn the_scanner_and_the_lexer_agree_on_the_characters_of_xml_names() {
    let mut parser = xml::parser().scanner(Tags::default());
    let edges = (0xeff00..0xf0100).chain(0x10fff0..0x110000);
    let characters = (0x21..0x10100).chain(edges).filter_map(char::from_u32);
    for character in characters {
        for name in [format!("{character}b"), format!("a{character}b")] {
            let is_element = parser.validate(&format!("<{name}/>")).is_ok();
            let is_attribute = parser.validate(&format!("<a {name}=''/>")).is_ok();
            assert_eq!(is_element, is_attribute, "{name:?}");
        }
    }
}

/// The generated scanner leaves all characters that start with the byte 0xEF to the tables.
#[test]
fn xml_text_has_the_neighbours_of_the_two_characters_that_it_excludes() {
    let mut parser = xml::parser().scanner(Tags::default());
    let padding = "é".repeat(40);
    for character in '\u{eff0}'..'\u{10010}' {
        let text = format!("<a>{padding}{character}{padding}</a>");
        let tokens = parser.parse(&text).map(|tree| tree.walk().tokens().count());
        let is_excluded = matches!(character, '\u{fffe}' | '\u{ffff}');
        assert_eq!(tokens.ok(), (!is_excluded).then_some(4), "{character:?}");
    }
}

#[test]
fn deep_and_wide_texts_take_linear_steps_and_no_stack() {
    on_small_stack(|| {
        assert_linear(10_000, |size| {
            let attributes = String::from_iter((0..size).map(|index| format!(" a{index}=''")));
            let deep = format!(
                "{}<b{attributes}>{}",
                "<a>".repeat(size),
                "</a>".repeat(size)
            );
            assert_eq!(xml_errors(&deep).len(), 1);
            let types = String::from_iter((0..size).map(|index| format!("typedef int T{index};")));
            let chain = "if (1) ; else ".repeat(size);
            let text = format!("{types} void f(void) {{ {chain} ; T0 x; }}");
            assert!(
                c::parser()
                    .scanner(Typedefs::default())
                    .validate(&text)
                    .is_ok()
            );
        });
    });
}
