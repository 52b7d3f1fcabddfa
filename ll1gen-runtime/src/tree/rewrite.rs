//! Changing some parts of a text, and leaving every other byte as it is.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::element::Element;
use super::node::Node;
use crate::grammar::Grammar;

/// What a [`Rewriter`] can change: a node, token, element or typed view, or a range of bytes.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::Target;
///
/// assert_eq!(json::parse(" [] ")?.root().range(), 1..3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Target {
    /// Its bytes in the text.
    fn range(&self) -> Range<usize>;
}

impl Target for Range<usize> {
    fn range(&self) -> Range<usize> {
        self.clone()
    }
}

impl<G: Grammar> Target for Node<'_, G> {
    fn range(&self) -> Range<usize> {
        self.span()
    }
}

impl<G: Grammar> Target for Element<'_, G> {
    fn range(&self) -> Range<usize> {
        self.span()
    }
}

/// At one offset, changes come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    AfterWhatEnds,
    BeforeWhatStarts,
    Replacement,
}

/// Collects changes to a tree's text, in any order. A tree's `rewrite` makes one.
///
/// Insertions at one place come in the order of their calls, and outside a replacement that starts or ends there.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse("[1,  2]")?;
/// let mut rewriter = tree.rewrite();
/// rewriter.replace(tree.token_at(5).unwrap(), "null");
/// assert_eq!(rewriter.finish()?, "[1,  null]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rewriter<'t> {
    text: &'t str,
    /// The offset of the text in its stream.
    base: usize,
    changes: Vec<(Range<usize>, Sort, String)>,
}

impl<'t> Rewriter<'t> {
    pub(super) fn new(text: &'t str, base: usize) -> Self {
        Self {
            text,
            base,
            changes: Vec::new(),
        }
    }

    /// Puts some text in the place of a target.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [] ")?;
    /// assert_eq!(tree.rewrite().replace(tree.root(), "0").finish()?, " 0 ");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace(&mut self, target: impl Target, text: impl Into<String>) -> &mut Self {
        self.add(target.range(), Sort::Replacement, text.into())
    }

    /// Takes a target out. The skipped text around it stays.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [] ")?;
    /// assert_eq!(tree.rewrite().remove(tree.root()).finish()?, "  ");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn remove(&mut self, target: impl Target) -> &mut Self {
        self.replace(target, "")
    }

    /// Puts some text right before a target.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [] ")?;
    /// assert_eq!(tree.rewrite().insert_before(tree.root(), "0").finish()?, " 0[] ");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn insert_before(&mut self, target: impl Target, text: impl Into<String>) -> &mut Self {
        let at = target.range().start;
        self.add(at..at, Sort::BeforeWhatStarts, text.into())
    }

    /// Puts some text right after a target.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [] ")?;
    /// assert_eq!(tree.rewrite().insert_after(tree.root(), "0").finish()?, " []0 ");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn insert_after(&mut self, target: impl Target, text: impl Into<String>) -> &mut Self {
        let at = target.range().end;
        self.add(at..at, Sort::AfterWhatEnds, text.into())
    }

    fn add(&mut self, span: Range<usize>, sort: Sort, text: String) -> &mut Self {
        self.changes.push((span, sort, text));
        self
    }

    /// The text with all the changes.
    ///
    /// # Errors
    /// If two changes overlap, or a range is no part of the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse("[1]")?;
    /// assert!(tree.rewrite().remove(tree.root()).remove(1..2).finish().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn finish(&self) -> Result<String, RewriteError> {
        let mut changes: Vec<_> = self.changes.iter().collect();
        changes.sort_by_key(|(span, sort, _)| (span.start, span.end, *sort));
        let mut new = String::with_capacity(self.text.len());
        let mut last = self.base..self.base;
        for (span, _, text) in changes {
            let own = span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base);
            if self.text.get(own.clone()).is_none() {
                return Err(RewriteError::Outside(span.clone()));
            }
            if span.start < last.end {
                return Err(RewriteError::Overlap(last, span.clone()));
            }
            new.push_str(&self.text[last.end - self.base..own.start]);
            new.push_str(text);
            last = span.clone();
        }
        Ok(new + &self.text[last.end - self.base..])
    }
}

/// Why a [`Rewriter`] gave no text.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::RewriteError;
///
/// let tree = json::parse("[1]")?;
/// let error = tree.rewrite().remove(0..3).remove(1..2).finish().unwrap_err();
/// assert_eq!(error, RewriteError::Overlap(0..3, 1..2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RewriteError {
    /// The second change starts inside the first.
    Overlap(Range<usize>, Range<usize>),
    /// This range is backwards, outside the text or inside a character.
    Outside(Range<usize>),
}

impl fmt::Display for RewriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overlap(first, second) => {
                write!(f, "the changes at {first:?} and {second:?} overlap")
            }
            Self::Outside(span) => write!(f, "the change at {span:?} is not a part of the text"),
        }
    }
}

impl core::error::Error for RewriteError {}
