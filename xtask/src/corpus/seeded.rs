//! Seeded JSON, for where there are no real files.

use fastrand::Rng;
use serde_json::{Value, json};

/// Indented records with text, escapes, numbers and nesting.
pub fn records(seed: u64, count: usize) -> String {
    let random = &mut Rng::with_seed(seed);
    let words = |random: &mut Rng, most: usize| -> String {
        let pieces = [
            "the ",
            "parser ",
            "a ",
            "naïve ",
            "\"quoted\" ",
            "line\n",
            "日本語 ",
            "of ",
            "tables ",
        ];
        (0..random.usize(1..=most))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect()
    };
    let record = |_| {
        let tags: Vec<_> = (0..random.usize(..4)).map(|_| words(random, 2)).collect();
        let author = json!({ "id": random.u32(..), "name": words(random, 3), "verified": random.bool(), "home": null });
        json!({ "id": random.u64(..1 << 50), "text": words(random, 20), "tags": tags, "score": random.f64(), "author": author })
    };
    format!("{:#}", (0..count).map(record).collect::<Value>())
}

/// Pairs of floats, without white space.
pub fn points(seed: u64, count: usize) -> String {
    let random = &mut Rng::with_seed(seed);
    (0..count)
        .map(|_| json!([random.f64() * 360.0 - 180.0, random.f64() * 180.0 - 90.0]))
        .collect::<Value>()
        .to_string()
}
