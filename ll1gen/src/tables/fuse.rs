//! Works out, for a state and a token, all the moves that the parser makes before it needs anything new.
//!
//! Only the states where the parser can come to rest get a row. A call that returns within one step leaves no trace.

use ll1gen_runtime::internal::Op;

use crate::analysis::lookahead::Choice;
use crate::analysis::machine::{Action, StateId};
use crate::analysis::shortest::Shortest;
use crate::automaton::Automaton;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Grammar, TokenId};

/// A step ends after this many moves, so that long chains of rules do not make the table cubic.
const MAX_MOVES: usize = 48;

/// What a row is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    State(StateId),
    /// A state whose lookahead has chosen the move with this index.
    Outcome(StateId, usize),
    /// A node of that state's lookahead automaton.
    Peek(StateId, usize),
}

/// Rows name each other by their index, in `Op::Push` too.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Step {
    Fail,
    /// Operations up to the one that ends them, and the next row.
    Run(Vec<Op>, usize),
    /// The row that looks at the next token, and the rows that it can choose.
    Decide(usize, Vec<usize>),
}

pub(super) struct Row {
    /// Sorted by token.
    pub steps: Vec<(TokenId, Step)>,
    pub otherwise: Step,
    /// The fewest tokens that end the rule, and the first of them.
    pub finish: (u64, Option<TokenId>),
}

pub(super) struct Rows {
    pub rows: Vec<Row>,
    pub entries: Vec<usize>,
}

/// `None` past the limit on cells.
pub(super) fn rows(grammar: &Grammar, automaton: &Automaton) -> Option<Rows> {
    let machine = &automaton.machine;
    let finishes = finishes(automaton);
    let mut fuser = Fuser {
        grammar,
        automaton,
        keys: Interner::default(),
    };
    let entries = machine
        .entries
        .iter()
        .map(|&entry| fuser.keys.intern(Key::State(machine.units[entry].start)))
        .collect();
    let (mut rows, mut cells) = (Vec::new(), 0);
    while let Some(&key) = fuser.keys.get(rows.len()) {
        let row = match key {
            Key::State(state) => {
                let tokens = automaton.flow.first[state].iter().map(TokenId);
                let steps = tokens
                    .map(|token| (token, fuser.step(state, None, Some(token))))
                    .collect();
                Row {
                    steps,
                    otherwise: fuser.step(state, None, None),
                    finish: finishes[state],
                }
            }
            Key::Outcome(state, index) => {
                let peeks = automaton.decisions.by_state[state]
                    .by_token
                    .iter()
                    .filter(|edge| matches!(edge.1, Choice::Peek(_)));
                let steps = peeks
                    .map(|&(token, _)| (token, fuser.step(state, Some(index), Some(token))))
                    .collect();
                Row {
                    steps,
                    otherwise: Step::Fail,
                    finish: (0, None),
                }
            }
            Key::Peek(state, node) => {
                let step = |&(token, choice): &(TokenId, Choice)| match choice {
                    Choice::Move(index) => (
                        token,
                        Step::Run(
                            vec![Op::Shift, Op::Advance],
                            fuser.keys.intern(Key::Outcome(state, index)),
                        ),
                    ),
                    Choice::Peek(node) => (
                        token,
                        Step::Decide(fuser.keys.intern(Key::Peek(state, node)), Vec::new()),
                    ),
                };
                Row {
                    steps: automaton.decisions.nodes[node]
                        .edges
                        .iter()
                        .map(step)
                        .collect(),
                    otherwise: Step::Fail,
                    finish: (0, None),
                }
            }
        };
        cells += 2 + row.steps.len();
        (cells <= limits::CELLS).then(|| rows.push(row))?;
    }
    Some(Rows { rows, entries })
}

fn finishes(automaton: &Automaton) -> Vec<(u64, Option<TokenId>)> {
    let (machine, shortest) = (&automaton.machine, Shortest::new(&automaton.machine));
    let mut finishes = vec![(u64::MAX, None); machine.states.len()];
    for &state in &shortest.order {
        let first = machine.states[state]
            .moves
            .get(shortest.via[state])
            .and_then(|step| match step.action {
                Action::Shift(token) => Some(token),
                Action::Call(callee) => finishes[machine.units[callee].start]
                    .1
                    .or(finishes[step.next].1),
                Action::Exit(_) | Action::Reject(_) => None,
                _ => finishes[step.next].1,
            });
        finishes[state] = (shortest.cost[state].tokens, first);
    }
    finishes
}

struct Fuser<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    keys: Interner<Key>,
}

/// A step in the making. `Op::Push` names a state here, until it is known that the push stays.
struct Program {
    ops: Vec<Op>,
    /// The indices of the pushes that have not been popped.
    pushes: Vec<usize>,
    /// How many frames it may add. Together with one more call's, they stay under `Op::MAX_GROWTH`.
    frames: usize,
}

