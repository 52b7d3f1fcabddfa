//! The advice that is worth trying for a conflict, the likeliest first.

use super::advice::{Advice, Preference, bracketed, edited_text};
use super::conflict::Evidence;
use super::empty_rules::guards_before_empty_rule;
use crate::analysis::written::Written;
use crate::automaton::unranked_operators;
use crate::base::source::{Edit, Sources, Span};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::syntax::Notation;

/// The most parts around one side of a conflict that a `@prefer` is tried on.
const MAX_PARTS: usize = 2;

/// `needed` is the lookahead that makes the decision, and `operand` the rule whose operators clash.
pub(super) fn candidates(
    written: &Written<'_>,
    sources: &Sources,
    evidence: &Evidence<'_>,
    needed: Option<usize>,
    operand: Option<RuleId>,
) -> Vec<Advice> {
    let grammar = written.plain.grammar;
    // No `@prefer` is offered without two trees to choose between: it could only lose sentences.
    if !evidence.is_ambiguous {
        let more = needed
            .filter(|&tokens| tokens > grammar.lookahead)
            .map(Advice::Lookahead);
        return more
            .into_iter()
            .chain([Advice::AnyLookahead, Advice::TakeFirst])
            .collect();
    }
    // Whichever reading won, its counts could reject a text that the other reading's would allow.
    if let Some([first, second]) = &evidence.readings
        && first.tallies(grammar) != second.tallies(grammar)
    {
        return vec![Advice::TellClausesApart];
    }
    let mut candidates = Vec::new();
    let unranked = operand
        .map(|rule| unranked_operators(written, rule))
        .unwrap_or_default();
    let juxtaposed = unranked
        .iter()
        .filter(|operator| operator.tokens.is_empty());
    // One that can have no name comes first, since no declaration can mend it.
    if let Some(first) = juxtaposed.min_by_key(|operator| operator.name.is_some()) {
        // Without a level, such an operand would take every operator after it, which nobody means.
        let tighten = Advice::TightenOperand(first.span);
        return match first.name {
            Some(_) => vec![Advice::Declare(unranked), tighten],
            None => vec![tighten],
        };
    }
    if !unranked.is_empty() {
        candidates.push(Advice::Declare(unranked));
    }
    if grammar.notation == Notation::Ll {
        let guards = guards_before_empty_rule(grammar, sources, evidence);
        candidates.extend(guards.into_iter().map(Advice::Guard));
        let preferences = preferences(grammar, sources, evidence);
        candidates.extend(preferences.iter().cloned().map(Advice::Prefer));
        if !grammar.is_unbounded(evidence.rule()) {
            let with_any = preferences.into_iter().map(|preference| Preference {
                needs_any: true,
                ..preference
            });
            candidates.extend(with_any.map(Advice::Prefer));
        }
    }
    candidates.push(Advice::TakeFirst);
    candidates
}

/// A `@prefer` on the side that takes the token, or if that is not just one, on either.
fn preferences(grammar: &Grammar, sources: &Sources, evidence: &Evidence<'_>) -> Vec<Preference> {
    let takers: Vec<_> = (0..2).filter(|&side| evidence.starts(side)).collect();
    let takes = (takers.len() == 1).then(|| evidence.token());
    let sides = if takes.is_some() { takers } else { vec![0, 1] };
    let mut preferences = Vec::new();
    for span in sides
        .into_iter()
        .filter_map(|side| evidence.step(side).span())
    {
        let parts = optional_parts(grammar, span).into_iter().take(MAX_PARTS);
        for (part, repeat) in parts.filter(|(part, _)| !part.is_preferred()) {
            let edits = mark(part, repeat.is_some(), sources);
            let preference = Preference {
                marked: edited_text(repeat.unwrap_or(part.span), &edits, sources),
                edits,
                takes,
                needs_any: false,
            };
            if !preferences.contains(&preference) {
                preferences.push(preference);
            }
        }
    }
    preferences
}

/// The alternatives and repeated parts around a place, innermost first; the latter with their repetition.
fn optional_parts(grammar: &Grammar, place: Span) -> Vec<(&Expr, Option<Span>)> {
    let mut parts = Vec::new();
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        if find(&alternative.body, place, &mut parts) {
            parts.push((&alternative.body, None));
            break;
        }
    }
    parts
}

/// Whether an expression holds the place. If so, the optional parts between the two are added.
fn find<'g>(expr: &'g Expr, place: Span, parts: &mut Vec<(&'g Expr, Option<Span>)>) -> bool {
    if expr.span == place {
        return true;
    }
    let Some(part) = expr.parts().iter().find(|part| find(part, place, parts)) else {
        return false;
    };
    match expr.kind {
        ExprKind::Choice(_) => parts.push((part, None)),
        ExprKind::Repeat(..) => parts.push((part, Some(expr.span))),
        _ => {}
    }
    true
}

/// The edits that put `@prefer` before a part. A repeated part needs brackets for it, unless it has some.
fn mark(part: &Expr, is_repeated: bool, sources: &Sources) -> Vec<Edit> {
    let span = part.span;
    let has_brackets =
        sources.text(span).starts_with('(') && !matches!(part.kind, ExprKind::Choice(_));
    let inside = Span {
        start: span.start + 1,
        ..span
    };
    match (is_repeated, has_brackets) {
        (false, _) => vec![Edit::insert(span.before(), "@prefer ")],
        (true, true) => vec![Edit::insert(inside.before(), "@prefer ")],
        (true, false) => bracketed(span, "@prefer "),
    }
}
