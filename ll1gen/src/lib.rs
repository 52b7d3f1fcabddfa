//! A parser generator for build scripts.

extern crate alloc;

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
