//! `cargo xtask bench`: gathers the inputs, and runs the benchmarks in `grammars/bench`.

mod builds;
mod editor;

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::corpus::{File, Language, pinned_crates, seeded};
use crate::system::{self, cargo, has_extension, root};

const PARTS: [&str; 9] = [
    "json",
    "languages",
    "short",
    "mistakes",
    "stream",
    "scaling",
    "instructions",
    "builds",
    "editor",
];

/// How the paths of the JavaScript files begin, in their packages.
const SCRIPTS: [&str; 3] = [
    "lodash/lodash.",
    "react-dom/cjs/react-dom-client.",
    "typescript/lib/typescript.js",
];

pub fn run(data: Option<&Path>, parts: &[&str]) -> Result<()> {
    let inputs = root().join("target/corpus/bench");
    if inputs.exists() {
        std::fs::remove_dir_all(&inputs)?;
    }
    gather(data, &inputs)?;
    for &part in if parts.is_empty() { &PARTS } else { parts } {
        match part {
            "builds" => builds::run()?,
            "editor" => editor::run()?,
            _ if PARTS.contains(&part) => system::show(
                cargo(&root().join("grammars/bench"), "run --release --quiet --")
                    .arg(&inputs)
                    .arg(part),
            )?,
            _ => bail!("there is no part `{part}`; there are {}", PARTS.join(", ")),
        }
    }
    Ok(())
}

fn gather(data: Option<&Path>, folder: &Path) -> Result<()> {
    let json = match data {
        Some(data) => {
            let paths = system::files(data)?
                .into_iter()
                .filter(|path| has_extension(path, "json"));
            paths
                .map(|path| Ok((system::name(&path), system::read(&path)?)))
                .collect::<Result<_>>()?
        }
        None => vec![
            ("points.json".to_string(), seeded::points(1, 40_000)),
            ("records.json".to_string(), seeded::records(1, 3_000)),
        ],
    };
    ensure!(!json.is_empty(), "the folder has no .json files");
    json.iter()
        .try_for_each(|(name, text)| system::write(&folder.join("json").join(name), text))?;
    // Only every so many files are taken, so that the slowest peer does not need minutes.
    let samples = [
        (Language::Lua, "lua", 1),
        (Language::Python, "python", 10),
        (Language::Rust, "rust", 30),
        (Language::Java, "java", 20),
        (Language::Sqlite, "sqlite", 1),
        (Language::C, "c", 1),
        (Language::Xml, "xml", 1),
    ];
    for (language, name, step) in samples {
        let files = language.files()?.into_iter().step_by(step);
        store(&folder.join(name), language, files)?;
    }
    for file in Language::JavaScript.files()? {
        let path = file.path.to_string_lossy();
        let is_sample = |part: &&str| path.contains(&format!("node_modules/{part}"));
        if let Some((package, _)) = SCRIPTS
            .iter()
            .copied()
            .find(is_sample)
            .and_then(|part| part.split_once('/'))
        {
            store(&folder.join(package), Language::JavaScript, [file])?;
        }
    }
    system::write(&folder.join("toml/manifests.toml"), manifests()?)
}

/// Writes those of some files that our parser accepts.
fn store(folder: &Path, language: Language, files: impl IntoIterator<Item = File>) -> Result<()> {
    let valid = files
        .into_iter()
        .filter(|file| language.error(&file.text).is_none());
    for (index, file) in valid.enumerate() {
        system::write(
            &folder.join(format!("{index}-{}", system::name(&file.path))),
            file.text,
        )?;
    }
    Ok(())
}

/// The manifests of the pinned crates, in a row and over again until that is a megabyte.
fn manifests() -> Result<String> {
    let folders = pinned_crates("rust")?;
    let mut text = String::new();
    for folder in folders.iter().cycle() {
        if text.len() >= 1_000_000 {
            break;
        }
        text += &system::read(&folder.join("Cargo.toml"))?;
    }
    Ok(text)
}
