//! Prints a tree for people: one node or token a line, indented by depth.

use alloc::vec::Vec;
use core::fmt;

use super::{Element, Node};
use crate::grammar::Grammar;

/// Deeper lines give their depth as a number, so that the output stays linear in the size of the tree.
const MAX_INDENT: usize = 40;

/// A node that is printed with all that is under it.
struct Dump<'t, G> {
    root: Node<'t, G>,
    has_labels: bool,
}

impl<'t, G: Grammar> Node<'t, G> {
    /// The node for printing, with each child's label in front of it. `{:#}` adds the skipped tokens.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[7]")?;
    /// assert!(tree.node_at(0).unwrap().with_labels().to_string().contains("values: NUMBER"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_labels(&self) -> impl fmt::Display + use<'t, G> {
        Dump {
            root: *self,
            has_labels: true,
        }
    }
}

impl<G: Grammar> fmt::Display for Node<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dump = Dump {
            root: *self,
            has_labels: false,
        };
        dump.fmt(f)
    }
}

impl<'t, G: Grammar> fmt::Display for Dump<'t, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_trivia = f.alternate();
        let children = |node: Node<'t, G>| match has_trivia {
            true => node.children().with_trivia().with_labels(),
            false => node.children().with_labels(),
        };
        writeln!(f, "{:?}", self.root)?;
        let mut open = Vec::from([children(self.root)]);
        while let Some(siblings) = open.last_mut() {
            let Some((label, child)) = siblings.next() else {
                open.pop();
                continue;
            };
            indent(f, open.len())?;
            if let Some(label) = label.filter(|_| self.has_labels) {
                write!(f, "{label}: ")?;
            }
            match child {
                Element::Node(node) => writeln!(f, "{node:?}")?,
                Element::Token(token) => writeln!(f, "{token:?}")?,
            }
            open.extend(child.as_node().map(children));
        }
        Ok(())
    }
}

fn indent(f: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
    if depth > MAX_INDENT {
        return write!(f, "[depth {depth}] ");
    }
    write!(f, "{:indent$}", "", indent = 2 * depth)
}
