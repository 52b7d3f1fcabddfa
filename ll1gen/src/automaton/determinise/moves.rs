//! Joins the edges of a state that do the same thing into one move. This is what factors prefixes.

use std::collections::{BTreeMap, BTreeSet};

use super::Determiniser;
use super::item::{Edge, Item};
use crate::analysis::machine::{Action, Level, Move, Origin, StateId};
use crate::base::interner::Interner;

impl Determiniser<'_> {
    /// One move for each action: those that read first, each sort in the order of the text.
    pub(super) fn moves(
        &mut self,
        edges: Vec<Edge>,
        is_start: bool,
        kernels: &mut Interner<Vec<Item>>,
    ) -> Vec<Move> {
        // A move enters an error production only where the parser could have stayed out of it.
        let has_other_way = is_start || edges.iter().any(|edge| !edge.is_error);
        let mut groups: BTreeMap<Action, Vec<Edge>> = BTreeMap::new();
        for edge in edges {
            groups.entry(edge.action).or_default().push(edge);
        }
        let mut moves = Vec::new();
        for group in groups.into_values() {
            let mut step = join(group, kernels);
            step.enters_error &= has_other_way;
            self.note_factoring(&step.origins);
            moves.push(step);
        }
        moves.sort_by_key(|step| {
            let reads = matches!(step.action, Action::Shift(_) | Action::Call(_));
            (!reads, step.origins.first().map(|origin| origin.span))
        });
        moves
    }

    fn note_factoring(&mut self, origins: &[Origin]) {
        let mut outermost = origins.iter().map(|origin| origin.path[0]);
        if let Some(first) = outermost.next()
            && outermost.any(|other| other != first)
        {
            self.factored.insert(self.nfa.places[first].rule);
        }
    }
}

/// The move of some edges with the same action.
fn join(edges: Vec<Edge>, kernels: &mut Interner<Vec<Item>>) -> Move {
    let origins: BTreeSet<_> = edges
        .iter()
        .filter_map(|edge| edge.origin.clone())
        .collect();
    let prefers: BTreeSet<_> = edges.iter().filter_map(|edge| edge.target.prefer).collect();
    let operators = edges.iter().map(|edge| edge.operator);
    let mut step = Move {
        prefers: prefers.into_iter().collect(),
        operator: operators.reduce(common_operator).flatten(),
        enters_error: edges.iter().all(|edge| edge.is_error),
        origins: origins.into_iter().collect(),
        ..Move::new(edges[0].action, StateId(0), None)
    };
    if step.has_next() {
        let targets = edges.into_iter().map(|edge| edge.target).collect();
        step.next = StateId(kernels.intern(kernel(targets)));
    }
    step
}

/// A shared move is an operator only if all its edges are, in one rule. It is then barred only where
/// the loosest of them is.
fn common_operator(a: Option<Level>, b: Option<Level>) -> Option<Level> {
    let (a, b) = a.zip(b)?;
    (a.rule == b.rule).then(|| a.min(b))
}

/// Items in a canonical order, without repeats.
fn kernel(mut items: Vec<Item>) -> Vec<Item> {
    // In falling order, an item with a preference comes before the same one without, and is kept.
    items.sort_unstable_by(|a, b| b.cmp(a));
    items.dedup_by(|a, b| (&a.outer, a.top) == (&b.outer, b.top));
    // A preference that all of them share tells nothing apart any more.
    if items.iter().all(|item| item.prefer == items[0].prefer) {
        for item in &mut items {
            item.prefer = None;
        }
    }
    items
}
