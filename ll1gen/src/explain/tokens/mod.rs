//! Explains what is wrong with tokens: ties, tokens that the lexer never makes, and places where a token can never come.
//!
//! As with conflicts, an edit is tried before a help names it: the grammar is read again with the edit, and its lexer,
//! and if need be its parser, is built.

mod dead;
mod fixes;
mod line_breaks;
mod overlaps;
mod sentences;
mod trial;

pub use dead::warn_of_dead_tokens;
pub use line_breaks::warn_of_line_breaks;
pub use overlaps::{report_competing_ties, report_overlaps};
pub use trial::TokenTrials;
