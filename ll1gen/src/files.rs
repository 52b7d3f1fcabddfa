//! The generator's dealings with the file system.

use std::io::{self, Read as _, Write as _};
use std::path::{Path, PathBuf};

use crate::base::limits;

/// A grammar file's canonical path and its bytes. No more is read than it takes to see that it is too large.
pub fn read(path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
    let mut bytes = Vec::new();
    open(path)?
        .take(limits::SOURCE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok((path.canonicalize().unwrap_or_else(|_| path.into()), bytes))
}

/// Opens a file for reading, and says so in the same words on every system if it is a folder.
pub fn open(path: &Path) -> io::Result<std::fs::File> {
    if path.is_dir() {
        return Err(io::Error::new(
            io::ErrorKind::IsADirectory,
            "it is a folder, not a file",
        ));
    }
    std::fs::File::open(path)
}

/// Replaces a file in one step, and leaves it alone if it has this text already, so that nothing is rebuilt.
pub fn write_if_changed(path: &Path, text: impl AsRef<[u8]>) -> io::Result<()> {
    let text = text.as_ref();
    let old = std::fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, text);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    if std::fs::read(&path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(".".as_ref());
    // Made like any new file, not private as temporary files are.
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(text)?;
    old.map_or(Ok(()), |old| {
        file.as_file().set_permissions(old.permissions())
    })?;
    file.persist(&path).map(drop).map_err(|error| error.error)
}
