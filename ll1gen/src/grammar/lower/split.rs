//! Applies `split` and `contextual`.

use ll1gen_runtime::internal::TokenInfo;

use super::Lowering;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{TokenId, quoted};

impl Lowering<'_> {
    pub(super) fn split(&mut self, id: TokenId, span: Span) {
        let Some(literal) = self.grammar.tokens[id]
            .literal()
            .filter(|literal| !literal.any_case)
        else {
            return self.error(
                Code::Misplaced,
                span,
                "only a literal with one spelling can be split",
            );
        };
        if literal.text.chars().count() > limits::SPLIT_LENGTH {
            return self.diagnostics.push(Diagnostic::limit(
                span,
                "characters in a split token",
                limits::SPLIT_LENGTH,
            ));
        }
        let parts = self.grammar.first_parts(id, &literal.text);
        if parts.iter().all(|&(_, rest)| rest.is_empty()) {
            let message = format!("{} is not made of shorter tokens", quoted(&literal.text));
            let error = Diagnostic::new(Code::Misplaced, span, message);
            return self
                .diagnostics
                .push(error.help("each part must be a literal that some rule uses, and be in every mode that this token is in"));
        }
        self.guide(id, span, TokenInfo::SPLIT);
    }

    pub(super) fn make_contextual(&mut self, id: TokenId, span: Span) {
        if self
            .grammar
            .layout
            .is_some_and(|layout| layout.contains(&id))
        {
            return self.error(
                Code::Misplaced,
                span,
                "a token of `layout` cannot be contextual",
            );
        }
        self.guide(id, span, TokenInfo::CONTEXTUAL);
    }

    fn guide(&mut self, id: TokenId, span: Span, flag: u32) {
        if self.grammar.contextual {
            self.error(
                Code::Unused,
                span,
                "with `option lexer = contextual;`, every token depends on its place already",
            );
        } else if let Some(supplied) = self.grammar.supplied_token() {
            let error = Diagnostic::new(
                Code::Unsupported,
                span,
                "a lexer of your own cannot ask the parser what a token is",
            );
            self.diagnostics
                .push(error.there(supplied.span, "this token has no pattern"));
        } else {
            self.grammar.tokens[id].flags |= flag;
        }
    }
}
