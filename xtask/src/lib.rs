//! The project's tasks. They are a library so that tests can call them.

#![allow(missing_docs, reason = "nothing here is published")]

pub mod aarch64;
pub mod bench;
pub mod clients;
pub mod conformance;
mod corpus;
pub mod goldens;
pub mod imports;
pub mod manual;
mod npm;
pub mod packages;
pub mod recovery;
pub mod system;
mod transcript;
