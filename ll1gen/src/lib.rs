//! A parser generator for build scripts.
//!
//! Write a grammar the way the language's manual does. ll1gen either proves it deterministic and writes a module of
//! static tables, which parse in linear time and never overflow the stack, or shows an input that it cannot decide
//! and how to mend that.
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

// The stages, in order. They are public for the command line and the tests, but are not public API: they are hidden
// from the documentation and can change in any release.
#[doc(hidden)]
pub mod base;

#[doc(hidden)]
pub mod syntax;

#[doc(hidden)]
pub mod grammar;

#[doc(hidden)]
pub mod analysis;

#[doc(hidden)]
pub mod scanner;

#[doc(hidden)]
pub mod automaton;

#[doc(hidden)]
pub mod explain;

#[doc(hidden)]
pub mod tables;

#[doc(hidden)]
pub mod schema;

#[doc(hidden)]
pub mod emit;

#[doc(hidden)]
pub mod pipeline;

#[doc(hidden)]
pub mod files;

mod builder;
mod error;
#[cfg(feature = "sample")]
mod sample;

pub use builder::Builder;
pub use emit::Backend;
pub use error::Error;
#[cfg(feature = "sample")]
pub use sample::Sampler;

/// Compiles a `.ll` or `.bnf` file to `$OUT_DIR/<its name>.rs`. Call it from a build script.
///
/// The path is relative to the package. [`Builder`] has the options.
///
/// # Errors
/// If the grammar has mistakes, or a file cannot be read or written.
pub fn compile(grammar: impl AsRef<std::path::Path>) -> Result<(), Error> {
    Builder::new().compile(grammar)
}
