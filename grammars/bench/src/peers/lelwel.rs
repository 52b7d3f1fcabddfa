//! lelwel: a flat, lossless tree. White space is put back between logos's tokens, as lelwel's tree holds it.
#![allow(clippy::all, dead_code, reason = "most of this module is generated")]

use logos::Logos as _;

use super::logos::Token;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = String;
    type Context = ();

    fn create_tokens(_: &mut (), source: &'a str, _: &mut Vec<String>) -> (Vec<Token>, Vec<Span>) {
        let (mut tokens, mut spans, mut end) = (Vec::new(), Vec::new(), 0);
        for (token, span) in Token::lexer(source).spanned() {
            if span.start > end {
                tokens.push(Token::Space);
                spans.push(end..span.start);
            }
            end = span.end;
            tokens.push(token.unwrap_or(Token::Error));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, _: Span, message: String) -> String {
        message
    }
}

pub fn parse(text: &str) -> Option<Cst<'_>> {
    let mut errors = Vec::new();
    let tree = Parser::new(text, &mut errors).parse(&mut errors);
    errors.is_empty().then_some(tree)
}
