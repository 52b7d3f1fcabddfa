//! Parser stacks as numbers: each distinct stack is stored once, as its top state and the stack under that.

use alloc::vec;
use alloc::vec::Vec;

/// The stack that holds nothing.
pub(super) const EMPTY: u32 = 0;

#[derive(Clone, Copy)]
pub(super) struct Top {
    pub state: u32,
    pub below: u32,
    /// The fewest tokens that finish every rule on the stack.
    pub cost: u64,
    /// For the recogniser: which set holds the tokens that the stack can take, from 1; 0 until it is needed.
    pub takes: u32,
}

pub(super) struct Stacks {
    tops: Vec<Top>,
    /// An open-addressed hash table of indices into `tops`; `alloc` has none.
    slots: Vec<u32>,
}

impl Stacks {
    pub fn new() -> Self {
        Self {
            tops: vec![Top {
                state: 0,
                below: EMPTY,
                cost: 0,
                takes: 0,
            }],
            slots: vec![EMPTY; 64],
        }
    }

    pub fn top(&self, stack: u32) -> Top {
        self.tops[stack as usize]
    }

    pub fn set_takes(&mut self, stack: u32, takes: u32) {
        self.tops[stack as usize].takes = takes;
    }

    /// The stack with one more state, which costs `cost` tokens to finish.
    pub fn push(&mut self, below: u32, state: u32, cost: u32) -> u32 {
        let slot = self.slot(below, state);
        if self.slots[slot] != EMPTY {
            return self.slots[slot];
        }
        let stack = self.tops.len() as u32;
        self.slots[slot] = stack;
        self.tops.push(Top {
            state,
            below,
            cost: self.top(below).cost + u64::from(cost),
            takes: 0,
        });
        if self.tops.len() * 2 > self.slots.len() {
            self.slots = vec![EMPTY; self.slots.len() * 2];
            for stack in 1..=stack {
                let slot = self.slot(self.top(stack).below, self.top(stack).state);
                self.slots[slot] = stack;
            }
        }
        stack
    }

    fn slot(&self, below: u32, state: u32) -> usize {
        let mut slot = hash(below, state);
        loop {
            slot &= self.slots.len() - 1;
            let top = self.top(self.slots[slot]);
            if self.slots[slot] == EMPTY || (top.below, top.state) == (below, state) {
                return slot;
            }
            slot += 1;
        }
    }
}

pub(super) fn hash(high: u32, low: u32) -> usize {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (u64::from(high) << 32 | u64::from(low)).wrapping_mul(GOLDEN);
    ((mixed ^ mixed >> 32).wrapping_mul(GOLDEN) >> 32) as usize
}
