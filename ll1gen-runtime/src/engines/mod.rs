//! The engines, which answer the questions that one token and one stack cannot.
//!
//! The main loop has one stack and never goes back. So it asks for help with two questions:
//!
//! 1. **Which way** does a decision go, if the present token does not tell?
//! 2. **Does a token fit** next? The lexer asks this at a `split` or `contextual` token, and recovery at an error.
//!
//! All engines keep one contract. An engine is given the parser's stack and the tokens that follow, and it changes
//! neither. It gives the exact answer or it gives up; it never guesses. So the choice of an engine changes only the
//! time that a parse takes. [`meta`] makes that choice, and tries the cheapest engine first.
//!
//! | engine | answers | gives up |
//! |---|---|---|
//! | [`peek`] | which way | at a fork, or at a token that the quick path cannot read |
//! | [`probe`] | both | after a few hundred steps |
//! | [`explorer`] | which way | only when its budget of steps is spent, which is a `Limit` error |
//! | [`guide::race`] | which way to read a `split` token | only when its budget of steps is spent, which is a `Limit` error |
//! | [`recogniser`] | whether a token fits | only when its budget of steps is spent, which is a `Limit` error |
//!
//! A *fork* is a decision that no bounded lookahead can make. The engines share the rest of this folder:
//! [`lookahead`] holds the tokens that they have read, [`cells`] runs a cell for them, [`stacks`] stores sets of
//! stacks, and [`guide`] uses their answers to read a token.

mod cells;
mod explorer;
pub(crate) mod guide;
mod lookahead;
mod meta;
pub(crate) mod peek;
mod probe;
mod recogniser;
mod stacks;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

pub(crate) use lookahead::{Lookahead, read_quickly};
pub(crate) use meta::{Engines, Oracle};
pub(crate) use peek::Position;
pub use recogniser::{Config, Recogniser};

/// The steps that an engine may take on any input.
const BASE_STEPS: u64 = 2_000_000;
/// The steps that each token adds to that budget. This keeps the time linear, whatever the grammar.
pub const STEPS_A_TOKEN: u64 = 1_000;
/// The steps that each byte of input adds to two budgets: the explorer's, since it may have to return from all the
/// rules that were opened before a fork; and the budget of the races between the ways to read split tokens.
const STEPS_A_BYTE: u64 = 100;

/// The most steps that an engine may take for this many tokens.
fn budget(tokens: u64) -> u64 {
    BASE_STEPS + STEPS_A_TOKEN * tokens
}

/// Heapsort, which compiles to far less code than the standard sort. That matters because every parser links this
/// function to word its errors.
pub(crate) fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    BinaryHeap::from(items).into_sorted_vec()
}
