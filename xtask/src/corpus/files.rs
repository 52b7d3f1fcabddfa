//! Where the real files of each language come from.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result};
use serde_json::Value;

use super::judges::{self, Verdict};
use super::{Language, seeded, with_gcc};
use crate::system::{self, cargo, has_extension, root};

/// Of a language with more files that are fit for mutating, only about this many are used.
const MOST_ORIGINALS: usize = 600;
/// The statements in one original of SQL.
const SCRIPT: usize = 20;
const XML_PACKAGES: [&str; 4] = ["docbook-xsl", "iso-codes", "shared-mime-info", "xkb-data"];
/// The folders of the C sources in the crates of `xtask/judges/c`.
const C_FOLDERS: [&str; 3] = ["sqlite3", "lua-5.4.9", "src/zlib"];

#[derive(Clone)]
pub struct File {
    pub path: PathBuf,
    pub text: String,
}

impl Language {
    /// The installed files that are UTF-8. For JSON they are seeded, and for SQL each is one statement.
    pub fn files(self) -> Result<Vec<File>> {
        let paths = match self {
            Self::Lua => return self.files_of_debian(&["lua-penlight", "luarocks"]),
            Self::Xml => return self.files_of_debian(&XML_PACKAGES),
            Self::C => return c_sources(),
            Self::Python => python_library()?,
            Self::Jinja => files_under(&judges::pypi_folder()?, self.extensions())?,
            Self::Rust => rust_sources()?,
            Self::Java => return self.files_in(&jdk_sources("java.base")?),
            Self::JavaScript => npm_packages()?,
            Self::Sqlite => return self.files_of_debian(&["sqlite3-doc"]),
            Self::Json => {
                return Ok(numbered(
                    "json",
                    (0..100).map(|seed| seeded::records(seed, 20)),
                ));
            }
        };
        Ok(read_all(paths))
    }

    /// The same for the files in and under a folder.
    pub fn files_in(self, folder: &Path) -> Result<Vec<File>> {
        match self {
            Self::Sqlite => statements(&system::files(folder)?),
            _ => Ok(read_all(files_under(folder, self.extensions())?)),
        }
    }

    /// The language's files in some Debian packages. SQL is collected from their HTML pages.
    pub fn files_of_debian(self, packages: &[&str]) -> Result<Vec<File>> {
        match self {
            Self::Sqlite => statements(&debian_files(packages, &["html"])?),
            _ => Ok(read_all(debian_files(packages, self.extensions())?)),
        }
    }

    /// Like [`Self::files_in`], for a project's own sources. Those of C must be preprocessed first.
    pub fn sources_in(self, folder: &Path) -> Result<Vec<File>> {
        match self {
            Self::C => preprocessed(c_files_in(folder)?),
            Self::Sqlite => statements(&files_under(folder, self.extensions())?),
            _ => self.files_in(folder),
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Lua => &["lua"],
            Self::C => &["i"],
            Self::Xml => &["xml", "xsl", "svg"],
            Self::Python => &["py"],
            Self::Json => &["json"],
            Self::Rust => &["rs"],
            Self::Java => &["java"],
            Self::JavaScript => &["js", "mjs", "cjs"],
            Self::Sqlite => &["sql"],
            Self::Jinja => &["html", "j2", "jinja", "jinja2", "tpl"],
        }
    }

    /// Those of some files that both parsers accept, and whose size is fit for mutating.
    pub fn originals(self, mut files: Vec<File>) -> Result<Vec<File>> {
        if self == Self::Sqlite {
            files = scripts(&files);
        }
        let sizes = match self {
            Self::Lua => 0..usize::MAX,
            // The headers make even a short file this long.
            Self::C => 1_000..100_000,
            _ => 1_000..40_000,
        };
        files.retain(|file| sizes.contains(&file.text.len()));
        if matches!(self, Self::Rust | Self::Java | Self::JavaScript) {
            let step = files.len().div_ceil(MOST_ORIGINALS).max(1);
            files = files.into_iter().step_by(step).collect();
        }
        let verdicts = self.judge(files.iter().map(|file| file.text.as_str()))?;
        let is_fit = |(file, verdict): &(File, Verdict)| {
            *verdict == Verdict::Valid
                && self.recover(&file.text).error_lines.is_empty()
                && !self.tokens(&file.text).is_empty()
        };
        let fit = files.into_iter().zip(verdicts).filter(is_fit);
        Ok(fit.map(|(file, _)| file).collect())
    }
}

/// The files that are UTF-8, in the order of their paths.
fn read_all(mut paths: Vec<PathBuf>) -> Vec<File> {
    paths.sort();
    paths.dedup();
    let file = |path: PathBuf| {
        let text = system::read(&path).ok()?;
        let text = text.trim_start_matches('\u{feff}').to_string();
        Some(File { path, text })
    };
    paths.into_iter().filter_map(file).collect()
}

/// Each distinct statement in some files that SQLite accepts.
fn statements(paths: &[PathBuf]) -> Result<Vec<File>> {
    let paths: Vec<_> = paths.iter().filter_map(|path| path.to_str()).collect();
    let found = judges::ask(judges::python("sqlite.py").arg("--collect"), &paths)?;
    Ok(numbered(
        "sql",
        serde_json::from_str::<Vec<String>>(&found)?,
    ))
}

