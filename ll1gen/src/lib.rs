//! A parser generator for build scripts.
//!
//! Write a grammar the way the language's manual does. ll1gen either proves it deterministic and writes a module of
//! static tables, which parse in linear time and never overflow the stack, or shows an input that it cannot decide
//! and how to mend that. With `option lookahead = any;` or `option ambiguity = first;` it takes what it cannot
//! prove, and parses exactly that language.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), ll1gen::Error> {
//!     ll1gen::compile("expr.ll")
//! }
//! ```
//!
//! The crate that uses the module depends on `ll1gen-runtime`, and includes it with
//! `ll1gen_runtime::include_grammar!(pub mod expr);`.

#![forbid(unsafe_code)]
#![allow(
    clippy::result_large_err,
    reason = "diagnostics are rare, and are moved once"
)]
#![cfg_attr(
    not(feature = "tooling"),
    allow(
        dead_code,
        unused_imports,
        reason = "only the tools use some of the stages' items"
    )
)]

// `docs/architecture.md` has the stages in order, and `pipeline` runs them.
mod analysis;
mod automaton;
mod base;
mod builder;
mod emit;
mod error;
mod explain;
mod files;
mod grammar;
mod language;
mod model;
mod pipeline;
#[cfg(feature = "sample")]
mod sample;
mod scanner;
mod schema;
mod syntax;
mod tables;
#[cfg(test)]
mod tests;
#[cfg(feature = "tooling")]
pub mod tooling;

pub use builder::Builder;
pub use emit::Backend;
pub use error::Error;
pub use grammar::Ambiguity;
pub use language::Language;
#[cfg(feature = "sample")]
pub use sample::Sampler;
pub use syntax::Symbols;

/// Compiles a `.ll` or `.bnf` file to `$OUT_DIR/<its name>.rs`. Call it from a build script.
///
/// The path is relative to the package. [`Builder`] has the options.
///
/// # Errors
/// If the grammar has mistakes, or a file cannot be read or written.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
/// # // SAFETY: this program has one thread.
/// # unsafe { std::env::set_var("OUT_DIR", ".") };
/// ll1gen::compile("sums.ll")?;
/// # assert!(std::fs::exists("sums.rs")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compile(grammar: impl AsRef<std::path::Path>) -> Result<(), Error> {
    Builder::new().compile(grammar)
}
