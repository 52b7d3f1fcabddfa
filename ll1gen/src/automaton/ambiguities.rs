//! Searches the decisions that are left to the runtime for sentences with two trees.

use std::collections::HashSet;

use super::Automaton;
use crate::analysis::lookahead::Clash;
use crate::analysis::reading::Reading;
use crate::analysis::witness::Witnesses;
use crate::grammar::Grammar;

/// The most unbounded decisions that are searched for an ambiguity.
const MAX_SEARCHED: usize = 200;
/// Once the searches have taken this many steps, the copies of a decision for other flags are not searched.
const REPEATED_SEARCH_WORK: usize = 300_000;

/// Whether a sentence with two trees is found. False does not prove that there is none.
pub fn finds_ambiguity(grammar: &Grammar, automaton: &Automaton) -> bool {
    let witnesses = Witnesses::new(&automaton.machine, &automaton.flow);
    ambiguities(grammar, automaton, &witnesses).next().is_some()
}

/// The unbounded decisions at which a sentence with two trees is found. Each is searched for when it is asked for.
pub(super) fn ambiguities(
    grammar: &Grammar,
    automaton: &Automaton,
    witnesses: &Witnesses<'_>,
) -> impl Iterator<Item = Clash> {
    let machine = &automaton.machine;
    let is_ambiguous = move |[first, second]: &[Reading; 2]| {
        let differ = first.tree(grammar) != second.tree(grammar)
            || first.tallies(grammar) != second.tallies(grammar);
        differ && !first.is_ranked_with(second, machine)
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
    // The copies of a rule for its flags mostly have the same clashes too, but not always. So those copies are searched
    // last, and only while the budget lasts.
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
        .filter_map(move |clash| Some(witnesses.ambiguity(clash, is_ambiguous)?.0))
}
