//! Goes through the storage of a tree in the order of the text. The tree may be unfinished, and so have no root yet.

use alloc::vec::Vec;

use super::storage::{Located, Storage};

pub(crate) enum Visit {
    Token(Located),
    Enter(Located),
    Leave(Located),
}

pub(crate) struct Traversal<'s> {
    storage: &'s Storage,
    /// The nodes that have been entered and not left, the outermost first.
    open: Vec<Located>,
    /// The first record of the next element, and the number of records that are in use.
    next: u32,
    count: u32,
}

impl<'s> Traversal<'s> {
    /// Goes through the first `count` records.
    pub fn new(storage: &'s Storage, count: usize) -> Self {
        Self {
            storage,
            open: Vec::new(),
            next: 0,
            count: count as u32,
        }
    }

    /// The innermost node that is open.
    pub fn parent(&self) -> Option<Located> {
        self.open.last().copied()
    }

    /// Passes over the node that was just entered. There will be no [`Visit::Leave`] for it.
    pub fn skip_node(&mut self) {
        self.next = self.open.pop().map_or(self.next, |node| node.last + 1);
    }
}

impl Iterator for Traversal<'_> {
    type Item = Visit;

    #[inline]
    fn next(&mut self) -> Option<Visit> {
        let element = match self.parent() {
            Some(node) if node.last == self.next => {
                self.skip_node();
                return Some(Visit::Leave(node));
            }
            Some(parent) => self.storage.child(&parent, self.next),
            None if self.next < self.count => self.storage.outermost(self.next, self.count),
            None => return None,
        };
        if self.storage.is_token(element.kind) {
            self.next += 1;
            return Some(Visit::Token(element));
        }
        self.open.push(element);
        Some(Visit::Enter(element))
    }
}
