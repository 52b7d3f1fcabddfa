//! What is kept of a token or a node until its parent ends.

use core::ops::Range;

use crate::tables::NO_FIELD;

/// The slot of a broken node, and of a token that recovery made up.
pub(super) const BROKEN: u32 = u32::MAX;

/// A token, or a node that has ended.
#[derive(Clone, Copy)]
pub struct Child {
    /// The kind of the token or node.
    pub kind: u16,
    /// The field that holds it, once its parent has set that.
    pub(super) field: u16,
    /// Where a node's value waits.
    pub(super) slot: u32,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Child {
    /// A token, or a node whose slot is still to be set.
    #[inline(always)]
    pub(super) fn new(kind: u16, span: Range<u32>) -> Self {
        Self {
            kind,
            field: NO_FIELD,
            slot: 0,
            start: span.start,
            end: span.end,
        }
    }

    #[inline]
    pub(super) fn is_whole(&self) -> bool {
        self.slot != BROKEN
    }
}
