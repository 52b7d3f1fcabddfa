//! Trees and errors in the shape of the command line's JSON.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use serde::ser::{Error as _, Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::error::Error;
use crate::grammar::Grammar;
use crate::tree::{Element, Node, OwnedTree, Token, Tree};

/// Serde recurses into each node, so a deeper tree is an error.
const MAX_DEPTH: usize = 256;

/// Something with the number of nodes around it.
struct Nested<T>(T, usize);

/// A node's children.
struct Under<'t, G>(Node<'t, G>);

impl<G: Grammar> Serialize for Nested<Node<'_, G>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(node, depth) = *self;
        if depth == MAX_DEPTH {
            return Err(S::Error::custom(format_args!(
                "the tree is more than {MAX_DEPTH} nodes deep"
            )));
        }
        let count = 4 + usize::from(node.alternative().is_some()) + usize::from(node.is_error());
        let mut map = serializer.serialize_map(Some(count))?;
        map.serialize_entry("rule", node.rule())?;
        if let Some(name) = node.alternative() {
            map.serialize_entry("alternative", name)?;
        }
        if node.is_error() {
            map.serialize_entry("error", &true)?;
        }
        map.serialize_entry("start", &node.span().start)?;
        map.serialize_entry("end", &node.span().end)?;
        map.serialize_entry("children", &Nested(Under(node), depth + 1))?;
        map.end()
    }
}

impl<G: Grammar> Serialize for Nested<Under<'_, G>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(Under(parent), depth) = *self;
        let mut list = serializer.serialize_seq(Some(parent.children().count()))?;
        for child in parent.children() {
            match child {
                Element::Node(node) => list.serialize_element(&Nested(node, depth))?,
                Element::Token(token) => list.serialize_element(&token)?,
            }
        }
        list.end()
    }
}

impl<G: Grammar> Serialize for Node<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(*self, 0).serialize(serializer)
    }
}

impl<G: Grammar> Serialize for Token<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(4 + usize::from(self.is_missing())))?;
        map.serialize_entry("token", self.name())?;
        map.serialize_entry("text", self.text())?;
        map.serialize_entry("start", &self.span().start)?;
        map.serialize_entry("end", &self.span().end)?;
        if self.is_missing() {
            map.serialize_entry("missing", &true)?;
        }
        map.end()
    }
}

impl<G: Grammar> Serialize for Element<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Node(node) => node.serialize(serializer),
            Self::Token(token) => token.serialize(serializer),
        }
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
        let mut map = serializer.serialize_map(Some(12))?;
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
        map.end()
    }
}
