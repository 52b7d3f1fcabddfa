//! Random grammars that mix features, and random texts for them. A seed always gives the same ones.

mod grammars;
pub mod models;
mod texts;

pub use grammars::{Drawn, FEATURES, Feature, Mode, draw};
pub use texts::texts;
