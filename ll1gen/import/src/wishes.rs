//! The options of an import.

use ll1gen::Symbols;
use ll1gen::tooling::Progress;

/// What a user can ask of an import.
#[derive(Clone, Debug, Default)]
pub struct Wishes<'a> {
    /// The entry point, in place of the original's.
    pub start: Option<&'a str>,
    /// What the symbols of a `.bnf` file are.
    pub symbols: Option<Symbols>,
    /// Hears of the builds that find the options which the result needs.
    pub progress: Progress,
}
