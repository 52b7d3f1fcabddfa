//! What error messages need to know of a grammar: names for tokens and for sets of them.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::internal::Phrase;

use crate::analysis::machine::Action;
use crate::analysis::written::Written;
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::grammar::{Anchor, Grammar, RuleId, TokenId};

/// A name is no help for fewer tokens than this.
const FEW_TOKENS: usize = 3;
/// The tokens in all phrases, at most; the largest sets are kept.
const MAX_TOKENS: usize = 20_000;

pub(super) fn phrases(written: &Written<'_>, automaton: &Automaton) -> Vec<Phrase> {
    let grammar = written.plain.grammar;
    let first = first_tokens(written, automaton);
    let name = |rule: RuleId| &grammar.rules[grammar.rules[rule].original].name;
    let mut uses = vec![0_usize; grammar.rules.len()];
    grammar
        .calls()
        .into_iter()
        .flatten()
        .for_each(|callee| uses[callee] += 1);
    // Of the rules that start alike, the one that others name most often is the word that users know; and of those,
    // the innermost, since `statement` says more than `block`.
    let mut best = BTreeMap::new();
    for rule in graph::components(&written.left_corners())
        .into_iter()
        .flatten()
        .filter(|&rule| rule < uses.len())
        .map(RuleId)
    {
        let is_given = |rule: RuleId| grammar.rules[rule].shown.is_some();
        let is_telling = !written.is_nullable(rule)
            && !name(rule).ends_with('>')
            && grammar.rules[rule].tally().is_none()
            && first[rule].len() >= FEW_TOKENS;
        if written.is_used(rule) && (is_telling || is_given(rule) && !first[rule].is_empty()) {
            let known = best.entry(&first[rule]).or_insert(rule);
            if (is_given(rule), uses[rule]) > (is_given(*known), uses[*known]) {
                *known = rule;
            }
        }
    }
    let phrase = |(first, rule): (&BitSet, RuleId)| {
        let shown = grammar.rules[rule].shown.clone();
        Phrase {
            is_given: shown.is_some(),
            name: shown
                .unwrap_or_else(|| name(rule).replace('_', " ").trim().to_string())
                .into(),
            first: first.iter().map(|token| token as u16).collect(),
        }
    };
    let mut phrases: Vec<_> = best.into_iter().collect();
    phrases.sort_by_cached_key(|(first, rule)| (std::cmp::Reverse(first.len()), *rule));
    let mut room = MAX_TOKENS;
    phrases
        .into_iter()
        .take_while(|(first, _)| {
            room.checked_sub(first.len())
                .map(|left| room = left)
                .is_some()
        })
        .map(phrase)
        .collect()
}

/// The tokens that each rule can start with, less those that its guards keep out at every spacing.
fn first_tokens(written: &Written<'_>, automaton: &Automaton) -> Vec<BitSet> {
    let grammar = written.plain.grammar;
    let Automaton { machine, flow, .. } = automaton;
    let mut first: Vec<_> = grammar
        .rule_ids()
        .map(|rule| written.first(rule).clone())
        .collect();
    let mut done = BTreeSet::new();
    for unit in machine.units.iter().filter(|unit| unit.is_whole_rule) {
        if !flow.decides_each_token[unit.start] || !done.insert(unit.rule) {
            continue;
        }
        let can_start = |column: TokenId| {
            let mut open = vec![unit.start];
            let mut seen = BTreeSet::new();
            while let Some(state) = open.pop() {
                for step in machine.states[state]
                    .moves
                    .iter()
                    .filter(|step| !step.excludes(column))
                {
                    if matches!(step.action, Action::Shift(wanted) if machine.reads(wanted, column))
                    {
                        return true;
                    }
                    flow.leads_to(machine, step, |next| {
                        open.extend(seen.insert(next).then_some(next))
                    });
                }
            }
            false
        };
        let mut tokens = written.flow.no_tokens();
        for column in flow.first[unit.start]
            .iter()
            .map(TokenId)
            .filter(|&column| can_start(column))
        {
            tokens.insert(machine.kind(column).0);
        }
        first[unit.rule].intersect(&tokens);
    }
    first
}

/// The phrases for single tokens: those with `@shown`, and those anchored at the start of the input, which a user has
/// rarely meant to write.
pub(super) fn shown_tokens(grammar: &Grammar) -> Vec<Phrase> {
    let phrase = |id: TokenId| {
        let token = &grammar.tokens[id];
        let anchor = token.branches.iter().map(|branch| branch.anchor).min();
        let own_name = (anchor == Some(Anchor::Text)).then_some(&token.name);
        Some(Phrase {
            name: token.shown.as_ref().or(own_name)?.clone().into(),
            first: vec![id.0 as u16].into(),
            is_given: token.shown.is_some(),
        })
    };
    grammar.token_ids().filter_map(phrase).collect()
}
