//! Recovery on random grammars: every strategy gives a sound tree, and global correction a least edit.

use std::collections::BTreeSet;

use ll1gen_runtime::Strategy;
use proptest::collection::vec;
use proptest::sample::select;

use crate::support::model::{TERMINALS, models};
use crate::support::{assert_lossless, for_cases, try_build};

fn neighbours(text: &str) -> Vec<String> {
    let at = |at: usize| {
        let (before, after) = text.split_at(at);
        let rests = [Some(after), after.get(1..)].into_iter().flatten();
        rests.flat_map(move |rest| {
            ["", "a", "b", "c", "d"].map(|new| format!("{before}{new}{rest}"))
        })
    };
    (0..=text.len()).flat_map(at).collect()
}

#[test]
fn every_strategy_gives_a_lossless_tree_of_the_grammar() {
    for_cases(
        300,
        (models(true), vec(vec(select(&TERMINALS[..]), 0..12), 4)),
        |(model, inputs)| {
            let Some(language) = try_build(&format!("{model:?}")).0 else {
                return;
            };
            let (check_tree, bnf) = (model.tree_check(), model.bnf());
            for text in inputs.into_iter().map(String::from_iter) {
                for strategy in [
                    Strategy::Repair,
                    Strategy::Panic,
                    Strategy::Global { budget: 2_000 },
                ] {
                    let (tree, errors) =
                        language.parser().strategy(strategy).parse_recovering(&text);
                    assert_lossless(&tree);
                    check_tree(&tree);
                    assert_eq!(errors.is_empty(), bnf.derives(0, &text), "{text}");
                }
            }
        },
    );
}

#[test]
fn global_correction_makes_as_few_edits_as_brute_force() {
    for_cases(
        400,
        (models(false), vec(select(&TERMINALS[..]), 0..5)),
        |(model, text)| {
            let Some(language) = try_build(&format!("{model:?}")).0 else {
                return;
            };
            let (text, sentences) = (String::from_iter(text), model.bnf().sentences(7));
            let mut within = BTreeSet::from([text.clone()]);
            let least = (0..=3).find(|&edits| {
                within.extend(
                    within
                        .clone()
                        .iter()
                        .filter(|_| edits > 0)
                        .flat_map(|text| neighbours(text)),
                );
                !within.is_disjoint(&sentences)
            });
            let errors = language
                .parser()
                .strategy(Strategy::Global { budget: 1_000_000 })
                .parse_recovering(&text)
                .1;
            let edits: usize = errors.iter().map(|error| error.edits().len()).sum();
            assert!(
                least.map_or(edits > 3, |least| edits == least),
                "{text}: {edits} edits, but {least:?} will do"
            );
        },
    );
}
