//! The lookahead automaton that decides every input within the cap.
//!
//! The search is depth-first, so it fails as soon as one input outlasts the cap. A `@prefer` or a soft
//! keyword may then *guess*: it gets the inputs that are still open at the cap, or as deep as a small
//! budget reaches. A guess can be wrong, and then loses a sentence.

use super::decider::Decider;
use super::positions::{Base, Position, left_after, moves_of};
use super::{Cause, Choice, Clash, Guess};
use crate::grammar::TokenId;

/// The steps that a decision may spend on finding inputs where it need not guess.
const GUESS_WORK: usize = 5_000;

impl Decider<'_> {
    pub(super) fn decide_within_cap(
        &mut self,
        token: TokenId,
        rivals: &[usize],
        may_guess: bool,
    ) -> Result<Choice, Clash> {
        self.runner.escapes = false;
        self.runner.saw_keyword = false;
        let start = self.runner.start(self.state, rivals, token, Base::Unknown);
        let exact = match &start {
            Some(start) if start.is_empty() => Ok(Choice::Move(rivals[0])),
            Some(start) => self.attempt(token, start, self.policy.cap, false),
            None => Err(Clash {
                word: vec![token],
                ..self.clash(rivals.to_vec(), Cause::Work)
            }),
        };
        let has_prefers = rivals
            .iter()
            .any(|&index| !self.moves()[index].prefers.is_empty() || self.must_prefer_later(index));
        let clash = match exact {
            Err(clash) if may_guess && (has_prefers || self.runner.saw_keyword) => clash,
            decided => return decided,
        };
        self.made.settling.extend(std::mem::take(&mut self.settled));
        let guess = match &start {
            Some(start) => self.guess(token, start, &clash)?,
            None => Choice::Move(self.favourite(rivals, &[]).ok_or_else(|| clash.clone())?),
        };
        let prefers = self.settled.clone();
        self.made.guesses.push(Guess { clash, prefers });
        Ok(guess)
    }

    /// Guesses after one token, then after two, and so on. The deepest automaton that works is kept,
    /// since it guesses least. If none works, the clash is the last one that no preference settles.
    fn guess(
        &mut self,
        token: TokenId,
        start: &[Position],
        clash: &Clash,
    ) -> Result<Choice, Clash> {
        self.runner.deadline = self.runner.work + GUESS_WORK;
        let mut best = Err(clash.clone());
        for cap in 1..=self.policy.cap {
            match self.attempt(token, start, cap, true) {
                Ok(choice) => best = Ok(choice),
                Err(clash) if clash.cause == Cause::Work => break,
                Err(clash) if best.is_err() => best = Err(clash),
                Err(_) => {}
            }
        }
        // Nodes that guess must not be shared with a token that is decided exactly.
        self.known.clear();
        best
    }

    fn attempt(
        &mut self,
        token: TokenId,
        start: &[Position],
        cap: usize,
        guesses: bool,
    ) -> Result<Choice, Clash> {
        let outcome = self.separate(start, left_after(self.machine, token, cap), guesses);
        outcome.map_err(|clash| Clash {
            escapes: self.runner.escapes,
            ..after(token, clash)
        })
    }

    /// Decides among the moves of some positions, which are sorted, with at most `left` more tokens.
    fn separate(
        &mut self,
        positions: &[Position],
        left: usize,
        guesses: bool,
    ) -> Result<Choice, Clash> {
        let mut distinct = Vec::with_capacity(positions.len());
        for same in positions.chunk_by(|a, b| (a.state, a.stack) == (b.state, b.stack)) {
            let winner = self.winner(same, guesses, Cause::Merged)?;
            distinct.extend(same.iter().find(|position| position.of == winner));
        }
        let moves = moves_of(&distinct);
        if moves.len() == 1 || left == 0 {
            return self
                .winner(&distinct, guesses, Cause::Cap)
                .map(Choice::Move);
        }
        let situation = (distinct, left);
        if let Some(&choice) = self.known.get(&situation) {
            return Ok(choice);
        }
        if self.runner.work > self.runner.deadline {
            return Err(self.clash(moves, Cause::Work));
        }
        let mut edges = Vec::new();
        for claims in self
            .runner
            .claims(&situation.0, &moves)
            .chunk_by(|a, b| a.0 == b.0)
        {
            let token = claims[0].0;
            if let [(_, only)] = *claims {
                edges.push((token, Choice::Move(only)));
                continue;
            }
            let Some(next) = self.runner.advance(&situation.0, token) else {
                return Err(self.clash(moves, Cause::Work));
            };
            if !next.is_empty() {
                let choice = self.separate(&next, left_after(self.machine, token, left), guesses);
                edges.push((token, choice.map_err(|clash| after(token, clash))?));
            }
        }
        let choice = self.made.peek(edges).unwrap_or(Choice::Move(moves[0]));
        self.known.insert(situation, choice);
        Ok(choice)
    }

    /// The move that goes on from some positions, where no further token may choose.
    fn winner(
        &mut self,
        positions: &[Position],
        guesses: bool,
        cause: Cause,
    ) -> Result<usize, Clash> {
        let moves = moves_of(positions);
        let winner = if moves.len() == 1 || guesses {
            self.favourite(&moves, positions)
        } else {
            None
        };
        winner.ok_or_else(|| self.clash(moves, cause))
    }
}

/// A clash with one more token at the front of its word.
fn after(token: TokenId, mut clash: Clash) -> Clash {
    clash.word.insert(0, token);
    clash
}
