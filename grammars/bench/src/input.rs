//! The files that the parsers are timed on.

use std::path::Path;

pub struct Input {
    pub name: String,
    pub text: String,
}

/// The files of a folder, in the order of their names.
pub fn inputs(folder: &Path) -> Vec<Input> {
    let read = |entry: std::fs::DirEntry| Input {
        name: entry.file_name().to_string_lossy().into_owned(),
        text: std::fs::read_to_string(entry.path()).expect("an input is UTF-8"),
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut inputs: Vec<_> = entries.map(read).collect();
    inputs.sort_by(|a, b| a.name.cmp(&b.name));
    inputs
}
