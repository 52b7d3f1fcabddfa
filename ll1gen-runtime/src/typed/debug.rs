//! `Debug` for typed views: a node as a struct with its fields.

use alloc::format;
use core::fmt;

use crate::grammar::Grammar;
use crate::tree::{Element, Node};

/// `Debug` recurses, so a node that lies deeper than this is printed on one line, without its fields.
const MAX_DEPTH: usize = 64;

/// The work of a view's `Debug`.
pub fn debug_view<G: Grammar>(node: Node<'_, G>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    fmt::Debug::fmt(&Nested(Element::Node(node), 0), f)
}

/// A node or token, with the number of nodes around it.
struct Nested<'t, G: Grammar>(Element<'t, G>, usize);

/// The items of an iterator, printed as a list.
struct Listed<I>(I);

impl<G: Grammar> fmt::Debug for Nested<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(element, depth) = *self;
        let node = match element {
            Element::Token(token) => return fmt::Debug::fmt(&token, f),
            Element::Node(node) if depth == MAX_DEPTH => return fmt::Debug::fmt(&node, f),
            Element::Node(node) => node,
        };
        let children_in = |index: u16| {
            let children = node.fields().filter(move |&(field, _)| field == index);
            children.map(|(_, child)| Nested(child, depth + 1))
        };
        let fields = node.tree.tables().fields_of(node.located.kind);
        let is_choice = matches!(fields, [only] if only.name.is_empty());
        if is_choice && let Some(chosen) = children_in(0).next() {
            return chosen.fmt(f);
        }
        let mut printed = f.debug_struct(&format!("{:?}", node.kind()));
        for (field, index) in fields.iter().zip(0..) {
            match children_in(index).next() {
                _ if field.is_list => printed.field(&field.name, &Listed(children_in(index))),
                Some(child) => printed.field(&field.name, &child),
                None => printed.field(&field.name, &None::<()>),
            };
        }
        printed.field("span", &node.span()).finish()
    }
}

impl<I: Iterator<Item: fmt::Debug> + Clone> fmt::Debug for Listed<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.clone()).finish()
    }
}
