//! The lists of a `layout` declaration.

use super::ast::{Expr, ExprKind, Item, Layout};

/// The tokens after each of the words `ignore`, `join` and `after`.
#[derive(Default)]
pub struct LayoutLists<'a> {
    /// Pairs of an opening and a closing bracket.
    pub ignore: Vec<&'a Expr>,
    /// The skipped tokens that join two lines.
    pub join: Vec<&'a Expr>,
    /// The tokens after which a block opens.
    pub after: Vec<&'a Expr>,
    /// Each of those words that has no token after it.
    pub empty: Vec<&'a Expr>,
}

impl Layout {
    /// Sorts the declaration's words into lists. No word is reserved, so after the first, a word that names a token
    /// among the `items` is that token.
    pub fn lists(&self, items: &[Item]) -> LayoutLists<'_> {
        let is_token = |name: &str| {
            let mut tokens = items.iter().flat_map(Item::tokens);
            tokens.any(|token| token.name.text == name)
        };
        let starts_list = |word: &Expr| match &word.kind {
            ExprKind::Name(name) => {
                ["ignore", "join", "after"].contains(&&**name) && !is_token(name)
            }
            _ => false,
        };
        let mut lists = LayoutLists::default();
        for list in self.words.chunk_by(|_, next| !starts_list(next)) {
            let (word, tokens) = (&list[0], &list[1..]);
            match &word.kind {
                _ if tokens.is_empty() => lists.empty.push(word),
                ExprKind::Name(name) if name == "join" => lists.join.extend(tokens),
                ExprKind::Name(name) if name == "after" => lists.after.extend(tokens),
                _ => lists.ignore.extend(tokens),
            }
        }
        lists
    }
}
