//! Loops whose body derives the empty text, where guards may rule an empty turn out.
//!
//! The oracle's texts have small letters for a token after a space, capitals for one on a new line, and `$` or `%` for
//! the end of input after those. `c` stands for text that is no token.

use std::cell::Cell;

use ll1gen_runtime::Strategy as Recovery;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::earley::{Bnf, Symbol};
use crate::support::{assert_lossless, build, drawn, for_cases, ll1gen, refusal, try_build};

const ROWS: &str = r"row = field (',' field)*; field = N | ε; token NL = '\n'; token N = /[a-z]+/;";

#[test]
fn a_loop_whose_guards_allow_no_empty_turn_parses() {
    for repetition in ["*", "+"] {
        let language = build(&format!("file = (!EOF row (NL | EOF)){repetition}; {ROWS}"));
        assert_eq!(language.shape("a\n"), "file[row[field[a]] NL]");
        assert_eq!(language.shape("\na"), "file[row[field[]] NL row[field[a]]]");
        assert_eq!(language.accepts(""), repetition == "*");
    }
}

#[test]
fn a_loop_is_refused_with_the_token_that_allows_an_empty_turn() {
    let drawn = refusal(&format!("file = (row (NL | EOF))*; {ROWS}"), "empty-loop");
    assert!(
        drawn.contains("an empty turn before the end of input"),
        "{drawn}"
    );
    // A soft keyword passes the guards of both the keyword and the name.
    let grammar = "s = (&'k' &N | N)* 'k'; token N = /[a-z]+/; skip S = ' ';";
    assert!(!crate::support::drawn(&try_build(grammar).1).contains("empty-loop"));
    refusal(&format!("soft 'k'; {grammar}"), "empty-loop");
}

#[test]
fn every_command_ends_on_such_a_loop() {
    let folder = crate::support::Folder::new();
    let grammar = folder.file("rows.ll", format!("file = (!EOF row (NL | EOF))*; {ROWS}"));
    let commands = [
        "check",
        "generate",
        "sets",
        "table",
        "parse -",
        "parse - --ambiguities",
        "sample",
        "trace a",
        "report",
    ];
    let refusing = [
        "check --strict",
        "generate --backend descent",
        "transform",
        "derive a",
        "automaton",
    ];
    for command in commands.into_iter().chain(refusing) {
        let mut words: Vec<_> = command.split(' ').collect();
        words.insert(1, &grammar);
        let printed = ll1gen(&words, "a\nb");
        let status = u8::from(refusing.contains(&command));
        assert_eq!(printed.status, status, "{command}: {}", printed.err);
        assert!(!printed.err.contains("left recursion"), "{}", printed.err);
    }
    assert!(
        !ll1gen(&["check", &grammar], "")
            .out
            .contains("left-recursive")
    );
}

/// Each part of a rule, and for a guard what it lets through. `x` and `y` are rules.
const PARTS: [(&str, &str); 12] = [
    ("a", ""),
    ("b", ""),
    ("x", ""),
    ("x", ""),
    ("y", ""),
    ("!a", "bcBC$%"),
    ("&a", "aA"),
    ("!EOF", "abcABC"),
    ("EOF", "$%"),
    ("&(b | EOF)", "bB$%"),
    ("@new_line", "ABC%"),
    ("@same_line", "abc$"),
];

type Sides = Vec<Vec<usize>>;

/// The alternatives of the loop's body, of `x` and of `y`. The last two call no rule, and can take a token.
fn bodies() -> impl Strategy<Value = [Sides; 3]> {
    let plain = || vec(vec(select(vec![0, 1, 5, 6, 7, 8, 9, 10, 11]), 0..3), 1..3);
    let body = vec(vec(prop_oneof![2..5_usize, 0..PARTS.len()], 1..4), 1..3);
    let opposites = select(vec![(5, 6), (6, 5), (7, 8), (8, 7), (10, 11), (11, 10)]);
    let opposites = prop::option::weighted(0.6, opposites);
    (body, plain(), plain(), opposites).prop_map(|(mut body, mut x, mut y, opposites)| {
        // Few random guards rule an empty turn out, so most turns start with one and can end with its opposite.
        if let Some((guard, opposite)) = opposites {
            body[0].insert(0, guard);
            body[0].push(4);
            y[0].push(opposite);
        }
        x.push(vec![0]);
        y.push(vec![1]);
        [body, x, y]
    })
}

