//! Explains conflicts: both places in the grammar, a real input, and what would mend it.

mod advice;
mod examples;

use advice::Advice;
use examples::Examples;

use crate::analysis::flow::Flow;
use crate::analysis::lookahead::{Cause, Clash, Decisions};
use crate::analysis::machine::{Action, Machine, Move};
use crate::analysis::reading::Reading;
use crate::analysis::witness::{Goal, Witnesses};
use crate::analysis::written::Written;
use crate::automaton::Conflict;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{RuleId, Symbol};
use crate::scanner::Scanner;

/// Searches for examples are not free, and nobody reads more conflicts than this before mending the first.
const MAX_CONFLICTS: usize = 20;

pub struct Explainer<'a> {
    written: &'a Written<'a>,
    examples: Examples<'a>,
    /// Whether only LL(1) as written will do.
    is_strict: bool,
}

impl<'a> Explainer<'a> {
    pub fn new(written: &'a Written<'a>, scanner: &'a Scanner, is_strict: bool) -> Self {
        Self {
            written,
            examples: Examples::new(written.plain.grammar, scanner),
            is_strict,
        }
    }

    /// Reports all that keeps the grammar from being LL(1) as written.
    pub fn require_ll1(&self, diagnostics: &mut Diagnostics) {
        let Written {
            plain,
            machine,
            flow,
            ..
        } = self.written;
        let cycles = self.written.left_recursion();
        for cycle in &cycles {
            let rule = &plain.rules[cycle[0]];
            let name = &plain.grammar.rules[rule.owner].name;
            let corner = Symbol::Rule(RuleId(cycle[1]));
            let mut calls = rule.productions.iter().filter_map(|production| {
                let at = production
                    .symbols
                    .iter()
                    .position(|symbol| *symbol == corner)?;
                production.symbols[..at]
                    .iter()
                    .all(|symbol| self.written.symbol_is_nullable(symbol))
                    .then(|| (at, production.spans[at]))
            });
            let (before, span) = calls.next().unwrap_or((0, plain.span(RuleId(cycle[0]))));
            let is_direct = cycle
                .iter()
                .all(|&other| plain.rules[other].owner == rule.owner);
            let sort = if before > 0 {
                "hidden"
            } else if is_direct {
                "direct"
            } else {
                "indirect"
            };
            let error = Diagnostic::new(
                Code::LeftRecursion,
                span,
                format!(
                    "`{name}` has {sort} left recursion: {}",
                    plain.cycle_text(cycle)
                ),
            );
            diagnostics.push(
                error.help(
                    "leave strict mode, or rewrite it with `ll1gen transform --left-recursion`",
                ),
            );
        }
        if cycles.is_empty() {
            let witnesses = std::cell::LazyCell::new(|| Witnesses::new(machine, flow));
            for clash in self.written.clashes().iter().take(MAX_CONFLICTS) {
                diagnostics.push(self.conflict(machine, flow, &witnesses, clash).0);
            }
        }
    }

    /// Reports the conflicts that are left in the parser.
    pub fn report(&self, conflicts: &[Conflict], diagnostics: &mut Diagnostics) {
        let mut given = Vec::new();
        for (automaton, clash) in conflicts.iter().take(MAX_CONFLICTS) {
            let witnesses = Witnesses::new(&automaton.machine, &automaton.flow);
            let (error, advice) =
                self.conflict(&automaton.machine, &automaton.flow, &witnesses, clash);
            // An operator without a level clashes with every other, and one declaration mends them all.
            if !(matches!(advice, Advice::Declare { .. }) && given.contains(&advice)) {
                given.push(advice);
                diagnostics.push(error);
            }
        }
    }

