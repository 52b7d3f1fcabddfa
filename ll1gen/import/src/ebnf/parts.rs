//! What the readers of both kinds of EBNF build their rules with.

use std::collections::HashSet;
use std::ops::Range;

use ll1gen::tooling::{Code, Diagnostic, Repetition, Span};

use crate::model::{Alternative, Expr, Kind, Notes};
use crate::source::{Comments, Original, span};

pub(super) struct Builder<'a, 'o> {
    pub file: u32,
    pub comments: Comments<'a>,
    /// The names of all rules.
    pub defined: HashSet<String>,
    pub original: &'a mut Original<'o>,
}

impl Builder<'_, '_> {
    pub fn span(&self, range: Range<usize>) -> Span {
        span(self.file, range)
    }

    /// An alternative at a range, with the comments around it.
    pub fn alternative(
        &mut self,
        range: Range<usize>,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Alternative {
        let before = self.comments.before(range.start);
        let body = body(self);
        let after = self.comments.after(range.end);
        Alternative {
            notes: Notes { before, after },
            ..body.into()
        }
    }

    /// A name. Without spaces, `a-b` is one name, unless only its halves are defined.
    pub fn name(&self, name: &str, span: Span) -> Expr {
        let is_defined = |name: &str| self.defined.contains(name);
        let mut halves = name
            .match_indices('-')
            .map(|(at, _)| [&name[..at], &name[at + 1..]]);
        match halves.find(|halves| !is_defined(name) && halves.iter().copied().all(is_defined)) {
            Some(halves) => {
                Kind::Except(Box::new(halves.map(|half| Kind::name(half).at(span)))).at(span)
            }
            None => Kind::name(name).at(span),
        }
    }

    /// A string, which has its quotes.
    pub fn string(&mut self, written: &str, span: Span) -> Expr {
        let text = inside(written);
        if [r"\n", r"\r", r"\t", r"\r\n"].contains(&text) {
            let warning = Diagnostic::new(
                Code::Inexact,
                span,
                "EBNF has no escapes, so this has a backslash and a letter",
            );
            self.original.diagnostics.push(
                warning.help("if a control character is meant, write one backslash in the result"),
            );
        }
        if text.is_empty() {
            Expr::empty(span)
        } else {
            Kind::text(text).at(span)
        }
    }
}

/// A text without its first and its last character.
pub(super) fn inside(written: &str) -> &str {
    let mut characters = written.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

pub(super) fn group(alternatives: Vec<Alternative>, span: Span) -> Expr {
    let body = |Alternative {
                    mut body, notes, ..
                }| {
        body.notes.absorb(notes);
        body
    };
    Expr::choice(alternatives.into_iter().map(body), span)
}

pub(super) fn with_sign(expr: Expr, sign: Option<&str>) -> Expr {
    match sign {
        None => expr,
        Some("?") => expr.repeated(Repetition::Optional),
        Some("*") => expr.repeated(Repetition::Star),
        Some(_) => expr.repeated(Repetition::Plus),
    }
}
