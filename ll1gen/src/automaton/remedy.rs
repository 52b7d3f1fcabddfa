//! Chooses what to try against each clash.
//!
//! Two kinds of clash go away if the machine is made differently:
//!
//! - The rivals are calls that begin alike, as in `s = p | q; p = x "a"; q = x "b";`. *Substituting* `p`
//!   and `q` into `s` lets them share the `x`.
//! - The lookahead ran past the rule's end, and mixed what follows different calls of it. A *copy* of the
//!   rule for each call keeps those apart.
//!
//! Each round adds to a plan, and the machine is made again, until no clash is left or nothing new can be
//! tried. What made a diagram too large is taken back.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Automaton;
use super::determinise::Recipe;
use super::instantiate::Plan;
use super::nfa::Nfa;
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
/// The most searches for examples in all rounds: for the clashes of one rule, and for all.
const RULE_SEARCHES: usize = 300;
const ALL_SEARCHES: usize = 900;

/// What stays the same about a clash from round to round: its rule, and the outermost places of its moves.
type ClashKey = (RuleId, BTreeSet<usize>);

pub(super) struct Remedies<'a> {
    written: &'a Written<'a>,
    nfa: &'a Nfa,
    corners: Vec<Vec<usize>>,
    pub plan: Plan,
    /// The plan of the last machine that was within the limits.
    last_good: Plan,
    /// The rules for which nothing more is tried.
    frozen: BTreeSet<RuleId>,
    first_seen: BTreeMap<ClashKey, (Rc<Automaton>, Clash)>,
    ambiguous: BTreeSet<ClashKey>,
    searches: BTreeMap<RuleId, usize>,
    /// For each rule, the copies that were made for the sake of its clashes.
    copies: BTreeMap<RuleId, Vec<(RuleId, usize)>>,
    /// The steps of the searches.
    pub work: usize,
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
            searches: BTreeMap::new(),
            copies: BTreeMap::new(),
            work: 0,
        }
    }

    /// Extends the plan against a machine's clashes, if `may_extend`. False if the plan stays as it is.
    pub fn try_more(&mut self, automaton: &Rc<Automaton>, may_extend: bool) -> bool {
        self.last_good = self.plan.clone();
        let witnesses = OnceCell::new();
        let is_real = |clash, goal| {
            let make = || Witnesses::new(&automaton.machine, &automaton.flow);
            witnesses.get_or_init(make).find(clash, goal).is_some()
        };
        let mut extended = false;
        for clash in &automaton.decisions.clashes {
            let key = key(automaton, clash);
            let first_seen = self.first_seen.entry(key.clone());
            first_seen.or_insert_with(|| (Rc::clone(automaton), clash.clone()));
            if !may_extend || self.ambiguous.contains(&key) {
                continue;
            }
            // Two trees that differ only in hidden rules become one when those are substituted.
            let may_be_ambiguous =
                clash.cause == Cause::Merged && !self.involves_hidden(automaton, clash);
            if may_be_ambiguous && self.may_search(key.0) && is_real(clash, Goal::Ambiguity) {
                self.ambiguous.insert(key);
                continue;
            }
            // If one real context has the clash, copies cannot remove it.
            let goal = Goal::Lookahead(self.written.plain.grammar.lookahead);
            let may_be_mixed = clash.escapes && !(self.may_search(key.0) && is_real(clash, goal));
            let unit = automaton.machine.states[clash.state].unit;
            extended |= may_be_mixed && self.copy(automaton, unit)
                || self.substitute(automaton, clash)
                || self.lift(automaton, clash);
        }
        self.work += witnesses.get().map_or(0, |witnesses| witnesses.work.get());
        extended
    }

    fn may_search(&mut self, rule: RuleId) -> bool {
        let total: usize = self.searches.values().sum();
        let own = self.searches.entry(rule).or_default();
        let is_allowed = *own < RULE_SEARCHES && total < ALL_SEARCHES;
        *own += usize::from(is_allowed);
        is_allowed
    }

    fn involves_hidden(&self, automaton: &Automaton, clash: &Clash) -> bool {
        let mut callees = moves(automaton, clash).filter_map(|step| callee(automaton, step));
        callees.any(|rule| self.written.plain.grammar.rules[rule].is_hidden)
    }

    /// Gives a unit's rule a copy for each chain of callers, one call longer than before. For a rule to
    /// know `n` of its callers, each of those must be copied by `n - 1` of its own.
    fn copy(&mut self, automaton: &Automaton, unit: UnitId) -> bool {
        let machine = &automaton.machine;
        let rule = machine.units[unit].rule;
        let depth = 1 + self.last_good.context.get(&rule).copied().unwrap_or(0);
        if depth > MAX_CONTEXT || self.frozen.contains(&rule) {
            return false;
        }
        let mut units = BTreeSet::from([unit]);
        for depth in (1..=depth).rev() {
            for unit in units
                .iter()
                .map(|&unit| &machine.units[unit])
                .filter(|unit| unit.is_whole_rule)
            {
                deepen(&mut self.plan, unit.rule, depth);
                self.copies
                    .entry(rule)
                    .or_default()
                    .push((unit.rule, depth));
            }
            let sites = units.iter().flat_map(|&unit| &automaton.flow.sites[unit]);
            units = sites.map(|site| machine.states[site.0].unit).collect();
        }
        true
    }

    /// Substitutes the clashing calls, save those that another may begin with: they can be shared whole.
    fn substitute(&mut self, automaton: &Automaton, clash: &Clash) -> bool {
        let rivals: Vec<_> = moves(automaton, clash).collect();
        let callees: Vec<_> = rivals
            .iter()
            .filter_map(|step| callee(automaton, step))
            .collect();
        let all_read = rivals
            .iter()
            .all(|step| matches!(step.action, Action::Shift(_) | Action::Call(_)));
        let into = automaton.machine.unit_of(clash.state).rule;
        let mut extended = false;
        for step in rivals {
            let Some(rule) = callee(automaton, step) else {
                continue;
            };
            let is_inner = callees.iter().any(|&other| {
                other != rule && self.begins_with(other, rule) && !self.begins_with(rule, other)
            });
            // Against a move that ends something, a rule helps only if it too can end something before its first token.
            if !is_inner && (all_read || self.may_begin_empty(rule)) {
                extended |= self.add(into, step);
            }
        }
        extended
    }

    fn begins_with(&self, outer: RuleId, inner: RuleId) -> bool {
        graph::path(&self.corners, outer.0, inner.0).is_some()
    }

    fn may_begin_empty(&self, rule: RuleId) -> bool {
        let reached = graph::reachable(&self.corners, [rule.0]);
        let mut rules = self.written.plain.grammar.rule_ids();
        rules.any(|rule| reached[rule] && self.written.is_nullable(rule))
    }

    /// Substitutes a hidden rule into its callers, where it can end without deciding that it has.
    fn lift(&mut self, automaton: &Automaton, clash: &Clash) -> bool {
        let machine = &automaton.machine;
        let unit = machine.states[clash.state].unit;
        if !clash.escapes || !self.written.plain.grammar.rules[machine.units[unit].rule].is_hidden {
            return false;
        }
        let mut extended = false;
        for &site in &automaton.flow.sites[unit] {
            extended |= self.add(machine.unit_of(site.0).rule, machine.step(site));
        }
        extended
    }

    fn add(&mut self, into: RuleId, call: &Move) -> bool {
        if self.frozen.contains(&into) {
            return false;
        }
        let before = self.last_good.recipes.get(&into);
        let mut extended = false;
        for path in call.origins.iter().map(|origin| &origin.path) {
            // A call that is substituted inside itself a second time would go on for ever.
            let repeats = path
                .iter()
                .filter(|&place| Some(place) == path.last())
                .count();
            let is_new = before.is_none_or(|recipe| !recipe.substitutions.contains(path));
            if is_new && path.len() <= MAX_PATH && repeats <= 2 {
                self.plan
                    .recipes
                    .entry(into)
                    .or_default()
                    .substitutions
                    .insert(path.clone());
                extended = true;
            }
        }
        extended
    }

    /// Takes back what made a rule overflow, or if nothing was added to that rule, all of the last round.
    /// False if there is nothing to take back.
    pub fn retract(&mut self, rule: RuleId) -> bool {
        let (plan, good) = (&mut self.plan, &self.last_good);
        if plan.recipes.get(&rule) != good.recipes.get(&rule) {
            plan.recipes.remove(&rule);
            plan.recipes
                .extend(good.recipes.get(&rule).map(|recipe| (rule, recipe.clone())));
            self.frozen.insert(rule);
            return true;
        }
        let has_changed = |rule: &&RuleId| {
            plan.recipes.get(rule) != good.recipes.get(rule)
                || plan.context.get(rule) != good.context.get(rule)
        };
        self.frozen.extend(
            plan.recipes
                .keys()
                .chain(plan.context.keys())
                .filter(has_changed),
        );
        std::mem::replace(plan, good.clone()) != *good
    }

    /// Gives up factoring a rule whose diagram is too large, if its decisions can be left to the runtime.
    pub fn unfactor(&mut self, rule: RuleId) -> bool {
        if !self.written.plain.grammar.is_unbounded(rule) {
            return false;
        }
        let before = self.plan.recipes.remove(&rule).unwrap_or_default();
        let recipe = Recipe {
            is_unfactored: true,
            ..Recipe::default()
        };
        self.plan.recipes.insert(rule, recipe.clone());
        self.last_good = self.plan.clone();
        self.frozen.insert(rule);
        before != recipe
    }

    /// Takes the present plan as the one to go back to.
    pub fn keep(&mut self) {
        self.last_good = self.plan.clone();
    }

    /// The plan without what was tried in vain against a machine's clashes. That would only make the
    /// tables larger, and give the runtime more forks for the same decision.
    pub fn useful_plan(&self, automaton: &Automaton) -> Plan {
        let mut plan = Plan {
            context: BTreeMap::new(),
            ..self.plan.clone()
        };
        let mut failed = BTreeSet::new();
        for clash in &automaton.decisions.clashes {
            let (rule, places) = key(automaton, clash);
            if let Some(recipe) = plan.recipes.get_mut(&rule) {
                recipe
                    .substitutions
                    .retain(|path| !places.contains(&path[0]));
            }
            failed.insert(rule);
        }
        let useful = self
            .copies
            .iter()
            .filter(|(rule, _)| !failed.contains(rule));
        for &(rule, depth) in useful.flat_map(|(_, copies)| copies) {
            // A copy that was taken back stays so.
            if let Some(&kept) = self.plan.context.get(&rule) {
                deepen(&mut plan, rule, depth.min(kept));
            }
        }
        plan
    }

    /// The conflicts that are left, each as it was before anything was tried, which is nearest to the grammar.
    pub fn conflicts(&self, automaton: &Automaton) -> Vec<(Rc<Automaton>, Clash)> {
        let keys: BTreeSet<_> = automaton
            .conflicts()
            .map(|clash| key(automaton, clash))
            .collect();
        keys.iter()
            .filter_map(|key| self.first_seen.get(key).cloned())
            .collect()
    }

    /// Each rule with those that were substituted into it: by the plan, or else as `all` has it.
    pub fn substituted(
        &self,
        mut all: BTreeMap<RuleId, BTreeSet<RuleId>>,
    ) -> BTreeMap<RuleId, Vec<RuleId>> {
        for (&into, recipe) in &self.plan.recipes {
            let paths = recipe.substitutions.iter();
            for (rule, _) in paths.filter_map(|path| self.nfa.call(*path.last()?)) {
                all.entry(into).or_default().insert(rule);
            }
        }
        let listed = |(into, rules)| (into, Vec::from_iter(rules));
        all.into_iter().map(listed).collect()
    }
}

fn deepen(plan: &mut Plan, rule: RuleId, depth: usize) {
    let known = plan.context.entry(rule).or_default();
    *known = depth.max(*known);
}

fn moves<'a>(automaton: &'a Automaton, clash: &'a Clash) -> impl Iterator<Item = &'a Move> {
    let state = &automaton.machine.states[clash.state];
    clash.moves.iter().map(|&index| &state.moves[index])
}

fn callee(automaton: &Automaton, step: &Move) -> Option<RuleId> {
    match step.action {
        Action::Call(unit) => Some(automaton.machine.units[unit].rule),
        _ => None,
    }
}

fn key(automaton: &Automaton, clash: &Clash) -> ClashKey {
    let origins = moves(automaton, clash).flat_map(|step| step.origins.iter());
    let places = origins.map(|origin| origin.path[0]).collect();
    (automaton.machine.unit_of(clash.state).rule, places)
}
