//! The sink of `parse_model`: it keeps the children of open nodes, and has generated code make each node's value.

use alloc::vec::Vec;
use core::ops::Range;

use super::child::{BROKEN, Child};
use super::frame::Frame;
use super::source::{Source, own_span};
use crate::error::{Details, Error};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Lexeme, Trivia};
use crate::parse::{Gap, Sink, Writer};
use crate::typed::present;

/// How many levels deep a model may be, unless the user sets another limit. Dropping, cloning, comparing, printing and
/// serialising a model of this depth fit in a stack of 2 MB in a debug build.
pub const MAX_DEPTH: usize = 1_000;

/// The depth of a child that is [deferred](ModelSink::defer).
const DEFERRED: u32 = u32::MAX;

/// Generated code that makes the values of a model, and holds their slots.
pub trait Build: Default {
    /// Makes the value of a node, and returns its slot. `None` if the node is broken.
    fn build(&mut self, kind: u16, frame: &mut Frame<'_>, source: &mut Source<'_>) -> Option<u32>;

    /// How many levels of [`MAX_DEPTH`] a node counts as. A large type takes more of the stack, so it counts as more.
    fn levels(kind: u16) -> u32;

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
    /// The user's own limit counts each node as one level.
    has_own_limit: bool,
    max_depth: u32,
    /// Only the first node that is too deep is reported.
    was_too_deep: bool,
}

impl<'a, B: Build> ModelSink<'a, B> {
    #[inline]
    pub fn new(source: Source<'a>, max_depth: Option<usize>) -> Self {
        let limit = u32::try_from(max_depth.unwrap_or(MAX_DEPTH)).unwrap_or(u32::MAX);
        Self {
            source,
            children: Vec::with_capacity(32),
            builder: B::default(),
            has_own_limit: max_depth.is_some(),
            max_depth: limit.min(DEFERRED - 1),
            was_too_deep: false,
        }
    }

    /// Replaces the children from `mark` on by their node, and makes its value.
    #[inline]
    pub(super) fn build(&mut self, kind: u16, mark: usize, span: Range<u32>, deepest: u32) {
        let mut node = Child::new(kind, span);
        let levels = if self.has_own_limit {
            1
        } else {
            B::levels(kind)
        };
        let depth = deepest.saturating_add(levels);
        let slot = if depth <= self.max_depth {
            let mut frame = Frame {
                children: &mut self.children[mark..],
                span: self.source.span(&node),
            };
            self.builder.build(kind, &mut frame, &mut self.source)
        } else {
            self.report_depth(&node);
            None
        };
        (node.slot, node.depth) = slot.map_or((BROKEN, 0), |slot| (slot, depth));
        self.children.truncate(mark);
        self.children.push(node);
    }

    /// The depth of the deepest child from `mark` on.
    #[inline]
    pub(super) fn deepest(&self, mark: usize) -> u32 {
        self.children[mark..]
            .iter()
            .fold(0, |deepest, child| deepest.max(child.depth))
    }

    #[cold]
    fn report_depth(&mut self, node: &Child) {
        if !core::mem::replace(&mut self.was_too_deep, true) {
            self.source.report(Details::too_deep(own_span(node)));
        }
    }

    /// Ends a node that has no children, or has a deferred one.
    ///
    /// In a tree, a node without tokens lies at the next token, unless that token is outside its parent. So the span
    /// of such a node is not known until a node with tokens ends around it. Until then the node is deferred: it stays
    /// in `children` after its own children, and its `slot` is the number of entries under it.
    #[cold]
    fn defer(&mut self, kind: u16, mark: usize, span: Range<u32>) {
        let children = &self.children[mark..];
        if children.iter().all(|child| child.depth == DEFERRED) {
            let mut node = Child::new(kind, span);
            (node.slot, node.depth) = (children.len() as u32, DEFERRED);
            self.children.push(node);
        } else {
            self.build_deferred(mark, span.end);
            self.build(kind, mark, span, self.deepest(mark));
        }
    }

    /// Builds the deferred nodes from `mark` on, whose parent ends at an offset.
    #[cold]
    fn build_deferred(&mut self, mark: usize, parent_end: u32) {
        // The length of `children` just before each entry is pushed again.
        let mut marks = Vec::new();
        for (index, entry) in self.children.split_off(mark).into_iter().enumerate() {
            marks.push(self.children.len());
            if entry.depth == DEFERRED {
                let own_mark = marks[index - entry.slot as usize];
                let offset = entry.start.min(parent_end);
                self.build(entry.kind, own_mark, offset..offset, self.deepest(own_mark));
            } else {
                self.children.push(entry);
            }
        }
    }

    /// The value of the outermost node, unless that is broken.
    #[inline]
    pub fn take_root<T>(&mut self, take: Take<B, T>) -> Option<T> {
        if self.deepest(0) == DEFERRED {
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

    #[inline(never)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        let mark = mark as usize;
        let first = self.children.get(mark);
        let start = first.map_or(gap.next_start, |first| first.start);
        let span = start..gap.last_end.max(start);
        let deepest = self.deepest(mark);
        if first.is_none() || deepest == DEFERRED {
            self.defer(kind, mark, span);
        } else {
            self.build(kind, mark, span, deepest);
        }
        Ok(())
    }
}
