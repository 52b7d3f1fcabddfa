//! The user's scanner, with checks on its answers, so that nothing later has to distrust them.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::cell::Cell;
use core::marker::PhantomData;
use core::ops::Range;

use super::api::{Complaint, Scans, Wanted};
use crate::lex::{Cause, Lexeme, Refusal};
use crate::lines::floor_boundary;
use crate::tables::{Tables, UNKNOWN};
use crate::tree::Token;

/// A scanner may give this many empty tokens, plus [`EMPTY_TOKENS_A_BYTE`] for each byte that has been read.
const EMPTY_TOKENS: u64 = 10_000;
const EMPTY_TOKENS_A_BYTE: u64 = 16;

/// What a scanner has made of the text at an offset, if it has not left that to the lexer.
#[derive(Clone)]
pub(super) struct Answer {
    /// An external token, or unknown text if there is a refusal.
    pub kind: u16,
    pub end: u32,
    pub refusal: Option<Box<Refusal>>,
}

impl Answer {
    /// Unknown text up to `end`, with an error at `span`.
    pub fn error(cause: Cause, end: usize, span: Range<usize>, message: String) -> Self {
        Self {
            kind: UNKNOWN,
            end: end as u32,
            refusal: Some(Box::new(Refusal {
                cause,
                span,
                message,
            })),
        }
    }

    pub fn token(&self) -> (u16, usize) {
        (self.kind, self.end as usize)
    }
}

/// Where `Wanted::refuse` leaves its complaint. It is empty between two questions, and so a clone is empty.
#[derive(Default)]
struct Mailbox(Cell<Option<Box<Complaint>>>);

impl Clone for Mailbox {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A scanner on its way through one text.
#[derive(Clone)]
pub(super) struct CheckedScanner<'a, G, S> {
    tables: &'a Tables,
    text: &'a str,
    scanner: S,
    complaint: Mailbox,
    empty_tokens: u64,
    grammar: PhantomData<G>,
}

impl<'a, G: Scans<S>, S> CheckedScanner<'a, G, S> {
    pub fn new(tables: &'a Tables, text: &'a str, scanner: S) -> Self {
        Self {
            tables,
            text,
            scanner,
            complaint: Mailbox::default(),
            empty_tokens: 0,
            grammar: PhantomData,
        }
    }

    #[inline(always)]
    pub fn hear_token(&mut self, lexeme: Lexeme, is_made_up: bool) {
        let mut token = Token::new(self.tables, self.text, lexeme);
        if is_made_up {
            token.mark_as_missing();
        }
        G::tell_token(&mut self.scanner, token);
    }

    /// `kind` is the node's kind in the tables. A module calls this only if its scanner wants nodes. A `Language` always
    /// calls it, so its tables must be checked.
    #[inline(always)]
    pub fn hear_node(&mut self, kind: u16, span: Range<usize>) {
        if G::tables().is_some() || self.tables.lexer.tells_nodes {
            let kind = G::node_kind(kind - self.tables.error_node());
            G::tell_node(&mut self.scanner, kind, span);
        }
    }

    /// Asks for one of a set of external tokens at an offset.
    #[inline(always)]
    pub fn ask(&mut self, start: usize, set: u64) -> Option<Answer> {
        let wanted = Wanted {
            tables: self.tables,
            text: self.text,
            set,
            offset: start,
            complaint: &self.complaint.0,
            grammar: PhantomData,
        };
        let given = G::ask(&mut self.scanner, &self.text[start..], wanted);
        let is_wanted = given.is_some_and(|(kind, _)| wanted.contains(kind));
        if self.complaint.0.get_mut().is_some() {
            return self.refusal(start);
        }
        let (kind, length) = given?;
        let (kind, end) = (G::token_index(kind), start.saturating_add(length));
        let is_usual = is_wanted && length > 0 && self.text.is_char_boundary(end);
        if !is_usual && let Some(fault) = self.fault(is_wanted, start..end) {
            return Some(self.bad_answer(kind, start..end, fault));
        }
        Some(Answer {
            kind,
            end: end as u32,
            refusal: None,
        })
    }

    /// What is wrong with a token that the scanner has given, if anything is.
    #[inline(never)]
    fn fault(&mut self, is_wanted: bool, span: Range<usize>) -> Option<(Cause, &'static str)> {
        self.empty_tokens += u64::from(span.is_empty());
        if !is_wanted {
            Some((Cause::BadAnswer, "was not wanted here"))
        } else if span.end > self.text.len() {
            Some((Cause::CutShort, "goes past the end of the input"))
        } else if !self.text.is_char_boundary(span.end) {
            Some((Cause::BadAnswer, "ends inside a character"))
        } else if self.empty_tokens > EMPTY_TOKENS + EMPTY_TOKENS_A_BYTE * span.start as u64 {
            Some((Cause::Endless, "is empty, and has come too many times"))
        } else {
            None
        }
    }

    #[cold]
    fn refusal(&self, start: usize) -> Option<Answer> {
        let complaint = self.complaint.0.take()?;
        let refused = self.within_text(start..start.saturating_add(complaint.length));
        let span = complaint.span.map(|span| self.within_text(span));
        let end = refused.end;
        Some(Answer::error(
            Cause::Refused,
            end,
            span.unwrap_or(refused),
            complaint.message,
        ))
    }

    #[cold]
    fn bad_answer(&self, kind: u16, span: Range<usize>, (cause, fault): (Cause, &str)) -> Answer {
        // A scanner for a grammar that is loaded at run time can give any number.
        let name = match self.tables.tokens.get(usize::from(kind)) {
            Some(token) => format!("`{}`", token.name),
            None => format!("of the kind {kind}"),
        };
        let message = format!("the scanner's token {name} {fault}");
        let span = self.within_text(span);
        Answer::error(cause, span.end, span, message)
    }

    /// The largest part of a span that is a valid range of the text.
    fn within_text(&self, span: Range<usize>) -> Range<usize> {
        let start = floor_boundary(self.text, span.start);
        start..floor_boundary(self.text, span.end).max(start)
    }
}
