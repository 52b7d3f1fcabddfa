//! Where the values of finished nodes wait for their parents.

use alloc::vec::Vec;
use core::mem;

use super::child::Child;
use super::source::Source;

/// Ends the chain of free slots.
const NO_SLOT: u32 = u32::MAX;

/// The waiting values of one type. A slot is used again once its value is taken, so there are never more slots than
/// values that wait at one time.
pub struct Slots<T> {
    slots: Vec<Slot<T>>,
    first_free: u32,
}

enum Slot<T> {
    /// A value, and how many levels deep it is.
    Full(T, u32),
    /// The next free slot.
    Free(u32),
}

/// A free slot that is about to be filled. Since nothing can fail after it is reserved, the compiler makes the value
/// in the slot itself, and does not make it on the stack and copy it.
pub struct Reserved<'s, T> {
    slot: &'s mut Slot<T>,
    index: u32,
    depth: u32,
}

impl<T> Reserved<'_, T> {
    /// Stores the value, and returns its slot.
    #[inline(always)]
    pub fn fill(self, value: T) -> u32 {
        // There is nothing to drop, and this spares the test that would find that out.
        mem::forget(mem::replace(self.slot, Slot::Full(value, self.depth)));
        self.index
    }
}

impl<T> Default for Slots<T> {
    #[inline]
    fn default() -> Self {
        Self {
            slots: Vec::new(),
            first_free: NO_SLOT,
        }
    }
}

impl<T> Slots<T> {
    /// A slot for the value of a node, which has taken its children. `None` if the value would be too deep. `levels` is
    /// what the node itself adds to the depth.
    #[inline(always)]
    pub fn reserve(
        &mut self,
        node: &Child,
        levels: u32,
        source: &mut Source<'_>,
    ) -> Option<Reserved<'_, T>> {
        let depth = source.depth_of(node, levels)?;
        if self.first_free == NO_SLOT {
            self.add_free_slot();
        }
        let index = self.first_free;
        let slot = &mut self.slots[index as usize];
        if let Slot::Free(next) = *slot {
            self.first_free = next;
        }
        Some(Reserved { slot, index, depth })
    }

    #[cold]
    fn add_free_slot(&mut self) {
        self.first_free = self.slots.len() as u32;
        self.slots.push(Slot::Free(NO_SLOT));
    }

    /// Removes the value of a child.
    #[inline(always)]
    pub fn take(&mut self, child: &Child, source: &mut Source<'_>) -> Option<T> {
        let slot = self.slots.get_mut(child.slot as usize)?;
        match mem::replace(slot, Slot::Free(self.first_free)) {
            Slot::Full(value, depth) => {
                self.first_free = child.slot;
                source.depth.add_child(depth);
                Some(value)
            }
            free => {
                *slot = free;
                None
            }
        }
    }
}
