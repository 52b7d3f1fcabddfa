//! Finds the parts of a grammar that no text uses.
//!
//! `parts` lists the parts, and `tracker` works out from a tree which of them its text has used. `examples` looks for a
//! sentence that uses a part.

mod examples;
mod parts;
mod tracker;

pub use examples::Examples;
pub use parts::{Kind, Part};
pub use tracker::Tracker;
