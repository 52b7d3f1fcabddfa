//! One conflict: the evidence for it, and its diagnostic without the help.

use super::examples::Examples;
use super::trees::two_trees;
use super::whole_trees::whole_trees;
use crate::analysis::flow::Flow;
use crate::analysis::lookahead::{Cause, Clash, Decisions};
use crate::analysis::machine::{Action, Machine, Move};
use crate::analysis::reading::Reading;
use crate::analysis::witness::{Goal, Witnesses};
use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::grammar::{RuleId, TokenId};
use crate::syntax::Notation;

pub(super) struct Evidence<'a> {
    machine: &'a Machine,
    flow: &'a Flow,
    /// Its first two moves are the ones that the readings make.
    pub clash: Clash,
    pub readings: Option<[Reading; 2]>,
    /// Whether both are readings of one sentence.
    pub is_ambiguous: bool,
}

impl<'a> Evidence<'a> {
    /// Looks for one sentence with two trees, and else for two that agree on `cap` tokens after the choice.
    pub fn find(witnesses: &Witnesses<'a>, clash: &Clash, cap: usize) -> Self {
        let (clash, readings) = match witnesses.ambiguity(clash, |_| true) {
            Some((clash, readings)) => (clash, Some(readings)),
            None => (clash.clone(), witnesses.find(clash, Goal::Lookahead(cap))),
        };
        Self {
            machine: witnesses.machine,
            flow: witnesses.flow,
            clash,
            is_ambiguous: readings
                .as_ref()
                .is_some_and(|[first, second]| first.tokens == second.tokens),
            readings,
        }
    }

    pub fn rule(&self) -> RuleId {
        self.machine.unit_of(self.clash.state).rule
    }

    pub fn token(&self) -> TokenId {
        self.clash.word[0]
    }

