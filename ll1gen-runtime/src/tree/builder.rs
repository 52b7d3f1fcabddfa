//! The sink that writes a tree.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::storage::{Large, Rare, Record, Storage};
use super::traversal::Traversal;
use crate::engines::sorted;
use crate::grammar::Stop;
use crate::lex::{Lexeme, Trivia};
use crate::parse::{Gap, Sink, Writer};
use crate::tables::Tables;

/// Records are zeroed this many at a time at most, so that they are still in the cache when they are written.
const ZEROED_AT_ONCE: usize = 2048;
/// The size in bytes of the largest block that is copied to cut it to size.
const SMALL_BLOCK: usize = 1024;

pub(crate) struct Builder {
    /// The unfinished tree. Its records from `count` on are not in use, and its large extents are not sorted yet.
    storage: Storage,
    count: usize,
    /// The most records that come between two tests for room.
    room: usize,
    text_length: usize,
    /// Recycled memory keeps its size, for the next tree. New memory is cut to size in the end.
    is_recycled: bool,
}

/// How much a builder has written.
#[derive(Clone, Copy, Default)]
pub(crate) struct TreeSize {
    /// The number of tokens and nodes.
    pub records: usize,
    trivia: usize,
    missing: usize,
}

impl Builder {
    /// Starts a tree in the memory of an old one.
    #[inline(always)]
    pub fn new(tables: &Tables, recycled: Option<Storage>, text_length: usize) -> Self {
        let is_recycled = recycled.is_some();
        let room = tables.parser.growth + 2;
        // A guess that spares most inputs all but one or two reallocations. Unused pages are never touched.
        let guess = (text_length / 4).min(1 << 26) + (text_length / 2).min(64) + room + 2;
        let mut storage = match recycled {
            Some(old) => old.cleared(guess),
            None => Storage {
                records: Vec::with_capacity(guess),
                ..Storage::default()
            },
        };
        storage.kind_bits = tables.kind_bits();
        storage.token_kinds = tables.error_node();
        Self {
            storage,
            count: 0,
            room,
            text_length,
            is_recycled,
        }
    }

    #[inline(always)]
    pub fn finish(mut self) -> Storage {
        self.sort_large();
        let Storage {
            mut records,
            mut trivia,
            kind_bits,
            token_kinds,
            rare,
        } = self.storage;
        records.truncate(self.count);
        if !self.is_recycled {
            (records, trivia) = (cut_to_size(records), cut_to_size(trivia));
        }
        Storage {
            records,
            trivia,
            kind_bits,
            token_kinds,
            rare,
        }
    }

    #[inline(always)]
    fn sort_large(&mut self) {
        if let Some(rare) = &mut self.storage.rare
            && !rare.large.is_sorted()
        {
            rare.large = sorted(core::mem::take(&mut rare.large));
        }
    }

    /// Makes room for more records, and for large extents if there can be any.
    #[inline(never)]
    fn grow(&mut self) {
        let records = &mut self.storage.records;
        let most = u32::MAX >> self.storage.kind_bits;
        if self.count + self.room >= records.len() {
            records.reserve(self.room + 1);
            let length = records.capacity().min(records.len() + ZEROED_AT_ONCE);
            records.resize(length, Record { head: 0, offset: 0 });
        }
        if records.len().max(self.text_length) >= most as usize {
            let rare = self.storage.rare.get_or_insert_default();
            rare.large.reserve(self.room);
        }
    }

    #[inline]
    pub fn written(&self) -> TreeSize {
        TreeSize {
            records: self.count,
            trivia: self.storage.trivia.len(),
            missing: self.storage.missing().len(),
        }
    }

