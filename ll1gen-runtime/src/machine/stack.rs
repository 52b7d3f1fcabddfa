//! The main loop's stack.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use super::Tallies;

/// An open rule.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    /// The state to return to, or [`Self::MARK_ONLY`].
    pub state: u32,
    /// Where the rule's node starts.
    pub mark: u32,
}

impl Frame {
    /// The state of a frame that is no rule, but holds a further mark of the rule under it.
    pub const MARK_ONLY: u32 = u32::MAX;

    /// The state to return to, if it is a rule's frame.
    pub fn caller(&self) -> Option<u32> {
        (self.state != Self::MARK_ONLY).then_some(self.state)
    }
}

/// Room for frames, as a slice that it derefs to. The first frames are inline, so a shallow text needs no allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stack {
    near: [Frame; 24],
    /// Empty until `near` is too small. From then on it holds all the frames.
    far: Vec<Frame>,
    pub tallies: Tallies,
}

impl Stack {
    /// Makes room for this many frames, and keeps those that it has.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        if count > self.len() {
            self.grow(count);
        }
    }

    #[inline(always)]
    pub fn frames_and_tallies(&mut self) -> (&mut [Frame], &mut Tallies) {
        let frames = if self.far.is_empty() {
            &mut self.near[..]
        } else {
            &mut self.far
        };
        (frames, &mut self.tallies)
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.far.reserve(2 * count - self.far.len());
        if self.far.is_empty() {
            self.far.extend(self.near);
        }
        self.far.resize(2 * count, Frame::default());
    }
}

impl Deref for Stack {
    type Target = [Frame];

    #[inline]
    fn deref(&self) -> &[Frame] {
        if self.far.is_empty() {
            &self.near
        } else {
            &self.far
        }
    }
}

impl DerefMut for Stack {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Frame] {
        self.frames_and_tallies().0
    }
}
