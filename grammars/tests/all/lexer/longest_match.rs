//! Random lexers against a naive longest match, which tries every pattern on every prefix.

use std::cell::Cell;

use ll1gen_runtime::internal::{Dynamic, tokens};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{build, for_cases, try_build};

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

/// What a pattern can end with: how it is written, and its test of the last character and the next.
type Ending = (&'static str, fn(char, Option<char>) -> bool);

const ENDINGS: [Ending; 6] = [
    ("/", |_, _| true),
    ("/ !/[aé]/", |_, next| !matches!(next, Some('a' | 'é'))),
    ("/ &('b' | '😀')", |_, next| {
        matches!(next, Some('b' | '😀'))
    }),
    ("$/", |_, next| matches!(next, None | Some('\n'))),
    (r"\z/", |_, next| next.is_none()),
    (r"\b/", |last, next| {
        last.is_alphanumeric() != next.is_some_and(char::is_alphanumeric)
    }),
];

#[test]
fn tokens_that_see_their_edges_are_the_longest_matches_that_pass() {
    let pieces = (
        select(&["a", "b", "c", "é", "😀", "\n"][..]),
        prop_oneof![12 => Just(1), 1 => 15..45_usize],
    );
    let texts = vec(pieces.prop_map(|(piece, count)| piece.repeat(count)), 0..9)
        .prop_map(|pieces| pieces.concat());
    let branches = (
        select(&["", "", "", "^", r"\A"][..]),
        patterns(),
        0..ENDINGS.len(),
    );
    let compared = Cell::new(0);
    for_cases(
        400,
        (vec(vec(branches, 1..3), 1..4), vec(texts, 3)),
        |(patterns, texts)| {
            let mut grammar = String::from("s = T0;");
            let mut oracle = Vec::new();
            for (index, branches) in patterns.iter().enumerate() {
                let written = branches
                    .iter()
                    .map(|(anchor, body, ending)| format!("/{anchor}{body}{}", ENDINGS[*ending].0));
                grammar += &format!(
                    "token T{index} @priority({index}) = {};",
                    Vec::from_iter(written).join(" | ")
                );
                let rank = (branches.iter().all(|branch| !branch.0.is_empty()), index);
                for (anchor, body, ending) in branches {
                    let whole = regex_lite::Regex::new(&format!("^(?:{body})$")).unwrap();
                    oracle.push((rank, *anchor, whole, ENDINGS[*ending].1));
                }
            }
            let Some(language) = try_build(&grammar).0 else {
                return;
            };
            for text in &texts {
                for token in tokens::<Dynamic>(&language.0, text) {
                    let start = token.span().start;
                    let best_until = |end: usize| {
                        let (last, next) = (
                            text.get(..end)?.chars().next_back()?,
                            text[end..].chars().next(),
                        );
                        let matching = oracle.iter().filter(|(_, anchor, whole, passes)| {
                            let is_placed = anchor.is_empty()
                                || start == 0
                                || *anchor == "^" && text[..start].ends_with('\n');
                            is_placed && passes(last, next) && whole.is_match(&text[start..end])
                        });
                        Some((
                            format!("T{}", matching.map(|branch| branch.0).max()?.1),
                            end,
                        ))
                    };
                    let longest = (start + 1..=text.len()).rev().find_map(best_until);
                    let found = (token.name().to_string(), token.span().end);
                    assert_eq!(
                        longest.unwrap_or(("unknown text".into(), found.1)),
                        found,
                        "{grammar}\n{text}"
                    );
                    compared.set(compared.get() + 1);
                }
            }
        },
    );
    assert!(compared.get() > 3_000, "{compared:?}");
}

/// With every repetition lazy, a token ends where a backtracking matcher stops.
#[test]
fn a_lazy_token_is_the_first_match_of_a_backtracking_matcher() {
    let parts = select(&["a", "b", "[ab]", "[^a]", "ab", "(a|bc)", "(ab|a)", "(c|.)"][..]);
    let part = (parts, select(&["", "", "*?", "+?", "??", "{1,3}?"][..]))
        .prop_map(|(part, sign)| format!("({part}){sign}"));
    let texts = vec(select(&["a", "b", "c"][..]), 0..12).prop_map(|text| text.concat());
    let compared = Cell::new(0);
    for_cases(300, (vec(part, 1..5), vec(texts, 10)), |(parts, texts)| {
        let pattern = format!("<.*?{}", parts.concat());
        let language = build(&format!("s = T; token T = /{pattern}/;"));
        let oracle = regex_lite::Regex::new(&format!("^{pattern}")).unwrap();
        for text in texts.iter().map(|text| format!("<{text}")) {
            let first = tokens::<Dynamic>(&language.0, &text).next().unwrap();
            let found = (first.name() == "T").then(|| first.span());
            let expected = oracle.find(&text).map(|matched| matched.range());
            compared.set(compared.get() + usize::from(expected.is_some()));
            assert_eq!(found, expected, "{pattern} on {text}");
        }
    });
    assert!(compared.get() > 1_000, "{compared:?}");
}
