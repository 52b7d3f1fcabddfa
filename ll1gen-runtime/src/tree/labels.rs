//! The field and the label of each child of a node. A tree stores neither: they follow from the children's kinds.

use super::children::Children;
use super::element::Element;
use super::node::Node;
use crate::grammar::Grammar;
use crate::tables::{NO_FIELD, Shape};

/// The children of a node, each with the index of its field, or with `NO_FIELD`.
#[derive(Clone)]
pub(crate) struct Fields<'t, G: Grammar> {
    children: Children<'t, G>,
    shape: &'t Shape,
    state: u16,
}

impl<'t, G: Grammar> Iterator for Fields<'t, G> {
    type Item = (u16, Element<'t, G>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let child = self.children.next()?;
        if child.as_token().is_some_and(|token| token.is_trivia()) {
            return Some((NO_FIELD, child));
        }
        let is_in_rule = |child: &Element<'t, G>| match child {
            Element::Node(node) => !node.is_error(),
            Element::Token(token) => !token.is_trivia(),
        };
        let rest = || {
            self.children
                .clone()
                .filter(is_in_rule)
                .map(|child| child.raw_kind())
        };
        Some((
            self.shape.step(&mut self.state, child.raw_kind(), rest),
            child,
        ))
    }
}

impl<'t, G: Grammar> Children<'t, G> {
    #[inline]
    fn with_fields(self) -> Fields<'t, G> {
        let Node { tree, located, .. } = self.parent;
        Fields {
            shape: tree.tables().shape(located.kind),
            children: self,
            state: 0,
        }
    }

    /// Pairs each child with its label. None of the children may have been taken yet.
    pub(super) fn with_labels(
        self,
    ) -> impl Iterator<Item = (Option<&'t str>, Element<'t, G>)> + Clone {
        let Node { tree, located, .. } = self.parent;
        let fields = tree.tables().fields_of(located.kind);
        self.with_fields().map(|(field, child)| {
            let field = fields
                .get(usize::from(field))
                .filter(|field| field.is_label);
            (field.map(|field| &*field.name), child)
        })
    }
}

impl<'t, G: Grammar> Node<'t, G> {
    #[inline]
    pub(crate) fn fields(&self) -> Fields<'t, G> {
        self.children().with_fields()
    }

    /// The node's children, each with the label that the grammar gives it, if any.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(r#"{"a": 1}"#)?;
    /// let member = tree.node_at(1).unwrap();
    /// assert!(member.labelled_children().map(|(label, _)| label).eq([Some("name"), None, Some("value")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn labelled_children(
        &self,
    ) -> impl Iterator<Item = (Option<&'t str>, Element<'t, G>)> + Clone + use<'t, G> {
        self.children().with_labels()
    }
}
