//! A parser with full backtracking, straight from the definition of the first tree. It shares no code with ll1gen.
//!
//! Every function returns all its results in the order in which they are found. Left recursion is a loop: a
//! rule starts with an alternative that does not lead back to it, and grows for as long as it can.

use std::collections::{BTreeSet, HashMap};

use super::earley::Symbol;
use super::model::{Model, Part};

/// Trees side by side as text, and where they end.
type Found = (String, usize);

/// One way for an alternative to begin: its first symbol unless it is empty, and what is left of it.
#[derive(Clone)]
struct Opening {
    rule: usize,
    alternative: usize,
    first: Option<Symbol>,
    rest: Vec<Part>,
}

pub struct Backtracker<'a> {
    model: &'a Model,
    openings: Vec<Opening>,
    text: Vec<char>,
    known: HashMap<(usize, usize), Vec<Found>>,
}

/// The ways for some parts to begin: earlier alternatives first, options taken, loops continued.
fn ways(parts: &[Part]) -> Vec<(Option<Symbol>, Vec<Part>)> {
    match parts.split_first() {
        None => vec![(None, Vec::new())],
        Some((Part::Symbol(symbol), rest)) => vec![(Some(*symbol), rest.to_vec())],
        Some((Part::Group(sides, sign), rest)) => {
            let again = ["*", "+"]
                .contains(sign)
                .then(|| Part::Group(sides.clone(), "*"));
            let taken = sides
                .iter()
                .flat_map(|side| ways(&[side, again.as_slice(), rest].concat()));
            let skipped = if ["?", "*"].contains(sign) {
                ways(rest)
            } else {
                Vec::new()
            };
            taken.chain(skipped).collect()
        }
    }
}

/// What comes later depends only on where a result ends, so only the first for each end can be in a first tree.
fn first_of_each_end(mut results: Vec<Found>) -> Vec<Found> {
    let mut ends = BTreeSet::new();
    results.retain(|&(_, end)| ends.insert(end));
    results
}

impl<'a> Backtracker<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut openings = Vec::new();
        for (rule, sides) in model.rules().enumerate() {
            for (alternative, side) in sides.iter().enumerate() {
                let opening = |(first, rest)| Opening {
                    rule,
                    alternative,
                    first,
                    rest,
                };
                openings.extend(ways(side).into_iter().map(opening));
            }
        }
        Self {
            model,
            openings,
            text: Vec::new(),
            known: HashMap::new(),
        }
    }

    /// As `r0A0[ar1A2[]]`: each node by its rule and its alternative.
    pub fn first_tree(&mut self, text: &str) -> Option<String> {
        self.text = text.chars().collect();
        self.known.clear();
        let whole = self
            .rule(0, 0)
            .into_iter()
            .find(|&(_, end)| end == text.len());
        whole.map(|(tree, _)| tree)
    }

    fn begins_with(&self, rule: usize, other: usize, seen: &mut BTreeSet<usize>) -> bool {
        let mut own = self.openings.iter().filter(|opening| opening.rule == rule);
        rule == other
            || seen.insert(rule)
                && own.any(|opening| matches!(opening.first, Some(Symbol::Rule(first)) if self.begins_with(first, other, seen)))
    }

    /// The rule that an opening begins with, if that can begin with the opening's own rule.
    fn corner(&self, opening: &Opening) -> Option<usize> {
        let Some(Symbol::Rule(first)) = opening.first else {
            return None;
        };
        self.begins_with(first, opening.rule, &mut BTreeSet::new())
            .then_some(first)
    }

    fn seeds(&self, rule: usize, seen: &mut BTreeSet<usize>) -> Vec<Opening> {
        if !seen.insert(rule) {
            return Vec::new();
        }
        let own = self.openings.iter().filter(|opening| opening.rule == rule);
        let seeds = own.flat_map(|opening| match self.corner(opening) {
            Some(corner) => self.seeds(corner, seen),
            None => vec![opening.clone()],
        });
        seeds.collect()
    }

    fn rule(&mut self, rule: usize, at: usize) -> Vec<Found> {
        if let Some(known) = self.known.get(&(rule, at)) {
            return known.clone();
        }
        let mut results = Vec::new();
        for seed in self.seeds(rule, &mut BTreeSet::new()) {
            for (children, end) in self.way(seed.first, &seed.rest, at) {
                results.extend(self.grow(rule, &seed, &children, end));
            }
        }
        let results = first_of_each_end(results);
        self.known.insert((rule, at), results.clone());
        results
    }

    /// Ends an alternative, and goes on in those that begin with its rule before it settles for that.
    fn grow(&mut self, goal: usize, ended: &Opening, children: &str, at: usize) -> Vec<Found> {
        let tree = match self.model.is_hidden(ended.rule) {
            true => children.to_string(),
            false => format!("r{}A{}[{children}]", ended.rule, ended.alternative),
        };
        let mut results = Vec::new();
        for outer in self.openings.clone() {
            if self.corner(&outer) == Some(ended.rule) {
                for (rest, end) in self.sequence(&outer.rest, at) {
                    results.extend(self.grow(goal, &outer, &format!("{tree}{rest}"), end));
                }
            }
        }
        if ended.rule == goal {
            results.push((tree, at));
        }
        first_of_each_end(results)
    }

    fn sequence(&mut self, parts: &[Part], at: usize) -> Vec<Found> {
        let results = ways(parts)
            .into_iter()
            .flat_map(|(first, rest)| self.way(first, &rest, at));
        first_of_each_end(results.collect())
    }

    fn way(&mut self, first: Option<Symbol>, rest: &[Part], at: usize) -> Vec<Found> {
        let firsts = match first {
            None => return vec![(String::new(), at)],
            Some(Symbol::Rule(rule)) => self.rule(rule, at),
            Some(Symbol::Terminal(terminal)) if self.text.get(at) == Some(&terminal) => {
                vec![(terminal.into(), at + 1)]
            }
            Some(_) => Vec::new(),
        };
        let mut results = Vec::new();
        for (first, middle) in firsts {
            let rests = self.sequence(rest, middle).into_iter();
            results.extend(rests.map(|(rest, end)| (format!("{first}{rest}"), end)));
        }
        results
    }
}
