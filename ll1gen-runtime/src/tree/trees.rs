//! The tree as users hold it: borrowing its text, or owning it.

use alloc::borrow::Cow;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::element::Element;
use super::node::{Node, NodeId};
use super::rewrite::Rewriter;
use super::storage::Storage;
use super::token::Token;
use super::untyped::Untyped;
use super::walk::{Visitor, Walk};
use crate::grammar::Grammar;
use crate::tables::Tables;

/// The methods that both sorts of tree have.
macro_rules! methods {
    () => {
        /// The node of the entry point. Like any node, it spans its tokens, without the skipped text around them.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse(" [1, {}] ")?;
        /// assert_eq!(tree.root().span(), 1..8);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn root(&self) -> Node<'_, G> {
            Node::new(&self.untyped, self.untyped.storage.root())
        }

        /// Every node and token, in the order of the text.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse(" [1, {}] ")?;
        /// assert!(tree.walk().nodes().map(|node| node.rule()).eq(["json", "array", "object"]));
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn walk(&self) -> Walk<'_, G> {
            self.root().walk()
        }

        /// Shows the whole tree to a visitor.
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
        /// json::parse("[1]")?.visit(&mut count);
        /// assert_eq!(count.0, 3);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn visit<'t>(&'t self, visitor: &mut impl Visitor<'t, G>) {
            self.root().visit(visitor);
        }

        /// The tree for printing, with each child's label in front of it.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// assert_eq!(json::parse("7")?.with_labels().to_string(), "json 0..1\n  value: NUMBER 0..1 \"7\"\n");
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn with_labels(&self) -> impl fmt::Display {
            self.root().with_labels()
        }

        /// How many nodes and tokens the tree holds, skipped tokens aside.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// assert_eq!(json::parse("[ ]")?.element_count(), 4);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn element_count(&self) -> usize {
            self.untyped.storage.records.len()
        }

        /// How many bytes of the heap the tree owns, without its text. The first step up, back or to an offset builds
        /// an index, which adds about 30 bytes for each node and token.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse(" [1, {}] ")?;
        /// assert_eq!(tree.heap_size(), 8 * tree.element_count());
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn heap_size(&self) -> usize {
            self.untyped.heap_size()
        }

        /// The node with an id.
        ///
        /// # Panics
        /// May panic if the id is from the tree of another text.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse("[1, {}]")?;
        /// assert_eq!(tree.node(tree.root().id()), tree.root());
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn node(&self, id: NodeId) -> Node<'_, G> {
            let tree = &self.untyped;
            let located = tree.index().get(id.0);
            let node = located.and_then(|located| Element::new(tree, located).as_node());
            node.expect("the id is from this tree")
        }

        /// The innermost node whose span holds the byte at an offset.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse("[1, {}]")?;
        /// assert_eq!([3, 4].map(|offset| tree.node_at(offset).unwrap().rule()), ["array", "object"]);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn node_at(&self, offset: usize) -> Option<Node<'_, G>> {
            let tree = &self.untyped;
            let node = tree.index().node_at(tree.stored_offset(offset)?)?;
            Some(Node::new(tree, node))
        }

        /// The token that holds the byte at an offset, unless that is skipped text.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse("[1, {}]")?;
        /// assert_eq!([3, 4].map(|offset| tree.token_at(offset).map(|token| token.text())), [None, Some("{")]);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn token_at(&self, offset: usize) -> Option<Token<'_, G>> {
            let (tree, offset) = (&self.untyped, self.untyped.stored_offset(offset)?);
            let before = tree.index().count_tokens(|token| token.end <= offset);
            let token = tree.index().token(before)?;
            (token.start <= offset).then(|| Token::stored(tree, token))
        }

        /// The skipped token that holds the byte at an offset.
        ///
        /// ```
        /// # use ll1gen_grammars::lua;
        /// let tree = lua::parse("f() -- call")?;
        /// assert_eq!(tree.trivia_at(8).unwrap().text(), "-- call");
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn trivia_at(&self, offset: usize) -> Option<Token<'_, G>> {
            let tree = &self.untyped;
            let offset = tree
                .stored_offset(offset)
                .filter(|_| self.token_at(offset).is_none())?;
            Some(Token::in_tree(tree, None, tree.skipped_at(offset)?))
        }

        /// Starts a list of changes to the text.
        ///
        /// ```
        /// # use ll1gen_grammars::json;
        /// let tree = json::parse("[1, {}]")?;
        /// assert_eq!(tree.rewrite().replace(tree.node_at(4).unwrap(), "2").finish()?, "[1, 2]");
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        pub fn rewrite(&self) -> Rewriter<'_> {
            Rewriter::new(&self.untyped.text, self.untyped.base)
        }
    };
}

