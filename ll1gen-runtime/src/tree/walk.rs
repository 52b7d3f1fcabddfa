//! Walking a tree without recursion: as an iterator of events, or with a visitor.

use alloc::vec::Vec;

use super::children::Children;
use super::element::Element;
use super::node::Node;
use super::token::Token;
use crate::grammar::Grammar;

/// One step of a [`Walk`].
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::Event::{Enter, Leave, Token};
///
/// let tree = json::parse("1")?;
/// assert!(matches!(Vec::from_iter(tree.walk())[..], [Enter(_), Token(_), Leave(_)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// # use ll1gen_grammars::json;
/// // Two nodes begin and end, around two tokens.
/// assert_eq!(json::parse("[]")?.walk().count(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Walk<'t, G: Grammar> {
    root: Option<Node<'t, G>>,
    open: Vec<Children<'t, G>>,
    trivia: bool,
    skipping: bool,
}

impl<'t, G: Grammar> Walk<'t, G> {
    /// Also yields the skipped tokens. The texts of a whole tree's tokens then add up to the input.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let text: String = tree.walk().with_trivia().tokens().map(|token| token.text()).collect();
    /// assert_eq!(text, tree.text());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_trivia(self) -> Self {
        Self {
            trivia: true,
            ..self
        }
    }

    /// Only the tokens.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("[[]]")?.walk().tokens().count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tokens(self) -> impl Iterator<Item = Token<'t, G>> {
        self.filter_map(|event| match event {
            Event::Token(token) => Some(token),
            _ => None,
        })
    }

    /// Only the nodes, each as it begins.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("[[]]")?.walk().nodes().count(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn nodes(self) -> impl Iterator<Item = Node<'t, G>> {
        self.filter_map(|event| match event {
            Event::Enter(node) => Some(node),
            _ => None,
        })
    }

    /// Passes over the rest of the innermost open node: the next event leaves it.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let mut walk = tree.walk();
    /// walk.next();
    /// walk.skip_subtree();
    /// assert_eq!(walk.next(), Some(json::Event::Leave(tree.root())));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn skip_subtree(&mut self) {
        self.skipping = !self.open.is_empty();
    }

    /// How many nodes are entered and not yet left.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let mut walk = tree.walk();
    /// walk.nth(1);
    /// assert_eq!(walk.depth(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Shows the rest of the walk to a visitor.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// # struct Count(usize);
    /// # impl<'t> ll1gen_runtime::Visitor<'t, json::Grammar> for Count {
    /// #     fn token(&mut self, _: json::Token<'t>) {
    /// #         self.0 += 1;
    /// #     }
    /// # }
    /// // `Count` is a visitor that counts tokens.
    /// let mut count = Count(0);
    /// json::parse("[ ]")?.walk().with_trivia().visit(&mut count);
    /// assert_eq!(count.0, 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::{Flow, Visitor};
///
/// struct FirstObject<'t>(Option<json::Node<'t>>);
///
/// impl<'t> Visitor<'t, json::Grammar> for FirstObject<'t> {
///     fn enter(&mut self, node: json::Node<'t>) -> Flow {
///         if node.kind() != json::NodeKind::Object {
///             return Flow::Continue;
///         }
///         self.0 = Some(node);
///         Flow::Stop
///     }
/// }
///
/// let tree = json::parse("[{}, { }]")?;
/// let mut first = FirstObject(None);
/// tree.visit(&mut first);
/// assert_eq!(first.0.unwrap().text(), "{}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// # use ll1gen_grammars::json;
/// struct Count(usize);
///
/// impl<'t> ll1gen_runtime::Visitor<'t, json::Grammar> for Count {
///     fn token(&mut self, _: json::Token<'t>) {
///         self.0 += 1;
///     }
/// }
///
/// let mut count = Count(0);
/// json::parse("[1, 2]")?.visit(&mut count);
/// assert_eq!(count.0, 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.walk().nodes().map(|node| node.rule()).eq(["array", "object"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn walk(&self) -> Walk<'t, G> {
        Walk {
            root: Some(*self),
            open: Vec::new(),
            trivia: false,
            skipping: false,
        }
    }

    /// Shows this node and all that is under it to a visitor.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// # struct Count(usize);
    /// # impl<'t> ll1gen_runtime::Visitor<'t, json::Grammar> for Count {
    /// #     fn token(&mut self, _: json::Token<'t>) {
    /// #         self.0 += 1;
    /// #     }
    /// # }
    /// // `Count` is a visitor that counts tokens.
    /// let mut count = Count(0);
    /// json::parse("[]")?.root().visit(&mut count);
    /// assert_eq!(count.0, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn visit(&self, visitor: &mut impl Visitor<'t, G>) {
        self.walk().visit(visitor);
    }
}
