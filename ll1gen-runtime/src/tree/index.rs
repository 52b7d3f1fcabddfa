//! What it takes to go up and back in a tree, and to find an offset in it.
//!
//! The storage only leads down and forwards. This is made in one walk, when it is first needed. An element is
//! named by its last record, so the one before it, if it has a sibling there, is its first record less one.

use alloc::vec;
use alloc::vec::Vec;

use super::storage::{Located, Storage};
use super::traversal::{Traversal, Visit};

const NO_NODE: u32 = u32::MAX;

pub(super) struct Index {
    /// Each element with its parent, by its last record.
    elements: Vec<(Located, u32)>,
    /// The tokens, in order.
    tokens: Vec<u32>,
    /// Each offset at which the innermost node changes, with the new one.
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

    /// An empty node may lie further on than what follows it, and then covers nothing.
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

    /// How many tokens there are before the first that `is_before` is false of.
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
