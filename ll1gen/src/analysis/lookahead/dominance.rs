//! Drops the positions of a rival that can only match what a better rival matches too.
//!
//! Take `stmt = "if" test stmt (@prefer "else" stmt)?`. At `else`, the option can be taken, or the rule can
//! return until an outer `if` takes it. After the token, the two stacks are:
//!
//! ```text
//! taken:     . stmt    <rules that can end>    . ("else" stmt)?    <the rest>
//! returned:  . stmt                                                <the rest>
//! ```
//!
//! The first is the second with more frames in it, all of which can end without a token. So whatever
//! sentence the second leads to, the first leads to as well, and wins. The decision needs no fork, and loses
//! nothing. Greedy loops and operators without precedence are settled in the same way; left to the runtime,
//! they would have a rival for every open rule.

use super::decider::Decider;
use super::positions::{Base, Position};
use crate::analysis::machine::StateId;
use crate::analysis::trail::Win;

/// With more pairs of positions than this, none is compared. That only leaves more to the runtime.
const MAX_PAIRS: usize = 20_000;

/// Why one rival goes before another.
enum Reason {
    /// The winner reads a soft keyword as a keyword, and the loser reads it as a name.
    Keyword,
    Prefer(Vec<Win>),
    /// The winner is the move with this index, and comes earlier in the grammar.
    Order(usize),
}

impl Decider<'_> {
    pub(super) fn without_dominated(&mut self, mut positions: Vec<Position>) -> Vec<Position> {
        let can_win = |position: &&Position| {
            position.base == Base::Whole
                && position.is_certain
                && !self.moves()[position.of].is_refused
        };
        let winners: Vec<_> = positions
            .iter()
            .filter(can_win)
            .map(|&position| (position, self.live_frames(position)))
            .collect();
        let pairs = winners.len() * positions.len();
        if pairs > MAX_PAIRS {
            return positions;
        }
        self.runner.work += pairs / 16;
        positions.retain(|&loser| {
            let extra = match loser.base {
                Base::Whole => None,
                Base::Under(state) => Some(state),
                Base::Unknown => return true,
            };
            let frames = self.live_frames(loser);
            let winner = winners.iter().find_map(|(winner, covering)| {
                let covers = self.covers(covering.iter().copied().chain(extra), &frames);
                covers.then(|| self.goes_before(*winner, loser))?
            });
            match &winner {
                Some(Reason::Prefer(wins)) => self.note_wins(wins),
                Some(Reason::Order(earlier)) => self.note_order(*earlier, loser.of),
                Some(Reason::Keyword) | None => {}
            }
            winner.is_none()
        });
        positions
    }

    /// Why the move of `first` is taken where both positions lead to a sentence. `None` if that is not certain.
    fn goes_before(&self, first: Position, second: Position) -> Option<Reason> {
        if first.of == second.of || first.keyword_rank > second.keyword_rank {
            return None;
        }
        if first.keyword_rank < second.keyword_rank {
            return Some(Reason::Keyword);
        }
        let by_order = || {
            let is_first = self.policy.takes_first && self.stays_before(first.of, second.of);
            is_first.then_some(Reason::Order(first.of))
        };
        self.preferred(first.of, second.of)
            .map(Reason::Prefer)
            .or_else(by_order)
    }

    /// A position's frames from the top, without those that can only end.
    fn live_frames(&self, position: Position) -> Vec<StateId> {
        let only_ends = |state: StateId| {
            self.flow.first[state].is_empty() && self.runner.strictness.ends_freely[state]
        };
        self.runner
            .frames(position)
            .filter(|&state| !only_ends(state))
            .collect()
    }

    /// Whether some frames are `wanted`, with others between them that can end without a token.
    fn covers(&self, frames: impl Iterator<Item = StateId>, wanted: &[StateId]) -> bool {
        let mut wanted = wanted.iter().peekable();
        for state in frames {
            if wanted.next_if_eq(&&state).is_none() && !self.runner.strictness.ends_freely[state] {
                return false;
            }
        }
        wanted.next().is_none()
    }
}
