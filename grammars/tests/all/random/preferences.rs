//! On random grammars, no `@prefer` and no help loses a sentence in silence.

use std::cell::Cell;

use ll1gen::tooling::{Code, Run};
use proptest::prelude::*;

use super::bounded_grammars::compare;
use crate::support::model::{Model, dense_models};
use crate::support::{Language, drawn, for_cases, try_build, try_build_unadvised};

/// Sentences of up to this many tokens count as short.
const SHORT: usize = 7;

/// Checks that each warning's sentence is lost, and that there is a warning if a short one is. Returns
/// whether there is one.
fn check_losses(model: &Model, text: &str, language: &Language, run: &Run) -> bool {
    let bnf = model.bnf();
    let mut warnings = run.diagnostics.sorted();
    warnings.retain(|warning| warning.code == Code::Loses);
    for warning in &warnings {
        let sentence = &warning.examples[0];
        assert!(
            bnf.derives(0, sentence) && !language.accepts(sentence),
            "{text}\n{}",
            drawn(run)
        );
    }
    if warnings.is_empty() {
        let lost = bnf
            .sentences(SHORT)
            .into_iter()
            .find(|sentence| !language.accepts(sentence));
        assert_eq!(lost, None, "{text}");
    }
    !warnings.is_empty()
}

#[test]
fn a_prefer_that_loses_a_short_sentence_is_warned_of_with_a_real_one() {
    let warned = Cell::new(0);
    for_cases(
        1200,
        (dense_models(true), any::<u64>(), 1..4),
        |(model, marks, lookahead)| {
            let text = format!(
                "option lookahead = {lookahead};\n{}",
                model.with_preferences(marks)
            );
            if let (Some(language), run) = try_build_unadvised(&text) {
                warned
                    .set(warned.get() + usize::from(check_losses(&model, &text, &language, &run)));
            }
        },
    );
    assert!(warned.get() > 5, "{warned:?}");
}

#[test]
fn with_any_lookahead_a_prefer_loses_nothing() {
    let options = prop::sample::select(&["lookahead = any", "ambiguity = first"][..]);
    let built = Cell::new(0);
    for_cases(
        700,
        (dense_models(true), any::<u64>(), options),
        |(model, marks, option)| {
            let text = format!("option {option};\n{}", model.with_preferences(marks));
            if let (Some(language), _) = try_build_unadvised(&text) {
                built.set(built.get() + 1);
                compare(&model, &language);
            }
        },
    );
    assert!(built.get() > 200, "{built:?}");
}

#[test]
fn following_the_first_help_never_loses_a_short_sentence_without_a_warning() {
    let mended = Cell::new(0);
    for_cases(
        600,
        prop_oneof![dense_models(false), dense_models(true)],
        |model| {
            let mut text = format!("{model:?}");
            for round in 0..8 {
                let (language, run) = try_build(&text);
                if let Some(language) = language {
                    if round > 0 {
                        check_losses(&model, &text, &language, &run);
                        mended.set(mended.get() + 1);
                    }
                    return;
                }
                let diagnostics = run.diagnostics.sorted();
                let first = diagnostics
                    .iter()
                    .find(|diagnostic| diagnostic.is_error())
                    .unwrap();
                // No edit may lead to an error of another kind.
                assert!(
                    round == 0 || first.code == Code::Conflict,
                    "{text}\n{}",
                    drawn(&run)
                );
                if first.edits.is_empty() {
                    return;
                }
                text = run.sources.edited(&first.edits).files.remove(0).text;
            }
            panic!("the helps lead nowhere:\n{text}");
        },
    );
    assert!(mended.get() > 60, "{mended:?}");
}
