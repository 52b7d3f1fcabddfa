//! Where the values of finished nodes wait for their parents.

use alloc::vec::Vec;

/// The waiting values of one type. A parent takes its children's values in any order, and those are the last ones,
/// so the vector stays as short as a stack would.
pub struct Slots<T>(Vec<Option<T>>);

impl<T> Default for Slots<T> {
    #[inline]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Slots<T> {
    /// Stores a value, and returns its slot.
    #[inline]
    pub fn put(&mut self, value: T) -> u32 {
        while let Some(None) = self.0.last() {
            // There is nothing to drop, and this spares the call that would find that out.
            core::mem::forget(self.0.pop());
        }
        self.0.push(Some(value));
        self.0.len() as u32 - 1
    }

    /// Removes the value in a slot.
    #[inline]
    pub fn take(&mut self, slot: u32) -> Option<T> {
        self.0.get_mut(slot as usize)?.take()
    }
}
