//! What it takes to go up and back in a tree, and to find an offset in it.
//!
//! The storage only leads down and forwards. This is made in one walk, when it is first needed. An element is
//! named by its last entry, so the one before it, if it has a sibling there, is its first entry less one.

use alloc::vec;
use alloc::vec::Vec;

use super::storage::{Located, Storage};

const NONE: u32 = u32::MAX;

pub(super) struct Index {
    /// Each element with its parent, by its last entry.
    elements: Vec<(Located, u32)>,
    /// The tokens, in order.
    tokens: Vec<u32>,
    /// Each offset at which the innermost node changes, with the new one.
    covers: Vec<(u32, u32)>,
}

impl Index {
    pub fn new(storage: &Storage, token_kinds: usize) -> Self {
        let root = storage.root(token_kinds);
        let mut index = Self {
            elements: vec![(root, NONE); storage.entries.len()],
            tokens: Vec::new(),
            covers: vec![(root.start, root.last)],
        };
        let (mut parent, mut next) = (root, 0);
        loop {
            if next == parent.last {
                let outer = index.elements[next as usize].1;
                index.cover(parent.end, outer);
                let Some(outer) = index.get(outer) else {
                    return index;
                };
                (parent, next) = (outer, next + 1);
                continue;
            }
            let child = storage.child(token_kinds, &parent, next);
            index.elements[child.last as usize] = (child, parent.last);
            if usize::from(child.kind) < token_kinds {
                index.tokens.push(child.last);
                next += 1;
            } else {
                index.cover(child.start, child.last);
                parent = child;
            }
        }
    }

    /// An empty node may lie further on than what follows it, and then covers nothing.
    fn cover(&mut self, offset: u32, node: u32) {
        while self.covers.pop_if(|last| last.0 >= offset).is_some() {}
        self.covers.push((offset, node));
    }

    pub fn get(&self, entry: u32) -> Option<Located> {
        Some(self.elements.get(entry as usize)?.0)
    }

    pub fn parent(&self, entry: u32) -> Option<Located> {
        self.get(self.elements[entry as usize].1)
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
            .partition_point(|&entry| is_before(self.elements[entry as usize].0))
    }

    pub fn heap_size(&self) -> usize {
        size_of::<Self>()
            + self.elements.capacity() * size_of::<(Located, u32)>()
            + self.tokens.capacity() * size_of::<u32>()
            + self.covers.capacity() * size_of::<(u32, u32)>()
    }
}