    fn conflict(
        &self,
        machine: &Machine,
        flow: &Flow,
        witnesses: &Witnesses<'_>,
        clash: &Clash,
    ) -> (Diagnostic, Advice) {
        let grammar = self.written.plain.grammar;
        let cap = if self.is_strict { 1 } else { grammar.lookahead };
        let id = machine.unit_of(clash.state).rule;
        let name = &grammar.rules[id].name;
        let token = grammar.token_words(clash.word[0]);
        let steps = [0, 1].map(|side| machine.step((clash.state, clash.moves[side])));
        let ambiguous = witnesses.find(clash, Goal::Ambiguity);
        let readings = ambiguous
            .clone()
            .or_else(|| witnesses.find(clash, Goal::Lookahead(cap)));
        let message = match (&ambiguous, cap) {
            (Some(_), _) => format!("`{name}` is ambiguous: it has two readings of the same input"),
            (None, 1) => format!("`{name}` cannot decide what to do at {token}"),
            (None, _) => {
                format!(
                    "`{name}` cannot decide what to do at {token}, even with {cap} tokens of lookahead"
                )
            }
        };
        let mut error = Diagnostic {
            labels: Vec::new(),
            ..Diagnostic::new(Code::Conflict, grammar.rules[id].span, message)
        };
        let starts = steps.map(|step| flow.move_starts_with(machine, step, clash.word[0]));
        for side in 0..2 {
            let reading = readings.as_ref().map(|readings| &readings[side]);
            self.label(&mut error, id, steps[side], &token, starts[side], reading);
        }
        let kind = if starts == [true, true] {
            "FIRST/FIRST"
        } else {
            "FIRST/FOLLOW"
        };
        error = error.note(format!("a {kind} conflict on {token}"));
        let plain = &self.written.plain;
        let cycles = self.written.left_recursion();
        let cycle = cycles
            .iter()
            .find(|cycle| cycle.iter().any(|&rule| plain.rules[rule].owner == id));
        error.notes.extend(
            cycle.map(|cycle| format!("`{name}` is left-recursive: {}", plain.cycle_text(cycle))),
        );
        let needed = ambiguous
            .is_none()
            .then(|| Decisions::needed(machine, flow, clash.state))
            .flatten();
        match (&ambiguous, &readings) {
            (Some(readings), _) => self.examples.two_trees(readings, &mut error),
            (None, Some(readings)) => self.examples.two_inputs(readings, &mut error),
            (None, None) if clash.cause == Cause::Work => {
                error.notes.push("working out the lookahead took too many steps".into())
            }
            (None, None) => error.notes.push(
                "no single input was found: the callers of the rule may only clash when taken together"
                    .into(),
            ),
        }
        if ambiguous.is_none() && needed.is_none() {
            let most = crate::base::limits::LOOKAHEAD;
            error.notes.push(format!(
                "no lookahead up to {most} was found to decide it, and no input with two trees either"
            ));
        }
        let situation = advice::Situation {
            grammar,
            rule: id,
            steps,
            starts,
            token: clash.word[0],
            is_ambiguous: ambiguous.is_some(),
        };
        let advice = match needed {
            _ if self.is_strict && ambiguous.is_none() => Advice::LeaveStrictMode(needed),
            Some(k) => Advice::Lookahead(k),
            None => situation.advice(),
        };
        (error.help(advice.words(grammar)), advice)
    }

    fn label(
        &self,
        error: &mut Diagnostic,
        rule: RuleId,
        step: &Move,
        token: &str,
        starts: bool,
        reading: Option<&Reading>,
    ) {
        let rule = &self.written.plain.grammar.rules[rule];
        let span = step.origins.first().map_or(rule.span, |origin| origin.span);
        let words = match step.action {
            Action::Exit(_) => format!("`{}` can end", rule.name),
            Action::Close { .. } => "this alternative can end".to_string(),
            _ if starts => "this can be taken".to_string(),
            _ => "this can match nothing".to_string(),
        };
        error.labels.push((
            span,
            if error.labels.is_empty() {
                format!("at {token}, {words}")
            } else {
                format!("or {words}")
            },
        ));
        let taker = reading
            .and_then(|reading| reading.taker)
            .filter(|_| !starts);
        if let Some(taker) =
            taker.filter(|&taker| error.labels.iter().all(|(span, _)| *span != taker))
        {
            error
                .labels
                .push((taker, format!("and {token} is then taken here")));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::written::Written;
    use crate::pipeline::Run;

    #[test]
    fn an_ambiguity_has_one_sentence_and_two_trees() {
        let mut run = Run::default();
        let grammar = run.read_text("e.ll", "e = e '+' e | 'n';").unwrap();
        assert!(run.build(&Written::new(&grammar)).is_none());
        let [conflict] = run.diagnostics.sorted()[..] else {
            panic!()
        };
        assert_eq!(conflict.examples, ["n+n+n"]);
        assert_eq!(conflict.trees, ["n + [n + n]", "[n + n] + n"]);
    }
}
