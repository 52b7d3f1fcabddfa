//! What one cell does to a stack of states. Marks and nodes are left out, since only the main loop makes them.

use crate::tables::{Cell, Class, Note, Op, ParserTables};

/// How a cell ends.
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
    /// This cell's lookahead must choose.
    Decide(Cell),
    Accept,
    Fail,
}

/// What a thread must keep to until it has taken the present token.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Conditions {
    /// The level of precedence that an operand left to its callers, from 1; or 0.
    bar: u16,
    /// Whether it has yet to enter a `@prefer`.
    needs_prefer: bool,
}

impl Conditions {
    /// A number that no other conditions have.
    pub fn key(self) -> u32 {
        u32::from(self.bar) | u32::from(self.needs_prefer) << 16
    }
}

/// What the cells at one token have said so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Notes {
    pub conditions: Conditions,
    /// Whether the token is a soft keyword that is taken as a name.
    pub is_name: bool,
    /// Whether the token only fits an error production, or only as such a name.
    pub is_improper: bool,
}

/// Runs the cell for a state and a token. `push` is given each state to return to, outermost first.
#[inline]
pub(crate) fn run(
    tables: &ParserTables,
    state: u32,
    column: u16,
    notes: &mut Notes,
    mut push: impl FnMut(u32),
) -> Effect {
    let cell = ParserTables::cell(&tables.cells, state, column);
    match cell.class() {
        Class::Shift | Class::OpenShift | Class::ShiftClose if notes.conditions.needs_prefer => {
            Effect::Fail
        }
        Class::Shift => Effect::Advance(cell.next()),
        Class::OpenShift => {
            push(cell.argument());
            Effect::Advance(cell.next())
        }
        Class::ShiftClose => Effect::AdvanceReturn,
        Class::Return | Class::CloseReturn => Effect::Return,
        Class::Program => run_program(tables, cell, notes, push),
        Class::Decide => Effect::Decide(cell),
        Class::Fork | Class::Fail | Class::Shared => Effect::Fail,
    }
}

#[inline]
fn run_program(
    tables: &ParserTables,
    cell: Cell,
    notes: &mut Notes,
    mut push: impl FnMut(u32),
) -> Effect {
    for &word in &tables.ops[cell.argument() as usize..] {
        let Conditions { bar, needs_prefer } = &mut notes.conditions;
        match Op::decode(word) {
            Op::Push(state) => push(state),
            Op::Shift | Op::ShiftAs(_) | Op::ShiftAdvance | Op::Accept if *needs_prefer => {
                return Effect::Fail;
            }
            Op::ShiftAs(_) => (notes.is_name, notes.is_improper) = (true, true),
            Op::Note(note) => match Note::decode(note) {
                Note::EnterError => notes.is_improper = true,
                Note::EnterPrefer => *needs_prefer = false,
                Note::NeedsPrefer => *needs_prefer = true,
                Note::Operand(levels) if !levels.contains(bar) => *bar = *levels.end(),
                Note::Operator(levels) if levels.contains(bar) => return Effect::Fail,
                Note::Operand(_) | Note::Operator(_) => {}
            },
            Op::ShiftAdvance | Op::Advance => return Effect::Advance(cell.next()),
            Op::AdvanceReturn => return Effect::AdvanceReturn,
            Op::Goto => return Effect::Goto(cell.next()),
            Op::Return => return Effect::Return,
            Op::Accept => return Effect::Accept,
            _ => {}
        }
    }
    Effect::Fail
}
