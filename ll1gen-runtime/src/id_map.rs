//! Hash tables, which `alloc` lacks. Its `BTreeMap` would add some kilobytes to a program for each type of key.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

pub(crate) type Key = [u32; 3];

#[derive(Clone, Copy, Default)]
struct Bucket {
    key: Key,
    value: u32,
    /// The bucket is in use only if this equals the table's generation.
    generation: u32,
}

/// A map from three small numbers to one, with open addressing. A new map allocates nothing, and clearing a map takes
/// constant time, however large it once was.
#[derive(Default)]
pub(crate) struct IdMap {
    slots: Vec<Bucket>,
    count: usize,
    generation: u32,
}

impl IdMap {
    pub fn clear(&mut self) {
        self.count = 0;
        match self.generation.checked_add(1) {
            Some(next) => self.generation = next,
            None => *self = Self::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn get(&self, key: Key) -> Option<u32> {
        if self.count == 0 {
            return None;
        }
        let slot = &self.slots[self.find(key)];
        (slot.generation == self.generation).then_some(slot.value)
    }

    pub fn insert(&mut self, key: Key, value: u32) {
        if self.slots.is_empty() {
            self.slots = vec![Bucket::default(); 32];
            // New buckets have the generation 0, and must count as free.
            self.generation = 1;
        }
        let generation = self.generation;
        let index = self.find(key);
        self.count += usize::from(self.slots[index].generation != generation);
        self.slots[index] = Bucket {
            key,
            value,
            generation,
        };
        if 2 * self.count > self.slots.len() {
            let larger = vec![Bucket::default(); 2 * self.slots.len()];
            for slot in core::mem::replace(&mut self.slots, larger) {
                if slot.generation == generation {
                    let index = self.find(slot.key);
                    self.slots[index] = slot;
                }
            }
        }
    }

    /// The slot that has the key, or else the free one where it belongs.
    fn find(&self, key: Key) -> usize {
        let mut index = hash(key[0] ^ key[2].rotate_left(22), key[1]);
        loop {
            index &= self.slots.len() - 1;
            let slot = &self.slots[index];
            if slot.generation != self.generation || slot.key == key {
                return index;
            }
            index += 1;
        }
    }
}

pub(crate) fn hash(high: u32, low: u32) -> usize {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (u64::from(high) << 32 | u64::from(low)).wrapping_mul(GOLDEN);
    ((mixed ^ mixed >> 32).wrapping_mul(GOLDEN) >> 32) as usize
}

/// An interner: it numbers distinct values from 0, in the order in which they were first given.
#[derive(Default)]
pub(crate) struct Numbered<T> {
    pub values: Vec<T>,
    /// The number of each value. The key is the value's hash, and the count of earlier values with that same hash.
    numbers: IdMap,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    pub fn number(&mut self, value: &T) -> u32 {
        let mut hasher = WordHasher(0);
        value.hash(&mut hasher);
        let mut key = [hasher.0, 0, 0];
        while let Some(number) = self.numbers.get(key) {
            if self.values[number as usize] == *value {
                return number;
            }
            key[1] += 1;
        }
        self.numbers.insert(key, self.values.len() as u32);
        self.values.push(value.clone());
        self.values.len() as u32 - 1
    }
}

struct WordHasher(u32);

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.as_chunks().0 {
            self.0 = hash(self.0, u32::from_ne_bytes(*word)) as u32;
        }
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}
