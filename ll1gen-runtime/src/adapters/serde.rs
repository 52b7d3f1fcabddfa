//! Trees and errors in the shape of the command line's JSON, and the tokens of a model.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use serde::ser::{Error as _, Serialize, SerializeMap, SerializeSeq, SerializeStruct, Serializer};

use crate::error::Error;
use crate::grammar::Grammar;
use crate::model::{Spanned, Text};
use crate::tree::{Element, Node, OwnedTree, Token, Tree};

/// Serde recurses into each node, so a deeper tree is an error.
const MAX_DEPTH: usize = 256;

/// A node or token, with its label and the number of nodes around it.
struct Placed<'t, G: Grammar> {
    element: Element<'t, G>,
    label: Option<&'t str>,
    depth: usize,
}

/// The children of a node, which have this many nodes around them.
struct Under<'t, G>(Node<'t, G>, usize);

impl<G: Grammar> Placed<'_, G> {
    /// Starts the map, which will have `count` entries beside the label.
    fn open<S: Serializer>(
        &self,
        count: usize,
        serializer: S,
    ) -> Result<S::SerializeMap, S::Error> {
        let mut map = serializer.serialize_map(Some(count + usize::from(self.label.is_some())))?;
        if let Some(label) = self.label {
            map.serialize_entry("label", label)?;
        }
        Ok(map)
    }

    fn node<S: Serializer>(&self, node: Node<'_, G>, serializer: S) -> Result<S::Ok, S::Error> {
        if self.depth == MAX_DEPTH {
            return Err(S::Error::custom(format_args!(
                "the tree is more than {MAX_DEPTH} nodes deep"
            )));
        }
        let count = 4 + usize::from(node.alternative().is_some()) + usize::from(node.is_error());
        let mut map = self.open(count, serializer)?;
        map.serialize_entry("rule", node.rule())?;
        if let Some(name) = node.alternative() {
            map.serialize_entry("alternative", name)?;
        }
        if node.is_error() {
            map.serialize_entry("error", &true)?;
        }
        map.serialize_entry("start", &node.span().start)?;
        map.serialize_entry("end", &node.span().end)?;
        map.serialize_entry("children", &Under(node, self.depth + 1))?;
        map.end()
    }

    fn token<S: Serializer>(&self, token: Token<'_, G>, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = self.open(4 + usize::from(token.is_missing()), serializer)?;
        map.serialize_entry("token", token.name())?;
        map.serialize_entry("text", token.text())?;
        map.serialize_entry("start", &token.span().start)?;
        map.serialize_entry("end", &token.span().end)?;
        if token.is_missing() {
            map.serialize_entry("missing", &true)?;
        }
        map.end()
    }
}

impl<G: Grammar> Serialize for Placed<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.element {
            Element::Node(node) => self.node(node, serializer),
            Element::Token(token) => self.token(token, serializer),
        }
    }
}

impl<G: Grammar> Serialize for Under<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(parent, depth) = *self;
        let mut list = serializer.serialize_seq(Some(parent.children().count()))?;
        for (label, element) in parent.labelled_children() {
            list.serialize_element(&Placed {
                element,
                label,
                depth,
            })?;
        }
        list.end()
    }
}

impl<G: Grammar> Serialize for Node<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Element::Node(*self).serialize(serializer)
    }
}

impl<G: Grammar> Serialize for Token<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Element::Token(*self).serialize(serializer)
    }
}

impl<G: Grammar> Serialize for Element<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let root = Placed {
            element: *self,
            label: None,
            depth: 0,
        };
        root.serialize(serializer)
    }
}

impl<G: Grammar, const ENTRY: usize> Serialize for Tree<'_, G, ENTRY> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

impl<G: Grammar, const ENTRY: usize> Serialize for OwnedTree<G, ENTRY> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

impl<G: Grammar> Serialize for Error<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let details = &self.details;
        let names: Cow<'_, [String]> = match G::tables() {
            Some(tables) => details.names_in(tables).into(),
            None => details.names.as_slice().into(),
        };
        let mut names = names.iter();
        let found = details.found.and_then(|_| names.next());
        let mut expected: Vec<_> = names.collect();
        expected.sort_unstable();
        let mut map = serializer.serialize_map(Some(12 + usize::from(self.is_warning())))?;
        map.serialize_entry("offset", &details.span.start)?;
        map.serialize_entry("line", &details.line)?;
        map.serialize_entry("column", &details.column)?;
        map.serialize_entry("found", &found)?;
        map.serialize_entry("expected", &expected)?;
        map.serialize_entry("message", &details.message)?;
        map.serialize_entry("end", &details.span.end)?;
        map.serialize_entry("incomplete", &details.incomplete)?;
        map.serialize_entry("suggestion", &details.suggestion)?;
        map.serialize_entry("focus_offset", &self.focus().start)?;
        map.serialize_entry("focus_end", &self.focus().end)?;
        map.serialize_entry("help", &self.help())?;
        if self.is_warning() {
            map.serialize_entry("warning", &true)?;
        }
        map.end()
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<T: Serialize> Serialize for Spanned<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Spanned", 2)?;
        fields.serialize_field("value", &self.value)?;
        fields.serialize_field("span", &self.span)?;
        fields.end()
    }
}
