//! The sequences of children that a node can have, as a graph whose edges know their fields.
//!
//! Hidden rules are spliced in. One that uses itself jumps back to its own copy, which allows more sequences than
//! the rule does; that only makes a field's type more general than it need be.

use std::collections::{BTreeSet, HashMap};

use super::{ANY_TOKEN_FIELD, Count, FieldName, WORK, has_labels};
use crate::base::graph;
use crate::base::interner::Interner;
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Grammar, Pattern, Repetition, RuleId, Symbol, Wrapper};

pub(super) const START: usize = 0;
pub(super) const FINISH: usize = 1;

/// With more vertices than this, all uses of a hidden rule share one copy, so that the graph stays linear.
const MAX_COPIES: usize = 2_000;

pub struct Children {
    /// In the order of the text.
    pub edges: Vec<ChildEdge>,
    /// For each vertex, those that it reaches without a child.
    pub(super) jumps: Vec<Vec<usize>>,
    /// For each vertex, the edges that leave it.
    pub(super) leaving: Vec<Vec<usize>>,
    pub fields: Interner<FieldName>,
    /// Where each field is first named.
    pub spans: Vec<Span>,
    pub doubts: Vec<(Span, Doubt)>,
    /// Whether some of the children are clauses of `@any_order`.
    pub(super) has_clauses: bool,
}

/// A place where a label may not take the literals that its writer meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// `args:list<_arg>` skips the `"*"` of `_arg = "*" | "**" NAME;` as it skips the commas.
    SkipsAlternative,
    /// `list<("asc" | "desc")>` has only literals, so a label on it takes the commas too.
    TakesSeparators,
}

#[derive(Clone)]
pub struct ChildEdge {
    pub symbol: Symbol,
    /// Whether the symbol is one of the many tokens of a `~x`.
    pub is_any_token: bool,
    pub field: Option<usize>,
    pub to: usize,
}

/// What the labels around an expression say of the symbols in it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Labelling<'g> {
    label: Option<(&'g str, Span)>,
    /// The label is on a template or hidden rule with labels of its own: it takes just what those do.
    renames: bool,
    /// Literals here are only punctuation between the things that the label is for.
    skips_literals: bool,
    /// The symbols here are the tokens of a `~x`.
    is_any_token: bool,
}

/// One copy of a hidden rule.
struct Splice<'g> {
    rule: RuleId,
    labelling: Labelling<'g>,
    ends: (usize, usize),
    /// The copy that it is inside.
    parent: Option<usize>,
}

struct Splicer<'g> {
    grammar: &'g Grammar,
    choice_of_rule: &'g [Option<usize>],
    graph: Children,
    splices: Vec<Splice<'g>>,
    latest: HashMap<(RuleId, Labelling<'g>), usize>,
    present: Option<usize>,
}

impl Children {
    /// `None` once `work` is past the limit.
    pub fn new(
        grammar: &Grammar,
        choice_of_rule: &[Option<usize>],
        bodies: &[&Expr],
        work: &mut usize,
    ) -> Option<Self> {
        let jumps = vec![Vec::new(); 2];
        let leaving = vec![Vec::new(); 2];
        let graph = Self {
            edges: Vec::new(),
            jumps,
            leaving,
            fields: Interner::default(),
            spans: Vec::new(),
            doubts: Vec::new(),
            has_clauses: false,
        };
        let mut splicer = Splicer {
            grammar,
            choice_of_rule,
            graph,
            splices: Vec::new(),
            latest: HashMap::new(),
            present: None,
        };
        bodies
            .iter()
            .for_each(|body| splicer.add(body, Labelling::default(), (START, FINISH)));
        let mut next = 0;
        while let Some(&Splice {
            rule,
            labelling,
            ends,
            ..
        }) = splicer.splices.get(next)
        {
            (splicer.present, next) = (Some(next), next + 1);
            grammar.rules[rule]
                .alternatives
                .iter()
                .for_each(|alternative| splicer.add(&alternative.body, labelling, ends));
            splicer.note_skipped_alternatives(rule, labelling);
            if *work + splicer.graph.size() > WORK {
                return None;
            }
        }
        *work += splicer.graph.size();
        Some(splicer.graph)
    }

    pub fn size(&self) -> usize {
        self.jumps.len() + self.edges.len()
    }

