//! Random grammars against the Earley recogniser.

use std::cell::Cell;
use std::collections::BTreeSet;

use ll1gen::tooling::{Code, Run, Written};

use crate::support::model::{Model, TERMINALS, models};
use crate::support::{Language, assert_lossless, drawn, for_cases, ll1gen, try_build_unadvised};

/// Prefixes are tried shortest first, up to this many.
const PREFIXES: usize = 40;
/// They get no longer than this. The most ambiguous grammars reach the runtime's limit at some 30 tokens.
const LONGEST: usize = 12;

/// Holds verdicts, error positions and expected sets against the recogniser's.
pub fn compare(model: &Model, language: &Language) {
    let (bnf, check_tree, mut parser) = (model.bnf(), model.tree_check(), language.parser());
    let mut prefixes = vec![(String::new(), bnf.chart(0))];
    for index in 0..PREFIXES {
        let Some((text, chart)) = prefixes.get(index).cloned() else {
            break;
        };
        let expected: BTreeSet<_> = chart
            .expected()
            .into_iter()
            .chain(chart.is_sentence().then_some('$'))
            .map(String::from)
            .collect();
        let mut must_fail = |input: &str| {
            let error = parser.parse(input).expect_err(input);
            assert_eq!(
                (error.span().start, language.expected(&error)),
                (text.len(), expected.iter().map(String::as_str).collect()),
                "{input}"
            );
            assert_eq!(parser.validate(input), Err(error));
        };
        for terminal in TERMINALS {
            match chart.after(terminal) {
                Some(_) if text.len() == LONGEST => {}
                Some(next) => prefixes.push((format!("{text}{terminal}"), next)),
                None => must_fail(&format!("{text}{terminal}a")),
            }
        }
        if chart.is_sentence() {
            let tree = parser.parse(&text).expect(&text);
            assert_lossless(&tree);
            check_tree(&tree);
        } else {
            must_fail(&text);
        }
    }
}

fn check_conflicts(model: &Model, run: &Run, seen: &Cell<usize>) {
    let bnf = model.bnf();
    for conflict in run
        .diagnostics
        .sorted()
        .into_iter()
        .filter(|diagnostic| diagnostic.code == Code::Conflict)
    {
        for example in &conflict.examples {
            assert!(
                bnf.derives(0, example),
                "{example:?} is no sentence:\n{}",
                drawn(run)
            );
            seen.set(seen.get() + 1);
        }
        if conflict.message.contains("ambiguous") {
            assert!(
                bnf.has_two_trees(&conflict.examples[0])
                    && conflict.trees.windows(2).all(|trees| trees[0] != trees[1]),
                "{}",
                drawn(run)
            );
        }
    }
}

fn hold_against_earley(cases: u32, extended: bool) {
    let (built, examples) = (Cell::new(0), Cell::new(0));
    for_cases(cases, models(extended), |model| {
        match try_build_unadvised(&format!("{model:?}")) {
            (Some(language), _) => {
                built.set(built.get() + 1);
                compare(&model, &language);
            }
            (None, run) => check_conflicts(&model, &run, &examples),
        }
    });
    assert!(
        built.get() > cases / 4 && examples.get() > cases as usize / 20,
        "{built:?} built, {examples:?} examples"
    );
}

#[test]
fn plain_grammars_parse_and_fail_as_earley_does_and_their_conflicts_are_real() {
    hold_against_earley(2000, false);
}

#[test]
fn so_do_grammars_with_groups_repetitions_and_hidden_rules() {
    hold_against_earley(800, true);
}

#[test]
fn least_k_is_the_first_table_without_clashes_and_such_a_grammar_builds() {
    for_cases(600, models(false), |model| {
        let text = format!("option lookahead = 3; {model:?}");
        let (language, run) = try_build_unadvised(&text);
        if run
            .diagnostics
            .sorted()
            .iter()
            .any(|diagnostic| diagnostic.is_error() && diagnostic.code != Code::Conflict)
        {
            return;
        }
        let least =
            Written::new(&Run::default().read_text("again.ll", text.as_str()).unwrap()).least_k(3);
        let has_no_clash = |k: &usize| {
            let table = ll1gen(
                &["table", "-", "-k", &k.to_string(), "--format", "json"],
                &text,
            )
            .json();
            table["cells"]
                .as_array()
                .unwrap()
                .iter()
                .all(|cell| cell["productions"].as_array().unwrap().len() == 1)
        };
        // Only rules that the start reaches count, but the table also shows what an unused one begins with.
        if !drawn(&run).contains("never used") {
            assert_eq!(least, (1..=3).find(has_no_clash));
        }
        assert!(least.is_none() || language.is_some());
    });
}
