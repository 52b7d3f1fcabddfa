//! Errors in a parsed text.

mod draw;
mod found;
mod locate;
mod look_alikes;
mod names;
pub(crate) mod wording;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

pub use draw::Drawing;
pub(crate) use found::{Found, literal_like};
pub(crate) use locate::Locator;

use crate::grammar::{Grammar, Stop};
use crate::lines::{Lines, Unit};
use crate::tables::Tables;

/// What kind of thing went wrong.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::ErrorKind;
///
/// let error = json::parse("[~]").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Lexical);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of input, where no sentence can have it.
    Syntax,
    /// Text that is no token, or indentation that fits no open block.
    Lexical,
    /// An `@error` alternative matched.
    Production,
    /// The input is too large or too deep, has too many readings, or recovery ran out of steps.
    Limit,
    /// The user's own lexer or scanner gave a token that cannot be: its span is out of order, outside the text or inside
    /// a character, or its kind was not wanted.
    BadToken,
    /// It was made by [`Error::custom`].
    Custom,
    /// A stream could not be read.
    Io,
    /// A stream is not UTF-8.
    Encoding,
    /// The grammar cannot be read as a stream, or needs a scanner that the parser was not given.
    Unsupported,
    /// A token's text does not convert to the type that `@value` gives it in the model.
    Value,
    /// A clause of `@any_order` came twice, or a required one did not come.
    Clause,
    /// The user's scanner refused a text.
    Refused,
}

/// An [`Edit`] without its grammar's types: the span that it removes, and the kind of the token that it inserts.
pub(crate) type RawEdit = (Range<usize>, Option<u16>);

/// An error without its grammar's types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    /// Where the mistake is drawn, if that is not the span.
    pub focus: Option<Range<usize>>,
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub found: Option<u16>,
    pub expected: Vec<u16>,
    pub incomplete: bool,
    pub is_warning: bool,
    pub opened: Option<Range<usize>>,
    /// Each removes a span, inserts a token, or both.
    pub edits: Vec<RawEdit>,
    pub suggestion: Option<String>,
    /// The suggestion, or how to mend the inside of a token. The edits cannot do that, since they work on whole tokens.
    pub help: Option<String>,
    /// The names of `found` and then of `expected`, if the grammar's type does not know them.
    #[cfg(feature = "serde")]
    pub names: Vec<String>,
}

impl Details {
    /// An error that is not yet located.
    pub fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            kind,
            span,
            focus: None,
            line: 1,
            column: 1,
            message: message.into(),
            found: None,
            expected: Vec::new(),
            incomplete: false,
            is_warning: false,
            opened: None,
            edits: Vec::new(),
            suggestion: None,
            help: None,
            #[cfg(feature = "serde")]
            names: Vec::new(),
        }
    }

    #[cfg(feature = "serde")]
    pub fn names_in(&self, tables: &Tables) -> Vec<String> {
        let kinds = self.found.iter().chain(&self.expected);
        kinds
            .map(|&kind| String::from(&*tables.token(kind).name))
            .collect()
    }

    #[cold]
    pub fn too_large() -> Self {
        let message = "the input is too large: the limit is 4 GiB, and 2^32 nodes and tokens";
        Self::new(ErrorKind::Limit, 0..0, message)
    }

    pub fn too_deep(span: Range<usize>) -> Self {
        Self::new(ErrorKind::Limit, span, "the input is nested too deeply")
    }

    /// All that can be said of a failed parse without reading the text again.
    pub fn of_stop(stop: Stop) -> Self {
        let too_many =
            "the input has too many readings here: following them all would take too long";
        match stop {
            Stop::TooDeep(start, end) => Self::too_deep(start as usize..end as usize),
            Stop::TooManyReadings(start, end) => {
                Self::new(ErrorKind::Limit, start as usize..end as usize, too_many)
            }
            _ => Self::new(ErrorKind::Syntax, 0..0, "the input is not valid"),
        }
    }
}

