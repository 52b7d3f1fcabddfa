//! `@commit`: a part is taken whenever one of its first tokens is next.
//!
//! In `call = callee (@commit arguments)?`, the option claims `(`. That is said by excluding the token from
//! every other way on from the same point of the same rule, here from ending the call. The exclusion stays
//! with those ways, so it means the same whether or not they are factored with others or substituted.

use std::rc::Rc;

use super::Determiniser;
use super::item::{At, Frame};
use crate::analysis::machine::{Action, Exclusion, UnitId};
use crate::automaton::nfa::{Kind, NextPlace};
use crate::base::bitset::BitSet;
use crate::base::source::Span;
use crate::grammar::Symbol;

pub(super) type Excluded = Option<Rc<Exclusion>>;

/// The tokens that each `@commit` among some next places claims, with the index of its place in that list.
pub(super) struct Claims(Vec<(usize, Exclusion)>);

impl Claims {
    /// The tokens that the next place with an index must not take, or for `None` that a return must not take. They are
    /// the tokens that other places claim, and those in `already`.
    pub fn denied_to(&self, next_place: Option<usize>, already: &Excluded) -> Excluded {
        let own = self.0.iter().find(|(index, _)| Some(*index) == next_place);
        let mut denied = already.clone();
        for (_, claim) in &self.0 {
            let mut claim = claim.clone();
            if let Some((_, own)) = own {
                claim.tokens.subtract(&own.tokens);
            }
            if !claim.tokens.is_empty() {
                denied = together(claim, &denied);
            }
        }
        denied
    }
}

/// One more exclusion, besides what there is.
pub(super) fn together(mut exclusion: Exclusion, already: &Excluded) -> Excluded {
    if let Some(already) = already {
        add(&mut exclusion, &already.tokens, &already.commits);
        exclusion.is_guard |= already.is_guard;
    }
    Some(Rc::new(exclusion))
}

fn add(exclusion: &mut Exclusion, tokens: &BitSet, commits: &[Span]) {
    exclusion.tokens.add(tokens);
    exclusion.commits.extend(commits);
    exclusion.commits.sort_unstable();
    exclusion.commits.dedup();
}

impl Determiniser<'_> {
    pub(super) fn claims(&mut self, frame: Frame, next_places: &[NextPlace]) -> Claims {
        if self.grammar.commits.is_empty() {
            return Claims(Vec::new());
        }
        let claims = next_places
            .iter()
            .map(|&next_place| self.claim(frame, next_place))
            .enumerate();
        Claims(
            claims
                .filter(|(_, claim)| !claim.tokens.is_empty())
                .collect(),
        )
    }

    fn claim(&mut self, frame: Frame, next_place: NextPlace) -> Exclusion {
        let (nfa, left) = (self.nfa, self.left);
        let mut claim = Exclusion {
            tokens: self.columns.none(),
            commits: Vec::new(),
            is_guard: false,
        };
        let mut open = vec![(next_place, frame.at)];
        let mut seen = Vec::new();
        while let Some((next_place, at)) = open.pop() {
            if seen.contains(&next_place.place) {
                continue;
            }
            seen.push(next_place.place);
            let place = &nfa.places[next_place.place];
            match (&place.kind, next_place.commit) {
                // With `value = call | ...`, a call that has ended is a value, and can go on as one.
                (Kind::End, _) if matches!(at, At::After(_)) => {
                    open.extend(
                        left.after[place.rule]
                            .iter()
                            .map(|&next| (next, At::After(place.rule))),
                    );
                }
                (&Kind::Symbol(symbol, next), Some(commit)) => {
                    let Kind::Commit(span, ..) = nfa.places[commit].kind else {
                        continue;
                    };
                    let mut tokens =
                        self.tokens_taken(symbol, next_place.place, Frame { at, ..frame });
                    if let Some(denied) = nfa.denied(next_place) {
                        tokens.subtract(&denied);
                    }
                    add(&mut claim, &tokens, &[span]);
                    if self.written.symbol_is_nullable(&symbol) {
                        let inside = nfa
                            .next_places(next)
                            .iter()
                            .filter(|then| nfa.is_inside(then.place, commit));
                        open.extend(inside.map(|&then| {
                            (
                                NextPlace {
                                    commit: Some(commit),
                                    ..then
                                },
                                At::Place(next),
                            )
                        }));
                    }
                }
                _ => {}
            }
        }
        claim
    }

    /// The tokens that a symbol starts with, less the operators that an operand leaves to its caller.
    fn tokens_taken(&mut self, symbol: Symbol, place: usize, frame: Frame) -> BitSet {
        let mut tokens = self.first_tokens(symbol);
        let At::After(rule) = frame.at else {
            return tokens;
        };
        for role in self.precedence.roles(place, Some(rule)) {
            let is_too_loose = role.operator.is_some_and(|(rule, declared)| {
                rule == frame.callee.rule && declared.level < frame.callee.level
            });
            for &token in role.tokens.iter().filter(|_| is_too_loose) {
                tokens.subtract(&self.first_tokens(Symbol::Token(token)));
            }
        }
        tokens
    }

    fn first_tokens(&self, symbol: Symbol) -> BitSet {
        self.columns.of(self.written.first_tokens(symbol))
    }

    /// The columns that an action can be made at, if it must take the token.
    pub(super) fn taken_by(&self, action: Action) -> Option<BitSet> {
        let symbol = match action {
            Action::Shift(token) => Symbol::Token(token),
            Action::Call(UnitId(callee)) => Symbol::Rule(self.callees[callee].rule),
            _ => return None,
        };
        (!self.written.symbol_is_nullable(&symbol)).then(|| self.first_tokens(symbol))
    }

    /// The part of an exclusion that an action could take at all, so that the rest keeps no edges apart.
    pub(super) fn relevant(&self, excluded: Excluded, action: Action) -> Excluded {
        let mut excluded = excluded?;
        if let Some(taken) = self.taken_by(action) {
            Rc::make_mut(&mut excluded).tokens.intersect(&taken);
        }
        Some(excluded).filter(|excluded| !excluded.tokens.is_empty())
    }
}
