//! The groups of `@any_order`.
//!
//! A table that knew which clauses had come would need a state for each subset of them. So the table lets the clauses
//! come any number of times, and the main loop counts them as they end. For `@any_order(a, b?)` on `b a`:
//!
//! ```text
//! b       Clause(1)            the tallies are  {b}
//! a       Clause(0)                             {b} {a}
//!         Next(group)                           {a, b}       `a` must not be in the set under it
//! (end)   End(group)                                         `a` must be in the set
//! ```

use alloc::borrow::Cow;

use super::END;

/// One use of `@any_order`. Its sets have a bit for each clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClauseGroup {
    /// The clauses that must come.
    pub required: u64,
    /// The clauses that may come more than once.
    pub repeatable: u64,
    /// In the order of the text.
    pub clauses: Cow<'static, [Clause]>,
}

impl ClauseGroup {
    /// The most clauses in a group.
    pub const MAX_CLAUSES: usize = u64::BITS as usize;
}

/// One item of `@any_order`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// What messages call it.
    pub name: Cow<'static, str>,
    /// If it is required, the smallest children that it can give a node, which recovery puts in when it is missing.
    /// These are kinds in the order of the text. A node's kind is followed by its children and then [`Self::CLOSE`].
    pub smallest: Cow<'static, [u16]>,
}

impl Clause {
    /// Ends a node in [`Self::smallest`].
    pub const CLOSE: u16 = END;

    /// For static tables.
    pub const fn new(name: &'static str, smallest: &'static [u16]) -> Self {
        Self {
            name: Cow::Borrowed(name),
            smallest: Cow::Borrowed(smallest),
        }
    }
}

/// A step in counting clauses. The main loop keeps a stack of *tallies*, each a set of clauses that have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tally {
    /// The clause with this index has ended. It pushes a set with only that clause.
    Clause(u16),
    /// That clause was not the first in the group with this index. It joins the top set to the one under it.
    Next(u16),
    /// The group with this index has ended. It pops the group's set.
    End(u16),
}

impl Tally {
    /// Packs it. The index must be below 2^14.
    pub(super) fn encode(self) -> u16 {
        match self {
            Self::Clause(index) => index << 2,
            Self::Next(group) => group << 2 | 1,
            Self::End(group) => group << 2 | 2,
        }
    }

    #[inline(always)]
    pub(super) fn decode(word: u16) -> Self {
        match word & 3 {
            0 => Self::Clause(word >> 2),
            1 => Self::Next(word >> 2),
            _ => Self::End(word >> 2),
        }
    }
}
