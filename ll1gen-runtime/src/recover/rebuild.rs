//! Builds the tree of an edited input, and collects what error productions report.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::session::Edited;
use crate::error::{Details, ErrorKind};
use crate::grammar::{Dynamic, Stop};
use crate::lex::{Cursor, Input, Lexeme, Trivia};
use crate::parse::{Driver, Gap, Place, Progress, Sink, Stack, Writer};
use crate::tables::{Tables, UNKNOWN};
use crate::tree::{Builder, Storage};

/// A tree builder that puts skipped tokens back, in error nodes.
struct Rebuilder<'a> {
    tables: &'a Tables,
    builder: &'a mut Builder,
    missing: &'a [u32],
    skipped: &'a [(u32, Lexeme)],
    taken: u32,
    /// Where the last error node ends. A node must cover it even if none of its own tokens come after.
    error_end: u32,
    /// The mark of the last node that closed, which in the end is the root's.
    last_mark: u32,
    /// Each with the end of the last token before it was made.
    reports: Vec<(Details, usize)>,
    max_reports: usize,
}

impl<'a> Rebuilder<'a> {
    fn new(
        tables: &'a Tables,
        builder: &'a mut Builder,
        edited: &'a Edited,
        max_reports: usize,
    ) -> Self {
        let (missing, skipped) = (&edited.missing[..], &edited.skipped[..]);
        Self {
            tables,
            builder,
            missing,
            skipped,
            taken: 0,
            error_end: 0,
            last_mark: 0,
            reports: Vec::new(),
            max_reports,
        }
    }

    /// Writes the error node that is due. This waits for the next mark or token, so that the node comes after all
    /// that the token before it ended.
    fn flush(&mut self) {
        let due = self
            .skipped
            .iter()
            .take_while(|(before, _)| *before <= self.taken)
            .count();
        let (due, later) = self.skipped.split_at(due);
        self.skipped = later;
        let Some(&(_, last)) = due.last() else { return };
        let mark = self.builder.write(|writer| writer.mark());
        due.iter()
            .for_each(|&(_, lexeme)| self.builder.write(|writer| writer.token(lexeme)));
        self.error_end = last.end;
        self.node(
            self.tables.error_node(),
            mark,
            Gap {
                last_end: last.end,
                next_start: last.end,
            },
        );
    }

    /// Makes the root hold the error nodes before its first token and after its last.
    fn widen_root(&mut self, gap: Gap) {
        if self.last_mark > 0 || !self.skipped.is_empty() {
            let kind = self.builder.reopen(self.last_mark);
            self.flush();
            let last_end = gap.last_end.max(self.error_end);
            self.node(kind, 0, Gap { last_end, ..gap });
        }
    }

    fn node(&mut self, kind: u16, mark: u32, gap: Gap) {
        self.builder
            .write(|writer| writer.close(kind, mark, gap))
            .unwrap_or_default();
    }
}

impl Trivia for Rebuilder<'_> {
    fn skipped(&mut self, lexeme: Lexeme) {
        self.builder.skipped(lexeme);
    }
}

impl Sink for Rebuilder<'_> {
    type Writer<'s>
        = &'s mut Self
    where
        Self: 's;

    fn writer(&mut self) -> &mut Self {
        self
    }
}

impl Writer for &mut Rebuilder<'_> {
    fn try_skipped(&mut self, lexeme: Lexeme) -> bool {
        self.skipped(lexeme);
        true
    }

    fn token(&mut self, lexeme: Lexeme) {
        self.flush();
        if self.missing.first() == Some(&self.taken) {
            self.missing = &self.missing[1..];
            self.builder.miss();
        }
        self.builder.write(|writer| writer.token(lexeme));
        self.taken += 1;
    }

    fn mark(&mut self) -> u32 {
        self.flush();
        self.builder.write(|writer| writer.mark())
    }

    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.last_mark = mark;
        self.node(
            kind,
            mark,
            Gap {
                last_end: gap.last_end.max(self.error_end),
                ..gap
            },
        );
        Ok(())
    }

    fn report(&mut self, message: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        let (start, end) = self.builder.span_since(mark, gap);
        // An empty alternative stands for something left out, which belongs right after the token before.
        let span = if start == end {
            gap.last_end..gap.last_end
        } else {
            start..end
        };
        if self.reports.len() < self.max_reports {
            let message = &*self.tables.messages[usize::from(message)];
            let details = Details::new(
                ErrorKind::Production,
                span.start as usize..span.end as usize,
                message,
            );
            self.reports.push((details, gap.last_end as usize));
        }
        Ok(())
    }
}

