//! The grammars of real languages.

mod large_languages;
mod small_languages;
