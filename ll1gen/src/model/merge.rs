//! Decides which choices are one type.
//!
//! A grammar often spells one thing as several choices, each an alternative of the one before:
//!
//! ```text
//! statement = expr | let;
//! expr      = term | sum;       sum = lhs:expr "+" rhs:term;
//! term      = NUMBER | group;   group = "(" inner:expr ")";
//! ```
//!
//! Here `term` should be merged into `expr`, but `expr` should not be merged into `statement`, or the operands of a sum
//! would be statements. An inner choice is merged into an outer one in three cases:
//!
//! 1. Brackets lead from the inner choice back to the outer one, as `group` does.
//! 2. The outer choice has no member that the inner one's type lacks.
//! 3. No other type has the inner choice as a member, and the inner choice does not stand on its own, as `expr` does.
//!    A hidden rule stands on its own if it has brackets around itself. A visible rule does if it is recursive at all,
//!    unless it is an operand of a left-recursive member of the outer choice, as `term` is of `sum`.
//!
//! A label in a hidden rule or a template is a field of each struct that uses it. Those fields have one type too.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::member::Member;
use super::outline::{Outline, Sketch};
use super::plan::EnumOwner;
use crate::base::graph;
use crate::grammar::RuleId;
use crate::schema::{Count, WORK};

/// The choices of each type. The first of them gives the type its name. `None` past the limit on work.
pub(super) fn groups(outline: &Outline<'_>) -> Option<Vec<Vec<usize>>> {
    let mut merger = Merger::new(outline);
    merger.merge_through_brackets();
    loop {
        let before = merger.merges;
        merger.merge_cycles();
        merger.merge_subsets();
        merger.merge_parts();
        if merger.work > WORK {
            return None;
        }
        if merger.merges == before {
            merger.merge_copies_of_labels();
            return merger.into_groups();
        }
    }
}

struct Merger<'a> {
    outline: &'a Outline<'a>,
    /// For each choice, the choices among its members, and the rules' choices that have it as a member.
    inner: Vec<Vec<usize>>,
    outer: Vec<Vec<usize>>,
    /// For each choice, its type. A type is named by one of its choices.
    type_of: Vec<usize>,
    /// For each type, its choices and all their members.
    choices: Vec<Vec<usize>>,
    members: Vec<HashSet<Member>>,
    /// For each rule, the rules that it names.
    calls: Vec<Vec<usize>>,
    merges: usize,
    work: usize,
}

impl<'a> Merger<'a> {
    fn new(outline: &'a Outline<'a>) -> Self {
        let count = outline.choices.len();
        let (mut inner, mut outer) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (index, choice) in outline.choices.iter().enumerate() {
            for own in choice
                .members
                .iter()
                .filter_map(|&member| outline.choice_of(member))
            {
                inner[index].push(own);
                if matches!(choice.owner, EnumOwner::Rule(_)) {
                    outer[own].push(index);
                }
            }
        }
        let members = outline
            .choices
            .iter()
            .map(|choice| choice.members.iter().copied().collect());
        Self {
            outline,
            inner,
            outer,
            type_of: (0..count).collect(),
            choices: (0..count).map(|choice| vec![choice]).collect(),
            members: members.collect(),
            calls: outline.grammar.calls(),
            merges: 0,
            work: 0,
        }
    }

    fn merge(&mut self, first: usize, second: usize) {
        let mut types = [self.type_of[first], self.type_of[second]];
        if types[0] == types[1] {
            return;
        }
        // The smaller one moves, so that no member moves often.
        types.sort_by_key(|&own| self.members[own].len());
        let [moved, kept] = types;
        for choice in std::mem::take(&mut self.choices[moved]) {
            self.type_of[choice] = kept;
            self.choices[kept].push(choice);
        }
        let members = std::mem::take(&mut self.members[moved]);
        self.members[kept].extend(members);
        self.merges += 1;
    }

