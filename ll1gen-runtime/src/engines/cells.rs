//! Runs one cell of the table for an engine, which has a stack of states and builds no tree.

use crate::grammar::Stop;
use crate::machine::{self, Effect, Machine};
use crate::meter;
use crate::tables::{Cell, Class, Note, ParserTables};

/// What a reading must obey until it has taken the present token. A *reading* is one way to parse the tokens so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Conditions {
    /// The level of precedence of an operand that has just returned, from 1; or 0. The operand could have taken the
    /// operators of that level and tighter ones, so its callers may not take them.
    barred_level: u16,
    /// Whether the reading has yet to enter a `@prefer`.
    needs_prefer: bool,
}

impl Conditions {
    /// A number that no other conditions have.
    pub fn key(self) -> u32 {
        u32::from(self.barred_level) | u32::from(self.needs_prefer) << 16
    }
}

/// What a reading has learnt from the cells that it has run at the present token.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Notes {
    pub conditions: Conditions,
    /// Whether the token is a soft keyword that is taken as a name.
    pub is_name: bool,
    /// Whether the token fits only an error production, or only as a soft keyword that is taken as a name.
    pub is_improper: bool,
}

/// Why a cell leads to no next state by itself.
pub(super) enum Blocked {
    /// The lookahead of this cell must choose the next state.
    Decision(Cell),
    /// The token does not fit.
    Failure,
}

/// Runs the cell for a state and a token. `push` is given each state to return to, outermost first.
#[inline(always)]
pub(super) fn run(
    tables: &ParserTables,
    state: u32,
    column: u16,
    notes: &mut Notes,
    mut push: impl FnMut(u32),
) -> Result<Effect, Blocked> {
    meter::count(1);
    let cell = ParserTables::cell(&tables.cells, state, column);
    match cell.class() {
        _ if cell.takes_at_once() && notes.conditions.needs_prefer => Err(Blocked::Failure),
        Class::Shift => Ok(Effect::Advance(cell.next())),
        Class::OpenShift => {
            push(cell.argument());
            Ok(Effect::Advance(cell.next()))
        }
        Class::ShiftClose => Ok(Effect::AdvanceReturn),
        Class::Return | Class::CloseReturn => Ok(Effect::Return),
        Class::Program => match machine::run(&tables.ops, cell, &mut NoteTaker { notes, push }) {
            Ok(Effect::Accept) if notes.conditions.needs_prefer => Err(Blocked::Failure),
            effect => effect.map_err(|_| Blocked::Failure),
        },
        Class::Decide => Err(Blocked::Decision(cell)),
        Class::Fork | Class::Fail | Class::Shared => Err(Blocked::Failure),
    }
}

/// The engines' [`Machine`]. It pushes states and heeds notes, and builds nothing.
struct NoteTaker<'n, P> {
    notes: &'n mut Notes,
    push: P,
}

impl<P: FnMut(u32)> Machine for NoteTaker<'_, P> {
    #[inline(always)]
    fn push(&mut self, state: u32) {
        (self.push)(state);
    }

    #[inline(always)]
    fn shift(&mut self, as_kind: Option<u16>) -> Result<(), Stop> {
        if self.notes.conditions.needs_prefer {
            return Err(Stop::Syntax);
        }
        self.notes.is_name |= as_kind.is_some();
        self.notes.is_improper |= as_kind.is_some();
        Ok(())
    }

    #[inline(always)]
    fn note(&mut self, note: u32) -> Result<(), Stop> {
        let conditions = &mut self.notes.conditions;
        let barred = &mut conditions.barred_level;
        match Note::decode(note) {
            Note::EnterError => self.notes.is_improper = true,
            Note::EnterPrefer => conditions.needs_prefer = false,
            Note::NeedsPrefer => conditions.needs_prefer = true,
            Note::Operand(levels) if !levels.contains(barred) => *barred = *levels.end(),
            Note::Operator(levels) if levels.contains(barred) => return Err(Stop::Syntax),
            Note::Operand(_) | Note::Operator(_) => {}
        }
        Ok(())
    }
}
