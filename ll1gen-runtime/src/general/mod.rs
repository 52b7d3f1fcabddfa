//! The tables run with several stacks at once.
//!
//! The main loop has one stack and cannot go back. Three things need more: a decision that no bounded
//! lookahead makes, an exact error, and a repair. All of them ask what some stacks can do with a token.
//!
//! - [`stacks`] stores each distinct set of stacks once, as a number.
//! - [`effect`] says what one cell does to a stack.
//! - The [`Recogniser`] knows only *whether* the tokens fit, so its whole state is one number that can be
//!   kept and tried again. Errors, recovery and the contextual lexer use it.
//! - The [`Guide`] asks the recogniser what a `split` or `contextual` token is.
//! - The [`Explorer`] also knows *how*, and hands the main loop its choices.

pub(crate) mod effect;
mod explorer;
mod guide;
mod history;
mod race;
mod recogniser;
mod stacks;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

pub(crate) use explorer::Explorer;
pub(crate) use guide::{Context, Guide, Read};
pub use recogniser::{Config, Recogniser};
pub(crate) use stacks::EMPTY;

/// The steps that any input may take in following rivals.
const BASE_STEPS: u64 = 2_000_000;
/// The steps that each token adds to that. It keeps the time linear whatever the grammar.
pub const STEPS_A_TOKEN: u64 = 1_000;
/// The steps that each byte of input adds to two budgets: the explorer's, to return from the rules opened before
/// a fork; and that of the races between readings of split tokens.
const STEPS_A_BYTE: u64 = 100;

/// The most steps for this many tokens.
pub(crate) fn budget(tokens: u64) -> u64 {
    BASE_STEPS + STEPS_A_TOKEN * tokens
}

/// A heap sort is far less code than the usual one, and programs link this for their errors.
pub(crate) fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    BinaryHeap::from(items).into_sorted_vec()
}
