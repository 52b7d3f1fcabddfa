//! Every alternative as a nondeterministic graph of places. A *place* is a point in a rule's text, like the dot of an
//! LR item: before a symbol, at a choice or an annotation, or at an alternative's end.
//!
//! The graph is built backwards from each alternative's end, so all symbols of a choice share the place after them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::columns::Columns;
use super::longer;
use crate::base::bitset::BitSet;
use crate::base::interner::Interner;
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Repetition, RuleId, Symbol, Wrapper};

/// More `@prefer`s than this on the way to one symbol or end count as this many.
const MAX_PREFERS: usize = 16;

pub(super) struct Nfa {
    pub places: Vec<Place>,
    /// For each rule, the place that forks to its alternatives.
    starts: Vec<usize>,
    /// The columns that each guard, and each row of guards, does not let through. The first set is empty.
    denials: RefCell<Interner<BitSet>>,
}

pub(super) struct Place {
    pub kind: Kind,
    pub span: Span,
    pub rule: RuleId,
    pub alternative: usize,
    /// Whether the alternative can end here without another symbol.
    pub can_end: bool,
    next_places: OnceCell<Vec<NextPlace>>,
}

pub(super) enum Kind {
    /// A symbol, and the place after it.
    Symbol(Symbol, usize),
    End,
    Fork(Vec<usize>),
    Prefer(Span, usize),
    /// It commits to the places from this number up to its own, and goes on at the last number.
    Commit(Span, usize, usize),
    /// The number of what it denies, and the place after it.
    Guard(usize, usize),
}

/// The place of a symbol or of an alternative's end that can come next, with the `@prefer`s, the `@commit` and the
/// guards on the way to it.
#[derive(Clone, Copy)]
pub(super) struct NextPlace {
    pub place: usize,
    /// How many `@prefer`s the way enters, and the last of them.
    pub prefers: usize,
    pub prefer: Option<Span>,
    /// The place of the outermost `@commit` that it is the beginning of.
    pub commit: Option<usize>,
    /// The number of what the guards on the way deny; 0 if that is nothing.
    pub denial: usize,
}

/// One alternative of a rule or of a group, and the place after it.
struct ChoiceArm<'a> {
    body: &'a Expr,
    next: usize,
    /// Whether [`longer`] may join this alternative with one that extends it, or with one that it extends.
    can_join: bool,
}

impl Nfa {
    pub fn new(columns: &Columns<'_>) -> Self {
        let grammar = columns.grammar;
        let mut nfa = Self {
            places: Vec::new(),
            starts: Vec::new(),
            denials: RefCell::default(),
        };
        nfa.denials.get_mut().intern(columns.none());
        for id in grammar.rule_ids() {
            let rule = &grammar.rules[id];
            let mut choices = Vec::new();
            for (alternative, written) in rule.alternatives.iter().enumerate() {
                choices.push(ChoiceArm {
                    body: &written.body,
                    next: nfa.places.len(),
                    can_join: written.operator.is_none() && written.error.is_none(),
                });
                nfa.places.push(Place {
                    kind: Kind::End,
                    span: written.body.span,
                    rule: id,
                    alternative,
                    can_end: true,
                    next_places: OnceCell::new(),
                });
            }
            let starts = nfa.compile_choices(&choices, columns);
            let start = nfa.add(starts[0], rule.span, Kind::Fork(starts));
            nfa.starts.push(start);
        }
        nfa
    }

    /// Adds a place to the alternative that `beside` is in.
    fn add(&mut self, beside: usize, span: Span, kind: Kind) -> usize {
        let can_end = match &kind {
            Kind::Fork(places) => places.iter().any(|&place| self.places[place].can_end),
            Kind::Prefer(_, place) | Kind::Commit(_, _, place) | Kind::Guard(_, place) => {
                self.places[*place].can_end
            }
            _ => false,
        };
        let Place {
            rule, alternative, ..
        } = self.places[beside];
        self.places.push(Place {
            kind,
            span,
            rule,
            alternative,
            can_end,
            next_places: OnceCell::new(),
        });
        self.places.len() - 1
    }

    /// The place that matches `expr` and goes on at `next`.
    fn compile(&mut self, expr: &Expr, next: usize, columns: &Columns<'_>) -> usize {
        let kind = match &expr.kind {
            ExprKind::Symbol(symbol) => Kind::Symbol(*symbol, next),
            ExprKind::Sequence(parts) => return self.compile_row(parts, next, columns),
            ExprKind::Choice(parts) => {
                let choice = |body| ChoiceArm {
                    body,
                    next,
                    can_join: true,
                };
                Kind::Fork(self.compile_choices(&Vec::from_iter(parts.iter().map(choice)), columns))
            }
            ExprKind::Repeat(part, Repetition::Optional) => {
                Kind::Fork(vec![self.compile(part, next, columns), next])
            }
            ExprKind::Repeat(part, repetition) => {
                let again = self.add(next, expr.span, Kind::Fork(vec![next]));
                let body = self.compile(part, again, columns);
                self.places[again].kind = Kind::Fork(vec![body, next]);
                return if *repetition == Repetition::Star {
                    again
                } else {
                    body
                };
            }
            ExprKind::Wrap(Wrapper::Prefer(span), part) => {
                Kind::Prefer(*span, self.compile(part, next, columns))
            }
            ExprKind::Wrap(Wrapper::Commit(span), part) => {
                Kind::Commit(*span, self.places.len(), self.compile(part, next, columns))
            }
            ExprKind::Wrap(Wrapper::Guard(guard), _) => Kind::Guard(
                self.denials.get_mut().intern(columns.denied_by(guard)),
                next,
            ),
            ExprKind::Wrap(Wrapper::Count, copies) => {
                let link = |later, copy: &Expr| match copy.optional_part() {
                    Some(part) => {
                        let taken = self.compile(part, later, columns);
                        self.add(next, copy.span, Kind::Fork(vec![taken, next]))
                    }
                    None => self.compile(copy, later, columns),
                };
                return copies.parts().iter().rev().fold(next, link);
            }
            ExprKind::Wrap(_, part) => return self.compile(part, next, columns),
        };
        self.add(next, expr.span, kind)
    }

