//! How a tree lies in memory: eight bytes for each node and token.
//!
//! Each node and token is one record. Records are appended in post-order, so a node can be made after its children
//! without moving them. A record is an *offset* and a *head*. The offset never moves: it is a token's start, or a
//! node's end. The head is a kind and an *extent*: a token's length, or the number of records under a node.
//!
//! When a node closes, its head trades places with the head in its first record. So the head found at a record is that
//! of the outermost element which starts there, and the head found at a node's own record is its first child's. That
//! gives the first child, the next sibling and both ends of a span in constant time. For the array `[1]`:
//!
//! ```text
//! record   0          1           2        3
//! head     array, 3   NUMBER, 1   "]", 1   "[", 1
//! offset   0          1           2        3
//! ```
//!
//! White space of the commonest kind is not stored at all: it is whatever lies between the rest.

use alloc::boxed::Box;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::ops::Range;

use crate::lex::Lexeme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub head: u32,
    pub offset: u32,
}

/// An element whose extent is too large for a head: its first record, its last record, and its extent.
pub(crate) type Large = (u32, u32, u32);

#[derive(Clone, Debug, Default)]
pub(crate) struct Storage {
    pub records: Vec<Record>,
    /// How many low bits of a head hold the kind.
    pub kind_bits: u32,
    /// The kinds below this are those of tokens, and the others are those of nodes.
    pub token_kinds: u16,
    /// Skipped tokens that a gap does not imply, in order.
    pub trivia: Vec<Lexeme>,
    pub rare: Option<Box<Rare>>,
}

/// Large extents and made-up tokens. Most trees have neither, so they are boxed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rare {
    /// Extents too large for a head, sorted.
    pub large: Vec<Large>,
    /// The records of the tokens that recovery made up, in order.
    pub missing: Vec<u32>,
}

/// A node or token that has been decoded: its kind, its first and last record, and its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Located {
    pub kind: u16,
    pub first: u32,
    pub last: u32,
    pub start: u32,
    pub end: u32,
}

impl Located {
    #[inline]
    pub fn lexeme(self) -> Lexeme {
        Lexeme::new(self.kind, self.start, self.end)
    }

    /// The record that holds the head of this node's child which starts at the record `first`.
    #[inline]
    fn holder_of(&self, first: u32) -> u32 {
        if first == self.first {
            self.last
        } else {
            first
        }
    }
}

impl Storage {
    /// The same memory with nothing in it, and with room for this many records.
    pub fn cleared(mut self, records: usize) -> Self {
        self.records.clear();
        self.records.reserve(records);
        self.trivia.clear();
        if let Some(rare) = &mut self.rare {
            rare.large.clear();
            rare.missing.clear();
        }
        self
    }

    #[inline]
    pub fn large(&self) -> &[Large] {
        self.rare.as_ref().map_or(&[], |rare| &rare.large)
    }

    #[inline]
    pub fn missing(&self) -> &[u32] {
        self.rare.as_ref().map_or(&[], |rare| &rare.missing)
    }

    #[inline]
    pub fn is_token(&self, kind: u16) -> bool {
        kind < self.token_kinds
    }

    pub fn root(&self) -> Located {
        self.outermost(0, self.records.len() as u32)
    }

    /// The largest element that starts at the record `first`, among the first `count` records.
    #[inline]
    pub fn outermost(&self, first: u32, count: u32) -> Located {
        self.element(first, first, count, u32::MAX)
    }

    /// The child of `parent` whose first record is `first`.
    #[inline]
    pub fn child(&self, parent: &Located, first: u32) -> Located {
        self.element(parent.holder_of(first), first, parent.last, parent.end)
    }

    /// The element that starts at the record `first`, and whose head is in the record `holder`. It ends before the
    /// record `parent_last`, and by the offset `parent_end`.
    #[inline]
    fn element(&self, holder: u32, first: u32, parent_last: u32, parent_end: u32) -> Located {
        let head = self.records[holder as usize].head;
        let kind = (head & ((1 << self.kind_bits) - 1)) as u16;
        let mut extent = head >> self.kind_bits;
        if extent == u32::MAX >> self.kind_bits {
            extent = self.large_extent(first, parent_last).unwrap_or(extent);
        }
        let offset = self.records[first as usize].offset;
        let (last, start, end) = if self.is_token(kind) {
            (first, offset, offset + extent)
        } else {
            // A node without tokens lies at the next token, unless that token is outside its parent.
            let (last, start) = (first + extent, offset.min(parent_end));
            let end = self.records[last as usize].offset.clamp(start, parent_end);
            (last, start, end)
        };
        Located {
            kind,
            first,
            last,
            start,
            end,
        }
    }

    /// The extent of the largest element that starts at the record `first` and ends before the record `before`.
    #[cold]
    fn large_extent(&self, first: u32, before: u32) -> Option<u32> {
        let is_before = |large: &Large| (large.0, large.1) < (first, before);
        let &(.., extent) = self.large()[..self.large().partition_point(is_before)].last()?;
        Some(extent)
    }

    /// A tree of its own, whose root has some of the children of `root`. Those children lie at `records`, and the new
    /// tree's text is the part `text` of this tree's text.
    #[cfg(feature = "std")]
    pub fn part_of_root(&self, root: &Located, records: Range<u32>, text: Range<u32>) -> Self {
        let mut own = Vec::with_capacity(records.len() + 1);
        own.extend_from_slice(&self.records[records.start as usize..records.end as usize]);
        let head = self.records[root.holder_of(records.start) as usize].head;
        own.push(Record {
            head,
            offset: text.end,
        });
        own.iter_mut()
            .for_each(|record| record.offset -= text.start);
        let (extent, most) = (records.end - records.start, u32::MAX >> self.kind_bits);
        own[0].head = u32::from(root.kind) | extent.min(most) << self.kind_bits;

        let mut large = Vec::new();
        let [from, to] = [records.start, records.end]
            .map(|record| self.large().partition_point(|large| large.0 < record));
        for &(first, last, extent) in self.large()[from..to]
            .iter()
            .filter(|large| large.1 < records.end)
        {
            large.push((first - records.start, last - records.start, extent));
        }
        if extent >= most {
            let root = (0, extent, extent);
            large.insert(large.partition_point(|inner| *inner < root), root);
        }

        let before = self
            .trivia
            .partition_point(|skipped| skipped.end <= text.start);
        let inside = self.trivia[before..]
            .iter()
            .take_while(|skipped| skipped.start < text.end);
        let moved = |offset: u32| offset.clamp(text.start, text.end) - text.start;
        let trivia = inside
            .map(|skipped| Lexeme::new(skipped.kind, moved(skipped.start), moved(skipped.end)));
        let missing = Vec::new();
        Self {
            records: own,
            trivia: trivia.collect(),
            rare: (!large.is_empty()).then(|| Box::new(Rare { large, missing })),
            ..*self
        }
    }

    pub fn heap_size(&self) -> usize {
        let rare = self.rare.as_ref().map_or(0, |rare| {
            rare.large.len() * size_of::<Large>() + rare.missing.capacity() * size_of::<u32>()
        });
        self.records.capacity() * size_of::<Record>()
            + self.trivia.capacity() * size_of::<Lexeme>()
            + rare
    }
}

impl PartialEq for Storage {
    fn eq(&self, other: &Self) -> bool {
        (self.kind_bits, self.token_kinds) == (other.kind_bits, other.token_kinds)
            && (&self.records, &self.trivia) == (&other.records, &other.trivia)
            && (self.large(), self.missing()) == (other.large(), other.missing())
    }
}
