//! The operations that a cell's program is made of, and how each is packed into a word.

use core::ops::RangeInclusive;

use super::Tally;

/// One operation of a program.
///
/// A frame of the stack holds a state to return to and a *mark*, which is a point in the output where a node may start.
/// A rule that needs more marks pushes more frames, whose states mean nothing. A *slot* names a mark by counting frames
/// from the top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// Pushes a frame that returns to this state.
    Push(u32),
    /// Pushes this many frames for their marks alone.
    Open(u32),
    /// Moves the mark in this slot to here.
    Mark(u32),
    /// Makes a node of all that came since a mark. The fields are the node's kind and the mark's slot.
    Close(u16, u16),
    /// Pops this many frames that `Open` pushed.
    Drop(u32),
    /// `Close` in slot 0, and `Drop(1)`.
    CloseDrop(u16),
    /// Takes the token.
    Shift,
    /// Takes a soft keyword as a token of this kind.
    ShiftAs(u16),
    /// An encoded [`Note`], which the main loop passes over.
    Note(u32),
    /// Reports an error production. The fields are the index of its message and the slot of its mark.
    /// [`Op::tally`] makes another sort of report.
    Report(u16, u16),
    /// Ends the program. The parser reads the next token in the cell's next state.
    Advance,
    /// Ends the program. The rule returns, and its caller reads the next token.
    AdvanceReturn,
    /// Ends the program. The parser goes on with the same token in the cell's next state.
    Goto,
    /// Ends the program. The rule returns, and its caller goes on with the same token.
    Return,
    /// Ends the parse.
    Accept,
    /// `Shift` and `Advance`.
    ShiftAdvance,
}

impl Op {
    /// The most frames, and the most tokens and nodes, that a program of any grammar adds.
    pub const MAX_GROWTH: usize = 96;
    /// Set in the slot of a `Report` that is a tally.
    const IS_TALLY: u16 = 1 << 11;

    /// Counts a clause of `@any_order`. `slot` has the mark where the clause or the group starts. This is no variant of
    /// its own, since one more would slow the programs of every grammar.
    pub fn tally(tally: Tally, slot: u16) -> Self {
        Self::Report(tally.encode(), slot | Self::IS_TALLY)
    }

    /// The arguments that [`Self::tally`] made it from, if it did.
    #[inline(always)]
    pub(crate) fn as_tally(self) -> Option<(Tally, u16)> {
        match self {
            Self::Report(tally, slot @ Self::IS_TALLY..) => {
                Some((Tally::decode(tally), slot - Self::IS_TALLY))
            }
            _ => None,
        }
    }

    /// The most frames, or tokens and nodes, that it adds.
    pub fn growth(self) -> usize {
        match self {
            Self::Open(count) => count as usize,
            Self::Push(_) | Self::Close(..) | Self::CloseDrop(_) => 1,
            Self::Shift | Self::ShiftAs(_) | Self::ShiftAdvance => 1,
            _ => 0,
        }
    }

    /// Packs an operation: four bits of code, then the argument.
    pub fn encode(self) -> u32 {
        let pair = |low: u16, slot: u16| u32::from(low) | u32::from(slot) << 16;
        let (code, argument) = match self {
            Self::Push(state) => (0, state),
            Self::Open(count) => (1, count),
            Self::Mark(slot) => (2, slot),
            Self::Close(kind, slot) => (3, pair(kind, slot)),
            Self::Drop(count) => (4, count),
            Self::CloseDrop(kind) => (5, kind.into()),
            Self::Shift => (6, 0),
            Self::ShiftAs(kind) => (7, kind.into()),
            Self::Note(note) => (8, note),
            Self::Report(message, slot) => (9, pair(message, slot)),
            Self::Advance => (10, 0),
            Self::AdvanceReturn => (11, 0),
            Self::Goto => (12, 0),
            Self::Return => (13, 0),
            Self::Accept => (14, 0),
            Self::ShiftAdvance => (15, 0),
        };
        code | argument << 4
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> Self {
        let argument = word >> 4;
        let (low, slot) = (argument as u16, (argument >> 16) as u16);
        match word & 15 {
            0 => Self::Push(argument),
            1 => Self::Open(argument),
            2 => Self::Mark(argument),
            3 => Self::Close(low, slot),
            4 => Self::Drop(argument),
            5 => Self::CloseDrop(low),
            6 => Self::Shift,
            7 => Self::ShiftAs(low),
            8 => Self::Note(argument),
            9 => Self::Report(low, slot),
            10 => Self::Advance,
            11 => Self::AdvanceReturn,
            12 => Self::Goto,
            13 => Self::Return,
            14 => Self::Accept,
            _ => Self::ShiftAdvance,
        }
    }
}

/// What a program tells the engines, which follow several readings at once. The main loop ignores notes.
///
/// The precedence levels of all rules are numbered from 1. The levels of one rule are consecutive, loosest first. A
/// note's range runs from the loosest level of the rule to the level in question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// Only an error production has this reading.
    EnterError,
    /// This reading enters a `@prefer`.
    EnterPrefer,
    /// This reading fails unless it enters a `@prefer` before it takes the token.
    NeedsPrefer,
    /// An operand of this level returns. That *bars* the operators that it could have taken: its callers may not take
    /// them at this token.
    Operand(RangeInclusive<u16>),
    /// An operator of this level starts, unless it is barred.
    Operator(RangeInclusive<u16>),
}

impl Note {
    /// The numbers of levels are below this.
    pub const LEVELS: usize = 1 << 13;

    /// The words of the notes that have no levels. Their two low bits are 0.
    const ENTER_PREFER: u32 = 1 << 2;
    const NEEDS_PREFER: u32 = 2 << 2;

    /// Packs a note into 28 bits.
    pub fn encode(self) -> u32 {
        let (code, levels) = match self {
            Self::EnterError => return 0,
            Self::EnterPrefer => return Self::ENTER_PREFER,
            Self::NeedsPrefer => return Self::NEEDS_PREFER,
            Self::Operand(levels) => (1, levels),
            Self::Operator(levels) => (2, levels),
        };
        code | u32::from(*levels.start()) << 2 | u32::from(*levels.end()) << 15
    }

    pub(crate) fn decode(word: u32) -> Self {
        let levels = (word >> 2) as u16 % Self::LEVELS as u16..=(word >> 15) as u16;
        match word & 3 {
            0 if word == Self::ENTER_PREFER => Self::EnterPrefer,
            0 if word == Self::NEEDS_PREFER => Self::NeedsPrefer,
            0 => Self::EnterError,
            1 => Self::Operand(levels),
            _ => Self::Operator(levels),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Op, Tally};
    use crate::tables::Cell;

    #[test]
    fn operations_come_back_from_their_words() {
        for op in [
            Op::Push(Cell::LIMIT - 1),
            Op::Close(u16::MAX, 31),
            Op::Report(u16::MAX, 31),
            Op::ShiftAdvance,
        ] {
            assert_eq!(Op::decode(op.encode()), op);
            assert_eq!(op.as_tally(), None);
        }
        let tally = Op::decode(Op::tally(Tally::End(9_999), 31).encode());
        assert_eq!(tally.as_tally(), Some((Tally::End(9_999), 31)));
    }
}
