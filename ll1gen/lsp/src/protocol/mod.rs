//! The protocol's values: addresses, positions and semantic tokens, and the client that gets them.

mod client;
pub mod highlights;
mod positions;
pub mod uri;

pub use client::{Client, Level};
pub use positions::Positions;

/// The kinds of completion item that are used.
#[derive(Clone, Copy)]
pub enum ItemKind {
    Function = 3,
    Variable = 6,
    Class = 7,
    Module = 9,
    Value = 12,
    Keyword = 14,
    Constant = 21,
    TypeParameter = 25,
}
