//! gcc, as the preprocessor and the judge of C.

use std::path::Path;
use std::process::Command;

use anyhow::{Context as _, Result};

use super::{Language, later};
use crate::system;

/// A file with its headers, and without line markers. gcc would report less in what those mark as a system header.
/// With `-O2`, glibc's headers also have their inline functions.
pub(super) fn preprocess(path: &Path) -> Result<String> {
    let flags = ["-E", "-P", "-std=gnu17", "-O2", "-DHAVE_UNISTD_H"];
    system::output(Command::new("gcc").args(flags).arg(path))
}

/// For each text, its first syntax error, or else its first other error, or else nothing.
pub(super) fn errors(texts: &[&str]) -> Result<Vec<String>> {
    let threads = std::thread::available_parallelism()?.get();
    let shares = texts.chunks(texts.len().div_ceil(threads).max(1));
    std::thread::scope(|scope| {
        let judge = |share: &[&str]| Vec::from_iter(share.iter().copied().map(error));
        let workers = Vec::from_iter(shares.map(|share| scope.spawn(move || judge(share))));
        let results = workers.into_iter().map(|worker| worker.join());
        results
            .flat_map(|errors| errors.expect("running gcc does not panic"))
            .collect()
    })
}

fn error(text: &str) -> Result<String> {
    let file = tempfile::Builder::new().suffix(".i").tempfile()?;
    system::write(file.path(), text)?;
    // C17 has no implicit `int`, but gcc 12 only warns of it.
    let flags = ["-fsyntax-only", "-std=gnu17", "-Werror=implicit-int"];
    let mut gcc = Command::new("gcc");
    let output = gcc.env("LC_ALL", "C").args(flags).arg(file.path()).output();
    let output = output.context("cannot run gcc")?;
    if output.status.success() {
        return Ok(String::new());
    }
    let printed = String::from_utf8_lossy(&output.stderr);
    let mut errors = printed
        .lines()
        .filter_map(|line| Some(line.split_once(" error: ")?.1));
    let syntax = errors
        .clone()
        .find(|error| !later::is_later(Language::C, error));
    let first = syntax.or(errors.next());
    Ok(first
        .with_context(|| format!("gcc has failed: {printed}"))?
        .to_string())
}
