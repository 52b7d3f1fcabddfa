//! The parts of the report, which the playground shows too. A grammar's text gets into them only through
//! [`markup::escape`], or through the `railroad` crate, which escapes it itself.

pub mod findings;
pub mod grid;
pub mod markup;
pub mod page;
mod railroad;
pub mod rules;
pub mod search;
pub mod tree;
