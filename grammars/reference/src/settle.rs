//! A rule as it is read with one setting of the flags.
//!
//! Each `@if` is replaced by its result. Then a `@prefer` alternative that only extends an unmarked one becomes an
//! optional end of that one: `a | @prefer a b` is read as `a (@prefer b)?`. Here the shorter alternative is the
//! *host*, and the longer ones are its *guests*.

use crate::rules::{EMPTY, Flags, Rules, Term};

/// A choice with no alternatives.
const NEVER: Term = Term::Choice(Vec::new());

/// An alternative's body, and its end if it is an alternative of a rule.
type Arm = (Term, Term);

impl Rules {
    pub fn settle(&self, term: &Term, flags: Flags) -> Term {
        let all =
            |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| self.settle(term, flags)));
        let wrap = |inner: &Term, flags, wrapper: &dyn Fn(Box<Term>) -> Term| match self
            .settle(inner, flags)
        {
            never if never == NEVER => NEVER,
            inner => wrapper(Box::new(inner)),
        };
        match term {
            Term::If(flag, is_on) if (flags & flag != 0) == *is_on => EMPTY,
            Term::If(..) => NEVER,
            Term::Sequence(terms) => match all(terms) {
                parts if parts.contains(&NEVER) => NEVER,
                parts => Term::row(parts),
            },
            Term::Choice(terms) => {
                let possible = all(terms).into_iter().filter(|arm| *arm != NEVER);
                self.join(&Vec::from_iter(possible.map(split_off_end)))
            }
            Term::Loop(inner) => Term::Loop(Box::new(self.settle(inner, flags))),
            Term::Prefer(inner) => wrap(inner, flags, &Term::Prefer),
            Term::Commit(inner) => wrap(inner, flags, &Term::Commit),
            &Term::Set([on, off], ref inner) => {
                let inside = (flags | on) & !off;
                let is_idle = inside == flags && (on | off) & self.leading_flags == 0;
                wrap(inner, inside, &|inner| match is_idle || !has_call(&inner) {
                    true => *inner,
                    false => Term::Set([on, off], inner),
                })
            }
            other => other.clone(),
        }
    }

    /// The choice of some alternatives, with each guest joined to its host.
    fn join(&self, arms: &[Arm]) -> Term {
        let host = |(marked, end): &Arm| {
            let Term::Prefer(body) = marked else {
                return None;
            };
            let whole = self.joinable(body, end)?;
            let length_if_host = |short: usize| {
                let front = self.joinable(&arms[short].0, &arms[short].1)?;
                (front.len() < whole.len() && whole.starts_with(&front)).then_some(front.len())
            };
            let hosts = (0..arms.len()).rev();
            let hosts = hosts.filter_map(|short| Some((short, length_if_host(short)?)));
            let (short, length) = hosts.max_by_key(|&(_, length)| length)?;
            let rest = Term::Prefer(Box::new(Term::row(whole[length..].to_vec())));
            Some((short, Term::row([rest, end.clone()])))
        };
        let hosts: Vec<_> = arms.iter().map(host).collect();
        let with_guests = |short: usize| {
            let (body, end) = arms[short].clone();
            let guests = hosts.iter().flatten().filter(|guest| guest.0 == short);
            let ends = guests.map(|(_, rest)| rest.clone()).chain([end]);
            Term::row([body, Term::one_of(ends.collect())])
        };
        let own = (0..arms.len()).filter(|&index| hosts[index].is_none());
        Term::one_of(own.map(with_guests).collect())
    }

    /// The parts of an alternative, if it can be a host or a guest.
    fn joinable(&self, body: &Term, end: &Term) -> Option<Vec<Term>> {
        let parts = body.clone().into_parts();
        let is_marked = matches!(body, Term::Prefer(_) | Term::Commit(_));
        let is_ranked = matches!(*end, Term::End(own) if self.alternatives[own].level.is_some());
        let mut operators = self.token_levels.iter();
        let has_operator = operators.any(|&(token, _)| parts.contains(&Term::Token(token)));
        (!is_marked && !is_ranked && !has_operator && must_pass_a_symbol(body)).then_some(parts)
    }
}

fn split_off_end(alternative: Term) -> Arm {
    let mut parts = alternative.into_parts();
    let end = parts.pop_if(|last| matches!(last, Term::End(_)));
    (Term::row(parts), end.unwrap_or(EMPTY))
}

fn must_pass_a_symbol(term: &Term) -> bool {
    match term {
        Term::Token(_) | Term::Rule(_) => true,
        Term::Sequence(terms) => terms.iter().any(must_pass_a_symbol),
        Term::Choice(terms) => terms.iter().all(must_pass_a_symbol),
        Term::Prefer(term) | Term::Commit(term) | Term::Set(_, term) => must_pass_a_symbol(term),
        _ => false,
    }
}

fn has_call(term: &Term) -> bool {
    match term {
        Term::Rule(_) => true,
        Term::Sequence(terms) | Term::Choice(terms) => terms.iter().any(has_call),
        Term::Loop(term) | Term::Prefer(term) | Term::Commit(term) | Term::Set(_, term) => {
            has_call(term)
        }
        _ => false,
    }
}
