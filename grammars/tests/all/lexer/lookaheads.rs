//! `!` and `&` anywhere in a token's pattern.

use std::cell::Cell;

use ll1gen_runtime::internal::{Dynamic, tokens};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::page;
use crate::support::{assert_linear, build, drawn, for_cases, refusal, try_build};

/// A pattern, which the test matches by backtracking.
#[derive(Clone, Debug)]
enum Part {
    OneOf(&'static str),
    LineEnd,
    TextEnd,
    /// The letter `a`, and then `\b`.
    LastA,
    Lookahead(char, Box<Self>),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat(Box<Self>, &'static str),
}

impl Part {
    fn written(&self) -> String {
        let all = |parts: &[Self], sign| Vec::from_iter(parts.iter().map(Self::written)).join(sign);
        match self {
            Self::OneOf(characters) => format!("/[{}]/", characters.replace('\n', r"\n")),
            Self::LineEnd => "/$/".into(),
            Self::TextEnd => r"/\z/".into(),
            Self::LastA => r"/a\b/".into(),
            Self::Lookahead(sign, operand) => format!("({sign}{})", operand.written()),
            Self::Sequence(parts) => format!("({})", all(parts, " ")),
            Self::Choice(parts) => format!("({})", all(parts, " | ")),
            Self::Repeat(part, sign) => format!("({}{sign})", part.written()),
        }
    }

    /// The ends of its matches, each once, in the order in which a backtracking matcher finds them.
    fn ends(&self, text: &[char], at: usize) -> Vec<usize> {
        let next = text.get(at).copied();
        let end_if = |holds: bool, length| Vec::from_iter(holds.then_some(at + length));
        let all = match self {
            Self::OneOf(set) => end_if(next.is_some_and(|next| set.contains(next)), 1),
            Self::LineEnd => end_if(matches!(next, None | Some('\n')), 0),
            Self::TextEnd => end_if(next.is_none(), 0),
            Self::LastA => {
                let goes_on = text.get(at + 1).is_some_and(|after| after.is_alphabetic());
                end_if(next == Some('a') && !goes_on, 1)
            }
            Self::Lookahead(sign, operand) => {
                end_if(operand.ends(text, at).is_empty() == (*sign == '!'), 0)
            }
            Self::Sequence(parts) => parts.iter().fold(vec![at], |starts, part| {
                without_repeats(starts.into_iter().flat_map(|start| part.ends(text, start)))
            }),
            Self::Choice(parts) => parts.iter().flat_map(|part| part.ends(text, at)).collect(),
            Self::Repeat(part, "?") => [part.ends(text, at), vec![at]].concat(),
            Self::Repeat(part, "{2}") => Self::Sequence(vec![*part.clone(); 2]).ends(text, at),
            Self::Repeat(part, _) => {
                let mut ends = vec![at];
                let mut done = 0;
                while let Some(&start) = ends.get(done) {
                    ends = without_repeats(ends.into_iter().chain(part.ends(text, start)));
                    done += 1;
                }
                ends
            }
        };
        without_repeats(all)
    }
}

fn without_repeats(ends: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut kept = Vec::new();
    for end in ends {
        if !kept.contains(&end) {
            kept.push(end);
        }
    }
    kept
}

fn characters() -> impl Strategy<Value = Part> + Clone {
    select(&["a", "b", "é", "ab", "aé\n", "ab😀", "abé😀\n"][..]).prop_map(Part::OneOf)
}

/// Patterns that are made of some leaves, and of the repetitions with some signs.
fn combined(
    leaves: impl Strategy<Value = Part> + 'static,
    signs: &'static [&'static str],
) -> BoxedStrategy<Part> {
    let grown = leaves.prop_recursive(3, 8, 3, move |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 2..4).prop_map(Part::Sequence),
            1 => vec(inner.clone(), 2..3).prop_map(Part::Choice),
            2 => (inner, select(signs)).prop_map(|(part, sign)| Part::Repeat(Box::new(part), sign)),
        ]
    });
    grown.boxed()
}

