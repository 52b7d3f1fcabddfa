//! What the slow path works on.

use core::marker::PhantomData;

use crate::parse::ResumePoint;
use crate::tables::Tables;

/// A text of the grammar `G`, with the source of its tokens and the point at which its parse starts.
pub(crate) struct Input<'a, G, T> {
    pub tables: &'a Tables,
    pub text: &'a str,
    pub source: &'a mut T,
    pub start: ResumePoint,
    grammar: PhantomData<G>,
}

impl<'a, G, T> Input<'a, G, T> {
    /// An input that starts with the text, at an entry point.
    pub fn new(tables: &'a Tables, entry: usize, text: &'a str, source: &'a mut T) -> Self {
        Self {
            tables,
            text,
            source,
            start: ResumePoint::start(tables, entry),
            grammar: PhantomData,
        }
    }
}
