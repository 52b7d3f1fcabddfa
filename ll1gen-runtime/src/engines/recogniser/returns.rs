//! Shortcuts through long chains of returns.
//!
//! With `s = list END; list = NAME list?;`, each name opens one more rule, and `END` fits only after all of them have
//! returned. If the lexer asks about `END` after every name, following those returns takes quadratic time. So the
//! recogniser remembers where a long chain has led from each stack on its way.

use alloc::vec::Vec;

use crate::id_map::IdMap;

/// Shorter chains are followed to their end.
const SHORT_CHAIN: usize = 16;

/// The returns at one token.
#[derive(Default)]
pub(super) struct Returns {
    count: usize,
    /// The stacks that were returned to after the first few, in order.
    later: Vec<u32>,
}

impl Returns {
    /// Notes a return to a set of stacks. Gives that set, or one further down that it is known to return to.
    #[inline(always)]
    pub fn pass(&mut self, shortcuts: &IdMap, below: u32, column: u16) -> u32 {
        self.count += 1;
        if self.count <= SHORT_CHAIN {
            return below;
        }
        self.pass_later(shortcuts, below, column)
    }

    #[cold]
    fn pass_later(&mut self, shortcuts: &IdMap, below: u32, column: u16) -> u32 {
        let further = shortcuts.get([below, column.into(), 0]).unwrap_or(below);
        self.later.extend([below, further]);
        further
    }

    /// Adds a shortcut from each of the later stacks to the last one.
    #[inline(always)]
    pub fn remember(mut self, shortcuts: &mut IdMap, column: u16) {
        let Some(last) = self.later.pop() else {
            return;
        };
        for below in self.later {
            shortcuts.insert([below, column.into(), 0], last);
        }
    }
}
