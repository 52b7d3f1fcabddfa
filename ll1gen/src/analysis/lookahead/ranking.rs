//! Which of two rivals is taken where both lead to a sentence.
//!
//! A soft keyword that is read as a keyword comes first, then `@prefer`, and then the order of the moves.
//!
//! A rival's rank can depend on whether it goes on to enter a `@prefer`, which the tables may not know:
//!
//! ```text
//! s = a | b;   a = "x" ...;   b = @prefer "x" ... | "x" ...;
//!
//! the fork at "x":   `b` if it enters a @prefer, else `a`, else `b`
//! ```
//!
//! So a fork may list a move twice. The runtime takes its first listing only if it enters a `@prefer`.

use rustc_hash::FxHashMap;

use super::decider::{Decider, LaterRanks};
use super::positions::Position;
use super::{Choice, MAX_UNRANKED};
use crate::analysis::trail::{Contender, Win};

/// A move of the present state, and whether it goes on to enter a `@prefer` before the present token.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Rival {
    index: usize,
    prefers_later: bool,
}

impl<'a> Decider<'a> {
    /// Two tokens may share a node of the lookahead automaton only if this is the same for both.
    pub(super) fn later_ranks(&self, moves: &[usize]) -> LaterRanks {
        let marked = moves.iter().filter(|&&index| self.may_prefer_later(index));
        let with_token =
            |&index: &usize| (index, self.token.filter(|_| !self.must_prefer_later(index)));
        marked.map(with_token).collect()
    }

    /// Whether a move may enter a `@prefer` on its way to the present token. Without a present token, any token counts.
    fn may_prefer_later(&self, index: usize) -> bool {
        let (machine, flow, id) = (self.machine, self.flow, (self.state, index));
        flow.later_prefers
            .as_ref()
            .is_some_and(|later| match self.token {
                Some(token) => later.is_possible(machine, flow, id, token, true),
                None => later.may_enter(machine, flow, id),
            })
    }

    /// Whether a move always enters a `@prefer` before the present token. False unless `trusts_later_prefers` is set.
    pub(super) fn must_prefer_later(&self, index: usize) -> bool {
        let (machine, flow, id) = (self.machine, self.flow, (self.state, index));
        let known = flow.later_prefers.as_ref().zip(self.token);
        known.is_some_and(|(later, token)| {
            self.trusts_later_prefers
                && later.is_possible(machine, flow, id, token, true)
                && !later.is_possible(machine, flow, id, token, false)
        })
    }

    fn at_best(&self, index: usize) -> Rival {
        Rival {
            index,
            prefers_later: self.may_prefer_later(index),
        }
    }

    fn at_worst(&self, index: usize) -> Rival {
        Rival {
            index,
            prefers_later: self.must_prefer_later(index),
        }
    }

