//! Kernels: the items that a state begins with, and how `@prefer` has ranked them.
//!
//! In `s = "a" x | @prefer "a" y`, both alternatives share the move on `"a"`, and diverge only in the next state. By
//! then the `@prefer` has been passed, so the kernel remembers that the second item has beaten the first.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::item::{Edge, StateItem};
use crate::analysis::trail::{Contender, Trail, Win};
use crate::base::source::Span;

/// This many comparisons of trails take about as long as one step of a closure.
const PAIRS_A_STEP: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Kernel {
    pub items: Vec<StateItem>,
    /// For each item, the others that it has beaten, each with the `@prefer` that did it. It is empty if no
    /// item has beaten any.
    pub beaten: Vec<Rc<[(usize, Span)]>>,
}

impl Kernel {
    pub fn of(item: StateItem) -> Self {
        Self {
            items: vec![item],
            beaten: Vec::new(),
        }
    }

    /// The kernel that some edges lead to, and their trails, sorted by the item that each leads to. With `keeps_order`,
    /// the items are in the order of the edges. Otherwise they are sorted, so that more kernels are equal.
    pub fn after(edges: Vec<Edge>, keeps_order: bool, takes_first: bool) -> (Self, Vec<Trail>) {
        let mut targets: Vec<(StateItem, Vec<Trail>)> = Vec::new();
        let mut indices = FxHashMap::default();
        for edge in edges {
            let index = *indices.entry(edge.target.clone()).or_insert(targets.len());
            if index == targets.len() {
                targets.push((edge.target, Vec::new()));
            }
            targets[index].1.extend(edge.trail);
        }
        if !keeps_order {
            targets.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        }
        let (items, mut trails): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
        for (target, alike) in trails.iter_mut().enumerate() {
            alike.iter_mut().for_each(|trail| trail.target = target);
        }
        let mut beaten = Vec::new();
        if trails
            .iter()
            .flatten()
            .any(|trail| trail.marks().next().is_some())
        {
            trails
                .iter_mut()
                .for_each(|alike| drop_beaten(alike, takes_first));
            beaten.extend(
                trails
                    .iter()
                    .map(|ours| beaten_by(ours, &trails, takes_first)),
            );
        }
        if beaten.iter().all(|losers| losers.is_empty()) {
            beaten.clear();
        }
        (Self { items, beaten }, trails.concat())
    }
}

/// The steps that it takes to rank some edges. If any edge has a `@prefer`, the edges with the same action are compared
/// in pairs.
pub(super) fn ranking_work(edges: &[Edge]) -> usize {
    let is_marked = |trail: &Trail| trail.marks().next().is_some();
    if !edges.iter().flat_map(|edge| &edge.trail).any(is_marked) {
        return 0;
    }
    let mut actions = Vec::from_iter(edges.iter().map(|edge| edge.action));
    actions.sort_unstable();
    let pairs = actions
        .chunk_by(|a, b| a == b)
        .map(|same| same.len().pow(2));
    pairs.sum::<usize>() / PAIRS_A_STEP
}

/// Removes each of the trails to one item that another of them beats, since its reading can never give the tree.
pub(super) fn drop_beaten(alike: &mut Vec<Trail>, takes_first: bool) {
    let all = alike.clone();
    alike.retain(|loser| {
        all.iter()
            .all(|other| other.beats(loser, [false; 2], takes_first).is_none())
    });
    if alike.is_empty() {
        *alike = all;
    }
}

/// The items that one item has beaten. `ours` are the trails that lead to that item, and `all` has the trails of every
/// item.
fn beaten_by(ours: &[Trail], all: &[Vec<Trail>], takes_first: bool) -> Rc<[(usize, Span)]> {
    let contender = |trails| Contender {
        trails,
        prefers_later: false,
    };
    let win = |(index, theirs): (usize, _)| match contender(ours)
        .beats(contender(theirs), takes_first)?[0]
    {
        Win::Prefer(prefer) => Some((index, prefer)),
        Win::Later => None,
    };
    all.iter()
        .map(Vec::as_slice)
        .enumerate()
        .filter_map(win)
        .collect()
}
