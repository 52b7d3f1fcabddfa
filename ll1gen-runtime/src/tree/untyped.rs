//! A tree without its grammar's types. Borrowed and owned trees, and all handles, share it.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::borrow::Borrow;
use core::ops::Range;

use super::index::Index;
use super::once::Once;
use super::storage::Storage;
use crate::tables::Tables;

/// `Arc` needs compare-and-swap. A target without that has no generator either, and so loads no grammar at run time.
#[cfg(target_has_atomic = "ptr")]
type OwnedTables = alloc::sync::Arc<dyn Borrow<Tables> + Send + Sync + core::panic::RefUnwindSafe>;
#[cfg(not(target_has_atomic = "ptr"))]
type OwnedTables = Box<Tables>;

#[derive(Clone)]
enum Held<'a> {
    Borrowed(&'a Tables),
    /// The tables of a grammar that was loaded at run time, in a tree that outlives the grammar. They are behind `dyn`
    /// so that only a program with such trees links the code that frees them.
    Owned(OwnedTables),
}

#[derive(Clone)]
pub(crate) struct Untyped<'a> {
    tables: Held<'a>,
    pub text: Cow<'a, str>,
    pub storage: Storage,
    /// The offset of the text in its stream. Spans are stored without it, and shown with it.
    pub base: usize,
    /// The line and the column at which the text starts, if it is from a stream.
    pub stream_position: Option<Box<(usize, usize)>>,
    index: Once<Index>,
}

// A tree is moved several times on its way to the caller. Above this size, each move is a call of `memcpy`, which
// slows the parse of a short text.
const _: () = assert!(size_of::<Untyped<'_>>() <= 128);

impl<'a> Untyped<'a> {
    #[inline]
    pub fn new(tables: &'a Tables, text: Cow<'a, str>, storage: Storage) -> Self {
        Self {
            tables: Held::Borrowed(tables),
            text,
            storage,
            base: 0,
            stream_position: None,
            index: Once::new(),
        }
    }

    /// The tree with its own text and tables. `same_tables` is a static copy of the tables, if there is one. Otherwise
    /// the tables are cloned.
    pub fn into_owned(self, same_tables: Option<&'static Tables>) -> Untyped<'static> {
        #[cfg(target_has_atomic = "ptr")]
        let copy = || Held::Owned(alloc::sync::Arc::new(self.tables().clone()));
        #[cfg(not(target_has_atomic = "ptr"))]
        let copy = || Held::Owned(self.tables().clone().into());
        Untyped {
            tables: same_tables.map_or_else(copy, Held::Borrowed),
            text: Cow::Owned(self.text.into_owned()),
            storage: self.storage,
            base: self.base,
            stream_position: self.stream_position,
            index: self.index,
        }
    }

    #[inline]
    pub fn tables(&self) -> &Tables {
        match &self.tables {
            Held::Borrowed(tables) => tables,
            Held::Owned(tables) => (**tables).borrow(),
        }
    }

    /// The line and the column at which the text starts.
    pub fn position(&self) -> (usize, usize) {
        self.stream_position.as_deref().copied().unwrap_or((1, 1))
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_make(|| Index::new(&self.storage))
    }

    /// A stored span as users see it, counted from the start of the stream.
    #[inline]
    pub fn span(&self, start: u32, end: u32) -> Range<usize> {
        self.base + start as usize..self.base + end as usize
    }

    /// Converts a user's offset to a stored one, if it lies in the text.
    pub fn stored_offset(&self, offset: usize) -> Option<u32> {
        let offset = offset.checked_sub(self.base)?;
        (offset < self.text.len()).then_some(offset as u32)
    }

    pub fn heap_size(&self) -> usize {
        self.storage.heap_size() + self.index.get().map_or(0, Index::heap_size)
    }
}

impl PartialEq for Untyped<'_> {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.storage, self.base) == (&other.text, &other.storage, other.base)
    }
}
