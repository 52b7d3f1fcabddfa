//! Says what is wrong at a session's next token, and later, what recovery did about it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::evidence::{indentation, is_misspelling};
use super::session::{Edits, Session};
use super::terminator::{MAX_DEPTH, Terminator};
use super::trials::Step;
use crate::error::wording::{self, Lead};
use crate::error::{Details, ErrorKind, Found};
use crate::general::{Config, Read, sorted};
use crate::lex::Lexeme;
use crate::tables::{END, Spacing, Tables, TokenInfo, UNKNOWN};

/// An error whose words wait for its repair.
pub(super) struct Diagnosis {
    pub details: Details,
    /// The expected tokens, the likeliest first. Empty if the message lists none.
    ranked: Vec<u16>,
    found: Found,
    near_miss: Option<NearMiss>,
    terminator: Option<Terminator>,
    /// Whether it is a second `nonassoc` operator, which no edit of one token mends.
    is_unchained: bool,
}

/// What is wrong with a token that nearly fits.
#[derive(Clone, Copy, PartialEq)]
enum NearMiss {
    /// It would fit with another spacing.
    Spacing {
        fitting: Spacing,
        is_on_new_line: bool,
    },
    /// It is one slip from this keyword.
    Spelling(u16),
}

impl Session<'_> {
    /// The error at the next token.
    pub fn error(&mut self) -> Details {
        self.diagnose().worded(self)
    }

    pub(super) fn diagnose(&mut self) -> Diagnosis {
        let read = self.peek(self.here);
        let lexeme = self.stream.locate(read.lexeme, &read.after);
        let span = lexeme.start as usize..lexeme.end as usize;
        let continuations = self.recogniser.continuations(self.here.config);
        let (expected, ranked) = self.expected(&continuations, lexeme);
        let found = Found {
            kind: lexeme.kind,
            span: span.clone(),
            mode: read.after.mode,
            flaw: self.flaw_at_error(read),
        };
        let flaw = found.flaw.as_ref();
        let kind = if lexeme.kind == UNKNOWN {
            ErrorKind::Lexical
        } else {
            ErrorKind::Syntax
        };
        let mut diagnosis = Diagnosis {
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
        if self.is_exhausted() {
            diagnosis.details = Details::too_many_readings(span);
        } else if self
            .recogniser
            .refuses_to_chain(self.here.config, lexeme.column())
        {
            diagnosis.details.message = wording::unchained(&self.text[span]);
            diagnosis.is_unchained = true;
        }
        diagnosis
    }

    /// The tokens that could come instead: in the order of their kinds, and if they are many, the likeliest first.
    fn expected(&self, continuations: &[(u16, Config)], found: Lexeme) -> (Vec<u16>, Vec<u16>) {
        // The space before the token is as it is, so only what could follow that is expected.
        let tables = self.tables;
        let spaced = continuations
            .iter()
            .filter(|next| next.0 - tables.kind_in(next.0) == found.offset);
        let expected: Vec<_> = spaced.clone().map(|next| next.0 - found.offset).collect();
        let mut ranked = Vec::new();
        if wording::is_long(&expected) {
            // A closer or a separator is easily forgotten, and it belongs to a rule further out than an operator.
            let rank = |&(column, config): &(u16, Config)| {
                let kind = column - found.offset;
                let ends = kind == END || tables.token(kind).is(TokenInfo::CLOSER);
                let depth = if ends {
                    0
                } else {
                    self.recogniser.depth(config, MAX_DEPTH)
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
            let is_on_new_line = found.offset == tables.offset(Spacing::NewLine);
            return Some(NearMiss::Spacing {
                fitting,
                is_on_new_line,
            });
        }
        let meant = expected.iter().find(|&&kind| self.is_misspelt(found, kind));
        meant.copied().map(NearMiss::Spelling)
    }

    /// Whether a token is no literal itself, but nearly a keyword.
    fn is_misspelt(&self, lexeme: Lexeme, keyword: u16) -> bool {
        let keyword = self.tables.token(keyword);
        keyword.is_keyword()
            && self.tables.token(lexeme.kind).text.is_empty()
            && is_misspelling(
                &self.text[lexeme.start as usize..lexeme.end as usize],
                &keyword.text,
            )
    }

    pub(super) fn mends_spelling(&self, step: &Step) -> bool {
        let meant = step.inserted(self.tables).filter(|_| step.removes());
        meant.is_some_and(|keyword| self.is_misspelt(step.lexeme, keyword))
    }

    /// The opener whose closer seems to be missing.
    fn unclosed(&self, expected: &[u16], found: Read) -> Option<Range<usize>> {
        let (bracket, kind) = (&self.nesting.innermost, found.lexeme.kind);
        let could_close = kind != UNKNOWN
            && expected
                .iter()
                .any(|&kind| self.outline.closes(bracket, kind));
        if kind != END && !could_close {
            return None;
        }
        if let Some(hint) = self.nesting.lost() {
            return Some(hint.opener.0 as usize..hint.opener.1 as usize)
                .filter(|span| !span.is_empty());
        }
        // A block can end before any statement, so that alone does not show that it should have.
        let is_flush = || {
            indentation(self.text, found.lexeme).is_some_and(|line| Some(line) <= bracket.indent)
        };
        let is_block = self.tables.token(bracket.opener.kind).is_keyword();
        bracket
            .span()
            .filter(|_| kind == END || !is_block || is_flush())
    }

    /// The error for an edit at the next token, which may itself fit. Without `is_at_token`, it lies at the
    /// end of the token before.
    pub(super) fn diagnose_edit(&mut self, step: Step, is_at_token: bool) -> Diagnosis {
        let mut diagnosis = self.diagnose();
        let (tables, text, found) = (self.tables, self.text, &diagnosis.found);
        diagnosis.details.message = match step.inserted(tables) {
            Some(keyword) if self.mends_spelling(&step) => {
                wording::misspelt(tables, &text[found.span.clone()], keyword)
            }
            Some(kind) if !step.removes() => wording::missing(tables, kind, found, text),
            instead => wording::unexpected(tables, instead.as_slice(), found, text),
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
        self.is_unchained || self.found.kind == UNKNOWN && self.found.meant().is_some()
    }

    /// Adds what recovery did. A repair that closes no bracket shows that none was left open.
    pub fn add(&mut self, edits: Edits) {
        let details = &mut self.details;
        if details.edits.is_empty() && !edits.steps.is_empty() || details.opened.is_none() {
            details.opened = edits.closed;
        }
        details.edits.extend(edits.steps);
    }

    /// The error, with its repair as a suggestion.
    pub fn into_details(mut self, session: &Session<'_>) -> Details {
        let details = &mut self.details;
        if !details.edits.is_empty() {
            let words = wording::suggestion(
                session.tables,
                session.text,
                details.span.start,
                &details.edits,
            );
            details.suggestion = Some(words);
        }
        self.worded(session)
    }

    /// The error with its message. A program that never recovers needs no more than this.
    fn worded(mut self, session: &Session<'_>) -> Details {
        let (tables, text) = (session.tables, session.text);
        if self.is_unchained {
            self.details.suggestion = Some(wording::USE_BRACKETS.into());
        }
        if !self.details.message.is_empty() {
            return self.details;
        }
        if let Some(inside) = self.found.inside(tables, text) {
            return Details {
                message: inside.message,
                focus: Some(inside.focus),
                opened: None,
                suggestion: inside.help.or(self.details.suggestion),
                ..self.details
            };
        }
        if let Some(Terminator { kind, at, .. }) = self.lost_terminator() {
            return Details {
                message: wording::missing(tables, kind, &self.found, text),
                focus: Some(at..at),
                // With the terminator in place the parse goes on, so no bracket is known to be open.
                opened: self.details.opened.filter(|_| self.found.kind == END),
                ..self.details
            };
        }
        Details {
            message: self.expected_and_found(tables, text),
            ..self.details
        }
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
        let needs_line_break = Some(NearMiss::Spacing {
            fitting: Spacing::NewLine,
            is_on_new_line: false,
        });
        let or_line_break = self.near_miss == needs_line_break && !expected.is_empty();
        let terminator = self.terminator.filter(|_| or_line_break);
        let inserted = self.details.edits.first().and_then(|edit| edit.1);
        let lead = Lead {
            likeliest: inserted.or(terminator.map(|terminator| terminator.kind)),
            or_line_break,
        };
        let mut message = wording::expected(tables, expected, order, lead, &self.found, text);
        match self.near_miss.filter(|_| !lead.or_line_break) {
            Some(NearMiss::Spacing {
                fitting,
                is_on_new_line,
            }) => {
                message += wording::spacing(fitting, is_on_new_line);
            }
            Some(NearMiss::Spelling(keyword)) => message += &wording::did_you_mean(tables, keyword),
            None => {}
        }
        message
    }
}
