//! Counts the instructions that each way of parsing takes, with valgrind.
//!
//! A count does not depend on the machine's load, so it shows a change of one percent that a clock
//! cannot. Each case runs twice in a process of its own, with and without the work, and the
//! difference is the count.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use crate::{inputs, javascript, json, lua, python, rust, toml, value};

/// A name, the folder of its inputs, and the work, which says whether a text is valid.
type Case = (&'static str, &'static str, fn(&str) -> bool);

const CASES: [Case; 10] = [
    ("parse", "json", |text| json::parse(text).is_ok()),
    ("validate", "json", |text| json::validate(text).is_ok()),
    ("tokens", "json", |text| json::tokens(text).count() > 0),
    ("parse_with", "json", |text| value::from_str(text).is_ok()),
    ("parse", "lua", |text| lua::parse(text).is_ok()),
    ("validate", "lua", |text| lua::validate(text).is_ok()),
    ("parse", "python", |text| python::parse(text).is_ok()),
    ("parse", "rust", |text| rust::parse(text).is_ok()),
    ("parse", "toml", |text| toml::parse(text).is_ok()),
    ("parse", "react-dom", |text| javascript::parse(text).is_ok()),
];

pub fn run(folder: &Path) {
    for (case, (name, language, _)) in CASES.iter().enumerate() {
        let with_work = count(folder, case, 1);
        let without = count(folder, case, 0);
        println!(
            "{language:<11}{name:<12}{:>12} instructions",
            with_work - without
        );
    }
    println!();
}

fn count(folder: &Path, case: usize, rounds: usize) -> i64 {
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
        .arg(std::env::current_exe().expect("the benchmark has a path"))
        .arg(folder)
        .args(["count", &case.to_string(), &rounds.to_string()])
        .output()
        .expect("valgrind is installed");
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{log}");
    let total = log.lines().find_map(|line| line.split_once("Collected :"));
    let (_, total) = total.expect("valgrind prints its count");
    total.trim().parse().expect("the count is a number")
}

/// What valgrind runs.
pub fn child(folder: &Path, case: usize, rounds: usize) {
    let (_, language, accepts) = CASES[case];
    for input in inputs(&folder.join(language)) {
        for _ in 0..rounds {
            assert!(
                accepts(black_box(&input.text)),
                "{} is rejected",
                input.name
            );
        }
    }
}
