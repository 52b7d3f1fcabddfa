//! Random grammars with guards, flags, `~` and counts, against the Earley recogniser.
//!
//! The oracle's texts have `a` and `b` for a token after a space, capitals for one on a new line, and `$` or
//! `%` for the end of input after those.

use std::cell::Cell;

use ll1gen_runtime::Strategy as Recovery;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::earley::{Bnf, Symbol};
use crate::support::{assert_lossless, for_cases, try_build_unadvised};

/// Each guard, and what it lets through.
const GUARDS: [(&str, &str); 7] = [
    ("!'a'", "bB$%"),
    ("&'a'", "aA"),
    ("!('a' | 'b')", "$%"),
    ("&('b' | EOF)", "bB$%"),
    ("EOF", "$%"),
    ("@new_line", "AB%"),
    ("@same_line", "ab$"),
];

#[derive(Clone, Debug)]
enum Part {
    Terminal(char),
    /// `~` before the other terminal.
    AnyBut(char),
    /// A rule, and the value that the flag gets for it.
    Call(usize, Option<bool>),
    Guard(usize),
    If(bool),
    /// Alternatives, and the least and the most times that they come.
    Counted(Vec<Vec<Part>>, usize, usize),
}

type Rules = Vec<Vec<Vec<Part>>>;

fn grammars() -> impl Strategy<Value = Rules> {
    (1..=3_usize).prop_flat_map(|rules| {
        let letter = || select(&['a', 'b'][..]);
        let simple = prop_oneof![
            8 => letter().prop_map(Part::Terminal),
            1 => letter().prop_map(Part::AnyBut),
            4 => (0..rules, prop::option::weighted(0.3, any::<bool>())).prop_map(|(rule, flag)| Part::Call(rule, flag)),
            3 => (0..GUARDS.len()).prop_map(Part::Guard),
            1 => any::<bool>().prop_map(Part::If),
        ];
        let counted = (vec(vec(simple.clone(), 1..3), 1..3), 0..2_usize, 1..3_usize)
            .prop_map(|(sides, least, most)| Part::Counted(sides, least, most));
        vec(vec(vec(prop_oneof![5 => simple, 1 => counted], 0..4), 1..4), rules)
    })
}

/// With `hides`, all rules but the first are hidden.
fn sides_text(sides: &[Vec<Part>], hides: bool) -> String {
    let part = |part: &Part| match part {
        Part::Terminal(letter) => format!("'{letter}'"),
        Part::AnyBut(letter) => format!("~'{}'", if *letter == 'a' { 'b' } else { 'a' }),
        Part::Call(rule, flag) => {
            name(*rule, hides) + flag.map_or("", |is_on| if is_on { "[+f]" } else { "[-f]" })
        }
        Part::Guard(index) => GUARDS[*index].0.to_string(),
        Part::If(is_on) => format!("@if({}f)", if *is_on { "" } else { "!" }),
        Part::Counted(sides, least, most) => {
            format!("({}){{{least},{most}}}", sides_text(sides, hides))
        }
    };
    let side = |side: &Vec<Part>| Vec::from_iter(side.iter().map(part)).join(" ");
    Vec::from_iter(sides.iter().map(side)).join(" | ")
}

fn name(rule: usize, hides: bool) -> String {
    format!("{}r{rule}", if hides && rule > 0 { "_" } else { "" })
}

/// Rule `2n` is rule `n` with the flag off, and the next has it on.
fn bnf(rules: &Rules) -> Bnf {
    let mut bnf = Bnf(vec![Vec::new(); 2 * rules.len()]);
    for copy in 0..bnf.0.len() {
        bnf.0[copy] = lowered(&rules[copy / 2], copy % 2 == 1, &mut bnf);
    }
    bnf
}

fn lowered(sides: &[Vec<Part>], flag: bool, bnf: &mut Bnf) -> Vec<Vec<Symbol>> {
    let mut symbol = |part: &Part| match part {
        Part::Terminal(letter) | Part::AnyBut(letter) => Symbol::Terminal(*letter),
        Part::Call(rule, value) => Symbol::Rule(2 * rule + usize::from(value.unwrap_or(flag))),
        Part::Guard(index) => Symbol::Guard(GUARDS[*index].1),
        Part::If(is_on) => Symbol::Guard(if *is_on == flag { "abAB$%" } else { "" }),
        Part::Counted(sides, least, most) => {
            let once = lowered(sides, flag, bnf);
            let counts = (*least..=*most)
                .map(|count| vec![Symbol::Rule(bnf.0.len()); count])
                .collect();
            bnf.0.extend([once, counts]);
            Symbol::Rule(bnf.0.len() - 1)
        }
    };
    sides
        .iter()
        .map(|side| side.iter().map(&mut symbol).collect())
        .collect()
}

/// Each character of the oracle's text takes two bytes, but for the end.
fn real_text(text: &str) -> String {
    let piece = |character| match character {
        '$' => " ".to_string(),
        '%' => "\n".to_string(),
        'A' | 'B' => format!("\n{}", character.to_ascii_lowercase()),
        _ => format!(" {character}"),
    };
    text.chars().map(piece).collect()
}

#[test]
fn guarded_grammars_accept_what_earley_does_and_recover_from_the_rest() {
    let options = select(
        &[
            "",
            "option lookahead = 1; option ambiguity = first;",
            "option ambiguity = first;",
        ][..],
    );
    let (built, accepted) = (Cell::new(0), Cell::new(0));
    for_cases(
        2000,
        (grammars(), options, any::<bool>()),
        |(rules, option, hides)| {
            let rule = |(index, sides): (usize, &Vec<Vec<Part>>)| {
                format!("{} = {};\n", name(index, hides), sides_text(sides, hides))
            };
            let rules_text: String = rules.iter().enumerate().map(rule).collect();
            let grammar = format!(
                r"{option} flag f = off; token A = 'a'; token B = 'b'; skip S = /\s/; {rules_text}"
            );
            let Some(language) = try_build_unadvised(&grammar).0 else {
                return;
            };
            built.set(built.get() + 1);
            let bnf = bnf(&rules);
            let mut prefixes = vec![String::new()];
            for index in 0..25 {
                let Some(prefix) = prefixes.get(index).cloned() else {
                    break;
                };
                for tail in ["$", "%", "a$", "b$", "A$", "B$"] {
                    let text = format!("{prefix}{tail}");
                    let (fitting, real) = (bnf.guarded_prefix(&text), real_text(&text));
                    let (tree, errors) = language
                        .parser()
                        .strategy([Recovery::Repair, Recovery::Panic][index % 2])
                        .parse_recovering(&real);
                    assert_lossless(&tree);
                    assert_eq!(errors.is_empty(), fitting == text.len(), "{grammar}{text}");
                    // A guard can make a dead end, which the parser may see before the oracle does.
                    assert!(
                        errors
                            .iter()
                            .take(1)
                            .all(|error| error.span().start <= 2 * fitting + 1),
                        "{grammar}{text}"
                    );
                    accepted.set(accepted.get() + usize::from(errors.is_empty()));
                    if tail.len() == 2 && fitting > prefix.len() {
                        prefixes.push(text[..text.len() - 1].to_string());
                    }
                }
            }
        },
    );
    assert!(
        built.get() > 600 && accepted.get() > 5_000,
        "{built:?} built, {accepted:?} accepted"
    );
}
