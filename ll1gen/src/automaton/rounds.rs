//! Builds the parser's machine in rounds. Each round tries remedies against the clashes of the round before, until no
//! clash is left, no remedy is left, or the budget is spent.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::ambiguities::ambiguities;
use super::columns::Columns;
use super::determinise::{Determiniser, Overflow};
use super::left::LeftRecursion;
use super::nfa::Nfa;
use super::remedy::Remedies;
use super::{Automaton, Conflict, Outcome, Rewrites, guards, idle, instantiate, order, preference};
use crate::analysis::flow::Flow;
use crate::analysis::lookahead::{Clash, Decisions, Policy, Waste};
use crate::analysis::machine::{Action, Machine, StateId};
use crate::analysis::witness::Witnesses;
use crate::analysis::written::Written;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::interrupt::Interrupt;
use crate::base::limits;
use crate::base::progress::Progress;
use crate::grammar::{Ambiguity, Grammar, RuleId, TokenId};

/// With more places than this, a grammar in which every decision may be left to the runtime is built in one round.
/// The substitutions of [`super::corners`] do nearly all that remedies would, and each further round would take as long
/// as the first.
const LARGE_GRAMMAR: usize = 600;
/// How often remedies are tried, at most; and how many states and lookahead steps all rounds may take.
/// Steps that were wasted on conflicts have a budget of their own, so that they cost other rules no round.
const MAX_ROUNDS: usize = 40;
const ROUNDS_WORK: usize = 3_000_000;
const ROUNDS_WASTE: usize = 9_000_000;
/// When the runtime can make all the decisions that are left, remedies only make the parser faster. Then
/// they get this many steps for each place in the grammar.
const OPTIONAL_WORK: usize = 2_000;
/// The most conflicts that one round tries to mend.
const MAX_CONFLICTS: usize = 3_000;
/// To put readings in order, single places are kept from sharing moves. After this many rounds of that, whole rules are
/// left unfactored.
const ORDER_ROUNDS: usize = 4;

/// Builds the parser. It fails only if the grammar is past a limit.
///
/// `soft` has, for each token, the soft keywords that it also stands for. The grammar must have passed the checks.
pub fn build(written: &Written<'_>, soft: &[Vec<TokenId>]) -> Result<Outcome, Diagnostic> {
    let grammar = written.plain.grammar;
    let columns = Columns::new(grammar, soft);
    let nfa = Nfa::new(&columns);
    let left = LeftRecursion::new(grammar, &nfa);
    guards::check(written, &columns, &nfa, &left)?;
    let mut rounds = Rounds::new(written, &columns, &nfa, &left);
    let automaton = rounds.settle()?;
    let (mut automaton, clashes) = rounds.find_conflicts(automaton)?;
    if clashes.is_empty() {
        automaton = rounds.put_in_order(automaton)?;
    }
    let remarks = if automaton.decisions.is_complete(&automaton.machine) {
        rounds.remarks(written, &columns, &automaton)
    } else if clashes.is_empty() {
        return Err(lookahead_limit(grammar, &automaton));
    } else {
        Diagnostics::default()
    };
    Ok(Outcome {
        conflicts: conflicts(grammar, &left, clashes),
        remarks,
        work: rounds.all_work(),
        rewrites: rounds.into_rewrites(written, &automaton),
        automaton,
    })
}

/// Clashes, each with the machine in which it first showed.
type Clashes = Vec<(Rc<Automaton>, Clash)>;

struct Rounds<'a> {
    grammar: &'a Grammar,
    interrupt: &'a Interrupt,
    progress: &'a Progress,
    soft: &'a [Vec<TokenId>],
    nfa: &'a Nfa,
    left: &'a LeftRecursion,
    determiniser: Determiniser<'a>,
    remedies: Remedies<'a>,
    /// Whether the grammar is built without remedies; see [`LARGE_GRAMMAR`].
    is_large: bool,
    max_states: usize,
    /// Whether lookahead goes as far as it can before it forks. That takes time, so it is false while remedies are
    /// tried, since those machines are thrown away.
    puts_off_forks: bool,
    /// Whether a bounded decision may guess by a `@prefer` that a rival enters in another rule. It is set only after
    /// the remedies have failed, since a guess can lose sentences.
    trusts_later_prefers: bool,
    waste: Waste,
    work: usize,
    wasted: usize,
}

