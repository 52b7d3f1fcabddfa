//! The files of the original, and what there is to say about them.

mod comments;

use std::ops::Range;
use std::path::{Path, PathBuf};

pub use comments::Comments;
use ll1gen::tooling::{
    Code, Diagnostic, Diagnostics, ReadFile, Severity, Sources, Span, files, limits,
};
use ll1gen_runtime::{Error, Grammar};

/// The most nodes inside each other in a reader's tree. A level of brackets takes a few.
pub const MAX_DEPTH: usize = 3 * limits::NESTING;

pub struct Original<'a> {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    /// The errors for bytes that are no UTF-8. They do no harm in a comment, so they wait.
    stray_bytes: Vec<Diagnostic>,
    read_file: ReadFile<'a>,
    /// For each file of `sources`, a name that is the same for every path to it.
    identities: Vec<PathBuf>,
}

impl<'a> Original<'a> {
    pub fn new(read_file: ReadFile<'a>) -> Self {
        Self {
            sources: Sources::default(),
            diagnostics: Diagnostics::default(),
            stray_bytes: Vec::new(),
            read_file,
            identities: Vec::new(),
        }
    }

    /// Reads a file unless that has been done, and gives its number. One that is no text is reported.
    pub fn open(&mut self, path: &Path) -> std::io::Result<u32> {
        let (identity, bytes) = (self.read_file)(path)?;
        if let Some(known) = self.identities.iter().position(|known| *known == identity) {
            return Ok(known as u32);
        }
        if self.identities.len() == limits::FILES {
            return Err(std::io::Error::other(format!(
                "a grammar has {} files at most",
                limits::FILES
            )));
        }
        self.identities.push(identity);
        if bytes.len() > limits::SOURCE_BYTES {
            let file = self.sources.add(path.into(), "");
            let error = Diagnostic::limit(
                Span::new(file, 0, 0),
                "bytes in the grammar",
                limits::SOURCE_BYTES,
            );
            self.diagnostics.push(error);
            return Ok(file);
        }
        let fault = match files::decode(bytes.clone()) {
            Ok(text) => return Ok(self.sources.add(path.into(), &text)),
            Err(fault) => fault,
        };
        let is_utf8_so_far = bytes.starts_with(fault.before.as_bytes()) && !fault.before.is_empty();
        let text = if is_utf8_so_far {
            String::from_utf8_lossy(&bytes)
        } else {
            fault.before.as_str().into()
        };
        let file = self.sources.add(path.into(), &text);
        let at = files::normalise_line_ends(&fault.before).len();
        let error = Diagnostic::new(Code::Encoding, Span::new(file, at, at), fault.message);
        match is_utf8_so_far {
            true => self.stray_bytes.push(error),
            false => self.diagnostics.push(error),
        }
        Ok(file)
    }

    pub fn text(&self, file: u32) -> &str {
        &self.sources.files[file as usize].text
    }

    pub fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(code, span, message));
    }

    /// Reports the bytes that are no UTF-8: as errors if one of them is in the grammar itself.
    pub fn report_stray_bytes(&mut self, are_in_grammar: bool) {
        for mut report in self.stray_bytes.clone() {
            if !are_in_grammar {
                report.severity = Severity::Warning;
                report = report.note("only comments and code have such bytes");
            }
            self.diagnostics.push(report);
        }
    }

    /// Nothing if there has been an error.
    pub fn require_clean(&self) -> Option<()> {
        (self.diagnostics.errors() == 0).then_some(())
    }

    /// A reader's tree, or nothing once its error is reported.
    pub fn parsed<T, G: Grammar>(
        &mut self,
        file: u32,
        format: &str,
        tree: Result<T, Error<G>>,
    ) -> Option<T> {
        let explain = |error: Error<G>| {
            let mut diagnostic = match error.kind() {
                ll1gen_runtime::ErrorKind::Limit => {
                    Diagnostic::limit(span(file, error.span()), "nested brackets", limits::NESTING)
                }
                _ => Diagnostic::new(Code::Syntax, span(file, error.span()), error.message()),
            };
            if let Some(opener) = error.unclosed() {
                diagnostic = diagnostic.there(span(file, opener), "this is not closed");
            }
            diagnostic.note(format!("the file is read as {format}"))
        };
        if tree.is_err() {
            self.report_stray_bytes(true);
        }
        self.diagnostics.check(tree.map_err(explain))
    }

    /// Warns that some code is dropped which may change the language, and gives the comment for its place.
    pub fn drop_code(&mut self, span: Span, what: &str, effect: &str) -> String {
        let warning = Diagnostic::new(Code::Dropped, span, format!("this {what} is dropped"));
        self.diagnostics.push(warning.note(effect));
        let code: Vec<_> = self.sources.text(span).split_whitespace().collect();
        format!("// dropped {what}: {}", code.join(" "))
    }
}

pub fn span(file: u32, range: Range<usize>) -> Span {
    Span::new(file, range.start, range.end)
}
