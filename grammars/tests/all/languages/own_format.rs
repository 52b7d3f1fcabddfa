//! The real grammars. `cargo xtask conformance` holds them against outside files.

use std::path::PathBuf;

use ll1gen::tooling::{Code, Run};
use ll1gen_grammars::{ll, lua, python, toml};

use crate::support::here;

/// The names of a file's rules, if the pest reader finds no fault of syntax in it.
fn rules_by_pest(text: &str) -> Option<Vec<String>> {
    let mut run = Run::default();
    let names = run.rule_names("g.ll", text);
    let diagnostics = run.diagnostics.sorted();
    let is_readable = diagnostics.iter().all(|found| found.code != Code::Syntax);
    is_readable.then_some(names)
}

fn rules_by_ll(text: &str) -> Option<Vec<String>> {
    let tree = ll::parse(text).ok()?;
    Some(
        tree.ast()
            .items()
            .filter_map(|item| {
                if let ll::ast::Item::Rule(rule) = item {
                    Some(rule.name().text().to_string())
                } else {
                    None
                }
            })
            .collect(),
    )
}

#[test]
fn the_format_in_itself_agrees_with_the_pest_reader_on_every_grammar_here() {
    let (mut open, mut count) = (vec![here("..")], 0);
    while let Some(path) = open.pop() {
        if path.is_dir() && !path.ends_with("target") && !path.ends_with(".git") {
            open.extend(
                path.read_dir()
                    .unwrap()
                    .map(|entry| -> PathBuf { entry.unwrap().path() }),
            );
        } else if let Some(text) = path
            .extension()
            .filter(|&extension| extension == "ll")
            .and_then(|_| std::fs::read_to_string(&path).ok())
        {
            assert_eq!(
                rules_by_ll(&text),
                rules_by_pest(&text),
                "{}",
                path.display()
            );
            count += 1;
        }
    }
    assert!(count > 25, "{count}");
}

#[test]
fn any_word_can_name_a_rule_in_both_readers() {
    let text = "token = left; left = start; start = Self E'; Self = nested; nested = mode; mode = type; type = 'a'; E' = ε;";
    assert_eq!(rules_by_ll(text).unwrap().len(), 8);
    assert_eq!(rules_by_ll(text), rules_by_pest(text));
}

#[test]
fn lua_takes_a_bracket_on_the_next_line_as_a_call() {
    assert_eq!(
        lua::parse("a = f\n(g).x(1)")
            .unwrap()
            .ast()
            .block()
            .statements()
            .count(),
        1
    );
    for wrong in [
        "f() = 1",
        "(a) = 1",
        "a.b",
        "x = '\\256'",
        "return 1 x = 2",
        "a, f() = 1",
        "x = 'a\nb'",
    ] {
        assert!(lua::validate(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn python_is_tight_about_order_and_precedence() {
    for right in [
        "def f(a, /, b=1, *c, d, **e,): pass",
        "f(a, *b, c=1, *d, **e, f=2)",
        "x = a is not b not in c",
        "x = -a ** -b",
        "[y := 1, *z]",
    ] {
        assert_eq!(python::validate(right), Ok(()), "{right}");
    }
    for wrong in [
        "f(a=1, b)",
        "f(**a, *b)",
        "def f(*): pass",
        "a + not b",
        "y := 1",
        "x = 012",
        "if a:\npass",
        "print 1",
    ] {
        assert!(python::validate(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn toml_reads_a_word_by_its_place() {
    assert_eq!(
        toml::validate("true = true\n1.5 = 1.5\n[[a]]\nb = [[1], [2]]\nc = 2024-02-29"),
        Ok(())
    );
    for wrong in [
        "a = b",
        "a = 2023-02-29",
        "a = {b = 1,}",
        "a = 1 b = 2",
        "[ [a]]",
    ] {
        assert!(toml::validate(wrong).is_err(), "{wrong}");
    }
}
