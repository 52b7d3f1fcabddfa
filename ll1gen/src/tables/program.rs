//! Collects the operations of one step, and drops those that undo each other.

use ll1gen_runtime::internal::Op;

use crate::analysis::machine::StateId;

/// A step in the making. `Op::Push` names a state here, until it is known that the push stays.
#[derive(Default)]
pub(super) struct Program {
    pub ops: Vec<Op>,
    /// The indices of the pushes that have not been popped.
    pushes: Vec<usize>,
    /// How many frames it may add. Together with one more call's, they stay under `Op::MAX_GROWTH`.
    pub frames: usize,
}

impl Program {
    /// Starts a unit that has this many marks: in a new frame that returns to a state, or else in the
    /// present one.
    pub fn call(&mut self, returns_to: Option<StateId>, marks: usize) {
        self.frames += marks.max(1);
        if let Some(state) = returns_to {
            self.pushes.push(self.ops.len());
            self.ops.push(Op::Push(state.0 as u32));
        } else if marks > 0 && !matches!(self.ops.last(), Some(Op::Push(_))) {
            // A frame that was pushed just now has the right mark already.
            self.ops.push(Op::Mark(0));
        }
        // A frame holds one mark, so further marks get frames of their own.
        if marks > 1 {
            self.ops.push(Op::Open(marks as u32 - 1));
        }
    }

    /// Ends a unit that has this many marks, and returns the state to go on in if this step made the call.
    pub fn exit(&mut self, marks: usize) -> Option<StateId> {
        if marks > 1 {
            self.ops.push(Op::Drop(marks as u32 - 1));
        }
        let push = self.pushes.pop()?;
        // The state to return to is known here, so the frame is needed for its mark at most.
        let Op::Push(state) = std::mem::replace(&mut self.ops[push], Op::Open(1)) else {
            return None;
        };
        match self.ops[push + 1..] {
            [] | [Op::Shift] => {
                self.ops.remove(push);
            }
            [.., Op::Close(kind, 0)] => {
                self.ops.pop();
                self.ops.push(Op::CloseDrop(kind));
            }
            _ => self.ops.push(Op::Drop(1)),
        }
        Some(StateId(state as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::{Op, Program, StateId};

    #[test]
    fn a_call_that_returns_within_its_step_pushes_no_state() {
        let mut program = Program::default();
        program.call(Some(StateId(7)), 1);
        program.ops.extend([Op::Shift, Op::Close(9, 0)]);
        assert_eq!(program.exit(1), Some(StateId(7)));
        assert_eq!(program.ops, [Op::Open(1), Op::Shift, Op::CloseDrop(9)]);
        assert_eq!(program.exit(1), None);
    }
}
