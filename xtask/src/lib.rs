//! The project's tasks. They are a library so that tests can call them.

#![allow(missing_docs, reason = "nothing here is published")]

#[cfg(feature = "measuring")]
pub mod bench;
pub mod clients;
#[cfg(feature = "measuring")]
pub mod conformance;
#[cfg(feature = "measuring")]
mod corpus;
pub mod goldens;
#[cfg(any(test, feature = "measuring"))]
pub mod imports;
pub mod manual;
mod npm;
pub mod packages;
mod pest_reader;
#[cfg(feature = "measuring")]
pub mod recovery;
pub mod system;
pub mod targets;
mod transcript;
