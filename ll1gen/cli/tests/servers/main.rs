//! The language server and the playground, as real processes.

mod able_editor;
mod addresses;
mod capabilities;
mod client;
mod connection;
mod grammars;
mod importers;
mod language;
mod messages;
mod playground;
