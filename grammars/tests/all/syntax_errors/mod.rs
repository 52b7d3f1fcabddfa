//! What a parser says about the first error in a text.

mod common_messages;
mod position_and_expected;
