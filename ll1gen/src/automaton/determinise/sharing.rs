//! Substitutes the rivals that [`Corners`](crate::automaton::corners::Corners) names, while a diagram is made.
//!
//! It is done only in rules whose decisions may be left to the runtime. There it spares forks, and changes no tree.

use super::item::Edge;
use super::{Callee, Determiniser, Diagram, Recipe};
use crate::analysis::machine::{Action, UnitId};
use crate::base::limits;
use crate::grammar::RuleId;

/// The steps that may go into diagrams which then turn out too large.
const MAX_WASTE: usize = limits::PARSER_WORK / 4;

impl Determiniser<'_> {
    /// The diagram with those substitutions, if the rule may have them and it stays small.
    pub(super) fn with_shared_corners(
        &mut self,
        callee: Callee,
        recipe: &Recipe,
        max_states: usize,
    ) -> Option<Diagram> {
        let rule = callee.rule;
        // Places that are kept apart would share nothing.
        let is_apart = recipe.is_unfactored || !recipe.apart.is_empty();
        if !self.grammar.is_unbounded(rule)
            || is_apart
            || self.unshared.contains(&rule)
            || self.wasted > MAX_WASTE
        {
            self.shared.remove(&rule);
            return None;
        }
        let before = self.work;
        let mut extended = recipe.clone();
        let Ok(diagram) = self.construct(callee, &mut extended, true, max_states) else {
            self.wasted += self.work - before;
            self.unshared.insert(rule);
            self.shared.remove(&rule);
            return None;
        };
        for path in extended.substitutions.difference(&recipe.substitutions) {
            let call = path.last().and_then(|&place| self.nfa.call(place));
            self.shared
                .entry(rule)
                .or_default()
                .extend(call.map(|(callee, _)| callee));
        }
        Some(diagram)
    }

    /// Adds to a recipe those calls among a state's edges that open alike. False if there are none.
    pub(super) fn substitute_rivals(&mut self, edges: &[Edge], recipe: &mut Recipe) -> bool {
        let calls: Vec<_> = edges
            .iter()
            .filter_map(|edge| self.plain_call(edge))
            .collect();
        let mut rules: Vec<_> = calls.iter().map(|&(rule, _)| rule).collect();
        rules.sort_unstable();
        rules.dedup();
        let mut chosen = self.corners.worth_substituting(&rules);
        for edge in edges {
            if let (Action::Shift(token), Some(origin)) = (edge.action, &edge.origin)
                && let Some(&place) = origin.path.last()
            {
                let rivals = rules
                    .iter()
                    .filter(|&&rule| self.written.first(rule).contains(token.0));
                chosen.extend(rivals.filter(|&&rule| self.corners.opens_as(rule, place)));
            }
        }
        self.work += std::mem::take(&mut self.corners.work);
        let mut has_added = false;
        for (_, path) in calls.into_iter().filter(|(rule, _)| chosen.contains(rule)) {
            // A call that is substituted inside itself would go on for ever.
            if path
                .split_last()
                .is_some_and(|(last, outer)| !outer.contains(last))
            {
                has_added |= recipe.substitutions.insert(path.to_vec());
            }
        }
        has_added
    }

    /// The rule and the path of a call that is no operator or operand, and so can be substituted.
    fn plain_call<'e>(&self, edge: &'e Edge) -> Option<(RuleId, &'e [usize])> {
        let Action::Call(UnitId(number)) = edge.action else {
            return None;
        };
        let Callee { rule, level, .. } = self.callees[number];
        let path = &edge.origin.as_ref()?.path;
        (level == 0 && edge.operator.is_none()).then_some((rule, path))
    }
}
