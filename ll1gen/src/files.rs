//! The generator's dealings with the file system.

use std::fs::{File, Metadata};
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
pub fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() {
        return Err(io::Error::new(
            io::ErrorKind::IsADirectory,
            "it is a folder, not a file",
        ));
    }
    File::open(path)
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
    let (temporary, file) = create_beside(&path)?;
    let replaced = fill(file, text, old).and_then(|()| std::fs::rename(&temporary, &path));
    if replaced.is_err() {
        std::fs::remove_file(&temporary).unwrap_or_default();
    }
    replaced
}

/// Creates a file with an unused name in the folder of `path`. The crate `tempfile` would add a second to each user's
/// cold build.
fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let name = format!(".ll1gen-{attempt}.tmp");
        let temporary = path.with_file_name(name);
        match File::create_new(&temporary) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((temporary, created?)),
        }
    }
}

/// Writes a new file, gives it the permissions of the file that it will replace, and closes it.
fn fill(mut file: File, text: &[u8], replaced: Option<Metadata>) -> io::Result<()> {
    file.write_all(text)?;
    replaced.map_or(Ok(()), |old| file.set_permissions(old.permissions()))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::write_if_changed;

    #[test]
    fn a_temporary_file_of_another_writer_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let [other, module] = [".ll1gen-0.tmp", "x.rs"].map(|name| folder.path().join(name));
        fs::write(&other, "other").unwrap();
        write_if_changed(&module, "ours").unwrap();
        let texts = [other, module].map(|path| fs::read_to_string(path).unwrap());
        assert_eq!(texts, ["other", "ours"]);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn a_failed_write_leaves_no_temporary_file() {
        let folder = tempfile::tempdir().unwrap();
        let too_long = folder.path().join("x".repeat(1_000));
        assert!(write_if_changed(&too_long, "ours").is_err());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}
