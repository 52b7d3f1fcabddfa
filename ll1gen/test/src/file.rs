//! A `.lltest` file on disk.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use ll1gen::tooling::files::{self, Encoding};

/// Where the cases of a grammar are.
pub fn cases_path(grammar: &Path) -> PathBuf {
    grammar.with_extension("lltest")
}

/// A file of cases, as it was when it was read.
pub struct CaseFile {
    pub(crate) path: PathBuf,
    /// `None` if there was no file.
    pub(crate) bytes: Option<Vec<u8>>,
    /// With the file's own line ends. It is empty if there was no file.
    pub text: String,
}

impl CaseFile {
    /// Reads a file, which need not exist.
    ///
    /// # Errors
    /// If it cannot be read or decoded.
    pub fn read(path: PathBuf) -> Result<Self, String> {
        let bytes = present_bytes(&path)?;
        let text = files::decode(bytes.clone().unwrap_or_default()).map_err(|fault| {
            let line = fault.before.matches('\n').count() + 1;
            format!("{}:{line}: {}", path.display(), fault.message)
        })?;
        Ok(Self { path, bytes, text })
    }

    /// Gives the file a new text, in the encoding that it had.
    ///
    /// # Errors
    /// If it cannot be written, or something else has changed it since it was read.
    pub fn replace(&self, text: &str) -> Result<(), String> {
        let name = self.path.display();
        let old = self.bytes.as_deref().unwrap_or_default();
        let (encoding, mark_length) = Encoding::detect(old);
        let new = [&old[..mark_length], &encoding.encode(text)].concat();
        // Two tests of the same cases may both make the same update.
        let present = present_bytes(&self.path)?;
        if present != self.bytes && present.as_ref() != Some(&new) {
            return Err(format!("`{name}` has just changed on disk; try again"));
        }
        files::write_if_changed(&self.path, new)
            .map_err(|cause| format!("cannot write `{name}`: {cause}"))
    }
}

fn present_bytes(path: &Path) -> Result<Option<Vec<u8>>, String> {
    match std::fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(format!("cannot read `{}`: {cause}", path.display())),
    }
}