    pub fn step(&self, side: usize) -> &'a Move {
        self.machine
            .step((self.clash.state, self.clash.moves[side]))
    }

    /// Whether a side can take the token itself, and need not leave it to what follows.
    pub fn starts(&self, side: usize) -> bool {
        self.flow
            .move_starts_with(self.machine, self.step(side), self.token())
    }

    /// Whether a side calls a rule that can only match nothing before the token.
    pub fn calls_empty_rule(&self, side: usize) -> bool {
        let Action::Call(callee) = self.step(side).action else {
            return false;
        };
        let start = self.machine.units[callee].start;
        self.flow.nullable[start] && !self.flow.first[start].contains(self.token().0)
    }

    /// The token, without the space before it.
    pub fn token_kind(&self) -> TokenId {
        self.machine.kind(self.token())
    }

    /// The least lookahead that makes the decision, if any does.
    pub fn needed_lookahead(&self) -> Option<usize> {
        if self.is_ambiguous {
            return None;
        }
        Decisions::needed(self.machine, self.flow, self.clash.state)
    }

    /// `needed` is [`Self::needed_lookahead`].
    pub fn diagnostic(
        &self,
        written: &Written<'_>,
        examples: &Examples<'_>,
        cap: usize,
        needed: Option<usize>,
    ) -> Diagnostic {
        let grammar = written.plain.grammar;
        let rule = &grammar.rules[self.rule()];
        let name = &rule.name;
        let token = grammar.token_words(self.token());
        let message = match (self.clash.cause, cap) {
            _ if self.is_ambiguous => {
                format!("`{name}` is ambiguous: it has two readings of the same input")
            }
            (Cause::Work, _) | (_, 1) => format!("`{name}` cannot decide what to do at {token}"),
            _ => format!(
                "`{name}` cannot decide what to do at {token}, even with {cap} tokens of lookahead"
            ),
        };
        let mut error = Diagnostic::new(Code::Conflict, rule.span, message);
        error.labels.clear();
        for side in 0..2 {
            self.label(&mut error, written, side);
        }
        let kind = if self.starts(0) && self.starts(1) {
            "FIRST/FIRST"
        } else {
            "FIRST/FOLLOW"
        };
        error.notes.push(format!("a {kind} conflict on {token}"));
        let plain = &written.plain;
        let is_own = |cycle: &Vec<usize>| {
            cycle
                .iter()
                .any(|&rule| plain.rules[rule].owner == self.rule())
        };
        if let Some(cycle) = written.left_recursive_rules().into_iter().find(is_own) {
            error.notes.push(format!(
                "`{name}` is left-recursive: {}",
                plain.cycle_text(&cycle)
            ));
        }
        self.show_input(&mut error, written, examples);
        if self.is_ambiguous
            && grammar.notation == Notation::Ll
            && self.starts(0)
            && self.starts(1)
            && self.has_one_wide_side()
        {
            error.notes.push(format!(
                "a guard, as in `!{}`, keeps one side from starting with that token",
                grammar.token_text(self.machine.kind(self.token()))
            ));
        }
        if self.clash.cause == Cause::Work && !self.is_ambiguous {
            error
                .notes
                .push("working out the lookahead took too many steps".into());
        } else if needed.is_none() && !self.is_ambiguous {
            let most = limits::LOOKAHEAD;
            error.notes.push(format!("no lookahead up to {most} was found to decide it, and no input with two trees either"));
        }
        error
    }

    /// Whether just one side can start with other tokens too.
    fn has_one_wide_side(&self) -> bool {
        let is_wide = |side| {
            self.flow
                .move_first(self.machine, self.step(side))
                .iter()
                .any(|column| self.machine.kind(TokenId(column)) != self.machine.kind(self.token()))
        };
        is_wide(0) != is_wide(1)
    }

    fn show_input(&self, error: &mut Diagnostic, written: &Written<'_>, examples: &Examples<'_>) {
        let Some(readings) = &self.readings else {
            if self.clash.cause != Cause::Work {
                let note = "no single input was found: the callers of the rule may only clash when taken together";
                error.notes.push(note.into());
            }
            return;
        };
        let shown = if self.is_ambiguous {
            &readings[..1]
        } else {
            &readings[..]
        };
        error.examples = shown
            .iter()
            .map(|reading| examples.text(&reading.tokens))
            .collect();
        let [first, second] = readings.each_ref().map(|reading| examples.dotted(reading));
        if !self.is_ambiguous {
            error.notes.push(format!(
                "the choice is at the dot:\nfirst:  {first}\nsecond: {second}"
            ));
        } else if let Some([first, second]) = two_trees(written.plain.grammar, examples, readings) {
            error
                .notes
                .push(format!("first:  {first}\nsecond: {second}"));
            error.trees = vec![first, second];
            error.whole_trees = whole_trees(written.plain.grammar, examples, readings);
        } else {
            error.notes.push(format!(
                "they part at the dot: {first}\nthey differ inside rules that make no node"
            ));
        }
    }

    fn label(&self, error: &mut Diagnostic, written: &Written<'_>, side: usize) {
        let grammar = written.plain.grammar;
        let rule = &grammar.rules[self.rule()];
        let token = grammar.token_words(self.token());
        let step = self.step(side);
        let words = match step.action {
            Action::Exit(_) => format!("`{}` can end", rule.name),
            Action::Close { .. } => "this alternative can end".to_string(),
            _ if self.starts(side) => "this can be taken".to_string(),
            _ => "this can match nothing".to_string(),
        };
        let words = if side == 0 {
            format!("at {token}, {words}")
        } else {
            format!("or {words}")
        };
        error.labels.push((step.span().unwrap_or(rule.span), words));
        if !self.starts(side)
            && let Some(taker) = self
                .readings
                .as_ref()
                .and_then(|readings| readings[side].taker)
            && error.labels.iter().all(|(span, _)| *span != taker)
        {
            error
                .labels
                .push((taker, format!("and {token} is then taken here")));
        }
    }
}