impl<'a> Rounds<'a> {
    fn new(
        written: &'a Written<'a>,
        columns: &'a Columns<'a>,
        nfa: &'a Nfa,
        left: &'a LeftRecursion,
    ) -> Self {
        let grammar = written.plain.grammar;
        let is_large = nfa.places.len() > LARGE_GRAMMAR
            && grammar.rule_ids().all(|rule| grammar.is_unbounded(rule));
        Self {
            grammar,
            interrupt: &written.interrupt,
            progress: &written.progress,
            soft: &columns.also_taken,
            nfa,
            left,
            determiniser: Determiniser::new(written, columns, nfa, left),
            remedies: Remedies::new(written, nfa),
            is_large,
            max_states: limits::PARSER_STATES,
            puts_off_forks: is_large,
            trusts_later_prefers: false,
            waste: Waste::new(),
            work: 0,
            wasted: 0,
        }
    }

    /// Makes the machine again until neither remedies nor `@prefer` can remove more clashes.
    fn settle(&mut self) -> Result<Rc<Automaton>, Diagnostic> {
        loop {
            let automaton = if self.is_large {
                self.make()?
            } else {
                self.try_remedies()?
            };
            if order::separate_by_preference(self.grammar, &automaton, &mut self.remedies.plan) {
                self.remedies.keep();
            } else if !self.trusts_later_prefers && has_later_prefer_in_conflict(&automaton) {
                self.trusts_later_prefers = true;
            } else {
                return Ok(automaton);
            }
        }
    }

    fn try_remedies(&mut self) -> Result<Rc<Automaton>, Diagnostic> {
        let mut round = 0;
        loop {
            let automaton = self.make()?;
            // Remedies may not make the machine much larger than it was at first.
            self.max_states = self
                .max_states
                .min(20_000 + 10 * automaton.machine.states.len());
            let is_worthwhile = automaton.conflicts().next().is_some()
                || self.all_work() < OPTIONAL_WORK * self.nfa.places.len();
            let may_extend = is_worthwhile
                && round < MAX_ROUNDS
                && self.work < ROUNDS_WORK
                && self.wasted < ROUNDS_WASTE;
            if automaton.decisions.clashes.is_empty()
                || !self.remedies.try_more(&automaton, may_extend)
            {
                return Ok(automaton);
            }
            round += 1;
        }
    }

    /// Finds the clashes to report: those that the runtime may not decide, and those that it may decide but that are
    /// proved ambiguous. It also returns the machine to go on with, which may have fewer remedies than the given one.
    fn find_conflicts(
        &mut self,
        mut automaton: Rc<Automaton>,
    ) -> Result<(Rc<Automaton>, Clashes), Diagnostic> {
        let mut clashes = self.remedies.conflicts(&automaton);
        self.puts_off_forks = true;
        if !automaton
            .decisions
            .clashes
            .iter()
            .any(|clash| clash.is_unbounded)
        {
            return Ok((automaton, clashes));
        }
        if !self.is_large {
            automaton = self.drop_futile_remedies(&automaton)?;
        }
        if self.grammar.ambiguity != Ambiguity::First {
            let witnesses = Witnesses::new(&automaton.machine, &automaton.flow);
            let found = ambiguities(self.grammar, &automaton, &witnesses).collect::<Vec<_>>();
            self.remedies.work += witnesses.work.get();
            clashes.extend(
                found
                    .into_iter()
                    .map(|clash| (Rc::clone(&automaton), clash)),
            );
        }
        Ok((automaton, clashes))
    }

