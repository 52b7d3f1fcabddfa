//! A generated module with a scanner, through each way to parse.

use ll1gen_fixtures::counted::{self, TokenKind};
use ll1gen_runtime::ErrorKind;

use super::{dollar, listening, load};
use crate::support::{assert_lossless, shape};

/// Gives a `BODY` of the length that came last.
#[derive(Clone, Default)]
struct Counted(usize);

impl counted::Scanner for Counted {
    fn scan(&mut self, _: &str, wanted: counted::Wanted<'_>) -> Option<(TokenKind, usize)> {
        assert!(wanted.contains(TokenKind::Body) && !wanted.contains(TokenKind::Length));
        Some((TokenKind::Body, std::mem::take(&mut self.0)))
    }

    fn token(&mut self, token: counted::Token<'_>) {
        if token.kind() == TokenKind::Length {
            assert_eq!(token.is_missing(), token.text().is_empty());
            self.0 = token.text().parse().unwrap_or(0);
        }
    }
}

fn counted() -> counted::Parser<0, Counted> {
    counted::parser().scanner(Counted::default())
}

#[test]
fn a_field_whose_length_comes_first_may_hold_anything() {
    let text = "3: ] [0: 2:é]";
    let tree = counted().parse(text).unwrap();
    assert_eq!(
        shape(&tree),
        "message[text[3 :  ] ] list[[text[0 : BODY] text[2 : é] ]]]"
    );
    assert_lossless(&tree);
    assert!(counted().validate(text).is_ok() && counted().validate("3:ab 1:c").is_ok());
    assert_eq!(counted().validate("1:ab").unwrap_err().column(), 4);
}

#[test]
fn views_the_model_and_actions_get_the_scanners_tokens() {
    struct Bytes;
    impl<'a> counted::Actions<'a> for Bytes {
        type Error = counted::Error;
        type Message = usize;
        type Text = usize;
        type List = usize;
        type Field = usize;

        fn message(&mut self, fields: Vec<usize>, _: counted::Span) -> Result<usize, Self::Error> {
            Ok(fields.iter().sum())
        }

        fn text(
            &mut self,
            _: counted::Token<'a>,
            body: counted::Token<'a>,
            _: counted::Span,
        ) -> Result<usize, Self::Error> {
            Ok(body.text().len())
        }

        fn list(&mut self, fields: Vec<usize>, span: counted::Span) -> Result<usize, Self::Error> {
            self.message(fields, span)
        }

        fn field(
            &mut self,
            field: counted::actions::Field<'a, Self>,
            _: counted::Span,
        ) -> Result<usize, Self::Error> {
            let (counted::actions::Field::Text(bytes) | counted::actions::Field::List(bytes)) =
                field;
            Ok(bytes)
        }
    }
    let text = "2:[[ [3:a b]";
    let tree = counted().parse(text).unwrap();
    let Some(counted::ast::Field::Text(first)) = tree.ast().fields().next() else {
        panic!("{tree}")
    };
    assert_eq!(first.body().text(), "[[");
    let model = counted().parse_model(text).unwrap();
    let counted::model::Field::Text(first) = &model.fields[0] else {
        panic!("{model:?}")
    };
    assert_eq!((first.length.value, &*first.body.value), (2, "[["));
    assert_eq!(counted().parse_with(text, &mut Bytes).unwrap(), 5);
    assert_eq!(
        counted().max_depth(9).parse_with(text, &mut Bytes).unwrap(),
        5
    );
}

#[test]
fn recovery_tells_the_scanner_the_repaired_tokens() {
    let (tree, errors) = counted().parse_recovering("[3[[[ 2:]] 1:a]");
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_lossless(&tree);
    let (model, errors) = counted().parse_model_recovering("1:[ ? 2:]] 1:[");
    assert_eq!((model.unwrap().fields.len(), errors.len()), (3, 1));

    // The scanner gives its token only after a `:`, which it hears of although the text lacks it.
    let language = load("s = N ':' X N;");
    let mut parser = listening(&language, |heard, rest, wanted| {
        dollar(rest, wanted).filter(|_| heard == ["a", ""])
    });
    let (tree, errors) = parser.parse_recovering("a $ b");
    let missing = tree.walk().tokens().map(|token| token.is_missing());
    assert!(missing.eq([false, true, false, false]), "{tree}");
    assert_eq!(errors.len(), 1);
}

#[test]
fn completion_and_prefixes_run_the_scanner() {
    let expected =
        |text: &str| Vec::from_iter(counted().expected_at(text, text.len()).map(TokenKind::name));
    assert_eq!(expected("2:[[ "), ["LENGTH", "["]);
    assert_eq!(expected("[2:]] "), ["LENGTH", "[", "]"]);
    assert_eq!(expected("2:"), ["BODY"]);
    let (tree, rest) = counted().parse_prefix("1:] ] 1:a").unwrap();
    assert_eq!((tree.root().text(), rest), ("1:]", "] 1:a"));
}

#[test]
fn a_module_never_parses_without_its_scanner() {
    let error = counted::parser().parse("1:a").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(
        error
            .message()
            .contains("needs a scanner for the external token `BODY`")
    );
    assert_eq!(counted::parser().parse_recovering("1:a").1, [error]);
    // This grammar has patterns to fall back on.
    let mut xml = ll1gen_grammars::xml::parser();
    assert!(xml.validate("<a/>").is_err() && xml.parse_prefix("<a/>").is_err());
    assert_eq!(xml.expected_at("<a ", 3).len(), 0);
    let mut items = counted::parser().items(&b"1:a"[..]);
    assert_eq!(
        items.next().unwrap().unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}
