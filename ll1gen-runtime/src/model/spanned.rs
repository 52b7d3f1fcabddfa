//! A value with its place in the text.

use core::fmt;
use core::ops::{Deref, Range};

/// The value of a token in a model, with the token's span. It dereferences to the value, and displays as the value.
///
/// ```
/// # use ll1gen_grammars::json;
/// let json::model::Value::Number(number) = json::parse_model(" 2.5")? else { panic!() };
/// assert_eq!((number.value, number.span.clone()), (2.5, 1..4));
/// assert_eq!(format!("{number:?}"), "2.5 @ 1..4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// The token's text, or what `@value` has made of it.
    pub value: T,
    /// The token's bytes in the input.
    pub span: Range<usize>,
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Display> fmt::Display for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: fmt::Debug> fmt::Debug for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        write!(f, " @ {:?}", self.span)
    }
}

/// Prints a variant of a model's enum with what it holds, such as `Name("x" @ 0..1)`. Unlike a derived `Debug`, it
/// starts no new line under `{:#?}`.
pub fn debug_variant(name: &str, held: &dyn fmt::Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{name}(")?;
    held.fmt(f)?;
    f.write_str(")")
}
