//! The enums of tokens and nodes, and the type that ties the runtime to them.

use ll1gen_runtime::internal::{Class, Spacing, TokenInfo};
use proc_macro2::TokenStream;
use quote::quote;

use super::Parts;
use super::names::Names;
use super::scan::Blanks;
use super::text::{code, doc_or, number};
use crate::grammar::TokenId;

pub(super) fn items(
    parts: &Parts<'_>,
    names: &Names,
    has_descent: bool,
    blanks: Blanks,
) -> TokenStream {
    let grammar = parts.written.plain.grammar;
    let lexer = &parts.tables.lexer;
    let token_docs = grammar.token_ids().map(|id| {
        let token = &grammar.tokens[id];
        let default = match id {
            TokenId::END => "The end of the input.".to_string(),
            TokenId::UNKNOWN => "Text that is no token.".to_string(),
            _ => format!(
                "The {}token {}.",
                if token.is_skipped { "skipped " } else { "" },
                code(&grammar.token_text(id))
            ),
        };
        doc_or(&token.docs, &default)
    });
    let node_docs = grammar.nodes.iter().map(|node| {
        let alternative = node
            .name
            .as_ref()
            .map(|name| format!("alternative {} of the ", code(name)))
            .unwrap_or_default();
        doc_or(
            &node.docs,
            &format!(
                "The {alternative}rule {}.",
                code(&grammar.rules[node.rule].name)
            ),
        )
    });
    let (tokens, nodes): (_, Vec<_>) = (
        &names.tokens,
        names.nodes.iter().map(|node| &node.kind).collect(),
    );
    let special = parts
        .tables
        .tokens
        .iter()
        .any(|token| token.flags & TokenInfo::SPECIAL != 0);
    let skips_blank = blanks == Blanks::Passed;
    let lone_space = (blanks == Blanks::Runs).then(|| quote! { const PASSES_SPACE: bool = true; });
    let growth = number(parts.tables.parser.growth);
    let decides = parts.tables.parser.has(Class::Decide);
    let layout = lexer.layout.is_some();
    let newline = lexer.layout.map(|layout| number(layout.newline));
    let newline = newline.map(|kind| quote! { const NEWLINE: u16 = #kind; });
    let blocks = grammar
        .has_offside_blocks()
        .then(|| quote! { const OFFSIDE_BLOCKS: bool = true; });
    let contextual = grammar.contextual;
    let unrivalled = contextual.then(|| {
        let tokens = parts.scanner.unrivalled_tokens(grammar);
        quote! { const UNRIVALLED: &'static [bool] = &[#(#tokens),*]; }
    });
    let first_skip = number(lexer.first_skip);
    let blank = number(lexer.blank);
    // Only the main loop ends rules early for a scanner, so programs must run in it and not in the driver.
    let programs = parts.tables.parser.has_programs || lexer.tells_nodes;
    let trivia = grammar.tokens.len() > usize::from(lexer.first_skip) + usize::from(skips_blank);
    let reports = !grammar.messages.is_empty() || !grammar.groups.is_empty();
    let has_forks = parts.automaton.decisions.has_forks();
    let explores = has_forks.then(|| quote! { const EXPLORES: bool = true; });
    let shares = parts
        .tables
        .parser
        .has(Class::Shared)
        .then(|| quote! { const SHARES: bool = true; });
    let guided = lexer
        .is_guided
        .then(|| quote! { const GUIDED: bool = true; });
    let external = (!lexer.externals.is_empty()).then(|| {
        let tells_nodes = lexer.tells_nodes;
        quote! {
            const EXTERNAL: bool = true;
            const TELLS_NODES: bool = #tells_nodes;
        }
    });
    let spacing = (lexer.spacings > 1).then(|| {
        let offsets = [Spacing::NewLine, Spacing::Adjacent]
            .map(|spacing| number(parts.tables.offset(spacing)));
        let has_unicode_lines = lexer.has_unicode_lines;
        quote! {
            const SPACING: bool = true;
            const UNICODE_LINES: bool = #has_unicode_lines;
            const SPACING_OFFSETS: [u16; 2] = [#(#offsets),*];
        }
    });
    let descent = has_descent
        .then(|| quote! { const DESCENT: Option<internal::DescentEntry> = Some(descent::start); });
    quote! {
        /// The kinds of token.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum TokenKind {
            #(#token_docs #tokens,)*
        }

        impl TokenKind {
            /// Every kind.
            pub const ALL: &'static [Self] = &[#(Self::#tokens),*];

            /// The token's declared name, else its literal text.
            pub fn name(self) -> &'static str {
                &super::tables::TABLES.tokens[self as usize].name
            }
        }

        /// The kinds of node: one for each named alternative, and one for the rest of each rule.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum NodeKind {
            /// Text that error recovery skipped.
            SyntaxError,
            #(#node_docs #nodes,)*
        }

        impl NodeKind {
            /// Every kind.
            pub const ALL: &'static [Self] = &[Self::SyntaxError, #(Self::#nodes),*];
        }

        /// This grammar, as a parameter of the runtime's types.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Grammar;

        impl ll1gen_runtime::Grammar for Grammar {
            type TokenKind = TokenKind;
            type NodeKind = NodeKind;

            const SPECIAL_TOKENS: bool = #special;
            const LAYOUT: bool = #layout;
            const CONTEXTUAL: bool = #contextual;

            const FIRST_SKIP_AND_BLANK: Option<(u16, u16)> = Some((#first_skip, #blank));
            const PROGRAMS: bool = #programs;
            const REPORTS: bool = #reports;
            const TRIVIA: bool = #trivia;
            const SKIPS_BLANK: bool = #skips_blank;
            const DECIDES: bool = #decides;
            const GROWTH: usize = #growth;
            const ROWS: Option<(&'static [u64], &'static [u32])> = Some((&super::tables::CELLS, &super::tables::OPS));
            #unrivalled
            #lone_space
            #newline
            #blocks
            #explores
            #guided
            #external
            #spacing
            #shares
            #descent
            #[inline]
            fn tables() -> Option<&'static internal::Tables> {
                Some(&super::tables::TABLES)
            }

            #[inline]
            fn token_kind(index: u16) -> TokenKind {
                TokenKind::ALL[index as usize]
            }

            #[inline]
            fn token_index(kind: TokenKind) -> u16 {
                kind as u16
            }

            #[inline]
            fn node_kind(index: u16) -> NodeKind {
                NodeKind::ALL[index as usize]
            }

            #[inline(always)]
            fn scan(bytes: &[u8], start: &mut usize, mode: u16) -> Option<(u16, usize)> {
                lexer::scan(bytes, start, mode)
            }
        }
    }
}
