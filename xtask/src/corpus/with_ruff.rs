//! What ruff's parser says of Python source.

use anyhow::Result;
use ruff_python_ast::PythonVersion;
use ruff_python_parser::{Mode, ParseOptions, parse_unchecked};

/// The first syntax error in Python 3.13, or nothing.
pub(super) fn error(text: &str) -> Result<String> {
    let options = ParseOptions::from(Mode::Module).with_target_version(PythonVersion::PY313);
    let parsed = parse_unchecked(text, options);
    let errors = parsed.errors().iter().map(|error| error.error.to_string());
    let unsupported = parsed.unsupported_syntax_errors().iter();
    let mut messages = errors.chain(unsupported.map(ToString::to_string));
    Ok(messages.next().unwrap_or_default())
}
