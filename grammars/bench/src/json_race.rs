//! JSON beside the other generators and the hand-tuned parsers.

use std::hint::black_box;

use logos::Logos as _;
use serde::de::IgnoredAny;

use crate::race::{Times, contestant, race, time};
use crate::table::print_table;
use crate::{Input, json, peers, value};

/// Ours, and theirs.
const ROWS: [(&str, &str); 11] = [
    ("parse", "lelwel"),
    ("parse", "pest"),
    ("parse", "parol"),
    ("parse", "simd-json"),
    ("validate", "IgnoredAny"),
    ("tokens", "logos"),
    ("parse_model", "serde_json::Value"),
    ("parse_with", "serde_json::Value"),
    ("parse_with", "lalrpop"),
    ("parse_with", "winnow"),
    ("parse_recovering", "parse"),
];

pub fn run(inputs: &[Input]) {
    let times: Vec<_> = inputs.iter().map(|input| measure(&input.text)).collect();
    print_table(inputs, &times, &ROWS);
    let trees = inputs.iter().flat_map(|input| json::parse(&input.text));
    let sizes: String = trees
        .map(|tree| {
            format!(
                "{:>19.2}",
                tree.heap_size() as f64 / tree.element_count() as f64
            )
        })
        .collect();
    println!("{:<40}{sizes}\n", "bytes a node or token");
}

fn measure(text: &str) -> Times {
    let lalrpop = peers::lalrpop::JsonParser::new();
    let ours = value::from_str(text).ok();
    assert!(
        ours == lalrpop.parse(text).ok() && ours == peers::winnow::parse(text),
        "the values differ"
    );
    assert_eq!(
        json::tokens(text).count(),
        peers::logos::Token::lexer(text).flatten().count(),
        "the tokens differ"
    );
    // Both lexers' users look at each token's kind and span.
    let digest = |sum: usize, kind: usize, span: std::ops::Range<usize>| {
        sum.wrapping_add(kind ^ span.start ^ span.end)
    };
    let simd = move || {
        let mut copy = text.as_bytes().to_vec();
        time("simd-json", || simd_json::to_tape(&mut copy).ok())
    };
    race(vec![
        contestant("parse", || json::parse(black_box(text)).ok()),
        contestant("parse_recovering", || {
            Some(json::parse_recovering(black_box(text))).filter(|(_, errors)| errors.is_empty())
        }),
        contestant("lelwel", || peers::lelwel::parse(text)),
        contestant("pest", || peers::pest::parse(text)),
        contestant("parol", || peers::parol::parse(text)),
        ("simd-json", Box::new(simd)),
        contestant("validate", || json::validate(black_box(text)).ok()),
        contestant("IgnoredAny", || {
            serde_json::from_str::<IgnoredAny>(black_box(text)).ok()
        }),
        contestant("tokens", || {
            Some(json::tokens(black_box(text)).fold(0, |sum, token| {
                digest(sum, token.kind() as usize, token.span())
            }))
        }),
        contestant("logos", || {
            peers::logos::Token::lexer(black_box(text))
                .spanned()
                .try_fold(0, |sum, (kind, span)| {
                    Some(digest(sum, kind.ok()? as usize, span))
                })
        }),
        contestant("parse_model", || json::parse_model(black_box(text)).ok()),
        contestant("parse_with", || value::from_str(black_box(text)).ok()),
        contestant("serde_json::Value", || {
            serde_json::from_str::<serde_json::Value>(black_box(text)).ok()
        }),
        contestant("lalrpop", || lalrpop.parse(text).ok()),
        contestant("winnow", || peers::winnow::parse(text)),
    ])
}
