//! The text that a model is built from: it gives the values of tokens, and collects the errors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::child::Child;
use super::depth::Depth;
use super::spanned::Spanned;
use super::text::Text;
use super::unquote::unquote;
use crate::error::{Details, Error, ErrorKind, Locator};
use crate::grammar::Grammar;
use crate::tables::Tables;

/// A message quotes at most this many characters of a token.
const MAX_QUOTED: usize = 40;

/// The text that is being parsed.
pub struct Source<'a> {
    /// The tables of its grammar.
    pub tables: &'a Tables,
    text: &'a str,
    /// The offset, and the line and the column, at which the text starts in its stream.
    base: usize,
    position: (usize, usize),
    /// In the order in which they were found. Their spans count from the start of `text`.
    errors: Vec<Details>,
    max_errors: usize,
    pub(super) depth: Depth,
}

impl<'a> Source<'a> {
    /// A source that keeps the first `max_errors` errors in the order of the text. `max_depth` is the user's own limit.
    #[inline]
    pub(crate) fn new(
        tables: &'a Tables,
        text: &'a str,
        max_errors: usize,
        max_depth: Option<usize>,
    ) -> Self {
        Self {
            tables,
            text,
            base: 0,
            position: (1, 1),
            errors: Vec::new(),
            max_errors,
            depth: Depth::new(max_depth),
        }
    }

    /// Says where the text starts in its stream.
    pub(super) fn in_stream(self, base: usize, position: (usize, usize)) -> Self {
        Self {
            base,
            position,
            ..self
        }
    }

    /// The span of a token or node, as users see it.
    #[inline]
    pub fn span(&self, child: &Child) -> Range<usize> {
        self.base + child.start as usize..self.base + child.end as usize
    }

    /// A value with the span of its token or node.
    #[inline]
    pub fn spanned<T>(&self, value: T, child: &Child) -> Spanned<T> {
        Spanned {
            value,
            span: self.span(child),
        }
    }

    /// The text of a token.
    #[inline(always)]
    pub fn text(&self, token: &Child) -> Spanned<Text> {
        self.spanned(Text::part_of(self.text, own_span(token)), token)
    }

    /// The text of a token without its quotes, and with its escapes decoded.
    #[inline]
    pub fn unquoted(&mut self, token: &Child) -> Option<Spanned<Text>> {
        match unquote(self.text, own_span(token)) {
            Ok(text) => Some(self.spanned(text, token)),
            Err((span, problem)) => {
                let message = format!("{} {problem}", self.quoted(span.clone()));
                self.report(Details::new(ErrorKind::Value, span, message));
                None
            }
        }
    }

    /// The value that a function makes of a token's text. The function's error is its reason, which may be empty.
    #[inline]
    pub fn decoded<T>(
        &mut self,
        token: &Child,
        decode: impl Fn(&str) -> Result<T, String>,
    ) -> Option<Spanned<T>> {
        match decode(&self.text[own_span(token)]) {
            Ok(value) => Some(self.spanned(value, token)),
            Err(reason) => {
                self.report_value(token, &reason);
                None
            }
        }
    }

    /// The depth of the node that is being built, which adds `levels` to that of its children. `None` if it is too deep.
    #[inline]
    pub(super) fn depth_of(&mut self, node: &Child, levels: u32) -> Option<u32> {
        let depth = self.depth.of_node(levels);
        if depth.is_none() {
            self.report_depth(node);
        }
        depth
    }

    #[cold]
    fn report_depth(&mut self, node: &Child) {
        if self.depth.is_first_excess() {
            self.report(Details::too_deep(own_span(node)));
        }
    }

    #[cold]
    fn report_value(&mut self, token: &Child, reason: &str) {
        let span = own_span(token);
        let text = self.quoted(span.clone());
        let name = &self.tables.token(token.kind).name;
        let mut message = match self
            .tables
            .shown_as(token.kind)
            .filter(|shown| shown.is_given)
        {
            Some(shown) => format!("{text} is not valid as {}", shown.name),
            None => format!("{text} is not a valid {name}"),
        };
        if !reason.is_empty() {
            message = format!("{message}: {reason}");
        }
        self.report(Details::new(ErrorKind::Value, span, message));
    }

    /// A part of the text for a message: short, on one line and in backticks.
    fn quoted(&self, span: Range<usize>) -> String {
        let text = &self.text[span];
        let characters = text.chars().take(MAX_QUOTED);
        let start: String = characters
            .take_while(|character| !character.is_control())
            .collect();
        let dots = if start.len() < text.len() { "..." } else { "" };
        format!("`{start}{dots}`")
    }

    #[cold]
    pub(super) fn report(&mut self, error: Details) {
        self.errors.push(error);
        if self.errors.len() / 2 > self.max_errors {
            self.keep_first_errors();
        }
    }

    /// Errors are found as nodes end, which is not the order of the text.
    fn keep_first_errors(&mut self) {
        self.errors.sort_by_key(|error| error.span.start);
        self.errors.truncate(self.max_errors);
    }

    #[inline]
    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The errors, in the order of the text.
    pub(crate) fn into_errors<G: Grammar>(mut self) -> Vec<Error<G>> {
        self.keep_first_errors();
        let mut locator = Locator::at(self.text, 0, self.position);
        let locate = |error: Details| {
            let mut error = Error::<G>::new(error.into(), &mut locator, self.tables);
            let span = &mut error.details.span;
            *span = self.base + span.start..self.base + span.end;
            error
        };
        self.errors.into_iter().map(locate).collect()
    }
}

/// The bytes of a child in the source's own text.
#[inline]
fn own_span(child: &Child) -> Range<usize> {
    child.start as usize..child.end as usize
}
