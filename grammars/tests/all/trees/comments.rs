//! Every skipped token belongs to exactly one token.

use ll1gen_grammars::{lua, python};
use ll1gen_runtime::{Grammar, Token, Tree};
use proptest::collection::vec;
use proptest::sample::select;

use crate::support::for_cases;

/// Asserts that the tokens, each with its own trivia around it, are all the tokens of the text in their order.
fn assert_trivia_is_owned<G: Grammar>(tree: &Tree<'_, G>) {
    let has_text = |token: &Token<'_, G>| !token.text().is_empty();
    let tokens = tree.walk().tokens();
    let with_trivia = tokens.flat_map(|token| {
        token
            .leading_trivia()
            .chain([token])
            .chain(token.trailing_trivia())
    });
    let mut owned: Vec<_> = with_trivia.filter(has_text).collect();
    if owned.is_empty() {
        owned.extend(tree.root().trailing_trivia());
    }
    let all: Vec<_> = tree
        .walk()
        .with_trivia()
        .tokens()
        .filter(has_text)
        .collect();
    assert_eq!(owned, all, "{:?}", tree.text());
}

#[test]
fn the_trivia_of_the_tokens_is_all_the_skipped_text_once() {
    let words = [
        "x", "=", "{", "}", ",", "(", ")", ":", "if ", "?", " ", "\n", "\r\n", "\n  ", "# a",
        "-- b", "--[[\n]]",
    ];
    for_cases(1_000, vec(select(words.to_vec()), 0..14), |words| {
        let text = words.concat();
        assert_trivia_is_owned(&lua::parse_recovering(&text).0);
        assert_trivia_is_owned(&python::parse_recovering(&text).0);
    });
}

#[test]
fn a_comment_beside_punctuation_belongs_to_that_punctuation() {
    let tree = lua::parse("t = { -- a\n  1, -- b\n  -- c\n}\ndo\n  -- d\nend\n-- e").unwrap();
    let mut owners = Vec::new();
    for token in tree.walk().tokens() {
        let trivia = token.leading_trivia().chain(token.trailing_trivia());
        let comments = trivia.filter(|own| own.kind() == lua::TokenKind::Comment);
        owners.extend(comments.map(|comment| format!("{token} {comment}")));
    }
    assert_eq!(
        owners,
        ["{ -- a", ", -- b", "} -- c", "end -- d", "end -- e"]
    );
}
