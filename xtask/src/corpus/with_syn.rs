//! What syn says of Rust source.

use anyhow::Result;
use syn::spanned::Spanned as _;
use syn::visit::{self, Visit};

use super::judges::Spans;

/// The syntax error, or nothing.
pub(super) fn error(text: &str) -> Result<String> {
    Ok(parse(text)
        .err()
        .map(|error| error.to_string())
        .unwrap_or_default())
}

/// These include the assignments that have an operator.
pub(super) fn binary_spans(text: &str) -> Result<Spans> {
    struct Finder(Spans);

    impl Visit<'_> for Finder {
        fn visit_expr_binary(&mut self, binary: &syn::ExprBinary) {
            let span = binary.span().byte_range();
            self.0.push((span.start, span.end));
            visit::visit_expr_binary(self, binary);
        }
    }

    let file = parse(text)?;
    let mut finder = Finder(Vec::new());
    finder.visit_file(&file);
    // Its offsets count from the end of a `#!` line.
    let shift = file.shebang.map_or(0, |line| line.len());
    Ok(finder
        .0
        .into_iter()
        .map(|(start, end)| (start + shift, end + shift))
        .collect())
}

fn parse(text: &str) -> syn::Result<syn::File> {
    // Otherwise it keeps every text that it has ever read.
    proc_macro2::extra::invalidate_current_thread_spans();
    syn::parse_file(text)
}
