//! Parsers held against independent oracles, on random grammars and random texts.

mod agreement;
mod ambiguous_grammars;
mod bounded_grammars;
mod compared_grammars;
mod covered_grammars;
mod guarded_grammars;
mod mixed;
mod models;
mod preferences;
mod scanners;
