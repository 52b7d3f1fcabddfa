//! Other crates' traits, each behind the feature of its name.

#[cfg(feature = "miette")]
mod miette;
#[cfg(feature = "serde")]
mod serde;
