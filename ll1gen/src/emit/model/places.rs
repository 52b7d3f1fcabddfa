//! The code that finds the children of a node, by their positions or by sorting them into fields.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::internal::Edge;
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::emit::text::{kind_pattern, number};
use crate::grammar::{NodeId, Symbol};
use crate::model::{Middle, Position};
use crate::schema;

impl Writer<'_> {
    /// The code for the one child that is in any of some fields, if its position is always the same.
    pub(super) fn at_position(&self, node: NodeId, fields: &[usize]) -> Option<TokenStream> {
        let (method, others) = match self.plan.nodes[node].places.position_of(fields)? {
            Position::FromStart(before) => (quote!(at), number(before)),
            Position::FromEnd(after) => (quote!(at_end), number(after)),
        };
        Some(quote!(frame.#method(#others)?))
    }

    /// The code that sorts into fields the children that are not found by their positions.
    pub(super) fn sort_middle(&self, node: NodeId) -> Option<TokenStream> {
        let places = &self.plan.nodes[node].places;
        let (first, last) = (number(places.first.len()), number(places.last.len()));
        match &places.middle {
            Middle::Unused => None,
            Middle::ByKind(groups) => {
                let arms = self.field_arms(groups);
                Some(quote! {
                    let field_of = |kind| match kind { #arms };
                    frame.sort_by_kind((#first, #last), field_of);
                })
            }
            Middle::ByShape => {
                // The error node comes first in the tables.
                let index = number(node.0 + 1);
                let arms = first_edge_arms(&self.schema.records[node].shape);
                Some(quote! {
                    let first_edge = |state, kind| match (state, kind) { #(#arms)* _ => usize::MAX };
                    frame.sort_by_shape((#first, #last), &source.tables.shapes[#index], first_edge);
                })
            }
        }
    }

    /// The match arms that give the field for a kind. The longest pattern becomes `_`, so that the compiler needs no
    /// table of jumps to tell a list's items from its commas.
    fn field_arms(&self, groups: &BTreeMap<Option<usize>, Vec<Symbol>>) -> TokenStream {
        let mut arms = Vec::new();
        for (field, symbols) in groups {
            let field = field
                .map(number)
                .map_or(quote!(NO_FIELD), |field| quote!(#field));
            arms.push((self.grammar.kind_ranges(symbols), field));
        }
        arms.sort_by_key(|(ranges, _)| ranges.len());
        let otherwise = arms.pop().map_or(quote!(NO_FIELD), |(_, field)| field);
        let arms = arms.iter().map(|(ranges, field)| {
            let pattern = kind_pattern(ranges);
            quote!(#pattern => #field,)
        });
        quote!(#(#arms)* _ => #otherwise)
    }
}

/// The match arms that give, for a state and a kind, the index of the first edge that reads the kind in that state,
/// or of an edge with the same field and targets. They spare the runtime its search of the edges.
fn first_edge_arms(shape: &schema::Shape) -> Vec<TokenStream> {
    let step = |edge: &Edge| (edge.from, edge.field, edge.to, edge.rival, edge.either);
    let (mut arms, mut seen, mut index) = (Vec::new(), BTreeSet::new(), 0);
    for alike in shape.edges.chunk_by(|one, next| step(one) == step(next)) {
        let state = alike[0].from;
        let kinds = alike.iter().map(|edge| edge.kinds);
        let kinds: Vec<_> = kinds.filter(|&kinds| seen.insert((state, kinds))).collect();
        if !kinds.is_empty() {
            let (state, kinds, index) = (number(state), kind_pattern(&kinds), number(index));
            arms.push(quote!((#state, #kinds) => #index,));
        }
        index += alike.len();
    }
    arms
}
