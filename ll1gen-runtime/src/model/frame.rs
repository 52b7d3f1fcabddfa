//! A node that has ended, as generated code sees it.

use alloc::vec::Vec;
use core::ops::Range;

use super::child::Child;
use super::source::Source;
use crate::tables::Shape;

/// The children and the span of a node. A method that looks for a child gives `None` if that child is broken.
pub struct Frame<'f> {
    /// In the order of the text.
    pub children: &'f mut [Child],
    /// Its bytes in the input.
    pub span: Range<usize>,
}

impl Frame<'_> {
    /// Sets each child's field. Generated code does that itself if a child's kind is enough to tell its field.
    pub fn set_fields(&mut self, shape: &Shape) {
        let mut state = 0;
        let mut rest = &mut *self.children;
        while let [child, later @ ..] = rest {
            let kinds = || later.iter().map(|child| child.kind);
            child.field = shape.step(&mut state, child.kind, kinds);
            rest = later;
        }
    }

    /// The child at a position.
    #[inline]
    pub fn at(&self, position: usize) -> Option<&Child> {
        self.children.get(position).filter(|child| child.is_whole())
    }

    /// The child in a field that holds exactly one.
    #[inline]
    pub fn one(&self, field: u16) -> Option<&Child> {
        self.optional(field)?
    }

    /// The child, if any, in a field that holds at most one.
    #[inline]
    pub fn optional(&self, field: u16) -> Option<Option<&Child>> {
        match self.children.iter().find(|child| child.field == field) {
            Some(child) => child.is_whole().then_some(Some(child)),
            None => Some(None),
        }
    }

    /// The child that a `@transparent` node stands for: the one that is in any of some fields, or else the only one.
    #[inline]
    pub fn inner(&self, fields: &[u16]) -> Option<&Child> {
        let position = self
            .children
            .iter()
            .position(|child| fields.contains(&child.field));
        self.at(position.unwrap_or(0))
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
    let mut values = Vec::with_capacity(count(frame, field));
    for child in frame.children.iter() {
        if child.field == field
            && child.is_whole()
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
    (values.len() == count(frame, field)).then_some(values)
}

#[inline]
fn count(frame: &Frame<'_>, field: u16) -> usize {
    frame
        .children
        .iter()
        .filter(|child| child.field == field)
        .count()
}
