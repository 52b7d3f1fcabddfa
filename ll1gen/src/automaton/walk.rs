//! Follows the parser's machine over some tokens, a step at a time, for tools that show its work.

use super::Automaton;
use crate::analysis::machine::{Action, StateId};
use crate::grammar::{RuleId, TokenId};

/// One thing that the parser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkStep {
    /// It calls a rule.
    Enter(RuleId),
    /// It takes the next token as this one, which differs for a soft keyword that is a name.
    Match(TokenId),
    /// The alternative with this index ends, and its node is made.
    Finish(RuleId, usize),
    /// It returns from a rule.
    Leave(RuleId),
    /// The tokens are a sentence. This is the last step.
    Accept,
    /// The next token does not fit. This is the last step.
    Reject,
}

/// The parser's steps on some tokens.
pub struct Walk<'a> {
    automaton: &'a Automaton,
    /// The tokens that are not yet taken, without the end of input.
    rest: &'a [TokenId],
    /// The states to return to, with the present one last. It is empty after the last step.
    stack: Vec<StateId>,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(automaton: &'a Automaton, entry: usize, tokens: &'a [TokenId]) -> Self {
        let machine = &automaton.machine;
        let stack = vec![machine.units[machine.entries[entry]].start];
        Self {
            automaton,
            rest: tokens,
            stack,
        }
    }

    fn end(&mut self, verdict: WalkStep) -> WalkStep {
        self.stack.clear();
        verdict
    }

    /// Makes one move from a state. `None` if the move shows nothing.
    fn make_move(&mut self, state: StateId) -> Option<WalkStep> {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        let Some(index) = decisions.choose(machine, state, self.rest) else {
            return Some(self.end(WalkStep::Reject));
        };
        let step = machine.step((state, index));
        if step.has_next() {
            self.stack.push(step.next);
        }
        Some(match (step.action, self.rest.first()) {
            (Action::Shift(TokenId::END), None) => self.end(WalkStep::Accept),
            (Action::Shift(wanted), Some(&next)) if machine.reads(wanted, next) => {
                self.rest = &self.rest[1..];
                WalkStep::Match(wanted)
            }
            (Action::Shift(_) | Action::Reject(_), _) => self.end(WalkStep::Reject),
            (Action::Call(callee), _) => {
                self.stack.push(machine.units[callee].start);
                WalkStep::Enter(machine.units[callee].rule)
            }
            (
                Action::Close {
                    rule, alternative, ..
                },
                _,
            ) => WalkStep::Finish(rule, alternative),
            (Action::Exit(_), _) => WalkStep::Leave(machine.unit_of(state).rule),
            (Action::Mark(_) | Action::Skip, _) => return None,
        })
    }
}

impl Iterator for Walk<'_> {
    type Item = WalkStep;

    fn next(&mut self) -> Option<WalkStep> {
        loop {
            let state = self.stack.pop()?;
            if let Some(step) = self.make_move(state) {
                return Some(step);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::WalkStep::{Accept, Enter, Finish, Leave, Match};
    use crate::analysis::written::Written;
    use crate::grammar::{RuleId, TokenId};
    use crate::pipeline::Run;
    use crate::tests::grammar;

    #[test]
    fn left_recursion_is_a_loop_in_one_call() {
        let grammar = grammar("e = e '!' | 'n';");
        let (e, bang, n) = (RuleId(0), TokenId(2), TokenId(3));
        let (_, built) = Run::default().build(&Written::new(&grammar)).unwrap();
        assert_eq!(built.rewrites.left_recursive, [e]);
        let steps = [
            Enter(e),
            Match(n),
            Finish(e, 1),
            Match(bang),
            Finish(e, 0),
            Leave(e),
            Accept,
        ];
        assert_eq!(Vec::from_iter(built.walk(0, &[n, bang])), steps);
    }
}
