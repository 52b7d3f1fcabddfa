//! The functions and type aliases that users call.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::identifier::ident;
use super::names::Names;
use super::text::{code, doc, number};
use crate::grammar::Grammar;

pub(super) fn items(grammar: &Grammar, names: &Names, typed: bool) -> TokenStream {
    let shortcuts = [
        "parse",
        "validate",
        "parse_recovering",
        "parse_with",
        "parser",
    ]
    .map(ident);
    let first = entry(grammar, names, 0, &shortcuts, typed);
    let each = names
        .entries
        .iter()
        .enumerate()
        .filter(|_| names.entries.len() > 1);
    let each = each.map(|(index, functions)| entry(grammar, names, index, functions, typed));
    // An entry point called `prefix` has the name already.
    let is_taken = names.entries.len() > 1
        && names
            .entries
            .iter()
            .flatten()
            .any(|name| name == "parse_prefix");
    let prefix = (!is_taken).then(|| {
        quote! {
            /// Parses the longest sentence at the front of a text, and returns the rest too.
            #[inline]
            pub fn parse_prefix(text: &str) -> Result<(Tree<'_>, &str), Error> {
                parser().parse_prefix(text)
            }
        }
    });
    let tokens = (!grammar.needs_users_code()).then(|| {
        quote! {
            /// The tokens of a text, without parsing it.
            #[inline]
            pub fn tokens(text: &str) -> ll1gen_runtime::Tokens<'_, Grammar> {
                internal::tokens(&super::tables::TABLES, text)
            }

            /// The tokens that could be typed at an offset of a text, which may have errors.
            #[inline]
            pub fn expected_at(text: &str, offset: usize) -> impl ExactSizeIterator<Item = TokenKind> + use<> {
                parser().expected_at(text, offset)
            }

            #prefix
        }
    });
    let parser = match grammar.externals().next() {
        None => quote! {
            pub type Parser<const ENTRY: usize = 0> = ll1gen_runtime::Parser<'static, Grammar, ENTRY>;
        },
        Some(_) => quote! {
            pub type Parser<const ENTRY: usize = 0, S = ll1gen_runtime::NoScanner> = ll1gen_runtime::Parser<'static, Grammar, ENTRY, S>;
        },
    };
    quote! {
        use ::ll1gen_runtime::{self, internal};

        #first
        #(#each)*
        #tokens

        /// Parses the tokens of your own lexer: their kinds, and their spans in `text`.
        pub fn parse_tokens(text: &str, tokens: impl IntoIterator<Item = (TokenKind, Span)>) -> Result<Tree<'_>, Error> {
            parser().parse_tokens(text, tokens)
        }

        /// A syntax tree. `ENTRY` is the index of its entry point.
        pub type Tree<'a, const ENTRY: usize = 0> = ll1gen_runtime::Tree<'a, Grammar, ENTRY>;
        /// A syntax tree that owns its text.
        pub type OwnedTree<const ENTRY: usize = 0> = ll1gen_runtime::OwnedTree<Grammar, ENTRY>;
        /// A node of a tree.
        pub type Node<'t> = ll1gen_runtime::Node<'t, Grammar>;
        /// A token.
        pub type Token<'a> = ll1gen_runtime::Token<'a, Grammar>;
        /// A node or a token.
        pub type Element<'t> = ll1gen_runtime::Element<'t, Grammar>;
        /// A step in the walk of a tree.
        pub type Event<'t> = ll1gen_runtime::Event<'t, Grammar>;
        /// A mistake in a text.
        pub type Error = ll1gen_runtime::Error<Grammar>;
        /// A parser with options, which can use its memory again.
        #parser
        /// A range of bytes in a text.
        pub type Span = ::core::ops::Range<usize>;
    }
}

fn entry(
    grammar: &Grammar,
    names: &Names,
    index: usize,
    functions: &[Ident; 5],
    typed: bool,
) -> TokenStream {
    let [parse, validate, recovering, with, parser] = functions;
    let rule = grammar.entries[index];
    let name = code(&grammar.rules[rule].name);
    let value = &names.rules[rule];
    let number = number(index);
    let tree = if index == 0 {
        quote!(Tree<'_>)
    } else {
        quote!(Tree<'_, #number>)
    };
    let docs = [
        format!("Parses a text as {name}, up to its first error."),
        format!("Checks that a text is {name}, and builds nothing."),
        format!("Parses a text as {name} whatever its errors, and returns those too."),
        format!("Parses a text as {name} into your own values, and builds no tree."),
        format!("A parser for {name} that takes options."),
    ];
    let [
        parse_doc,
        validate_doc,
        recovering_doc,
        with_doc,
        parser_doc,
    ] = docs.map(|text| doc(&text));
    let translate = typed.then(|| {
        quote! {
            #with_doc
            pub fn #with<'a, A: Actions<'a> + ?Sized>(text: &'a str, actions: &mut A) -> Result<A::#value, A::Error> {
                #parser().parse_with(text, actions)
            }
        }
    });
    let from_text = (!grammar.needs_users_code()).then(|| {
        quote! {
            #parse_doc
            pub fn #parse(text: &str) -> Result<#tree, Error> {
                #parser().parse(text)
            }

            #validate_doc
            pub fn #validate(text: &str) -> Result<(), Error> {
                #parser().validate(text)
            }

            #recovering_doc
            pub fn #recovering(text: &str) -> (#tree, internal::Vec<Error>) {
                #parser().parse_recovering(text)
            }

            #translate
        }
    });
    quote! {
        #from_text

        #parser_doc
        pub fn #parser() -> Parser<#number> {
            Parser::new(&super::tables::TABLES, #number)
        }
    }
}
