//! Where an alternative can end or go on as a longer one, yacc shifts: it goes on.
//!
//! ```text
//! IF e THEN s | IF e THEN s ELSE s        becomes        IF e THEN s (ELSE s)?
//! ```
//!
//! The first tree takes an option where it can, so this says the same. Alternatives are joined only if the
//! token that goes on can also follow their rule, and their order would not do.

use std::collections::{BTreeSet, HashSet};

use ll1gen::tooling::Repetition;
use ll1gen::tooling::collections::reachable;

use super::Strengths;
use super::declarations::{Declarations, Side, Strength};
use super::operators::strength_of;
use crate::model::{Alternative, Document, Expr, Facts, Follow, Kind, Terminal};

pub(super) fn prefer(document: &mut Document, declarations: &Declarations, strengths: &Strengths) {
    let facts = Facts::of(document);
    let follow = Follow::of(document, &facts);
    let groups = facts.left_groups();
    let mut ended_by = vec![Vec::new(); groups.len()];
    for index in 0..groups.len() {
        for last in facts.rules_at_edge(std::slice::from_ref(facts.body(index)), true) {
            ended_by[last].push(index);
        }
    }
    for (index, rule) in document
        .items
        .iter_mut()
        .enumerate()
        .filter(|(_, item)| item.role.is_rule())
    {
        let joiner = Joiner {
            facts: &facts,
            declarations,
            strengths,
            follow: follow.of_rule(index).collect(),
            ends_with_rule: reachable(&ended_by, [index]),
        };
        let is_operator = |alternative: &Alternative| {
            let corners = facts
                .rules_at_edge(alternative.body.elements(), false)
                .into_iter();
            alternative.rank.is_some()
                || groups[index].is_some()
                    && corners
                        .into_iter()
                        .any(|corner| groups[corner] == groups[index])
        };
        // From the longest, so that `a | a b | a b c` becomes `a (b c?)?`.
        let mut order: Vec<_> = (0..rule.alternatives.len())
            .filter(|&own| !is_operator(&rule.alternatives[own]))
            .collect();
        order.sort_by_key(|&own| std::cmp::Reverse(rule.alternatives[own].body.elements().len()));
        let mut slots: Vec<_> = std::mem::take(&mut rule.alternatives)
            .into_iter()
            .map(Some)
            .collect();
        for (done, &short) in order.iter().enumerate() {
            joiner.join(&mut slots, short, &order[..done]);
        }
        rule.alternatives = slots.into_iter().flatten().collect();
    }
}

struct Joiner<'a> {
    facts: &'a Facts,
    declarations: &'a Declarations,
    strengths: &'a Strengths,
    /// What can follow the rule.
    follow: HashSet<&'a Terminal>,
    /// Whether each rule can end with this one.
    ends_with_rule: Vec<bool>,
}

impl Joiner<'_> {
    /// Takes those of the `longer` alternatives that continue the `short` one into it, where that is needed.
    fn join(&self, slots: &mut [Option<Alternative>], short: usize, longer: &[usize]) {
        let Some(own) = slots[short].clone() else {
            return;
        };
        let front = own.body.elements();
        // There the outer alternative would choose before the inner one does.
        let is_nested = self
            .facts
            .rules_at_edge(front, true)
            .into_iter()
            .any(|last| self.ends_with_rule[last]);
        let continues = |&other: &usize| {
            let rest = slots[other]
                .as_ref()
                .and_then(|other| rest_after(other.body.elements(), front));
            (is_nested || other > short)
                && rest.is_some_and(|rest| self.shifts(&own, self.facts.first(rest)))
        };
        let mut joined: Vec<_> = longer.iter().copied().filter(continues).collect();
        if joined.is_empty() {
            return;
        }
        joined.sort_unstable();
        let (mut notes, span) = (own.notes.clone(), own.body.span);
        let mut rests = Vec::new();
        for other in joined.into_iter().filter_map(|other| slots[other].take()) {
            let mut rest = Expr::sequence(
                other.body.elements()[front.len()..].iter().cloned(),
                other.body.span,
            );
            rest.notes.absorb(other.notes);
            rests.push(rest);
        }
        if let [only] = &mut rests[..] {
            notes.before.append(&mut only.notes.before);
            notes.after.append(&mut only.notes.after);
        }
        let option = Expr::choice(rests, span).repeated(Repetition::Optional);
        let body = Kind::Sequence(front.iter().cloned().chain([option]).collect()).at(span);
        slots[short] = Some(Alternative {
            notes,
            ..body.into()
        });
    }

    /// Whether yacc has a conflict between ending an alternative and one of some tokens, and shifts.
    fn shifts(&self, alternative: &Alternative, tokens: BTreeSet<Terminal>) -> bool {
        let own = self.strengths.get(&alternative.body.span);
        let is_stronger = |token: &Terminal| match own.zip(strength_of(token, self.declarations)) {
            Some((own, Strength { level, side })) => {
                level > own.level || level == own.level && side == Side::Right
            }
            None => true,
        };
        tokens
            .iter()
            .any(|token| self.follow.contains(token) && is_stronger(token))
    }
}

/// What is left of some symbols after others that they start with, if anything is.
fn rest_after<'a>(whole: &'a [Expr], front: &[Expr]) -> Option<&'a [Expr]> {
    let (own, rest) = whole.split_at_checked(front.len())?;
    (!rest.is_empty() && own.iter().zip(front).all(|(a, b)| is_same(a, b))).then_some(rest)
}

fn is_same(first: &Expr, second: &Expr) -> bool {
    match (&first.kind, &second.kind) {
        (Kind::Name(a), Kind::Name(b)) => a == b,
        (Kind::Literal(a), Kind::Literal(b)) => a == b,
        (Kind::Label(_, part), _) => is_same(part, second),
        (_, Kind::Label(_, part)) => is_same(first, part),
        _ => false,
    }
}
