//! The error of a build script.

use std::fmt;
use std::path::Path;

use crate::base::render::{printable, render_all};
use crate::pipeline::Run;

/// Why a grammar could not be compiled.
///
/// `Display` and `Debug` both print the drawn diagnostics, so `?` in `main` and `unwrap()` read well.
///
/// ```
/// let error = ll1gen::compile("absent.ll").unwrap_err();
/// assert!(error.to_string().starts_with("cannot read `absent.ll`"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    text: String,
    codes: Vec<&'static str>,
}

impl Error {
    /// The code of each error in the grammar, such as `conflict`. There are none if the fault is elsewhere.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// std::fs::write("typo.ll", "list = itme*;")?;
    /// assert!(ll1gen::compile("typo.ll").unwrap_err().codes().eq(["undefined"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn codes(&self) -> impl Iterator<Item = &'static str> {
        self.codes.iter().copied()
    }

    pub(crate) fn rejected(run: &Run) -> Self {
        let codes = run
            .diagnostics
            .sorted()
            .into_iter()
            .filter(|one| one.is_error())
            .map(|one| one.code.name())
            .collect();
        let path = printable(&run.sources.files[0].path.display().to_string());
        Self {
            text: format!(
                "cannot build `{path}`\n\n{}{}",
                run.reading_note()
                    .map(|note| note + "\n")
                    .unwrap_or_default(),
                render_all(&run.diagnostics, &run.sources, false).trim_end()
            ),
            codes,
        }
    }

    pub(crate) fn io(verb: &str, path: &Path, cause: &std::io::Error) -> Self {
        Self::other(&format!("cannot {verb} `{}`: {cause}", path.display()))
    }

    pub(crate) fn other(message: &str) -> Self {
        Self {
            text: printable(message),
            codes: Vec::new(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Error {}
