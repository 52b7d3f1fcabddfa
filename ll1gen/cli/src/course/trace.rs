//! A parser's steps, one by one: the predictive parser of the grammar as written, or the real one.

use ll1gen::analysis::lookahead::{Choice, Decisions};
use ll1gen::analysis::machine::{Action, Machine, StateId};
use ll1gen::analysis::written::Written;
use ll1gen::automaton::Automaton;
use ll1gen::grammar::{RuleId, Symbol, TokenId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Expand(RuleId, usize),
    Match(TokenId),
    Enter(RuleId),
    /// An alternative has ended, and its node is made.
    Finish(RuleId, usize),
    Leave(RuleId),
    Accept,
    Reject,
    Skip(TokenId),
    Insert(TokenId),
    GiveUp(RuleId),
}

/// Is shown the stack with its top last, the index of the next token, and the step. False stops the parser.
pub type Observer<'a> = &'a mut dyn FnMut(&[Symbol], usize, Step) -> bool;

/// The move that the lookahead chooses.
fn choose(
    machine: &Machine,
    decisions: &Decisions,
    state: StateId,
    input: impl Iterator<Item = TokenId>,
) -> Option<usize> {
    if machine.states[state].moves.len() == 1 {
        return Some(0);
    }
    let decision = &decisions.by_state[state];
    let (mut edges, mut otherwise) = (&decision.by_token, decision.otherwise);
    for token in input.chain([TokenId::END]) {
        match edges.iter().find(|edge| edge.0 == token).map(|edge| edge.1) {
            Some(Choice::Move(index)) => return Some(index),
            Some(Choice::Peek(node)) => (edges, otherwise) = (&decisions.nodes[node].edges, None),
            None => break,
        }
    }
    otherwise
}

/// The classic table-driven parser. With `recovers`, a rule is given up at a token that can follow it.
pub fn predictive(
    written: &Written<'_>,
    decisions: &Decisions,
    start: RuleId,
    tokens: &[TokenId],
    recovers: bool,
    observe: Observer<'_>,
) {
    let (mut stack, mut at) = (vec![Symbol::Rule(start)], 0);
    loop {
        let next = tokens.get(at).copied().unwrap_or(TokenId::END);
        let step = match stack.last().copied() {
            None if next == TokenId::END => Step::Accept,
            None => Step::Skip(next),
            Some(Symbol::Token(token)) if token == next => Step::Match(token),
            Some(Symbol::Token(_)) if next == TokenId::UNKNOWN => Step::Skip(next),
            Some(Symbol::Token(token)) => Step::Insert(token),
            Some(Symbol::Rule(rule)) => {
                let chosen = choose(
                    &written.machine,
                    decisions,
                    written.start(rule),
                    tokens[at..].iter().copied(),
                );
                // Giving up the only rule on the stack would leave the rest of the input unread.
                let is_synch = written.follow(rule).contains(next.0) && stack.len() > 1;
                match chosen.filter(|&index| written.predict(rule, index).contains(next.0)) {
                    Some(index) => Step::Expand(rule, index),
                    None if is_synch || next == TokenId::END => Step::GiveUp(rule),
                    None => Step::Skip(next),
                }
            }
        };
        let is_recovery = matches!(step, Step::Skip(_) | Step::Insert(_) | Step::GiveUp(_));
        let step = if is_recovery && !recovers {
            Step::Reject
        } else {
            step
        };
        if !observe(&stack, at, step) || matches!(step, Step::Accept | Step::Reject) {
            return;
        }
        at += usize::from(matches!(step, Step::Match(_) | Step::Skip(_)));
        stack.pop_if(|_| !matches!(step, Step::Skip(_)));
        if let Step::Expand(rule, index) = step {
            stack.extend(
                written.plain.rules[rule].productions[index]
                    .symbols
                    .iter()
                    .rev(),
            );
        }
    }
}

/// What recovery did with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    Kept,
    Skipped,
    Inserted,
}

/// The machine that the tables are made from. Its stack is shown as the rules that are open.
pub fn real(
    automaton: &Automaton,
    entry: usize,
    tokens: &[(TokenId, Edit)],
    observe: Observer<'_>,
) -> Option<()> {
    let Automaton {
        machine, decisions, ..
    } = automaton;
    let (mut returns, mut open, mut at) = (Vec::new(), Vec::new(), 0);
    let mut state = machine.units[machine.entries[entry]].start;
    loop {
        let (next, edit) = tokens
            .get(at)
            .copied()
            .unwrap_or((TokenId::END, Edit::Kept));
        if edit == Edit::Skipped {
            observe(&open, at, Step::Skip(next)).then(|| at += 1)?;
            continue;
        }
        let ahead = tokens[at..]
            .iter()
            .filter(|token| token.1 != Edit::Skipped)
            .map(|token| token.0);
        let chosen =
            choose(machine, decisions, state, ahead).map(|index| machine.step((state, index)));
        let step = match chosen.map(|step| step.action) {
            Some(Action::Shift(TokenId::END)) if next == TokenId::END => Some(Step::Accept),
            Some(Action::Shift(token)) if machine.reads(token, next) => {
                Some(if edit == Edit::Kept {
                    Step::Match(token)
                } else {
                    Step::Insert(token)
                })
            }
            Some(Action::Call(callee)) => Some(Step::Enter(machine.units[callee].rule)),
            Some(Action::Close {
                rule, alternative, ..
            }) => Some(Step::Finish(rule, alternative)),
            Some(Action::Exit(_)) => Some(Step::Leave(machine.unit_of(state).rule)),
            Some(Action::Mark(_) | Action::Skip) => None,
            Some(Action::Shift(_) | Action::Reject(_)) | None => Some(Step::Reject),
        };
        step.is_none_or(|step| {
            observe(&open, at, step) && !matches!(step, Step::Accept | Step::Reject)
        })
        .then_some(())?;
        state = chosen?.next;
        match chosen?.action {
            Action::Shift(_) => at += 1,
            Action::Call(callee) => {
                returns.push(std::mem::replace(&mut state, machine.units[callee].start));
                open.push(Symbol::Rule(machine.units[callee].rule));
            }
            Action::Exit(_) => (state, _) = (returns.pop()?, open.pop()),
            _ => {}
        }
    }
}
