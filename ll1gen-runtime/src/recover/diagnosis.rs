//! Says what is wrong at a window's next token, and later, what recovery did about it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::evidence::{indentation, is_misspelling};
use super::terminator::{DEPTH_CAP, Terminator};
use super::trials::EditStep;
use super::window::{Edits, Window};
use crate::engines::guide::Scanned;
use crate::engines::{Config, sorted};
use crate::error::wording::{self, Lead};
use crate::error::{Details, ErrorKind, Found};
use crate::grammar::Stop;
use crate::lex::{Cause, Lexeme, Refusal};
use crate::tables::{END, Spacing, Tables, TokenInfo, UNKNOWN};

/// An error that is not worded yet, since its message can depend on its repair.
pub(super) struct Diagnosis {
    pub details: Details,
    /// The expected tokens, the likeliest first. Empty if they are few enough for the message to list them all.
    ranked: Vec<u16>,
    found: Found,
    near_miss: Option<NearMiss>,
    terminator: Option<Terminator>,
    /// Whether the token is a second `nonassoc` operator, as in `a < b < c`. No edit of one token mends that.
    is_unchained: bool,
    /// What the user's scanner says of the token, which then replaces the usual message and its place.
    refusal: Option<Refusal>,
}

/// What is wrong with a token that nearly fits.
#[derive(Clone, Copy, PartialEq)]
enum NearMiss {
    /// It would fit with this spacing.
    Spacing(Spacing),
    /// It is one typing mistake away from this keyword.
    Spelling(u16),
}