fn lookahead(operands: impl Strategy<Value = Part>) -> impl Strategy<Value = Part> {
    (select(&['!', '!', '&'][..]), operands)
        .prop_map(|(sign, operand)| Part::Lookahead(sign, Box::new(operand)))
}

/// Characters and looks of every kind, with lookaheads inside lookaheads too.
fn leaves() -> impl Strategy<Value = Part> {
    let edges = || select(vec![Part::LineEnd, Part::TextEnd, Part::LastA]);
    let inner = prop_oneof![8 => characters(), 1 => edges(), 1 => lookahead(characters())];
    prop_oneof![8 => characters(), 1 => edges(), 5 => lookahead(combined(inner, &["?", "{2}"]))]
}

fn texts() -> impl Strategy<Value = Vec<Vec<char>>> {
    // Long stretches reach the vector path and the memory of failures.
    let lengths = prop_oneof![20 => Just(1), 1 => 15..45_usize];
    let pieces = (select(&['a', 'a', 'b', 'b', 'é', '😀', '\n'][..]), lengths);
    let text = vec(pieces.prop_map(|(piece, count)| vec![piece; count]), 0..12);
    vec(text.prop_map(|pieces| pieces.concat()), 4)
}

#[test]
fn tokens_with_lookaheads_are_the_longest_matches_of_a_backtracking_matcher() {
    // A token must take some text.
    let part = || combined(leaves(), &["?", "{2}", "*", "*"]);
    let pattern = (part(), characters(), part())
        .prop_map(|parts| Part::Sequence(<[_; 3]>::from(parts).into()));
    let matched = Cell::new(0);
    for_cases(1_000, (vec(pattern, 1..4), texts()), |(patterns, texts)| {
        let declare = |(index, pattern): (_, &Part)| {
            format!(
                "token T{index} @priority({index}) = {};\n",
                pattern.written()
            )
        };
        let grammar = format!(
            "s = T0;\n{}",
            String::from_iter(patterns.iter().enumerate().map(declare))
        );
        let language = build(&grammar);
        for characters in texts {
            let text = String::from_iter(&characters);
            let index_of = |offset: usize| text[..offset].chars().count();
            for token in tokens::<Dynamic>(&language.0, &text) {
                let (start, end) = (index_of(token.span().start), index_of(token.span().end));
                let longest_of = |(index, pattern): (_, &Part)| {
                    Some((pattern.ends(&characters, start).into_iter().max()?, index))
                };
                let longest = patterns.iter().enumerate().filter_map(longest_of).max();
                let expected = longest.map_or((end, "unknown text".into()), |(end, index)| {
                    (end, format!("T{index}"))
                });
                assert_eq!(
                    (end, token.name().to_string()),
                    expected,
                    "{text:?} at {start} in\n{grammar}"
                );
                matched.set(matched.get() + usize::from(longest.is_some()));
            }
        }
    });
    assert!(matched.get() > 5_000, "{matched:?}");
}

#[test]
fn a_lazy_token_ends_at_the_first_place_where_its_lookaheads_hold() {
    let matched = Cell::new(0);
    let endings = vec(leaves(), 1..4).prop_map(Part::Sequence);
    for_cases(500, (endings, texts()), |(ending, texts)| {
        let language = build(&format!(
            "s = T; token T = '<' /(?s).*?/ {};",
            ending.written()
        ));
        for characters in texts {
            let text = format!("<{}", String::from_iter(&characters));
            let first = tokens::<Dynamic>(&language.0, &text).next().unwrap();
            let found = (first.name() == "T").then(|| first.text().chars().count() - 1);
            let expected = (0..=characters.len()).find_map(|at| ending.ends(&characters, at).pop());
            assert_eq!(found, expected, "{} on {text:?}", ending.written());
            matched.set(matched.get() + usize::from(expected.is_some()));
        }
    });
    assert!(matched.get() > 500, "{matched:?}");
}

#[test]
fn text_runs_up_to_a_mark() {
    let padding = " ".repeat(200);
    for (text, expected) in [
        ("a { b {{x}} c", vec!["a { b ", "{{", "x", "}}"]),
        (
            "{ <!- <!-- -- --> {{x}}",
            vec!["{ <!- ", " ", "{{", "x", "}}"],
        ),
        ("é<{%%}", vec!["é<", "{%", "%}"]),
    ] {
        let text = format!("{text}{padding}");
        let mut found = Vec::from_iter(page::tokens(&text).map(|token| token.text()));
        found.pop();
        assert_eq!(found, expected);
    }
}

