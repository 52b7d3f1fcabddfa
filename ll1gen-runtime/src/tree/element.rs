//! A handle that is either a node or a token.

use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::node::Node;
use super::storage::Located;
use super::token::Token;
use super::untyped::Untyped;
use crate::grammar::Grammar;

/// A node or a token.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" 42")?;
/// let child = tree.root().children().next().unwrap();
/// assert!(matches!(child, json::Element::Token(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element<'t, G: Grammar> {
    /// A node.
    Node(Node<'t, G>),
    /// A token.
    Token(Token<'t, G>),
}

impl<G: Grammar> Hash for Element<'_, G> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Node(node) => node.hash(state),
            Self::Token(token) => token.hash(state),
        }
    }
}

impl<'t, G: Grammar> Element<'t, G> {
    #[inline]
    pub(super) fn new(tree: &'t Untyped<'t>, located: Located) -> Self {
        if tree.storage.is_token(located.kind) {
            Self::Token(Token::stored(tree, located))
        } else {
            Self::Node(Node::new(tree, located))
        }
    }

    /// The node, if it is one.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.as_node(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_node(self) -> Option<Node<'t, G>> {
        if let Self::Node(node) = self {
            Some(node)
        } else {
            None
        }
    }

    /// The token, if it is one.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.as_token().unwrap().name(), "NUMBER");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_token(self) -> Option<Token<'t, G>> {
        if let Self::Token(token) = self {
            Some(token)
        } else {
            None
        }
    }

    /// Its bytes in the input.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.span(), 1..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The text of the span.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.text(), "42");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &'t str {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }

    #[inline]
    pub(crate) fn raw_kind(&self) -> u16 {
        match self {
            Self::Node(node) => node.located.kind,
            Self::Token(token) => token.lexeme.kind,
        }
    }
}
