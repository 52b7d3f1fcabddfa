//! How a parser goes on after an error.

mod intended_repairs;
mod random_repairs;
pub mod recovered_text;
mod strategies;
mod windows;
