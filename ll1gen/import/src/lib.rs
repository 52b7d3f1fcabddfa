//! The code of `ll1gen import`. It **can change in any release**.
//!
//! Each format has a reader that builds a document. The passes in `mend` make that a grammar which ll1gen
//! takes, and `write` prints it.

#![forbid(unsafe_code)]
#![allow(
    clippy::result_large_err,
    reason = "diagnostics are rare, and are moved once"
)]

mod antlr;
mod bnf;
mod ebnf;
mod lalrpop;
mod mend;
mod model;
mod readers;
mod source;
mod wishes;
mod write;
mod yacc;

use std::io;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Code, Diagnostic, Diagnostics, Format, Options, ReadFile, Sources, Span};
use source::Original;
pub use wishes::Wishes;

/// What came of an import.
#[derive(Debug)]
pub struct Imported {
    /// The `.ll` file, unless there is an error.
    pub text: Option<String>,
    /// The files that were read.
    pub sources: Sources,
    /// The errors and warnings, which point into those files.
    pub diagnostics: Diagnostics,
}

/// Makes one `.ll` grammar of some files.
///
/// # Errors
/// With the one of `paths` that cannot be read, and the cause.
///
/// ```
/// let original = b"grammar Sum; sum : sum '+' sum | N ; N : [0-9]+ ;";
/// let read_file = |path: &std::path::Path| Ok((path.into(), original.to_vec()));
/// let imported = ll1gen_import::import(&["Sum.g4".into()], Default::default(), &read_file).unwrap();
/// assert!(imported.text.unwrap().starts_with("left \"+\";"));
/// ```
pub fn import<'a>(
    paths: &'a [PathBuf],
    wishes: Wishes<'_>,
    read_file: ReadFile<'_>,
) -> Result<Imported, (&'a Path, io::Error)> {
    let mut original = Original::new(read_file);
    let mut files = Vec::new();
    for path in paths {
        files.push(
            original
                .open(path)
                .map_err(|cause| (path.as_path(), cause))?,
        );
    }
    files.sort_unstable();
    files.dedup();
    let text = translate(&files, &wishes, &mut original);
    Ok(Imported {
        text,
        sources: original.sources,
        diagnostics: original.diagnostics,
    })
}

fn translate(files: &[u32], wishes: &Wishes<'_>, original: &mut Original<'_>) -> Option<String> {
    original.require_clean()?;
    let format = format(files, original);
    let (file, start) = (*files.first()?, wishes.start);
    let document = match original.diagnostics.check(format)? {
        Format::Antlr => return Some(antlr::grammar(files, wishes, original)?.report(original)),
        Format::Yacc => yacc::document(file, original),
        Format::Lalrpop => lalrpop::document(file, original),
        Format::Ebnf => ebnf::document(file, start, original),
        _ => {
            let symbols = wishes.symbols;
            bnf::document(
                file,
                Options {
                    symbols,
                    ..Options::default()
                },
                original,
            )
        }
    };
    Some(mend::finish(document?, wishes, original)?.report(original))
}

/// The format of the files, if it can be imported.
fn format(files: &[u32], original: &Original<'_>) -> Result<Format, Diagnostic> {
    let mut found = Format::Bnf;
    for &number in files {
        let file = &original.sources.files[number as usize];
        let span = Span::new(number, 0, 0);
        let error = |message| Diagnostic::new(Code::Import, span, message);
        // A simple grammar in EBNF also reads as one of ours.
        let named =
            Format::named(&file.path).filter(|named| !matches!(named, Format::Ll | Format::Bnf));
        found = match named.or_else(|| Format::of(&file.path, &file.text)) {
            Some(Format::Ll) => return Err(error("this is a `.ll` grammar already")),
            Some(format @ (Format::Pest | Format::Abnf)) => return Err(format.refusal(span)),
            Some(format) => format,
            None => {
                return Err(error("the format of this file is not known")
                    .help("end its name in `.g4`, `.y`, `.lalrpop`, `.ebnf` or `.bnf`"));
            }
        };
        if found != Format::Antlr && files.len() > 1 {
            return Err(error("only a grammar for ANTLR can have several files")
                .help("import one at a time"));
        }
    }
    Ok(found)
}
