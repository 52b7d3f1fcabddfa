//! The grammars of real languages.

mod cases;
mod large_languages;
mod own_format;
mod scanned_languages;
