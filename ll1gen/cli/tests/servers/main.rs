//! The language server and the playground, as real processes.

mod able_editor;
mod client;
mod connection;
mod grammars;
mod language;
mod playground;
