//! What the course's commands explain. `goldens/commands` shows their words.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::support::model::models;
use crate::support::{for_cases, ll1gen};

fn names(list: &Value) -> impl Iterator<Item = String> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap().to_string())
}

/// The generator works the sets out in another way, on its machine.
#[test]
fn the_rounds_end_in_the_generators_sets_and_add_nothing_twice() {
    for_cases(200, models(true), |model| {
        let printed = ll1gen(
            &["sets", "-", "--steps", "--format", "json"],
            format!("{model:?}"),
        );
        let sets = printed.json();
        let mut grown: BTreeMap<_, BTreeSet<String>> = BTreeMap::new();
        for step in sets["steps"].as_array().unwrap() {
            let set = grown
                .entry((step["set"].to_string(), step["rule"].to_string()))
                .or_default();
            let empty = (step["empty"] == true).then(|| "ε".to_string());
            assert!(
                names(&step["tokens"])
                    .chain(empty)
                    .all(|token| set.insert(token))
            );
        }
        for set in ["first", "follow"] {
            for (rule, tokens) in sets[set].as_object().unwrap() {
                let has_empty = set == "first" && names(&sets["nullable"]).any(|own| own == *rule);
                let wanted =
                    BTreeSet::from_iter(names(tokens).chain(has_empty.then(|| "ε".into())));
                let key = (json!(set).to_string(), json!(rule).to_string());
                assert_eq!(
                    grown.remove(&key).unwrap_or_default(),
                    wanted,
                    "{set} of {rule} in {model:?}"
                );
            }
        }
    });
}

#[test]
fn every_cell_has_a_reason_for_each_of_its_productions() {
    for name in [
        "expr-ll1",
        "dangling-else-factored",
        "many-nullable",
        "indirect-nullable",
    ] {
        let path = format!("@textbook/{name}.bnf");
        let table = ll1gen(&["table", &path, "--format", "json"], "").json();
        for cell in table["cells"].as_array().unwrap() {
            let (rule, token) = (
                cell["rule"].as_str().unwrap(),
                cell["lookahead"][0].as_str().unwrap(),
            );
            let why = ll1gen(&["table", &path, "--why", rule, token], "").out;
            let reasons = why.matches("is in the cell").count();
            assert_eq!(
                reasons,
                cell["productions"].as_array().unwrap().len(),
                "{why}"
            );
            // The chain ends where the token itself is written.
            let last = why.lines().last().unwrap();
            let ends = [
                format!(": {token} can come"),
                format!("because {token} is in FIRST"),
                "a sentence starts".into(),
            ];
            assert!(ends.iter().any(|end| last.contains(end)), "{why}");
        }
    }
}

#[test]
fn first_of_a_string_takes_symbols_as_people_write_them() {
    let first = |grammar: &str, string| ll1gen(&["sets", "-", "--of", string], grammar);
    let bnf = "S -> A B c\nA -> a | ε\nB -> b | ε";
    assert_eq!(first(bnf, "ABc").out, "FIRST(A B c) = c a b\n");
    assert_eq!(first(bnf, "A ε B").out, "FIRST(A B) = a b ε\n");
    let ll = "s = a '-' | 'a'; a = 'x'?;";
    assert_eq!(
        first(ll, "a - 'a'").out,
        "FIRST(a \"-\" \"a\") = \"-\" \"x\"\n"
    );
    assert!(first(ll, "ax").err.contains("no symbol `ax`"));
}

#[test]
fn a_table_keeps_the_column_of_a_token_that_starts_nothing() {
    assert!(
        ll1gen(&["table", "-"], "S -> ( S ) | x")
            .out
            .starts_with("   (      )  x  $\n")
    );
}

#[test]
fn a_trace_up_to_a_clash_keeps_the_verdict_and_the_diagnostics() {
    let printed = ll1gen(
        &["trace", "-", "a + a", "--format", "json"],
        "E -> E + E | a",
    );
    let trace = printed.json();
    assert_eq!(trace["steps"][0]["action"], "clash: E -> E + E  or  E -> a");
    assert_eq!(
        (
            printed.status,
            &trace["ok"],
            &trace["diagnostics"][0]["code"]
        ),
        (1, &json!(false), &json!("conflict"))
    );
}
