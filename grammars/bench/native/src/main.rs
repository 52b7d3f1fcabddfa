//! JSON beside sonic-rs, which chooses its vector instructions when it is compiled. So `cargo xtask bench native`
//! builds both sides with `target-cpu=native`. This is a package of its own, so that the other peers are built once.

#[path = "../../src/input.rs"]
mod input;
#[path = "../../src/race.rs"]
#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod race;
#[path = "../../src/table.rs"]
mod table;

use std::hint::black_box;
use std::path::PathBuf;

use race::{Times, contestant, race};

ll1gen_runtime::include_grammar!(mod json);

const SONIC: &str = "sonic_rs::Value";

fn main() {
    let folder = std::env::args_os().nth(1);
    let folder = PathBuf::from(folder.expect("usage: ll1gen-bench-native FOLDER"));
    let inputs = input::inputs(&folder.join("json"));
    let times: Vec<_> = inputs.iter().map(|input| measure(&input.text)).collect();
    table::print_table(&inputs, &times, &[("parse", SONIC), ("parse_model", SONIC)]);
    println!();
}

fn measure(text: &str) -> Times {
    race(vec![
        contestant("parse", || json::parse(black_box(text)).ok()),
        contestant("parse_model", || json::parse_model(black_box(text)).ok()),
        contestant(SONIC, || {
            sonic_rs::from_str::<sonic_rs::Value>(black_box(text)).ok()
        }),
    ])
}
