//! Typed views of a tree: the traits, and the searches behind the generated accessors.

use core::marker::PhantomData;

use super::Shape;
use crate::grammar::Grammar;
use crate::tree::{Children, Element, Node, OwnedTree, Target, Token, Tree};

/// A typed handle on a node or token. The generated module's `ast` holds one for each rule.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::View;
///
/// let tree = json::parse(" [1, {}] ")?;
/// let element = tree.ast().value().element();
/// assert!(json::ast::Array::cast(element).is_some());
/// assert!(json::ast::Object::cast(element).is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait View<'t>: Copy {
    /// The grammar that it belongs to.
    type Grammar: Grammar;

    /// The view of an element, if the element is of this type.
    fn cast(element: Element<'t, Self::Grammar>) -> Option<Self>;

    /// The node or token that it shows. For an enum, that is its variant's.
    fn element(self) -> Element<'t, Self::Grammar>;
}

/// Makes a struct in a generated `ast` module the view of one kind of node.
#[doc(hidden)]
#[macro_export]
macro_rules! __node_view {
    ($view:ident, $kind:ident) => {
        impl<'t> $crate::View<'t> for $view<'t> {
            type Grammar = super::Grammar;

            fn cast(element: super::Element<'t>) -> ::core::option::Option<Self> {
                let node = element.as_node()?;
                (node.kind() == super::NodeKind::$kind).then_some(Self { node })
            }

            fn element(self) -> super::Element<'t> {
                $crate::Element::Node(self.node)
            }
        }

        impl<'t> ::core::ops::Deref for $view<'t> {
            type Target = super::Node<'t>;

            fn deref(&self) -> &Self::Target {
                &self.node
            }
        }
    };
}

/// Gives an enum in a generated `ast` module its span, its text and its neighbours.
#[doc(hidden)]
#[macro_export]
macro_rules! __choice_view {
    ($view:ident) => {
        impl<'t> $view<'t> {
            /// Its bytes in the input.
            pub fn span(&self) -> super::Span {
                $crate::View::element(*self).span()
            }

            /// The text of the span.
            pub fn text(&self) -> &'t str {
                $crate::View::element(*self).text()
            }

            /// The node that it is a child of.
            pub fn parent(&self) -> ::core::option::Option<super::Node<'t>> {
                $crate::View::element(*self).parent()
            }

            /// Its parent, that one's parent, and so on up to the root.
            pub fn ancestors(
                &self,
            ) -> impl ::core::iter::Iterator<Item = super::Node<'t>> + use<'t> {
                $crate::View::element(*self).ancestors()
            }

            /// The node or token after it in its parent.
            pub fn next_sibling(&self) -> ::core::option::Option<super::Element<'t>> {
                $crate::View::element(*self).next_sibling()
            }

            /// The node or token before it in its parent.
            pub fn previous_sibling(&self) -> ::core::option::Option<super::Element<'t>> {
                $crate::View::element(*self).previous_sibling()
            }
        }
    };
}

impl<'t, G: Grammar> View<'t> for Token<'t, G> {
    type Grammar = G;

    #[inline]
    fn cast(element: Element<'t, G>) -> Option<Self> {
        element.as_token()
    }

    fn element(self) -> Element<'t, G> {
        Element::Token(self)
    }
}

/// Names the view of a grammar's entry point number `ENTRY`.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse("1")?;
/// let root: <json::Grammar as ll1gen_runtime::Entry<0>>::View<'_> = tree.ast();
/// assert_eq!(root.value().text(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Entry<const ENTRY: usize>: Grammar {
    /// The view of the entry point's rule.
    type View<'t>: View<'t, Grammar = Self>;
}

impl<G: Entry<ENTRY>, const ENTRY: usize> Tree<'_, G, ENTRY> {
    /// The typed view of the root. It exists for a tree with errors too.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(matches!(json::parse("1")?.ast().value(), json::ast::Value::Number(_)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ast(&self) -> G::View<'_> {
        present(self.root().cast())
    }
}

impl<G: Entry<ENTRY>, const ENTRY: usize> OwnedTree<G, ENTRY> {
    /// The typed view of the root.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("1")?.into_owned().ast().value().text(), "1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ast(&self) -> G::View<'_> {
        present(self.root().cast())
    }
}

impl<'t, V: View<'t>> Target for V {
    fn range(&self) -> core::ops::Range<usize> {
        self.element().span()
    }
}

impl<'t, G: Grammar> Node<'t, G> {
    /// The typed view of this node, if it is a `V`.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(r#"{"a": 1}"#)?;
    /// let member: json::ast::Member = tree.walk().nodes().find_map(|node| node.cast()).unwrap();
    /// assert_eq!(member.value().text(), "1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cast<V: View<'t, Grammar = G>>(self) -> Option<V> {
        V::cast(Element::Node(self))
    }
}

/// The children that a repeated field holds, in order.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" [1, {}] ")?;
/// let json::ast::Value::Array(array) = tree.ast().value() else { panic!() };
/// assert!(array.values().map(|value| value.text()).eq(["1", "{}"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Many<'t, V: View<'t>> {
    children: Children<'t, V::Grammar>,
    shape: &'static Shape,
    state: u16,
    field: u16,
    view: PhantomData<V>,
}

impl<'t, V: View<'t>> Iterator for Many<'t, V> {
    type Item = V;

    #[inline]
    fn next(&mut self) -> Option<V> {
        loop {
            let child = self.children.next()?;
            let is_error = |child: &Element<'t, V::Grammar>| {
                child.as_node().is_some_and(|node| node.is_error())
            };
            let rest = || {
                self.children
                    .clone()
                    .filter(|child| !is_error(child))
                    .map(|child| child.raw_kind())
            };
            if self.shape.step(&mut self.state, child.raw_kind(), rest) == self.field {
                return V::cast(child);
            }
        }
    }
}

/// The children in a field.
#[inline]
pub fn many<'t, V: View<'t>>(
    node: Node<'t, V::Grammar>,
    shape: &'static Shape,
    field: u16,
) -> Many<'t, V> {
    Many {
        children: node.children(),
        shape,
        state: 0,
        field,
        view: PhantomData,
    }
}

/// The child in a field that holds at most one.
#[inline]
pub fn optional<'t, V: View<'t>>(
    node: Node<'t, V::Grammar>,
    shape: &'static Shape,
    field: u16,
) -> Option<V> {
    many(node, shape, field).next()
}

/// The child in a field that holds exactly one.
#[inline]
pub fn one<'t, V: View<'t>>(node: Node<'t, V::Grammar>, shape: &'static Shape, field: u16) -> V {
    present(optional(node, shape, field))
}

/// Unwraps a child that the grammar requires.
///
/// No input makes this fail. Recovery builds its tree by parsing a repaired sentence, so apart from error nodes,
/// every node of every tree matches its rule.
#[inline(always)]
pub fn present<T>(child: Option<T>) -> T {
    child.expect("a node matches its rule")
}
