//! Snapshots: points that the main loop has passed, with the stack and the state of the tree that are needed to go back
//! to them.

use alloc::vec::Vec;
use core::ops::Range;

use crate::machine::{Frame, Stack, Tallies};
use crate::meter;
use crate::parse::ResumePoint;
use crate::tree::{Builder, TreeSize};

pub(crate) struct Snapshot {
    pub point: ResumePoint,
    /// Its range in [`Snapshots::frames`].
    frames: Range<usize>,
    tallies: Tallies,
    written: TreeSize,
    /// How many errors come before it.
    pub errors: usize,
}

pub(crate) struct Snapshots {
    /// The snapshot at the start of the text. It is kept apart so that a short, valid text needs no allocation.
    first: Snapshot,
    later: Vec<Snapshot>,
    /// The frames of all snapshots. Each has the head of the tree's record at its mark, since closing a node overwrites
    /// that head.
    frames: Vec<(Frame, u32)>,
}

impl Snapshots {
    /// `errors` is the number of errors that come before the start.
    pub fn new(point: ResumePoint, errors: usize) -> Self {
        Self {
            first: Snapshot {
                point,
                frames: 0..0,
                tallies: Tallies::default(),
                written: TreeSize::default(),
                errors,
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

    /// The snapshot before the last one, or else the first one.
    pub fn last_but_one(&self) -> &Snapshot {
        self.later.iter().nth_back(1).unwrap_or(&self.first)
    }

    pub fn take(&mut self, point: ResumePoint, stack: &Stack, builder: &Builder, errors: usize) {
        meter::count(point.height);
        let start = self.frames.len();
        let with_head = |&frame: &Frame| (frame, builder.head_at(frame.mark));
        self.frames
            .extend(stack[..point.height].iter().map(with_head));
        self.later.push(Snapshot {
            point,
            frames: start..self.frames.len(),
            tallies: stack.tallies.clone(),
            written: builder.written(),
            errors,
        });
    }

    /// Forgets the snapshots after an offset. The snapshot at the start always stays.
    pub fn drop_after(&mut self, offset: u32) {
        let is_after = |snapshot: &mut Snapshot| snapshot.point.cursor.position > offset;
        while self.later.pop_if(is_after).is_some() {}
        self.frames.truncate(self.last().frames.end);
    }

    /// Puts the stack and the tree back as they were at the last snapshot.
    pub fn restore(&self, stack: &mut Stack, builder: &mut Builder) {
        let saved = &self.frames[self.last().frames.clone()];
        meter::count(saved.len());
        for (frame, &(old, _)) in stack.iter_mut().zip(saved) {
            *frame = old;
        }
        stack.tallies = self.last().tallies.clone();
        let heads = saved.iter().map(|&(frame, head)| (frame.mark, head));
        builder.rewind(self.last().written, heads);
    }
}
