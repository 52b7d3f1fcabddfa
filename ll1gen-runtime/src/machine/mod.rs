//! The one interpreter of the table's operations, and the stack that they work on.
//!
//! Most cells of the table say what to do by their class alone. Any other cell points to a *program*, such as
//! `Push(7), Push(12), Shift, Advance`. The main loop runs programs to build a tree, and the engines run the same
//! programs to learn which tokens fit. Each of the two is a [`Machine`].

mod stack;
mod tallies;

pub(crate) use stack::{Frame, Stack};
pub(crate) use tallies::{Miscount, Tallies};

use crate::grammar::Stop;
use crate::tables::{Cell, Op};

/// Carries out the operations of a program. An error ends the program.
pub(crate) trait Machine {
    /// Opens a rule that returns to `state`.
    fn push(&mut self, state: u32);

    /// Takes the token. A soft keyword that is read as a name is taken as the kind `as_kind`.
    fn shift(&mut self, as_kind: Option<u16>) -> Result<(), Stop>;

    /// Heeds an encoded [`Note`](crate::tables::Note). The main loop follows one reading, and so ignores notes.
    #[inline(always)]
    fn note(&mut self, _note: u32) -> Result<(), Stop> {
        Ok(())
    }

    /// Does an operation on marks and nodes. The engines build no tree, and so ignore these.
    #[inline(always)]
    fn build(&mut self, _op: Op) -> Result<(), Stop> {
        Ok(())
    }
}

/// How the work of a cell ends.
#[derive(Clone, Copy)]
pub(crate) enum Effect {
    /// The token is taken, and this is the next state.
    Advance(u32),
    /// The token is taken, and the rule returns.
    AdvanceReturn,
    /// The token is still to be taken, in this state.
    Goto(u32),
    /// The token is still to be taken, by the rule's caller.
    Return,
    /// The input is a sentence.
    Accept,
}

/// Runs the program of a cell.
#[inline(always)]
pub(crate) fn run(ops: &[u32], cell: Cell, machine: &mut impl Machine) -> Result<Effect, Stop> {
    let mut next = cell.argument() as usize;
    loop {
        match Op::decode(ops[next]) {
            Op::Push(state) => machine.push(state),
            Op::Shift => machine.shift(None)?,
            Op::ShiftAs(kind) => machine.shift(Some(kind))?,
            Op::Note(note) => machine.note(note)?,
            Op::ShiftAdvance => return machine.shift(None).map(|()| Effect::Advance(cell.next())),
            Op::Advance => return Ok(Effect::Advance(cell.next())),
            Op::AdvanceReturn => return Ok(Effect::AdvanceReturn),
            Op::Goto => return Ok(Effect::Goto(cell.next())),
            Op::Return => return Ok(Effect::Return),
            Op::Accept => return Ok(Effect::Accept),
            on_nodes => machine.build(on_nodes)?,
        }
        next += 1;
    }
}
