//! Makes the machine again and again, until its plan is as good as it gets.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::columns::Columns;
use super::determinise::{Determiniser, Overflow};
use super::left::LeftRecursion;
use super::nfa::Nfa;
use super::remedy::Remedies;
use super::{Automaton, Conflict, Outcome, Rewrites, guards, instantiate, order, preference};
use crate::analysis::flow::Flow;
use crate::analysis::lookahead::{Clash, Decisions, Policy, Waste};
use crate::analysis::machine::{Action, Machine, StateId};
use crate::analysis::reading::Reading;
use crate::analysis::witness::Witnesses;
use crate::analysis::written::Written;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::interrupt::Interrupt;
use crate::base::limits;
use crate::grammar::{Ambiguity, Grammar, RuleId, TokenId};

/// With more places than this, a grammar in which every decision may be left to the runtime is built in one round.
/// Its shared corners do nearly all that remedies would, and each further round would take as long again.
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
/// After this many rounds of keeping places apart, whole rules go unfactored.
const ORDER_ROUNDS: usize = 4;
/// The most unbounded decisions that are searched for an ambiguity, and the steps after which their copies are not.
const MAX_SEARCHED: usize = 200;
const REPEATED_SEARCH_WORK: usize = 300_000;

/// Builds the parser. It fails only if the grammar is past a limit.
///
/// `soft` has, for each token, the soft keywords that it also stands for. The grammar must have passed the checks.
pub fn build(written: &Written<'_>, soft: &[Vec<TokenId>]) -> Result<Outcome, Diagnostic> {
    let grammar = written.plain.grammar;
    let columns = Columns::new(grammar, soft);
    let nfa = Nfa::new(&columns);
    let left = LeftRecursion::new(grammar, &nfa);
    guards::check(written, &columns, &nfa, &left)?;
    let is_large = nfa.places.len() > LARGE_GRAMMAR
        && grammar.rule_ids().all(|rule| grammar.is_unbounded(rule));
    let mut rounds = Rounds {
        grammar,
        interrupt: &written.interrupt,
        soft: &columns.also_taken,
        nfa: &nfa,
        determiniser: Determiniser::new(written, &columns, &nfa, &left),
        remedies: Remedies::new(written, &nfa),
        max_states: limits::PARSER_STATES,
        puts_off_forks: is_large,
        trusts_later_prefers: false,
        waste: Waste::new(),
        work: 0,
        wasted: 0,
    };
    let mut automaton = rounds.settle(is_large)?;
    let mut clashes = rounds.remedies.conflicts(&automaton);
    rounds.puts_off_forks = true;
    if automaton
        .decisions
        .clashes
        .iter()
        .any(|clash| clash.is_unbounded)
    {
        if !is_large {
            automaton = rounds.drop_futile_remedies(&automaton)?;
        }
        if grammar.ambiguity != Ambiguity::First {
            let witnesses = Witnesses::new(&automaton.machine, &automaton.flow);
            let found = ambiguities(grammar, &automaton, &witnesses).into_iter();
            rounds.remedies.work += witnesses.work.get();
            clashes.extend(found.map(|clash| (Rc::clone(&automaton), clash)));
        }
    }
    let gives_first_tree = grammar.ambiguity != Ambiguity::Unordered;
    if clashes.is_empty() {
        automaton = rounds.put_in_order(automaton, gives_first_tree)?;
    }
    let mut remarks = Diagnostics::default();
    if automaton.decisions.is_complete(&automaton.machine) {
        preference::check(grammar, &nfa, &left, &automaton, &mut remarks);
        rounds.determiniser.precedence.warn_of_unused(&mut remarks);
    } else if clashes.is_empty() {
        let rule = automaton
            .machine
            .unit_of(StateId(automaton.decisions.by_state.len() - 1))
            .rule;
        let what = "steps in working out the lookahead";
        return Err(Diagnostic::limit(
            grammar.rules[rule].span,
            what,
            limits::LOOKAHEAD_WORK,
        ));
    }
    let operands = left_operands(grammar, &left);
    let conflict = |(automaton, clash): (Rc<Automaton>, Clash)| Conflict {
        after_operand: after_operand(&automaton.machine, &clash, &operands),
        automaton,
        clash,
    };
    let is_left_recursive = |&rule: &RuleId| left.group[rule].is_some() && written.is_used(rule);
    let by_order = automaton
        .decisions
        .by_order
        .iter()
        .filter(|_| grammar.ambiguity == Ambiguity::First);
    let by_order: BTreeSet<_> = by_order
        .map(|&(state, _)| automaton.machine.unit_of(state).rule)
        .collect();
    let work = rounds.all_work();
    let rewrites = Rewrites {
        left_recursive: grammar.rule_ids().filter(is_left_recursive).collect(),
        with_precedence: rounds.determiniser.precedence.rules(),
        factored: rounds.determiniser.factored.into_iter().collect(),
        substituted: rounds.remedies.substituted(rounds.determiniser.shared),
        copied: rounds.remedies.plan.context.keys().copied().collect(),
        by_order: by_order.into_iter().collect(),
        may_reorder: !gives_first_tree && !automaton.decisions.by_order.is_empty(),
    };
    Ok(Outcome {
        automaton,
        rewrites,
        conflicts: clashes.into_iter().map(conflict).collect(),
        remarks,
        work,
    })
}

