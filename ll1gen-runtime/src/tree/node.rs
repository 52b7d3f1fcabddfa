//! The handle on a node.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Range;

use super::storage::Located;
use super::untyped::Untyped;
use crate::grammar::Grammar;

/// Names a node within its tree, its copies and its owned form. Ids are in post-order: a node's id is greater
/// than the ids of its descendants, and less than the ids of the nodes after it.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse("[{}]")?;
/// assert!(tree.node_at(1).unwrap().id() < tree.root().id());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

/// A node of a [`Tree`](crate::Tree). Two nodes are equal if they are the same node of the same tree.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" [1, {}] ")?;
/// let array = tree.root().children().nodes().next().unwrap();
/// assert_eq!((array.rule(), array.text()), ("array", "[1, {}]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'t, G> {
    pub(crate) tree: &'t Untyped<'t>,
    pub(crate) located: Located,
    grammar: PhantomData<G>,
}

impl<'t, G: Grammar> Node<'t, G> {
    #[inline]
    pub(super) fn new(tree: &'t Untyped<'t>, located: Located) -> Self {
        Self {
            tree,
            located,
            grammar: PhantomData,
        }
    }

    /// The named alternative that made the node, else its rule.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("1")?.root().kind(), json::NodeKind::Json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> G::NodeKind {
        G::node_kind(self.located.kind - self.tree.tables().error_node())
    }

    /// The name of the rule that made the node; `error` for an error node.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("1")?.root().rule(), "json");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rule(&self) -> &'t str {
        &self.tree.tables().node(self.located.kind).rule
    }

    /// The name after the `->` of the alternative that made the node.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("break")?;
    /// let statement = tree.walk().nodes().last().unwrap();
    /// assert_eq!((statement.rule(), statement.alternative()), ("statement", Some("Break")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn alternative(&self) -> Option<&'t str> {
        Some(&*self.tree.tables().node(self.located.kind).alternative)
            .filter(|name| !name.is_empty())
    }

    /// Whether the node holds text that recovery skipped.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, _) = json::parse_recovering("1 :");
    /// assert_eq!(tree.walk().nodes().find(|node| node.is_error()).unwrap().text(), ":");
    /// ```
    pub fn is_error(&self) -> bool {
        self.located.kind == self.tree.tables().error_node()
    }

    /// The bytes from the start of the node's first token to the end of its last.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse(" [] ")?.root().span(), 1..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.tree.span(self.located.start, self.located.end)
    }

    /// The text of the span.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse(" [] ")?.root().text(), "[]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &'t str {
        &self.tree.text[self.located.start as usize..self.located.end as usize]
    }

    /// A name for the node that borrows nothing. The tree's `node` gives the node back.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[{}]")?;
    /// let object = tree.node_at(1).unwrap();
    /// assert_eq!(tree.node(object.id()), object);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn id(&self) -> NodeId {
        NodeId(self.located.last)
    }

    pub(super) fn is_root(&self) -> bool {
        self.located.last as usize + 1 == self.tree.storage.records.len()
    }
}

impl<G> PartialEq for Node<'_, G> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.located == other.located
    }
}

impl<G> Eq for Node<'_, G> {}

impl<G> Hash for Node<'_, G> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.located.last.hash(state);
    }
}

impl<G: Grammar> fmt::Debug for Node<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rule())?;
        self.alternative()
            .map_or(Ok(()), |name| write!(f, ":{name}"))?;
        write!(f, " {:?}", self.span())
    }
}