    /// Merges each choice with those of its inner choices that are in the same cycle of a graph. `vertex_of` gives
    /// each choice's vertex.
    fn merge_within_cycles(&mut self, edges: &[Vec<usize>], vertex_of: &[usize]) {
        let component_of = graph::component_of(edges);
        for choice in 0..self.inner.len() {
            self.work += 1 + self.inner[choice].len();
            for inner in self.inner[choice].clone() {
                if component_of[vertex_of[choice]] == component_of[vertex_of[inner]] {
                    self.merge(choice, inner);
                }
            }
        }
    }

    /// Merges an inner choice that has brackets around the outer one.
    fn merge_through_brackets(&mut self) {
        let mut edges = self.inner.clone();
        for (choice, own) in self.outline.choices.iter().zip(&mut edges) {
            own.extend(
                choice
                    .members
                    .iter()
                    .filter_map(|&member| self.in_brackets(member)),
            );
        }
        self.merge_within_cycles(&edges, &Vec::from_iter(0..edges.len()));
    }

    /// The choice in a member, if the member holds nothing else and holds no list.
    fn in_brackets(&self, member: Member) -> Option<usize> {
        let outline = self.outline;
        let node = outline.node_of(member)?;
        match &outline.nodes[node] {
            Sketch::Wrapper(inner) => outline.choice_of(*inner),
            Sketch::Struct(fields) => match fields[..] {
                [(index, content)]
                    if outline.schema.records[node].fields[index].count != Count::Many =>
                {
                    outline.choice_in(content)
                }
                _ => None,
            },
            Sketch::Chosen => None,
        }
    }

    /// Types that are members of each other are one. Otherwise the code that finds a child's variant could go round in
    /// a circle.
    fn merge_cycles(&mut self) {
        let type_of = self.type_of.clone();
        let mut edges = vec![Vec::new(); type_of.len()];
        for (choice, inner) in self.inner.iter().enumerate() {
            edges[type_of[choice]].extend(inner.iter().map(|&own| type_of[own]));
        }
        self.merge_within_cycles(&edges, &type_of);
    }

    /// Merges a choice into an inner choice's type that has all of its members already.
    fn merge_subsets(&mut self) {
        for choice in graph::components(&self.inner).into_iter().flatten() {
            let own = self.type_of[choice];
            let types: BTreeSet<_> = self.inner[choice]
                .iter()
                .map(|&inner| self.type_of[inner])
                .collect();
            for other in types.into_iter().filter(|&other| other != own) {
                let is_in_other = |&member: &Member| match self.outline.choice_of(member) {
                    Some(inner) if self.type_of[inner] == other => true,
                    _ => self.members[other].contains(&member),
                };
                // The choice must still be alone, or its whole type would join `other`.
                if self.choices[own].len() == 1
                    && self.outline.choices[choice].members.iter().all(is_in_other)
                {
                    self.merge(choice, other);
                    break;
                }
            }
        }
    }

    /// Merges an inner choice that only one type uses, and that does not stand on its own.
    fn merge_parts(&mut self) {
        for choice in graph::components(&self.inner).into_iter().flatten().rev() {
            let Some(&outer) = self.outer[choice].first() else {
                continue;
            };
            let outers = &self.outer[choice];
            let has_one_outer_type = outers
                .iter()
                .all(|&other| self.type_of[other] == self.type_of[outer]);
            if self.work > WORK
                || !has_one_outer_type
                || self.type_of[outer] == self.type_of[choice]
            {
                continue;
            }
            let is_operand = outers.iter().any(|&outer| self.is_operand(choice, outer));
            if is_operand || !self.stands_alone(choice, outer) {
                self.merge(choice, outer);
            }
        }
    }

    /// Merges the choices of fields that have the same members and come from one label in the text.
    fn merge_copies_of_labels(&mut self) {
        let outline = self.outline;
        let mut first_copy = HashMap::new();
        for (index, choice) in outline.choices.iter().enumerate() {
            if let EnumOwner::Field(node, field) = choice.owner {
                let label = outline.schema.records[node].fields[field].span;
                let first = *first_copy.entry((label, &choice.members)).or_insert(index);
                self.merge(first, index);
            }
        }
    }