    /// The edges that can come next from some vertices, and whether the children can end there.
    pub fn closure(&self, from: impl IntoIterator<Item = usize>) -> (BTreeSet<usize>, bool) {
        let (mut open, mut seen): (Vec<_>, _) = (from.into_iter().collect(), BTreeSet::new());
        while let Some(vertex) = open.pop() {
            if seen.insert(vertex) {
                open.extend(&self.jumps[vertex]);
            }
        }
        (
            seen.iter()
                .flat_map(|&vertex| &self.leaving[vertex])
                .copied()
                .collect(),
            seen.contains(&FINISH),
        )
    }

    /// How many children each field can hold. `None` once `work` is past the limit.
    pub fn counts(&self, work: &mut usize) -> Option<Vec<Count>> {
        let successors = self.successors(|_| false);
        let mut ends = vec![Vec::new(); self.fields.len()];
        for (vertex, leaving) in self.leaving.iter().enumerate() {
            for edge in leaving.iter().map(|&edge| &self.edges[edge]) {
                edge.field
                    .into_iter()
                    .for_each(|field| ends[field].push((vertex, edge.to)));
            }
        }
        // A rule may have thousands of fields, but only those on one way through it can be on all.
        let way = graph::path(&successors, START, FINISH).unwrap_or_default();
        let steps: BTreeSet<_> = way
            .iter()
            .copied()
            .zip(way.iter().copied().skip(1))
            .collect();
        let count = |(field, ends): (usize, &Vec<(usize, usize)>)| {
            let count = if comes_twice(ends, &successors, work) {
                Count::Many
            } else if self.is_needed(field, ends, &steps, work) {
                Count::One
            } else {
                Count::Optional
            };
            (*work <= WORK).then_some(count)
        };
        ends.iter().enumerate().map(count).collect()
    }

    /// Whether every way through the graph has one of a field's edges. `steps` are those of one way.
    fn is_needed(
        &self,
        field: usize,
        ends: &[(usize, usize)],
        steps: &BTreeSet<(usize, usize)>,
        work: &mut usize,
    ) -> bool {
        let has_bypass = |&(from, to): &(usize, usize)| {
            let mut leaving = self.leaving[from].iter().map(|&edge| &self.edges[edge]);
            leaving.any(|edge| edge.to == to && edge.field != Some(field))
        };
        if !steps.is_empty()
            && ends
                .iter()
                .filter(|step| steps.contains(step))
                .all(has_bypass)
        {
            return false;
        }
        *work += self.size() / 2;
        self.cannot_avoid(|edge| edge.field == Some(field))
    }

    /// Whether every way through the graph has exactly one of the edges that pass a test.
    pub fn has_exactly_one(&self, test: impl Fn(&ChildEdge) -> bool) -> bool {
        let ends = self.ends_of(&test);
        !comes_twice(&ends, &self.successors(|_| false), &mut 0) && self.cannot_avoid(test)
    }

    /// Whether a field can come again and again with none of some other fields in between.
    pub fn repeats_without(&self, field: usize, others: &BTreeSet<usize>) -> bool {
        let is_other = |own: usize| own != field && others.contains(&own);
        let component_of =
            graph::component_of(&self.successors(|edge| edge.field.is_some_and(is_other)));
        let ends = self.ends_of(|edge| edge.field == Some(field));
        ends.into_iter()
            .any(|(from, to)| component_of[from] == component_of[to])
    }

    /// The two vertices of each edge that passes a test.
    fn ends_of(&self, test: impl Fn(&ChildEdge) -> bool) -> Vec<(usize, usize)> {
        let mut ends = Vec::new();
        for (vertex, leaving) in self.leaving.iter().enumerate() {
            let edges = leaving.iter().map(|&edge| &self.edges[edge]);
            ends.extend(
                edges
                    .filter(|edge| test(edge))
                    .map(|edge| (vertex, edge.to)),
            );
        }
        ends
    }

    /// Whether every way through the graph has an edge that passes a test.
    fn cannot_avoid(&self, test: impl Fn(&ChildEdge) -> bool) -> bool {
        !graph::reachable(&self.successors(test), [START])[FINISH]
    }

