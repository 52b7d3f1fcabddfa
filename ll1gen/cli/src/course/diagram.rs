//! Transition diagrams: one path for each production, or the smallest deterministic diagram with loops.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen::tooling::collections::Interner;
use ll1gen::tooling::{Diagnostic, Plain, RuleId, Symbol, Written};

/// The most states in one simplified diagram, and the most steps for all of them.
const STATES: usize = 1_000;
const WORK: usize = 10_000_000;

/// State 0 is the start.
pub struct Diagram {
    pub rule: RuleId,
    /// For each state, its edges. One without a symbol reads nothing.
    pub edges: Vec<Vec<(Option<Symbol>, usize)>>,
    pub finals: BTreeSet<usize>,
}

impl Diagram {
    fn new(rule: RuleId) -> Self {
        Self {
            rule,
            edges: vec![Vec::new()],
            finals: BTreeSet::new(),
        }
    }

    fn state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }
}

pub fn plain(plain: &Plain<'_>) -> Vec<Diagram> {
    let diagram = |rule: RuleId| {
        let mut diagram = Diagram::new(rule);
        let productions = &plain.rules[rule].productions;
        let end = 1 + productions
            .iter()
            .map(|production| production.symbols.len().saturating_sub(1))
            .sum::<usize>();
        for production in productions {
            let (last, before) = production
                .symbols
                .split_last()
                .map_or((None, &[][..]), |(last, before)| (Some(*last), before));
            let from = before.iter().fold(0, |from, &symbol| {
                let to = diagram.state();
                diagram.edges[from].push((Some(symbol), to));
                to
            });
            diagram.edges[from].push((last, end));
        }
        diagram.finals = [diagram.state()].into();
        diagram
    };
    plain.rule_ids().map(diagram).collect()
}

pub fn simplified(written: &Written<'_>) -> Result<Vec<Diagram>, Diagnostic> {
    let plain = &written.plain;
    let mut simplifier = Simplifier {
        plain,
        is_inlined: inlined(plain),
        work: 0,
    };
    let mut diagrams = Vec::new();
    for rule in plain
        .rule_ids()
        .filter(|&rule| !simplifier.is_inlined[rule])
        .collect::<Vec<_>>()
    {
        let mut loose = Diagram::new(rule);
        let end = loose.state();
        simplifier.add(&mut loose, rule, (0, end));
        loose.finals.insert(end);
        let too_large =
            || Diagnostic::limit(plain.span(rule), "states in a simplified diagram", STATES);
        diagrams.push(
            simplifier
                .determinise(&loose)
                .and_then(|diagram| simplifier.minimise(&diagram))
                .ok_or_else(too_large)?,
        );
    }
    Ok(diagrams)
}

/// The rules that are drawn inside their users: groups, repetitions, and a list's tail that one other rule uses.
fn inlined(plain: &Plain<'_>) -> Vec<bool> {
    let mut users = vec![BTreeSet::new(); plain.grammar.rules.len()];
    for (user, callees) in plain.grammar.calls().into_iter().enumerate() {
        callees
            .into_iter()
            .filter(|&callee| callee != user)
            .for_each(|callee| users[callee].extend([RuleId(user)]));
    }
    let is_tail = |rule: RuleId| {
        let own = Symbol::Rule(rule);
        let sides = || {
            plain.rules[rule]
                .productions
                .iter()
                .map(|production| &production.symbols)
        };
        let is_simple = |symbol: &Symbol| {
            *symbol != own
                && !matches!(symbol, Symbol::Rule(part) if plain.rules[*part].part.is_some())
        };
        sides().any(|side| side.last() == Some(&own))
            && sides().all(|side| {
                side.strip_suffix(&[own])
                    .unwrap_or(side)
                    .iter()
                    .all(is_simple)
            })
    };
    let tails: Vec<_> = plain.grammar.rule_ids().map(is_tail).collect();
    let is_inlined = |rule: RuleId| {
        plain.rules[rule].part.is_some()
            || tails[rule]
                && !plain.grammar.entries.contains(&rule)
                && users[rule].len() == 1
                && users[rule].iter().all(|&user| !tails[user])
    };
    plain.rule_ids().map(is_inlined).collect()
}

