//! The suites of JSON and TOML, whose files' names say whether they are valid.

use std::path::Path;

use anyhow::{Result, ensure};
use ll1gen_grammars::{json, json_value, toml};

use crate::system::{self, has_extension};

pub(super) fn run(folder: &Path) -> [Result<()>; 3] {
    [
        suite(&folder.join("json"), "json", ["y_", "n_"], |text| {
            json::validate(text).is_ok() && json::parse(text).is_ok()
        }),
        suite(&folder.join("toml"), "toml", ["valid", "invalid"], |text| {
            toml::validate(text).is_ok() && toml::parse(text).is_ok()
        }),
        values(folder),
    ]
}

fn suite(
    folder: &Path,
    extension: &str,
    [valid, invalid]: [&str; 2],
    accepts: fn(&str) -> bool,
) -> Result<()> {
    let mut paths = system::files(folder)?;
    paths.retain(|path| {
        has_extension(path, extension)
            && [valid, invalid]
                .iter()
                .any(|start| system::name(path).starts_with(start))
    });
    let is_wrong = |path: &&std::path::PathBuf| {
        system::read(path).is_ok_and(|text| accepts(&text)) != system::name(path).starts_with(valid)
    };
    let wrong: Vec<_> = paths.iter().filter(is_wrong).collect();
    println!(
        "{extension}: {} of {} files get the right verdict",
        paths.len() - wrong.len(),
        paths.len()
    );
    ensure!(
        !paths.is_empty() && wrong.is_empty(),
        "{extension}: no files, or wrong verdicts on {wrong:#?}"
    );
    Ok(())
}

/// The example's values against serde_json's, on the valid files of the suite and on any in `../data/json`.
fn values(folder: &Path) -> Result<()> {
    let mut paths = system::files(&folder.join("json"))?;
    paths.retain(|path| system::name(path).starts_with("y_"));
    paths.extend(
        system::files(&folder.join("../data/json"))
            .unwrap_or_default()
            .into_iter()
            .filter(|path| has_extension(path, "json")),
    );
    for path in &paths {
        let text = system::read(path)?;
        ensure!(
            as_serde(json_value::from_str(&text)?)
                == serde_json::from_str::<serde_json::Value>(&text)?,
            "the values of {} differ",
            path.display()
        );
    }
    println!(
        "json: the values of {} files equal serde_json's",
        paths.len()
    );
    Ok(())
}

fn as_serde(value: json_value::Value) -> serde_json::Value {
    match value {
        json_value::Value::Null => serde_json::Value::Null,
        json_value::Value::Bool(truth) => truth.into(),
        json_value::Value::Integer(integer) => integer.into(),
        json_value::Value::Float(float) => float.into(),
        json_value::Value::String(text) => text.into(),
        json_value::Value::Array(values) => values.into_iter().map(as_serde).collect(),
        json_value::Value::Object(members) => members
            .into_iter()
            .map(|(name, value)| (name, as_serde(value)))
            .collect(),
    }
}
