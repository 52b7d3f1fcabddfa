//! How far a grammar has got.

use ll1gen::tooling::{Built, Run, Scanner, Written};

pub struct Stage<'a> {
    pub run: &'a Run,
    /// If its names are resolved.
    pub written: Option<&'a Written<'a>>,
    /// If it can also cut a text into tokens.
    pub scanner: Option<Scanner>,
    pub built: Option<Built>,
    /// What `check` says of it.
    pub summary: Vec<[String; 2]>,
}