    /// The diagnostics about the grammar's `@prefer`s and precedences. The machine's decisions must be complete.
    fn remarks(
        &self,
        written: &Written<'_>,
        columns: &Columns<'_>,
        automaton: &Automaton,
    ) -> Diagnostics {
        let mut remarks = Diagnostics::default();
        let settling = &automaton.decisions.settling;
        idle::warn_of_idle_marks(
            written,
            columns,
            self.nfa,
            self.left,
            settling,
            &mut remarks,
        );
        preference::check(self.grammar, self.nfa, self.left, automaton, &mut remarks);
        self.determiniser.precedence.warn_of_unused(&mut remarks);
        remarks
    }

    /// Sums up what was done to the grammar to make the final machine.
    fn into_rewrites(self, written: &Written<'_>, automaton: &Automaton) -> Rewrites {
        let grammar = self.grammar;
        let is_left_recursive =
            |&rule: &RuleId| self.left.group[rule].is_some() && written.is_used(rule);
        let by_order = &automaton.decisions.by_order;
        let rules_by_order: BTreeSet<_> = by_order
            .iter()
            .filter(|_| grammar.ambiguity == Ambiguity::First)
            .map(|&(state, _)| automaton.machine.unit_of(state).rule)
            .collect();
        Rewrites {
            left_recursive: grammar.rule_ids().filter(is_left_recursive).collect(),
            with_precedence: self.determiniser.precedence.rules(),
            factored: self.determiniser.factored.into_iter().collect(),
            substituted: self.remedies.substituted(self.determiniser.shared),
            copied: self.remedies.plan.context.keys().copied().collect(),
            by_order: rules_by_order.into_iter().collect(),
            may_reorder: grammar.ambiguity == Ambiguity::Unordered && !by_order.is_empty(),
        }
    }

    fn all_work(&self) -> usize {
        self.work + self.wasted + self.remedies.work + self.determiniser.work
    }

    /// Makes the machine again with only the remedies that proved useful. If that machine has more conflicts, all the
    /// remedies are kept.
    fn drop_futile_remedies(&mut self, automaton: &Automaton) -> Result<Rc<Automaton>, Diagnostic> {
        let useful = self.remedies.useful_plan(automaton);
        let whole = std::mem::replace(&mut self.remedies.plan, useful);
        let smaller = self.make()?;
        if smaller.conflicts().count() > automaton.conflicts().count() {
            self.remedies.plan = whole;
            return self.make();
        }
        Ok(smaller)
    }

    /// Makes the machine again until it chooses the right tree of an ambiguous input: by `@prefer`, and then by the
    /// order of the alternatives, unless the grammar is `unordered`.
    fn put_in_order(&mut self, mut automaton: Rc<Automaton>) -> Result<Rc<Automaton>, Diagnostic> {
        let gives_first_tree = self.grammar.ambiguity != Ambiguity::Unordered;
        self.max_states = limits::PARSER_STATES;
        for round in 0.. {
            let plan = &mut self.remedies.plan;
            let has_changed = order::separate_by_preference(self.grammar, &automaton, plan)
                || gives_first_tree
                    && order::separate_by_order(
                        self.grammar,
                        &automaton,
                        plan,
                        round >= ORDER_ROUNDS,
                    );
            if !has_changed {
                break;
            }
            // The right tree depends on this change to the plan, so it must not be taken back as a remedy can be.
            self.remedies.keep();
            automaton = self.make()?;
        }
        Ok(automaton)
    }

    /// Makes the machine of the present plan. Remedies that make it too large are taken back.
    fn make(&mut self) -> Result<Rc<Automaton>, Diagnostic> {
        let machine = loop {
            self.interrupt.check()?;
            match instantiate::machine(
                &mut self.determiniser,
                &self.remedies.plan,
                self.soft,
                self.max_states,
            ) {
                Ok(machine) => break machine,
                Err(Overflow(rule))
                    if self.remedies.retract(rule) || self.remedies.unfactor(rule) => {}
                Err(Overflow(rule)) => {
                    let span = self.grammar.rules[rule].span;
                    return Err(Diagnostic::limit(
                        span,
                        "states in the parser",
                        limits::PARSER_STATES,
                    ));
                }
            }
        };
        let flow = Flow::new(&machine);
        let policy = Policy {
            cap: self.grammar.lookahead,
            is_unbounded: &|state, rivals| {
                is_unbounded(self.grammar, self.nfa, &machine, state, rivals)
            },
            takes_first: self.grammar.ambiguity == Ambiguity::First,
            trusts_later_prefers: self.trusts_later_prefers,
            puts_off_forks: self.puts_off_forks,
            max_conflicts: MAX_CONFLICTS,
            progress: Some(self.progress),
        };
        let decisions = Decisions::new(&machine, &flow, policy, &mut self.waste);
        self.work += 10 * machine.states.len() + decisions.work - decisions.wasted;
        self.wasted += decisions.wasted;
        Ok(Rc::new(Automaton {
            machine,
            flow,
            decisions,
        }))
    }
}