/// A mistake in a text. It owns its data, so it can outlive the text.
///
/// `Display` and `Debug` give one line; [`Error::draw`] shows the place in the text.
///
/// ```
/// # use ll1gen_grammars::json;
/// let error = json::parse("[1 2]").unwrap_err();
/// assert_eq!(error.to_string(), "1:4: expected `,` or `]`, found NUMBER `2`");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<G> {
    pub(crate) details: Box<Details>,
    grammar: PhantomData<G>,
}

impl<G: Grammar> Error<G> {
    /// An error of the parser with these tables, at the line and column that `locator` finds.
    #[inline]
    pub(crate) fn new(
        mut details: Box<Details>,
        locator: &mut Locator<'_>,
        tables: &Tables,
    ) -> Self {
        (details.line, details.column) = locator.find(details.span.start);
        Self::located(details, Some(tables))
    }

    /// An error that has its line and column. If its grammar was loaded at run time, it keeps the names of its tokens,
    /// since nothing else could give them to serde later.
    #[cfg_attr(not(feature = "serde"), expect(unused_mut, unused_variables))]
    pub(crate) fn located(mut details: Box<Details>, tables: Option<&Tables>) -> Self {
        #[cfg(feature = "serde")]
        if let (Some(tables), None) = (tables, G::tables()) {
            details.names = details.names_in(tables);
        }
        let grammar = PhantomData;
        Self { details, grammar }
    }

    fn custom_in((line, column): (usize, usize), span: Range<usize>, message: String) -> Self {
        let mut details = Details::new(ErrorKind::Custom, span, message);
        (details.line, details.column) = (line, column);
        Self::located(details.into(), None)
    }

    /// An error of your own about a span of `text`, which prints and draws like the parser's.
    ///
    /// It counts the lines before the span. For many errors in one text, use [`Self::custom_at`].
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::Error::custom("[\n  7]", 4..5, "too large");
    /// assert_eq!(error.to_string(), "2:3: too large");
    /// ```
    pub fn custom(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self::custom_in(Locator::new(text).find(span.start), span, message.into())
    }

    /// The same as [`Self::custom`], in a time that does not grow with the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let lines = ll1gen_runtime::Lines::new("[\n  7]");
    /// let error = json::Error::custom_at(&lines, 4..5, "too large");
    /// assert_eq!(error.to_string(), "2:3: too large");
    /// ```
    pub fn custom_at(lines: &Lines<'_>, span: Range<usize>, message: impl Into<String>) -> Self {
        let position = lines.position(span.start, Unit::Characters);
        Self::custom_in(position, span, message.into())
    }

    /// Makes this a warning, which is printed and drawn as one.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let warning = json::Error::custom("[]", 0..2, "this is empty").into_warning();
    /// assert!(warning.draw("[]").to_string().starts_with("warning: this is empty"));
    /// ```
    #[must_use]
    pub fn into_warning(mut self) -> Self {
        self.details.is_warning = true;
        self
    }

    /// Whether [`Self::into_warning`] made this a warning. The parser itself gives none.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(!json::parse("[").unwrap_err().is_warning());
    /// ```
    pub fn is_warning(&self) -> bool {
        self.details.is_warning
    }

