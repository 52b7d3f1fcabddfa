//! Runs the user's scanner beside the lexer.
//!
//! A scanner has a state, which it builds from the tokens and nodes that it hears of. Only the main loop knows the
//! nodes, and it never goes back. But lookahead and recovery read tokens that the main loop has not come to, or never
//! will. So a scanner is asked in three ways:
//!
//! | who reads | what is asked | where |
//! |---|---|---|
//! | the main loop | the scanner itself, which hears from the loop's sink | [`live`], [`sink`] |
//! | lookahead | a clone of it, which hears only of the tokens in between | [`live`] |
//! | errors, recovery and completion | a clone from a checkpoint, with a main loop of its own | [`replay`] |
//!
//! The [`log`] records the tokens and the answers, so that all three get the same token at the same place.

mod api;
mod checked;
mod live;
mod log;
mod replay;
mod sink;

pub use api::{NoScanner, Scanner, Scans, Wanted};
pub(crate) use live::LiveSource;
pub(crate) use replay::ReplaySource;
