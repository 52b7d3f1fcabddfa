//! Factors edges that do the same, though guards let different tokens through to each.
//!
//! The tokens are cut into *regions* in which the same edges are open, and each region gets one move:
//!
//! ```text
//! s = !"{" e ";" | e "=" e;        at "{":  call e, and then only "=" can come
//!                                  else:    call e, and then ";" or "=" can
//! ```
//!
//! The moves share no token, so the next token alone chooses among them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Determiniser;
use super::item::Edge;
use crate::analysis::machine::Exclusion;

impl Determiniser<'_> {
    /// The edges of each move, from some edges with the same action.
    pub(super) fn regions(&mut self, edges: Vec<Edge>) -> Vec<Vec<Edge>> {
        if edges.iter().all(|edge| edge.excluded == edges[0].excluded) {
            return vec![edges];
        }
        let taken = self.taken_by(edges[0].action);
        let universe = taken.unwrap_or_else(|| self.columns.all_but(&self.columns.none()));
        let mut regions = BTreeMap::new();
        for column in universe.iter() {
            let is_open = |&index: &usize| {
                edges[index]
                    .excluded
                    .as_ref()
                    .is_none_or(|excluded| !excluded.tokens.contains(column))
            };
            let open: Vec<_> = (0..edges.len()).filter(is_open).collect();
            regions
                .entry(open)
                .or_insert_with(|| self.columns.none())
                .insert(column);
        }
        regions.remove(&Vec::new());
        self.work += regions.len() * edges.len();
        let exclusions = edges.iter().flat_map(|edge| &edge.excluded);
        let commits: BTreeSet<_> = exclusions
            .flat_map(|excluded| &excluded.commits)
            .copied()
            .collect();
        let mut moves = Vec::new();
        for (open, columns) in &regions {
            let mut tokens = universe.clone();
            tokens.subtract(columns);
            let exclusion = Exclusion {
                tokens,
                commits: commits.iter().copied().collect(),
                is_guard: true,
            };
            let excluded =
                Some(Rc::new(exclusion)).filter(|exclusion| !exclusion.tokens.is_empty());
            let edge = |&index: &usize| Edge {
                excluded: excluded.clone(),
                ..edges[index].clone()
            };
            moves.push(open.iter().map(edge).collect());
        }
        // An edge that is open nowhere keeps a move, so that it can be reported as unreachable.
        let is_closed =
            |(index, _): &(usize, Edge)| regions.keys().all(|open| !open.contains(index));
        let closed = edges.into_iter().enumerate().filter(is_closed);
        moves.extend(closed.map(|(_, edge)| vec![edge]));
        moves
    }
}
