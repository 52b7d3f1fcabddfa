//! The ways to go on at a place in a rule: each leads to a token, a call or the end of an alternative.
//!
//! After `"a"` in `"a" "b"? (c | "d")`, the ways lead to `"b"`, `c` and `"d"`, in that order. Picking one is a choice.
//!
//! Left recursion is a loop. A rule starts with a *seed*, a way that does not lead back to the rule. When an
//! alternative has ended, the parser may go on in one that begins with the rule that has just ended.

use super::Reference;
use crate::rules::{Flags, Term};

/// A rule, with the flags that it is called with.
pub type Callee = (usize, Flags);

/// A term that is still to be read.
#[derive(Clone, Copy)]
pub struct Part<'g> {
    pub term: &'g Term,
    /// The flags that a call in it gets.
    pub flags: Flags,
    /// Whether it is inside a `@commit` that has just been entered.
    pub is_committed: bool,
}

impl<'g> Part<'g> {
    pub fn new(term: &'g Term, flags: Flags) -> Self {
        Self {
            term,
            flags,
            is_committed: false,
        }
    }
}

#[derive(Clone)]
pub struct Way<'g> {
    /// A token, a call or an end.
    pub symbol: Part<'g>,
    /// What comes after that, with the next part last.
    pub rest: Vec<Part<'g>>,
    /// The guards that it passes.
    pub guards: Vec<&'g Term>,
    /// How many `@prefer`s it enters.
    pub prefers: usize,
}

impl Way<'_> {
    pub fn callee(&self) -> Option<Callee> {
        match *self.symbol.term {
            Term::Rule(rule) => Some((rule, self.symbol.flags)),
            _ => None,
        }
    }
}

impl Reference {
    /// The ways to read some parts, in order: earlier alternatives first, options taken, loops continued.
    pub fn ways<'g>(&self, rest: &[Part<'g>]) -> Vec<Way<'g>> {
        self.unfold(rest.to_vec(), &[])
    }

    /// The ways to read `rest`. `loops` are the loops that have been entered on the way here. No loop is entered twice,
    /// since a turn must take something.
    fn unfold<'g>(&self, mut rest: Vec<Part<'g>>, loops: &[*const Term]) -> Vec<Way<'g>> {
        let Some(part) = rest.pop() else {
            return Vec::new();
        };
        let inner = |term| Part { term, ..part };
        let with = |parts: &[Part<'g>]| self.unfold([&rest, parts].concat(), loops);
        let changed = |mut ways: Vec<Way<'g>>, change: &dyn Fn(&mut Way<'g>)| {
            ways.iter_mut().for_each(change);
            ways
        };
        match part.term {
            Term::Sequence(terms) => with(&Vec::from_iter(terms.iter().rev().map(inner))),
            Term::Choice(terms) => terms.iter().flat_map(|term| with(&[inner(term)])).collect(),
            Term::Loop(_) if loops.contains(&&raw const *part.term) => with(&[]),
            Term::Loop(term) => {
                let turn = [&rest[..], &[part, inner(term)]].concat();
                let entered = [loops, &[&raw const *part.term]].concat();
                [self.unfold(turn, &entered), with(&[])].concat()
            }
            Term::Prefer(term) => changed(with(&[inner(term)]), &|way| way.prefers += 1),
            Term::Commit(term) => with(&[Part {
                is_committed: true,
                ..inner(term)
            }]),
            Term::Next(..) | Term::Spacing(_) => {
                changed(with(&[]), &|way| way.guards.push(part.term))
            }
            Term::If(..) => unreachable!("the flags are settled"),
            Term::Set([on, off], term) => with(&[Part {
                flags: (part.flags | on) & !off,
                ..inner(term)
            }]),
            Term::Token(_) | Term::Rule(_) | Term::End(_) => {
                // A leading flag is off for each call that comes after a symbol.
                for later in &mut rest {
                    later.flags &= !self.rules.leading_flags;
                }
                vec![Way {
                    symbol: part,
                    rest,
                    guards: Vec::new(),
                    prefers: 0,
                }]
            }
        }
    }

    /// The ways in which a rule's own alternatives begin.
    pub fn openings(&self, (rule, flags): Callee) -> Vec<Way<'_>> {
        self.ways(&[Part::new(&self.rules.settled[&(rule, flags)], flags)])
    }

    /// A rule and all the rules that it can begin with, in the order of the grammar.
    fn first_calls(&self, callee: Callee) -> Vec<Callee> {
        if let Some(known) = self.first_calls.borrow().get(&callee) {
            return known.clone();
        }
        let mut found = vec![callee];
        let mut index = 0;
        while let Some(&caller) = found.get(index) {
            for next in self.openings(caller).iter().filter_map(Way::callee) {
                if !found.contains(&next) {
                    found.push(next);
                }
            }
            index += 1;
        }
        found.sort_unstable();
        self.first_calls.borrow_mut().insert(callee, found.clone());
        found
    }

    /// The rule that an opening of `owner` calls, if that leads back to `owner`.
    pub fn left_operand(&self, owner: Callee, opening: &Way<'_>) -> Option<Callee> {
        opening
            .callee()
            .filter(|&first| self.first_calls(first).contains(&owner))
    }

    /// The ways to start a rule, in the order in which they are met from it.
    pub fn seeds(&self, callee: Callee, seen: &mut Vec<Callee>) -> Vec<Way<'_>> {
        seen.push(callee);
        let mut seeds = Vec::new();
        for opening in self.openings(callee) {
            match self.left_operand(callee, &opening) {
                Some(first) if seen.contains(&first) => {}
                Some(first) => seeds.extend(self.seeds(first, seen)),
                None => seeds.push(opening),
            }
        }
        seeds
    }

    /// The ways to go on after a rule that has ended, in the alternatives that have it as their left operand.
    pub fn growths(&self, ended: Callee) -> Vec<Way<'_>> {
        let mut growths = Vec::new();
        for owner in self.first_calls(ended) {
            let openings = self.openings(owner).into_iter();
            for opening in openings.filter(|opening| opening.callee() == Some(ended)) {
                // A `@prefer` on a left-recursive alternative counts for the choice after its left operand.
                for mut way in self.ways(&opening.rest) {
                    way.prefers += opening.prefers;
                    growths.push(way);
                }
            }
        }
        growths
    }

    /// The tokens that a way can start with if its guards are ignored, and whether it can be empty.
    pub fn first_tokens(&self, way: &Way<'_>, open: &[Callee]) -> (Vec<usize>, bool) {
        let Some(callee) = way.callee() else {
            return match *way.symbol.term {
                Term::Token(token) => (vec![token], false),
                _ => (Vec::new(), true),
            };
        };
        let (mut tokens, mut can_be_empty) = (Vec::new(), false);
        let open = [open, &[callee]].concat();
        let mut ways = self.seeds(callee, &mut Vec::new());
        let mut ended = Vec::new();
        while let Some(inner) = ways.pop() {
            if inner.callee().is_some_and(|again| open.contains(&again)) {
                continue;
            }
            let (own, is_empty) = self.first_tokens(&inner, &open);
            tokens.extend(own);
            match *inner.symbol.term {
                Term::End(alternative) => {
                    let rule = (self.rules.alternatives[alternative].rule, callee.1);
                    can_be_empty |= rule == callee;
                    if !ended.contains(&rule) {
                        ended.push(rule);
                        ways.extend(self.growths(rule));
                    }
                }
                _ if is_empty => ways.extend(self.ways(&inner.rest)),
                _ => {}
            }
        }
        (tokens, can_be_empty)
    }
}