    fn contender(&self, rival: Rival) -> Contender<'a> {
        Contender {
            trails: &self.moves()[rival.index].trails,
            prefers_later: rival.prefers_later,
        }
    }

    /// Whether a rival has no `@prefer` to win by.
    fn is_unmarked(&self, rival: Rival) -> bool {
        !rival.prefers_later && self.moves()[rival.index].prefers.is_empty()
    }

    fn wins(&self, winner: Rival, loser: Rival) -> Option<Vec<Win>> {
        if self.is_unmarked(winner) || winner.index == loser.index {
            return None;
        }
        let [winner, loser] = [winner, loser].map(|rival| self.contender(rival));
        winner.beats(loser, self.policy.takes_first)
    }

    /// Why `@prefer` ranks the move `winner` before `loser`, if it does so whichever later `@prefer`s the two may
    /// enter.
    pub(super) fn preferred(&self, winner: usize, loser: usize) -> Option<Vec<Win>> {
        self.wins(self.at_worst(winner), self.at_best(loser))
    }

    /// Whether `earlier` comes first in the grammar, and no `@prefer` can rank a reading of `later` before one of
    /// `earlier`.
    pub(super) fn stays_before(&self, earlier: usize, later: usize) -> bool {
        earlier < later && !self.beats_some(self.at_best(later), self.at_worst(earlier))
    }

    fn beats_some(&self, winner: Rival, loser: Rival) -> bool {
        let [ours, theirs] = [winner, loser].map(|rival| self.contender(rival));
        !self.is_unmarked(winner) && ours.beats_some(theirs, self.policy.takes_first)
    }

    /// Records the `@prefer`s that have settled something.
    pub(super) fn note_wins(&mut self, wins: &[Win]) {
        for &win in wins {
            self.made.by_preference.insert((self.state, self.token));
            match win {
                Win::Prefer(prefer) => self.settled.extend([prefer]),
                Win::Later => {
                    let later = self.flow.later_prefers.iter();
                    self.settled
                        .extend(later.flat_map(|later| later.entered_before(self.token)));
                }
            }
        }
    }

    /// Records that only their order chooses between two moves.
    pub(super) fn note_order(&mut self, earlier: usize, later: usize) {
        self.made.by_order.insert((self.state, [earlier, later]));
        if self.unranked.len() < MAX_UNRANKED && !self.unranked.contains(&[earlier, later]) {
            self.unranked.push([earlier, later]);
        }
    }

    /// The one of `moves` that beats all the others, if one does. `positions` are the positions that the moves have
    /// reached, and are empty before the first token.
    pub(super) fn favourite(&mut self, moves: &[usize], positions: &[Position]) -> Option<usize> {
        let keywords = KeywordRanks::new(positions);
        let wins_of = |winner: usize| {
            let mut wins = Vec::new();
            for &loser in moves.iter().filter(|&&loser| loser != winner) {
                match keywords.compare(winner, loser) {
                    KeywordRank::Better => {}
                    KeywordRank::NoWorse => wins.extend(self.preferred(winner, loser)?),
                    KeywordRank::MaybeWorse => return None,
                }
            }
            Some((winner, wins))
        };
        let (winner, wins) = moves.iter().copied().find_map(wins_of)?;
        self.note_wins(&wins);
        Some(winner)
    }

    /// The choice that leaves some moves to the runtime, unless there is only one.
    pub(super) fn fork(&mut self, moves: &[usize], positions: &[Position]) -> Choice {
        if let [only] = *moves {
            return Choice::Move(only);
        }
        let ranked = self.ranked(moves);
        let keywords = KeywordRanks::new(positions);
        self.runner.work += ranked.len() * ranked.len() / 16;
        for (index, &earlier) in ranked.iter().enumerate() {
            for &later in &ranked[index + 1..] {
                self.note_ranking(earlier, later, &keywords);
            }
        }
        let mut listed: Vec<_> = ranked.iter().map(|rival| rival.index).collect();
        listed.dedup();
        if listed.len() > moves.len() {
            self.made.needs_prefers.extend(self.token);
        }
        Choice::Fork(self.made.forks.intern(listed))
    }

    /// The move that a fork of some moves would list first.
    pub(super) fn first_ranked(&self, moves: &[usize]) -> Option<usize> {
        self.ranked(moves).first().map(|rival| rival.index)
    }

    /// The moves as rivals, best first. A move that may or may not enter a later `@prefer` is listed once for each
    /// case. Rivals that no `@prefer` ranks keep their order.
    fn ranked(&self, moves: &[usize]) -> Vec<Rival> {
        let mut left: Vec<_> = moves
            .iter()
            .flat_map(|&index| [self.at_best(index), self.at_worst(index)])
            .collect();
        left.dedup();
        if left.iter().all(|&rival| self.is_unmarked(rival)) {
            return left;
        }
        let beats = |winner, loser| usize::from(self.wins(winner, loser).is_some());
        let with_defeats =
            |&rival: &Rival| (rival, left.iter().map(|&other| beats(other, rival)).sum());
        let mut left: Vec<(Rival, usize)> = left.iter().map(with_defeats).collect();
        let mut ranked = Vec::new();
        while !left.is_empty() {
            let unbeaten = left.iter().position(|&(_, defeats)| defeats == 0);
            let (best, _) = left.remove(unbeaten.unwrap_or(0));
            for (rival, defeats) in &mut left {
                *defeats -= beats(best, *rival);
            }
            ranked.push(best);
        }
        ranked
    }

    /// Records why a fork lists one rival before another.
    fn note_ranking(&mut self, earlier: Rival, later: Rival, keywords: &KeywordRanks) {
        let pair = [earlier.index, later.index];
        let is_refused = pair.iter().any(|&index| self.moves()[index].is_refused);
        let has_keyword = keywords.compare(pair[0], pair[1]) == KeywordRank::Better
            || keywords.compare(pair[1], pair[0]) == KeywordRank::Better;
        if pair[0] == pair[1] || is_refused || has_keyword {
            return;
        }
        if let Some(wins) = self.wins(earlier, later) {
            return self.note_wins(&wins);
        }
        if self.beats_some(earlier, later) || self.beats_some(later, earlier) {
            self.made
                .mixed
                .extend(pair.map(|index| (self.state, index)));
        }
        self.note_order(pair[0], pair[1]);
    }
}

/// How one move compares with another in the soft keywords that they have read.
#[derive(PartialEq, Eq)]
enum KeywordRank {
    /// Each position of the first move has a better `keyword_rank` than each position of the second.
    Better,
    NoWorse,
    MaybeWorse,
}

/// For each move, the lowest and the highest `keyword_rank` of its positions.
struct KeywordRanks(FxHashMap<usize, [usize; 2]>);

impl KeywordRanks {
    fn new(positions: &[Position]) -> Self {
        let mut ranks = FxHashMap::default();
        for position in positions {
            let rank = position.keyword_rank;
            let [lowest, highest] = ranks.entry(position.of).or_insert([rank; 2]);
            (*lowest, *highest) = (rank.min(*lowest), rank.max(*highest));
        }
        Self(ranks)
    }

    fn compare(&self, ours: usize, theirs: usize) -> KeywordRank {
        let our_highest = self.0.get(&ours).map(|ranks| ranks[1]);
        let their_lowest = self.0.get(&theirs).map(|ranks| ranks[0]);
        match our_highest.cmp(&their_lowest) {
            std::cmp::Ordering::Less => KeywordRank::Better,
            std::cmp::Ordering::Equal => KeywordRank::NoWorse,
            std::cmp::Ordering::Greater => KeywordRank::MaybeWorse,
        }
    }
}