    fn compile_row(&mut self, parts: &[Expr], next: usize, columns: &Columns<'_>) -> usize {
        let backwards = parts.iter().rev();
        backwards.fold(next, |next, part| self.compile(part, next, columns))
    }

    /// Compiles some alternatives, and returns the first place of each. An alternative that [`longer`] makes the
    /// optional end of another has no first place of its own.
    fn compile_choices(&mut self, choices: &[ChoiceArm<'_>], columns: &Columns<'_>) -> Vec<usize> {
        let bodies = choices
            .iter()
            .map(|choice| choice.can_join.then_some(choice.body));
        let longer = longer::find(columns.grammar, &Vec::from_iter(bodies));
        let mut starts = Vec::new();
        for (index, choice) in choices.iter().enumerate() {
            if longer.iter().any(|longer| longer.index == index) {
                continue;
            }
            let mut options = Vec::new();
            for option in longer.iter().filter(|longer| longer.shorter == index) {
                let ChoiceArm { body, next, .. } = choices[option.index];
                let rest = self.compile_row(&option.rest, next, columns);
                options.push(self.add(next, body.span, Kind::Prefer(option.prefer, rest)));
            }
            let mut next = choice.next;
            if !options.is_empty() {
                options.push(next);
                next = self.add(next, choice.body.span, Kind::Fork(options));
            }
            starts.push(self.compile(choice.body, next, columns));
        }
        starts
    }

    /// What can come next at a place, in the order of the text.
    pub fn next_places(&self, place: usize) -> &[NextPlace] {
        self.places[place]
            .next_places
            .get_or_init(|| self.find_next_places(place))
    }

    fn find_next_places(&self, place: usize) -> Vec<NextPlace> {
        let mut open = vec![NextPlace {
            place,
            prefers: 0,
            prefer: None,
            commit: None,
            denial: 0,
        }];
        let mut seen = HashMap::new();
        let mut next_places = Vec::new();
        while let Some(mut next_place) = open.pop() {
            next_place.commit = next_place
                .commit
                .filter(|&commit| self.is_inside(next_place.place, commit));
            match self.places[next_place.place].kind {
                Kind::Symbol(..) | Kind::End => next_places.push(next_place),
                Kind::Prefer(span, place) => open.push(NextPlace {
                    place,
                    prefers: MAX_PREFERS.min(next_place.prefers + 1),
                    prefer: Some(span),
                    ..next_place
                }),
                Kind::Commit(_, _, place) => open.push(NextPlace {
                    place,
                    commit: next_place.commit.or(Some(next_place.place)),
                    ..next_place
                }),
                Kind::Guard(denial, place) => {
                    let denial = self.combine(next_place.denial, denial, BitSet::add);
                    open.push(NextPlace {
                        place,
                        denial,
                        ..next_place
                    });
                }
                Kind::Fork(ref places) => {
                    // A fork is passed again only for tokens that have not yet got that far.
                    let key = (
                        next_place.place,
                        next_place.prefers,
                        next_place.commit.is_some(),
                    );
                    let known = seen.get(&key).copied();
                    let denial = known.map_or(next_place.denial, |known| {
                        self.combine(known, next_place.denial, BitSet::intersect)
                    });
                    if known != Some(denial) {
                        seen.insert(key, denial);
                        open.extend(places.iter().rev().map(|&place| NextPlace {
                            place,
                            ..next_place
                        }));
                    }
                }
            }
        }
        next_places
    }

    fn combine(&self, first: usize, second: usize, operation: fn(&mut BitSet, &BitSet)) -> usize {
        if first == second {
            return first;
        }
        let mut denials = self.denials.borrow_mut();
        let mut combined = denials[first].clone();
        operation(&mut combined, &denials[second]);
        denials.intern(combined)
    }

    /// The columns that the guards on the way to a next place deny, if they deny any.
    pub fn denied(&self, next_place: NextPlace) -> Option<BitSet> {
        (next_place.denial != 0).then(|| self.denials.borrow()[next_place.denial].clone())
    }

    /// Whether a place is a part of what the `@commit` at another place opens.
    pub fn is_inside(&self, place: usize, commit: usize) -> bool {
        matches!(self.places[commit].kind, Kind::Commit(_, first, _) if (first..commit).contains(&place))
    }

    /// The place before a rule's alternatives.
    pub fn start(&self, rule: RuleId) -> usize {
        self.starts[rule]
    }

    /// What a rule can begin with.
    pub fn first_places(&self, rule: RuleId) -> &[NextPlace] {
        self.next_places(self.starts[rule])
    }

    /// The rule that a place calls, and the place after the call.
    pub fn call(&self, place: usize) -> Option<(RuleId, usize)> {
        if let Kind::Symbol(Symbol::Rule(callee), next) = self.places[place].kind {
            Some((callee, next))
        } else {
            None
        }
    }

    /// For each rule, the rules that its first symbol can be.
    pub fn first_calls(&self) -> Vec<Vec<usize>> {
        let calls = |&start: &usize| {
            self.next_places(start)
                .iter()
                .filter_map(|next_place| Some(self.call(next_place.place)?.0.0))
                .collect()
        };
        self.starts.iter().map(calls).collect()
    }
}
