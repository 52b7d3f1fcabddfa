//! Texts of a line or a few, where setting up a parse counts as much as parsing.
//!
//! A clock cannot time one such call. So whole batches are timed, and dropping the results is too.

use std::hint::black_box;
use std::path::Path;

use serde::de::IgnoredAny;

use crate::languages::common_sql;
use crate::peers::languages as peers;
use crate::race::{Contestant, contestant, race};
use crate::{inputs, json, sqlite, toml};

const JSON: &str = r#"{"id":12,"name":"Ada","tags":["a",true]}"#;

fn batch<'a, T>(
    name: &'static str,
    texts: &'a [&'a str],
    mut parse: impl FnMut(&'a str) -> Option<T> + 'a,
) -> Contestant<'a> {
    contestant(name, move || {
        texts
            .iter()
            .try_for_each(|text| black_box(parse(black_box(text))).map(drop))
    })
}

fn compare(title: &str, texts: &[&str], contestants: Vec<Contestant<'_>>) {
    let bytes: usize = texts.iter().map(|text| text.len()).sum();
    println!(
        "{title}: {} texts of {} bytes on average",
        texts.len(),
        bytes / texts.len().max(1)
    );
    race(contestants).print(bytes as f64 / 1e6);
}

pub fn run(folder: &Path) {
    let texts = &[JSON; 5_000];
    compare(
        "JSON",
        texts,
        vec![
            batch("parse", texts, |text| json::parse(text).ok()),
            batch("serde_json::Value", texts, |text| {
                serde_json::from_str::<serde_json::Value>(text).ok()
            }),
        ],
    );
    compare(
        "JSON",
        texts,
        vec![
            batch("validate", texts, |text| json::validate(text).ok()),
            batch("IgnoredAny", texts, |text| {
                serde_json::from_str::<IgnoredAny>(text).ok()
            }),
        ],
    );

    let statements = inputs(&folder.join("sqlite"));
    let texts = &common_sql(&statements);
    compare(
        "SQL",
        texts,
        vec![
            batch("parse", texts, |text| sqlite::parse(text).ok()),
            batch("sqlparser", texts, peers::sqlparser),
            batch("sqlite3-parser", texts, peers::sqlite3_parser()),
        ],
    );

    let files = inputs(&folder.join("toml"));
    let paragraphs = files
        .iter()
        .flat_map(|file| file.text.split_inclusive("\n\n"));
    let is_fit =
        |text: &&str| (2..=10).contains(&text.lines().count()) && toml::validate(text).is_ok();
    let texts = &Vec::from_iter(paragraphs.filter(is_fit));
    compare(
        "TOML",
        texts,
        vec![
            batch("parse", texts, |text| toml::parse(text).ok()),
            batch("toml_parser", texts, peers::toml_events),
        ],
    );
}
