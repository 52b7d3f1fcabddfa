//! The generator's dealings with the file system.

use std::fs::{File, Metadata};
use std::io::{self, Read as _, Write as _};
use std::path::{Path, PathBuf};

use crate::base::limits;

/// The most symbolic links that are followed in a row, as on Linux.
const MOST_LINKS: usize = 40;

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

/// Gives a file a new text, and leaves it alone if it has this text already, so that nothing is rebuilt.
///
/// The file keeps its permissions, its owner and the links to it. It is replaced in one step, unless that would lose
/// its owner or a hard link.
///
/// # Errors
/// If the file is read-only, or cannot be written.
pub fn write_if_changed(path: &Path, text: impl AsRef<[u8]>) -> io::Result<()> {
    let text = text.as_ref();
    let old = std::fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, text);
    }
    let target = follow_links(path)?;
    if std::fs::read(&target).is_ok_and(|old| old == text) {
        return Ok(());
    }
    let users_file = old.as_ref().filter(|_| !is_build_output(path));
    if let Some(old) = users_file {
        require_writable(&target, old)?;
    }
    // The text goes to a new file even before a write in place. A full disk then shows while the old text is intact.
    let (temporary, file) = create_beside(&target)?;
    let can_replace = users_file.is_none_or(|old| prepare_to_replace(&file, old));
    let written = fill(file, text, old).and_then(|()| match can_replace {
        true => std::fs::rename(&temporary, &target),
        false => overwrite(&target, text),
    });
    if written.is_err() || !can_replace {
        std::fs::remove_file(&temporary).unwrap_or_default();
    }
    written
}

/// The file that a path leads to through symbolic links. That file need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..=MOST_LINKS {
        match std::fs::read_link(&path) {
            Ok(target) => path = path.with_file_name(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Whether a file is in a build script's `OUT_DIR`. A build cache may restore such a file as a read-only hard link to
/// its own copy. The build must then go on and that copy must not change, so the file is always replaced.
fn is_build_output(path: &Path) -> bool {
    let folder = std::env::var_os("OUT_DIR");
    folder.is_some_and(|folder| !folder.is_empty() && path.starts_with(folder))
}

/// A rename needs only the folder's permission, so the file's own permission is checked here.
fn require_writable(path: &Path, old: &Metadata) -> io::Result<()> {
    // The system would let root open a read-only file.
    if old.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    File::options().write(true).open(path).map(drop)
}

/// Gives a new file the owner of the old one. Returns `false` if that is not allowed, or if the old file has hard links.
#[cfg(unix)]
fn prepare_to_replace(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt as _, fchown};

    let owner = |facts: &Metadata| (facts.uid(), facts.gid());
    let has_same_owner = new.metadata().is_ok_and(|new| owner(&new) == owner(old));
    old.nlink() <= 1 && (has_same_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

/// On other systems, the standard library tells neither a file's owner nor its number of links.
#[cfg(not(unix))]
fn prepare_to_replace(_: &File, _: &Metadata) -> bool {
    true
}

/// Writes a file in place, and puts the old text back if that fails.
fn overwrite(path: &Path, text: &[u8]) -> io::Result<()> {
    let old = std::fs::read(path)?;
    let write = |text: &[u8]| {
        // The file is cut to size last, so that it keeps the disk space which the old text needs.
        let mut file = File::options().write(true).open(path)?;
        file.write_all(text)?;
        file.set_len(text.len() as u64)
    };
    write(text).inspect_err(|_| write(&old).unwrap_or_default())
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

/// Gives a new file the permissions of the file that it will replace, writes it, and closes it.
fn fill(mut file: File, text: &[u8], replaced: Option<Metadata>) -> io::Result<()> {
    // The permissions come first, so that the text of a private file is never open to others.
    if let Some(old) = replaced {
        file.set_permissions(old.permissions())?;
    }
    file.write_all(text)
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
