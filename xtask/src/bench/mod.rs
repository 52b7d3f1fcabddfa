//! `cargo xtask bench`: gathers the inputs, and runs the benchmarks in `grammars/bench`.

mod builds;

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::corpus::{Language, seeded};
use crate::system::{self, cargo, has_extension, root};

const PARTS: [&str; 7] = [
    "json",
    "languages",
    "mistakes",
    "stream",
    "scaling",
    "instructions",
    "builds",
];

pub fn run(data: Option<&Path>, parts: &[&str]) -> Result<()> {
    let inputs = tempfile::tempdir()?;
    gather(data, inputs.path())?;
    for &part in if parts.is_empty() { &PARTS } else { parts } {
        match part {
            "builds" => builds::run()?,
            _ if PARTS.contains(&part) => system::show(
                cargo(&root().join("grammars/bench"), "run --release --quiet --")
                    .arg(inputs.path())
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
    for (language, name, step) in [(Language::Lua, "lua", 1), (Language::Python, "python", 10)] {
        let files = language
            .files()
            .unwrap_or_default()
            .into_iter()
            .step_by(step)
            .filter(|file| language.error(&file.text).is_none());
        files.enumerate().try_for_each(|(index, file)| {
            system::write(
                &folder
                    .join(name)
                    .join(format!("{index}-{}", system::name(&file.path))),
                file.text,
            )
        })?;
    }
    Ok(())
}
