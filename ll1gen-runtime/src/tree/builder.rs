//! The sink that writes a tree.

use alloc::vec::Vec;

use super::storage::{Entry, Large, Storage};
use crate::general::sorted;
use crate::grammar::{Grammar, Stop};
use crate::lex::{Lexeme, Trivia};
use crate::parse::{Gap, Sink, Writer};
use crate::tables::Tables;

/// Entries are zeroed this many at a time at most, so that they are still in the cache when they are written.
const CHUNK: usize = 2048;

pub(crate) struct Builder {
    /// Its entries from `count` on are blank, and its large extents are in the order in which they came.
    storage: Storage,
    count: usize,
    /// The most entries that come between two tests for room.
    room: usize,
    text_length: usize,
}

/// How much a builder has written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Written {
    entries: usize,
    trivia: usize,
    missing: usize,
}

impl Builder {
    /// Starts a tree in the memory of an old one.
    #[inline]
    pub fn new(tables: &Tables, mut storage: Storage, text_length: usize) -> Self {
        storage.entries.clear();
        storage.large.clear();
        storage.trivia.clear();
        storage.missing.clear();
        let room = tables.parser.growth + 2;
        // A guess that spares most inputs all but one or two reallocations. Unused pages are never touched.
        let guess = (text_length / 4).min(1 << 26) + (text_length / 2).min(64);
        storage.entries.reserve(guess + room + 2);
        storage.kind_bits = tables.kind_bits();
        Self {
            storage,
            count: 0,
            room,
            text_length,
        }
    }

    #[inline]
    pub fn finish(mut self) -> Storage {
        self.sort_large();
        self.storage.entries.truncate(self.count);
        self.storage
    }

    #[inline]
    fn sort_large(&mut self) {
        if !self.storage.large.is_sorted() {
            self.storage.large = sorted(core::mem::take(&mut self.storage.large));
        }
    }

    /// Makes room for more entries, and for large extents if there can be any.
    #[inline(never)]
    fn grow(&mut self) {
        let Storage {
            entries,
            large,
            kind_bits,
            ..
        } = &mut self.storage;
        if self.count + self.room >= entries.len() {
            entries.reserve(self.room + 1);
            entries.resize(
                entries.capacity().min(entries.len() + CHUNK),
                Entry { head: 0, offset: 0 },
            );
        }
        if entries.len().max(self.text_length) >= (u32::MAX >> *kind_bits) as usize {
            large.reserve(self.room);
        }
    }

    pub fn written(&self) -> Written {
        Written {
            entries: self.count,
            trivia: self.storage.trivia.len(),
            missing: self.storage.missing.len(),
        }
    }

    /// The tree so far, and how many of its entries are in use.
    pub fn unfinished(&mut self) -> (&Storage, u32) {
        self.sort_large();
        (&self.storage, self.count as u32)
    }

    /// The head at a mark. Of all that is written, only the heads at the marks of open rules can still change.
    pub fn head_at(&self, mark: u32) -> u32 {
        let entry = self.storage.entries.get(mark as usize);
        entry.map_or(0, |entry| entry.head)
    }

    /// Goes back to an earlier time, given the marks that were open then, each with its head.
    pub fn rewind(&mut self, written: Written, heads: impl Iterator<Item = (u32, u32)>) {
        self.make_room();
        self.count = written.entries;
        let storage = &mut self.storage;
        storage.trivia.truncate(written.trivia);
        storage.missing.truncate(written.missing);
        storage
            .large
            .retain(|large| (large.last as usize) < written.entries);
        for (mark, head) in heads {
            if let Some(entry) = storage.entries.get_mut(mark as usize) {
                entry.head = head;
            }
        }
    }

    /// Says that the next token was made up.
    pub fn miss(&mut self) {
        self.storage.missing.push(self.count as u32);
    }

    /// The span of all that came since the mark.
    pub fn span_since(&self, mark: u32, gap: Gap) -> (u32, u32) {
        let start = self.storage.entries[..self.count]
            .get(mark as usize)
            .map_or(gap.next_start, |entry| entry.offset);
        (start, gap.last_end.max(start))
    }

    /// Undoes the last node, which was made with this mark, and returns its kind.
    pub fn reopen(&mut self, mark: u32) -> u16 {
        self.make_room();
        self.count -= 1;
        let storage = &mut self.storage;
        let head = storage.entries[mark as usize].head;
        storage.entries[mark as usize].head = storage.entries[self.count].head;
        storage
            .large
            .retain(|large| large.last as usize != self.count);
        (head & ((1 << storage.kind_bits) - 1)) as u16
    }
}