/// The tokens of a session, and how to add them to a tree.
pub(super) struct Stretch<'s> {
    pub edited: &'s Edited,
    /// The main loop's place before the first.
    pub from: Place,
    /// The index from which the main loop is to stop. `None` if the tokens end the sentence.
    pub stop: Option<u32>,
    /// The length of the text.
    pub end: u32,
}

/// Runs the main loop over a stretch, and returns the first `max_reports` errors of its error productions too.
/// A place that it stops at has an index for its cursor's position. The skipped tokens are left to the caller.
pub(super) fn add(
    tables: &Tables,
    stretch: &Stretch<'_>,
    builder: &mut Builder,
    stack: &mut Stack,
    max_reports: usize,
) -> Result<(Progress, Vec<Details>), Stop> {
    let Stretch {
        edited,
        from,
        stop,
        end,
    } = *stretch;
    let mut list = edited.list(end);
    list.trivia = &[];
    if let Some(stop) = stop {
        // What comes after these tokens is not known, so no decision may rest on it.
        list.open = &edited.lexemes[..stop as usize];
        list.end.kind = UNKNOWN;
    }
    let mut sink = Rebuilder::new(tables, builder, edited, max_reports);
    let cursor = Cursor::default();
    let mut driver = Driver::new(tables, Place { cursor, ..from });
    let progress =
        driver.run::<Dynamic, _>(&mut list, &mut sink, stack, stop.unwrap_or(u32::MAX))?;
    if matches!(progress, Progress::Accepted) {
        sink.widen_root(Gap {
            last_end: edited.lexemes.last().map_or(from.last_end, |last| last.end),
            next_start: end,
        });
    }
    let reports = sink.reports.into_iter().map(|(details, _)| details);
    Ok((progress, reports.collect()))
}

/// The tree of a whole edited input, and the first `max_reports` errors of its error productions.
/// It fails only if the input has too many readings.
pub(crate) fn rebuild(
    tables: &Tables,
    entry: usize,
    edited: &Edited,
    end: u32,
    max_reports: usize,
) -> Result<(Storage, Vec<Details>), Box<Details>> {
    let mut builder = Builder::new(tables, Storage::default(), end as usize);
    edited
        .trivia
        .iter()
        .for_each(|&skipped| builder.skipped(skipped));
    let stretch = Stretch {
        edited,
        from: Place::start(tables, entry),
        stop: None,
        end,
    };
    let reports = match add(
        tables,
        &stretch,
        &mut builder,
        &mut Stack::default(),
        max_reports,
    ) {
        Err(Stop::TooManyReadings(start, end)) => {
            return Err(Details::too_many_readings(start as usize..end as usize).into());
        }
        added => {
            debug_assert!(
                added.is_ok(),
                "the recogniser and the main loop accept the same sentences"
            );
            added.map(|(_, reports)| reports).unwrap_or_default()
        }
    };
    Ok((builder.finish(), reports))
}

/// Ends the sentence at a place with the fewest made-up tokens. False if no way is found.
#[cfg(feature = "std")]
pub(crate) fn complete(
    tables: &Tables,
    from: Place,
    builder: &mut Builder,
    stack: &mut Stack,
) -> bool {
    let mut recogniser = crate::general::Recogniser::new(tables);
    let config = recogniser.start_at(
        stack[..from.height]
            .iter()
            .filter_map(crate::parse::Frame::caller),
        from.state,
    );
    let made_up = |(column, _)| Lexeme::in_column(tables, column, from.last_end, from.last_end);
    let mut lexemes: Vec<_> = recogniser
        .completion(config, usize::MAX)
        .into_iter()
        .map(made_up)
        .collect();
    let edited = Edited {
        end_offset: lexemes.pop().map_or(0, |end| end.offset),
        lexemes,
        ..Edited::default()
    };
    let stretch = Stretch {
        edited: &edited,
        from,
        stop: None,
        end: from.last_end,
    };
    add(tables, &stretch, builder, stack, 0).is_ok()
}

/// The error of the first error production that matches, and where the tokens that were taken by then end.
pub(crate) fn first_report(
    tables: &Tables,
    from: Place,
    input: &mut impl Input,
) -> Option<(Details, usize)> {
    let nothing = Edited::default();
    let mut builder = Builder::new(tables, Storage::default(), 0);
    let mut sink = Rebuilder::new(tables, &mut builder, &nothing, 1);
    let outcome = Driver::new(tables, from).run::<Dynamic, _>(
        input,
        &mut sink,
        &mut Stack::default(),
        u32::MAX,
    );
    outcome.map(drop).unwrap_or_default();
    sink.reports.pop()
}
