//! How a model lies in memory: which values are boxed, and how much stack each level of it takes.

use std::collections::HashSet;

use super::plan::{Field, Form, Home, Plan, Type};
use crate::base::graph;
use crate::grammar::NodeId;
use crate::schema::Count;

/// The sizes of things on a 64-bit target. The type of a `@value` is taken to be as large as a `String`.
const WORD: usize = 8;
const SPAN: usize = 2 * WORD;
const VEC: usize = 3 * WORD;
const TOKEN: usize = VEC + SPAN;

/// In a recursive enum, a struct that is larger than this is boxed. Otherwise every value of the enum would be as
/// large, and a block's list of statements would be mostly padding.
const LARGEST_VARIANT: usize = 128;

/// The bytes of stack for one level: 2 MB divided by the runtime's `MAX_DEPTH`, less a margin.
const BYTES_PER_LEVEL: usize = 1_900;
/// The bytes of stack that cloning takes whatever the size of the value: for a struct, for an enum, for a box or an
/// `Option`, and for a `Vec`.
const STRUCT_BYTES: usize = 200;
const ENUM_BYTES: usize = 50;
const BOX_BYTES: usize = 250;
const LIST_BYTES: usize = 500;
/// How many copies of a value are on the stack while its struct, its box or `Option`, or its `Vec` is cloned.
const STRUCT_COPIES: usize = 3;
const BOX_COPIES: usize = 2;
const LIST_COPIES: usize = 3;

/// Boxes the values that would otherwise contain themselves, and then the large variants of recursive
/// enums. A box goes into an enum's variant where that is enough, so that the fields of structs stay plain.
pub(super) fn add_boxes(plan: &mut Plan) {
    box_cycles(plan, |holder, held| {
        matches!((holder, held), (Type::Enum(_), Type::Struct(_)))
    });
    box_cycles(plan, |_, _| true);
    box_large_variants(plan);
}

fn box_large_variants(plan: &mut Plan) {
    let edges = containment(plan);
    let cycles = graph::cyclic_components(&ownership(plan));
    let recursive: HashSet<_> = cycles.into_iter().flatten().collect();
    let mut sizes = vec![0; edges.len()];
    for holder in graph::components(&edges).into_iter().flatten() {
        let own = type_at(plan, holder);
        if let Type::Enum(index) = own
            && recursive.contains(&holder)
        {
            for variant in 0..plan.enums[index].variants.len() {
                let held = plan.unwrapped(plan.enums[index].variants[variant].holds);
                if let Type::Struct(node) = held
                    && sizes[node.0] > LARGEST_VARIANT
                {
                    plan.enums[index].variants[variant].is_boxed = true;
                }
            }
        }
        sizes[holder] = size(plan, &sizes, own);
    }
}

/// The estimated size of a struct or an enum, given the sizes of the vertices that it holds.
fn size(plan: &Plan, sizes: &[usize], own: Type) -> usize {
    let parts = part_sizes(plan, sizes, own).into_iter();
    match own {
        _ if plan.is_literal_enum(own) => 1,
        Type::Enum(_) => parts.max().unwrap_or(0).saturating_add(WORD),
        _ => {
            let unpadded = parts.fold(SPAN, usize::saturating_add);
            unpadded.checked_next_multiple_of(WORD).unwrap_or(unpadded)
        }
    }
}

/// The estimated size of each field or variant of a type.
fn part_sizes(plan: &Plan, sizes: &[usize], own: Type) -> Vec<usize> {
    let held_size = |held: Type, is_boxed: bool| match (held, vertex(plan, held)) {
        _ if is_boxed => WORD,
        (_, Some(vertex)) => sizes[vertex],
        (Type::Literal(_), None) => SPAN,
        _ => TOKEN,
    };
    let field_size = |field: &Field| match (field.holds, field.count) {
        (None, _) => size_of::<bool>(),
        (Some(_), Count::Many) => VEC,
        (Some(held), Count::One) => held_size(held, field.is_boxed),
        (Some(held), Count::Optional) => held_size(held, field.is_boxed).saturating_add(WORD),
    };
    match own {
        Type::Enum(index) => {
            let variants = plan.enums[index].variants.iter();
            variants
                .map(|variant| held_size(variant.holds, variant.is_boxed))
                .collect()
        }
        Type::Struct(node) => plan.nodes[node]
            .form
            .fields()
            .iter()
            .map(field_size)
            .collect(),
        _ => Vec::new(),
    }
}

/// Boxes each value that can contain its holder, if `may_box` allows that for the two types.
fn box_cycles(plan: &mut Plan, may_box: impl Fn(Type, Type) -> bool) {
    let edges = containment(plan);
    let component_of = graph::component_of(&edges);
    for holder in 0..edges.len() {
        let needs_box = |held: Option<Type>| {
            let held = held.map(|held| plan.unwrapped(held));
            held.is_some_and(|held| {
                let is_in_cycle = vertex(plan, held)
                    .is_some_and(|held| component_of[held] == component_of[holder]);
                is_in_cycle && may_box(type_at(plan, holder), held)
            })
        };
        let boxes: Vec<_> = in_place(plan, type_at(plan, holder))
            .into_iter()
            .map(needs_box)
            .collect();
        let flags: Vec<_> = match type_at(plan, holder) {
            Type::Enum(index) => plan.enums[index]
                .variants
                .iter_mut()
                .map(|own| &mut own.is_boxed)
                .collect(),
            _ => match &mut plan.nodes[holder].form {
                Form::Struct(fields) => fields.iter_mut().map(|own| &mut own.is_boxed).collect(),
                Form::Child(..) => Vec::new(),
            },
        };
        flags
            .into_iter()
            .zip(boxes)
            .for_each(|(flag, is_boxed)| *flag |= is_boxed);
    }
}

