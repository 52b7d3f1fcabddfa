//! Finds the rules that open with the same long rule, which no lookahead can see past. That rule is their *shared
//! corner*; below, it is `operand`.
//!
//! ```text
//! expression = operation | assignment;    operation = operand ("+" operand)*;    assignment = operand "=" expression;
//! ```
//!
//! Left as calls, `operation` and `assignment` would be rivals for the whole length of an `operand`, and the
//! runtime would read nearly every expression twice. Substituted, they share one call of it. The grammar alone shows
//! that, so it is done before any lookahead is worked out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::nfa::{Kind, Nfa};
use crate::analysis::written::Written;
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::grammar::{ExprKind, Repetition, RuleId, Symbol};

/// The most symbols that two rules may have in common before the long one, as `(` is in a group and a tuple.
const MAX_PREFIX: usize = 2;

pub(super) struct Corners<'a> {
    written: &'a Written<'a>,
    nfa: &'a Nfa,
    first_calls: Vec<Vec<usize>>,
    /// The rules whose sentences can have any length.
    long: BitSet,
    /// For each rule that was asked for: itself, and all that it can begin with.
    reached: FxHashMap<RuleId, Rc<BitSet>>,
    alike: FxHashMap<[RuleId; 2], bool>,
    pub work: usize,
}

impl<'a> Corners<'a> {
    pub fn new(written: &'a Written<'a>, nfa: &'a Nfa) -> Self {
        Self {
            written,
            nfa,
            first_calls: nfa.first_calls(),
            long: long_rules(written),
            reached: FxHashMap::default(),
            alike: FxHashMap::default(),
            work: 0,
        }
    }

    /// Which of some rival rules to substitute. One that another begins with stays, so that it can be shared whole.
    pub fn worth_substituting(&mut self, rules: &[RuleId]) -> Vec<RuleId> {
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        self.work += rules.len() * rules.len() / 32;
        for (index, &a) in rules.iter().enumerate() {
            for &b in &rules[..index] {
                if !self.written.first(a).meets(self.written.first(b)) || !self.open_alike(a, b) {
                    continue;
                }
                outer.extend([a, b]);
                match (self.reached(a).contains(b.0), self.reached(b).contains(a.0)) {
                    (true, false) => inner.push(b),
                    (false, true) => inner.push(a),
                    _ => {}
                }
            }
        }
        outer.retain(|rule| !inner.contains(rule));
        outer
    }

    /// Whether a rule opens as the symbols from a place on do.
    pub fn opens_as(&mut self, rule: RuleId, place: usize) -> bool {
        self.share_after_prefix([self.nfa.start(rule), place], MAX_PREFIX)
    }

    fn open_alike(&mut self, a: RuleId, b: RuleId) -> bool {
        if let Some(&known) = self.alike.get(&[a, b]) {
            return known;
        }
        let starts = [a, b].map(|rule| self.nfa.start(rule));
        let is_alike = self.share_corner(a, b) || self.share_after_prefix(starts, MAX_PREFIX);
        self.alike.insert([a, b], is_alike);
        is_alike
    }

    /// Whether the same few symbols lead from two places to rules that share a corner.
    fn share_after_prefix(&mut self, places: [usize; 2], left: usize) -> bool {
        let nfa = self.nfa;
        let [ours, theirs] = places.map(|place| {
            let kinds = nfa
                .next_places(place)
                .iter()
                .map(|next_place| &nfa.places[next_place.place].kind);
            Vec::from_iter(kinds.filter_map(|kind| match *kind {
                Kind::Symbol(symbol, next) => Some((symbol, next)),
                _ => None,
            }))
        });
        self.work += 1 + ours.len() * theirs.len() / 32;
        let mut onward = Vec::new();
        for &(our, our_next) in &ours {
            for &(their, their_next) in &theirs {
                if let (Symbol::Rule(a), Symbol::Rule(b)) = (our, their)
                    && left < MAX_PREFIX
                    && self.share_corner(a, b)
                {
                    return true;
                }
                if our == their && left > 0 && !onward.contains(&[our_next, their_next]) {
                    onward.push([our_next, their_next]);
                }
            }
        }
        onward
            .into_iter()
            .any(|places| self.share_after_prefix(places, left - 1))
    }

    /// Whether there is a token that both rules can only begin with by way of long rules that they have in common.
    /// If each token also leads elsewhere, rivals would be left after all.
    fn share_corner(&mut self, a: RuleId, b: RuleId) -> bool {
        let mut common = self.long.clone();
        common.intersect(&self.reached(a));
        common.intersect(&self.reached(b));
        if common.is_empty() {
            return false;
        }
        let mut tokens = self.written.first(a).clone();
        tokens.intersect(self.written.first(b));
        let mut seen = common;
        let mut open = vec![a, b];
        while let Some(rule) = open.pop() {
            if seen.contains(rule.0) {
                continue;
            }
            seen.insert(rule.0);
            self.work += 1;
            for next_place in self.nfa.first_places(rule) {
                match self.nfa.places[next_place.place].kind {
                    Kind::Symbol(Symbol::Rule(callee), _) => open.push(callee),
                    Kind::Symbol(Symbol::Token(token), _) => tokens.remove(token.0),
                    _ => {}
                }
            }
        }
        !tokens.is_empty()
    }

    fn reached(&mut self, rule: RuleId) -> Rc<BitSet> {
        let found = self.reached.entry(rule).or_insert_with(|| {
            let mut reached = BitSet::new(self.first_calls.len());
            let mut open = vec![rule.0];
            while let Some(rule) = open.pop() {
                if !reached.contains(rule) {
                    reached.insert(rule);
                    open.extend(&self.first_calls[rule]);
                    self.work += 1;
                }
            }
            Rc::new(reached)
        });
        Rc::clone(found)
    }
}

/// The rules that reach a repetition or a recursion.
fn long_rules(written: &Written<'_>) -> BitSet {
    let grammar = written.plain.grammar;
    let calls = grammar.calls();
    let mut roots = graph::cyclic_components(&calls).concat();
    let mut callers = vec![Vec::new(); calls.len()];
    for (number, rule) in grammar.rules.iter().enumerate() {
        for &callee in &calls[number] {
            callers[callee].push(number);
        }
        for alternative in &rule.alternatives {
            alternative.body.walk(&mut |expr| {
                if matches!(
                    expr.kind,
                    ExprKind::Repeat(_, Repetition::Star | Repetition::Plus)
                ) {
                    roots.push(number);
                }
            });
        }
    }
    let mut long = BitSet::new(calls.len());
    for (rule, is_long) in graph::reachable(&callers, roots).into_iter().enumerate() {
        if is_long {
            long.insert(rule);
        }
    }
    long
}
