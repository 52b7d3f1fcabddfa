//! A copy of the main loop's stack, as numbers of sets of stacks.

use alloc::vec;
use alloc::vec::Vec;

use super::Frame;

/// For each height of the stack, the number of the frames under it. Keeping these makes a question about
/// the stack cost only the frames that have changed, however deep it is.
pub(super) struct Mirror<T>(Vec<T>);

impl<T: Copy> Mirror<T> {
    pub fn new(empty: T) -> Self {
        Self(vec![empty])
    }

    /// Forgets all but the lowest frames.
    pub fn keep(&mut self, height: usize) {
        self.0.truncate(height + 1);
    }

    /// The number of the whole stack. `push` gives that of a stack with one more state.
    pub fn top(&mut self, frames: &[Frame], mut push: impl FnMut(T, u32) -> T) -> T {
        let kept = self.0.len() - 1;
        let mut below = self.0[kept];
        for frame in &frames[kept..] {
            if frame.state != Frame::MARK_ONLY {
                below = push(below, frame.state);
            }
            self.0.push(below);
        }
        below
    }
}
