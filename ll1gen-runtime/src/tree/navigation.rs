//! Going up and sideways from a node or token.

use super::element::Element;
use super::node::Node;
use super::storage::Located;
use super::token::{Origin, Token};
use super::untyped::Untyped;
use crate::grammar::Grammar;

impl<'t, G: Grammar> Element<'t, G> {
    /// The element's tree and its place there. `None` for a skipped token, and for a token without a tree.
    fn place(&self) -> Option<(&'t Untyped<'t>, Located)> {
        match *self {
            Self::Node(node) => Some((node.tree, node.located)),
            Self::Token(Token {
                origin: Origin::Tree(tree, record),
                ..
            }) => Some((tree, tree.index().get(record?)?)),
            Self::Token(_) => None,
        }
    }

    /// The node that it is a child of.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = json::Element::Token(tree.token_at(1).unwrap());
    /// assert_eq!(one.parent().unwrap().rule(), "array");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parent(&self) -> Option<Node<'t, G>> {
        if let Self::Token(Token {
            origin: Origin::Tree(tree, None),
            lexeme,
            ..
        }) = *self
        {
            let around = tree.index().node_at(lexeme.start);
            return Some(Node::new(tree, around.unwrap_or(tree.storage.root())));
        }
        let (tree, own) = self.place()?;
        Some(Node::new(tree, tree.index().parent(own.last)?))
    }

    /// Its parent, that one's parent, and so on up to the root.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = json::Element::Token(tree.token_at(1).unwrap());
    /// assert!(one.ancestors().map(|node| node.rule()).eq(["array", "json"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ancestors(&self) -> impl Iterator<Item = Node<'t, G>> + Clone + use<'t, G> {
        core::iter::successors(self.parent(), Node::parent)
    }

    /// The node or token after it in its parent, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = json::Element::Token(tree.token_at(1).unwrap());
    /// assert_eq!(one.next_sibling().unwrap().text(), ",");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_sibling(&self) -> Option<Element<'t, G>> {
        let (tree, own) = self.place()?;
        let parent = tree
            .index()
            .parent(own.last)
            .filter(|parent| own.last + 1 < parent.last)?;
        Some(Self::new(tree, tree.storage.child(&parent, own.last + 1)))
    }

    /// The node or token before it in its parent, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = json::Element::Token(tree.token_at(1).unwrap());
    /// assert_eq!(one.previous_sibling().unwrap().text(), "[");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn previous_sibling(&self) -> Option<Element<'t, G>> {
        let (tree, own) = self.place()?;
        tree.index()
            .parent(own.last)
            .filter(|parent| parent.first < own.first)?;
        Some(Self::new(tree, tree.index().get(own.first - 1)?))
    }
}

impl<'t, G: Grammar> Node<'t, G> {
    /// The node that it is a child of.
    ///
    /// The first step up, back or to an offset in a tree builds an index, in one walk. Later steps take constant
    /// time, or logarithmic time to find an offset or a neighbouring token.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let object = tree.node_at(4).unwrap();
    /// assert_eq!(object.parent().unwrap().rule(), "array");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parent(&self) -> Option<Node<'t, G>> {
        Element::Node(*self).parent()
    }

    /// Its parent, that one's parent, and so on up to the root.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let object = tree.node_at(4).unwrap();
    /// assert!(object.ancestors().map(|node| node.rule()).eq(["array", "json"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ancestors(&self) -> impl Iterator<Item = Node<'t, G>> + Clone + use<'t, G> {
        Element::Node(*self).ancestors()
    }

    /// The node or token after it in its parent, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let object = tree.node_at(4).unwrap();
    /// assert_eq!(object.next_sibling().unwrap().text(), "]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_sibling(&self) -> Option<Element<'t, G>> {
        Element::Node(*self).next_sibling()
    }

    /// The node or token before it in its parent, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let object = tree.node_at(4).unwrap();
    /// assert_eq!(object.previous_sibling().unwrap().text(), ",");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn previous_sibling(&self) -> Option<Element<'t, G>> {
        Element::Node(*self).previous_sibling()
    }

    /// The first token under it, if it has any.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let object = tree.node_at(4).unwrap();
    /// assert_eq!(object.first_token().unwrap().text(), "{");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn first_token(&self) -> Option<Token<'t, G>> {
        let index = self.tree.index();
        let first = index.token(index.count_tokens(|token| token.last < self.located.first))?;
        (first.last < self.located.last).then(|| Token::stored(self.tree, first))
    }

    /// The last token under it, if it has any.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let object = tree.node_at(4).unwrap();
    /// assert_eq!(object.last_token().unwrap().text(), "}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn last_token(&self) -> Option<Token<'t, G>> {
        let index = self.tree.index();
        let count = index.count_tokens(|token| token.last < self.located.last);
        let last = index.token(count.checked_sub(1)?)?;
        (last.last >= self.located.first).then(|| Token::stored(self.tree, last))
    }
}

/// A token that is not from a tree has no parent or neighbours, and a skipped one has no siblings.
impl<'t, G: Grammar> Token<'t, G> {
    /// The node that it is a child of.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = tree.token_at(1).unwrap();
    /// assert_eq!(one.parent().unwrap().rule(), "array");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parent(&self) -> Option<Node<'t, G>> {
        Element::Token(*self).parent()
    }

    /// Its parent, that one's parent, and so on up to the root.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = tree.token_at(1).unwrap();
    /// assert!(one.ancestors().map(|node| node.rule()).eq(["array", "json"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ancestors(&self) -> impl Iterator<Item = Node<'t, G>> + Clone + use<'t, G> {
        Element::Token(*self).ancestors()
    }

    /// The node or token after it in its parent, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = tree.token_at(1).unwrap();
    /// assert_eq!(one.next_sibling().unwrap().text(), ",");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_sibling(&self) -> Option<Element<'t, G>> {
        Element::Token(*self).next_sibling()
    }

    /// The node or token before it in its parent, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let one = tree.token_at(1).unwrap();
    /// assert_eq!(one.previous_sibling().unwrap().text(), "[");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn previous_sibling(&self) -> Option<Element<'t, G>> {
        Element::Token(*self).previous_sibling()
    }

    /// The next token of the tree, in any node; skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// assert_eq!(tree.token_at(2).unwrap().next_token().unwrap().text(), "{");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_token(&self) -> Option<Self> {
        let (tree, before, is_stored) = self.number()?;
        let next = tree.index().token(before + usize::from(is_stored))?;
        Some(Self::stored(tree, next))
    }

    /// The token before it in the tree, in any node; skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// assert_eq!(tree.token_at(6).unwrap().previous_token().unwrap().text(), "}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn previous_token(&self) -> Option<Self> {
        let (tree, before, _) = self.number()?;
        let previous = tree.index().token(before.checked_sub(1)?)?;
        Some(Self::stored(tree, previous))
    }

    /// The token's tree, how many stored tokens come before it, and whether it is stored itself. A skipped token is
    /// not.
    fn number(&self) -> Option<(&'t Untyped<'t>, usize, bool)> {
        let Origin::Tree(tree, record) = self.origin else {
            return None;
        };
        let is_before = |token: Located| {
            record.map_or(token.end <= self.lexeme.start, |record| token.last < record)
        };
        Some((tree, tree.index().count_tokens(is_before), record.is_some()))
    }
}
