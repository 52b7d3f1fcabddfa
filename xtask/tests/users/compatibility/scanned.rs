//! A user with a scanner.

use ll1gen_runtime::{ErrorKind, NoScanner, Scans};
use scanned::{NodeKind, Span, Token, TokenKind, Wanted};

ll1gen_runtime::include_grammar!(mod scanned);

#[derive(Clone, Default)]
struct Counted {
    length: usize,
    last_field: Option<Span>,
}

impl scanned::Scanner for Counted {
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(TokenKind, usize)> {
        assert_eq!(&wanted.text()[wanted.offset()..], rest);
        if wanted.contains(TokenKind::Body) {
            return Some((TokenKind::Body, self.length));
        }
        assert!(wanted.kinds().eq([TokenKind::Mark]));
        match (rest.chars().next()?, self.last_field.clone()) {
            ('?', Some(field)) => wanted.refuse_at(field, 1, "in doubt"),
            ('?', None) => wanted.refuse(1, String::from("no field")),
            _ => None,
        }
    }

    fn token(&mut self, token: Token<'_>) {
        if token.kind() == TokenKind::Length {
            self.length = token.text().parse().unwrap_or(0);
        }
    }

    fn node(&mut self, kind: NodeKind, span: Span) {
        if kind == NodeKind::Field {
            self.last_field = Some(span);
        }
    }
}

fn kind_of_error<G: Scans<S>, S: Clone>(
    mut parser: ll1gen_runtime::Parser<'_, G, 0, S>,
    text: &str,
) -> ErrorKind {
    parser.validate(text).unwrap_err().kind()
}

fn main() -> Result<(), scanned::Error> {
    let mut parser: scanned::Parser<0, Counted> = scanned::parser().scanner(Counted::default());
    assert_eq!(parser.parse_model("2:1:0:")?.fields.len(), 2);
    assert_eq!(parser.parse("1:a?").unwrap_err().span(), 0..3);
    assert_eq!(parser.parse_recovering("1a").1.len(), 1);
    assert_eq!(kind_of_error(parser, "?"), ErrorKind::Refused);
    let bare: scanned::Parser<0, NoScanner> = scanned::parser();
    assert_eq!(kind_of_error(bare, ""), ErrorKind::Unsupported);
    println!("fine");
    Ok(())
}
