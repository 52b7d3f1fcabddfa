//! Random sentences.

use std::collections::BTreeSet;

use ll1gen::Sampler;
use ll1gen_grammars::{lua, python};

use crate::support::model::models;
use crate::support::{for_cases, here, ll1gen};

#[test]
fn every_sample_is_a_sentence_even_where_the_grammar_has_conflicts() {
    for_cases(250, models(true), |model| {
        let printed = ll1gen(
            &["sample", "-", "--max-tokens", "10", "--format", "json"],
            format!("{model:?}"),
        );
        if printed.status != 0 {
            return assert!(printed.out.contains("unproductive"), "{}", printed.out);
        }
        let bnf = model.bnf();
        assert_eq!(
            printed
                .out
                .lines()
                .filter(|line| bnf.derives(0, line.trim_matches('"')))
                .count(),
            10,
            "{}",
            printed.out
        );
    });
}

#[test]
fn samples_of_real_languages_parse_and_make_every_kind_of_node() {
    macro_rules! cover {
        ($module:ident, $path:literal) => {
            let mut kinds = BTreeSet::from([$module::NodeKind::SyntaxError]);
            for text in Sampler::new(here($path)).unwrap().take(300) {
                kinds.extend(
                    $module::parse(&text)
                        .unwrap()
                        .walk()
                        .nodes()
                        .map(|node| node.kind()),
                );
                assert!($module::tokens(&text).count() <= 40, "{text}");
            }
            assert_eq!(Vec::from_iter(kinds), $module::NodeKind::ALL);
        };
    }
    cover!(lua, "lua.ll");
    cover!(python, "python.ll");
}

#[test]
fn the_seed_alone_decides_the_samples() {
    let samples = |seed| {
        Sampler::new(here("json.ll"))
            .unwrap()
            .seed(seed)
            .take(20)
            .collect::<Vec<_>>()
    };
    assert!(samples(1) == samples(1) && samples(1) != samples(2));
}