/// The syntax tree of a text, which it borrows.
///
/// It has the shape of the grammar as written, and holds every byte: comments and white space come on request.
/// Nothing done to it recurses, so it can be of any depth. `Display` and `Debug` print it one node or token a line;
/// the alternate form, `{:#}`, adds the skipped tokens. `ENTRY` is the index of the entry point that made it.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse("7")?;
/// assert_eq!(tree.to_string(), "json 0..1\n  NUMBER 0..1 \"7\"\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tree<'a, G, const ENTRY: usize = 0> {
    /// Its text is always borrowed.
    pub(crate) untyped: Untyped<'a>,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar, const ENTRY: usize> Tree<'a, G, ENTRY> {
    #[inline]
    pub(crate) fn new(tables: &'a Tables, text: &'a str, storage: Storage) -> Self {
        Self {
            untyped: Untyped::new(tables, Cow::Borrowed(text), storage),
            grammar: PhantomData,
        }
    }

    methods!();

    /// The whole text that was parsed.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// assert_eq!(tree.text(), " [1, {}] ");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &'a str {
        match self.untyped.text {
            Cow::Borrowed(text) => text,
            Cow::Owned(_) => unreachable!("`new` borrows the text"),
        }
    }

    /// The text of a span. The result borrows the input and not the tree, so it can outlive the tree. The result of
    /// `text` on a node or token cannot.
    ///
    /// # Panics
    /// If the span is no part of the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1] ")?;
    /// let text = tree.slice(tree.root().span());
    /// drop(tree);
    /// assert_eq!(text, "[1]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn slice(&self, span: Range<usize>) -> &'a str {
        &self.text()[span]
    }

    /// The tree with a copy of its text. Ids stay valid. If the grammar was loaded at run time, its tables are
    /// copied too.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(&"7".repeat(3))?.into_owned();
    /// assert_eq!(tree.root().text(), "777");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_owned(self) -> OwnedTree<G, ENTRY> {
        OwnedTree::new(self.untyped)
    }
}

/// A [`Tree`] that owns its text, to keep in a struct or to send to another thread. It has the same methods.
///
/// `try_from` parses a `String` into one without copying it, and `str::parse` takes a copy.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::OwnedTree::try_from(String::from("[1]"))?;
/// assert_eq!(std::thread::spawn(move || tree.element_count()).join().unwrap(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct OwnedTree<G, const ENTRY: usize = 0> {
    pub(crate) untyped: Untyped<'static>,
    grammar: PhantomData<G>,
}

impl<G: Grammar, const ENTRY: usize> OwnedTree<G, ENTRY> {
    #[inline]
    pub(crate) fn new(untyped: Untyped<'_>) -> Self {
        Self {
            untyped: untyped.into_owned(G::tables()),
            grammar: PhantomData,
        }
    }

    methods!();

    /// The whole text that was parsed. For an item of a stream, that is from the end of the item before.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse(" 1")?.into_owned().text(), " 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &str {
        &self.untyped.text
    }

    /// The text of a span.
    ///
    /// # Panics
    /// If the span is no part of the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("[1]")?.into_owned().slice(1..2), "1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn slice(&self, span: Range<usize>) -> &str {
        let base = self.untyped.base;
        &self.text()[span.start.wrapping_sub(base)..span.end.wrapping_sub(base)]
    }

    /// The offset, the line and the column at which the text starts. They are 0, 1 and 1, unless the tree is an item of
    /// a stream. For such an item, they count from the start of the stream, as its spans do.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse(" 1")?.into_owned().origin(), (0, 1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn origin(&self) -> (usize, usize, usize) {
        let (line, column) = self.untyped.position();
        (self.untyped.base, line, column)
    }
}

/// The traits that both sorts of tree have.
macro_rules! traits {
    ($tree:ty) => {
        impl<G, const ENTRY: usize> PartialEq for $tree {
            fn eq(&self, other: &Self) -> bool {
                self.untyped == other.untyped
            }
        }

        impl<G, const ENTRY: usize> Eq for $tree {}

        impl<G: Grammar, const ENTRY: usize> fmt::Display for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.root().fmt(f)
            }
        }

        impl<G: Grammar, const ENTRY: usize> fmt::Debug for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

traits!(Tree<'_, G, ENTRY>);
traits!(OwnedTree<G, ENTRY>);
