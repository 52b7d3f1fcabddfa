//! What `@prefer` says of two readings, from the choices that each has made.
//!
//! Two readings are compared at the first choice where they differ. The reading that enters more `@prefer`s with that
//! choice wins. If the counts are equal, and only one reading enters a `@prefer` between that choice and the next
//! token, that reading wins:
//!
//! ```text
//! s = a | @prefer b | c;        `b` beats `a` and `c`
//! c = @prefer "x" | "y";        at "x", `c` beats `a`; at "y", those two are level
//! ```
//!
//! One move of the parser can stand for several readings, since alternatives share their common prefix. So each
//! reading leaves a *trail* on its move, and moves are compared by all of their trails. Whether a reading enters a
//! `@prefer` after its move is known only to the caller, who passes that in as `prefers_later`.

use std::rc::Rc;

use crate::base::source::Span;

/// One choice: among the symbols that can come next in a rule, and the end of its alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    /// The index of the symbol or end that was picked, in the order of the text.
    pub index: usize,
    /// How many `@prefer`s the choice enters, and the last of them.
    pub prefers: usize,
    pub prefer: Option<Span>,
}

/// How one reading comes to a move.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    /// The index of the item that the reading starts from, in the kernel of the move's state.
    pub source: usize,
    /// The other items of that kernel which `source` has beaten in earlier states, sorted, each with the `@prefer` that
    /// beat it.
    pub beaten: Rc<[(usize, Span)]>,
    /// The reading's choices in this state. There are several where it enters or leaves a substituted rule.
    pub picks: Vec<Pick>,
    /// The index of the item that the reading leads to, in the next state's kernel.
    pub target: usize,
}

/// Why one reading beats another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Win {
    /// The winner enters this `@prefer`.
    Prefer(Span),
    /// The winner enters some `@prefer` after its move, but before the next token.
    Later,
}

/// The readings of a move, with whether they go on to enter a `@prefer` before the next token.
#[derive(Clone, Copy)]
pub struct Contender<'a> {
    pub trails: &'a [Trail],
    pub prefers_later: bool,
}

impl Trail {
    /// How many `@prefer`s it enters in this state.
    pub fn prefers(&self) -> usize {
        self.picks.iter().map(|pick| pick.prefers).sum()
    }

    /// The `@prefer`s by which it may beat another reading.
    pub fn marks(&self) -> impl Iterator<Item = Span> {
        let earlier = self.beaten.iter().map(|&(_, prefer)| prefer);
        earlier.chain(self.picks.iter().filter_map(|pick| pick.prefer))
    }

    /// Why this reading beats `other`, if it does. `prefers_later` says, for this reading and then for `other`, whether
    /// it enters a `@prefer` after its move.
    ///
    /// Two readings that diverged in an earlier state were ranked there. If neither won and `takes_first` is set, their
    /// order has decided. If neither won and it is not set, they would be a conflict, which a `@prefer` in this state
    /// can still settle.
    pub fn beats(&self, other: &Self, prefers_later: [bool; 2], takes_first: bool) -> Option<Win> {
        let earlier_win = |winner: &Self, loser: &Self| {
            let index = winner
                .beaten
                .binary_search_by_key(&loser.source, |&(item, _)| item);
            Some(winner.beaten[index.ok()?].1)
        };
        let first = if self.source == other.source {
            let mut pairs = self.picks.iter().zip(&other.picks);
            pairs.position(|(ours, theirs)| ours.index != theirs.index)?
        } else if let Some(prefer) = earlier_win(self, other) {
            return Some(Win::Prefer(prefer));
        } else if takes_first || earlier_win(other, self).is_some() {
            return None;
        } else {
            0
        };
        let (ours, our_later) = self.preference(first, prefers_later[0]);
        let (theirs, their_later) = other.preference(first, prefers_later[1]);
        if ours.prefers == theirs.prefers {
            our_later.filter(|_| their_later.is_none())
        } else {
            let prefer = ours.prefer.filter(|_| ours.prefers > theirs.prefers);
            prefer.map(Win::Prefer)
        }
    }

    /// The pick with an index, and the first `@prefer` that the reading enters after that pick.
    fn preference(&self, index: usize, prefers_later: bool) -> (Pick, Option<Win>) {
        let in_state = self.picks[index + 1..].iter().find_map(|pick| pick.prefer);
        let after_move = prefers_later.then_some(Win::Later);
        (self.picks[index], in_state.map(Win::Prefer).or(after_move))
    }
}

impl Contender<'_> {
    /// If this move's readings beat all the readings of `other`, returns the reasons. Readings that lead to the same
    /// item go on in the same way, so it is enough that one of them wins.
    pub fn beats(self, other: Self, takes_first: bool) -> Option<Vec<Win>> {
        let later = [self.prefers_later, other.prefers_later];
        let wins_of = |ours: &Trail| -> Option<Vec<Win>> {
            let theirs = other.trails.iter();
            theirs
                .map(|theirs| ours.beats(theirs, later, takes_first))
                .collect()
        };
        let mut wins = Vec::new();
        for alike in self.trails.chunk_by(|a, b| a.target == b.target) {
            wins.extend(alike.iter().find_map(wins_of)?);
        }
        (!wins.is_empty()).then_some(wins)
    }

    /// Whether some reading of this move beats some reading of `other`.
    pub fn beats_some(self, other: Self, takes_first: bool) -> bool {
        let later = [self.prefers_later, other.prefers_later];
        let beats_one = |ours: &Trail| {
            let mut theirs = other.trails.iter();
            theirs.any(|theirs| ours.beats(theirs, later, takes_first).is_some())
        };
        self.trails.iter().any(beats_one)
    }
}

#[cfg(test)]
mod tests {
    use super::{Pick, Span, Trail, Win};

    fn trail(index: usize, prefers: usize) -> Trail {
        let prefer = (prefers > 0).then(Span::default);
        Trail {
            picks: vec![Pick {
                index,
                prefers,
                prefer,
            }],
            ..Trail::default()
        }
    }

    #[test]
    fn a_prefer_on_the_choice_itself_beats_one_that_comes_later() {
        let (marked, plain) = (trail(1, 1), trail(0, 0));
        assert!(marked.beats(&plain, [false, true], true).is_some());
        assert_eq!(plain.beats(&marked, [true, false], true), None);
        assert_eq!(
            plain.beats(&trail(2, 0), [true, false], true),
            Some(Win::Later)
        );
    }
}
