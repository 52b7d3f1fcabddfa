//! The tree's API.

use ll1gen_grammars::{json, lua};
use ll1gen_runtime::{Flow, Visitor};

use crate::support::{assert_lossless, build};

#[test]
fn a_span_leaves_out_the_white_space_around_its_tokens() {
    let language = build("s = '(' item ')'; item = 'foo' 'bar'?; skip S = ' ';");
    let tree = language.parser().parse(" ( foo ) ").unwrap();
    assert_eq!(
        tree.walk()
            .nodes()
            .map(|node| node.text())
            .collect::<Vec<_>>(),
        ["( foo )", "foo"]
    );
}

#[test]
fn comments_and_white_space_come_on_request() {
    let tree = lua::parse(" -- a\nx = --[[b]] 1 -- c").unwrap();
    let names = |walk: ll1gen_runtime::Walk<'_, lua::Grammar>| {
        walk.tokens()
            .map(|token| token.name())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(names(tree.walk()), "NAME = NUMERAL");
    assert_eq!(
        names(tree.walk().with_trivia()),
        "SPACE COMMENT SPACE NAME SPACE = SPACE LONG_COMMENT SPACE NUMERAL SPACE COMMENT"
    );
    assert_lossless(&tree);
}

#[test]
fn a_visitor_enters_leaves_skips_and_stops() {
    struct Log(String);
    impl<'t> Visitor<'t, json::Grammar> for Log {
        fn enter(&mut self, node: json::Node<'t>) -> Flow {
            self.0 += "<";
            match node.text() {
                "{}" => Flow::Stop,
                _ if node.kind() == json::NodeKind::Object => Flow::Skip,
                _ => Flow::Continue,
            }
        }

        fn token(&mut self, token: json::Token<'t>) {
            self.0 += token.text();
        }

        fn leave(&mut self, _: json::Node<'t>) {
            self.0 += ">";
        }
    }
    let mut log = Log(String::new());
    json::parse(r#"[[1], {"a": 2}, {}, 3]"#)
        .unwrap()
        .visit(&mut log);
    assert_eq!(log.0, "<<[<[1]>,<>,<");
}

#[test]
fn a_tree_takes_eight_bytes_an_element_and_its_memory_can_be_used_again() {
    let (mut parser, text) = (
        json::parser(),
        format!("[{} 1]", "{ \"a\": null },\n".repeat(5_000)),
    );
    let first = parser.parse(&text).unwrap();
    assert_eq!(first.heap_size(), 8 * first.element_count());
    let size = first.heap_size();
    parser.recycle(first);
    let second = parser.parse("[true]").unwrap();
    assert_eq!(
        (second.heap_size(), &second),
        (size, &json::parse("[true]").unwrap())
    );
}