/// The structs and then the enums are the vertices of a graph.
fn vertex(plan: &Plan, own: Type) -> Option<usize> {
    match plan.unwrapped(own) {
        Type::Struct(node) => Some(node.0),
        Type::Enum(index) => Some(plan.nodes.len() + index),
        _ => None,
    }
}

fn type_at(plan: &Plan, vertex: usize) -> Type {
    match vertex.checked_sub(plan.nodes.len()) {
        Some(index) => Type::Enum(index),
        None => Type::Struct(NodeId(vertex)),
    }
}

/// For each field or variant of a type, the type that it holds in its own memory. That is `None` for a box, a list or
/// a `bool`.
fn in_place(plan: &Plan, holder: Type) -> Vec<Option<Type>> {
    match holder {
        Type::Enum(index) => {
            let variants = plan.enums[index].variants.iter();
            variants
                .map(|variant| Some(variant.holds).filter(|_| !variant.is_boxed))
                .collect()
        }
        Type::Struct(node) => {
            let fields = plan.nodes[node].form.fields().iter();
            fields
                .map(|field| {
                    field
                        .holds
                        .filter(|_| !field.is_boxed && field.count != Count::Many)
                })
                .collect()
        }
        _ => Vec::new(),
    }
}

/// For each vertex, those that it holds in its own memory.
fn containment(plan: &Plan) -> Vec<Vec<usize>> {
    let held = |holder| {
        let types = in_place(plan, type_at(plan, holder)).into_iter().flatten();
        types.filter_map(|held| vertex(plan, held)).collect()
    };
    (0..plan.nodes.len() + plan.enums.len()).map(held).collect()
}

/// For each vertex, those that it holds in any way: in its own memory, in a box or in a list.
fn ownership(plan: &Plan) -> Vec<Vec<usize>> {
    let structs = plan.nodes.iter().map(|node| {
        let fields = node.form.fields().iter();
        fields
            .filter_map(|field| vertex(plan, field.holds?))
            .collect()
    });
    let enums = plan.enums.iter().map(|own| {
        let variants = own.variants.iter();
        variants
            .filter_map(|variant| vertex(plan, variant.holds))
            .collect()
    });
    structs.chain(enums).collect()
}

/// Says how many levels each node counts as, so that the limit on depth is safe however large the types are.
///
/// Cloning takes the most stack. In a debug build, each function on the way down keeps a few copies of its value, and
/// an enum's `clone` keeps room for all of its variants at once. The factors here are above what was measured.
pub(super) fn add_levels(plan: &mut Plan) {
    let edges = containment(plan);
    // For each vertex, its size, and the stack that it takes before it reaches the struct of a child.
    let (mut sizes, mut stacks) = (vec![0; edges.len()], vec![0; edges.len()]);
    for holder in graph::components(&edges).into_iter().flatten() {
        let own = type_at(plan, holder);
        sizes[holder] = size(plan, &sizes, own);
        if matches!(own, Type::Enum(_)) && !plan.is_literal_enum(own) {
            let nested = edges[holder].iter().map(|&held| stacks[held]).max();
            let variants = part_sizes(plan, &sizes, own).into_iter();
            stacks[holder] = variants
                .chain(nested)
                .fold(ENUM_BYTES, usize::saturating_add);
        }
    }
    let way_into = |held: usize, (bytes, copies): (usize, usize)| {
        let copies = sizes[held].saturating_mul(copies);
        copies.saturating_add(stacks[held]).saturating_add(bytes)
    };
    for (node, size) in sizes[..plan.nodes.len()].iter().enumerate() {
        let way_down = |field: &Field| {
            let container = match field.count {
                Count::One if !field.is_boxed => (0, 0),
                Count::Many => (LIST_BYTES, LIST_COPIES),
                _ => (BOX_BYTES, BOX_COPIES),
            };
            Some(way_into(vertex(plan, field.holds?)?, container))
        };
        let deepest = match (&plan.nodes[node].form, plan.nodes[node].home) {
            // Enums can contain each other with no struct in between. Such a node pays for both enums.
            (Form::Child(holds, _), Home::Enum(index, Some(variant)))
                if plan.enums[index].variants[variant].is_boxed =>
            {
                let own = stacks[plan.nodes.len() + index];
                vertex(plan, *holds)
                    .map(|held| way_into(held, (BOX_BYTES, BOX_COPIES)).saturating_add(own))
            }
            (form, _) => form.fields().iter().filter_map(way_down).max(),
        };
        let stack = size
            .saturating_mul(STRUCT_COPIES)
            .saturating_add(deepest.unwrap_or(0))
            .saturating_add(STRUCT_BYTES);
        plan.nodes[node].levels = stack.div_ceil(BYTES_PER_LEVEL).min(u32::MAX as usize);
    }
}
