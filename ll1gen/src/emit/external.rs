//! The trait `Scanner`, for a grammar that has external tokens.

use proc_macro2::TokenStream;
use quote::quote;

use crate::grammar::Grammar;

pub(super) fn items(grammar: &Grammar) -> Option<TokenStream> {
    if !grammar.has_externals() {
        return None;
    }
    let tells_nodes = grammar.tells_nodes;
    let node = tells_nodes.then(|| {
        quote! {
            /// Hears of each node as it ends.
            fn node(&mut self, kind: NodeKind, span: Span) {}
        }
    });
    let tell_node = tells_nodes.then(|| {
        quote! {
            #[inline(always)]
            fn tell_node(scanner: &mut S, kind: NodeKind, span: Span) {
                scanner.node(kind, span);
            }
        }
    });
    Some(quote! {
        /// The external tokens that the parser can take where a scanner is asked.
        pub type Wanted<'a> = ll1gen_runtime::Wanted<'a, Grammar>;

        /// Scans the external tokens. Give it to a parser with `parser().scanner(...)`.
        ///
        /// The parser clones the scanner for each text, and whenever it may have to go back. So all of its state must
        /// be in its fields, and a clone should be cheap.
        pub trait Scanner: Clone {
            /// Gives the kind and the length in bytes of the external token at the start of `rest`, or `None` to leave
            /// the text to the lexer. It is called only where the parser can take one of those tokens.
            fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(TokenKind, usize)>;

            /// Hears of each token that the parser takes, in order.
            fn token(&mut self, token: Token<'_>) {}

            #node
        }

        impl<S: Scanner> ll1gen_runtime::Scans<S> for Grammar {
            #[inline(always)]
            fn ask(scanner: &mut S, rest: &str, wanted: Wanted<'_>) -> Option<(TokenKind, usize)> {
                scanner.scan(rest, wanted)
            }

            #[inline(always)]
            fn tell_token(scanner: &mut S, token: Token<'_>) {
                scanner.token(token);
            }

            #tell_node
        }
    })
}
