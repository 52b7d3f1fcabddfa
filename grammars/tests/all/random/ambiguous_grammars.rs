//! Random grammars with `option ambiguity = first;`, against the Earley recogniser and the reference
//! interpreter.

use std::cell::Cell;

use ll1gen::tooling::{Code, Run, TokenId, Written};
use ll1gen_reference::random::Mode;
use ll1gen_reference::{Agreement, Judge, Reference, outcome};
use ll1gen_runtime::Strategy;
use proptest::prelude::*;

use super::bounded_grammars::compare;
use crate::support::model::{Model, dense_models, models};
use crate::support::{Language, assert_lossless, drawn, for_cases, try_build};

/// The faults that no option mends.
const REFUSALS: [Code; 4] = [
    Code::Cycle,
    Code::EmptyLoop,
    Code::Unproductive,
    Code::LeftRecursion,
];

/// With less lookahead, more decisions are left to the runtime.
fn text(model: &Model, lookahead: usize) -> String {
    format!("option ambiguity = first; option lookahead = {lookahead};\n{model:?}")
}

fn build(model: &Model, lookahead: usize) -> Option<Language> {
    let (language, run) = try_build(&text(model, lookahead));
    let mut errors = run
        .diagnostics
        .sorted()
        .into_iter()
        .filter(|found| found.is_error());
    assert!(
        errors.all(|error| REFUSALS.contains(&error.code)),
        "{}",
        drawn(&run)
    );
    language
}

/// At most `count` of the shortest sentences, spread over all that are found.
fn sentences(model: &Model, length: usize, count: usize) -> Vec<String> {
    let all = model.bnf().sentences(length);
    let step = all.len().div_ceil(count).max(1);
    all.into_iter().step_by(step).collect()
}

fn hold_against_the_oracles(
    cases: u32,
    strategy: impl proptest::strategy::Strategy<Value = Model>,
    length: usize,
) {
    let [built, judged, unknown] = [0; 3].map(Cell::new);
    for_cases(
        cases,
        (strategy, prop::sample::select(&[1, 2, 5][..])),
        |(model, lookahead)| {
            let Some(language) = build(&model, lookahead) else {
                return;
            };
            built.set(built.get() + 1);
            compare(&model, &language);
            let reference = Reference::new(&text(&model, lookahead));
            let judge = Judge::new(&reference, Mode::First, false);
            for sentence in sentences(&model, length, 24) {
                let tree = outcome(language.parser().parse(&sentence));
                assert!(tree.is_ok(), "{sentence}");
                let is_judged = judge.check(&sentence, &tree).expect(&sentence) == Agreement::Tree;
                let count = if is_judged { &judged } else { &unknown };
                count.set(count.get() + 1);
            }
        },
    );
    assert!(built.get() > cases / 3, "{built:?}");
    assert!(judged.get() > 9 * unknown.get(), "{judged:?}, {unknown:?}");
}

#[test]
fn every_plain_grammar_builds_and_gives_the_first_tree() {
    hold_against_the_oracles(1200, dense_models(false), 6);
}

#[test]
fn so_does_every_grammar_with_groups_repetitions_and_hidden_rules() {
    hold_against_the_oracles(800, dense_models(true), 6);
}

#[test]
fn and_so_does_every_grammar_over_more_tokens() {
    hold_against_the_oracles(600, models(true), 4);
}

#[test]
fn recovery_gives_a_tree_that_matches_the_grammar() {
    let strategies = [
        Strategy::Repair,
        Strategy::Panic,
        Strategy::Global { budget: 2000 },
    ];
    for_cases(
        300,
        (
            dense_models(true),
            prop::collection::vec(prop::char::range('a', 'c'), 0..10),
        ),
        |(model, input)| {
            let input = String::from_iter(input);
            let Some(language) = build(&model, 1) else {
                return;
            };
            for strategy in strategies {
                let (tree, errors) = language
                    .parser()
                    .strategy(strategy)
                    .parse_recovering(&input);
                assert_lossless(&tree);
                model.tree_check()(&tree);
                assert_eq!(errors.is_empty(), model.bnf().derives(0, &input));
            }
        },
    );
}

#[test]
fn a_sentence_has_an_ambiguous_place_just_if_it_has_two_trees() {
    let ambiguous = Cell::new(0);
    for_cases(
        500,
        (dense_models(false), 1..3_usize),
        |(model, lookahead)| {
            let mut run = Run::default();
            let grammar = run.read_text("random.ll", text(&model, lookahead)).unwrap();
            let Some((scanner, built)) = run.build(&Written::new(&grammar)) else {
                return;
            };
            let finder = built.ambiguity_finder(&grammar, &scanner).unwrap();
            for sentence in sentences(&model, 5, 8) {
                let tree = built.parser(0).parse(&sentence).unwrap();
                let tokens: Vec<_> = tree
                    .walk()
                    .tokens()
                    .map(|token| TokenId(token.kind().into()))
                    .collect();
                let (places, _) = finder.find(0, &tokens, 100);
                assert_eq!(
                    !places.is_empty(),
                    model.bnf().has_two_trees(&sentence),
                    "{sentence}"
                );
                ambiguous.set(ambiguous.get() + places.len().min(1));
            }
        },
    );
    assert!(ambiguous.get() > 100, "{ambiguous:?}");
}
