//! The lookahead automaton that decides what it can, and leaves the rest to the runtime.
//!
//! Most inputs to a hard decision are easy. Between a lambda and a group, `( 1` is a group and `( )` a
//! lambda; only `( a , b ...` needs more. So the automaton goes as deep as the cap and a small budget allow,
//! and ends in a fork wherever several rivals are left. It never drops a rival that could be the right
//! one, so it loses no sentence.

use rustc_hash::FxHashSet;

use super::Choice;
use super::decider::Decider;
use super::positions::{Base, Position, left_after, moves_of};
use crate::analysis::machine::StateId;
use crate::grammar::TokenId;

/// The most steps for the automaton at one token, beyond that token. A state's first tokens, which are its patterns
/// and so its commonest, get the second number for as long as that leaves the third to the others.
const TOKEN_WORK: usize = 3_000;
const EARLY_TOKEN_WORK: usize = 25_000;
const RESERVED_WORK: usize = 30_000;
/// The steps for the first token, where rivals that can never win are found. A rule with many levels of
/// precedence has thousands of such tokens, so once it has spent the second number, each gets the third.
const FIRST_TOKEN_WORK: usize = 20_000;
const RULE_FIRST_TOKEN_WORK: usize = 4_000_000;
const LITTLE_FIRST_TOKEN_WORK: usize = 400;
/// A proof that rivals stay few may take this many steps in all, and this many for one token.
const PROOF_WORK: usize = 50_000;
const PROVED_STEPS: usize = 100;

impl Decider<'_> {
    pub(super) fn decide_with_forks(&mut self, token: TokenId, rivals: &[usize]) -> Choice {
        let Some(start) = self.take_first_token(token, rivals) else {
            return self.fork(rivals, &[]);
        };
        let positions = self.without_dominated(start);
        if positions.is_empty() {
            return Choice::Move(rivals[0]);
        }
        let before = self.runner.work;
        let surplus = self
            .spare_work
            .saturating_sub(RESERVED_WORK)
            .min(EARLY_TOKEN_WORK);
        self.runner.deadline = before + self.spare_work.min(TOKEN_WORK).max(surplus);
        let mut best = self.fork(&moves_of(&positions), &positions);
        for cap in 2..=self.policy.cap {
            if !self.made.may_fork(best) || self.spare_work == 0 {
                break;
            }
            let Some(deeper) = self.narrow(&positions, left_after(self.machine, token, cap)) else {
                break;
            };
            best = deeper;
        }
        self.spare_work = self.spare_work.saturating_sub(self.runner.work - before);
        best
    }

    fn take_first_token(&mut self, token: TokenId, rivals: &[usize]) -> Option<Vec<Position>> {
        let rule = self.machine.unit_of(self.state).rule;
        let spent = self.first_token_work.entry(rule).or_default();
        let before = self.runner.work;
        self.runner.deadline = before
            + if *spent > RULE_FIRST_TOKEN_WORK {
                LITTLE_FIRST_TOKEN_WORK
            } else {
                FIRST_TOKEN_WORK
            };
        let start = self.runner.start(self.state, rivals, token, Base::Whole);
        *spent += self.runner.work - before;
        start
    }

    /// Drops what rivals it can within `left` more tokens. `None` past the deadline.
    fn narrow(&mut self, positions: &[Position], left: usize) -> Option<Choice> {
        let moves = moves_of(positions);
        if moves.len() == 1 || left == 0 || are_inseparable(positions, moves.len()) {
            return Some(self.fork(&moves, positions));
        }
        let situation = ((positions.to_vec(), left), self.later_ranks(&moves));
        if let Some(&choice) = self.known_with_forks.get(&situation) {
            return Some(choice);
        }
        if self.runner.work > self.runner.deadline {
            return None;
        }
        let mut edges = Vec::new();
        for claims in self
            .runner
            .claims(positions, &moves)
            .chunk_by(|a, b| a.0 == b.0)
        {
            let token = claims[0].0;
            if let [(_, only)] = *claims {
                edges.push((token, Choice::Move(only)));
                continue;
            }
            let next = self.runner.advance(positions, token)?;
            let positions = self.without_dominated(next);
            if !positions.is_empty() {
                edges.push((
                    token,
                    self.narrow(&positions, left_after(self.machine, token, left))?,
                ));
            }
        }
        let choice = self.made.peek(edges).unwrap_or(Choice::Move(moves[0]));
        self.known_with_forks.insert(situation, choice);
        Some(choice)
    }

    /// Whether a few steps a token are enough to follow some rivals on any input, until one is left.
    ///
    /// That is so if their positions form a finite automaton, as with `modifier* "class"`. Between brackets
    /// they do not, since the stacks grow; and past the unit's end, nothing is known.
    pub(super) fn stays_narrow(
        &mut self,
        state: StateId,
        token: TokenId,
        rivals: &[usize],
    ) -> bool {
        let end = self.runner.work + PROOF_WORK;
        self.runner.escapes = false;
        self.runner.deadline = self.runner.work + PROVED_STEPS;
        let Some(start) = self.runner.start(state, rivals, token, Base::Unknown) else {
            return false;
        };
        let mut seen = FxHashSet::default();
        let mut open = vec![start];
        while let Some(positions) = open.pop() {
            let moves = moves_of(&positions);
            if moves.len() < 2 || !seen.insert(positions.clone()) {
                continue;
            }
            for claims in self
                .runner
                .claims(&positions, &moves)
                .chunk_by(|a, b| a.0 == b.0)
            {
                self.runner.deadline = end.min(self.runner.work + PROVED_STEPS);
                match self.runner.advance(&positions, claims[0].0) {
                    Some(next) if !self.runner.escapes => open.push(next),
                    _ => return false,
                }
            }
        }
        !self.runner.escapes
    }
}

/// Whether all rivals are at the same positions, so that no further token can tell them apart.
fn are_inseparable(positions: &[Position], rivals: usize) -> bool {
    let mut places = positions.chunk_by(|a, b| (a.state, a.stack) == (b.state, b.stack));
    places.all(|same| moves_of(same).len() == rivals)
}