impl Trivia for Builder {
    fn skipped(&mut self, lexeme: Lexeme) {
        self.storage.trivia.push(lexeme);
    }
}

impl Sink for Builder {
    type Writer<'s> = TreeWriter<'s>;

    #[inline]
    fn make_room(&mut self) {
        if !self.storage.large.is_empty() || self.count + self.room >= self.storage.entries.len() {
            self.grow();
        }
    }

    #[inline(always)]
    fn writer(&mut self) -> TreeWriter<'_> {
        let Storage {
            entries,
            trivia,
            large,
            kind_bits,
            ..
        } = &mut self.storage;
        let limit = entries.len().saturating_sub(self.room);
        let most = u32::MAX >> *kind_bits;
        TreeWriter {
            count: self.count,
            limit,
            kind_bits: *kind_bits,
            most,
            entries,
            trivia,
            large,
            home: &mut self.count,
        }
    }
}

pub(crate) struct TreeWriter<'s> {
    entries: &'s mut [Entry],
    count: usize,
    /// There is room while `count` is below this.
    limit: usize,
    kind_bits: u32,
    /// The extent that stands for all larger ones.
    most: u32,
    trivia: &'s mut Vec<Lexeme>,
    large: &'s mut Vec<Large>,
    home: &'s mut usize,
}

/// Pushes an item if that needs no more memory. Written so, the push has no call that would grow the vector.
#[inline(always)]
fn try_push<T>(items: &mut Vec<T>, item: T) -> bool {
    let has_room = items.len() != items.capacity();
    if has_room {
        items.push(item);
    }
    has_room
}

impl TreeWriter<'_> {
    #[inline(always)]
    fn head(&mut self, kind: u16, mut extent: u32, first: u32) -> u32 {
        if extent >= self.most {
            cold();
            try_push(
                self.large,
                Large {
                    first,
                    last: self.count as u32,
                    extent,
                },
            );
            (self.limit, extent) = (0, self.most);
        }
        u32::from(kind) | extent << self.kind_bits
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        self.entries[self.count] = entry;
        self.count += 1;
    }
}

/// Marks a branch as unlikely.
#[cold]
#[inline(always)]
fn cold() {}

impl Writer for TreeWriter<'_> {
    #[inline(always)]
    fn specialise<G: Grammar>(&mut self) {
        if let Some(bits) = G::KIND_BITS {
            (self.kind_bits, self.most) = (bits, u32::MAX >> bits);
        }
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.count < self.limit
    }

    #[inline(always)]
    fn try_skipped(&mut self, lexeme: Lexeme) -> bool {
        try_push(self.trivia, lexeme)
    }

    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        let head = self.head(lexeme.kind, lexeme.end - lexeme.start, self.count as u32);
        self.push(Entry {
            head,
            offset: lexeme.start,
        });
    }

    /// This wraps in a tree of 2^32 entries, which the parser refuses once it is done.
    #[inline(always)]
    fn mark(&mut self) -> u32 {
        self.count as u32
    }

    #[inline(always)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        let extent = self.mark().wrapping_sub(mark);
        let head = self.head(kind, extent, mark);
        let entry = match extent {
            0 => Entry {
                head,
                offset: gap.next_start,
            },
            _ => Entry {
                head: core::mem::replace(&mut self.entries[mark as usize].head, head),
                offset: gap.last_end,
            },
        };
        self.push(entry);
        Ok(())
    }

    #[inline(always)]
    fn finish(self) {
        *self.home = self.count;
    }
}

#[cfg(test)]
mod tests {
    use super::{Builder, Gap, Lexeme, Sink, Storage, Writer};
    use crate::tests::json::{self, NodeKind, TokenKind};
    use crate::tree::Tree;

    #[test]
    fn one_mark_serves_for_nodes_around_each_other() {
        let tables = json::tables();
        let kind = |node: NodeKind| tables.error_node() + node as u16;
        let gap = Gap {
            last_end: 1,
            next_start: 1,
        };
        let mut builder = Builder::new(tables, Storage::default(), 1);
        builder.write(|writer| {
            let mark = writer.mark();
            writer.token(Lexeme::new(TokenKind::Number as u16, 0, 1));
            writer.close(kind(NodeKind::Array), mark, gap).unwrap();
            writer.close(kind(NodeKind::Json), mark, gap).unwrap();
        });
        let tree = Tree::<json::Grammar>::new(tables, "7", builder.finish());
        assert_eq!(
            std::format!("{tree}"),
            "json 0..1\n  array 0..1\n    NUMBER 0..1 \"7\"\n"
        );
    }
}
