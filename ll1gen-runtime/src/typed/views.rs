//! Typed views of a tree: the traits, and the searches behind the generated accessors.

use core::fmt;
use core::marker::PhantomData;

use crate::grammar::Grammar;
use crate::tree::{Element, Fields, Node, OwnedTree, Target, Token, Tree};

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

        impl ::core::fmt::Debug for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::internal::debug_view(self.node, f)
            }
        }

        $crate::__display_view!($view);
    };
}

/// Makes a view display as its text.
#[doc(hidden)]
#[macro_export]
macro_rules! __display_view {
    ($view:ident) => {
        impl ::core::fmt::Display for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad($crate::View::element(*self).text())
            }
        }
    };
}

/// Converts one enum of a generated `ast` module to another: with `From` if the second has `all` the variants of the
/// first, and with `TryFrom` if it has only `some`.
#[doc(hidden)]
#[macro_export]
macro_rules! __convert_view {
    (all $from:ident => $to:ident) => {
        impl<'t> ::core::convert::From<$from<'t>> for $to<'t> {
            #[inline]
            fn from(view: $from<'t>) -> Self {
                $crate::internal::present(Self::of_symbol($crate::View::element(view)))
            }
        }
    };
    (some $from:ident => $to:ident) => {
        impl<'t> ::core::convert::TryFrom<$from<'t>> for $to<'t> {
            type Error = $from<'t>;

            #[inline]
            fn try_from(view: $from<'t>) -> ::core::result::Result<Self, $from<'t>> {
                Self::of_symbol($crate::View::element(view)).ok_or(view)
            }
        }
    };
}

/// Gives an enum in a generated `ast` module its span, its text and its neighbours.
#[doc(hidden)]
#[macro_export]
macro_rules! __choice_view {
    ($view:ident) => {
        $crate::__display_view!($view);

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
#[derive(Clone)]
pub struct Many<'t, V: View<'t>> {
    children: Fields<'t, V::Grammar>,
    field: u16,
    view: PhantomData<V>,
}

impl<'t, V: View<'t>> Many<'t, V> {
    /// How many children are left. It counts them, since a tree stores no lengths.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1, {}]")?;
    /// let json::ast::Value::Array(array) = tree.ast().value() else { panic!() };
    /// assert_eq!(array.values().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn len(&self) -> usize {
        self.clone().count()
    }

    /// Whether no child is left.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[]")?;
    /// let json::ast::Value::Array(array) = tree.ast().value() else { panic!() };
    /// assert!(array.values().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.clone().next().is_none()
    }
}

impl<'t, V: View<'t>> Iterator for Many<'t, V> {
    type Item = V;

    #[inline]
    fn next(&mut self) -> Option<V> {
        let (_, child) = self.children.find(|&(field, _)| field == self.field)?;
        V::cast(child)
    }
}

impl<'t, V: View<'t> + fmt::Debug> fmt::Debug for Many<'t, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The children in a field.
#[inline]
pub fn many<'t, V: View<'t>>(node: Node<'t, V::Grammar>, field: u16) -> Many<'t, V> {
    Many {
        children: node.fields(),
        field,
        view: PhantomData,
    }
}

/// The child in a field that holds at most one.
#[inline]
pub fn optional<'t, V: View<'t>>(node: Node<'t, V::Grammar>, field: u16) -> Option<V> {
    many(node, field).next()
}

/// The child in a field that holds exactly one.
#[inline]
pub fn one<'t, V: View<'t>>(node: Node<'t, V::Grammar>, field: u16) -> V {
    present(optional(node, field))
}

/// Unwraps a child that the grammar requires.
///
/// No input makes this fail. Recovery builds its tree by parsing a repaired sentence, so apart from error nodes,
/// every node of every tree matches its rule.
#[inline(always)]
pub fn present<T>(child: Option<T>) -> T {
    child.expect("a node matches its rule")
}