impl Window<'_> {
    /// The error at the window's next token, which is `read`.
    pub(super) fn diagnose(&mut self, read: Scanned) -> Diagnosis {
        let lexeme = read.shown();
        let span = lexeme.span();
        let continuations = self.recogniser.continuations(self.here.config);
        let (expected, ranked) = self.expected(&continuations, lexeme);
        let found = Found {
            kind: lexeme.kind,
            span: span.clone(),
            mode: read.after.mode,
            is_on_new_line: lexeme.spacing_offset == self.tables.offset(Spacing::NewLine),
            flaw: self.flaw_at_error(read),
        };
        let flaw = found.flaw.as_ref();
        let kind = if lexeme.kind == UNKNOWN {
            ErrorKind::Lexical
        } else {
            ErrorKind::Syntax
        };
        let mut diagnosis = Diagnosis {
            refusal: self.refusal(read).cloned(),
            is_unchained: false,
            near_miss: self.near_miss(&continuations, &expected, lexeme),
            terminator: self.terminator(&continuations, lexeme, wording::is_long(&expected)),
            details: Details {
                found: Some(lexeme.kind),
                incomplete: flaw.is_some_and(|flaw| flaw.is_cut_short && flaw.fits)
                    || lexeme.kind == END
                    || span.start == self.text.len(),
                opened: self.unclosed(&expected, read),
                expected,
                ..Details::new(kind, span.clone(), String::new())
            },
            ranked,
            found,
        };
        let config = self.here.config;
        if self.recogniser.is_exhausted {
            diagnosis.details = Details::of_stop(Stop::TooManyReadings(lexeme.start, lexeme.end));
            diagnosis.refusal = None;
        } else if self.recogniser.refuses_to_chain(config, lexeme.column()) {
            diagnosis.details.message = wording::unchained(&self.text[span]);
            diagnosis.is_unchained = true;
        }
        diagnosis
    }

    /// The tokens that could come instead: in the order of their kinds, and if they are many, the likeliest first.
    fn expected(&self, continuations: &[(u16, Config)], found: Lexeme) -> (Vec<u16>, Vec<u16>) {
        // The spacing before the token is given, so only tokens that could come with that spacing are expected.
        let tables = self.tables;
        let spaced = continuations
            .iter()
            .filter(|next| tables.spacing_offset_in(next.0) == found.spacing_offset);
        let expected: Vec<_> = spaced
            .clone()
            .map(|next| next.0 - found.spacing_offset)
            .collect();
        let mut ranked = Vec::new();
        if wording::is_long(&expected) {
            // A closer or a separator is easily forgotten, and it belongs to a rule further out than an operator.
            let rank = |&(column, config): &(u16, Config)| {
                let kind = column - found.spacing_offset;
                let ends = kind == END || tables.token(kind).is(TokenInfo::CLOSER);
                let depth = if ends {
                    0
                } else {
                    self.recogniser.depth(config, DEPTH_CAP)
                };
                (depth as u32) << 16 | u32::from(kind)
            };
            let ranks = sorted(spaced.map(rank).collect());
            ranked.extend(ranks.into_iter().map(|rank| rank as u16));
        }
        (expected, ranked)
    }

    fn near_miss(
        &self,
        continuations: &[(u16, Config)],
        expected: &[u16],
        found: Lexeme,
    ) -> Option<NearMiss> {
        let tables = self.tables;
        let fits = |&spacing: &Spacing| {
            let column = found.kind + tables.offset(spacing);
            column != found.column() && continuations.iter().any(|next| next.0 == column)
        };
        if let Some(fitting) = Spacing::ALL.into_iter().find(fits) {
            return Some(NearMiss::Spacing(fitting));
        }
        let meant = expected.iter().find(|&&kind| self.is_misspelt(found, kind));
        meant.copied().map(NearMiss::Spelling)
    }

    /// Whether a token is a name or the like that is one typing mistake away from a keyword.
    fn is_misspelt(&self, lexeme: Lexeme, keyword: u16) -> bool {
        let keyword = self.tables.token(keyword);
        keyword.is(TokenInfo::KEYWORD)
            && self.tables.token(lexeme.kind).text.is_empty()
            && is_misspelling(&self.text[lexeme.span()], &keyword.text)
    }

    pub(super) fn mends_spelling(&self, step: &EditStep) -> bool {
        let meant = step.inserted(self.tables).filter(|_| step.removes());
        meant.is_some_and(|keyword| self.is_misspelt(step.lexeme, keyword))
    }

    /// The opener whose closer seems to be missing.
    fn unclosed(&self, expected: &[u16], found: Scanned) -> Option<Range<usize>> {
        let (bracket, kind) = (&self.nesting.innermost, found.lexeme.kind);
        let closes = |&kind: &u16| self.outline.closes(bracket, kind);
        let could_close = kind != UNKNOWN && expected.iter().any(closes);
        if kind != END && !could_close {
            return None;
        }
        if let Some(hint) = self.nesting.lost() {
            return Some(hint.opener.0 as usize..hint.opener.1 as usize)
                .filter(|span| !span.is_empty());
        }
        // A token that starts a line shows by its indentation whether it is still inside the bracket. Without that
        // evidence, a block that a keyword opens is not blamed, since it could end before any statement.
        let is_inside = match indentation(self.text, found.lexeme).zip(bracket.indent) {
            Some((line, opener_line)) => line > opener_line,
            None => self
                .tables
                .token(bracket.opener.kind)
                .is(TokenInfo::KEYWORD),
        };
        bracket.span().filter(|_| kind == END || !is_inside)
    }

    /// The error for an edit at the next token, which may itself fit. Unless `is_at_token`, the error lies at the end
    /// of the token before.
    pub(super) fn diagnose_edit(&mut self, step: EditStep, is_at_token: bool) -> Diagnosis {
        let next = self.preview(self.here);
        let mut diagnosis = self.diagnose(next);
        let (tables, text, found) = (self.tables, self.text, &diagnosis.found);
        diagnosis.details.message = match step.inserted(tables) {
            Some(keyword) if self.mends_spelling(&step) => {
                wording::misspelt(tables, &text[found.span.clone()], keyword)
            }
            Some(kind) if !step.removes() => wording::missing(tables, kind, found, text),
            instead => {
                let kinds = instead.as_slice();
                wording::expected(tables, kinds, kinds, Lead::default(), found, text)
            }
        };
        if !is_at_token {
            diagnosis.details.span = self.last_end as usize..self.last_end as usize;
        }
        diagnosis
    }
}

impl Diagnosis {
    /// Whether the message says more than that a token does not fit.
    pub fn is_explained(&self) -> bool {
        self.is_unchained
            || self.refusal.is_some()
            || self.found.kind == UNKNOWN && self.found.meant().is_some()
    }

