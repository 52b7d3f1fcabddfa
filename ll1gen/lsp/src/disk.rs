//! Paths, and the signs that a file has changed.
//!
//! Only an absolute path names a file on disk. A relative path stands for a document that is somewhere else, and is
//! never looked up.

use std::fs::Metadata;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

/// The canonical path of a file. It is the same for every path to the file, even if the file has not been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let mut folders = path.ancestors().filter(|folder| folder.is_absolute());
    let resolved = folders.find_map(|folder| {
        let rest = path.strip_prefix(folder).ok()?;
        Some(folder.canonicalize().ok()?.join(rest))
    });
    without_dots(resolved.as_deref().unwrap_or(path))
}

/// A path to the same file without `.` and `..`. It keeps its symbolic links where it can, because an editor takes
/// each path for another document.
pub fn tidy(path: &Path) -> PathBuf {
    let plain = without_dots(path);
    if plain == path || identity(&plain) == identity(path) {
        return plain;
    }
    // A `..` after a link leads to the parent of the link's target.
    with_real_folder(path)
}

/// A path with the links among its folders resolved. The file itself may still be a link.
pub fn with_real_folder(path: &Path) -> PathBuf {
    match path.parent().zip(path.file_name()) {
        Some((folder, name)) => identity(folder).join(name),
        None => identity(path),
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}

/// What shows that a file has changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
    /// Tools such as `cp -p` put the time of modification back, but cannot put this time back.
    status_changed: (i64, i64),
}

impl Stamp {
    /// `None` if there is no regular file at the path.
    pub fn of(path: &Path) -> Option<Self> {
        if !path.is_absolute() {
            return None;
        }
        let facts = std::fs::metadata(path).ok().filter(Metadata::is_file)?;
        Some(Self {
            modified: facts.modified().ok()?,
            length: facts.len(),
            status_changed: status_changed(&facts),
        })
    }
}

#[cfg(unix)]
fn status_changed(facts: &Metadata) -> (i64, i64) {
    use std::os::unix::fs::MetadataExt as _;

    (facts.ctime(), facts.ctime_nsec())
}

#[cfg(not(unix))]
fn status_changed(_: &Metadata) -> (i64, i64) {
    (0, 0)
}
