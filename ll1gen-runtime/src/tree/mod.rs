//! The lossless syntax tree: one flat array, and `Copy` handles on it.

mod builder;
mod dump;
mod element;
mod storage;
mod walk;

use core::fmt;
use core::marker::PhantomData;

pub(crate) use builder::{Builder, Written};
pub use element::{Children, Element, Node, Token};
pub(crate) use storage::{Located, Storage};
pub use walk::{Event, Flow, Visitor, Walk};

use crate::grammar::Grammar;
use crate::tables::Tables;

/// A tree without its grammar's types.
#[derive(Clone)]
pub(crate) struct Untyped<'a> {
    pub tables: &'a Tables,
    pub text: &'a str,
    pub storage: Storage,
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
    pub(crate) untyped: Untyped<'a>,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar, const ENTRY: usize> Tree<'a, G, ENTRY> {
    pub(crate) fn new(tables: &'a Tables, text: &'a str, storage: Storage) -> Self {
        Self {
            untyped: Untyped {
                tables,
                text,
                storage,
            },
            grammar: PhantomData,
        }
    }

    /// The node of the entry point. Like any node, it spans its tokens, without the skipped text around them.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// assert_eq!(tree.root().span(), 1..8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn root(&self) -> Node<'_, G> {
        Node::root(&self.untyped)
    }

    /// The whole text that was parsed.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// assert_eq!(tree.text(), " [1, {}] ");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &'a str {
        self.untyped.text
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

    /// How many nodes and tokens the tree holds, skipped tokens aside.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("[ ]")?.element_count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn element_count(&self) -> usize {
        self.untyped.storage.entries.len()
    }

    /// How many bytes of the heap the tree owns.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// assert_eq!(tree.heap_size(), 8 * tree.element_count());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn heap_size(&self) -> usize {
        self.untyped.storage.heap_size()
    }
}

impl<G, const ENTRY: usize> PartialEq for Tree<'_, G, ENTRY> {
    fn eq(&self, other: &Self) -> bool {
        self.untyped.text == other.untyped.text && self.untyped.storage == other.untyped.storage
    }
}

impl<G, const ENTRY: usize> Eq for Tree<'_, G, ENTRY> {}

impl<G: Grammar, const ENTRY: usize> fmt::Display for Tree<'_, G, ENTRY> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<G: Grammar, const ENTRY: usize> fmt::Debug for Tree<'_, G, ENTRY> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