    /// Adds what recovery did. A repair that closes no bracket shows that none was left open.
    pub fn add(&mut self, edits: Edits) {
        let details = &mut self.details;
        if details.edits.is_empty() && !edits.made.is_empty() || details.opened.is_none() {
            details.opened = edits.closed;
        }
        details.edits.extend(edits.made);
    }

    /// The error, with its repair as a suggestion.
    pub fn into_details(mut self, window: &Window<'_>) -> Details {
        let Details { span, edits, .. } = &self.details;
        if !edits.is_empty() {
            let words = wording::suggestion(window.tables, window.text, span.start, edits);
            self.details.suggestion = Some(words);
        }
        self.worded(window)
    }

    /// The error with its message. A program that never recovers needs no more than this.
    pub fn worded(mut self, window: &Window<'_>) -> Details {
        let (tables, text) = (window.tables, window.text);
        if let Some(refusal) = self.refusal {
            return refused(self.details, refusal);
        }
        if self.is_unchained {
            self.details.suggestion = Some(wording::USE_BRACKETS.into());
        }
        self.details.help = self.details.suggestion.clone();
        if !self.details.message.is_empty() {
            return self.details;
        }
        if let Some(inside) = self.found.inside(tables, text) {
            self.details.message = inside.message;
            self.details.focus = Some(inside.focus);
            self.details.opened = None;
            self.details.help = inside.help.or(self.details.help);
        } else if let Some(Terminator { kind, at, .. }) = self.lost_terminator() {
            self.details.message = wording::missing(tables, kind, &self.found, text);
            self.details.focus = Some(at..at);
            // With the terminator in place the parse goes on, so no bracket is known to be open.
            self.details.opened.take_if(|_| self.found.kind != END);
        } else {
            self.details.message = self.expected_and_found(tables, text);
        }
        self.details
    }

    /// The terminator that is surely lost, unless the token nearly fits, or recovery has found a better repair.
    fn lost_terminator(&self) -> Option<Terminator> {
        let Terminator { kind, at, is_sure } = self.terminator?;
        let repair = self.details.edits.first();
        let agrees = repair.is_none_or(|edit| *edit == (at..at, Some(kind)));
        self.terminator
            .filter(|_| is_sure && agrees && self.near_miss.is_none())
    }

    fn expected_and_found(&self, tables: &Tables, text: &str) -> String {
        let expected = &self.details.expected;
        let order = if self.ranked.is_empty() {
            expected
        } else {
            &self.ranked
        };
        // A line break is listed with the tokens that could come, since it often only replaces a terminator.
        let needs_line_break = Some(NearMiss::Spacing(Spacing::NewLine));
        let or_line_break = self.near_miss == needs_line_break && !expected.is_empty();
        let terminator = self.terminator.filter(|_| or_line_break);
        let inserted = self.details.edits.first().and_then(|edit| edit.1);
        let lead = Lead {
            likeliest: inserted.or(terminator.map(|terminator| terminator.kind)),
            or_line_break,
        };
        let mut message = wording::expected(tables, expected, order, lead, &self.found, text);
        match self.near_miss.filter(|_| !lead.or_line_break) {
            Some(NearMiss::Spacing(fitting)) => {
                message += wording::spacing(fitting, self.found.is_on_new_line)
            }
            Some(NearMiss::Spelling(keyword)) => message += &wording::did_you_mean(tables, keyword),
            None => {}
        }
        message
    }
}

/// An error as the user's scanner words it. The repair gets no words, since only the scanner knows what its tokens
/// stand for.
fn refused(details: Details, refusal: Refusal) -> Details {
    let kind = match refusal.cause {
        Cause::Refused => ErrorKind::Refused,
        Cause::CutShort | Cause::BadAnswer => ErrorKind::BadToken,
        Cause::Endless => ErrorKind::Limit,
    };
    Details {
        found: details.found,
        expected: details.expected,
        edits: details.edits,
        incomplete: details.incomplete || refusal.cause == Cause::CutShort,
        ..Details::new(kind, refusal.span, refusal.message)
    }
}
