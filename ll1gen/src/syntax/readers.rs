//! The parser that pest derives from `ll.pest`. It needs a module for its `Rule`.

use pest::iterators::Pairs;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;

/// Parses a whole file by a rule that matches any text. That fails only when pest finds the
/// thread's stack too small, and the file must not then pass for an empty one.
pub(super) fn parse_all<P: pest::Parser<R>, R: pest::RuleType>(
    rule: R,
    text: &str,
    file: u32,
) -> Result<Pairs<'_, R>, Diagnostic> {
    P::parse(rule, text).map_err(|error| {
        let message = format!("the grammar cannot be read: {}", error.variant.message());
        Diagnostic::new(Code::Limit, Span::new(file, 0, 0), message)
            .help("run ll1gen on a thread with a larger stack")
    })
}

pub(super) mod ll {
    // pest looks in the package's folder and then in its `src`. This path works for the package `unit-tests` too.
    #[derive(pest_derive::Parser)]
    #[grammar = "../src/syntax/ll.pest"]
    pub struct Parser;
}