/// Rule 0 has these alternatives, rules 1 to 3 are the bodies, and rule 4 is the loop.
fn bnf(start: Vec<Vec<Symbol>>, bodies: &[Sides; 3]) -> Bnf {
    let symbol = |&part: &usize| match PARTS[part] {
        ("x", _) => Symbol::Rule(2),
        ("y", _) => Symbol::Rule(3),
        (letter, "") => Symbol::Terminal(letter.chars().next().unwrap()),
        (_, allowed) => Symbol::Guard(allowed),
    };
    let rule = |sides: &Sides| {
        sides
            .iter()
            .map(|side| side.iter().map(symbol).collect())
            .collect()
    };
    let repeated = vec![vec![], vec![Symbol::Rule(4), Symbol::Rule(1)]];
    Bnf([start]
        .into_iter()
        .chain(bodies.iter().map(rule))
        .chain([repeated])
        .collect())
}

fn can_be_empty(bodies: &[Sides; 3]) -> bool {
    ["$", "%", "a$", "b$", "c$", "A$", "B$", "C$"]
        .iter()
        .any(|text| {
            let next = text.chars().filter(char::is_ascii_alphabetic);
            let next = next.map(|letter| Symbol::Terminal(letter.to_ascii_lowercase()));
            let start = vec![[Symbol::Rule(1)].into_iter().chain(next).collect()];
            bnf(start, bodies).guarded_prefix(text) == text.len()
        })
}

#[test]
fn a_loop_is_refused_just_if_a_turn_can_be_empty_and_else_accepts_what_earley_does() {
    let options = select(vec![
        "",
        "option lookahead = any;",
        "option ambiguity = first;",
        "option ambiguity = first;",
    ]);
    let (refused, let_through) = (Cell::new(0), Cell::new(0));
    for_cases(
        1_500,
        (bodies(), options, any::<bool>(), any::<bool>()),
        |(bodies, option, hides, has_tail)| {
            let [body, x, y] = bodies.each_ref().map(|sides| {
                let side = |side: &Vec<usize>| {
                    Vec::from_iter(side.iter().map(|&part| PARTS[part].0)).join(" ")
                };
                Vec::from_iter(sides.iter().map(side)).join(" | ")
            });
            let tail = if has_tail { "b" } else { "" };
            let rules = format!("s = ({body})* {tail}; x = {x}; y = {y};");
            let rules = if hides {
                rules.replace('x', "_x")
            } else {
                rules
            };
            let grammar = format!(r"{option} {rules} token a = 'a'; token b = 'b'; skip S = /\s/;");
            let (language, run) = try_build(&grammar);
            let is_refused = drawn(&run).contains("[empty-loop]");
            assert_eq!(is_refused, can_be_empty(&bodies), "{grammar}");
            refused.set(refused.get() + usize::from(is_refused));
            let Some(language) = language else { return };
            let has_no_token = |side: &Vec<usize>| side.iter().all(|&part| part > 1);
            let is_nullable = |part: usize| match PARTS[part].0 {
                "x" => bodies[1].iter().any(has_no_token),
                "y" => bodies[2].iter().any(has_no_token),
                _ => part > 1,
            };
            if !bodies[0]
                .iter()
                .any(|side| side.iter().copied().all(is_nullable))
            {
                return;
            }
            let_through.set(let_through.get() + 1);
            let start = [Symbol::Rule(4)]
                .into_iter()
                .chain(has_tail.then_some(Symbol::Terminal('b')));
            let bnf = bnf(vec![start.collect()], &bodies);
            let mut prefixes = vec![String::new()];
            for index in 0..40 {
                let prefix = prefixes[index].clone();
                prefixes.extend("abcAB".chars().map(|letter| format!("{prefix}{letter}")));
                for text in ["$", "%"].map(|end| format!("{prefix}{end}")) {
                    let piece = |character: char| match character {
                        '$' => " ".to_string(),
                        '%' => "\n".to_string(),
                        'A' | 'B' => format!("\n{}", character.to_ascii_lowercase()),
                        _ => format!(" {character}"),
                    };
                    let real: String = text.chars().map(piece).collect();
                    let mut parser = language
                        .parser()
                        .strategy([Recovery::Repair, Recovery::Panic][index % 2]);
                    let (tree, errors) = parser.parse_recovering(&real);
                    assert_lossless(&tree);
                    assert_eq!(
                        errors.is_empty(),
                        bnf.guarded_prefix(&text) == text.len(),
                        "{grammar} {text}"
                    );
                }
            }
        },
    );
    println!("{refused:?} refused, {let_through:?} let through");
    assert!(refused.get() > 500 && let_through.get() > 100);
}
