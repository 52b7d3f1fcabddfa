//! The texts of a grammar's files, and places in them.

use std::path::PathBuf;

use super::decode::normalise_line_ends;

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// An index into [`Sources::files`].
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes `start..end` of a file.
    pub fn new(file: u32, start: usize, end: usize) -> Self {
        Self {
            file,
            start: start as u32,
            end: end as u32,
        }
    }

    /// The empty span where it starts.
    pub fn before(self) -> Self {
        Self {
            end: self.start,
            ..self
        }
    }

    /// The empty span where it ends.
    pub fn after(self) -> Self {
        Self {
            start: self.end,
            ..self
        }
    }

    /// The span as a range of byte offsets.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether another span lies inside it.
    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// A change to a grammar's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What is replaced. For an insertion it is empty.
    pub span: Span,
    /// What is put there.
    pub text: String,
}

impl Edit {
    /// Puts a text at an empty span.
    pub(crate) fn insert(span: Span, text: &str) -> Self {
        let text = text.to_string();
        Self { span, text }
    }
}

/// One file. Its line breaks are all LF.
#[derive(Clone, Debug)]
pub struct File {
    /// The path by which it was found.
    pub path: PathBuf,
    /// Its decoded text.
    pub text: String,
    /// The files that it imports, as indices into [`Sources::files`].
    pub imports: Vec<usize>,
}

impl File {
    /// The last part of its path.
    pub(crate) fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }
}

/// The grammar's own file, then its imports.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// The files, indexed by [`Span::file`].
    pub files: Vec<File>,
}

impl Sources {
    /// Adds a file, and returns its number.
    pub fn add(&mut self, path: PathBuf, text: &str) -> u32 {
        self.files.push(File {
            path,
            text: normalise_line_ends(text),
            imports: Vec::new(),
        });
        self.files.len() as u32 - 1
    }

    /// The file that a span is in.
    pub fn file(&self, span: Span) -> &File {
        &self.files[span.file as usize]
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> &str {
        &self.file(span).text[span.range()]
    }

    /// The files after some edits, which are in the order of the text and do not overlap.
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let mut sources = self.clone();
        for Edit { span, text } in edits.iter().rev() {
            sources.files[span.file as usize]
                .text
                .replace_range(span.range(), text);
        }
        sources
    }

    /// The line and the column where a span starts, both from 1.
    pub fn locate(&self, span: Span) -> (usize, usize) {
        let before = &self.file(span).text[..span.start as usize];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        (
            before.matches('\n').count() + 1,
            before[line_start..].chars().count() + 1,
        )
    }
}
