//! `cargo xtask conformance`: the grammars against files that nobody here wrote.

mod judged;
mod suites;

use std::path::Path;

use anyhow::{Result, ensure};

pub use crate::corpus::lint_judges;
use crate::corpus::{Language, statements};
use crate::system;

/// Each language that has a judge, with the least share of mutants on which we must agree with it.
const JUDGED: [(Language, f64); 6] = [
    (Language::Lua, 100.0),
    (Language::Python, 98.0),
    (Language::Rust, 99.0),
    (Language::Java, 99.0),
    (Language::JavaScript, 99.0),
    (Language::Sqlite, 99.0),
];

/// An argument is a folder of suites, or the name of a language. If any is named, the others are left out.
pub fn run(arguments: &[&str]) -> Result<()> {
    let name = |language: Language| format!("{language:?}").to_lowercase();
    let is_language = |argument: &&str| JUDGED.iter().any(|judged| name(judged.0) == *argument);
    let (named, folders): (Vec<&str>, Vec<&str>) = arguments.iter().copied().partition(is_language);
    let mut parts = Vec::new();
    for folder in folders.into_iter().map(Path::new) {
        let inner = folder.join("conformance");
        let folder = if inner.is_dir() { &inner } else { folder };
        if named.is_empty() {
            parts.extend(suites::run(folder));
        }
        if let Ok(paths) = system::files(&folder.join("sqlite")) {
            parts.push(judged::files(Language::Sqlite, &statements(&paths)?));
        }
    }
    for (language, least_percent) in JUDGED {
        if named.is_empty() || named.contains(&&*name(language)) {
            parts.push(
                language
                    .files()
                    .and_then(|files| judged::files(language, &files)),
            );
            parts.push(judged::mutants(language, least_percent));
            parts.push(judged::cases(language));
            if language == Language::Sqlite {
                parts.push(judged::samples());
            }
        }
    }
    let failures = parts.into_iter().filter_map(Result::err);
    let failures: Vec<_> = failures.map(|failure| format!("{failure:#}")).collect();
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}
