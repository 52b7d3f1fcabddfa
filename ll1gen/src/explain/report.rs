//! Reports a parser's conflicts: one diagnostic for each cause, ambiguities first, each with tried advice.

use std::rc::Rc;

use super::MAX_CONFLICTS;
use super::advice::Advice;
use super::cause::RootCause;
use super::conflict::Evidence;
use super::examples::Examples;
use super::suggest::candidates;
use super::trial::{Trial, Trials, Verdict};
use crate::analysis::witness::Witnesses;
use crate::analysis::written::Written;
use crate::automaton::{Conflict, Outcome};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::Sources;
use crate::scanner::Scanner;

/// The most causes that are searched for an ambiguity, and the most conflicts for each.
const MAX_CAUSES: usize = 3 * MAX_CONFLICTS;
const CONFLICTS_A_CAUSE: usize = 3;

/// One cause, and the conflict that shows it best.
struct ShownConflict<'a> {
    cause: RootCause,
    conflict: &'a Conflict,
    evidence: Evidence<'a>,
    searches: usize,
}

pub fn report_conflicts(
    written: &Written<'_>,
    sources: &Sources,
    scanner: &Scanner,
    outcome: &Outcome,
    advises: bool,
    diagnostics: &mut Diagnostics,
) {
    let grammar = written.plain.grammar;
    let examples = Examples::new(grammar, scanner);
    let mut trials = Trials::new(written, sources, scanner, outcome);
    let (ambiguous, undecided): (Vec<_>, Vec<_>) = cases(&outcome.conflicts, written)
        .into_iter()
        .partition(|case| case.evidence.is_ambiguous);
    let mut edited: Vec<Rc<Trial>> = Vec::new();
    let mut reported = 0;
    let mut starved = None;
    for ShownConflict {
        cause,
        conflict,
        evidence,
        ..
    } in ambiguous.into_iter().chain(undecided)
    {
        // What an earlier edit mends too had the same cause.
        let is_mended = |trial: &Rc<Trial>| !trial.causes.iter().any(|left| left.overlaps(&cause));
        let is_over = reported == MAX_CONFLICTS || written.interrupt.is_raised();
        if is_over || edited.iter().any(is_mended) {
            continue;
        }
        let needed = evidence.needed_lookahead();
        let error = evidence.diagnostic(written, &examples, grammar.lookahead, needed);
        if !advises {
            diagnostics.push(error);
            reported += 1;
            continue;
        }
        let candidates = candidates(written, sources, &evidence, needed, conflict.after_operand);
        let (advice, trial) = advise(candidates, &mut trials, &cause, &evidence);
        edited.extend(trial.filter(|_| advice.option().is_none()));
        let error = Diagnostic {
            edits: advice.edits(grammar, sources),
            ..error.help(advice.words(grammar, sources))
        };
        // Such a decision only lacked the steps that a harder one in its rule had spent.
        if needed.is_some_and(|tokens| tokens <= grammar.lookahead) {
            starved.get_or_insert(error);
        } else {
            diagnostics.push(error);
            reported += 1;
        }
    }
    if let Some(error) = starved.filter(|_| reported == 0) {
        diagnostics.push(error);
    }
}

fn cases<'a>(conflicts: &'a [Conflict], written: &Written<'_>) -> Vec<ShownConflict<'a>> {
    let cap = written.plain.grammar.lookahead;
    let mut cases: Vec<ShownConflict<'_>> = Vec::new();
    let mut searchers: Vec<Witnesses<'_>> = Vec::new();
    for conflict in conflicts {
        let cause = RootCause::of(conflict, &[]);
        let is_same = |case: &ShownConflict<'_>| {
            case.cause.overlaps(&cause)
                || case.cause.is_in_same_group(&cause, written.plain.grammar)
        };
        let known = cases.iter().position(is_same);
        let is_settled = match known {
            Some(index) => {
                cases[index].evidence.is_ambiguous || cases[index].searches == CONFLICTS_A_CAUSE
            }
            None => cases.len() == MAX_CAUSES,
        };
        if is_settled || written.interrupt.is_raised() {
            continue;
        }
        let (machine, flow) = (&conflict.automaton.machine, &conflict.automaton.flow);
        let searcher = searchers
            .iter()
            .position(|known| std::ptr::eq(known.machine, machine));
        let searcher = searcher.unwrap_or_else(|| {
            searchers.push(Witnesses::new(machine, flow));
            searchers.len() - 1
        });
        let evidence = Evidence::find(&searchers[searcher], &conflict.clash, cap);
        let case = ShownConflict {
            cause,
            conflict,
            evidence,
            searches: 1,
        };
        match known {
            None => cases.push(case),
            Some(index) if case.evidence.is_ambiguous => cases[index] = case,
            Some(index) => cases[index].searches += 1,
        }
    }
    cases
}

/// The first of the candidates that works, with its trial; else advice that names no edit.
fn advise(
    candidates: Vec<Advice>,
    trials: &mut Trials<'_>,
    cause: &RootCause,
    evidence: &Evidence<'_>,
) -> (Advice, Option<Rc<Trial>>) {
    let mut otherwise = Advice::Rewrite;
    for advice in candidates {
        if matches!(advice, Advice::TightenOperand(_) | Advice::TellClausesApart) {
            return (advice, None);
        }
        match trials.verdict(&advice, cause, evidence) {
            Verdict::Mends(trial) => return (advice, Some(trial)),
            // A guard is meant to rule out one side, so this does not show that the side could never win.
            Verdict::HidesASide if matches!(advice, Advice::Guard(_)) => {}
            Verdict::HidesASide => otherwise = Advice::RemoveReading,
            Verdict::Fails => {}
        }
    }
    (otherwise, None)
}
