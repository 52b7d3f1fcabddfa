//! `cargo xtask conformance`: the grammars against files that nobody here wrote.

mod judged;
mod suites;

use std::path::Path;

use anyhow::{Result, ensure};

pub use crate::corpus::lint_judges;
use crate::corpus::{File, Language};

/// Each language that has a judge, with the least share of mutants on which we must agree with it.
const JUDGED: [(Language, f64); 9] = [
    (Language::Lua, 100.0),
    (Language::Python, 99.0),
    (Language::Rust, 99.0),
    (Language::Java, 99.0),
    (Language::JavaScript, 99.0),
    (Language::Sqlite, 99.0),
    (Language::Jinja, 99.0),
    (Language::C, 99.0),
    (Language::Xml, 99.0),
];

/// An argument is a folder of suites and of more files, or the name of a language. If any language is named, the others
/// are left out.
pub fn run(arguments: &[&str]) -> Result<()> {
    let name = |language: Language| format!("{language:?}").to_lowercase();
    let is_language = |argument: &&str| JUDGED.iter().any(|judged| name(judged.0) == *argument);
    let (named, folders): (Vec<&str>, Vec<&str>) = arguments.iter().copied().partition(is_language);
    let is_wanted =
        |judged: &(Language, f64)| named.is_empty() || named.contains(&&*name(judged.0));
    let wanted = Vec::from_iter(JUDGED.into_iter().filter(is_wanted));
    let mut parts = Vec::new();
    for folder in folders.into_iter().map(Path::new) {
        let inner = folder.join("conformance");
        let folder = if inner.is_dir() { &inner } else { folder };
        if named.is_empty() {
            parts.extend(suites::run(folder));
        }
        for &(language, least_percent) in &wanted {
            let own = folder.join(name(language));
            if own.is_dir() {
                println!("The files in {}:", own.display());
                parts.extend(check_files(
                    language,
                    language.files_in(&own)?,
                    least_percent,
                ));
            }
        }
    }
    for (language, least_percent) in wanted {
        match language.files() {
            Ok(files) => parts.extend(check_files(language, files, least_percent)),
            Err(missing) => parts.push(Err(missing)),
        }
        parts.push(judged::cases(language));
        if language == Language::Sqlite {
            parts.push(judged::samples());
        }
    }
    let failures = parts.into_iter().filter_map(Result::err);
    let failures: Vec<_> = failures.map(|failure| format!("{failure:#}")).collect();
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}

/// Checks some files, and then their mutants.
fn check_files(language: Language, files: Vec<File>, least_percent: f64) -> [Result<()>; 2] {
    [
        judged::files(language, &files),
        judged::mutants(language, files, least_percent),
    ]
}
