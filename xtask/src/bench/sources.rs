//! Downloads or finds a public package, and reads its files of one language.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result};

use crate::corpus::{File, Language, jdk_sources, pinned_crates, unpacked_once};
use crate::system;

#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    /// `name@version`
    Npm(&'static str),
    /// `name==version`
    PyPi(&'static str),
    /// The folder of `xtask/judges` that pins the crate, and the crate's name.
    Crate(&'static str, &'static str),
    /// A package that is installed.
    Debian(&'static str),
    /// The sources of the JDK, which bundle several projects.
    Jdk,
}

impl Source {
    /// The package's files of a language that are in a folder of it.
    pub fn files(self, language: Language, folder: &str) -> Result<Vec<File>> {
        let package = match self {
            Self::Npm(name) => unpacked_once(name, |to| from_npm(name, to))?.join("package"),
            Self::PyPi(name) => unpacked_once(name, |to| from_pypi(name, to))?,
            Self::Crate(list, name) => pinned_crate(list, name)?,
            Self::Debian(name) => return language.files_of_debian(&[name]),
            Self::Jdk => return language.sources_in(&jdk_sources(folder)?),
        };
        language.sources_in(&package.join(folder))
    }
}

fn from_npm(name: &str, to: &Path) -> Result<()> {
    let mut npm = Command::new("npm");
    let archive = system::output(npm.args(["pack", "--silent", name]).current_dir(to))?;
    let mut tar = Command::new("tar");
    system::output(tar.args(["xzf", archive.trim()]).current_dir(to)).map(drop)
}

fn from_pypi(name: &str, to: &Path) -> Result<()> {
    let flags = "-m pip install --quiet --no-deps --no-compile --only-binary :all: --target";
    let mut pip = Command::new("python3");
    system::output(pip.args(flags.split(' ')).arg(to).arg(name)).map(drop)
}

fn pinned_crate(list: &str, name: &str) -> Result<PathBuf> {
    let prefix = format!("{name}-");
    let is_named = |folder: &PathBuf| {
        let folder_name = system::name(folder);
        let version = folder_name.strip_prefix(&prefix);
        version.is_some_and(|version| version.starts_with(|first: char| first.is_ascii_digit()))
    };
    let found = pinned_crates(list)?.into_iter().find(is_named);
    found.with_context(|| format!("xtask/judges/{list} does not pin the crate {name}"))
}
