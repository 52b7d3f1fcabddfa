//! The standard streams, the files that commands read and write, and the ways in which a command can fail.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use ll1gen::tooling::{files, printable};

/// Where a command reads and writes.
#[doc(hidden)]
pub struct Console<'a> {
    pub input: &'a mut dyn Read,
    pub out: &'a mut dyn Write,
    pub err: &'a mut dyn Write,
    /// Whether diagnostics are coloured.
    pub has_colour: bool,
}

pub(crate) enum Failure {
    /// The grammar or an input is wrong, and the user has been told how.
    Rejected,
    /// An argument or a file is wrong. The message is not printed yet.
    Usage(String),
    /// An argument or a file is wrong, and the user has been told how.
    Told,
    Output(io::Error),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::Output(cause)
    }
}

pub(crate) fn cannot(verb: &str, path: &Path, cause: &io::Error) -> String {
    format!("cannot {verb} `{}`: {cause}", path.display())
}

/// Runs `process` on each file. A bad file does not stop the others, but a failure to write the output does.
pub(crate) fn each_file(paths: &[PathBuf], mut process: impl FnMut(&Path) -> Outcome) -> Outcome {
    let mut verdict = Ok(());
    for path in paths {
        match process(path) {
            Ok(()) => {}
            Err(Failure::Rejected) => verdict = verdict.and(Err(Failure::Rejected)),
            Err(Failure::Told) => verdict = Err(Failure::Told),
            Err(other) => return verdict.and(Err(other)),
        }
    }
    verdict
}

impl Console<'_> {
    /// Flushes standard output, and then writes to standard error. Failures are ignored, since they cannot be reported.
    pub(crate) fn tell(&mut self, text: &str) {
        self.out.flush().unwrap_or_default();
        self.err.write_all(text.as_bytes()).unwrap_or_default();
    }

    pub(crate) fn complain(&mut self, message: &str) {
        self.tell(&format!("error: {}\n", printable(message)));
    }

    /// Reports at once that a file cannot be read or written, so that the command can go on to its next file.
    pub(crate) fn report_file_error(
        &mut self,
        verb: &str,
        path: &Path,
        cause: &io::Error,
    ) -> Failure {
        self.complain(&cannot(verb, path, cause));
        Failure::Told
    }

    /// Reads a file, or standard input for `-`. It stops after `limit + 1` bytes, so the caller can see
    /// that the file is too large.
    pub(crate) fn read(&mut self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            self.input.take(limit + 1).read_to_end(&mut bytes)?;
        } else {
            files::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    /// Writes a file as [`files::write_if_changed`] does. Without a path, or for `-`, it writes to standard output.
    pub(crate) fn write(&mut self, path: Option<&Path>, text: &str) -> Outcome {
        match path.filter(|path| *path != Path::new("-")) {
            Some(path) => files::write_if_changed(path, text)
                .map_err(|cause| Failure::Usage(cannot("write", path, &cause))),
            None => Ok(self.out.write_all(text.as_bytes())?),
        }
    }
}
