//! Counts how often each outcome has followed each context. Both are known only by their hashes.

use alloc::vec;
use alloc::vec::Vec;

/// The weight of the shorter context in [`Counts::chance`]: this many observations for each different outcome that the
/// longer context has had.
const DOUBT: f32 = 4.0;

#[derive(Clone, Copy, Default)]
struct Counter {
    /// Zero if the slot is free.
    key: u32,
    count: u16,
    /// For a context: how many different things have come after it.
    kinds: u16,
}

/// A hash table with open addressing. Once it is nearly full, it takes no new keys.
#[derive(Default)]
pub(super) struct Counts {
    slots: Vec<Counter>,
    room: usize,
}

#[inline]
pub(super) const fn mix(hash: u32, value: u32) -> u32 {
    (hash.rotate_left(13) ^ value).wrapping_mul(0x9e37_79b1)
}

/// The key of an outcome after a context. It differs from the key of the longer context that the two would make
/// together.
#[inline]
fn pair(context: u32, outcome: u32) -> u32 {
    mix(!context, outcome)
}

impl Counts {
    pub fn with_room(keys: usize) -> Self {
        let slots = (keys + keys / 4 + 2).next_power_of_two();
        Self {
            slots: vec![Counter::default(); slots],
            room: slots - slots / 8 - 1,
        }
    }

    /// The index of the slot that has a key, or else of the free one where it belongs.
    #[inline]
    fn find(&self, key: u32) -> usize {
        let mut index = (key >> 14) as usize;
        loop {
            index &= self.slots.len() - 1;
            if [key | 1, 0].contains(&self.slots[index].key) {
                return index;
            }
            index += 1;
        }
    }

    #[inline]
    fn claim(&mut self, key: u32) -> Option<&mut Counter> {
        let index = self.find(key);
        let slot = &mut self.slots[index];
        if slot.key == 0 {
            self.room = self.room.checked_sub(1)?;
            slot.key = key | 1;
        }
        Some(slot)
    }

    /// Counts an outcome after a context once more, or with -1, once less.
    #[inline]
    pub fn add(&mut self, context: u32, outcome: u32, change: i16) {
        let Some(seen) = self.claim(pair(context, outcome)) else {
            return;
        };
        let was_seen = seen.count > 0;
        seen.count = seen.count.saturating_add_signed(change);
        let new_kinds = i16::from(seen.count > 0) - i16::from(was_seen);
        if let Some(total) = self.claim(context) {
            total.count = total.count.saturating_add_signed(change);
            total.kinds = total.kinds.saturating_add_signed(new_kinds);
        }
    }

    /// The chance of an outcome after a context, with Witten-Bell smoothing. The more different outcomes the context
    /// has had, the nearer the result stays to `otherwise`, which is the chance that a shorter context gives.
    #[inline]
    pub fn chance(&self, context: u32, outcome: u32, otherwise: f32) -> f32 {
        let total = self.slots[self.find(context)];
        if total.kinds == 0 {
            return otherwise;
        }
        let seen = self.slots[self.find(pair(context, outcome))].count;
        let doubt = f32::from(total.kinds) * DOUBT;
        (f32::from(seen) + doubt * otherwise) / (f32::from(total.count) + doubt)
    }
}