    /// For each vertex, those that it leads to without some edges.
    pub(super) fn successors(&self, is_left_out: impl Fn(&ChildEdge) -> bool) -> Vec<Vec<usize>> {
        let mut successors = self.jumps.clone();
        for (own, leaving) in successors.iter_mut().zip(&self.leaving) {
            let edges = leaving.iter().map(|&edge| &self.edges[edge]);
            own.extend(edges.filter(|edge| !is_left_out(edge)).map(|edge| edge.to));
            own.dedup();
        }
        successors
    }
}

/// Whether one of some edges, which are given by their ends, can come after one of them.
fn comes_twice(ends: &[(usize, usize)], successors: &[Vec<usize>], work: &mut usize) -> bool {
    let (sources, mut open): (BTreeSet<_>, Vec<_>) = ends.iter().copied().unzip();
    let mut seen = BTreeSet::new();
    while let Some(vertex) = open.pop() {
        *work += 1;
        if sources.contains(&vertex) {
            return true;
        }
        if seen.insert(vertex) {
            open.extend(&successors[vertex]);
        }
    }
    false
}

fn uses(expr: &Expr, rule: RuleId) -> bool {
    matches!(expr.kind, ExprKind::Symbol(symbol) if symbol == Symbol::Rule(rule))
        || expr.parts().iter().any(|part| uses(part, rule))
}

/// Whether an expression repeats a sequence, as `X ("," X)*` does.
fn is_separated(expr: &Expr) -> bool {
    let is_sequence =
        |part: &Expr| matches!(&part.kind, ExprKind::Sequence(parts) if parts.len() > 1);
    matches!(&expr.kind, ExprKind::Repeat(part, times) if *times != Repetition::Optional && is_sequence(part))
        || expr.parts().iter().any(is_separated)
}

impl<'g> Splicer<'g> {
    fn vertex(&mut self) -> usize {
        self.graph.jumps.push(Vec::new());
        self.graph.leaving.push(Vec::new());
        self.graph.jumps.len() - 1
    }

