//! The sink of `parse_model`: it keeps the children of open nodes, and has generated code make each node's value.

use alloc::vec::Vec;
use core::ops::Range;

use super::child::{BROKEN, Child};
use super::frame::Frame;
use super::source::Source;
use crate::error::Error;
use crate::grammar::{Grammar, Stop};
use crate::lex::{Lexeme, Trivia};
use crate::parse::{Gap, Sink, Writer};
use crate::typed::present;

/// Generated code that makes the values of a model, and holds their slots.
pub trait Build: Default {
    /// Makes the value of a node, and returns its slot. `None` if the node is broken.
    fn build(&mut self, kind: u16, frame: &mut Frame<'_>, source: &mut Source<'_>) -> Option<u32>;

    /// Whether a node has a list that leaves out its broken elements.
    fn holds_list(kind: u16) -> bool;
}

/// Names the model of a grammar's entry point number `ENTRY`.
///
/// Generated modules implement it; it is not for implementing by hand.
///
/// ```
/// # use ll1gen_grammars::json;
/// let root: <json::Grammar as ll1gen_runtime::Model<0>>::Root = json::parse_model("null")?;
/// assert_eq!(root, json::model::Value::Null(0..4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Model<const ENTRY: usize>: Grammar {
    /// The type of the entry point's rule.
    type Root;

    #[doc(hidden)]
    type Builder: Build;

    #[doc(hidden)]
    fn take_root(
        builder: &mut Self::Builder,
        root: &Child,
        source: &mut Source<'_>,
    ) -> Option<Self::Root>;
}

/// A generated function that gives the value of a token, or takes that of a node out of its slot.
pub(crate) type Take<B, T> = fn(&mut B, &Child, &mut Source<'_>) -> Option<T>;

pub(crate) struct ModelSink<'a, B> {
    pub source: Source<'a>,
    /// The children of all open nodes.
    pub(super) children: Vec<Child>,
    builder: B,
    /// The entries of `children` that are [deferred](Self::defer), in order.
    deferred: Vec<Deferred>,
}

#[derive(Clone, Copy)]
struct Deferred {
    /// Its index in `children`.
    index: usize,
    /// The index of the first entry that belongs to it.
    mark: usize,
}

impl<'a, B: Build> ModelSink<'a, B> {
    #[inline]
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            children: Vec::with_capacity(32),
            builder: B::default(),
            deferred: Vec::new(),
        }
    }

    /// Ends the node that has the children from `mark` on.
    #[inline(never)]
    fn end_node(&mut self, kind: u16, mark: usize, gap: Gap) {
        let has_deferred = self.deferred.last().is_some_and(|last| last.index >= mark);
        let first = self.children.get(mark);
        let start = first.map_or(gap.next_start, |first| first.start);
        let span = start..gap.last_end.max(start);
        if first.is_none() || has_deferred {
            self.defer(kind, mark, span);
        } else {
            self.build(kind, mark, span);
        }
    }

    /// Replaces the children from `mark` on by their node, and makes its value.
    #[inline(always)]
    pub(super) fn build(&mut self, kind: u16, mark: usize, span: Range<u32>) {
        let node = Child::new(kind, span);
        let mut frame = Frame::new(node, &mut self.children[mark..]);
        self.source.depth.start_node();
        let slot = self.builder.build(kind, &mut frame, &mut self.source);
        self.children.truncate(mark);
        self.children.push(Child {
            slot: slot.unwrap_or(BROKEN),
            ..node
        });
    }

    /// Ends a node that has no children, or has a deferred one.
    ///
    /// In a tree, a node without tokens lies at the next token, unless that token is outside its parent. So the span
    /// of such a node is not known until a node with tokens ends around it. Until then the node is deferred: it stays
    /// in `children` after its own children.
    #[cold]
    fn defer(&mut self, kind: u16, mark: usize, span: Range<u32>) {
        let index = self.children.len();
        if self.deferred.len() - self.deferred_before(mark) == index - mark {
            self.deferred.push(Deferred { index, mark });
            self.children.push(Child::new(kind, span));
        } else {
            self.build_deferred(mark, span.end);
            self.build(kind, mark, span);
        }
    }

    /// How many of the entries before a mark are deferred.
    fn deferred_before(&self, mark: usize) -> usize {
        self.deferred.partition_point(|entry| entry.index < mark)
    }

    /// Builds the deferred nodes from `mark` on, whose parent ends at an offset.
    #[cold]
    fn build_deferred(&mut self, mark: usize, parent_end: u32) {
        let deferred = self.deferred.split_off(self.deferred_before(mark));
        let mut deferred = deferred.into_iter().peekable();
        // The length of `children` just before each entry is pushed again.
        let mut lengths = Vec::new();
        for (index, entry) in (mark..).zip(self.children.split_off(mark)) {
            lengths.push(self.children.len());
            match deferred.next_if(|node| node.index == index) {
                Some(node) => {
                    let offset = entry.start.min(parent_end);
                    self.build(entry.kind, lengths[node.mark - mark], offset..offset);
                }
                None => self.children.push(entry),
            }
        }
    }

    /// The value of the outermost node, unless that is broken.
    #[inline]
    pub fn take_root<T>(&mut self, take: Take<B, T>) -> Option<T> {
        if !self.deferred.is_empty() {
            self.build_deferred(0, u32::MAX);
        }
        let root = self.children.pop().filter(Child::is_whole)?;
        take(&mut self.builder, &root, &mut self.source)
    }

    /// The value of the outermost node, or the first error.
    #[inline]
    pub fn finish<T, G: Grammar>(mut self, take: Take<B, T>) -> Result<T, Error<G>> {
        let root = self.take_root(take);
        if self.source.has_errors() {
            return Err(self.source.into_errors().swap_remove(0));
        }
        Ok(present(root))
    }
}

impl<B> Trivia for ModelSink<'_, B> {}

impl<B: Build> Sink for ModelSink<'_, B> {
    type Writer<'s>
        = &'s mut Self
    where
        Self: 's;

    #[inline(always)]
    fn writer(&mut self) -> &mut Self {
        self
    }
}

impl<B: Build> Writer for &mut ModelSink<'_, B> {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.children
            .push(Child::new(lexeme.kind, lexeme.start..lexeme.end));
    }

    #[inline(always)]
    fn mark(&mut self) -> u32 {
        self.children.len() as u32
    }

    #[inline(always)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.end_node(kind, mark as usize, gap);
        Ok(())
    }
}
