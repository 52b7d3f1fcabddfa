//! The children that every node of one kind starts or ends with.
//!
//! In `"[" (items:item ("," items:item)*)? "]"`, every node starts with `[` and ends with `]`. The end is found as the
//! start is, in a graph whose edges are reversed.

use std::collections::BTreeSet;

use super::children::{ChildEdge, Children, FINISH, START};
use crate::base::graph;
use crate::base::interner::Interner;

/// The most children that are found by their position from one end.
const MAX_FIXED: usize = 64;

impl Children {
    /// The field of each child, if every sequence has the same.
    pub fn sequence(&self) -> Option<Vec<Option<usize>>> {
        let (fields, next) = self.common_fields(|_| true);
        next.is_empty().then_some(fields)
    }

    /// The fields that every sequence starts with, up to the first that fails a test, and all the edges that can come
    /// later.
    pub fn fixed_start(
        &self,
        test: impl Fn(usize) -> bool,
    ) -> (Vec<Option<usize>>, BTreeSet<usize>) {
        let (fields, mut later) = self.common_fields(test);
        let ends = later.iter().map(|&edge| self.edges[edge].to);
        let is_reached = graph::reachable(&self.successors(|_| false), ends);
        for (vertex, leaving) in self.leaving.iter().enumerate() {
            if is_reached[vertex] {
                later.extend(leaving);
            }
        }
        (fields, later)
    }

    /// The same as [`Self::fixed_start`], from the last child back.
    pub fn fixed_end(&self, test: impl Fn(usize) -> bool) -> (Vec<Option<usize>>, BTreeSet<usize>) {
        self.reversed().fixed_start(test)
    }

    /// The fields that every sequence starts with, up to the first that fails a test, and the edges that can come next.
    fn common_fields(&self, test: impl Fn(usize) -> bool) -> (Vec<Option<usize>>, BTreeSet<usize>) {
        let mut fields = Vec::new();
        let (mut next, mut can_end) = self.closure([START]);
        while let Some(&first) = next.first() {
            let field = self.edges[first].field;
            let is_same = next.iter().all(|&edge| self.edges[edge].field == field);
            if can_end || !is_same || !field.is_none_or(&test) || fields.len() == MAX_FIXED {
                break;
            }
            fields.push(field);
            (next, can_end) = self.closure(next.iter().map(|&edge| self.edges[edge].to));
        }
        (fields, next)
    }

    /// The graph of the same sequences from their last child to their first. Each edge keeps its index. The
    /// graph has no list of fields.
    fn reversed(&self) -> Self {
        let turned = |vertex| match vertex {
            START => FINISH,
            FINISH => START,
            other => other,
        };
        let mut reversed = Self {
            has_clauses: self.has_clauses,
            edges: self.edges.clone(),
            jumps: vec![Vec::new(); self.jumps.len()],
            leaving: vec![Vec::new(); self.jumps.len()],
            fields: Interner::default(),
            spans: Vec::new(),
            doubts: Vec::new(),
        };
        for (from, (jumps, leaving)) in self.jumps.iter().zip(&self.leaving).enumerate() {
            for &to in jumps {
                reversed.jumps[turned(to)].push(turned(from));
            }
            for &edge in leaving {
                let ChildEdge { to, .. } = self.edges[edge];
                reversed.leaving[turned(to)].push(edge);
                reversed.edges[edge].to = turned(from);
            }
        }
        reversed
    }
}
