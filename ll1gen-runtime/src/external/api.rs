//! What a scanner implements and is given.

use alloc::boxed::Box;
use alloc::string::String;
use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use crate::grammar::{Dynamic, Grammar};
use crate::tables::Tables;
use crate::tree::Token;

/// Scans the `external` tokens of a grammar that is loaded at run time. A generated module has a trait of the same
/// name, with its own kinds in place of the numbers.
///
/// The parser clones the scanner for each text, and whenever it may have to go back. So all of its state must be in
/// its fields, and a clone should be cheap.
///
/// ```
/// use ll1gen_runtime::{Scanner, Wanted};
///
/// /// Gives the rest of the text as one token.
/// #[derive(Clone)]
/// struct Rest;
///
/// impl Scanner for Rest {
///     fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(u16, usize)> {
///         Some((wanted.kinds().next()?, rest.len()))
///     }
/// }
///
/// let language = ll1gen::Language::from_text("note.ll", "note = '#' TEXT; external TEXT;")?;
/// assert!(language.parser().scanner(Rest).validate("# anything").is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Scanner: Clone {
    /// Gives the kind and the length in bytes of the external token at the start of `rest`, or `None` to leave the
    /// text to the lexer. It is called only where the parser can take one of those tokens.
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(u16, usize)>;

    /// Hears of each token that the parser takes, in order.
    fn token(&mut self, _token: Token<'_, Dynamic>) {}

    /// Hears of each node as it ends.
    fn node(&mut self, _kind: u16, _span: Range<usize>) {}
}

/// In the type of a parser, says that it has no scanner.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::{NoScanner, Parser};
///
/// let parser: Parser<'_, json::Grammar, 0, NoScanner> = json::parser();
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NoScanner;

/// A grammar whose external tokens a scanner of the type `S` can give. It is not for implementing by hand: implement
/// the module's trait `Scanner`, and the module does the rest.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::{Parser, Scans};
///
/// // A function for a parser with any scanner, or with none.
/// fn is_valid<G: Scans<S>, S: Clone>(parser: &mut Parser<'_, G, 0, S>, text: &str) -> bool {
///     parser.validate(text).is_ok()
/// }
///
/// assert!(is_valid(&mut json::parser(), "[]"));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{S}` is not a scanner for this grammar",
    note = "declare `external` tokens in the grammar, and implement the module's trait `Scanner`"
)]
pub trait Scans<S>: Grammar {
    #[doc(hidden)]
    const HAS_SCANNER: bool = true;

    #[doc(hidden)]
    fn ask(_: &mut S, _rest: &str, _: Wanted<'_, Self>) -> Option<(Self::TokenKind, usize)> {
        None
    }

    #[doc(hidden)]
    fn tell_token(_: &mut S, _: Token<'_, Self>) {}

    #[doc(hidden)]
    fn tell_node(_: &mut S, _: Self::NodeKind, _span: Range<usize>) {}
}

impl<G: Grammar> Scans<NoScanner> for G {
    const HAS_SCANNER: bool = false;
}

impl<S: Scanner> Scans<S> for Dynamic {
    fn ask(scanner: &mut S, rest: &str, wanted: Wanted<'_>) -> Option<(u16, usize)> {
        scanner.scan(rest, wanted)
    }

    fn tell_token(scanner: &mut S, token: Token<'_, Self>) {
        scanner.token(token);
    }

    fn tell_node(scanner: &mut S, kind: u16, span: Range<usize>) {
        scanner.node(kind, span);
    }
}

/// What a scanner has said of a text that it refuses.
pub(super) struct Complaint {
    pub length: usize,
    /// Where the error is reported, if that is not the refused text.
    pub span: Option<Range<usize>>,
    pub message: String,
}

/// The external tokens that the parser can take where a scanner is asked. There is at least one.
///
/// ```
/// use ll1gen_runtime::{Scanner, Wanted};
///
/// #[derive(Clone)]
/// struct Digit(u16);
///
/// impl Scanner for Digit {
///     fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(u16, usize)> {
///         assert!(wanted.contains(self.0) && wanted.kinds().eq([self.0]));
///         assert_eq!(&wanted.text()[wanted.offset()..], rest);
///         match (rest.chars().next()?, wanted.offset()) {
///             ('0'..='9', _) => Some((self.0, 1)),
///             ('-', offset) => wanted.refuse_at(0..offset, 1, "this takes no sign"),
///             (other, _) => wanted.refuse(other.len_utf8(), "this is not a digit"),
///         }
///     }
/// }
///
/// let language = ll1gen::Language::from_text("level.ll", "level = 'h' DIGIT; external DIGIT;")?;
/// let mut parser = language.parser().scanner(Digit(language.token_kind("DIGIT").unwrap()));
/// assert_eq!(parser.validate("hx").unwrap_err().to_string(), "1:2: this is not a digit");
/// assert_eq!(parser.validate("h-").unwrap_err().to_string(), "1:1: this takes no sign");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Wanted<'a, G = Dynamic> {
    pub(super) tables: &'a Tables,
    pub(super) text: &'a str,
    pub(super) set: u64,
    pub(super) offset: usize,
    pub(super) complaint: &'a Cell<Option<Box<Complaint>>>,
    pub(super) grammar: PhantomData<G>,
}

impl<'a, G: Grammar> Wanted<'a, G> {
    /// Whether the parser can take this external token. It is false for any token that is not external.
    #[inline]
    pub fn contains(self, kind: G::TokenKind) -> bool {
        self.kinds().any(|wanted| wanted == kind)
    }

    /// The wanted tokens, in the order of their kinds.
    #[inline]
    pub fn kinds(self) -> impl Iterator<Item = G::TokenKind> + use<'a, G> {
        let tables = G::tables().unwrap_or(self.tables);
        tables.lexer.externals_in(self.set).map(G::token_kind)
    }

    /// The whole text. A scanner can keep the span of a token in place of its text, and look that up here.
    #[inline]
    pub fn text(self) -> &'a str {
        self.text
    }

    /// The offset in the whole text at which the scanner is asked.
    #[inline]
    pub fn offset(self) -> usize {
        self.offset
    }

    /// Makes an error of the next `length` bytes, with a message. It gives `None`, for `scan` to return.
    pub fn refuse(
        self,
        length: usize,
        message: impl Into<String>,
    ) -> Option<(G::TokenKind, usize)> {
        self.complain(length, None, message.into())
    }

    /// Like [`Self::refuse`], but the error is reported at another span of the whole text, such as an opening tag.
    pub fn refuse_at(
        self,
        span: Range<usize>,
        length: usize,
        message: impl Into<String>,
    ) -> Option<(G::TokenKind, usize)> {
        self.complain(length, Some(span), message.into())
    }

    fn complain<T>(self, length: usize, span: Option<Range<usize>>, message: String) -> Option<T> {
        self.complaint.set(Some(Box::new(Complaint {
            length,
            span,
            message,
        })));
        None
    }
}

impl<G: Grammar> fmt::Debug for Wanted<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.kinds()).finish()
    }
}