#[test]
fn text_up_to_a_mark_is_a_run_for_the_vector_instructions() {
    let language = build(r#"s = TEXT; token TEXT = (!"{{" !"<!--" /(?s)./)+;"#);
    let lexer = &language.0.lexer;
    let class = usize::from(lexer.ascii[usize::from(b'a')]);
    let state = lexer.next[usize::from(lexer.starts[0]) * lexer.classes + class];
    let run = lexer.runs[usize::from(lexer.run_of[usize::from(state)]) - 1];
    let stops = Vec::from_iter((0..=u8::MAX).filter(|&byte| !run.contains(byte)));
    assert_eq!(stops, b"<{");
}

#[test]
fn lookaheads_keep_the_lexer_linear() {
    let language = build("s = ('a' | LONG)*; token LONG = (&/a{0,60}[ab]/ 'a')+ 'a' &'bc';");
    assert_linear(2_000, |length| {
        assert!(language.accepts(&"a".repeat(length)))
    });
}

#[test]
fn a_lookahead_must_be_bounded() {
    assert!(refusal("s = T; token T = 'a' &/b*/;", "pattern").contains("{0,8}"));
    refusal("s = T; token T = 'a' !('b' !'c'+);", "pattern");
    refusal("s = T; token T = 'a' !/b{65}/;", "limit");
    refusal(
        "s = T; token T = 'a' !/((){1000}){1000}(b{1000}){1000}/;",
        "limit",
    );
    assert!(build("s = T; token T = 'a' !/b{64}/;").accepts("a"));
    // Each of the last 31 characters must be remembered.
    assert!(refusal("s = T; token T = 'a' !/[ab]{0,30}a[ab]{30}c/;", "limit").contains("`T`"));
}

#[test]
fn the_lookahead_of_other_regex_dialects_leads_to_ours() {
    assert!(refusal("s = T; token T = /a(?!b)/;", "pattern").contains("`/a/ !/b/ /c/`"));
    assert!(refusal("s = T; token T = /a(?=b)/;", "pattern").contains("`/a/ &/b/`"));
    assert!(refusal("s = T; token T = /(?<!b)a/;", "pattern").contains("cannot look behind"));
}

#[test]
fn tokens_tie_only_if_some_text_passes_both_lookaheads() {
    let grammar = |other| format!("s = A | B; token A = /a+/ &'bc'; token B = /a+/ {other};");
    assert!(try_build(&grammar("!'bc'")).0.is_some());
    assert!(try_build(&grammar("&'bd'")).0.is_some());
    refusal(&grammar("!'bcd'"), "token-tie");
}

#[test]
fn an_opener_beats_a_longer_pattern_only_where_its_lookahead_holds() {
    let language = build(
        "s = (BLOCK | NOTE | 'x')*; token BLOCK = delimited('#[' !'!!', ']'); token NOTE = /#.*/;",
    );
    assert_eq!(language.tokens("#[!]x"), "BLOCK x");
    assert_eq!(language.tokens("#[!!]x"), "NOTE");
    refusal(
        "s = T; token T = delimited(/(a+)/ &'a' /a*b/, '$1');",
        "unsupported",
    );
}

#[test]
fn first_tries_at_text_up_to_a_mark_lead_to_it() {
    for (pattern, code, expected) in [
        ("(!'{{' .)+", "syntax", "`/(?s)./`"),
        ("(!'{{')+", "empty-token", "takes no text"),
        ("(~'{{')+", "misplaced", "text up to a mark"),
        ("'a' !EOF", "undefined", r"`/\z/`"),
    ] {
        let drawn = refusal(&format!("s = T; token T = {pattern};"), code);
        assert!(drawn.contains(expected), "{drawn}");
    }
    let (_, run) = try_build("s = T; token T = 'a' !'b'{2};");
    assert!(drawn(&run).contains("repeats the lookahead"));
}
