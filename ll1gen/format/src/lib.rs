//! Formats grammar files. This crate is a part of the command line, and can change in any release.
//!
//! ```
//! let formatted = ll1gen_format::format("list.ll".as_ref(), "list='['item*']';item='x';").unwrap();
//! assert_eq!(formatted, "list = '[' item* ']';\nitem = 'x';\n");
//! ```

#![forbid(unsafe_code)]

mod bnf;
mod ll;
pub mod notation;
mod saved;

use std::path::Path;

use ll1gen::tooling::{Code, Diagnostic, Notation, Run, Span};

use ll::Paragraphs;
pub use saved::Saved;

/// A grammar's text in our style, with LF at the end of each line. `path` tells its notation, and is not read.
///
/// # Errors
/// If the text has a syntax error. The run holds its diagnostics.
///
/// ```
/// let run = ll1gen_format::format("list.ll".as_ref(), "list = (").unwrap_err();
/// assert_eq!(run.diagnostics.errors(), 1);
/// ```
pub fn format(path: &Path, text: &str) -> Result<String, Box<Run>> {
    format_with(path, text.into(), Paragraphs::AsWritten)
}

/// Like [`format()`], for the bytes of a file. The result keeps the file's encoding and line ends.
///
/// # Errors
/// If the file cannot be decoded, is too large, or has a syntax error.
///
/// ```
/// let formatted = ll1gen_format::format_bytes("a.ll".as_ref(), b"a='x';\r\n").unwrap();
/// assert_eq!(formatted, b"a = 'x';\r\n");
/// ```
pub fn format_bytes(path: &Path, bytes: &[u8]) -> Result<Vec<u8>, Box<Run>> {
    let text = format_with(path, bytes.into(), Paragraphs::AsWritten)?;
    Ok(Saved::of(bytes).encode(&text))
}

/// Like [`format()`], for the text of a `.ll` file that a program wrote. A declaration that takes several
/// lines gets an empty line on each side.
///
/// # Errors
/// If the text has a syntax error.
///
/// ```
/// let formatted = ll1gen_format::format_generated("a = b -> B | 'c' -> C; b = 'b';").unwrap();
/// assert_eq!(formatted, "a = b   -> B\n  | 'c' -> C;\n\nb = 'b';\n");
/// ```
pub fn format_generated(text: &str) -> Result<String, Box<Run>> {
    format_with(
        "generated.ll".as_ref(),
        text.into(),
        Paragraphs::AroundLongItems,
    )
}

fn format_with(path: &Path, bytes: Vec<u8>, paragraphs: Paragraphs) -> Result<String, Box<Run>> {
    let mut run = Box::new(Run::default());
    // The syntax check also limits how deeply brackets nest, which keeps the recursive formatter within its stack.
    let Some(notation) = run.check_syntax(path, bytes) else {
        return Err(run);
    };
    let text = &run.sources.files[0].text;
    let formatted = match notation {
        Notation::Ll => ll::format(text, paragraphs),
        Notation::Bnf => Some(bnf::format(text)),
    };
    formatted.ok_or_else(|| {
        let message = "this file cannot be formatted without a change to what it says";
        let error = Diagnostic::new(Code::Unsupported, Span::default(), message);
        let help = "if a keyword touches a quote, as in left'+', put a space between them";
        run.diagnostics.push(error.help(help));
        run
    })
}
