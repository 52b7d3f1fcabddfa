//! Small pieces of generated code: documentation, numbers and patterns.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::markdown::{inert, most_backticks};
use crate::base::render::printable;
use crate::grammar::{Alternative, Grammar, RuleId, Symbol, quoted};

/// Documentation, a line at a time.
pub(super) fn doc(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| {
        if line.is_empty() {
            String::new()
        } else {
            format!(" {}", printable(&line.replace('\t', "    ")))
        }
    });
    quote! { #(#[doc = #lines])* }
}

/// The user's documentation, or else a sentence of ours.
pub(super) fn doc_or(own: &str, default: &str) -> TokenStream {
    if own.is_empty() {
        doc(default)
    } else {
        doc(&inert(own))
    }
}

/// The documentation of a variant that holds a symbol: the symbol's own, or else its name.
pub(super) fn symbol_doc(grammar: &Grammar, symbol: Symbol) -> TokenStream {
    let own = match symbol {
        Symbol::Token(token) => &grammar.tokens[token].docs,
        Symbol::Rule(rule) => &grammar.rules[rule].docs,
    };
    doc_or(own, &code(&grammar.symbol_text(symbol)))
}

/// Text as Markdown's inline code.
pub(super) fn code(text: &str) -> String {
    let longest = most_backticks(text);
    let fence = "`".repeat(longest + 1);
    let pad = if longest > 0 { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", printable(text))
}

pub(super) fn number(value: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(value.into())
}

/// A pattern that matches some inclusive ranges of kinds.
pub(super) fn kind_pattern(ranges: &[(u16, u16)]) -> TokenStream {
    let ranges = ranges.iter().map(|&(first, last)| {
        let (low, high) = (number(first), number(last));
        if first == last {
            quote!(#low)
        } else {
            quote!(#low..=#high)
        }
    });
    quote! { #(#ranges)|* }
}

/// The alternatives of a rule that pass a test, as documentation.
pub(super) fn definition(
    grammar: &Grammar,
    rule: RuleId,
    wanted: impl Fn(&Alternative) -> bool,
) -> TokenStream {
    let rule = &grammar.rules[rule];
    let bodies: Vec<_> = rule
        .alternatives
        .iter()
        .filter(|a| wanted(a))
        .map(|a| {
            a.transparent.map_or("", |_| "@transparent ").to_string()
                + &grammar.expr_text(&a.body, true)
        })
        .collect();
    let between = format!("\n{:1$} | ", "", rule.name.chars().count().min(30));
    // The name is quoted if it could be taken for the end of the block.
    let name = if rule.name.starts_with(['`', '~']) {
        quoted(&rule.name)
    } else {
        rule.name.clone()
    };
    doc(&format!(
        "\n```text\n{name} = {};\n```",
        bodies.join(&between)
    ))
}