/// Statements put together, so that each script has many kinds.
fn scripts(statements: &[File]) -> Vec<File> {
    let count = statements.len().div_ceil(SCRIPT);
    let script = |first| {
        let own = statements.iter().skip(first).step_by(count);
        String::from_iter(own.flat_map(|statement| [&statement.text, "\n"]))
    };
    numbered("sql", (0..count).map(script))
}

fn numbered(extension: &str, texts: impl IntoIterator<Item = String>) -> Vec<File> {
    let file = |(number, text)| File {
        path: format!("{number}.{extension}").into(),
        text,
    };
    texts.into_iter().enumerate().map(file).collect()
}

fn debian_files(packages: &[&str], extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let listed = system::output(Command::new("dpkg").arg("-L").args(packages));
    let listed = listed
        .with_context(|| format!("the files are those of the Debian packages {packages:?}"))?;
    let paths = listed
        .lines()
        .map(Path::new)
        .filter(|path| has_any_extension(path, extensions));
    Ok(paths.flat_map(Path::canonicalize).collect())
}

fn files_under(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut paths = system::files(folder)?;
    paths.retain(|path| has_any_extension(path, extensions));
    Ok(paths)
}

fn has_any_extension(path: &Path, extensions: &[&str]) -> bool {
    let mut extensions = extensions.iter();
    extensions.any(|extension| has_extension(path, extension))
}

/// The folder of each crate that is pinned in a folder of `xtask/judges`. Cargo downloads the crates if need be.
pub fn pinned_crates(list: &str) -> Result<Vec<PathBuf>> {
    // The list was made on this platform. Naming it leaves out what the crates need on others, whatever the host is.
    let mut metadata = cargo(
        &root().join("xtask/judges").join(list),
        "metadata --locked --format-version 1 --filter-platform x86_64-unknown-linux-gnu",
    );
    let metadata: Value = serde_json::from_str(&system::output(&mut metadata)?)?;
    let packages = metadata["packages"].as_array().context("no packages")?;
    let others = packages
        .iter()
        .filter(|package| !package["source"].is_null());
    let folder = |package: &Value| {
        Some(
            Path::new(package["manifest_path"].as_str()?)
                .parent()?
                .into(),
        )
    };
    Ok(others.filter_map(folder).collect())
}

fn python_library() -> Result<Vec<PathBuf>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let folder = system::output(Command::new("python3").args(["-c", script]))?;
    let mut paths = files_under(Path::new(folder.trim()), Language::Python.extensions())?;
    paths.retain(|path| {
        !path
            .iter()
            .any(|part| part == "site-packages" || part == "dist-packages")
    });
    Ok(paths)
}

fn rust_sources() -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for folder in pinned_crates("rust")? {
        paths.extend(files_under(&folder, Language::Rust.extensions())?);
    }
    Ok(paths)
}

/// The sources of SQLite, Lua and zlib, after preprocessing.
fn c_sources() -> Result<Vec<File>> {
    let mut paths = Vec::new();
    for package in pinned_crates("c")? {
        let folders = C_FOLDERS.iter().map(|folder| package.join(folder));
        for folder in folders.filter(|folder| folder.is_dir()) {
            paths.extend(c_files_in(&folder)?);
        }
    }
    preprocessed(paths)
}

/// The C files that are directly in a folder.
fn c_files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = files_under(folder, &["c"])?;
    paths.retain(|path| path.parent() == Some(folder));
    Ok(paths)
}

fn preprocessed(mut paths: Vec<PathBuf>) -> Result<Vec<File>> {
    paths.sort();
    let file = |path: PathBuf| {
        let text = with_gcc::preprocess(&path)?;
        Ok(File { path, text })
    };
    paths.into_iter().map(file).collect()
}

/// A folder of the JDK's sources, such as `java.base/java/util`.
pub fn jdk_sources(folder: &str) -> Result<PathBuf> {
    let module = folder.split('/').next().unwrap_or(folder);
    let unpacked = unpacked_once(module, |to| {
        let jdk = judges::jdk()?;
        let mut jar = Command::new(jdk.join("bin/jar"));
        jar.arg("xf").arg(jdk.join("lib/src.zip")).arg(module);
        system::output(jar.current_dir(to)).map(drop)
    })?;
    Ok(unpacked.join(folder))
}

/// A folder under `target`. If it is not there yet, `unpack` fills it, and it is kept only if that succeeds.
pub fn unpacked_once(name: &str, unpack: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let packages = root().join("target/corpus/packages");
    let folder = packages.join(name);
    if !folder.is_dir() {
        std::fs::create_dir_all(&packages)?;
        let scratch = tempfile::tempdir_in(&packages)?;
        unpack(scratch.path())?;
        std::fs::rename(scratch.keep(), &folder)?;
    }
    Ok(folder)
}

fn npm_packages() -> Result<Vec<PathBuf>> {
    let modules = judges::npm_folder()?.join("node_modules");
    let mut paths = Vec::new();
    for package in ["lodash", "lodash-es", "react-dom", "typescript"] {
        paths.extend(files_under(
            &modules.join(package),
            Language::JavaScript.extensions(),
        )?);
    }
    Ok(paths)
}
