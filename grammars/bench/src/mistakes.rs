//! What a mistake costs: in a large Lua file, beside tree-sitter's reparse after the same edit, and in a small text.

use std::hint::black_box;
use std::ops::Range;

use tree_sitter::{InputEdit, Point};

use crate::race::{contestant, median, race, time};
use crate::{Input, json, lua};

const FILE_SIZE: usize = 200_000;
/// How many places of the file each sort of mistake is made at, evenly spread.
const PLACES: usize = 15;
/// Each sort: its name, the token that it is made at, and what takes that token's place.
const SORTS: [(&str, &str, &str); 5] = [
    ("lost end", "end", ""),
    ("lost )", ")", ""),
    ("lost =", "=", ""),
    ("lost ,", ",", " "),
    ("stray name", "then", "x then"),
];

const SMALL: &str = r#"{"id": 17, "tags": ["a", "b"], "ok": true}"#;
const SMALL_MISTAKES: [(&str, &str); 3] = [("17", ""), (r#", "b""#, r#" "b""#), ("}", "]")];
const SMALL_ROUNDS: usize = 1_000;

type Accepts = fn(&str) -> bool;

pub fn run(lua_files: &[Input]) {
    if lua_files.is_empty() {
        println!("Lua: no files are installed");
    } else {
        large(&joined(lua_files));
    }
    small();
    println!();
}

/// Real files as one, each as the body of a function.
fn joined(files: &[Input]) -> String {
    let mut text = String::new();
    for file in files.iter().filter(|file| !file.text.starts_with('#')) {
        if text.len() + file.text.len() < FILE_SIZE {
            let body: String = file
                .text
                .lines()
                .map(|line| format!("  {line}\n"))
                .collect();
            text += &format!("function module(...)\n{body}end\n");
        }
    }
    text
}

fn large(intact: &str) {
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_lua::LANGUAGE.into())
        .expect("the versions of tree-sitter agree");
    let old_tree = peer.parse(intact, None).expect("nothing cancels a parse");
    println!(
        "Lua, {} kB, one mistake at each of {PLACES} places: the time of parse_recovering",
        intact.len() / 1_000
    );
    println!(
        "{:<12}{:>26}{:>34}",
        "", "over that when intact", "over tree-sitter's reparse"
    );
    for (name, token, new) in SORTS {
        let mut ratios = [Vec::new(), Vec::new()];
        for (span, broken) in mistakes(intact, token, new) {
            let mut edited = old_tree.clone();
            edited.edit(&input_edit(intact, &broken, span, new.len()));
            let times = race(vec![
                contestant("broken", || Some(lua::parse_recovering(&broken))),
                contestant("intact", || Some(lua::parse_recovering(intact))),
                contestant("tree-sitter", || peer.parse(&broken, Some(&edited))),
            ]);
            for (ratios, other) in ratios.iter_mut().zip(["intact", "tree-sitter"]) {
                ratios.push(times.of("broken") / times.of(other));
            }
        }
        let [intact, peer] = ratios.map(|ratios| {
            let most = ratios.iter().copied().fold(0.0, f64::max);
            format!("median {:.2}, most {most:.2}", median(ratios))
        });
        println!("{name:<12}{intact:>26}{peer:>34}");
    }
}

/// The span of each edit, and the text after it.
fn mistakes(intact: &str, token: &str, new: &str) -> Vec<(Range<usize>, String)> {
    let spans: Vec<_> = lua::tokens(intact)
        .filter(|own| own.text() == token)
        .map(|own| own.span())
        .collect();
    let broken = |span: &Range<usize>| {
        let text = [&intact[..span.start], new, &intact[span.end..]].concat();
        lua::validate(&text).is_err().then(|| (span.clone(), text))
    };
    let parts = spans.chunks(spans.len().div_ceil(PLACES));
    parts
        .filter_map(|part| part.iter().find_map(broken))
        .collect()
}

fn input_edit(old: &str, new: &str, span: Range<usize>, length: usize) -> InputEdit {
    let point = |text: &str, offset: usize| {
        let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        Point::new(text[..offset].matches('\n').count(), offset - line_start)
    };
    InputEdit {
        start_byte: span.start,
        old_end_byte: span.end,
        new_end_byte: span.start + length,
        start_position: point(old, span.start),
        old_end_position: point(old, span.end),
        new_end_position: point(new, span.start + length),
    }
}

fn small() {
    let calls: [(&str, Accepts); 2] = [
        ("parse", |text| black_box(json::parse(text)).is_ok()),
        ("validate", |text| black_box(json::validate(text)).is_ok()),
    ];
    println!(
        "\nJSON, {} bytes: the time to reject over that to accept, for a mistake at its start, middle and end",
        SMALL.len()
    );
    for (name, accepts) in calls {
        let seconds = |text: &str, is_valid| {
            let is_right = || (0..SMALL_ROUNDS).all(|_| accepts(black_box(text)) == is_valid);
            time(name, || is_right().then_some(()))
        };
        let ratios = SMALL_MISTAKES.map(|(old, new)| {
            let broken = SMALL.replacen(old, new, 1);
            let times = race(vec![
                ("broken", Box::new(|| seconds(&broken, false))),
                ("intact", Box::new(|| seconds(SMALL, true))),
            ]);
            times.of("broken") / times.of("intact")
        });
        println!("{name:<12}{ratios:.1?}");
    }
}
