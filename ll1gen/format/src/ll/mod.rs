//! Formats a `.ll` file. Its tokens and comments stay, in their order; of its layout only the empty
//! lines between declarations count.
//!
//! `read` turns the tree into declarations made of pieces, `paragraph` aligns those that stand together,
//! `definition` lays out one of them, and `piece` breaks an expression into lines.

mod comments;
mod declaration;
mod definition;
mod page;
mod paragraph;
mod piece;
mod read;

use ll1gen::tooling::read_alike;

use crate::notation::ll;
pub(crate) use paragraph::Paragraphs;

/// Wrapping can leave a `/* */` comment on a line of its own, where it is laid out as such. So the text is
/// formatted until it stays, this often at most.
const ROUNDS: usize = 8;

/// `None` if the text is no sentence, if the generator would read the result in another way, or if that
/// would not have the same comments.
pub(crate) fn format(text: &str, paragraphs: Paragraphs) -> Option<String> {
    let mut formatted = text.to_string();
    for _ in 0..ROUNDS {
        let tree = ll::parse(&formatted).ok()?;
        let next = paragraph::write(&read::file(&tree), paragraphs);
        if next == formatted {
            let is_the_same = read_alike(&next, text) && comments(&next) == comments(text);
            return is_the_same.then_some(next);
        }
        formatted = next;
    }
    None
}

fn comments(text: &str) -> Vec<&str> {
    let skipped = ll::tokens(text).filter(|token| token.is_trivia());
    let comments = skipped.filter(|token| token.kind() != ll::TokenKind::Space);
    comments.map(|token| token.text().trim_end()).collect()
}