impl Fuser<'_> {
    /// The step for a token, or for any token that the state cannot start with.
    fn step(&mut self, from: StateId, mut forced: Option<usize>, token: Option<TokenId>) -> Step {
        let Automaton {
            machine,
            decisions,
            flow,
        } = self.automaton;
        if token.is_none() && !flow.nullable[from] {
            return Step::Fail;
        }
        let (mut program, mut state, mut is_taken) = (
            Program {
                ops: Vec::new(),
                pushes: Vec::new(),
                frames: 0,
            },
            from,
            false,
        );
        for count in 0..MAX_MOVES {
            let (moves, decision) = (&machine.states[state].moves, &decisions.by_state[state]);
            if program.frames > MAX_MOVES {
                break;
            }
            // After the token, only what needs no lookahead and opens nothing is done early.
            if is_taken
                && !matches!(moves[..], [ref only] if matches!(only.action, Action::Close { .. } | Action::Exit(_)))
            {
                break;
            }
            let listed = token.and_then(|token| {
                decision
                    .by_token
                    .binary_search_by_key(&token, |edge| edge.0)
                    .ok()
            });
            let step = match forced
                .take()
                .or((moves.len() == 1).then_some(0))
                .map(Choice::Move)
                .or(listed.map(|at| decision.by_token[at].1))
                .or(decision.otherwise.map(Choice::Move))
            {
                None => return Step::Fail,
                Some(Choice::Move(index)) => &moves[index],
                Some(Choice::Peek(_)) if count > 0 => break,
                Some(choice @ Choice::Peek(node)) => {
                    let outcomes = decisions
                        .outcomes([choice])
                        .1
                        .into_iter()
                        .map(|index| self.keys.intern(Key::Outcome(state, index)))
                        .collect();
                    return Step::Decide(self.keys.intern(Key::Peek(state, node)), outcomes);
                }
            };
            program.ops.extend(step.is_stray.then_some(Op::Stray));
            let marks = machine.unit_of(state).marks;
            state = step.next;
            match step.action {
                Action::Shift(TokenId::END) if token == Some(TokenId::END) => {
                    return self.finish(program, Op::Accept, None);
                }
                Action::Shift(wanted)
                    if token.is_some_and(|token| machine.reads(wanted, token)) =>
                {
                    program.ops.push(if token == Some(wanted) {
                        Op::Shift
                    } else {
                        Op::ShiftAs(wanted.0 as u16)
                    });
                    is_taken = true;
                }
                Action::Shift(_) | Action::Reject(_) => return Step::Fail,
                Action::Call(callee) => {
                    let callee = &machine.units[callee];
                    // A hidden rule's last call need not come back to it, and takes over its frame.
                    let is_tail = marks == 0
                        && matches!(machine.states[state].moves[..], [ref only] if matches!(only.action, Action::Exit(_)));
                    program.call((!is_tail).then_some(state), callee.marks);
                    state = callee.start;
                }
                Action::Mark(slot) => program.ops.push(Op::Mark(slot as u32)),
                Action::Close {
                    rule,
                    alternative,
                    slot,
                } => {
                    let alternative = &self.grammar.rules[rule].alternatives[alternative];
                    program.ops.extend(
                        alternative
                            .error
                            .map(|message| Op::Report(message as u16, slot as u16)),
                    );
                    program.ops.extend(
                        alternative
                            .node
                            .map(|node| Op::Close(self.grammar.node_kind(node), slot as u16)),
                    );
                }
                Action::Exit(_) => match program.exit(marks) {
                    Some(caller) => state = caller,
                    None => {
                        return self.finish(
                            program,
                            if is_taken {
                                Op::AdvanceReturn
                            } else {
                                Op::Return
                            },
                            None,
                        );
                    }
                },
                Action::Skip => {}
            }
        }
        self.finish(
            program,
            if is_taken { Op::Advance } else { Op::Goto },
            Some(state),
        )
    }

    fn finish(&mut self, mut program: Program, end: Op, next: Option<StateId>) -> Step {
        for op in &mut program.ops {
            if let Op::Push(state) = op {
                *state = self.keys.intern(Key::State(StateId(*state as usize))) as u32;
            }
        }
        program.ops.push(end);
        Step::Run(
            program.ops,
            next.map_or(0, |state| self.keys.intern(Key::State(state))),
        )
    }
}

impl Program {
    /// Starts a unit that has this many marks, in a new frame that returns to a state, or else in the present one.
    fn call(&mut self, returns_to: Option<StateId>, marks: usize) {
        self.frames += marks.max(1);
        if let Some(state) = returns_to {
            self.pushes.push(self.ops.len());
            self.ops.push(Op::Push(state.0 as u32));
        } else if marks > 0 && !matches!(self.ops.last(), Some(Op::Push(_))) {
            self.ops.push(Op::Mark(0));
        }
        self.ops
            .extend((marks > 1).then(|| Op::Open(marks as u32 - 1)));
    }

    /// Ends a unit that has this many marks, and returns the state to go on in if this step made the call.
    fn exit(&mut self, marks: usize) -> Option<StateId> {
        self.ops
            .extend((marks > 1).then(|| Op::Drop(marks as u32 - 1)));
        let push = self.pushes.pop()?;
        let Op::Push(state) = std::mem::replace(&mut self.ops[push], Op::Open(1)) else {
            return None;
        };
        match &mut self.ops[push + 1..] {
            [] | [Op::Shift] => drop(self.ops.remove(push)),
            [.., last @ Op::Close(_, 0)] => {
                if let Op::Close(kind, _) = *last {
                    *last = Op::CloseDrop(kind);
                }
            }
            _ => self.ops.push(Op::Drop(1)),
        }
        Some(StateId(state as usize))
    }
}
