//! Builds the parser: a machine with a choice for every decision.
//!
//! Each rule becomes a deterministic diagram, which factors common prefixes and turns left recursion into a loop.
//! Where a decision still clashes, rules are substituted or copied for their context, and the machine is made again.
//! A clash that is left is a conflict, unless the grammar lets the runtime make that decision.

mod ambiguities;
mod columns;
mod corners;
mod determinise;
mod ends;
mod externals;
mod far_looks;
mod guards;
mod idle;
mod instantiate;
mod left;
mod longer;
mod nfa;
mod order;
mod precedence;
mod preference;
mod remedy;
mod rounds;
mod unbounded;
mod unranked;
mod walk;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use ambiguities::finds_ambiguity;
pub use externals::{EarlyAsk, Unheard, early_asks, late_nodes};
pub use far_looks::{FarLook, far_looks};
pub use rounds::build;
pub use unbounded::{Unbounded, unbounded};
pub use unranked::{Unranked, unranked_operators};
pub use walk::{Walk, WalkStep};

use crate::analysis::checks;
use crate::analysis::flow::Flow;
use crate::analysis::lookahead::{Clash, Decisions};
use crate::analysis::machine::{Action, Machine};
use crate::analysis::written::Written;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::Diagnostics;
use crate::grammar::{RuleId, TokenId};

/// Reports cycles, endless loops and hidden left recursion, as far as guards do not rule them out. `soft` has, for each
/// token, the soft keywords that it also stands for.
pub fn check_recursion(
    written: &Written<'_>,
    soft: &[Vec<TokenId>],
    diagnostics: &mut Diagnostics,
) {
    let columns = columns::Columns::new(written.plain.grammar, soft);
    checks::check_recursion(written, &|guard| columns.denied_by(guard), diagnostics);
}

/// A machine with its decisions, made or not.
#[derive(Debug)]
pub struct Automaton {
    pub machine: Machine,
    pub flow: Flow,
    pub decisions: Decisions,
}

impl Automaton {
    /// The clashes that the runtime may not decide.
    pub fn conflicts(&self) -> impl Iterator<Item = &Clash> {
        self.decisions
            .clashes
            .iter()
            .filter(|clash| !clash.is_unbounded)
    }

    /// For each place where a token is read: the tokens that are taken there, and all that can come there.
    pub fn contexts(&self) -> impl Iterator<Item = (BitSet, BitSet)> {
        let states = self.machine.state_ids().map(|state| {
            let mut all = self.flow.no_tokens();
            self.flow.next_tokens(&self.machine, [state], &mut all);
            (self.flow.first[state].clone(), all)
        });
        let peeks = self.decisions.nodes.iter().map(|node| {
            let mut all = self.flow.no_tokens();
            node.edges.iter().for_each(|(token, _)| all.insert(token.0));
            (all.clone(), all)
        });
        states.chain(peeks).chain(self.explored_contexts())
    }

    /// Rivals that the runtime follows can be anywhere, but they have all just taken the same token.
    fn explored_contexts(&self) -> impl Iterator<Item = (BitSet, BitSet)> {
        let mut after = BTreeMap::new();
        if self.decisions.has_forks() {
            for step in self.machine.states.iter().flat_map(|state| &state.moves) {
                if let Action::Shift(token) = step.action {
                    let next = after.entry(token).or_insert_with(|| self.flow.no_tokens());
                    self.flow.next_tokens(&self.machine, [step.next], next);
                }
            }
        }
        after.into_values().map(|all| (all.clone(), all))
    }
}

/// What was done to make the parser, for `check` to tell.
#[derive(Clone, Debug, Default)]
pub struct Rewrites {
    /// The rules whose left recursion became a loop.
    pub left_recursive: Vec<RuleId>,
    /// The rules whose operators were ranked.
    pub with_precedence: Vec<RuleId>,
    /// The rules in which alternatives share a prefix.
    pub factored: Vec<RuleId>,
    /// Each rule with those that were substituted into it.
    pub substituted: BTreeMap<RuleId, Vec<RuleId>>,
    /// The rules that have a copy for each calling context.
    pub copied: Vec<RuleId>,
    /// The rules in which order may choose between trees.
    pub by_order: Vec<RuleId>,
    /// Whether a sentence whose ambiguity was not found may get another tree than its first.
    pub may_reorder: bool,
}

/// A clash that nothing mended, in the machine where it first showed.
pub struct Conflict {
    pub automaton: Rc<Automaton>,
    pub clash: Clash,
    /// If one rival goes on after a left operand and another ends something: that operand's rule.
    pub after_operand: Option<RuleId>,
}

/// What building a parser gives.
pub struct Outcome {
    /// It can be run despite conflicts, if its decisions are complete: they are then forks.
    pub automaton: Rc<Automaton>,
    pub rewrites: Rewrites,
    pub conflicts: Vec<Conflict>,
    /// What is wrong with its `@prefer`s and precedences, which counts once there are no conflicts.
    pub remarks: Diagnostics,
    /// The steps that it took.
    pub work: usize,
}
