//! The parser that pest generates from `ll.pest`. It needs a module for its `Rule`.

use pest::iterators::Pairs;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;

/// Parses a whole file by a rule that matches any text. That can fail only if another crate has turned on pest's guard
/// of the stack, and the file must not then pass for an empty one.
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

#[allow(
    bindings_with_variant_name,
    dead_code,
    reason = "the code is generated"
)]
pub(super) mod ll {
    pub struct Parser;

    // `cargo xtask regen` writes this file. It builds this crate first, so run it before any code uses a new rule.
    include!("ll.pest.rs");
}
