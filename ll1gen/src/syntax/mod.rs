//! From files to declarations: the readers of both notations, and imports.

pub mod ast;
mod bnf;
mod dialects;
mod externals;
mod format;
mod layout;
mod ll;
mod mistakes;
mod readers;

use std::io;
use std::path::{Path, PathBuf};

use crate::base::decode::decode;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::{Sources, Span};
use ast::Item;
pub use bnf::{Role, Symbols, Typed, TypedWord};
pub use dialects::{combine, left_over};
pub use format::Format;
pub use ll::{doc_comment, read_alike};

/// How a grammar is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// A `.ll` file.
    Ll,
    /// A `.bnf` file.
    Bnf,
}

/// What [`read`] finds.
pub struct Declarations {
    /// Those of the grammar's own file, followed by those of its imports.
    pub items: Vec<Item>,
    pub notation: Notation,
    pub typed: Typed,
}

/// Reads a file: a name that is the same for every path to it, and its bytes.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> io::Result<(PathBuf, Vec<u8>)>;

/// Reads a grammar and its imports. `symbols` is for a `.bnf` file.
pub fn read(
    path: &Path,
    (identity, bytes): (PathBuf, Vec<u8>),
    read_file: ReadFile<'_>,
    symbols: Option<Symbols>,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Declarations {
    let mut reader = FileReader {
        read_file,
        sources,
        diagnostics,
        seen: Vec::new(),
        open: Vec::new(),
        symbols,
        found: Declarations {
            items: Vec::new(),
            notation: Notation::Ll,
            typed: Typed::default(),
        },
    };
    reader.file(path, identity, bytes);
    reader.found
}

/// The declarations of `.ll` files that [`read`] has found before, perhaps with their texts edited. They are
/// [combined](combine).
pub fn read_again(sources: &Sources, diagnostics: &mut Diagnostics) -> Vec<Item> {
    let files = sources.files.iter().zip(0..);
    let items = files.flat_map(|(file, number)| ll::read(&file.text, number, diagnostics));
    combine(items.collect(), sources, diagnostics)
}

struct FileReader<'a> {
    read_file: ReadFile<'a>,
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    /// The identity of each file in `sources`.
    seen: Vec<PathBuf>,
    /// The files that import each other down to the present one.
    open: Vec<usize>,
    symbols: Option<Symbols>,
    found: Declarations,
}

impl FileReader<'_> {
    fn file(&mut self, path: &Path, identity: PathBuf, bytes: Vec<u8>) {
        self.seen.push(identity);
        let so_far: usize = self.sources.files.iter().map(|file| file.text.len()).sum();
        if so_far + bytes.len() > limits::SOURCE_BYTES {
            let span = Span::new(self.sources.add(path.into(), ""), 0, 0);
            return self.diagnostics.push(Diagnostic::limit(
                span,
                "bytes in the grammar",
                limits::SOURCE_BYTES,
            ));
        }
        let decoded = decode(bytes);
        let file = self.sources.add(
            path.into(),
            decoded.as_ref().unwrap_or_else(|fault| &fault.before),
        );
        let text = &self.sources.files[file as usize].text;
        if let Err(fault) = decoded {
            let span = Span::new(file, text.len(), text.len());
            return self
                .diagnostics
                .push(Diagnostic::new(Code::Encoding, span, fault.message));
        }
        let format = Format::of(path, text).unwrap_or(Format::Ll);
        let items = match format.notation() {
            None => return self.diagnostics.push(format.refusal(Span::new(file, 0, 0))),
            Some(Notation::Bnf) if self.open.is_empty() => {
                let (items, typed) = bnf::read(text, file, self.symbols, self.diagnostics);
                (self.found.notation, self.found.typed) = (Notation::Bnf, typed);
                items
            }
            Some(_) => ll::read(text, file, self.diagnostics),
        };
        let (imports, own): (Vec<_>, Vec<_>) = items
            .into_iter()
            .partition(|item| matches!(item, Item::Import(_)));
        self.found.items.extend(own);
        self.open.push(file as usize);
        for import in imports {
            if let Item::Import(name) = import {
                let imported = self.import(&path.with_file_name(&name.text), name.span);
                let imports = &mut self.sources.files[file as usize].imports;
                imports.extend(self.diagnostics.check(imported));
            }
        }
        self.open.pop();
    }

    /// Reads a file unless that has been done, and returns its number.
    fn import(&mut self, path: &Path, span: Span) -> Result<usize, Diagnostic> {
        let error = |message| Diagnostic::new(Code::Import, span, message);
        if Format::named(path) == Some(Format::Bnf) {
            return Err(error("only `.ll` files can be imported".to_string()));
        }
        let (identity, bytes) = (self.read_file)(path)
            .map_err(|cause| error(format!("cannot read `{}`: {cause}", path.display())))?;
        match self.seen.iter().position(|seen| *seen == identity) {
            Some(file) if self.open.contains(&file) => {
                let cycle = self
                    .open
                    .iter()
                    .skip_while(|&&open| open != file)
                    .chain([&file]);
                let names: Vec<_> = cycle
                    .map(|&file| self.sources.files[file].path.display().to_string())
                    .collect();
                Err(error(format!(
                    "these files import each other: {}",
                    names.join(" -> ")
                ))
                .help("all files share their names, so this import can be removed"))
            }
            Some(file) => Ok(file),
            None if self.seen.len() == limits::FILES => {
                Err(Diagnostic::limit(span, "files", limits::FILES))
            }
            None if self.open.len() > limits::NESTING => {
                Err(Diagnostic::limit(span, "nested imports", limits::NESTING))
            }
            None => {
                let file = self.seen.len();
                self.file(path, identity, bytes);
                Ok(file)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn imports_follow_their_importer_and_a_broken_item_is_left_out() {
        let read_file = |path: &Path| Ok((path.into(), b"c = 'c';".to_vec()));
        let root = ("a.ll".into(), b"import 'c.ll'; a = ( ; b = c;".to_vec());
        let mut diagnostics = Diagnostics::default();
        let items = read(
            "a.ll".as_ref(),
            root,
            &read_file,
            None,
            &mut Sources::default(),
            &mut diagnostics,
        )
        .items;
        let [Item::Rule(first), Item::Rule(second)] = &items[..] else {
            panic!("{items:?}")
        };
        assert_eq!([&first.name.text, &second.name.text], ["b", "c"]);
        assert_eq!(diagnostics.errors(), 1);
    }
}