/// The error for a machine whose lookahead ran out of steps. It points at the rule where the work stopped.
fn lookahead_limit(grammar: &Grammar, automaton: &Automaton) -> Diagnostic {
    let last = StateId(automaton.decisions.by_state.len() - 1);
    let rule = &grammar.rules[automaton.machine.unit_of(last).rule];
    Diagnostic::limit(
        rule.span,
        "steps in working out the lookahead",
        limits::LOOKAHEAD_WORK,
    )
}

/// Whether a rival in some conflict can go on to enter a `@prefer` before its first token.
fn has_later_prefer_in_conflict(automaton: &Automaton) -> bool {
    let Automaton { machine, flow, .. } = automaton;
    let Some(later) = &flow.later_prefers else {
        return false;
    };
    automaton.conflicts().any(|clash| {
        let mut rivals = clash.moves.iter();
        rivals.any(|&index| {
            later.is_possible(machine, flow, (clash.state, index), clash.word[0], true)
        })
    })
}

/// Whether the runtime may choose among some of a state's moves. A rule's decisions stay its own where it
/// is substituted, or is a left corner of the rule that was called.
fn is_unbounded(
    grammar: &Grammar,
    nfa: &Nfa,
    machine: &Machine,
    state: StateId,
    rivals: &[usize],
) -> bool {
    if grammar.is_unbounded(machine.unit_of(state).rule) {
        return true;
    }
    let origins = rivals
        .iter()
        .flat_map(|&index| machine.step((state, index)).origins.iter());
    let paths: Vec<_> = origins.map(|origin| &origin.path[..]).collect();
    paths.iter().any(|path| {
        let is_shared =
            |&depth: &usize| paths.iter().all(|other| other.starts_with(&path[..depth]));
        let mut depths = (0..path.len()).take_while(is_shared);
        depths.any(|depth| grammar.is_unbounded(nfa.places[path[depth]].rule))
    })
}

/// Adds to each clash what its explanation needs to know about left recursion.
fn conflicts(grammar: &Grammar, left: &LeftRecursion, clashes: Clashes) -> Vec<Conflict> {
    let operands = left_operands(grammar, left);
    let conflict = |(automaton, clash): (Rc<Automaton>, Clash)| Conflict {
        after_operand: after_operand(&automaton.machine, &clash, &operands),
        automaton,
        clash,
    };
    clashes.into_iter().map(conflict).collect()
}

/// For each place that comes right after a left operand, that operand's rule.
fn left_operands(grammar: &Grammar, left: &LeftRecursion) -> HashMap<usize, RuleId> {
    let places = |rule: RuleId| {
        left.after[rule]
            .iter()
            .map(move |next_place| (next_place.place, rule))
    };
    grammar.rule_ids().flat_map(places).collect()
}

fn after_operand(
    machine: &Machine,
    clash: &Clash,
    operands: &HashMap<usize, RuleId>,
) -> Option<RuleId> {
    let rivals = clash
        .moves
        .iter()
        .map(|&index| machine.step((clash.state, index)));
    let (ending, reading): (Vec<_>, Vec<_>) =
        rivals.partition(|step| matches!(step.action, Action::Exit(_) | Action::Close { .. }));
    let mut origins = reading.iter().flat_map(|step| step.origins.iter());
    let operand = origins.find_map(|origin| operands.get(origin.path.last()?));
    operand.copied().filter(|_| !ending.is_empty())
}