    /// Goes through the tree as it is so far.
    pub fn traverse(&mut self) -> Traversal<'_> {
        self.sort_large();
        Traversal::new(&self.storage, self.count)
    }

    /// The head at a mark. Of all that is written, only the heads at the marks of open rules can still change.
    pub fn head_at(&self, mark: u32) -> u32 {
        let record = self.storage.records.get(mark as usize);
        record.map_or(0, |record| record.head)
    }

    /// Undoes all that was written after `written`. `heads` gives each mark that was open at that time, with the head
    /// that was at it.
    pub fn rewind(&mut self, written: TreeSize, heads: impl Iterator<Item = (u32, u32)>) {
        self.make_room();
        self.count = written.records;
        let storage = &mut self.storage;
        storage.trivia.truncate(written.trivia);
        if let Some(rare) = &mut storage.rare {
            rare.missing.truncate(written.missing);
            let is_kept = |&(_, last, _): &Large| (last as usize) < written.records;
            rare.large.retain(is_kept);
        }
        for (mark, head) in heads {
            if let Some(record) = storage.records.get_mut(mark as usize) {
                record.head = head;
            }
        }
    }

    /// Says that the next token was made up.
    pub fn mark_next_as_missing(&mut self) {
        let rare = self.storage.rare.get_or_insert_default();
        rare.missing.push(self.count as u32);
    }

    /// Whether the first token since a mark was made up.
    pub fn starts_with_missing(&self, mark: u32) -> bool {
        self.storage.missing().binary_search(&mark).is_ok()
    }

    /// Where the first element since the mark starts, if there is one.
    pub fn start_of(&self, mark: u32) -> Option<u32> {
        let first = self.storage.records[..self.count].get(mark as usize)?;
        Some(first.offset)
    }

    /// Undoes the last node, which was made with this mark, and returns its kind.
    pub fn reopen(&mut self, mark: u32) -> u16 {
        self.make_room();
        self.count -= 1;
        let storage = &mut self.storage;
        let head = storage.records[mark as usize].head;
        storage.records[mark as usize].head = storage.records[self.count].head;
        if let Some(rare) = &mut storage.rare {
            let is_kept = |&(_, last, _): &Large| last as usize != self.count;
            rare.large.retain(is_kept);
        }
        (head & ((1 << storage.kind_bits) - 1)) as u16
    }
}

/// Gives up a vector's spare memory. Allocators keep small blocks at hand, so for a small vector a new block is quicker
/// than splitting the old one.
#[inline(always)]
fn cut_to_size<T: Copy>(items: Vec<T>) -> Vec<T> {
    match items.capacity() * size_of::<T>() {
        0 => items,
        1..=SMALL_BLOCK => items.to_vec(),
        _ => items.into_boxed_slice().into_vec(),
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
        if !self.storage.large().is_empty() || self.count + self.room >= self.storage.records.len()
        {
            self.grow();
        }
    }

    #[inline(always)]
    fn writer(&mut self) -> TreeWriter<'_> {
        let storage = &mut self.storage;
        TreeWriter {
            count: self.count,
            limit: storage.records.len().saturating_sub(self.room),
            kind_bits: storage.kind_bits,
            most: u32::MAX >> storage.kind_bits,
            records: &mut storage.records,
            trivia: &mut storage.trivia,
            rare: &mut storage.rare,
            home: &mut self.count,
        }
    }
}

pub(crate) struct TreeWriter<'s> {
    records: &'s mut [Record],
    count: usize,
    /// There is room while `count` is below this.
    limit: usize,
    kind_bits: u32,
    /// The largest extent that fits in a head. It means that the true extent is in `large`.
    most: u32,
    trivia: &'s mut Vec<Lexeme>,
    /// The builder has made this if any extent can be large.
    rare: &'s mut Option<Box<Rare>>,
    /// The builder's own count, which `finish` updates.
    home: &'s mut usize,
}

/// Pushes an item if that needs no more memory. After this test, the compiler leaves out the call that would grow the
/// vector.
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
            let (large, rare) = ((first, self.count as u32, extent), self.rare.as_mut());
            let is_kept = rare.is_some_and(|rare| try_push(&mut rare.large, large));
            debug_assert!(is_kept, "the builder makes room for large extents");
            (self.limit, extent) = (0, self.most);
        }
        u32::from(kind) | extent << self.kind_bits
    }

    #[inline(always)]
    fn push(&mut self, head: u32, offset: u32) {
        self.records[self.count] = Record { head, offset };
        self.count += 1;
    }
}

/// Marks a branch as unlikely.
#[cold]
#[inline(always)]
fn cold() {}

impl Writer for TreeWriter<'_> {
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
        self.push(head, lexeme.start);
    }

    /// This wraps in a tree of 2^32 records, which the parser refuses once it is done.
    #[inline(always)]
    fn mark(&mut self) -> u32 {
        self.count as u32
    }

    #[inline(always)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        let extent = self.mark().wrapping_sub(mark);
        let head = self.head(kind, extent, mark);
        let (head, offset) = match extent {
            0 => (head, gap.next_start),
            _ => (
                core::mem::replace(&mut self.records[mark as usize].head, head),
                gap.last_end,
            ),
        };
        self.push(head, offset);
        Ok(())
    }

    #[inline(always)]
    fn finish(self) {
        *self.home = self.count;
    }
}

#[cfg(test)]
mod tests {
    use super::{Builder, Gap, Lexeme, Sink, Writer};
    use crate::tests::json::{self, NodeKind, TokenKind};
    use crate::tree::Tree;

    #[test]
    fn one_mark_serves_for_nodes_around_each_other() {
        let tables = json::tables();
        let kind = |node: NodeKind| tables.error_node() + node as u16;
        let gap = Gap::new(1, 1);
        let mut builder = Builder::new(tables, None, 1);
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
