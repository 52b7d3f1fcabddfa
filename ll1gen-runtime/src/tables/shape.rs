//! Which field each child of a node belongs to.
//!
//! The parser cannot say: in `a:e "x" | b:e "y"` it reads the `e` before it knows the alternative. So a small
//! automaton reads the kinds of the finished node's children, and looks ahead where two fields could take one.

use alloc::borrow::Cow;

/// The field of a child that has none.
pub const NO_FIELD: u16 = u16::MAX;
/// [`Edge::rival`] on an edge that has none.
pub const NO_STATE: u16 = u16::MAX;

/// The automaton for one kind of node. It starts in state 0; a child without an edge leaves it where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    /// Sorted by the state that they leave. Edges for the same child follow each other, preferred first.
    pub edges: Cow<'static, [Edge]>,
    /// The states in which the children may end.
    pub finals: Cow<'static, [u16]>,
    /// Where the node's fields start and end in [`Tables::fields`](super::Tables::fields).
    pub fields: (usize, usize),
}

/// What is known of one field of a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldInfo {
    /// Its label, or else the name of its symbol. It is empty if the node is only a choice of symbols.
    pub name: Cow<'static, str>,
    /// Whether the grammar gives it that name with a label.
    pub is_label: bool,
    /// Whether it can hold more than one child.
    pub is_list: bool,
}

impl FieldInfo {
    /// For static tables.
    pub const fn new(name: &'static str, is_label: bool, is_list: bool) -> Self {
        Self {
            name: Cow::Borrowed(name),
            is_label,
            is_list,
        }
    }
}

/// One way to read a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The state that it leaves.
    pub from: u16,
    /// The first and last kind that it reads.
    pub kinds: (u16, u16),
    /// The child's field.
    pub field: u16,
    /// The state after it.
    pub to: u16,
    /// The state that stands for taking any of the later edges for this child.
    pub rival: u16,
    /// The state that stands for taking this edge or any later one.
    pub either: u16,
}

impl Edge {
    /// For static tables.
    pub const fn new(
        from: u16,
        kinds: (u16, u16),
        field: u16,
        to: u16,
        rival: u16,
        either: u16,
    ) -> Self {
        Self {
            from,
            kinds,
            field,
            to,
            rival,
            either,
        }
    }
}

impl Shape {
    /// For static tables.
    pub const fn new(
        edges: &'static [Edge],
        finals: &'static [u16],
        fields: (usize, usize),
    ) -> Self {
        Self {
            edges: Cow::Borrowed(edges),
            finals: Cow::Borrowed(finals),
            fields,
        }
    }

    #[inline]
    fn edges(&self, state: u16, kind: u16) -> impl Iterator<Item = &Edge> {
        let first = if state == 0 {
            0
        } else {
            self.edges.partition_point(|edge| edge.from < state)
        };
        let leaving = self.edges[first..]
            .iter()
            .take_while(move |edge| edge.from == state);
        leaving.filter(move |edge| (edge.kinds.0..=edge.kinds.1).contains(&kind))
    }

    /// Reads one child and returns its field. `rest` gives the kinds of the children after it.
    #[inline]
    pub(crate) fn step<I: Iterator<Item = u16>>(
        &self,
        state: &mut u16,
        kind: u16,
        rest: impl Fn() -> I,
    ) -> u16 {
        let first_edge = |state, kind| self.edges(state, kind).next();
        self.step_with(&first_edge, state, kind, rest)
    }

    /// The same as [`step`](Self::step), with a function that finds the first edge for a state and a kind.
    #[inline]
    pub(crate) fn step_with<'s, I: Iterator<Item = u16>>(
        &'s self,
        first_edge: &impl Fn(u16, u16) -> Option<&'s Edge>,
        state: &mut u16,
        kind: u16,
        rest: impl Fn() -> I,
    ) -> u16 {
        let wins = |edge: &&Edge| edge.rival == NO_STATE || self.outlasts(first_edge, edge, rest());
        let later = || self.edges(*state, kind).skip(1).find(wins);
        let Some(edge) = first_edge(*state, kind).filter(wins).or_else(later) else {
            return NO_FIELD;
        };
        *state = edge.to;
        edge.field
    }

    /// Whether the remaining children can be read from `edge.to`. The caller knows that they can be read from there or
    /// from `edge.rival`.
    fn outlasts<'s>(
        &self,
        first_edge: &impl Fn(u16, u16) -> Option<&'s Edge>,
        edge: &Edge,
        kinds: impl Iterator<Item = u16>,
    ) -> bool {
        let (mut own, mut rival) = (edge.to, edge.rival);
        for kind in kinds {
            let next = |state| first_edge(state, kind).map(|edge| edge.either);
            match (next(own), next(rival)) {
                (None, _) => return false,
                (Some(mine), Some(theirs)) if mine != theirs => (own, rival) = (mine, theirs),
                _ => return true,
            }
        }
        self.finals.contains(&own)
    }
}

#[cfg(test)]
mod tests {
    use super::{Edge, NO_FIELD, NO_STATE, Shape};

    /// For `a:N X | b:N Y`, where the three kinds are 0, 1 and 2.
    static SHAPE: Shape = Shape::new(
        &[
            Edge::new(0, (0, 0), 0, 1, 2, 3),
            Edge::new(0, (0, 0), 1, 2, NO_STATE, 2),
            Edge::new(1, (1, 1), NO_FIELD, 4, NO_STATE, 4),
            Edge::new(2, (2, 2), NO_FIELD, 4, NO_STATE, 4),
            Edge::new(3, (1, 2), NO_FIELD, 4, NO_STATE, 4),
        ],
        &[4],
        (0, 2),
    );

    #[test]
    fn later_children_decide_the_field_of_an_earlier_one() {
        let field_before = |next| SHAPE.step(&mut 0, 0, || [next].into_iter());
        assert_eq!([field_before(1), field_before(2)], [0, 1]);
    }
}