    /// Sets the [help](Self::help), which is drawn under the message.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::Error::custom("[]", 0..2, "this is empty").with_help("remove it");
    /// assert!(error.draw("[]").to_string().ends_with("= help: remove it"));
    /// ```
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.details.help = Some(help.into());
        self
    }

    /// What kind of thing went wrong.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1 2]").unwrap_err();
    /// assert_eq!(error.kind(), ll1gen_runtime::ErrorKind::Syntax);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The bytes at fault. For a syntax error, they are the first token that no valid text can continue with.
    ///
    /// Recovery moves the span to the place of the repair if the repair corrects a misspelt keyword, or if it lies more
    /// than a line before the error.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1 2]").unwrap_err();
    /// assert_eq!(error.span(), 3..4);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.details.span.clone()
    }

    /// The bytes to show the reader, which [`Self::draw`] marks. This is the [span](Self::span), with three
    /// exceptions. For a bad escape, it is the escape. For a missing terminator, it is the empty range where the
    /// terminator belongs. For an unclosed string or comment, it runs from the opener to where the token breaks off.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse(r#""one\qtwo""#).unwrap_err();
    /// assert_eq!((error.span(), error.focus()), (0..10, 4..6));
    /// ```
    pub fn focus(&self) -> Range<usize> {
        self.details.focus.clone().unwrap_or(self.span())
    }

    /// The line where the span starts, from 1.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("[1,\r\n]").unwrap_err().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.details.line
    }

    /// The column where the span starts, from 1, in characters.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("\"é\" 1").unwrap_err().column(), 5);
    /// ```
    pub fn column(&self) -> usize {
        self.details.column
    }

    /// What is wrong, for the person who wrote the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1 2]").unwrap_err();
    /// assert_eq!(error.message(), "expected `,` or `]`, found NUMBER `2`");
    /// ```
    pub fn message(&self) -> &str {
        &self.details.message
    }

    /// The token that was found, for a syntax or lexical error.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1 2]").unwrap_err();
    /// assert_eq!(error.found(), Some(json::TokenKind::Number));
    /// ```
    pub fn found(&self) -> Option<G::TokenKind> {
        self.details.found.map(G::token_kind)
    }

    /// Exactly the tokens that could have come instead.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1 2]").unwrap_err();
    /// assert!(error.expected().map(json::TokenKind::name).eq([",", "]"]));
    /// ```
    pub fn expected(&self) -> impl ExactSizeIterator<Item = G::TokenKind> + Clone {
        self.details
            .expected
            .iter()
            .map(|&kind| G::token_kind(kind))
    }

    /// Whether the text only ended too soon, so that a REPL can ask for another line. An open string counts only where
    /// a string can come.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(json::parse("[1,").unwrap_err().is_incomplete());
    /// assert!(!json::parse("[1,]").unwrap_err().is_incomplete());
    /// ```
    pub fn is_incomplete(&self) -> bool {
        self.details.incomplete
    }

    /// The opening bracket or keyword that the error leaves unclosed.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("[{}, [1").unwrap_err().unclosed(), Some(5..6));
    /// ```
    pub fn unclosed(&self) -> Option<Range<usize>> {
        self.details.opened.clone()
    }

    /// What recovery did, in words, such as ``insert `)` ``. For operators that do not chain, it is advice to use
    /// brackets, which needs no recovery.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (_, errors) = json::parse_recovering("[1");
    /// assert_eq!(errors[0].suggestion(), Some("insert `]`"));
    /// ```
    pub fn suggestion(&self) -> Option<&str> {
        self.details.suggestion.as_deref()
    }

    /// The help to show with the message. For an open string or a bad escape, it says how to mend that token, and needs
    /// no recovery. Otherwise it is the [suggestion](Self::suggestion).
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("\"a").unwrap_err().help(), Some("close it with `\"`"));
    /// ```
    pub fn help(&self) -> Option<&str> {
        self.details.help.as_deref()
    }

    /// What recovery did, token by token.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (_, errors) = json::parse_recovering("[[1");
    /// assert_eq!(errors[0].edits().len(), 2);
    /// ```
    pub fn edits(&self) -> impl ExactSizeIterator<Item = Edit<G>> {
        let edits = self.details.edits.iter().cloned();
        edits.map(|(removed, inserted)| Edit {
            removed,
            inserted: inserted.map(G::token_kind),
        })
    }
}

impl<G> fmt::Display for Error<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { line, column, .. } = *self.details;
        let severity = if self.details.is_warning {
            "warning: "
        } else {
            ""
        };
        write!(f, "{line}:{column}: {severity}{}", self.details.message)
    }
}

impl<G> fmt::Debug for Error<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<G> core::error::Error for Error<G> {}

/// One step of a repair: a token deleted, inserted or replaced.
///
/// ```
/// # use ll1gen_grammars::json;
/// let (_, errors) = json::parse_recovering("[1");
/// let edit = errors[0].edits().next().unwrap();
/// assert_eq!((edit.removed, edit.inserted), (2..2, Some(json::TokenKind::RBracket)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit<G: Grammar> {
    /// The token that is removed. For an insertion it is empty, and says where.
    pub removed: Range<usize>,
    /// The token that is put there.
    pub inserted: Option<G::TokenKind>,
}
