//! The protocol's messages and values, and the client that gets them.

pub mod capabilities;
mod client;
pub mod highlights;
pub mod message;
mod positions;
pub mod transport;
pub mod uri;

pub use capabilities::{Capabilities, FixForm, ItemKind, Markup, SymbolKind};
pub use client::{Client, Edits, Level};
pub use positions::Positions;
