//! A text cut into tokens, by a grammar that may not build.

use std::ops::Range;

use ll1gen::tooling::{Built, Grammar, Run, Scanner, TokenId};
use ll1gen_runtime::Token;
use ll1gen_runtime::internal::{self, Dynamic};

/// Every step shows the input, so a longer one would give nothing that can be read.
pub const MAX_TOKENS: usize = 2_000;

pub struct Sentence {
    pub text: String,
    pub tokens: Vec<TokenId>,
    pub spans: Vec<Range<usize>>,
    /// The index of its entry point.
    pub entry: usize,
}

impl Sentence {
    pub fn new(
        grammar: &Grammar,
        scanner: &Scanner,
        built: Option<&Built>,
        entry: usize,
        mut text: String,
    ) -> Self {
        let lexer = Run::lexer_tables(grammar, scanner);
        // Books end a sentence with `$`. That is no part of it, unless the grammar has such a token.
        if let Some(last) = internal::tokens::<Dynamic>(&lexer, &text).last()
            && (last.text(), TokenId(last.kind().into())) == ("$", TokenId::UNKNOWN)
        {
            text.truncate(text[..last.span().start].trim_end().len());
        }
        let tables = built.map_or(&lexer, |built| &built.tables);
        let describe = |token: Token<'_, Dynamic>| (TokenId(token.kind().into()), token.span());
        // Only the tree says whether a soft keyword is a name.
        let (tokens, spans) = match built.and_then(|built| built.parser(entry).parse(&text).ok()) {
            Some(tree) => tree.walk().tokens().map(describe).unzip(),
            None => internal::tokens(tables, &text).map(describe).unzip(),
        };
        Self {
            text,
            tokens,
            spans,
            entry,
        }
    }

    /// Where the token with this index is, or else the end.
    pub fn span(&self, index: usize) -> Range<usize> {
        let end = self.text.len();
        self.spans.get(index).cloned().unwrap_or(end..end)
    }
}