struct Rounds<'a> {
    grammar: &'a Grammar,
    interrupt: &'a Interrupt,
    soft: &'a [Vec<TokenId>],
    nfa: &'a Nfa,
    determiniser: Determiniser<'a>,
    remedies: Remedies<'a>,
    max_states: usize,
    /// False while remedies are tried, since those machines are thrown away.
    puts_off_forks: bool,
    /// Whether a bounded decision may guess by a `@prefer` that a rival enters in another rule. It is set only after the
    /// remedies have failed, since a guess can lose sentences.
    trusts_later_prefers: bool,
    waste: Waste,
    work: usize,
    wasted: usize,
}

impl Rounds<'_> {
    /// The machine with as few clashes as remedies and `@prefer` can leave.
    fn settle(&mut self, is_large: bool) -> Result<Rc<Automaton>, Diagnostic> {
        loop {
            let automaton = if is_large {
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

    fn all_work(&self) -> usize {
        self.work + self.wasted + self.remedies.work + self.determiniser.work
    }

    /// The machine of the useful remedies alone, unless that has conflicts which the others had removed.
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

    /// The machine that gives the right one of several trees: by `@prefer`, and with `gives_first_tree` by order too.
    fn put_in_order(
        &mut self,
        mut automaton: Rc<Automaton>,
        gives_first_tree: bool,
    ) -> Result<Rc<Automaton>, Diagnostic> {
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
            // Unlike a remedy, this cannot be taken back.
            self.remedies.keep();
            automaton = self.make()?;
        }
        Ok(automaton)
    }

    /// The machine of the present plan, or of as much of it as fits the limits.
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

/// The unbounded decisions at which a sentence with two trees is found.
fn ambiguities(grammar: &Grammar, automaton: &Automaton, witnesses: &Witnesses<'_>) -> Vec<Clash> {
    let machine = &automaton.machine;
    let is_ambiguous = |[first, second]: &[Reading; 2]| {
        first.tree(grammar) != second.tree(grammar) && !first.is_ranked_with(second, machine)
    };
    // The copies of a rule for its precedence levels have the same clashes.
    let mut seen = HashSet::new();
    let spans = |clash: &Clash| {
        let moves = clash
            .moves
            .iter()
            .map(|&index| machine.step((clash.state, index)));
        Vec::from_iter(moves.map(|step| step.span()))
    };
    let is_new = |clash: &&Clash| {
        clash.is_unbounded && seen.insert((machine.unit_of(clash.state).rule, spans(clash)))
    };
    let clashes = automaton.decisions.clashes.iter().filter(is_new);
    // So have, mostly, its copies for flags. Those are searched last, and only while that is cheap.
    let mut originals = HashSet::new();
    let (first, repeated): (Vec<_>, Vec<_>) = clashes.partition(|clash| {
        let rule = &grammar.rules[machine.unit_of(clash.state).rule];
        originals.insert((rule.original, spans(clash)))
    });
    let repeated = repeated
        .into_iter()
        .take_while(|_| witnesses.work.get() < REPEATED_SEARCH_WORK);
    first
        .into_iter()
        .chain(repeated)
        .take(MAX_SEARCHED)
        .filter_map(|clash| Some(witnesses.ambiguity(clash, is_ambiguous)?.0))
        .collect()
}

/// For each place that comes right after a left operand, that operand's rule.
fn left_operands(grammar: &Grammar, left: &LeftRecursion) -> HashMap<usize, RuleId> {
    let places = |rule: RuleId| left.after[rule].iter().map(move |leaf| (leaf.place, rule));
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
