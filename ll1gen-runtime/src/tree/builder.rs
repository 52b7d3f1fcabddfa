//! The sink that writes a tree.

use super::storage::{Entry, Storage};
use crate::lex::{Lexeme, Trivia};
use crate::parse::{Gap, Sink, Stop};
use crate::tables::Tables;

pub(crate) struct Builder {
    pub storage: Storage,
    /// The extent that stands for all larger ones.
    most: u32,
}

impl Builder {
    /// Starts a tree in the memory of an old one.
    pub fn new(tables: &Tables, mut storage: Storage, text_length: usize) -> Self {
        storage.entries.clear();
        storage.large.clear();
        storage.trivia.clear();
        storage.missing.clear();
        // A guess that spares most inputs all but one or two reallocations. Unused pages are never touched.
        storage.entries.reserve((text_length / 4).min(1 << 24) + 8);
        storage.kind_bits = Storage::kind_bits(tables);
        Self { most: u32::MAX >> storage.kind_bits, storage }
    }

    #[inline(always)]
    fn head(&mut self, kind: u16, extent: u32, first: u32) -> u32 {
        let extent = if extent < self.most { extent } else { self.large(extent, first) };
        u32::from(kind) | extent << self.storage.kind_bits
    }

    #[cold]
    #[inline(never)]
    fn large(&mut self, extent: u32, first: u32) -> u32 {
        self.storage.large.insert((first, self.storage.entries.len() as u32), extent);
        self.most
    }

    /// Makes a node of all that came since the mark.
    #[inline(always)]
    pub fn node(&mut self, kind: u16, mark: u32, gap: Gap) {
        let extent = self.mark().wrapping_sub(mark);
        let head = self.head(kind, extent, mark);
        let entry = match self.storage.entries.get_mut(mark as usize) {
            Some(first) => Entry { head: core::mem::replace(&mut first.head, head), offset: gap.last_end },
            None => Entry { head, offset: gap.next_start },
        };
        self.storage.entries.push(entry);
    }

    /// The span of all that came since the mark.
    pub fn span_since(&self, mark: u32, gap: Gap) -> (u32, u32) {
        let start = self.storage.entries.get(mark as usize).map_or(gap.next_start, |entry| entry.offset);
        (start, gap.last_end.max(start))
    }

    /// Undoes the last node, which was made with this mark, and returns its kind.
    pub fn reopen(&mut self, mark: u32) -> u16 {
        let storage = &mut self.storage;
        let last = storage.entries.len() - 1;
        let head = storage.entries[mark as usize].head;
        storage.entries[mark as usize].head = storage.entries[last].head;
        storage.entries.pop();
        storage.large.remove(&(mark, last as u32));
        (head & ((1 << storage.kind_bits) - 1)) as u16
    }
}

impl Trivia for Builder {
    #[inline]
    fn skipped(&mut self, lexeme: Lexeme) {
        self.storage.trivia.push(lexeme);
    }
}

impl Sink for Builder {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        let index = self.mark();
        let head = self.head(lexeme.kind, lexeme.end - lexeme.start, index);
        self.storage.entries.push(Entry { head, offset: lexeme.start });
    }

    /// This wraps in a tree of 2^32 entries, which the parser refuses once it is done.
    #[inline(always)]
    fn mark(&mut self) -> u32 {
        self.storage.entries.len() as u32
    }

    #[inline(always)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.node(kind, mark, gap);
        Ok(())
    }
}
