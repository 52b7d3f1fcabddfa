//! A node that has ended, as generated code sees it.
//!
//! The first and the last children of a node are often the same in every text, so they are found by their positions.
//! Only the children between them, the *middle*, are sorted into fields:
//!
//! ```text
//! call = callee:expr "(" (arguments:expr ("," arguments:expr)*)? ")";
//!
//! f ( a , b )      `f` is the first child, and the middle is `a , b`
//! ```
//!
//! This relies on every node matching its rule. That holds after recovery too, since recovery makes up the tokens that
//! are missing, and skipped tokens never become children here.

use alloc::vec::Vec;
use core::ops::Range;

use super::child::Child;
use super::source::Source;
use crate::tables::Shape;

/// A node and its children. A method that looks for a child gives `None` if that child is broken.
pub struct Frame<'f> {
    /// The node itself, which has no slot yet.
    pub node: Child,
    /// In the order of the text.
    children: &'f mut [Child],
    middle: Range<usize>,
}

impl<'f> Frame<'f> {
    #[inline]
    pub(super) fn new(node: Child, children: &'f mut [Child]) -> Self {
        Self {
            node,
            children,
            middle: 0..0,
        }
    }

    /// Sorts the middle into fields, where a child's kind is enough to tell its field. `ends` says how many children
    /// come before and after the middle.
    #[inline]
    pub fn sort_by_kind(&mut self, ends: (usize, usize), field_of: impl Fn(u16) -> u16) {
        self.leave_out(ends);
        for child in &mut self.children[self.middle.clone()] {
            child.field = field_of(child.kind);
        }
    }

    /// Sorts the middle into fields with the node's automaton, which must read all the children for that.
    ///
    /// For a state and a kind, `first_edge` gives the index of the first edge that reads the kind in that state, or of
    /// an edge with the same field and targets.
    #[inline]
    pub fn sort_by_shape(
        &mut self,
        ends: (usize, usize),
        shape: &Shape,
        first_edge: impl Fn(u16, u16) -> usize,
    ) {
        self.leave_out(ends);
        if self.middle.is_empty() {
            return;
        }
        let first_edge = |state, kind| shape.edges.get(first_edge(state, kind));
        let (mut state, mut children) = (0, &mut *self.children);
        while let [child, later @ ..] = children {
            let kinds = || later.iter().map(|child| child.kind);
            child.field = shape.step_with(&first_edge, &mut state, child.kind, kinds);
            children = later;
        }
    }

    #[inline]
    fn leave_out(&mut self, (before, after): (usize, usize)) {
        let end = self.children.len().saturating_sub(after);
        self.middle = before.min(end)..end;
    }

    /// The child at an index.
    #[inline]
    pub fn at(&self, index: usize) -> Option<&Child> {
        self.children.get(index).filter(|child| child.is_whole())
    }

    /// The child at an index from the end, where the last child has the index 0.
    #[inline]
    pub fn at_end(&self, index: usize) -> Option<&Child> {
        self.at(self.children.len().checked_sub(index + 1)?)
    }

    /// The child in a field that holds exactly one.
    #[inline]
    pub fn one(&self, field: u16) -> Option<&Child> {
        self.optional(field)?
    }

    /// The child, if any, in a field that holds at most one.
    #[inline]
    pub fn optional(&self, field: u16) -> Option<Option<&Child>> {
        match self.all(field).next() {
            Some(child) => child.is_whole().then_some(Some(child)),
            None => Some(None),
        }
    }

    /// The child that a `@transparent` node stands for: the one that is in any of some fields, or else the only one.
    #[inline]
    pub fn inner(&self, fields: &[u16]) -> Option<&Child> {
        let is_wanted = |&position: &usize| fields.contains(&self.children[position].field);
        self.at(self.middle.clone().find(is_wanted).unwrap_or(0))
    }

    /// The children in a field, with the broken ones.
    #[inline]
    fn all(&self, field: u16) -> impl Iterator<Item = &Child> {
        let middle = self.children[self.middle.clone()].iter();
        middle.filter(move |child| child.field == field)
    }
}

/// The values of the children in a field, without the broken ones.
#[inline]
pub fn list<B, T>(
    builder: &mut B,
    take: impl Fn(&mut B, &Child, &mut Source<'_>) -> Option<T>,
    frame: &Frame<'_>,
    field: u16,
    source: &mut Source<'_>,
) -> Vec<T> {
    let mut values = Vec::with_capacity(frame.all(field).count());
    for child in frame.all(field) {
        // There is always room. The test lets the compiler leave out the call that would grow the vector, and with it
        // a copy of the value.
        if child.is_whole()
            && values.len() < values.capacity()
            && let Some(value) = take(builder, child, source)
        {
            values.push(value);
        }
    }
    values
}

/// The values of the children in a field, if none is broken.
#[inline]
pub fn whole_list<B, T>(
    builder: &mut B,
    take: impl Fn(&mut B, &Child, &mut Source<'_>) -> Option<T>,
    frame: &Frame<'_>,
    field: u16,
    source: &mut Source<'_>,
) -> Option<Vec<T>> {
    let values = list(builder, take, frame, field, source);
    (values.len() == frame.all(field).count()).then_some(values)
}
