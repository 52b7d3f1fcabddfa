//! Builds the parser: a machine in which lookahead makes every decision.
//!
//! Each rule becomes a deterministic diagram, which factors common prefixes and turns left recursion into a loop.
//! Where a decision still clashes, rules are substituted or copied for their context, and the machine is made again.

mod determinise;
mod instantiate;
mod left;
mod nfa;
mod precedence;
mod preference;
mod remedy;
mod walk;

use std::collections::BTreeMap;
use std::rc::Rc;

use determinise::{Determiniser, Overflow};
use left::LeftRecursion;
use nfa::Nfa;
use precedence::Precedence;
use remedy::Remedies;
pub use walk::{Walk, WalkStep};

use crate::analysis::flow::Flow;
use crate::analysis::lookahead::{Clash, Decisions};
use crate::analysis::machine::Machine;
use crate::analysis::written::Written;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::limits;
use crate::grammar::{RuleId, TokenId};

/// How often the machine is made again, at most; and how many states and lookahead steps all rounds may take.
const MAX_ROUNDS: usize = 40;
const ROUNDS_WORK: usize = 3_000_000;
/// The most clashes that one round tries to mend.
const MAX_CLASHES: usize = 3_000;

/// A machine with its decisions, made or not.
#[derive(Debug)]
pub struct Automaton {
    pub machine: Machine,
    pub flow: Flow,
    pub decisions: Decisions,
}

impl Automaton {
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
        states.chain(peeks)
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
}

/// A clash that nothing mended, in the machine where it first showed.
pub type Conflict = (Rc<Automaton>, Clash);

/// The parser, or the conflicts; there are none if a diagnostic says what else is wrong.
///
/// `soft` has, for each token, the soft keywords that it also stands for. The grammar must have passed the checks.
pub fn build(
    written: &Written<'_>,
    soft: &[Vec<TokenId>],
    diagnostics: &mut Diagnostics,
) -> Result<(Rc<Automaton>, Rewrites), Vec<Conflict>> {
    let grammar = written.plain.grammar;
    let nfa = Nfa::new(grammar);
    let left = LeftRecursion::new(grammar, &nfa);
    let mut determiniser =
        Determiniser::new(grammar, &nfa, &left, Precedence::new(written, &nfa, &left));
    let mut remedies = Remedies::new(written, &nfa);
    let (mut max_states, mut work) = (limits::PARSER_STATES, 0);
    for round in 0.. {
        let machine =
            match instantiate::machine(&mut determiniser, &remedies.plan, soft, max_states) {
                Ok(machine) => machine,
                Err(Overflow(rule)) if remedies.retract(rule) => continue,
                Err(Overflow(rule)) => {
                    diagnostics.push(Diagnostic::limit(
                        grammar.rules[rule].span,
                        "states in the parser",
                        limits::PARSER_STATES,
                    ));
                    break;
                }
            };
        max_states = max_states.min(20_000 + 10 * machine.states.len());
        let flow = Flow::new(&machine);
        let decisions = Decisions::new(&machine, &flow, grammar.lookahead, MAX_CLASHES);
        work += 10 * machine.states.len() + decisions.work;
        let automaton = Rc::new(Automaton {
            machine,
            flow,
            decisions,
        });
        if automaton.decisions.clashes.is_empty() {
            preference::check(grammar, &nfa, &left, &automaton, diagnostics);
            determiniser.precedence.warn_of_unused(diagnostics);
            let rewrites = Rewrites {
                left_recursive: grammar
                    .rule_ids()
                    .filter(|&rule| left.group[rule].is_some() && written.is_used(rule))
                    .collect(),
                with_precedence: determiniser.precedence.rules(),
                factored: determiniser.factored.into_iter().collect(),
                substituted: remedies.substituted(),
                copied: remedies.plan.context.keys().copied().collect(),
            };
            return Ok((automaton, rewrites));
        }
        if !remedies.try_more(&automaton, round < MAX_ROUNDS && work < ROUNDS_WORK) {
            return Err(remedies.conflicts(&automaton));
        }
    }
    Err(Vec::new())
}
