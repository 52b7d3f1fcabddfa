//! Decides how generated code finds the children of a node.
//!
//! The automaton of the schema can tell the field of any child, but it is slow beside the rest of a node's work. Most
//! nodes can do without it:
//!
//! ```text
//! assign = (targets:expr "=")+ value:expr;
//! ```
//!
//! The last two children are always `=` and the value, so the value is found by its position. Among the other
//! children, which are the *middle*, each `expr` is a target, so a child's kind is enough to tell its field.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::plan::{Form, Middle, Places};
use crate::grammar::Symbol;
use crate::schema::{ChildEdge, Children, Count, Record, Schema};

/// The places of the children of a node that is only a choice of symbols.
pub(super) fn of_choice() -> Places {
    Places {
        first: vec![Some(0)],
        ..Places::default()
    }
}

/// The places of the children of any other node.
pub(super) fn find(schema: &Schema, record: &Record, form: &Form, children: &Children) -> Places {
    let is_single = |field: usize| record.fields[field].count == Count::One;
    let (first, not_first) = children.fixed_start(is_single);
    let (last, not_last) = children.fixed_end(is_single);
    let mut places = Places {
        first,
        last,
        middle: Middle::Unused,
    };
    let is_unplaced = |&field: &usize| places.position_of(&[field]).is_none();
    let wanted: BTreeSet<_> = match form {
        Form::Struct(fields) => {
            let fields = fields.iter().map(|field| field.index);
            fields.filter(is_unplaced).collect()
        }
        Form::Child(_, fields) if fields.iter().all(is_unplaced) => {
            fields.iter().copied().collect()
        }
        Form::Child(..) => BTreeSet::new(),
    };
    if !wanted.is_empty() {
        let middle = not_first.intersection(&not_last);
        let middle = middle.map(|&edge| &children.edges[edge]);
        places.middle = by_kind(schema, middle, &wanted).map_or(Middle::ByShape, Middle::ByKind);
    }
    places
}

/// The symbols of some edges, by their field, or under `None` if that field is not wanted. There is no result if a
/// symbol is in two of those groups.
fn by_kind<'a>(
    schema: &Schema,
    edges: impl Iterator<Item = &'a ChildEdge>,
    wanted: &BTreeSet<usize>,
) -> Option<BTreeMap<Option<usize>, Vec<Symbol>>> {
    let mut field_of = HashMap::new();
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for edge in edges {
        let field = edge.field.filter(|field| wanted.contains(field));
        for symbol in schema.symbols_for(edge.symbol) {
            match field_of.insert(symbol, field) {
                None => groups.entry(field).or_default().push(symbol),
                Some(other) if other != field => return None,
                Some(_) => {}
            }
        }
    }
    Some(groups)
}
