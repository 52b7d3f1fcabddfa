//! Chooses what to try against each clash: copies of a rule for its contexts, or substitution.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::instantiate::Plan;
use super::nfa::Nfa;
use super::{Automaton, Conflict};
use crate::analysis::lookahead::{Cause, Clash};
use crate::analysis::machine::{Action, Move, UnitId};
use crate::analysis::witness::{Goal, Witnesses};
use crate::analysis::written::Written;
use crate::base::graph;
use crate::grammar::RuleId;

/// The most calls that make a context.
const MAX_CONTEXT: usize = 4;
/// The most rules that are substituted inside each other.
const MAX_PATH: usize = 32;
/// The most searches for examples in all rounds.
const MAX_SEARCHES: usize = 300;

/// What stays the same about a clash from round to round: its rule, and the outermost places of its moves.
type Key = (RuleId, BTreeSet<usize>);

pub(super) struct Remedies<'a> {
    written: &'a Written<'a>,
    nfa: &'a Nfa,
    corners: Vec<Vec<usize>>,
    pub plan: Plan,
    /// The plan of the last machine that was within the limits.
    last_good: Plan,
    /// The rules for which nothing more is tried.
    frozen: BTreeSet<RuleId>,
    first_seen: BTreeMap<Key, Conflict>,
    ambiguous: BTreeSet<Key>,
    searches: usize,
}

impl<'a> Remedies<'a> {
    pub fn new(written: &'a Written<'a>, nfa: &'a Nfa) -> Self {
        Self {
            written,
            nfa,
            corners: written.left_corners(),
            plan: Plan::default(),
            last_good: Plan::default(),
            frozen: BTreeSet::new(),
            first_seen: BTreeMap::new(),
            ambiguous: BTreeSet::new(),
            searches: 0,
        }
    }

    /// Extends the plan against a machine's clashes, if `may_extend`. False if the plan stays as it is.
    pub fn try_more(&mut self, automaton: &Rc<Automaton>, may_extend: bool) -> bool {
        self.last_good = self.plan.clone();
        let witnesses =
            std::cell::LazyCell::new(|| Witnesses::new(&automaton.machine, &automaton.flow));
        let mut extended = false;
        for clash in &automaton.decisions.clashes {
            let key = key(automaton, clash);
            self.first_seen
                .entry(key.clone())
                .or_insert_with(|| (Rc::clone(automaton), clash.clone()));
            if !may_extend || self.ambiguous.contains(&key) {
                continue;
            }
            // Two trees that differ only in hidden rules become one when those are substituted.
            let may_be_ambiguous =
                clash.cause == Cause::Merged && !self.involves_hidden(automaton, clash);
            let mut finds = |goal| {
                self.searches += 1;
                (self.searches <= MAX_SEARCHES).then(|| witnesses.find(clash, goal).is_some())
            };
            if may_be_ambiguous && finds(Goal::Ambiguity) == Some(true) {
                self.ambiguous.insert(key);
                continue;
            }
            let is_spurious = clash.escapes
                && finds(Goal::Lookahead(self.written.plain.grammar.lookahead)) != Some(true);
            let unit = automaton.machine.states[clash.state].unit;
            extended |= is_spurious && self.copy(automaton, unit)
                || self.substitute(automaton, clash)
                || self.lift(automaton, clash);
        }
        extended
    }

    fn involves_hidden(&self, automaton: &Automaton, clash: &Clash) -> bool {
        let is_hidden = |step: &Move| matches!(step.action, Action::Call(unit) if self.is_hidden(automaton, unit));
        moves(automaton, clash).any(is_hidden)
    }

    fn is_hidden(&self, automaton: &Automaton, unit: UnitId) -> bool {
        self.written.plain.grammar.rules[automaton.machine.units[unit].rule].is_hidden
    }

    /// Tells a unit's contexts apart by one more call, for which its callers must know one less.
    fn copy(&mut self, automaton: &Automaton, unit: UnitId) -> bool {
        let rule = automaton.machine.units[unit].rule;
        let depth = 1 + self.last_good.context.get(&rule).copied().unwrap_or(0);
        if depth > MAX_CONTEXT || self.frozen.contains(&rule) {
            return false;
        }
        let mut units = BTreeSet::from([unit]);
        for depth in (1..=depth).rev() {
            for unit in units
                .iter()
                .map(|&unit| &automaton.machine.units[unit])
                .filter(|unit| unit.is_whole_rule)
            {
                self.plan
                    .context
                    .entry(unit.rule)
                    .and_modify(|known| *known = depth.max(*known))
                    .or_insert(depth);
            }
            let sites = units.iter().flat_map(|&unit| &automaton.flow.sites[unit]);
            units = sites
                .map(|site| automaton.machine.states[site.0].unit)
                .collect();
        }
        true
    }

