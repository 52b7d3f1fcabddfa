//! A stream of trees from a reader, one for each *item*, which is one repetition of the entry point.
//!
//! Whatever text has come is parsed in one run of the main loop ([`attempt`]). The items that are certain are
//! [cut](cuts) out of that tree, and the rest of the text waits in the [`buffer`] to be parsed again with more.

#![allow(clippy::result_large_err, reason = "an error ends the stream")]

mod attempt;
mod buffer;
mod cuts;

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use std::io::Read;

use attempt::{Attempt, Verdict};
use buffer::{Buffer, End};
use cuts::Cut;

use crate::error::{Details, Error, ErrorKind};
use crate::grammar::Grammar;
use crate::lex::MAX_INPUT;

use crate::parser::{Parser, depth_error};
use crate::tables::{END, ItemMark, Tables};
use crate::tree::{OwnedTree, Storage, Untyped};

const NO_ITEMS: &str = "only an entry point that is one repetition, such as `file = item*`, can be read as a stream, \
                        and each item must start or end with a rule or token that it has nowhere else";
const DEFAULT_ITEM_SIZE: usize = 64 << 20;
/// How many bytes may be parsed without finding an item, before the text must double between attempts. Until then, each
/// read is followed by an attempt, so that an item which arrives slowly is not held back.
const MAX_WASTED: usize = 1 << 16;

impl<'g, G: Grammar, const ENTRY: usize> Parser<'g, G, ENTRY> {
    /// Reads a stream, and gives a tree for each repetition of an entry point such as `file = item*`. The root of each
    /// tree is the entry point's node. This method needs the feature `std`.
    ///
    /// Memory is bounded by the largest item. Spans, lines and columns count from the start of the stream. The
    /// first error ends the stream.
    ///
    /// ```
    /// # use ll1gen_grammars::json_lines;
    /// let stream = "[1]\n{}\n".as_bytes();
    /// let trees: Vec<_> = json_lines::parser().items(stream).collect::<Result<_, _>>()?;
    /// assert_eq!(trees[1].root().span(), 4..6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn items<R: Read>(&self, reader: R) -> Items<'g, G, R, ENTRY> {
        let marks = self
            .tables
            .item_marks
            .iter()
            .filter(|mark| mark.entry == self.entry);
        Items {
            tables: self.tables,
            entry: self.entry,
            marks: marks.copied().collect(),
            max_depth: self.max_depth,
            max_size: DEFAULT_ITEM_SIZE,
            buffer: Buffer::new(reader),

            tree: Storage::default(),
            cuts: Vec::new().into_iter(),
            verdict: Some(Verdict::NeedsMore),
            wasted: 0,
            grammar: PhantomData,
        }
    }
}

/// The trees of a stream. [`Parser::items`] makes it.
///
/// ```
/// # use ll1gen_grammars::json_lines;
/// let mut items = json_lines::parser().items("1\n]".as_bytes());
/// assert!(items.next().unwrap().is_ok());
/// assert_eq!(items.next().unwrap().unwrap_err().line(), 2);
/// assert!(items.next().is_none());
/// ```
pub struct Items<'g, G, R, const ENTRY: usize = 0> {
    tables: &'g Tables,
    entry: usize,
    marks: Vec<ItemMark>,
    max_depth: Option<usize>,
    max_size: usize,
    buffer: Buffer<R>,

    /// The tree of the last attempt, and those of its items that have not been yielded yet.
    tree: Storage,
    cuts: vec::IntoIter<Cut>,
    /// How the last attempt ended, which matters once its items are yielded. `None` once the stream is over.
    verdict: Option<Verdict>,
    /// How many bytes the attempts since the last item have parsed.
    wasted: usize,
    grammar: PhantomData<G>,
}

