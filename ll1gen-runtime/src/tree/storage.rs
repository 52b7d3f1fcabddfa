//! How a tree lies in memory: eight bytes for each node and token.
//!
//! Entries are appended in post-order, so a node can be made after its children without moving them. An entry is an
//! offset and a head. The offset never moves: it is a token's start, or a node's end. The head is a kind and an
//! extent: a token's length, or the number of entries under a node.
//!
//! When a node closes, its head trades places with the head in its first entry. So the head found at an entry is
//! that of the outermost element which starts there, and the head found at a node's own entry is its first child's.
//! That gives the first child, the next sibling and both ends of a span in constant time.
//!
//! White space of the commonest kind is not stored at all: it is whatever lies between the rest.

use alloc::vec::Vec;

use crate::lex::Lexeme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub head: u32,
    pub offset: u32,
}

/// The extent of the element with some first and last entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Large {
    pub first: u32,
    pub last: u32,
    pub extent: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Storage {
    pub entries: Vec<Entry>,
    /// How many low bits of a head hold the kind.
    pub kind_bits: u32,
    /// Extents too large for a head, sorted.
    pub large: Vec<Large>,
    /// Skipped tokens that a gap does not imply, in order.
    pub trivia: Vec<Lexeme>,
    /// The entries of the tokens that recovery made up, in order.
    pub missing: Vec<u32>,
}

/// An element, found: its kind, its first and last entry, and its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Located {
    pub kind: u16,
    pub first: u32,
    pub last: u32,
    pub start: u32,
    pub end: u32,
}

impl Storage {
    pub fn root(&self, tokens: usize) -> Located {
        self.outermost(tokens, 0, self.entries.len() as u32)
    }

    /// The largest element that starts at the entry `first`, among the first `count` entries.
    #[inline]
    pub fn outermost(&self, tokens: usize, first: u32, count: u32) -> Located {
        let whole = Located {
            kind: 0,
            first: 0,
            last: count,
            start: 0,
            end: u32::MAX,
        };
        self.element(tokens, self.entries[first as usize].head, first, &whole)
    }

    /// The child of `parent` whose first entry is `first`.
    #[inline]
    pub fn child(&self, tokens: usize, parent: &Located, first: u32) -> Located {
        let holder = if first == parent.first {
            parent.last
        } else {
            first
        };
        self.element(tokens, self.entries[holder as usize].head, first, parent)
    }

    #[inline]
    fn element(&self, tokens: usize, head: u32, first: u32, parent: &Located) -> Located {
        let kind = (head & ((1 << self.kind_bits) - 1)) as u16;
        let mut extent = head >> self.kind_bits;
        if extent == u32::MAX >> self.kind_bits {
            extent = self.large_extent(first, parent.last).unwrap_or(extent);
        }
        let start = self.entries[first as usize].offset;
        if usize::from(kind) < tokens {
            return Located {
                kind,
                first,
                last: first,
                start,
                end: start + extent,
            };
        }
        // A node without tokens lies at the next token, unless that is outside its parent.
        let (last, start) = (first + extent, start.min(parent.end));
        Located {
            kind,
            first,
            last,
            start,
            end: self.entries[last as usize].offset.clamp(start, parent.end),
        }
    }

    /// That of the largest element that starts at one entry and ends before another.
    #[cold]
    fn large_extent(&self, first: u32, before: u32) -> Option<u32> {
        let count = self
            .large
            .partition_point(|large| (large.first, large.last) < (first, before));
        Some(self.large[..count].last()?.extent)
    }

    /// A tree of its own, whose root has some of the children of `root`. They lie at the entries `entries`, and its
    /// text is the part `text` of this one's.
    #[cfg(feature = "std")]
    pub fn excerpt(
        &self,
        root: &Located,
        entries: core::ops::Range<u32>,
        text: core::ops::Range<u32>,
    ) -> Self {
        let mut own = Vec::with_capacity(entries.len() + 1);
        let moved = |entry: &Entry| Entry {
            head: entry.head,
            offset: entry.offset - text.start,
        };
        own.extend(
            self.entries[entries.start as usize..entries.end as usize]
                .iter()
                .map(moved),
        );
        let holder = if entries.start == root.first {
            root.last
        } else {
            entries.start
        };
        own.push(Entry {
            head: self.entries[holder as usize].head,
            offset: text.end - text.start,
        });

        let (extent, most) = (entries.end - entries.start, u32::MAX >> self.kind_bits);
        own[0].head = u32::from(root.kind) | extent.min(most) << self.kind_bits;
        let from_start = &self.large[self
            .large
            .partition_point(|large| large.first < entries.start)..];
        let inner = from_start
            .iter()
            .take_while(|large| large.first < entries.end);
        let moved = |large: &Large| Large {
            first: large.first - entries.start,
            last: large.last - entries.start,
            extent: large.extent,
        };
        let mut large = Vec::from_iter(inner.filter(|large| large.last < entries.end).map(moved));
        if extent >= most {
            let root = Large {
                first: 0,
                last: extent,
                extent,
            };
            large.insert(large.partition_point(|inner| *inner < root), root);
        }

        let later = &self.trivia[self
            .trivia
            .partition_point(|skipped| skipped.end <= text.start)..];
        let moved = |skipped: &Lexeme| {
            Lexeme::new(
                skipped.kind,
                skipped.start.saturating_sub(text.start),
                skipped.end.min(text.end) - text.start,
            )
        };
        Self {
            entries: own,
            kind_bits: self.kind_bits,
            large,
            trivia: later
                .iter()
                .take_while(|skipped| skipped.start < text.end)
                .map(moved)
                .collect(),
            missing: Vec::new(),
        }
    }

    pub fn heap_size(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>()
            + self.large.len() * size_of::<Large>()
            + self.trivia.capacity() * size_of::<Lexeme>()
            + self.missing.capacity() * size_of::<u32>()
    }
}
