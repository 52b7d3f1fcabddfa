//! Collects the operations of one step, and drops those that undo each other.

use ll1gen_runtime::internal::Op;

use super::layers::{Layers, Spot};

/// A step in the making.
#[derive(Default)]
pub(super) struct Program {
    pub ops: Vec<Op>,
    /// The pushes that have not been popped: the index of each, and the spot that it returns to.
    pub pushes: Vec<(usize, Spot)>,
    /// How many frames it may add. Together with one more call's, they stay under `Op::MAX_GROWTH`.
    pub frames: usize,
    /// Whether the frame that it starts in was pushed at this token.
    pub starts_fresh: bool,
}

impl Program {
    /// Starts a unit in a new frame.
    pub fn call(&mut self, returns_to: Spot) {
        self.frames += 1;
        self.pushes.push((self.ops.len(), returns_to));
        self.ops.push(Op::Push(0));
    }

    /// Moves the mark in a slot to here.
    pub fn mark(&mut self, slot: usize) {
        // A frame that was pushed just now has the right mark already.
        if slot > 0 || !self.is_fresh(self.ops.len()) {
            self.ops.push(Op::Mark(slot as u32));
        }
    }

    /// Whether the top frame's mark is at this token, with nothing made since, before the operation at an index.
    fn is_fresh(&self, index: usize) -> bool {
        match self.ops[..index].last() {
            Some(last) => matches!(last, Op::Push(_) | Op::Mark(0)),
            None => self.starts_fresh,
        }
    }

    /// Pushes some frames for their marks alone.
    pub fn open(&mut self, count: usize) {
        self.frames += count;
        self.ops
            .extend((count > 0).then_some(Op::Open(count as u32)));
    }

    /// Pops some of those.
    pub fn drop(&mut self, count: usize) {
        for _ in 0..count {
            let ignores_marks = |op: &Op| matches!(op, Op::Shift | Op::ShiftAs(_) | Op::Note(_));
            let last = self.ops.len().wrapping_sub(1);
            let index = self
                .ops
                .iter()
                .rposition(|op| !ignores_marks(op))
                .unwrap_or(last);
            match self.ops.get(index).copied() {
                Some(Op::Open(1)) => drop(self.ops.remove(index)),
                Some(Op::Open(opened)) => self.ops[index] = Op::Open(opened - 1),
                Some(Op::Close(kind, 0)) if index == last => self.ops[last] = Op::CloseDrop(kind),
                Some(Op::Drop(dropped)) => self.ops[index] = Op::Drop(dropped + 1),
                _ => self.ops.push(Op::Drop(1)),
            }
        }
    }

    /// Ends the unit of a frame, and returns the spot to go on in if this step made the call.
    pub fn exit(&mut self) -> Option<Spot> {
        let (index, spot) = self.pushes.pop()?;
        // The spot to return to is known here, so the frame is needed for its mark at most.
        self.ops[index] = Op::Open(1);
        self.drop(1);
        Some(spot)
    }

    /// Merges the frames that it leaves open, from the top and as far as that can be done. It takes and returns the
    /// spot that the step ends in.
    pub fn merge_frames(&mut self, mut spot: Spot, layers: &mut Layers<'_>) -> Spot {
        while let Some(&(index, caller)) = self.pushes.last()
            && self.is_fresh(index)
            && !self.ops[index..].contains(&Op::Mark(0))
            && let Some(merged) = layers.merge(caller, spot)
        {
            self.pushes.pop();
            self.ops.remove(index);
            spot = merged;
        }
        spot
    }
}

#[cfg(test)]
mod tests {
    use super::{Op, Program, Spot};
    use crate::analysis::machine::StateId;

    #[test]
    fn a_call_that_returns_within_its_step_pushes_no_state() {
        let (mut program, spot) = (Program::default(), Spot::plain(StateId(7)));
        program.call(spot);
        program.ops.extend([Op::Shift, Op::Close(9, 0)]);
        assert_eq!(program.exit(), Some(spot));
        assert_eq!(program.ops, [Op::Open(1), Op::Shift, Op::CloseDrop(9)]);
        assert_eq!(program.exit(), None);
    }

    #[test]
    fn a_mark_that_no_node_uses_gets_no_frame() {
        let mut program = Program::default();
        program.open(2);
        program.ops.push(Op::Shift);
        program.drop(2);
        assert_eq!(program.ops, [Op::Shift]);
    }
}
