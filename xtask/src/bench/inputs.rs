//! Writes the benchmark's inputs, with a folder for each language.

use std::path::Path;

use anyhow::{Result, ensure};

use super::projects::{Half, PROJECTS};
use crate::corpus::{File, Language, pinned_crates, seeded};
use crate::system::{self, has_extension};

/// Of a project with more text than this, only every so many files are taken. So no project outweighs the others, and
/// the slowest peer does not need minutes.
const PROJECT_BYTES: usize = 1_000_000;

/// Some packages with large, old or compiled JavaScript, and how the paths of those files begin.
const LARGE_SCRIPTS: [(&str, &str); 3] = [
    ("lodash", "lodash."),
    ("react-dom", "cjs/react-dom-client."),
    ("typescript", "lib/typescript.js"),
];

pub(super) fn gather(data: Option<&Path>, half: Half, folder: &Path) -> Result<()> {
    for (name, text) in json(data)? {
        system::write(&folder.join("json").join(name), text)?;
    }
    for projects in &PROJECTS {
        let mut files = Vec::new();
        for &(source, inside) in projects.in_half(half) {
            let mut own = source.files(projects.language, inside)?;
            own.retain(|file| projects.language.error(&file.text).is_none());
            ensure!(!own.is_empty(), "{source:?} has no file that parses");
            files.extend(sample(own));
        }
        store(&folder.join(projects.folder), files)?;
    }
    let scripts = Language::JavaScript.files()?;
    for (package, start) in LARGE_SCRIPTS {
        let start = format!("node_modules/{package}/{start}");
        let is_wanted = |file: &&File| file.path.to_string_lossy().contains(&start);
        store(
            &folder.join(package),
            scripts.iter().filter(is_wanted).cloned(),
        )?;
    }
    store(&folder.join("toml"), manifests(half)?)
}

/// The name and text of each JSON file.
fn json(data: Option<&Path>) -> Result<Vec<(String, String)>> {
    let Some(data) = data else {
        return Ok(vec![
            ("points.json".to_string(), seeded::points(1, 40_000)),
            ("records.json".to_string(), seeded::records(1, 3_000)),
        ]);
    };
    let mut paths = system::files(data)?;
    paths.retain(|path| has_extension(path, "json"));
    ensure!(!paths.is_empty(), "the folder has no .json files");
    paths
        .iter()
        .map(|path| Ok((system::name(path), system::read(path)?)))
        .collect()
}

fn sample(files: Vec<File>) -> impl Iterator<Item = File> {
    let bytes: usize = files.iter().map(|file| file.text.len()).sum();
    let step = bytes.div_ceil(PROJECT_BYTES).max(1);
    files.into_iter().step_by(step)
}

/// The files get numbers, which keep them apart and in order.
fn store(folder: &Path, files: impl IntoIterator<Item = File>) -> Result<()> {
    for (index, file) in files.into_iter().enumerate() {
        let name = format!("{index:05}-{}", system::name(&file.path));
        system::write(&folder.join(name), file.text)?;
    }
    Ok(())
}

/// The manifest of every second pinned crate, as its authors wrote it.
fn manifests(half: Half) -> Result<Vec<File>> {
    let mut folders = pinned_crates("rust")?;
    folders.sort();
    let first = usize::from(half == Half::HeldOut);
    let manifest = |folder: &Path| {
        let path = folder.join("Cargo.toml.orig");
        let text = system::read(&path)?;
        Ok(File { path, text })
    };
    let own = folders.iter().skip(first).step_by(2);
    own.map(|folder| manifest(folder)).collect()
}
