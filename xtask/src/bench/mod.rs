//! `cargo xtask bench`: gathers the inputs, and runs the benchmarks in `grammars/bench`.

mod builds;
mod editor;
mod inputs;
mod projects;
mod sources;

use std::path::Path;

use anyhow::{Result, ensure};
use projects::Half;

use crate::system::{self, cargo, root};

const PARTS: [&str; 10] = [
    "json",
    "native",
    "languages",
    "short",
    "mistakes",
    "stream",
    "scaling",
    "instructions",
    "builds",
    "editor",
];

pub fn run(mut arguments: &[&str]) -> Result<()> {
    let (mut data, mut half) = (None, Half::HeldOut);
    let parts = loop {
        match arguments {
            ["--data", folder, rest @ ..] => (data, arguments) = (Some(Path::new(folder)), rest),
            ["--tuning", rest @ ..] => (half, arguments) = (Half::Tuning, rest),
            [] => break &PARTS[..],
            parts => break parts,
        }
    };
    for part in parts {
        let known = PARTS.join(", ");
        ensure!(
            PARTS.contains(part),
            "there is no part `{part}`; there are {known}"
        );
    }
    let folder = root().join(match half {
        Half::Tuning => "target/corpus/tuning",
        Half::HeldOut => "target/corpus/held-out",
    });
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    inputs::gather(data, half, &folder)?;
    parts.iter().try_for_each(|part| run_part(part, &folder))
}

fn run_part(part: &str, inputs: &Path) -> Result<()> {
    let bench = root().join("grammars/bench");
    match part {
        "builds" => builds::run(),
        "editor" => editor::run(),
        // Other flags would make Cargo build everything again, so this has a target folder of its own.
        "native" => system::show(
            cargo(
                &bench,
                "run --release --quiet --package ll1gen-bench-native --target-dir target/native --",
            )
            .env("RUSTFLAGS", "-C target-cpu=native")
            .arg(inputs),
        ),
        _ => system::show(
            cargo(&bench, "run --release --quiet --")
                .arg(inputs)
                .arg(part),
        ),
    }
}
