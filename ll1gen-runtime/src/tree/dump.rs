//! Prints a tree for people: one node or token a line, indented by depth.

use core::fmt;

use super::{Event, Node};
use crate::grammar::Grammar;

/// Deeper lines give their depth as a number, so that the output stays linear in the size of the tree.
const MAX_INDENT: usize = 40;

impl<G: Grammar> fmt::Display for Node<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in if f.alternate() {
            self.walk().with_trivia()
        } else {
            self.walk()
        } {
            match event {
                Event::Enter(node) => {
                    line(f, depth, &node)?;
                    depth += 1;
                }
                Event::Token(token) => line(f, depth, &token)?,
                Event::Leave(_) => depth -= 1,
            }
        }
        Ok(())
    }
}

fn line(f: &mut fmt::Formatter<'_>, depth: usize, element: &dyn fmt::Debug) -> fmt::Result {
    if depth > MAX_INDENT {
        return writeln!(f, "[depth {depth}] {element:?}");
    }
    writeln!(f, "{:indent$}{element:?}", "", indent = 2 * depth)
}
