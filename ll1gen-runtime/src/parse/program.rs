//! Runs the operations of a step that no class of cell stands for.

use core::marker::PhantomData;

use super::{Frame, Gap, Sink, Writer};
use crate::grammar::{Grammar, Stop};
use crate::lex::Lexeme;
use crate::tables::{Cell, Op};

/// How a program ends.
pub(super) enum Ending {
    /// The cell is to take the token, as one of the class `Shift` does.
    Shift,
    /// The token is taken, and this is the state after it.
    Taken(u32),
    /// The same token is next, in this state.
    Again(u32),
    Accept,
}

/// The stack and the writer must have room.
#[inline(always)]
pub(super) fn run<G: Grammar, S: Sink>(
    ops: &[u32],
    cell: Cell,
    lexeme: Lexeme,
    last_end: &mut u32,
    stack: &mut Frames<'_, G>,
    writer: &mut impl Writer,
) -> Result<Ending, Stop> {
    let mut next = cell.argument() as usize;
    loop {
        let op = Op::decode(ops[next]);
        next += 1;
        let gap = Gap {
            last_end: *last_end,
            next_start: lexeme.start,
        };
        match op {
            Op::Push(state) => stack.push(Frame {
                state,
                mark: writer.mark(),
            }),
            Op::ShiftAdvance => return Ok(Ending::Shift),
            Op::Shift | Op::ShiftAs(_) => {
                let kind = if let Op::ShiftAs(kind) = op {
                    kind
                } else {
                    lexeme.kind
                };
                writer.token(Lexeme { kind, ..lexeme });
                *last_end = lexeme.end;
            }
            Op::Advance => return Ok(Ending::Taken(cell.next())),
            Op::AdvanceReturn => return Ok(Ending::Taken(stack.pop().state)),
            Op::Goto => return Ok(Ending::Again(cell.next())),
            Op::Return => return Ok(Ending::Again(stack.pop().state)),
            Op::Accept => return Ok(Ending::Accept),
            Op::Report(..) if !S::NODES => return Err(Stop::Reported),
            _ if !S::NODES => {}
            Op::Open(count) => (0..count).for_each(|_| {
                stack.push(Frame {
                    state: Frame::MARK_ONLY,
                    mark: writer.mark(),
                })
            }),
            Op::Mark(slot) => *stack.mark(slot as usize) = writer.mark(),
            Op::Close(kind, slot) => writer.close(kind, *stack.mark(slot.into()), gap)?,
            Op::CloseDrop(kind) => writer.close(kind, stack.pop().mark, gap)?,
            Op::Drop(count) => stack.height = stack.height.wrapping_sub(count as usize),
            Op::Report(message, slot) => writer.report(message, *stack.mark(slot.into()), gap)?,
            Op::Note(_) => {}
        }
    }
}

/// The stack as the main loop holds it.
pub(super) struct Frames<'a, G> {
    frames: &'a mut [Frame],
    pub height: usize,
    /// The frames under this height have not changed, if they [are mirrored](Self::ARE_MIRRORED).
    pub unchanged: usize,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar> Frames<'a, G> {
    /// Whether the explorer or the recogniser may keep a copy.
    pub const ARE_MIRRORED: bool = G::EXPLORES || G::GUIDED || G::CONTEXTUAL;

    #[inline(always)]
    pub fn new(frames: &'a mut [Frame], height: usize, unchanged: usize) -> Self {
        Self {
            frames,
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
    pub fn in_use(&self) -> (&[Frame], usize) {
        (self.frames, self.height)
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        if Self::ARE_MIRRORED {
            self.unchanged = self.unchanged.min(self.height);
        }
        self.frames[self.height] = frame;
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
