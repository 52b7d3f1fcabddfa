//! What a parser reads, a text or the user's own tokens, and the slow paths that are the same for every grammar.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Details, ErrorKind};
use crate::grammar::{Dynamic, Grammar, Stop};
use crate::lex::{Lexeme, Lexer, List, MAX_INPUT, Stream};
use crate::parse::{Driver, Place, Sink, Stack};
use crate::recover::windows::MainLoop;
use crate::recover::{self, Edited, Means, Session, Strategy, first_error};
use crate::tables::{END, Tables};
use crate::tree::Storage;

pub(crate) struct Source<'a> {
    pub tables: &'a Tables,
    pub entry: usize,
    pub text: &'a str,
    /// The tokens, if they are known before the parse. Otherwise the grammar's lexer finds them as it goes.
    known: Option<Edited>,
}

impl<'a> Source<'a> {
    #[inline]
    pub fn text(tables: &'a Tables, entry: usize, text: &'a str) -> Result<Self, Box<Details>> {
        if text.len() > MAX_INPUT {
            return Err(too_large());
        }
        Ok(Self {
            tables,
            entry,
            text,
            known: None,
        })
    }

    /// The user's own tokens. Their spans are checked here, so that nothing later has to.
    pub fn supply(
        &mut self,
        tokens: &mut dyn Iterator<Item = (u16, Range<usize>)>,
    ) -> Result<(), Box<Details>> {
        let known = self.known.insert(Edited::default());
        let offset = |known: &Edited, start: usize| {
            let after_last = known.lexemes.last().map_or(0, |last| last.end as usize);
            self.tables
                .offset_after(self.text.as_bytes(), after_last..start)
        };
        let mut last_end = 0;
        for (kind, span) in tokens.take_while(|(kind, _)| *kind != END) {
            if span.start < last_end
                || self.text.get(span.clone()).is_none()
                || kind >= self.tables.error_node()
            {
                let message = format!(
                    "the lexer gave the span {span:?}, which is out of order or not a part of the text"
                );
                return Err(Details::new(ErrorKind::BadToken, last_end..last_end, message).into());
            }
            last_end = span.end;
            let lexeme = Lexeme::new(kind, span.start as u32, span.end as u32);
            if kind < self.tables.lexer.first_skip {
                let offset = offset(known, span.start);
                known.lexemes.push(Lexeme { offset, ..lexeme });
            } else {
                known.trivia.push(lexeme);
            }
        }
        known.end_offset = offset(known, self.text.len());
        Ok(())
    }

    /// Finds the tokens now if the lexer is contextual, since only a parser can tell what they are.
    pub fn lex_in_context(&mut self) -> Result<(), Box<Details>> {
        if self.known.is_none() && self.tables.lexer.is_contextual() {
            let mut lexer = Lexer::new::<Dynamic>(self.tables, self.text);
            let (means, start) = (
                Means::of::<Dynamic>(self.tables),
                Place::start(self.tables, self.entry),
            );
            let mut session = Session::new(means, start, self.text, &mut lexer, true);
            let error = (!session.run()).then(|| session.error());
            self.known = Some(session.finish());
            if let Some(error) = error {
                let error = self.first_of(Some(error));
                self.known = None;
                return Err(error);
            }
        }
        Ok(())
    }