    /// Whether `outer` has a left-recursive member that also holds `inner`.
    fn is_operand(&self, inner: usize, outer: usize) -> bool {
        let outline = self.outline;
        let members = outline.choices[outer].members.iter();
        members
            .filter_map(|&member| outline.node_of(member))
            .any(|node| {
                let Sketch::Struct(fields) = &outline.nodes[node] else {
                    return false;
                };
                let holding = |choice| {
                    fields
                        .iter()
                        .filter(move |field| outline.choice_in(field.1) == Some(choice))
                };
                let is_first =
                    |&(index, _): &(usize, _)| outline.schema.records[node].fields[index].is_first;
                holding(outer).any(is_first) && holding(inner).next().is_some()
            })
    }

    /// Whether the type of `inner` is whole without `outer`.
    fn stands_alone(&mut self, inner: usize, outer: usize) -> bool {
        let own = self.type_of[inner];
        let rules: Vec<_> = self.choices[own]
            .iter()
            .filter_map(|&choice| self.rule_of(choice))
            .collect();
        let is_hidden = |&rule: &RuleId| self.outline.grammar.rules[rule].is_hidden;
        if !rules.iter().all(is_hidden) {
            let barrier = self.rule_of(outer);
            return rules
                .into_iter()
                .any(|rule| self.reaches_itself(rule, barrier));
        }
        self.work += self.members[own].len();
        let mut bracketed = self.members[own]
            .iter()
            .filter_map(|&member| self.in_brackets(member));
        bracketed.any(|choice| self.type_of[choice] == own)
    }

    /// Whether a rule can contain itself other than through `barrier`.
    fn reaches_itself(&mut self, rule: RuleId, barrier: Option<RuleId>) -> bool {
        let (mut open, mut seen) = (vec![rule], HashSet::new());
        while let Some(caller) = open.pop().filter(|_| self.work <= WORK) {
            self.work += 1 + self.calls[caller].len();
            for callee in self.calls[caller].iter().copied().map(RuleId) {
                if callee == rule {
                    return true;
                }
                if Some(callee) != barrier && seen.insert(callee) {
                    open.push(callee);
                }
            }
        }
        false
    }

    fn rule_of(&self, choice: usize) -> Option<RuleId> {
        match self.outline.choices[choice].owner {
            EnumOwner::Rule(rule) => Some(rule),
            EnumOwner::Field(..) => None,
        }
    }

    /// A type is named after its widest rule, and after the first in the text if several are as wide.
    fn into_groups(mut self) -> Option<Vec<Vec<usize>>> {
        let mut groups = std::mem::take(&mut self.choices);
        groups.retain(|group| !group.is_empty());
        for group in groups.iter_mut().filter(|group| group.len() > 1) {
            group.sort_by_cached_key(|&choice| {
                let width = self.rule_of(choice).map(|_| self.width(choice));
                (std::cmp::Reverse(width), self.outline.choices[choice].owner)
            });
        }
        groups.sort_by_key(|group| self.outline.choices[group[0]].owner);
        (self.work <= WORK).then_some(groups)
    }

    /// How many members a choice has, with those of its inner choices, but without those that are only in brackets.
    fn width(&mut self, choice: usize) -> usize {
        let (mut open, mut seen, mut width) = (vec![choice], HashSet::new(), 0);
        while let Some(choice) = open.pop().filter(|_| self.work <= WORK) {
            let own = &self.outline.choices[choice];
            self.work += own.members.len();
            for &member in own
                .members
                .iter()
                .filter(|member| !own.bracketed.contains(member))
            {
                match self.outline.choice_of(member) {
                    _ if !seen.insert(member) => {}
                    Some(inner) => open.push(inner),
                    None => width += 1,
                }
            }
        }
        width
    }
}
