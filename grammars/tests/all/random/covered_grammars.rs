//! `ll1gen test --coverage` on random grammars.

use std::cell::Cell;

use ll1gen::tooling::Code;
use ll1gen_reference::Reference;
use ll1gen_reference::random::{draw, texts};
use proptest::prelude::*;

use crate::support::{Folder, build, for_cases, has, ll1gen, setting, try_build_unadvised};

/// The lines that name an unused part, and the warnings.
fn findings(grammar: &str, inputs: &[String]) -> (Vec<String>, String) {
    let folder = Folder::new();
    let path = folder.file("g.ll", grammar);
    let files = inputs
        .iter()
        .enumerate()
        .map(|(index, input)| folder.file(&index.to_string(), input));
    let files = Vec::from_iter(files);
    let mut words = vec!["test", &path, "--coverage"];
    words.extend(files.iter().map(String::as_str));
    let printed = ll1gen(&words, "");
    assert_eq!(printed.status, 0, "{grammar}\n{}", printed.err);
    let lines = printed
        .out
        .lines()
        .filter_map(|line| line.strip_prefix(&path));
    (lines.map(String::from).collect(), printed.err)
}

/// Where a text has one reading, it uses an alternative exactly if it is rejected once that alternative is spoilt.
#[test]
fn an_alternative_is_unused_exactly_if_the_texts_can_do_without_it() {
    let symbols = [
        "'a'",
        "'b'",
        "'c'",
        "'d'?",
        "'e'*",
        "t",
        "_u",
        "_u",
        "('f' | t)+",
    ];
    let alternative = prop::collection::vec(prop::sample::select(symbols.to_vec()), 1..4);
    let counts = [Cell::new(0), Cell::new(0)];
    for_cases(400, prop::collection::vec(alternative, 6), |alternatives| {
        // Each alternative is on a line of its own, and starts with a token of its own so that no two give the same tree.
        let grammar = |spoilt: Option<usize>| {
            let lines = ["s =", "|", "; t =", "|", "; _u =", "|"]
                .iter()
                .zip(&alternatives)
                .enumerate();
            let lines = lines.map(|(index, (start, symbols))| {
                let own = if spoilt == Some(index) {
                    "'!'".into()
                } else {
                    format!("'{index}'")
                };
                format!("{start} {own} {} '.'\n", symbols.join(" "))
            });
            String::from_iter(lines) + "; skip S = ' ';"
        };
        let (language, run) = try_build_unadvised(&grammar(None));
        if language.is_none() || has(&run, Code::Unused) {
            return;
        }
        let folder = Folder::new();
        let sampler = ll1gen::Sampler::new(folder.file("g.ll", grammar(None))).unwrap();
        let inputs = Vec::from_iter(sampler.max_tokens(8).take(1));
        let (findings, _) = findings(&grammar(None), &inputs);
        for index in 0..alternatives.len() {
            let can_do_without = build(&grammar(Some(index))).accepts(&inputs[0]);
            let (line, start) = (format!(":{}:", index + 1), format!("`'{index}' "));
            let is_named =
                |finding: &String| finding.starts_with(&line) && finding.contains(&start);
            assert_eq!(
                findings.iter().any(is_named),
                can_do_without,
                "{}\n{inputs:?}\n{findings:#?}",
                grammar(None)
            );
            counts[usize::from(can_do_without)].update(|count| count + 1);
        }
    });
    assert!(counts.iter().all(|count| count.get() >= 50), "{counts:?}");
}

#[test]
fn every_tree_of_any_mix_of_features_is_counted() {
    let mut counted = 0;
    let first_seed = u64::from(setting("LL1GEN_SEED")) << 32;
    for grammar in (first_seed..)
        .take(300 * setting("LL1GEN_CASES") as usize)
        .map(draw)
    {
        let (Some(language), false) = (
            try_build_unadvised(&grammar.text).0,
            grammar.has_externals(),
        ) else {
            continue;
        };
        let mut inputs = texts(&Reference::new(&grammar.text), grammar.seed, 12);
        inputs.retain(|input| language.accepts(input) && !input.starts_with('\u{feff}'));
        if !inputs.is_empty() {
            assert_eq!(
                findings(&grammar.text, &inputs).1,
                "",
                "{}\n{inputs:?}",
                grammar.text
            );
            counted += inputs.len();
        }
    }
    assert!(counted >= 300, "{counted}");
}
