//! A sentence with one of its trees, made by following a machine's moves.

use ll1gen_runtime::internal::Tally;

use super::machine::{Action, Exclusion, Machine, MoveId, StateId};
use super::shortest::Shortest;
use super::trail::Contender;
use crate::base::source::Span;
use crate::grammar::{Grammar, NodeId, Rule, RuleId, TokenId};

/// An example that takes more steps than this would teach nothing.
const MAX_STEPS: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The tokens of the sentence, without the end of input.
    pub tokens: Vec<TokenId>,
    /// The nodes of the tree in post-order: each node comes after the nodes inside it.
    pub nodes: Vec<Extent>,
    /// How many tokens come before the choice.
    pub choice: usize,
    /// Where in the grammar the first token after the choice is taken.
    pub taker: Option<Span>,
    /// The move that makes the choice, and whether a later move enters a `@prefer` before the next token.
    pub chosen: Option<(MoveId, bool)>,
    /// The indices of the soft keywords that are read as names.
    pub names: Vec<usize>,
}

/// A node: the tokens that it covers, and what made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub start: usize,
    pub end: usize,
    pub rule: RuleId,
    /// `None` for a hidden rule of the built parser, which does not record it.
    pub alternative: Option<usize>,
    /// How many nodes had ended when it began.
    pub first_inner: usize,
}

impl Reading {
    /// The nodes that a tree of it has, each with its extent.
    pub fn tree(&self, grammar: &Grammar) -> Vec<(usize, usize, NodeId)> {
        let visible = self.nodes.iter().filter_map(|extent| {
            let node = grammar.rules[extent.rule].alternatives[extent.alternative?].node?;
            Some((extent.start, extent.end, node))
        });
        visible.collect()
    }

    /// How it counts the clauses of `@any_order`, in order.
    pub fn tallies(&self, grammar: &Grammar) -> Vec<Tally> {
        let ended = self.nodes.iter().map(|extent| &grammar.rules[extent.rule]);
        ended.filter_map(Rule::tally).collect()
    }

    /// Whether a soft keyword or a `@prefer` chooses between this reading and `other`. The two must diverge at their
    /// choice.
    pub fn is_ranked_with(&self, other: &Self, machine: &Machine) -> bool {
        let contender = |(id, prefers_later)| Contender {
            trails: &machine.step(id).trails,
            prefers_later,
        };
        let pair = self.chosen.map(contender).zip(other.chosen.map(contender));
        let is_preferred = pair.is_some_and(|(ours, theirs)| {
            ours.beats(theirs, false)
                .or(theirs.beats(ours, false))
                .is_some()
        });
        is_preferred || self.names != other.names
    }
}

/// Builds a [`Reading`], one move at a time.
#[derive(Clone)]
pub(crate) struct Route<'a> {
    machine: &'a Machine,
    shortest: &'a Shortest,
    pub reading: Reading,
    /// For each open call, its marks: how many tokens and nodes there were. The last is where the call began.
    frames: Vec<Vec<(usize, usize)>>,
    is_at_choice: bool,
    /// The tokens that cannot come next, because a move since the last token excludes them.
    excluded: Vec<&'a Exclusion>,
    steps: usize,
}

impl<'a> Route<'a> {
    pub fn new(machine: &'a Machine, shortest: &'a Shortest) -> Self {
        Self {
            machine,
            shortest,
            reading: Reading::default(),
            frames: Vec::new(),
            is_at_choice: false,
            excluded: Vec::new(),
            steps: 0,
        }
    }

    pub fn mark_choice(&mut self) {
        (self.reading.choice, self.is_at_choice) = (self.reading.tokens.len(), true);
    }

    /// Makes one move. `token` is what a shift takes, if that is not its own token.
    pub fn step(&mut self, id: MoveId, token: Option<TokenId>) {
        let step = self.machine.step(id);
        let reading = &mut self.reading;
        let here = (reading.tokens.len(), reading.nodes.len());
        match &mut reading.chosen {
            _ if !self.is_at_choice => {}
            Some((_, prefers_later)) => *prefers_later |= step.may_enter_prefer(),
            None => reading.chosen = Some((id, false)),
        }
        let mut close = |(start, first_inner), rule, alternative| {
            reading.nodes.push(Extent {
                start,
                end: here.0,
                rule,
                alternative,
                first_inner,
            });
        };
        self.steps += 1;
        self.excluded.extend(step.excluded.as_deref());
        match (step.action, self.frames.last_mut()) {
            (Action::Shift(own), _) => {
                let machine = self.machine;
                let is_allowed = |column: &TokenId| {
                    machine.kind(*column) == own
                        && self
                            .excluded
                            .iter()
                            .all(|excluded| !excluded.tokens.contains(column.0))
                };
                let spaced = [own]
                    .into_iter()
                    .chain(machine.soft[own].iter().copied())
                    .find(is_allowed);
                if token.is_some_and(|token| machine.kind(token) != own) {
                    reading.names.push(here.0);
                }
                if own != TokenId::END {
                    reading.tokens.push(token.or(spaced).unwrap_or(own));
                }
                self.excluded.clear();
                if std::mem::take(&mut self.is_at_choice) {
                    reading.taker = step.origins.first().map(|origin| origin.span);
                }
            }
            (Action::Call(callee), _) => self
                .frames
                .push(vec![here; self.machine.units[callee].marks + 1]),
            (Action::Mark(slot), Some(marks)) => marks[slot] = here,
            (
                Action::Close {
                    rule,
                    alternative,
                    slot,
                },
                Some(marks),
            ) => close(marks[slot], rule, Some(alternative)),
            (Action::Exit(_), Some(marks)) => {
                let unit = self.machine.unit_of(id.0);
                if unit.marks == 0 && unit.is_whole_rule {
                    close(marks[0], unit.rule, None);
                }
                self.frames.pop();
            }
            _ => {}
        }
    }

    /// Makes one move. If the move is a call, it also takes the callee's shortest way. Returns `None` if that way is
    /// too long, or is a dead end.
    pub fn step_over(&mut self, id: MoveId) -> Option<()> {
        let depth = self.frames.len();
        self.step(id, None);
        if let Action::Call(callee) = self.machine.step(id).action {
            self.finish(self.machine.units[callee].start)?;
        }
        // `Shortest` counts every state without moves as an end, but precedence can leave such a state inside a
        // unit. The middle operand of `e '?' e ':' e` must leave the operator `:` to its caller. If that operand
        // starts with a rule `t` of the same left-recursive group, and only `:` can follow `t` there, the state
        // after `t` has no move. A way that stops there never returns, so the callee's frame is still open, and
        // the caller's next node would be closed with the callee's marks.
        (self.frames.len() == depth).then_some(())
    }

    /// Takes the shortest way from a state to the end of its unit, or to a state without moves. Returns `None` if the
    /// reading grows too long.
    pub fn finish(&mut self, state: StateId) -> Option<()> {
        let mut stack = vec![state];
        while let Some(state) = stack
            .pop()
            .filter(|&state| !self.machine.states[state].moves.is_empty())
        {
            let id = (state, self.shortest.via[state]);
            let step = self.machine.step(id);
            self.step(id, None);
            stack.extend(step.has_next().then_some(step.next));
            if let Action::Call(callee) = step.action {
                stack.push(self.machine.units[callee].start);
            }
            if self.steps >= MAX_STEPS {
                return None;
            }
        }
        Some(())
    }
}