    fn is_literal(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(token) if matches!(self.grammar.tokens[token].pattern, Pattern::Literal(_) | Pattern::BuiltIn))
    }

    fn has_more_than_literals(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Symbol(symbol) if !self.is_literal(symbol))
            || expr
                .parts()
                .iter()
                .any(|part| self.has_more_than_literals(part))
    }

    /// Notes each alternative of a hidden rule that is one literal, if the label around the rule skips it. In a
    /// recursive rule, such as `_rest = "}" | item _rest;`, that literal does close a list.
    fn note_skipped_alternatives(&mut self, rule: RuleId, labelling: Labelling<'g>) {
        let alternatives = &self.grammar.rules[rule].alternatives;
        let bodies = || alternatives.iter().map(|alternative| &alternative.body);
        let is_choice_of_items = labelling.skips_literals
            && !labelling.renames
            && bodies().any(|body| self.has_more_than_literals(body))
            && !bodies().any(|body| uses(body, rule));
        for body in bodies().filter(|_| is_choice_of_items) {
            if matches!(body.kind, ExprKind::Symbol(symbol) if self.is_literal(symbol)) {
                self.graph.doubts.push((body.span, Doubt::SkipsAlternative));
            }
        }
    }

    fn add(&mut self, expr: &'g Expr, mut labelling: Labelling<'g>, (from, to): (usize, usize)) {
        match &expr.kind {
            ExprKind::Symbol(symbol) => self.symbol(*symbol, expr.span, labelling, (from, to)),
            ExprKind::Sequence(parts) => {
                labelling.skips_literals |=
                    labelling.label.is_some() && self.has_more_than_literals(expr);
                let last = parts.iter().fold(from, |from, part| {
                    let to = self.vertex();
                    self.add(part, labelling, (from, to));
                    to
                });
                self.graph.jumps[last].push(to);
            }
            ExprKind::Choice(parts) => {
                labelling.skips_literals &= !self.has_more_than_literals(expr);
                parts
                    .iter()
                    .for_each(|part| self.add(part, labelling, (from, to)));
            }
            ExprKind::Repeat(part, repetition) => {
                let (enter, leave) = (self.vertex(), self.vertex());
                self.add(part, labelling, (enter, leave));
                let jumps = &mut self.graph.jumps;
                jumps[from].push(enter);
                jumps[leave].push(to);
                if *repetition != Repetition::Plus {
                    jumps[from].push(to);
                }
                if *repetition != Repetition::Optional {
                    jumps[leave].push(enter);
                }
            }
            ExprKind::Wrap(Wrapper::Count, copies) => {
                labelling.skips_literals |=
                    labelling.label.is_some() && self.has_more_than_literals(expr);
                let last = copies.parts().iter().fold(from, |from, mut copy| {
                    if let Some(part) = copy.optional_part() {
                        self.graph.jumps[from].push(to);
                        copy = part;
                    }
                    let after = self.vertex();
                    self.add(copy, labelling, (from, after));
                    after
                });
                self.graph.jumps[last].push(to);
            }
            ExprKind::Wrap(Wrapper::Label(name, span), part) => {
                let label = labelling
                    .label
                    .filter(|_| labelling.renames)
                    .or(Some((name, *span)));
                self.add(
                    part,
                    Labelling {
                        label,
                        ..Labelling::default()
                    },
                    (from, to),
                );
            }
            // Without a label, each token of the grammar would be a field of its own.
            ExprKind::Wrap(Wrapper::AnyBut(_), part) => {
                let label = labelling.label.or(Some((ANY_TOKEN_FIELD, expr.span)));
                let is_left_out = labelling.renames;
                let own = Labelling {
                    label,
                    ..Labelling::default()
                };
                let mut inside = if is_left_out { labelling } else { own };
                inside.is_any_token = true;
                self.add(part, inside, (from, to));
            }
            ExprKind::Wrap(wrapper, part) => {
                if let (Some((_, span)), Wrapper::Template) = (labelling.label, wrapper) {
                    labelling.renames |= has_labels(part);
                    let takes_literals = !labelling.renames && !labelling.skips_literals;
                    if takes_literals && is_separated(part) && !self.has_more_than_literals(part) {
                        self.graph.doubts.push((span, Doubt::TakesSeparators));
                    }
                }
                self.add(part, labelling, (from, to));
            }
        }
    }

    fn symbol(
        &mut self,
        symbol: Symbol,
        span: Span,
        mut labelling: Labelling<'g>,
        (from, to): (usize, usize),
    ) {
        if let Symbol::Rule(rule) = symbol
            && self.grammar.rules[rule].is_hidden
            && self.choice_of_rule[rule.0].is_none()
        {
            let mut bodies = self.grammar.rules[rule]
                .alternatives
                .iter()
                .map(|alternative| &alternative.body);
            labelling.renames |= labelling.label.is_some() && bodies.any(has_labels);
            self.graph.has_clauses |= self.grammar.rules[rule].tally().is_some();
            let (enter, leave) = self.splice(rule, labelling);
            self.graph.jumps[from].push(enter);
            return self.graph.jumps[leave].push(to);
        }
        let is_named = match symbol {
            Symbol::Token(token) => {
                self.grammar.tokens[token].is_declared
                    && !matches!(self.grammar.tokens[token].pattern, Pattern::BuiltIn)
            }
            Symbol::Rule(_) => true,
        };
        let label = labelling.label.filter(|_| {
            !(labelling.renames || labelling.skips_literals && self.is_literal(symbol))
        });
        let name = label
            .map(|(name, span)| (FieldName::Label(name.to_string()), span))
            .or(is_named.then_some((FieldName::Symbol(symbol), span)));
        let field = name.map(|(name, span)| {
            let field = self.graph.fields.intern(name);
            self.graph.spans.resize(self.graph.fields.len(), span);
            field
        });
        self.graph.leaving[from].push(self.graph.edges.len());
        self.graph.edges.push(ChildEdge {
            symbol,
            is_any_token: labelling.is_any_token,
            field,
            to,
        });
    }

    /// The ends of a copy of a hidden rule.
    fn splice(&mut self, rule: RuleId, labelling: Labelling<'g>) -> (usize, usize) {
        let shared = if self.graph.jumps.len() > MAX_COPIES {
            self.latest.get(&(rule, labelling)).copied()
        } else {
            let mut enclosing =
                std::iter::successors(self.present, |&splice| self.splices[splice].parent);
            enclosing.find(|&splice| {
                (self.splices[splice].rule, self.splices[splice].labelling) == (rule, labelling)
            })
        };
        if let Some(shared) = shared {
            return self.splices[shared].ends;
        }
        let ends = (self.vertex(), self.vertex());
        self.latest.insert((rule, labelling), self.splices.len());
        self.splices.push(Splice {
            rule,
            labelling,
            ends,
            parent: self.present,
        });
        ends
    }
}
