//! `ll.ll`, which describes the grammar format in itself.

use std::path::PathBuf;

use ll1gen::tooling::{Code, Run};
use ll1gen_grammars::ll;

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
