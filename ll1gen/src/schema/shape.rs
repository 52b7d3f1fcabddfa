//! The automaton that tells each child's field from the kinds of a node's children.
//!
//! Mostly a kind is enough. But in `a:N "x" | b:N "y"` the field of the `N` depends on what comes after it.
//! So this is the subset construction on the graph of children, with an edge for each field that a child
//! could have. Such an edge also names its *rival*, the state after any of the later fields, and the
//! runtime reads on from both until one of them fails.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use ll1gen_runtime::internal::{Edge, NO_FIELD, NO_STATE};

use super::children::{Children, START};
use super::{Field, WORK};
use crate::base::interner::Interner;
use crate::grammar::{Grammar, Symbol};

/// The runtime's `Shape`, owned.
pub struct Shape {
    pub edges: Vec<Edge>,
    pub finals: Vec<u16>,
    /// Whether a child's kind alone gives its field. The automaton then has one state.
    pub is_by_kind: bool,
}

impl Shape {
    pub(super) fn by_kind(grammar: &Grammar, fields: &[Field]) -> Self {
        let edges = fields.iter().enumerate().flat_map(|(index, field)| {
            grammar
                .kind_ranges(&field.symbols)
                .into_iter()
                .map(move |kinds| Edge::new(0, kinds, index as u16, 0, NO_STATE, 0))
        });
        Self {
            edges: edges.collect(),
            finals: vec![0],
            is_by_kind: true,
        }
    }

    /// `edge_symbols` has, for each edge, the tokens and visible rules that it stands for. `None` past a limit.
    pub(super) fn new(
        grammar: &Grammar,
        children: &Children,
        edge_symbols: &[Vec<Symbol>],
        fields: &[Field],
        work: &mut usize,
    ) -> Option<Self> {
        let mut field_of = HashMap::new();
        let mut uses = children
            .edges
            .iter()
            .zip(edge_symbols)
            .flat_map(|(edge, symbols)| symbols.iter().map(|&symbol| (symbol, edge.field)));
        if uses.all(|(symbol, field)| *field_of.entry(symbol).or_insert(field) == field) {
            return Some(Self::by_kind(grammar, fields));
        }
        let mut shape = Self {
            edges: Vec::new(),
            finals: Vec::new(),
            is_by_kind: false,
        };
        let mut states = Interner::default();
        states.intern(children.closure([START]));
        let mut from = 0;
        while let Some((edges, is_final)) = states.get(usize::from(from)).cloned() {
            if is_final {
                shape.finals.push(from);
            }
            for (edges, symbols) in symbols_by_edges(children, &edges, edge_symbols) {
                let ways = ways(children, &edges);
                let mut state_after = |ways: &[Way]| {
                    let after = children.closure(ways.iter().flat_map(|way| way.1.iter().copied()));
                    *work += 1 + after.0.len();
                    states.intern(after) as u16
                };
                for (index, (field, _)) in ways.iter().enumerate() {
                    let later = &ways[index + 1..];
                    let rival = if later.is_empty() {
                        NO_STATE
                    } else {
                        state_after(later)
                    };
                    let to = state_after(&ways[index..=index]);
                    let either = state_after(&ways[index..]);
                    let field = field.map_or(NO_FIELD, |field| field as u16);
                    for kinds in grammar.kind_ranges(&symbols) {
                        shape
                            .edges
                            .push(Edge::new(from, kinds, field, to, rival, either));
                    }
                }
                if *work > WORK || states.len() >= usize::from(NO_STATE) {
                    return None;
                }
            }
            from += 1;
        }
        Some(shape)
    }
}

/// The symbols that can come next, grouped by the edges that read them.
fn symbols_by_edges(
    children: &Children,
    edges: &BTreeSet<usize>,
    edge_symbols: &[Vec<Symbol>],
) -> BTreeMap<Vec<usize>, Vec<Symbol>> {
    let mut edges_of: BTreeMap<Symbol, Vec<usize>> = BTreeMap::new();
    // A choice of a thousand tokens has an edge for each, and one of those can stand for all.
    let mut firsts = HashMap::new();
    for &edge in edges {
        let first = *firsts
            .entry((children.edges[edge].field, children.edges[edge].to))
            .or_insert(edge);
        for &symbol in &edge_symbols[edge] {
            edges_of.entry(symbol).or_default().push(first);
        }
    }
    let mut symbols_of: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (symbol, edges) in edges_of {
        symbols_of.entry(edges).or_default().push(symbol);
    }
    symbols_of
}

/// A field for a child, and the vertices after it.
type Way = (Option<usize>, Vec<usize>);

/// The fields that some edges give one child, first in the text first, without those that can never win.
fn ways(children: &Children, edges: &[usize]) -> Vec<Way> {
    let mut ways: Vec<Way> = Vec::new();
    for edge in edges.iter().map(|&edge| &children.edges[edge]) {
        match ways.iter_mut().find(|way| way.0 == edge.field) {
            Some(way) => way.1.push(edge.to),
            None => ways.push((edge.field, vec![edge.to])),
        }
    }
    let mut earlier: Vec<(BTreeSet<usize>, bool)> = Vec::new();
    ways.retain(|way| {
        let (edges, is_final) = children.closure(way.1.iter().copied());
        let is_beaten = earlier
            .iter()
            .any(|other| other.0.is_superset(&edges) && other.1 >= is_final);
        earlier.push((edges, is_final));
        !is_beaten
    });
    ways
}
