//! The language server and the playground, as real processes.

mod client;
mod grammars;
mod language;
mod playground;