impl<G: Grammar, R: Read, const ENTRY: usize> Items<'_, G, R, ENTRY> {
    /// Sets the most bytes in an item, with the skipped text before it: 64 MiB by default, and 2 GiB at most. A
    /// larger one is an error of kind `Limit`.
    ///
    /// ```
    /// # use ll1gen_grammars::json_lines;
    /// let mut items = json_lines::parser().items("[1, 2, 3]".as_bytes()).max_item_size(4);
    /// assert_eq!(items.next().unwrap().unwrap_err().kind(), ll1gen_runtime::ErrorKind::Limit);
    /// ```
    #[must_use]
    pub fn max_item_size(self, bytes: usize) -> Self {
        Self {
            max_size: bytes.min(MAX_INPUT / 2),
            ..self
        }
    }

    fn attempt(&self) -> Attempt<'_> {
        Attempt {
            tables: self.tables,
            entry: self.entry,
            text: &self.buffer.text,
            start: self.buffer.start as u32,
            is_all: matches!(self.buffer.end, Some(End::Stream)),
        }
    }

    /// The most bytes that are held without finding an item. It is more than an item's size, since the end of an item
    /// shows only in the text after it.
    fn max_held(&self) -> usize {
        self.max_size + MAX_WASTED
    }

    /// Reads more, and parses all that is not yet cut.
    fn advance(&mut self) -> Result<(), Details> {
        if G::EXTERNAL && !self.tables.lexer.externals.is_empty() {
            let message = "a grammar with external tokens cannot be read as a stream";
            return Err(Details::new(ErrorKind::Unsupported, 0..0, message));
        }
        if self.marks.is_empty() {
            return Err(Details::new(ErrorKind::Unsupported, 0..0, NO_ITEMS));
        }
        if let Some(End::Fault(kind, message)) = &self.buffer.end {
            let at = self.buffer.text.len();
            return Err(Details::new(*kind, at..at, message));
        }
        if self.wasted > 0 && self.buffer.len() > self.max_held() {
            return Err(self.too_large());
        }
        let enough = if self.wasted < MAX_WASTED {
            0
        } else {
            (2 * self.buffer.len()).min(self.max_held())
        };
        self.buffer.read();
        while self.buffer.end.is_none() && self.buffer.len() <= enough {
            self.buffer.read();
        }

        let memory = core::mem::take(&mut self.tree);
        let (verdict, tree) = self.attempt().parse::<G>(memory);
        self.wasted += self.buffer.len();
        self.verdict = Some(verdict);
        if let Some((tree, is_whole)) = tree {
            let has_ended = verdict == Verdict::Accepted;
            self.cuts =
                cuts::find(self.tables, &self.marks, &tree, is_whole, has_ended).into_iter();
            self.tree = tree;
        }
        Ok(())
    }

    fn too_large(&self) -> Details {
        let rest = self.buffer.text[self.buffer.start..].trim_start();
        let at = self.buffer.text.len() - rest.len();
        let message = format!(
            "this item is too large: the limit is {} bytes",
            self.max_size
        );
        Details::new(ErrorKind::Limit, at..at, message)
    }

    fn item(&mut self, cut: Cut) -> Result<OwnedTree<G, ENTRY>, Details> {
        let (start, position) = (self.buffer.start, self.buffer.position);
        let end = start.max(cut.end as usize);
        if end - start > self.max_size {
            return Err(self.too_large());
        }
        let (root, span) = (self.tree.root(), start as u32..end as u32);
        let storage = self.tree.part_of_root(&root, cut.records, span);
        let text = Cow::Borrowed(&self.buffer.text[start..end]);
        let mut untyped = Untyped::new(self.tables, text, storage);
        untyped.base = self.buffer.base + start;
        untyped.stream_position = Some(position.into());
        let tree = OwnedTree::new(untyped);
        if let Some(error) = depth_error(|| tree.root(), self.max_depth) {
            let span = error.span.start - self.buffer.base..error.span.end - self.buffer.base;
            return Err(Details { span, ..error });
        }
        self.buffer.cut(end);
        self.wasted = 0;
        Ok(tree)
    }

    /// The next item. The spans of an error count from the start of the buffer.
    fn next_item(&mut self) -> Result<Option<OwnedTree<G, ENTRY>>, Details> {
        loop {
            if let Some(cut) = self.cuts.next() {
                return self.item(cut).map(Some);
            }
            match self.verdict {
                None | Some(Verdict::Accepted) => return Ok(None),
                Some(Verdict::NeedsMore) => self.advance()?,
                Some(Verdict::Failed(stop)) => match self.attempt().explain::<G>(stop) {
                    Some(error) if self.is_only_the_end(&error) => return Ok(None),
                    Some(error) => return Err(error),
                    None => self.advance()?,
                },
            }
        }
    }

    /// Whether an error only says that nothing follows the last item. With `item+`, that empty rest is no sentence, but
    /// it is no mistake either.
    fn is_only_the_end(&self, error: &Details) -> bool {
        let has_items = self.buffer.base + self.buffer.start > 0;
        has_items && error.found == Some(END) && self.attempt().has_no_tokens::<G>()
    }

    /// Ends the stream with an error, whose spans then count from the start of the stream.
    fn fail(&mut self, mut error: Details) -> Error<G> {
        (self.verdict, self.cuts) = (None, Vec::new().into_iter());
        (error.line, error.column) = self.buffer.locate(error.span.start.max(self.buffer.start));
        let others = error.focus.iter_mut().chain(&mut error.opened);
        for span in others.chain([&mut error.span]) {
            *span = self.buffer.base + span.start..self.buffer.base + span.end;
        }
        Error::located(error.into(), Some(self.tables))
    }
}

impl<G: Grammar, R: Read, const ENTRY: usize> Iterator for Items<'_, G, R, ENTRY> {
    type Item = Result<OwnedTree<G, ENTRY>, Error<G>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_item()
            .map_err(|error| self.fail(error))
            .transpose()
    }
}

impl<G: Grammar, R: Read, const ENTRY: usize> FusedIterator for Items<'_, G, R, ENTRY> {}

impl<G, R, const ENTRY: usize> fmt::Debug for Items<'_, G, R, ENTRY> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.buffer.base + self.buffer.start;
        f.debug_struct("Items")
            .field("offset", &offset)
            .finish_non_exhaustive()
    }
}
