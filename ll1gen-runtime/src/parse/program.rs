//! The main loop as a [`Machine`], for the cells that point to a program.

use core::marker::PhantomData;

use super::{Gap, Sink, Writer};
use crate::grammar::{Grammar, Stop};
use crate::lex::Lexeme;
use crate::machine::{self, Effect, Frame, Machine, Tallies};
use crate::tables::{Cell, Class, ClauseGroup, END, Op, UNKNOWN};

/// What the main loop does after a program.
pub(super) enum Next {
    /// It reads a token, in this state.
    Token(u32),
    /// It goes on with the same token, in this state.
    SameToken(u32),
    Accept,
}

/// Runs the program of a cell at a token. The stack and the writer must have room.
#[inline(always)]
pub(super) fn run<G: Grammar, S: Sink>(
    ops: &[u32],
    cell: Cell,
    lexeme: Lexeme,
    last_end: &mut u32,
    stack: &mut Frames<'_, G>,
    writer: &mut impl Writer,
) -> Result<Next, Stop> {
    let mut machine = TreeMachine {
        lexeme,
        last_end,
        stack,
        writer,
        makes_nodes: S::NODES,
    };
    Ok(match machine::run(ops, cell, &mut machine)? {
        Effect::Advance(state) => Next::Token(state),
        Effect::AdvanceReturn => Next::Token(stack.pop().state),
        Effect::Goto(state) => Next::SameToken(state),
        Effect::Return => Next::SameToken(stack.pop().state),
        Effect::Accept => Next::Accept,
    })
}

/// Runs a state's [finishing cell](crate::tables::AskRow::finish), which only ends rules, and returns the next state.
/// The writer must have room.
#[inline(always)]
pub(super) fn finish_rule<G: Grammar, S: Sink>(
    ops: &[u32],
    cell: Cell,
    mut last_end: u32,
    stack: &mut Frames<'_, G>,
    writer: &mut impl Writer,
) -> Result<u32, Stop> {
    if cell.is(Class::Program) {
        let no_token = Lexeme::new(UNKNOWN, last_end, last_end);
        return match run::<G, S>(ops, cell, no_token, &mut last_end, stack, writer)? {
            Next::SameToken(state) => Ok(state),
            Next::Token(_) | Next::Accept => Err(Stop::Syntax),
        };
    }
    let frame = stack.pop();
    if cell.is(Class::CloseReturn) {
        writer.close(
            cell.argument() as u16,
            frame.mark,
            Gap::new(last_end, last_end),
        )?;
    }
    Ok(frame.state)
}

struct TreeMachine<'m, 'f, G, W> {
    lexeme: Lexeme,
    last_end: &'m mut u32,
    stack: &'m mut Frames<'f, G>,
    writer: &'m mut W,
    makes_nodes: bool,
}

impl<G: Grammar, W: Writer> Machine for TreeMachine<'_, '_, G, W> {
    #[inline(always)]
    fn push(&mut self, state: u32) {
        self.stack.push(state, self.writer.mark());
    }

    #[inline(always)]
    fn shift(&mut self, as_kind: Option<u16>) -> Result<(), Stop> {
        let kind = as_kind.unwrap_or(self.lexeme.kind);
        self.writer.token(Lexeme {
            kind,
            ..self.lexeme
        });
        *self.last_end = self.lexeme.end;
        Ok(())
    }

    #[inline(always)]
    fn build(&mut self, op: Op) -> Result<(), Stop> {
        let (stack, writer) = (&mut *self.stack, &mut *self.writer);
        let gap = Gap::new(*self.last_end, self.lexeme.start);
        if G::REPORTS
            && let Some((tally, slot)) = op.as_tally()
        {
            return match stack.tallies.count(tally, stack.groups) {
                None => Ok(()),
                Some(_) if !self.makes_nodes => Err(Stop::Reported),
                Some(miscount) => {
                    let is_at_end = self.lexeme.kind == END;
                    writer.miscount(miscount, *stack.mark(slot.into()), gap, is_at_end)
                }
            };
        }
        match op {
            Op::Report(..) if !self.makes_nodes => return Err(Stop::Reported),
            _ if !self.makes_nodes => {}
            Op::Open(count) => (0..count).for_each(|_| stack.push(Frame::MARK_ONLY, writer.mark())),
            Op::Mark(slot) => *stack.mark(slot as usize) = writer.mark(),
            Op::Close(kind, slot) => writer.close(kind, *stack.mark(slot.into()), gap)?,
            Op::CloseDrop(kind) => writer.close(kind, stack.pop().mark, gap)?,
            Op::Drop(count) => stack.height = stack.height.wrapping_sub(count as usize),
            Op::Report(message, slot) => writer.report(message, *stack.mark(slot.into()), gap)?,
            _ => {}
        }
        Ok(())
    }
}

/// The stack as the main loop holds it.
pub(super) struct Frames<'a, G> {
    pub frames: &'a mut [Frame],
    pub height: usize,
    /// The frames under this height have not changed, if the frames [are watched](Self::ARE_WATCHED).
    pub unchanged: usize,
    tallies: &'a mut Tallies,
    groups: &'a [ClauseGroup],
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar> Frames<'a, G> {
    /// Whether an engine may keep a copy of the stack, and so must be told which frames have changed.
    pub const ARE_WATCHED: bool = G::EXPLORES || G::ASKS_PARSER;

    #[inline(always)]
    pub fn new(
        frames: &'a mut [Frame],
        tallies: &'a mut Tallies,
        groups: &'a [ClauseGroup],
        height: usize,
        unchanged: usize,
    ) -> Self {
        Self {
            frames,
            tallies,
            groups,
            height,
            unchanged,
            grammar: PhantomData,
        }
    }

    #[inline(always)]
    pub fn has_room(&self, count: usize) -> bool {
        self.height + (count - 1) < self.frames.len()
    }

    #[inline(always)]
    pub fn push(&mut self, state: u32, mark: u32) {
        if Self::ARE_WATCHED {
            self.unchanged = self.unchanged.min(self.height);
        }
        self.frames[self.height] = Frame { state, mark };
        self.height += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Frame {
        self.height = self.height.wrapping_sub(1);
        self.frames[self.height]
    }

    /// The mark in a slot, which counts frames from the top.
    #[inline(always)]
    fn mark(&mut self, slot: usize) -> &mut u32 {
        &mut self.frames[self.height.wrapping_sub(1 + slot)].mark
    }
}