    #[inline]
    pub fn list(&self) -> Option<List<'_>> {
        Some(self.known.as_ref()?.list(self.text.len() as u32))
    }

    fn with_session<G: Grammar, T>(&self, keeps: bool, work: impl FnOnce(Session<'_>) -> T) -> T {
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        let mut list = self.list();
        let stream: &mut dyn Stream = match &mut list {
            Some(list) => list,
            None => &mut lexer,
        };
        work(Session::new(
            Means::of::<G>(self.tables),
            Place::start(self.tables, self.entry),
            self.text,
            stream,
            keeps,
        ))
    }

    /// Whether the main loop can read the parts of it that have no error, and skip those for the recogniser.
    #[inline]
    pub fn can_be_skimmed<G: Grammar>(&self) -> bool {
        G::DESCENT.is_none() && self.known.is_none()
    }

    #[inline]
    pub fn main_loop<'m, G: Grammar, S: Sink>(&self, stack: &'m mut Stack) -> MainLoop<'m, 'a, S> {
        MainLoop {
            tables: self.tables,
            means: Means::of::<G>(self.tables),
            entry: self.entry,
            text: self.text,
            lexer: Lexer::new::<G>(self.tables, self.text),
            stack,
            run: Driver::run::<G, S>,
        }
    }

    /// Why the main loop stopped. No syntax error comes before the offset `suspected`.
    #[cold]
    pub fn explain<G: Grammar>(
        &self,
        stop: Stop,
        suspected: u32,
        stack: &mut Stack,
    ) -> Box<Details> {
        match stop {
            Stop::TooDeep(start, end) if G::DESCENT.is_some() => {
                too_deep(start as usize..end as usize)
            }
            Stop::TooManyReadings(start, end) if G::EXPLORES || G::GUIDED || G::CONTEXTUAL => {
                Details::too_many_readings(start as usize..end as usize).into()
            }
            // The brackets around the error are found by the lexer alone.
            Stop::Syntax if self.can_be_skimmed::<G>() && self.tables.lexes_alone() => {
                or_invalid(first_error::find(self.main_loop::<G, ()>(stack), suspected))
            }
            _ if G::REPORTS => self.first_of(self.syntax_error::<G>()),
            _ => or_invalid(self.syntax_error::<G>()),
        }
    }

    fn syntax_error<G: Grammar>(&self) -> Option<Details> {
        self.with_session::<G, _>(false, |mut session| {
            (!session.run()).then(|| session.error())
        })
    }

    /// The syntax error, unless an error production matched with a token that fits between it and the error.
    fn first_of(&self, syntax: Option<Details>) -> Box<Details> {
        let start = Place::start(self.tables, self.entry);
        let report = match self.list() {
            _ if self.tables.messages.is_empty() => None,
            Some(mut list) => recover::first_report(self.tables, start, &mut list),
            None => recover::first_report(
                self.tables,
                start,
                &mut Lexer::new::<Dynamic>(self.tables, self.text),
            ),
        };
        let comes_first = |(report, end): &(Details, usize)| {
            let between = |syntax: &Details| self.text.get(*end..syntax.span.start).unwrap_or("");
            !report.span.is_empty()
                || syntax
                    .as_ref()
                    .is_none_or(|syntax| !between(syntax).trim().is_empty())
        };
        let report = report.filter(comes_first).map(|(report, _)| report);
        or_invalid(report.or(syntax))
    }

    /// A tree whatever the input, and the errors, by a careful reading of all of it.
    #[cold]
    pub fn recover(&self, strategy: Strategy, max_errors: usize) -> (Storage, Vec<Details>) {
        let (mut errors, edited) = self.with_session::<Dynamic, _>(true, |mut session| {
            let errors = recover::recover(&mut session, strategy, max_errors);
            if session.is_exhausted() {
                return (errors, Err(session.error().into()));
            }
            (errors, Ok(session.finish()))
        });
        let storage = match edited.and_then(|edited| self.rebuild(edited, max_errors)) {
            Ok((storage, reports)) => {
                errors.extend(reports);
                storage
            }
            Err(limit) => {
                errors.retain(|error| error.span.start < limit.span.start);
                errors.truncate(max_errors - 1);
                errors.push(*limit);
                // The generator has checked that a shortest sentence is within the budget.
                let skipped = self.rebuild(self.all_skipped(), 0);
                skipped.map(|(storage, _)| storage).unwrap_or_default()
            }
        };
        (storage, errors)
    }

    fn rebuild(
        &self,
        mut edited: Edited,
        max_reports: usize,
    ) -> Result<(Storage, Vec<Details>), Box<Details>> {
        if let Some(known) = &self.known {
            edited.trivia.clone_from(&known.trivia);
        }
        let end = self.text.len() as u32;
        recover::rebuild(self.tables, self.entry, &edited, end, max_reports)
    }

    /// The input with every token left out of a shortest sentence.
    fn all_skipped(&self) -> Edited {
        self.with_session::<Dynamic, _>(true, |mut session| {
            recover::skip_all(&mut session);
            session.finish()
        })
    }

    /// The tree of a shortest sentence, for an input that cannot be read at all.
    #[cold]
    pub fn placeholder(tables: &Tables, entry: usize) -> Storage {
        Source {
            tables,
            entry,
            text: "",
            known: Some(Edited::default()),
        }
        .recover(Strategy::Panic, 1)
        .0
    }

    /// The tokens of a lexer that needs the parser, with the parser recovering from errors as it must.
    pub fn tokens_in_context(&self) -> (Vec<Lexeme>, Vec<Lexeme>) {
        let edited = self.with_session::<Dynamic, _>(true, |mut session| {
            recover::recover(&mut session, Strategy::Panic, 1);
            (!session.is_exhausted()).then(|| session.finish())
        });
        let mut edited = edited.unwrap_or_else(|| self.all_skipped());
        let read = (0..)
            .zip(&edited.lexemes)
            .filter(|(index, _)| edited.missing.binary_search(index).is_err());
        edited
            .skipped
            .extend(read.map(|(index, &lexeme)| (index, lexeme)));
        edited.skipped.sort_by_key(|(index, _)| *index);
        (
            edited
                .skipped
                .into_iter()
                .map(|(_, lexeme)| lexeme)
                .collect(),
            edited.trivia,
        )
    }
}

#[cold]
pub(crate) fn too_large() -> Box<Details> {
    Details::new(
        ErrorKind::Limit,
        0..0,
        "the input is too large: the limit is 4 GiB, and 2^32 nodes and tokens",
    )
    .into()
}

#[cold]
pub(crate) fn too_deep(span: Range<usize>) -> Box<Details> {
    Details::new(ErrorKind::Limit, span, "the input is nested too deeply").into()
}

pub(crate) fn or_invalid(error: Option<Details>) -> Box<Details> {
    error
        .unwrap_or_else(|| Details::new(ErrorKind::Syntax, 0..0, "the input is not valid"))
        .into()
}
