//! Follows the parser's machine over some tokens, a step at a time, for tools that show its work.

use ll1gen_runtime::internal::{END, Recogniser, Tables, choices};

use super::Automaton;
use crate::analysis::machine::{Action, MoveId, StateId};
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
    /// As columns, with the end of input.
    tokens: Vec<TokenId>,
    taken: usize,
    /// The states to return to, with the present one last. It is empty after the last step.
    stack: Vec<StateId>,
    /// The rank of the rival that the runtime takes at each fork still to come.
    ranks: std::vec::IntoIter<u32>,
    /// How many tokens fit. Those after them only lead the forks to some sentence.
    fitting: usize,
}

impl<'a> Walk<'a> {
    /// `tables` must have been made from the automaton.
    pub(crate) fn new(
        automaton: &'a Automaton,
        tables: &Tables,
        entry: usize,
        tokens: &[TokenId],
    ) -> Self {
        let machine = &automaton.machine;
        let mut columns: Vec<_> = tokens.iter().map(|token| token.0 as u16).collect();
        if columns
            .last()
            .is_none_or(|&last| tables.kind_in(last) != END)
        {
            columns.push(tables.end_column());
        }
        let mut fitting = usize::MAX;
        let mut ranks = Vec::new();
        if automaton.decisions.has_forks() {
            fitting = complete(tables, entry, &mut columns);
            ranks = choices(tables, entry, &columns);
        }
        Self {
            automaton,
            tokens: columns
                .into_iter()
                .map(|column| TokenId(column.into()))
                .collect(),
            taken: 0,
            stack: vec![machine.units[machine.entries[entry]].start],
            ranks: ranks.into_iter(),
            fitting,
        }
    }

    /// How many tokens have been taken.
    pub(crate) fn taken(&self) -> usize {
        self.taken
    }

    /// Makes one move, and gives it with the step that it shows. `None` after the last.
    pub(crate) fn next_move(&mut self) -> Option<(Option<MoveId>, Option<WalkStep>)> {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        let state = self.stack.pop()?;
        let index = match decisions.choose(machine, state, &self.tokens[self.taken..])[..] {
            _ if self.taken == self.fitting => None,
            [] => None,
            [only] => Some(only),
            ref fork => self.ranks.next().map(|rank| fork[rank as usize]),
        };
        let Some(index) = index else {
            return Some((None, Some(self.end(WalkStep::Reject))));
        };
        Some((Some((state, index)), self.make_move(state, index)))
    }

    fn end(&mut self, verdict: WalkStep) -> WalkStep {
        self.stack.clear();
        verdict
    }

    /// `None` if the move shows nothing.
    fn make_move(&mut self, state: StateId, index: usize) -> Option<WalkStep> {
        let machine = &self.automaton.machine;
        let step = machine.step((state, index));
        if step.has_next() {
            self.stack.push(step.next);
        }
        let next = self.tokens.get(self.taken).copied().unwrap_or(TokenId::END);
        Some(match step.action {
            _ if step.is_refused || step.excludes(next) => self.end(WalkStep::Reject),
            Action::Shift(TokenId::END) if machine.kind(next) == TokenId::END => {
                self.end(WalkStep::Accept)
            }
            Action::Shift(wanted) if machine.reads(wanted, next) => {
                self.taken += 1;
                WalkStep::Match(wanted)
            }
            Action::Shift(_) => self.end(WalkStep::Reject),
            Action::Call(callee) => {
                self.stack.push(machine.units[callee].start);
                WalkStep::Enter(machine.units[callee].rule)
            }
            Action::Close {
                rule, alternative, ..
            } => WalkStep::Finish(rule, alternative),
            Action::Exit(_) => WalkStep::Leave(machine.unit_of(state).rule),
            Action::Mark(_) | Action::Skip => return None,
        })
    }
}

/// The runtime chooses at a fork only on the way to a sentence. So tokens that are none are cut at their
/// error, and completed. Returns how many fit, or `usize::MAX` if they are a sentence.
fn complete(tables: &Tables, entry: usize, columns: &mut Vec<u16>) -> usize {
    let mut recogniser = Recogniser::new(tables);
    let mut config = recogniser.start(entry);
    for index in 0..columns.len() {
        let Some(next) = recogniser.after(config, columns[index]) else {
            let rest = recogniser.completion(config, usize::MAX).into_iter();
            columns.truncate(index);
            columns.extend(rest.map(|(column, _)| column));
            return index;
        };
        config = next;
    }
    usize::MAX
}

impl Iterator for Walk<'_> {
    type Item = WalkStep;

    fn next(&mut self) -> Option<WalkStep> {
        loop {
            if let (_, Some(step)) = self.next_move()? {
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