    /// Substitutes the clashing calls, save those that another may begin with: they can be shared whole.
    fn substitute(&mut self, automaton: &Automaton, clash: &Clash) -> bool {
        let machine = &automaton.machine;
        let callee = |step: &Move| {
            if let Action::Call(unit) = step.action {
                Some(machine.units[unit].rule.0)
            } else {
                None
            }
        };
        let callees: Vec<_> = moves(automaton, clash).filter_map(callee).collect();
        let begins_with = |a, b| graph::path(&self.corners, a, b).is_some();
        // Against a move that ends something, a rule helps only if it too can end something before its first token.
        let reads = moves(automaton, clash)
            .all(|step| matches!(step.action, Action::Shift(_) | Action::Call(_)));
        let helps = |rule: usize| {
            let reached = graph::reachable(&self.corners, [rule]);
            let mut rules = self.written.plain.grammar.rule_ids();
            (reads || rules.any(|rule| reached[rule] && self.written.is_nullable(rule)))
                && !callees.iter().any(|&other| {
                    other != rule && begins_with(other, rule) && !begins_with(rule, other)
                })
        };
        let calls: Vec<_> = moves(automaton, clash)
            .filter(|step| callee(step).is_some_and(helps))
            .collect();
        calls.into_iter().fold(false, |extended, step| {
            self.add(machine.unit_of(clash.state).rule, step) | extended
        })
    }

    /// Substitutes a hidden rule into its callers, where it can end without deciding that it has.
    fn lift(&mut self, automaton: &Automaton, clash: &Clash) -> bool {
        let machine = &automaton.machine;
        let unit = machine.states[clash.state].unit;
        let sites = automaton.flow.sites[unit].iter().filter(|_| clash.escapes);
        self.is_hidden(automaton, unit)
            && sites.fold(false, |extended, &site| {
                self.add(machine.unit_of(site.0).rule, machine.step(site)) | extended
            })
    }

    fn add(&mut self, into: RuleId, call: &Move) -> bool {
        let mut extended = false;
        for path in call
            .origins
            .iter()
            .map(|origin| &origin.path)
            .filter(|_| !self.frozen.contains(&into))
        {
            // A call that is substituted inside itself a second time would go on for ever.
            let repeats = path
                .iter()
                .filter(|&place| Some(place) == path.last())
                .count();
            if path.len() <= MAX_PATH
                && repeats <= 2
                && !self
                    .last_good
                    .substitutions
                    .get(&into)
                    .is_some_and(|all| all.contains(path))
            {
                self.plan
                    .substitutions
                    .entry(into)
                    .or_default()
                    .insert(path.clone());
                extended = true;
            }
        }
        extended
    }

    /// Takes back what made a rule overflow, or if nothing was added to that rule, all of the last round.
    pub fn retract(&mut self, rule: RuleId) -> bool {
        let (plan, good) = (&mut self.plan, &self.last_good);
        let grown = plan
            .substitutions
            .iter()
            .filter(|(rule, all)| good.substitutions.get(rule) != Some(all))
            .map(|(&rule, _)| rule);
        let copied = plan
            .context
            .iter()
            .filter(|(rule, depth)| good.context.get(rule) != Some(depth))
            .map(|(&rule, _)| rule);
        let grown: Vec<_> = grown.collect();
        let changed: Vec<_> = grown.iter().copied().chain(copied).collect();
        if grown.contains(&rule) {
            plan.substitutions.insert(
                rule,
                good.substitutions.get(&rule).cloned().unwrap_or_default(),
            );
            plan.substitutions.retain(|_, all| !all.is_empty());
            self.frozen.insert(rule);
        } else {
            *plan = good.clone();
            self.frozen.extend(&changed);
        }
        !changed.is_empty()
    }

    /// The clashes that are left, each as it was before anything was tried, which is nearest to the grammar.
    pub fn conflicts(&self, automaton: &Automaton) -> Vec<Conflict> {
        let keys: BTreeSet<_> = automaton
            .decisions
            .clashes
            .iter()
            .map(|clash| key(automaton, clash))
            .collect();
        keys.iter()
            .filter_map(|key| self.first_seen.get(key).cloned())
            .collect()
    }

    pub fn substituted(&self) -> BTreeMap<RuleId, Vec<RuleId>> {
        let rules = |paths: &BTreeSet<Vec<usize>>| {
            let rules = paths
                .iter()
                .filter_map(|path| Some(self.nfa.call(*path.last()?)?.0));
            rules.collect::<BTreeSet<_>>().into_iter().collect()
        };
        self.plan
            .substitutions
            .iter()
            .map(|(&rule, paths)| (rule, rules(paths)))
            .collect()
    }
}

fn moves<'a>(automaton: &'a Automaton, clash: &'a Clash) -> impl Iterator<Item = &'a Move> {
    clash
        .moves
        .iter()
        .map(|&index| automaton.machine.step((clash.state, index)))
}

fn key(automaton: &Automaton, clash: &Clash) -> Key {
    let places =
        moves(automaton, clash).flat_map(|step| step.origins.iter().map(|origin| origin.path[0]));
    (
        automaton.machine.unit_of(clash.state).rule,
        places.collect(),
    )
}
