//! Explains what is wrong with tokens: ties, tokens that the lexer never makes, and places where a token can never
//! come.
//!
//! As with conflicts, a help suggests an edit only after the edit has been tried: the grammar is read again with the
//! edit, and its lexer is built. Its parser is built too if the check needs it.

mod dead;
mod fixes;
mod line_breaks;
mod mode_fixes;
mod overlaps;
mod sentences;
mod trial;

pub use dead::warn_of_dead_tokens;
pub use line_breaks::warn_of_line_breaks;
pub use overlaps::{report_competing_ties, report_overlaps};
pub use trial::TokenTrials;
