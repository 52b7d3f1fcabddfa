//! The iterator over a node's children.

use super::element::Element;
use super::node::Node;
use super::storage::Located;
use super::token::Token;
use crate::grammar::Grammar;

impl<'t, G: Grammar> Node<'t, G> {
    /// The nodes and tokens directly under this node, in order.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.children().map(|child| child.text()).eq(["[", "1", ",", "{}", "]"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn children(&self) -> Children<'t, G> {
        Children {
            parent: *self,
            next: self.located.first,
            end: self.located.last,
            text: None,
        }
    }
}

/// The children of a [`Node`], in order. Iterating from the back builds the tree's index, as [`Node::parent`] does.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" [1, {}] ")?;
/// let array = tree.root().children().nodes().next().unwrap();
/// assert_eq!(array.children().count(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Children<'t, G: Grammar> {
    pub(super) parent: Node<'t, G>,
    /// The first record of the next child.
    next: u32,
    /// The record after the last child that is left.
    end: u32,
    /// If skipped tokens are wanted, the start and the end of the text that is left.
    text: Option<(u32, u32)>,
}

impl<'t, G: Grammar> Children<'t, G> {
    /// Also yields the skipped tokens between the children. Those before the first token of the input and after its
    /// last belong to the root. Call it before the first `next`.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let texts = tree.root().children().with_trivia().map(|child| child.text());
    /// assert!(texts.eq([" ", "[1, {}]", " "]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_trivia(self) -> Self {
        let Node { tree, located, .. } = self.parent;
        let text = if self.parent.is_root() {
            (0, tree.text.len() as u32)
        } else {
            (located.start, located.end)
        };
        Self {
            text: Some(text),
            ..self
        }
    }

    /// Only the children that are nodes.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.children().nodes().map(|node| node.text()).eq(["{}"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn nodes(self) -> impl DoubleEndedIterator<Item = Node<'t, G>> + Clone {
        self.filter_map(Element::as_node)
    }

    /// Only the children that are tokens.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.children().tokens().map(|token| token.text()).eq(["[", "1", ",", "]"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'t, G>> + Clone {
        self.filter_map(Element::as_token)
    }

    /// The first skipped token that is left before `child`, or before the end. If there is none, it moves past
    /// the child's text.
    #[inline(never)]
    fn first_trivia(&mut self, child: Option<Located>) -> Option<Token<'t, G>> {
        let tree = self.parent.tree;
        let (start, end) = self.text.as_mut()?;
        let until = child.map_or(*end, |child| child.start.min(*end));
        let lexeme = tree.first_skipped(*start..until);
        let passed = lexeme.map_or(child.map_or(*end, |child| child.end), |lexeme| lexeme.end);
        *start = passed.max(*start);
        Some(Token::in_tree(tree, None, lexeme?))
    }

    /// Like [`Self::first_trivia`], but from the back.
    fn last_trivia(&mut self, child: Option<Located>) -> Option<Token<'t, G>> {
        let tree = self.parent.tree;
        let (start, end) = self.text.as_mut()?;
        let from = child.map_or(*start, |child| child.end.max(*start));
        let lexeme = tree.last_skipped(from..*end);
        let passed = lexeme.map_or(child.map_or(*start, |child| child.start), |lexeme| {
            lexeme.start
        });
        *end = passed.min(*end);
        Some(Token::in_tree(tree, None, lexeme?))
    }
}

impl<'t, G: Grammar> Iterator for Children<'t, G> {
    type Item = Element<'t, G>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Node { tree, located, .. } = self.parent;
        let child = (self.next < self.end).then(|| tree.storage.child(&located, self.next));
        if self.text.is_some()
            && let Some(token) = self.first_trivia(child)
        {
            return Some(Element::Token(token));
        }
        self.next = child?.last + 1;
        Some(Element::new(tree, child?))
    }
}

impl<G: Grammar> DoubleEndedIterator for Children<'_, G> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let tree = self.parent.tree;
        let child = (self.next < self.end)
            .then(|| tree.index().get(self.end - 1))
            .flatten();
        if let Some(token) = self.last_trivia(child) {
            return Some(Element::Token(token));
        }
        self.end = child?.first;
        Some(Element::new(tree, child?))
    }
}
