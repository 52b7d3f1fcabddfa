//! The limit on a model's depth keeps plain data from overflowing the stack.

use std::fmt::{self, Debug, Write};

use ll1gen_fixtures::orders;
use ll1gen_grammars::{java, javascript, json, lua, python, rust, sqlite, toml};
use ll1gen_runtime::{Error, ErrorKind, Grammar};
use serde::Serialize;

use crate::support::on_small_stack;

/// Runs some work on a stack of 2 MB, which is what a Rust thread has by default.
fn on_default_stack(work: impl FnOnce() + Send) {
    let thread = std::thread::Builder::new().stack_size(2_000_000);
    std::thread::scope(|scope| drop(thread.spawn_scoped(scope, work).unwrap()));
}

/// Finds the deepest text of a form that has a model, and uses that model on a stack of 2 MB. Returns the depth.
#[track_caller]
fn deepest<T, G>(
    parse: fn(&str) -> Result<T, Error<G>>,
    [before, open, middle, close, after]: [&str; 5],
) -> usize
where
    T: Clone + Debug + PartialEq + Serialize + Send,
    G: Grammar,
{
    let text = |depth: usize| {
        format!(
            "{before}{}{middle}{}{after}",
            open.repeat(depth),
            close.repeat(depth)
        )
    };
    let has_model = |&depth: &usize| match parse(&text(depth)) {
        Ok(_) => true,
        Err(error) if error.kind() == ErrorKind::Limit => false,
        Err(error) => panic!("{open}{middle}{close}: {error}"),
    };
    let depth = Vec::from_iter(0..=json::model::MAX_DEPTH).partition_point(has_model) - 1;
    let model = parse(&text(depth)).unwrap();
    on_default_stack(move || {
        assert!(model.clone() == model);
        assert!(format!("{model:?}").len() > depth);
        serde_json::to_writer(std::io::sink(), &model).unwrap();
    });
    depth
}

#[test]
fn the_deepest_models_fit_in_a_default_stack() {
    let chains = [
        deepest(lua::parse_model, ["x = ", "a .. ", "a", "", ""]),
        deepest(python::parse_model, ["", "a + ", "a", "", ""]),
        deepest(javascript::parse_model, ["", "a + ", "a", "", ""]),
        deepest(rust::parse_model, ["const C: u8 = ", "1 + ", "1", "", ";"]),
        deepest(
            java::parse_model,
            ["class C { int a = ", "1 + ", "1", "", "; }"],
        ),
        deepest(sqlite::parse_model, ["select ", "1 or ", "1", "", ""]),
    ];
    assert!(chains.iter().all(|&depth| depth > 490), "{chains:?}");
    let others = [
        deepest(json::parse_model, ["", "[", "1", "]", ""]),
        deepest(json::parse_model, ["", r#"{"a":"#, "1", "}", ""]),
        deepest(toml::parse_model, ["a = ", "{a = ", "1", "}", ""]),
        deepest(lua::parse_model, ["", "f(function() ", "", "end)", ""]),
        deepest(lua::parse_model, ["", "if a then ", "", "end ", ""]),
        deepest(python::parse_model, ["", "f(a=", "1", ")", ""]),
        deepest(python::parse_model, ["", "lambda a=", "1", ": 1", ""]),
        deepest(python::parse_model, ["", "[a for a in ", "b", "]", ""]),
        deepest(
            javascript::parse_model,
            ["", "if (a) b; else ", "c", "", ""],
        ),
        deepest(javascript::parse_model, ["", "function f() {", "", "}", ""]),
        deepest(
            javascript::parse_model,
            ["x = ", "{m() { return ", "1", "}}", ""],
        ),
        deepest(rust::parse_model, ["", "fn f() {", "", "}", ""]),
        deepest(rust::parse_model, ["", "impl A {", "", "}", ""]),
        deepest(rust::parse_model, ["type T = ", "A<", "B", ">", ";"]),
        deepest(rust::parse_model, ["fn f() { a", ".b()", "", "", "}"]),
        deepest(
            rust::parse_model,
            ["fn f() { ", "if a {} else ", "{}", "", "}"],
        ),
        deepest(rust::parse_model, ["m!", "{", "{}", "}", ""]),
        deepest(
            java::parse_model,
            ["", "class C { void f() { ", "", "}}", ""],
        ),
        deepest(
            java::parse_model,
            ["class C {{ ", "if (a) b(); else ", "c();", "", "}}"],
        ),
        deepest(
            java::parse_model,
            ["class C { int a = b", ".c()", "", "", "; }"],
        ),
        deepest(
            sqlite::parse_model,
            ["select 1", " from (select 1", "", ")", ""],
        ),
        deepest(
            sqlite::parse_model,
            ["select ", "f() over (order by ", "1", ")", ""],
        ),
    ];
    assert!(others.iter().all(|&depth| depth >= 80), "{others:?}");
}

/// Fails at the first `@`, which is in the deepest value. Printing all the rest would take minutes, since the work of
/// indenting grows as the cube of the depth.
struct UpToDeepest;

impl Write for UpToDeepest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.contains('@') {
            Err(fmt::Error)
        } else {
            Ok(())
        }
    }
}

#[test]
fn the_deepest_model_can_be_printed_on_many_lines() {
    let model = orders::parse_expr_model(&vec!["1"; orders::model::MAX_DEPTH].join("+")).unwrap();
    on_default_stack(move || assert!(write!(UpToDeepest, "{model:#?}").is_err()));
}

#[test]
fn a_text_that_is_too_deep_is_a_limit_error_in_every_way_to_get_a_model() {
    let text = format!("[{}1{}, 2]", "[".repeat(200_000), "]".repeat(200_000));
    on_default_stack(|| {
        assert_eq!(
            json::parse_model(&text).unwrap_err().kind(),
            ErrorKind::Limit
        );
        assert_eq!(
            json::parse(&text)
                .unwrap()
                .ast()
                .to_model()
                .unwrap_err()
                .kind(),
            ErrorKind::Limit
        );
        let errors = json::parse_model_recovering(&text).1;
        assert!(errors.iter().map(Error::kind).eq([ErrorKind::Limit]));
    });
}

#[test]
fn the_limit_can_be_set_and_then_counts_nodes_as_it_does_for_a_tree() {
    let text = format!("{}{}", "[".repeat(1_500), "]".repeat(1_500));
    let tree = json::parse(&text).unwrap();
    for depth in [3, 1_500, 1_501] {
        let mut parser = json::parser().max_depth(depth);
        let fits = parser.parse(&text).is_ok();
        assert_eq!(fits, depth == 1_501);
        assert_eq!(parser.parse_model(&text).is_ok(), fits);
        assert_eq!(parser.parse_model_recovering(&text).1.is_empty(), fits);
        assert_eq!(tree.ast().to_model_within(depth).is_ok(), fits);
    }
}

#[test]
fn a_long_list_is_not_deep() {
    on_small_stack(|| {
        let file = orders::parse_model(&"let a = 1;".repeat(100_000)).unwrap();
        assert_eq!(file.clone().items.len(), 100_000);
    });
}
