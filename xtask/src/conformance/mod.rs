//! `cargo xtask conformance`: the grammars against files that nobody here wrote.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use fastrand::Rng;
use ll1gen_grammars::{json, json_value, toml};

use crate::corpus::mutants::{self, Mutation};
use crate::corpus::{Language, Verdict, python_judge};
use crate::system::{self, has_extension};

const MUTANTS: usize = 1_000;

/// Lua and Python need only what is installed. The suites of JSON and TOML need their folder.
pub fn run(suites: Option<&Path>) -> Result<()> {
    let mut parts = Vec::new();
    if let Some(folder) = suites {
        let inner = folder.join("conformance");
        let folder = if inner.is_dir() { &inner } else { folder };
        parts.extend([
            suite(&folder.join("json"), "json", ["y_", "n_"], |text| {
                json::validate(text).is_ok() && json::parse(text).is_ok()
            }),
            suite(&folder.join("toml"), "toml", ["valid", "invalid"], |text| {
                toml::validate(text).is_ok() && toml::parse(text).is_ok()
            }),
            values(folder),
        ]);
    }
    parts.extend([
        real_files(Language::Lua),
        real_files(Language::Python),
        mutants(Language::Lua, 100.0),
        mutants(Language::Python, 98.0),
    ]);
    let failures: Vec<_> = parts
        .into_iter()
        .filter_map(Result::err)
        .map(|failure| format!("{failure:#}"))
        .collect();
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}

/// Files whose names say whether they must parse.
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

fn real_files(language: Language) -> Result<()> {
    let files = language.files()?;
    let verdicts = language.judge(files.iter().map(|file| file.text.as_str()))?;
    let valid: Vec<_> = files
        .iter()
        .zip(verdicts)
        .filter(|(_, verdict)| *verdict == Verdict::Valid)
        .map(|(file, _)| file)
        .collect();
    let (mut wrong, mut newer) = (Vec::new(), 0);
    for (file, (line, error)) in valid
        .iter()
        .filter_map(|file| Some((file, language.error(&file.text)?)))
    {
        let later: Vec<(usize, usize, String)> = match language {
            Language::Python => serde_json::from_str(&system::output(
                python_judge().arg("--later").arg(&file.path),
            )?)?,
            _ => Vec::new(),
        };
        match later
            .iter()
            .find(|(first, last, _)| (first..=last).contains(&&line))
        {
            Some((.., kind)) => {
                println!(
                    "  {}:{line} has {kind}, which the judge lets through",
                    system::name(&file.path)
                );
                newer += 1;
            }
            None => wrong.push(format!("{}:{error}", file.path.display())),
        }
    }
    println!(
        "{language:?}: {} of {} valid files parse, and {newer} more have later syntax",
        valid.len() - newer - wrong.len(),
        valid.len()
    );
    ensure!(
        !valid.is_empty() && wrong.is_empty(),
        "{language:?}: no files, or these are rejected:\n{}",
        wrong.join("\n")
    );
    Ok(())
}

fn mutants(language: Language, least_percent: f64) -> Result<()> {
    let files = language.originals()?;
    let random = &mut Rng::with_seed(1);
    let mutant = |_| {
        let text = &files[random.usize(..files.len())].text;
        let tokens = language.tokens(text);
        mutants::apply(
            text,
            &[Mutation::new(text, &tokens, 0..tokens.len(), random)],
        )
    };
    let texts: Vec<_> = (0..MUTANTS).map(mutant).collect();
    let (mut later, mut differences) = (0, BTreeMap::<String, usize>::new());
    for (text, verdict) in texts
        .iter()
        .zip(language.judge(texts.iter().map(String::as_str))?)
    {
        match (verdict, language.error(text)) {
            (Verdict::Later, None) => later += 1,
            (Verdict::Invalid(message), None) => {
                *differences
                    .entry(message.split(" (<").next().unwrap_or_default().into())
                    .or_default() += 1
            }
            (Verdict::Valid, Some((_, message))) => {
                *differences
                    .entry(format!("only ll1gen: {message}"))
                    .or_default() += 1
            }
            _ => {}
        }
    }
    differences
        .iter()
        .for_each(|(message, count)| println!("  {count} × {message}"));
    let agreed = MUTANTS - later - differences.values().sum::<usize>();
    println!(
        "{language:?}: the verdicts agree on {agreed} of {MUTANTS} mutants; {later} more are set aside for later-pass checks"
    );
    ensure!(
        100.0 * (agreed + later) as f64 >= least_percent * MUTANTS as f64,
        "{language:?}: too few verdicts agree"
    );
    Ok(())
}
