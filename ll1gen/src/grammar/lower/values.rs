//! Reads the word or path in `@value(...)`.

use super::Lowering;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::grammar::{Decoding, Value};
use crate::syntax::ast::Name;

impl Lowering<'_> {
    pub(super) fn value(&mut self, written: Option<&Name>) -> Option<Value> {
        let Name { text, span } = written?;
        let decoding = match text.as_str() {
            "none" => Decoding::Nothing,
            "text" => Decoding::Text,
            "unquoted" => Decoding::Unquoted,
            // The path is copied into the module, so it must be Rust. Only the compiler can say whether it exists.
            path if syn::parse_str::<syn::TypePath>(path).is_ok() => {
                Decoding::Parsed(path.to_string())
            }
            path => {
                let error = Diagnostic::new(
                    Code::Syntax,
                    *span,
                    format!("`{path}` is not the path of a Rust type"),
                );
                let help = "write `unquoted`, `text`, `none`, or a type that implements `FromStr`, such as `i64` or `crate::Date`";
                self.diagnostics.push(error.help(help));
                return None;
            }
        };
        Some(Value {
            decoding,
            span: *span,
        })
    }
}
