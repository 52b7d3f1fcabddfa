//! The programs that say whether a text is in a language. Those in other languages are in `xtask/judges`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result, ensure};
use serde_json::Value;

use super::{Language, later, with_gcc, with_ruff, with_syn, with_tree_sitter};
use crate::system::{self, root};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    /// It fails a check that the grammar leaves to a later pass.
    Later,
    Invalid(String),
}

/// The start and the end of each binary expression in a text.
pub type Spans = Vec<(usize, usize)>;

impl Language {
    /// What the language's own parser says of each text.
    pub fn judge<'a>(self, texts: impl IntoIterator<Item = &'a str>) -> Result<Vec<Verdict>> {
        let texts = Vec::from_iter(texts);
        let each = |error: fn(&str) -> Result<String>| {
            texts.iter().copied().map(error).collect::<Result<_>>()
        };
        let messages: Vec<String> = match self {
            Self::Lua => each(luac)?,
            Self::Rust => each(with_syn::error)?,
            Self::Json => each(|text| {
                let error = serde_json::from_str::<Value>(text).err();
                Ok(error.map(|error| error.to_string()).unwrap_or_default())
            })?,
            Self::Java => java(&texts)?,
            Self::C => with_gcc::errors(&texts)?,
            Self::Xml => serde_json::from_str(&ask(&mut python("expat.py"), &texts)?)?,
            Self::Python => each(with_ruff::error)?,
            Self::Jinja => serde_json::from_str(&ask(&mut jinja()?, &texts)?)?,
            Self::Sqlite => serde_json::from_str(&ask(&mut python("sqlite.py"), &texts)?)?,
            Self::JavaScript => serde_json::from_str(&ask(&mut node()?, &texts)?)?,
        };
        ensure!(
            messages.len() == texts.len(),
            "the judge of {self:?} left out some texts"
        );
        let verdict = |message: String| match &*message {
            "" => Verdict::Valid,
            _ if later::is_later(self, &message) => Verdict::Later,
            _ => Verdict::Invalid(message),
        };
        Ok(messages.into_iter().map(verdict).collect())
    }

    /// The binary expressions of some valid texts, if the judge has a tree to give.
    pub fn judge_binary(self, texts: &[&str]) -> Result<Option<Vec<Spans>>> {
        Ok(match self {
            Self::Rust => Some(
                texts
                    .iter()
                    .copied()
                    .map(with_syn::binary_spans)
                    .collect::<Result<_>>()?,
            ),
            Self::JavaScript => Some(serde_json::from_str(&ask(node()?.arg("--binary"), texts)?)?),
            _ => None,
        })
    }
}

/// What a judge prints for a file that holds a JSON list.
pub(super) fn ask(judge: &mut Command, list: &[&str]) -> Result<String> {
    let file = tempfile::NamedTempFile::new()?;
    system::write(file.path(), serde_json::to_string(list)?)?;
    system::output(judge.arg(file.path()))
}

fn luac(text: &str) -> Result<String> {
    let file = tempfile::NamedTempFile::new()?;
    system::write(file.path(), text)?;
    let output = Command::new("luac5.4").arg("-p").arg(file.path()).output();
    let output = output.context("cannot run luac5.4")?;
    Ok(String::from_utf8_lossy(&output.stderr).trim().to_string())
}

/// What javac 17 says, unless it rejects a text that is valid in a later Java.
fn java(texts: &[&str]) -> Result<Vec<String>> {
    let mut messages = javac(texts)?;
    let mut is_new_java = with_tree_sitter::new_java()?;
    for (message, text) in messages.iter_mut().zip(texts) {
        if !message.is_empty() && is_new_java(text)? {
            message.clear();
        }
    }
    Ok(messages)
}

fn javac(texts: &[&str]) -> Result<Vec<String>> {
    let file = tempfile::NamedTempFile::new()?;
    let ended = texts.iter().flat_map(|&text| [text, "\0"]);
    system::write(file.path(), String::from_iter(ended))?;
    let mut java = Command::new(jdk()?.join("bin/java"));
    java.args(["-Xss64m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]);
    let printed = system::output(java.arg(source("Java.java")).arg(file.path()))?;
    Ok(printed.lines().map(String::from).collect())
}

/// The folder of Debian's JDK 17. A later one would judge a later language.
pub(super) fn jdk() -> Result<PathBuf> {
    let folders = std::fs::read_dir("/usr/lib/jvm")
        .into_iter()
        .flatten()
        .flatten();
    let mut paths = folders.map(|folder| folder.path());
    let found = paths.find(|path| system::name(path).starts_with("java-17-openjdk"));
    found.context("Java needs the Debian package openjdk-17-source")
}

pub(super) fn python(script: &str) -> Command {
    let mut command = Command::new("python3");
    command.arg(source(script));
    command
}

fn jinja() -> Result<Command> {
    let mut command = Command::new(pypi_folder()?.join("bin/python"));
    command.arg(source("jinja.py"));
    Ok(command)
}

/// A virtual environment with all that `requirements.txt` names, which is installed if need be.
pub(super) fn pypi_folder() -> Result<PathBuf> {
    let folder = root().join("target/corpus/pypi");
    let (requirements, record) = (source("requirements.txt"), folder.join("installed.txt"));
    let wanted = system::read(&requirements)?;
    if !system::read(&record).is_ok_and(|installed| installed == wanted) {
        system::output(
            Command::new("python3")
                .args(["-m", "venv", "--clear"])
                .arg(&folder),
        )?;
        let flags = "install --quiet --no-deps --no-compile --only-binary :all: --requirement";
        system::output(
            Command::new(folder.join("bin/pip"))
                .args(flags.split(' '))
                .arg(requirements),
        )?;
        system::write(&record, wanted)?;
    }
    Ok(folder)
}

fn node() -> Result<Command> {
    let mut command = Command::new("node");
    command.arg(npm_folder()?.join("javascript.js"));
    Ok(command)
}

/// A folder with the judge of JavaScript and all that `package.json` names, which is installed if need be.
pub(super) fn npm_folder() -> Result<PathBuf> {
    crate::npm::installed("xtask/judges", "corpus/npm")
}

/// Runs the usual linters and type checkers on the judges of Java and JavaScript.
pub fn lint_judges() -> Result<()> {
    let classes = tempfile::tempdir()?;
    let mut javac = Command::new(jdk()?.join("bin/javac"));
    system::show(
        javac
            .args(["-Xlint:all", "-Werror", "-d"])
            .arg(classes.path())
            .arg(source("Java.java")),
    )?;
    let folder = npm_folder()?;
    let tsc = "tsc --noEmit --allowJs --checkJs --strict --skipLibCheck --module nodenext --target es2022";
    for tool in ["eslint --max-warnings 0", tsc] {
        let mut npx = Command::new("npx");
        system::show(
            npx.arg("--no-install")
                .args(tool.split(' '))
                .arg("javascript.js")
                .current_dir(&folder),
        )?;
    }
    Ok(())
}

fn source(name: impl AsRef<Path>) -> PathBuf {
    root().join("xtask/judges").join(name)
}