struct Simplifier<'a> {
    plain: &'a Plain<'a>,
    is_inlined: Vec<bool>,
    work: usize,
}

impl Simplifier<'_> {
    /// Recursion is as deep as the rule's brackets, and one more for a tail.
    fn add(&mut self, diagram: &mut Diagram, rule: RuleId, (from, to): (usize, usize)) {
        let start = diagram.state();
        let end = diagram.state();
        let own = Symbol::Rule(rule);
        diagram.edges[from].push((None, start));
        diagram.edges[end].push((None, to));
        for production in &self.plain.rules[rule].productions {
            let (mut state, symbols, target) = match &production.symbols[..] {
                [first, rest @ ..] if *first == own && !self.is_inlined[rule] => (end, rest, end),
                [rest @ .., last] if *last == own => (start, rest, start),
                all => (start, all, end),
            };
            for &symbol in symbols {
                let next = diagram.state();
                self.work += 10;
                match symbol {
                    Symbol::Rule(inner) if self.is_inlined[inner] && self.work <= WORK => {
                        self.add(diagram, inner, (state, next))
                    }
                    _ => diagram.edges[state].push((Some(symbol), next)),
                }
                state = next;
            }
            diagram.edges[state].push((None, target));
        }
    }

    fn determinise(&mut self, loose: &Diagram) -> Option<Diagram> {
        let mut subsets = Interner::default();
        subsets.intern(BTreeSet::from([0]));
        let mut diagram = Diagram {
            edges: Vec::new(),
            ..Diagram::new(loose.rule)
        };
        while let Some(mut states) = subsets.get(diagram.edges.len()).cloned() {
            let (mut open, mut targets) = (
                Vec::from_iter(states.iter().copied()),
                BTreeMap::<_, BTreeSet<_>>::new(),
            );
            while let Some(state) = open.pop() {
                for &(symbol, next) in &loose.edges[state] {
                    match symbol {
                        None => open.extend(states.insert(next).then_some(next)),
                        Some(_) => targets.entry(symbol).or_default().extend([next]),
                    }
                    self.work += 1;
                }
            }
            diagram
                .finals
                .extend((!states.is_disjoint(&loose.finals)).then_some(diagram.edges.len()));
            diagram.edges.push(
                targets
                    .into_iter()
                    .map(|(symbol, target)| (symbol, subsets.intern(target)))
                    .collect(),
            );
            if self.work > WORK || subsets.len() > 20 * STATES {
                return None;
            }
        }
        Some(diagram)
    }

    /// Splits states until those that are left together have the same edges.
    fn minimise(&mut self, diagram: &Diagram) -> Option<Diagram> {
        let mut blocks = vec![0; diagram.edges.len()];
        let mut count = 0;
        loop {
            let mut signatures = Interner::default();
            let signature = |(state, edges): (usize, &Vec<(Option<Symbol>, usize)>)| {
                self.work += 1 + edges.len();
                signatures.intern((
                    diagram.finals.contains(&state),
                    edges
                        .iter()
                        .map(|&(symbol, next)| (symbol, blocks[next]))
                        .collect::<Vec<_>>(),
                ))
            };
            blocks = diagram.edges.iter().enumerate().map(signature).collect();
            if self.work > WORK || signatures.len() > STATES {
                return None;
            }
            if std::mem::replace(&mut count, signatures.len()) == count {
                let finals = (0..count).filter(|&block| signatures[block].0).collect();
                return Some(Diagram {
                    rule: diagram.rule,
                    edges: signatures
                        .iter()
                        .map(|signature| signature.1.clone())
                        .collect(),
                    finals,
                });
            }
        }
    }
}
