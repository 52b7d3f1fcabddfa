//! Walking a tree without recursion: as an iterator of events, or with a visitor.

use alloc::vec::Vec;

use super::{Children, Element, Node, Token};
use crate::grammar::Grammar;

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'t, G: Grammar> {
    /// A node begins.
    Enter(Node<'t, G>),
    /// A token.
    Token(Token<'t, G>),
    /// A node ends.
    Leave(Node<'t, G>),
}

/// Every node and token under a node, and the node itself, in the order of the text.
#[derive(Clone, Debug)]
pub struct Walk<'t, G: Grammar> {
    root: Option<Node<'t, G>>,
    open: Vec<Children<'t, G>>,
    trivia: bool,
    skipping: bool,
}

impl<'t, G: Grammar> Walk<'t, G> {
    /// Also yields the skipped tokens. The texts of a whole tree's tokens then add up to the input.
    #[must_use]
    pub fn with_trivia(self) -> Self {
        Self {
            trivia: true,
            ..self
        }
    }

    /// Only the tokens.
    pub fn tokens(self) -> impl Iterator<Item = Token<'t, G>> {
        self.filter_map(|event| {
            if let Event::Token(token) = event {
                Some(token)
            } else {
                None
            }
        })
    }

    /// Only the nodes, each as it begins.
    pub fn nodes(self) -> impl Iterator<Item = Node<'t, G>> {
        self.filter_map(|event| {
            if let Event::Enter(node) = event {
                Some(node)
            } else {
                None
            }
        })
    }

    /// Passes over the rest of the innermost open node: the next event leaves it.
    pub fn skip_subtree(&mut self) {
        self.skipping = !self.open.is_empty();
    }

    /// How many nodes are entered and not yet left.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Shows the rest of the walk to a visitor.
    pub fn visit(mut self, visitor: &mut impl Visitor<'t, G>) {
        while let Some(event) = self.next() {
            match event {
                Event::Enter(node) => match visitor.enter(node) {
                    Flow::Continue => {}
                    Flow::Skip => self.skip_subtree(),
                    Flow::Stop => return,
                },
                Event::Token(token) => visitor.token(token),
                Event::Leave(node) => visitor.leave(node),
            }
        }
    }
}

impl<'t, G: Grammar> Iterator for Walk<'t, G> {
    type Item = Event<'t, G>;

    fn next(&mut self) -> Option<Self::Item> {
        let element = match self.root.take() {
            Some(root) => Some(Element::Node(root)),
            None if core::mem::take(&mut self.skipping) => None,
            None => self.open.last_mut()?.next(),
        };
        Some(match element {
            Some(Element::Node(node)) => {
                self.open.push(if self.trivia {
                    node.children().with_trivia()
                } else {
                    node.children()
                });
                Event::Enter(node)
            }
            Some(Element::Token(token)) => Event::Token(token),
            None => Event::Leave(self.open.pop()?.parent),
        })
    }
}

/// What a [`Visitor`] wants after entering a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Visit the node's children.
    Continue,
    /// Leave the node without visiting its children.
    Skip,
    /// End the visit.
    Stop,
}

/// Code that is shown each node and token in turn. Every method does nothing by default.
pub trait Visitor<'t, G: Grammar> {
    /// A node begins.
    fn enter(&mut self, _node: Node<'t, G>) -> Flow {
        Flow::Continue
    }

    /// A token.
    fn token(&mut self, _token: Token<'t, G>) {}

    /// A node ends. This is called for a skipped node too.
    fn leave(&mut self, _node: Node<'t, G>) {}
}

impl<'t, G: Grammar> Node<'t, G> {
    /// This node and all that is under it, in the order of the text.
    pub fn walk(&self) -> Walk<'t, G> {
        Walk {
            root: Some(*self),
            open: Vec::new(),
            trivia: false,
            skipping: false,
        }
    }

    /// Shows this node and all that is under it to a visitor.
    pub fn visit(&self, visitor: &mut impl Visitor<'t, G>) {
        self.walk().visit(visitor);
    }
}
