//! `cargo xtask imports DIR`: imports other people's grammars, checks the results and parses their examples.

pub mod cases;
mod watch;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context as _, Result, anyhow, ensure};
use cases::{Case, Suite};
use serde_json::Value;
use watch::{Watched, watch};

use crate::system::{self, cargo, root};

/// What came of one grammar.
#[derive(Default)]
struct Outcome {
    pub name: String,
    /// Whether the import dropped code that may change the language.
    pub has_code: bool,
    pub builds: bool,
    pub examples: usize,
    pub accepted: usize,
    /// The first thing that went wrong.
    pub fault: Option<String>,
    /// What `check` took.
    pub time: Duration,
    pub memory: u64,
}

pub fn run(folder: &Path) -> Result<()> {
    let program = build_program()?;
    let outcomes = outcomes(&program, folder)?;
    ensure!(
        !outcomes.is_empty(),
        "there is no grammar under {}",
        folder.display()
    );
    println!();
    for (title, has_code) in [("without", false), ("with", true)] {
        let chosen: Vec<_> = outcomes
            .iter()
            .filter(|outcome| outcome.has_code == has_code)
            .collect();
        if !chosen.is_empty() {
            println!("{title} embedded code: {}", summary(&chosen));
        }
    }
    Ok(())
}

fn print(outcome: &Outcome) {
    println!(
        "{:36} {:4} {:>5}/{:<5} {:5.1} s {:5} MiB  {}",
        outcome.name,
        if outcome.has_code { "code" } else { "" },
        outcome.accepted,
        outcome.examples,
        outcome.time.as_secs_f64(),
        outcome.memory >> 20,
        outcome.fault.as_deref().unwrap_or("ok"),
    );
}

/// What comes of each grammar under a folder, with a given build of the command. Each is shown when it is done.
fn outcomes(program: &Path, folder: &Path) -> Result<Vec<Outcome>> {
    let cases = cases::find(folder)?;
    let next = AtomicUsize::new(0);
    let work = || -> Result<Vec<Outcome>> {
        let own = std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)));
        own.map(|case| try_case(program, case).inspect(print))
            .collect()
    };
    let mut outcomes = Vec::new();
    std::thread::scope(|scope| -> Result<()> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        for worker in Vec::from_iter((0..cores).map(|_| scope.spawn(work))) {
            outcomes.extend(
                worker
                    .join()
                    .map_err(|_| anyhow!("a worker has panicked"))??,
            );
        }
        Ok(())
    })?;
    outcomes.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(outcomes)
}

/// Builds the command, and gives its path.
fn build_program() -> Result<PathBuf> {
    let messages = system::output(&mut cargo(
        root(),
        "build --release -p ll1gen-cli --message-format json",
    ))?;
    let executable = |line: &str| {
        Some(
            serde_json::from_str::<Value>(line).ok()?["executable"]
                .as_str()?
                .into(),
        )
    };
    messages
        .lines()
        .rev()
        .find_map(executable)
        .context("Cargo built no program")
}

fn summary(outcomes: &[&Outcome]) -> String {
    let share = |test: fn(&Outcome) -> bool| {
        let count = outcomes.iter().filter(|outcome| test(outcome)).count();
        format!(
            "{count} ({:.1}%)",
            100.0 * count as f64 / outcomes.len() as f64
        )
    };
    format!(
        "{} grammars; {} build; {} accept all of their examples; `check` takes {:.1} s and {} MiB at most",
        outcomes.len(),
        share(|outcome| outcome.builds),
        share(|outcome| outcome.fault.is_none()),
        outcomes
            .iter()
            .map(|outcome| outcome.time)
            .max()
            .unwrap_or_default()
            .as_secs_f64(),
        outcomes
            .iter()
            .map(|outcome| outcome.memory >> 20)
            .max()
            .unwrap_or(0),
    )
}

fn try_case(program: &Path, case: &Case) -> Result<Outcome> {
    let mut outcome = Outcome {
        name: case.name.clone(),
        builds: true,
        ..Outcome::default()
    };
    for suite in &case.suites {
        outcome.examples += suite.examples.len();
        let fault = try_suite(program, suite, &mut outcome)?;
        outcome.fault = outcome.fault.take().or(fault);
    }
    Ok(outcome)
}

/// The first thing that goes wrong.
fn try_suite(program: &Path, suite: &Suite, outcome: &mut Outcome) -> Result<Option<String>> {
    let scratch = tempfile::tempdir()?;
    let grammar = scratch.path().join("imported.ll");
    let mut import = Command::new(program);
    import
        .arg("import")
        .args(&suite.files)
        .arg("-o")
        .arg(&grammar);
    import.args(suite.start.iter().flat_map(|start| ["--start", start]));
    let imported = watch(&mut import, scratch.path())?;
    outcome.has_code |= imported.err.contains("warning[dropped]");
    if !imported.is_success {
        outcome.builds = false;
        return Ok(Some(format!("import: {}", first_error(&imported))));
    }
    let checked = watch(
        Command::new(program).arg("check").arg(&grammar),
        scratch.path(),
    )?;
    outcome.time = outcome.time.max(checked.time);
    outcome.memory = outcome.memory.max(checked.memory);
    if !checked.is_success {
        outcome.builds = false;
        return Ok(Some(format!("check: {}", first_error(&checked))));
    }
    if suite.examples.is_empty() {
        return Ok(None);
    }
    let mut parse = Command::new(program);
    parse
        .args(["parse", "--no-tree", "--format", "json"])
        .arg(&grammar)
        .args(&suite.examples);
    let parsed = watch(&mut parse, scratch.path())?;
    let results: Vec<Value> = parsed
        .out
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok())
        .collect();
    outcome.accepted += results.iter().filter(|result| result["ok"] == true).count();
    let rejected = results
        .iter()
        .find(|result| result["ok"] != true)
        .map(rejection);
    Ok((!parsed.is_success).then(|| {
        format!(
            "parse: {}",
            rejected.unwrap_or_else(|| first_error(&parsed))
        )
    }))
}

fn first_error(watched: &Watched) -> String {
    let mut lines = watched.err.lines();
    lines
        .find(|line| line.starts_with("error"))
        .unwrap_or_default()
        .to_string()
}

/// The first error in a line of the JSON that `parse` prints.
fn rejection(result: &Value) -> String {
    let Some(file) = result["file"].as_str() else {
        let mut diagnostics = result["diagnostics"].as_array().into_iter().flatten();
        let error = diagnostics.find(|diagnostic| diagnostic["severity"] == "error");
        return error
            .and_then(|error| error["message"].as_str())
            .unwrap_or_default()
            .to_string();
    };
    let error = &result["errors"][0];
    let message = error["message"].as_str().unwrap_or_default();
    format!(
        "{}:{}:{}: {message}",
        system::name(Path::new(file)),
        error["line"],
        error["column"]
    )
}
