//! The grammars of real languages.

mod large_languages;
mod scanned_languages;
mod small_languages;
