//! The index that is needed to go up and back in a tree, and to find an offset in it.
//!
//! The storage only leads down and forwards. The index is made in one walk, when it is first needed. An element is
//! named by its last record. So its previous sibling, if it has one, is named by the record before its first.

use alloc::vec;
use alloc::vec::Vec;

use super::storage::{Located, Storage};
use super::traversal::{Traversal, Visit};

const NO_NODE: u32 = u32::MAX;

pub(super) struct Index {
    /// Each element and the last record of its parent, indexed by the element's own last record.
    elements: Vec<(Located, u32)>,
    /// The record of each token, in order.
    tokens: Vec<u32>,
    /// Each offset at which the innermost node changes, with the node that is innermost from there on.
    covers: Vec<(u32, u32)>,
}

impl Index {
    pub fn new(storage: &Storage) -> Self {
        let mut index = Self {
            elements: vec![(storage.root(), NO_NODE); storage.records.len()],
            tokens: Vec::new(),
            covers: Vec::new(),
        };
        let mut traversal = Traversal::new(storage, storage.records.len());
        let mut parent = NO_NODE;
        while let Some(visit) = traversal.next() {
            let innermost = traversal.parent().map_or(NO_NODE, |node| node.last);
            match visit {
                Visit::Token(token) => {
                    index.elements[token.last as usize] = (token, parent);
                    index.tokens.push(token.last);
                }
                Visit::Enter(node) => {
                    index.elements[node.last as usize] = (node, parent);
                    index.cover(node.start, innermost);
                }
                Visit::Leave(node) => index.cover(node.end, innermost),
            }
            parent = innermost;
        }
        index
    }

    /// Notes that `node` is innermost from an offset on. An empty node may lie after the start of what follows it. Its
    /// entries are dropped here, so it covers nothing.
    fn cover(&mut self, offset: u32, node: u32) {
        while self.covers.pop_if(|last| last.0 >= offset).is_some() {}
        self.covers.push((offset, node));
    }

    pub fn get(&self, record: u32) -> Option<Located> {
        Some(self.elements.get(record as usize)?.0)
    }

    pub fn parent(&self, record: u32) -> Option<Located> {
        self.get(self.elements[record as usize].1)
    }

    /// The innermost node whose span holds an offset.
    pub fn node_at(&self, offset: u32) -> Option<Located> {
        let before = self.covers.partition_point(|cover| cover.0 <= offset);
        self.get(self.covers[before.checked_sub(1)?].1)
    }

    /// The token with this number in the order of the text.
    pub fn token(&self, number: usize) -> Option<Located> {
        self.get(*self.tokens.get(number)?)
    }

    /// How many tokens `is_before` is true of. Those must be the first ones, since this is a binary search.
    pub fn count_tokens(&self, is_before: impl Fn(Located) -> bool) -> usize {
        self.tokens
            .partition_point(|&record| is_before(self.elements[record as usize].0))
    }

    pub fn heap_size(&self) -> usize {
        size_of::<Self>()
            + self.elements.capacity() * size_of::<(Located, u32)>()
            + self.tokens.capacity() * size_of::<u32>()
            + self.covers.capacity() * size_of::<(u32, u32)>()
    }
}
