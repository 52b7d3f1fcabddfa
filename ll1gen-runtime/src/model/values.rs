//! `@value(path)`: converts a token's text with `FromStr`.

use alloc::string::{String, ToString};
use core::fmt::{Debug, Display};
use core::str::FromStr;

/// What a type in `@value` must be.
pub trait TokenValue: FromStr + Clone + Debug + PartialEq + Send + 'static {}

impl<T: FromStr + Clone + Debug + PartialEq + Send + 'static> TokenValue for T {}

/// `str::parse`, with all the bounds of a value in one place. The compiler then reports any that a type lacks on the
/// generated line that quotes the grammar.
#[inline]
pub fn parse_value<T: TokenValue>(text: &str) -> Result<T, T::Err> {
    text.parse()
}

/// The error of a `FromStr`, which need not implement `Display`.
///
/// `(&Reason(error)).message()` calls [`HasMessage`] if it can, and otherwise [`LacksMessage`], since the compiler
/// tries a receiver as it is before it tries a reference to it.
pub struct Reason<E>(pub E);

/// For an error that can be displayed.
pub trait HasMessage {
    /// What it displays.
    fn message(&self) -> String;
}

impl<E: Display> HasMessage for Reason<E> {
    fn message(&self) -> String {
        self.0.to_string()
    }
}

/// For any other error.
pub trait LacksMessage {
    /// An empty string.
    fn message(&self) -> String {
        String::new()
    }
}

impl<E> LacksMessage for &Reason<E> {}
