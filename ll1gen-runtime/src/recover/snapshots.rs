//! Places that the main loop has passed, with all that it takes to go back to them.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lex::Cursor;
use crate::parse::{Frame, Place};
use crate::tree::{Builder, Written};

pub(crate) struct Snapshot {
    pub place: Place,
    /// Its part of all the saved frames.
    frames: Range<usize>,
    written: Written,
    /// How many errors come before it.
    pub errors: usize,
}

pub(crate) struct Snapshots {
    /// The one at the start of the text. It is kept apart so that a short, valid text needs no memory.
    first: Snapshot,
    later: Vec<Snapshot>,
    /// Each with the head that the tree had at its mark.
    frames: Vec<(Frame, u32)>,
}

impl Snapshots {
    pub fn new(place: Place) -> Self {
        Self {
            first: Snapshot {
                place,
                frames: 0..0,
                written: Written::default(),
                errors: 0,
            },
            later: Vec::new(),
            frames: Vec::new(),
        }
    }

    pub fn last(&self) -> &Snapshot {
        self.later.last().unwrap_or(&self.first)
    }

    pub fn is_at_start(&self) -> bool {
        self.later.is_empty()
    }

    /// The cursor of the snapshot that comes this many before the last, or of the first.
    pub fn cursor_before(&self, count: usize) -> Cursor {
        self.later
            .iter()
            .nth_back(count)
            .unwrap_or(&self.first)
            .place
            .cursor
    }

    pub fn take(&mut self, place: Place, stack: &[Frame], builder: &Builder, errors: usize) {
        let start = self.frames.len();
        let with_head = |&frame: &Frame| (frame, builder.head_at(frame.mark));
        self.frames
            .extend(stack[..place.height].iter().map(with_head));
        self.later.push(Snapshot {
            place,
            frames: start..self.frames.len(),
            written: builder.written(),
            errors,
        });
    }

    /// Forgets all but the first.
    #[cfg(feature = "std")]
    pub fn clear(&mut self) {
        self.later.clear();
        self.frames.clear();
    }

    pub fn drop_after(&mut self, offset: u32) {
        let kept = self
            .later
            .partition_point(|snapshot| snapshot.place.cursor.position <= offset);
        self.later.truncate(kept);
        self.frames.truncate(self.last().frames.end);
    }

    /// Puts the stack and the tree back as they were at the last one.
    pub fn restore(&self, stack: &mut [Frame], builder: &mut Builder) {
        let saved = &self.frames[self.last().frames.clone()];
        for (frame, &(old, _)) in stack.iter_mut().zip(saved) {
            *frame = old;
        }
        let heads = saved.iter().map(|&(frame, head)| (frame.mark, head));
        builder.rewind(self.last().written, heads);
    }
}
