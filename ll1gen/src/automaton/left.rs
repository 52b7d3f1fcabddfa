//! Left recursion, seen from the left corner.
//!
//! A rule that begins with itself cannot be called: it would never read a token. So the parser starts
//! with what must come first in the end, and climbs from there to the rule that was called.
//!
//! ```text
//! value = call | NAME;   call = value "(" ")";
//!
//! seeds:        NAME, which ends a `value`
//! after value:  "(" ")", which ends a `call`
//! after call:   nothing, which ends a `value`
//! ```
//!
//! The call that a left-recursive alternative begins with is its *left corner*, or *corner* for short.
//!
//! Rules that begin with each other form a *group*. A call of any of them first parses one of the
//! group's *seeds*, an alternative that begins with something else. Whenever a rule of the group ends,
//! the parser may go on in an alternative that begins with that rule, or return if it is the rule that
//! was called. All these nodes start at the same mark, which is what makes the tree lean left.

use std::collections::HashSet;

use super::nfa::{NextPlace, Nfa};
use crate::base::graph;
use crate::grammar::{Grammar, RuleId};

pub(super) struct LeftRecursion {
    /// For each rule, its group.
    pub group: Vec<Option<usize>>,
    pub members: Vec<Vec<RuleId>>,
    /// For each group, what it can begin with.
    pub seeds: Vec<Vec<NextPlace>>,
    /// For each rule, what can come after it where it is a left corner.
    pub after: Vec<Vec<NextPlace>>,
    /// The calls that are left corners. The parser makes no move for them.
    pub corners: HashSet<usize>,
}

impl LeftRecursion {
    pub fn new(grammar: &Grammar, nfa: &Nfa) -> Self {
        let groups = graph::cyclic_components(&nfa.first_calls());
        let members: Vec<Vec<_>> = groups
            .into_iter()
            .map(|group| group.into_iter().map(RuleId).collect())
            .collect();
        let mut group = vec![None; grammar.rules.len()];
        for (number, rules) in members.iter().enumerate() {
            rules.iter().for_each(|&rule| group[rule] = Some(number));
        }
        let mut seeds = vec![Vec::new(); members.len()];
        let mut after = vec![Vec::new(); grammar.rules.len()];
        let mut corners = HashSet::new();
        for (number, rules) in members.iter().enumerate() {
            for &next_place in rules.iter().flat_map(|&rule| nfa.first_places(rule)) {
                match nfa.call(next_place.place) {
                    Some((corner, next)) if group[corner] == Some(number) => {
                        corners.insert(next_place.place);
                        after[corner].extend(nfa.next_places(next).iter().map(|then| {
                            NextPlace {
                                prefers: then.prefers + next_place.prefers,
                                prefer: then.prefer.or(next_place.prefer),
                                commit: then.commit.or(next_place
                                    .commit
                                    .filter(|&commit| nfa.is_inside(then.place, commit))),
                                ..*then
                            }
                        }));
                    }
                    _ => seeds[number].push(next_place),
                }
            }
        }
        Self {
            group,
            members,
            seeds,
            after,
            corners,
        }
    }

    /// The seeds of a rule's group, in the order in which a parser that starts from that rule meets them.
    pub fn seeds_from(&self, rule: RuleId, nfa: &Nfa) -> Vec<NextPlace> {
        let mut seen = HashSet::from([rule]);
        let mut open: Vec<_> = nfa.first_places(rule).iter().rev().collect();
        let mut seeds = Vec::new();
        while let Some(&next_place) = open.pop() {
            match nfa
                .call(next_place.place)
                .filter(|_| self.corners.contains(&next_place.place))
            {
                Some((corner, _)) if seen.insert(corner) => {
                    open.extend(nfa.first_places(corner).iter().rev())
                }
                Some(_) => {}
                None => seeds.push(next_place),
            }
        }
        seeds
    }
}
