//! Random lexers against a naive longest match, which tries every pattern on every prefix.

use std::cell::Cell;

use ll1gen_runtime::internal::{Dynamic, tokens};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{for_cases, try_build};

fn patterns() -> impl Strategy<Value = String> {
    let atoms =
        select(&["a", "b", "c", "é", "[ab]", "[^a]", "[b-é]", "😀"][..]).prop_map(String::from);
    atoms.prop_recursive(3, 10, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join("|"))),
            (inner, select(&["?", "*", "+", "{2}", "{1,3}"][..]))
                .prop_map(|(part, sign)| format!("({part}){sign}")),
        ]
    })
}

#[test]
fn tokens_are_the_longest_matches() {
    // Long stretches reach the vector path and the memory of failures.
    let pieces = (
        select(&["a", "b", "c", "é", "😀", "ab"][..]),
        prop_oneof![8 => Just(1), 1 => 15..45_usize],
    );
    let texts = vec(pieces.prop_map(|(piece, count)| piece.repeat(count)), 0..8)
        .prop_map(|pieces| pieces.concat());
    let compared = Cell::new(0);
    for_cases(
        400,
        (vec(patterns(), 1..5), vec(texts, 3)),
        |(patterns, texts)| {
            let declare =
                |(index, pattern)| format!("token T{index} @priority({index}) = /{pattern}/;\n");
            let Some(language) = try_build(&format!(
                "s = T0;\n{}",
                patterns.iter().enumerate().map(declare).collect::<String>()
            ))
            .0
            else {
                return;
            };
            let whole: Vec<_> = patterns
                .iter()
                .map(|pattern| regex_lite::Regex::new(&format!("^(?:{pattern})$")).unwrap())
                .collect();
            for text in &texts {
                let mut at = 0;
                for token in tokens::<Dynamic>(&language.0, text) {
                    let mut ends = (at + 1..=text.len())
                        .rev()
                        .filter(|&end| text.is_char_boundary(end));
                    let longest = ends.find_map(|end| {
                        Some((
                            format!(
                                "T{}",
                                whole
                                    .iter()
                                    .rposition(|pattern| pattern.is_match(&text[at..end]))?
                            ),
                            at..end,
                        ))
                    });
                    assert_eq!(
                        (token.name().to_string(), token.span()),
                        longest
                            .unwrap_or(("unknown text".into(), at..token.span().end.max(at + 1))),
                        "{text}"
                    );
                    at = token.span().end;
                    compared.set(compared.get() + 1);
                }
                assert_eq!(at, text.len());
            }
        },
    );
    assert!(compared.get() > 3_000, "{compared:?}");
}
