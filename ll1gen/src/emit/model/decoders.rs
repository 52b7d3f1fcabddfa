//! The code for each `@value(path)`.
//!
//! Only the compiler can say whether a path is right. So each path is written once, on a line of its own whose comment
//! gives the place in the grammar, and the compiler's error quotes that line. The line is in the user's own module, so
//! that `super::` means what the user expects.

use proc_macro2::Ident;
use quote::format_ident;

use crate::base::render::printable;
use crate::base::source::{Sources, Span};
use crate::grammar::{Decoding, Grammar, Symbol};

const PRIMITIVES: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

pub struct Decoder {
    /// The token or rule that has the `@value`.
    pub(super) symbol: Symbol,
    name: String,
    path: String,
    span: Span,
    /// The names of the type and of the function that the line defines.
    pub(super) alias: Ident,
    pub(super) function: Ident,
}

/// In the order of their symbols.
pub(super) fn all(grammar: &Grammar) -> Vec<Decoder> {
    let symbols = grammar
        .token_ids()
        .map(Symbol::Token)
        .chain(grammar.rule_ids().map(Symbol::Rule));
    let mut decoders = Vec::new();
    for symbol in symbols {
        if let Some(value) = grammar.value_of(symbol)
            && let Decoding::Parsed(path) = &value.decoding
        {
            decoders.push(Decoder {
                symbol,
                name: grammar.symbol_text(symbol),
                path: path.clone(),
                span: value.span,
                alias: format_ident!("__Value{}", decoders.len()),
                function: format_ident!("__value{}", decoders.len()),
            });
        }
    }
    decoders
}

impl Decoder {
    /// The type, if it is one that means the same in every module.
    pub(super) fn primitive(&self) -> Option<Ident> {
        PRIMITIVES
            .contains(&self.path.as_str())
            .then(|| format_ident!("{}", self.path))
    }

    /// Its line of the module, and an empty line.
    pub(in crate::emit) fn line(&self, sources: &Sources) -> String {
        let Self {
            name,
            path,
            alias,
            function,
            ..
        } = self;
        let (line, _) = sources.locate(self.span);
        let place = printable(&format!(
            "{}:{line}: the @value of {name}",
            sources.file(self.span).name()
        ));
        format!("::ll1gen_runtime::__decoder!({alias}, {function}, {path}); // {place}\n\n")
    }
}
