//! Runs the main loop over a list of tokens that recovery has edited, and so builds their part of the tree.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::window::HISTORY;
use super::{Input, Window};
use crate::error::{Details, ErrorKind};
use crate::grammar::{Dynamic, Stop};
use crate::lex::{Cursor, Lexeme, List, Role, TokenSource, Trivia};
use crate::machine::{Miscount, Stack};
use crate::parse::{Driver, Gap, Progress, ResumePoint, Sink, Writer};
use crate::tables::{Clause, Tables};
use crate::tree::Builder;

impl Window<'_> {
    /// Adds the window's tokens to a tree, and returns the first `max_reports` errors of error productions and
    /// miscounted clauses among them.
    ///
    /// Unless the tokens end the sentence, it stops at a resume point among the last [`HISTORY`] tokens, and returns
    /// that point too. It fails if there is none, because some decision needs tokens that come after the window.
    pub fn add_to_tree(
        &self,
        builder: &mut Builder,
        stack: &mut Stack,
        max_reports: usize,
    ) -> Result<(Option<ResumePoint>, Vec<Details>), Stop> {
        let mut stop = u32::MAX;
        if !self.here.config.is_accepted() {
            // The window keeps cursors only for its last `HISTORY` tokens, so the run must stop among those. This is
            // the last token after which it cannot stop.
            let (too_early, _) = self.tokens[self.tokens.len() - HISTORY - 2];
            stop = too_early.end + 1;
        }
        let mut sink = Rebuilder::new(self.tables, builder, &self.tokens, max_reports);
        let cursor = Cursor::default();
        let from = ResumePoint {
            cursor,
            ..self.start
        };
        let mut point = sink.run(&mut List::new(&self.tokens), from, stack, stop)?;
        match &mut point {
            Some(point) => {
                // The point has a cursor into the list. The main loop needs the source's cursor at the same token.
                let tokens_left = self.tokens.len() - point.cursor.index as usize;
                point.cursor = self.earlier(tokens_left).point.cursor;
            }
            None => sink.widen_root(Gap::new(self.last_end, self.text.len() as u32)),
        }
        let end = point.map_or(u32::MAX, |point| point.cursor.position);
        for &skipped in self.trivia.iter().take_while(|skipped| skipped.start < end) {
            sink.builder.skipped(skipped);
        }
        Ok((point, sink.reports))
    }
}

/// The error of the first error production or miscounted clause in an input.
pub(super) fn first_report<G>(input: &mut Input<'_, G, impl TokenSource>) -> Option<Details> {
    let mut builder = Builder::new(input.tables, None, 0);
    let mut sink = Rebuilder::new(input.tables, &mut builder, &[], 1);
    // A syntax error after the production does not matter here.
    let _ = sink.run(input.source, input.start, &mut Stack::default(), u32::MAX);
    sink.reports.pop()
}

/// The rank of the outcome that is taken at each fork, in order, for as far as some tokens parse. The tokens are
/// given as columns, and the last is the end of input. This is for tools that show the parser's work.
pub fn choices(tables: &Tables, entry: usize, columns: &[u16]) -> Vec<u32> {
    let lexeme = |(&column, start)| Lexeme::in_column(tables, column, start, start + 1);
    let lexemes = columns.iter().zip(0..).map(lexeme);
    let tokens: Vec<_> = lexemes.map(|lexeme| (lexeme, Role::Written)).collect();
    let mut builder = Builder::new(tables, None, 0);
    let mut sink = Rebuilder::new(tables, &mut builder, &[], 0);
    let start = ResumePoint::start(tables, entry);
    let mut list = List::new(&tokens);
    let _ = sink.run(&mut list, start, &mut Stack::default(), u32::MAX);
    sink.choices
}

/// A sink that builds a tree with the edits in it, and goes on past error productions. It marks made-up tokens as
/// missing, and puts deleted tokens back in error nodes.
struct Rebuilder<'a> {
    tables: &'a Tables,
    builder: &'a mut Builder,
    /// The edited tokens that are not in the tree yet.
    rest: &'a [(Lexeme, Role)],
    /// Where the last error node ends. A node must cover that even if none of its own tokens come after it.
    error_end: u32,
    /// The mark of the last node that closed, which in the end is the root's mark.
    last_mark: u32,
    reports: Vec<Details>,
    max_reports: usize,
    /// The rank that was taken at each fork. Only [`choices`] reads this.
    choices: Vec<u32>,
}

impl<'a> Rebuilder<'a> {
    fn new(
        tables: &'a Tables,
        builder: &'a mut Builder,
        rest: &'a [(Lexeme, Role)],
        max_reports: usize,
    ) -> Self {
        Self {
            tables,
            builder,
            rest,
            error_end: 0,
            last_mark: 0,
            reports: Vec::new(),
            max_reports,
            choices: Vec::new(),
        }
    }

    /// All grammars share this copy of the main loop, since it reads only a few tokens around each mistake.
    fn run(
        &mut self,
        source: &mut impl TokenSource,
        from: ResumePoint,
        stack: &mut Stack,
        stop: u32,
    ) -> Progress {
        Driver::new(self.tables, from).run_until::<Dynamic>(source, self, stack, stop)
    }

    fn has_deletion_next(&self) -> bool {
        matches!(self.rest, [(_, Role::Skipped), ..])
    }

    /// Writes an error node of the deleted tokens that are next. This waits for the next mark or token, so that the
    /// error node comes after all the nodes that the token before it ends.
    fn write_deletions(&mut self) {
        if !self.has_deletion_next() {
            return;
        }
        let mark = self.builder.write(|writer| writer.mark());
        while let [(lexeme, Role::Skipped), rest @ ..] = self.rest {
            self.builder.write(|writer| writer.token(*lexeme));
            (self.error_end, self.rest) = (lexeme.end, rest);
        }
        self.write_node(self.tables.error_node(), mark, Gap::new(0, self.error_end));
    }

    /// Makes the root hold the error nodes before its first token and after its last.
    fn widen_root(&mut self, gap: Gap) {
        if self.last_mark > 0 || self.has_deletion_next() {
            let kind = self.builder.reopen(self.last_mark);
            self.write_deletions();
            self.write_node(kind, 0, gap);
        }
    }

    /// Writes the smallest children of a missing clause, with made-up tokens at an offset.
    fn write_missing(&mut self, clause: &Clause, offset: u32) {
        let offset = offset.max(self.error_end);
        let mut open = Vec::new();
        for &kind in clause.smallest.iter() {
            if kind > self.tables.error_node() {
                open.push((kind, self.builder.write(|writer| writer.mark())));
            } else if kind != Clause::CLOSE {
                let token = Lexeme::new(kind, offset, offset);
                self.builder.mark_next_as_missing();
                self.builder.write(|writer| writer.token(token));
            } else if let Some((kind, mark)) = open.pop() {
                self.write_node(kind, mark, Gap::new(offset, offset));
            }
        }
    }

    /// The span of all that came since a mark. If nothing did, it is empty and lies right after the token before.
    fn span_since(&self, mark: u32, gap: Gap) -> Range<usize> {
        let start = self.builder.start_of(mark).unwrap_or(u32::MAX);
        start.min(gap.last_end) as usize..gap.last_end as usize
    }

    fn add_report(&mut self, report: Details) {
        if self.reports.len() < self.max_reports {
            self.reports.push(report);
        }
    }

    fn write_node(&mut self, kind: u16, mark: u32, mut gap: Gap) {
        gap.last_end = gap.last_end.max(self.error_end);
        // Only a sink with actions can refuse a node.
        let _ = self.builder.write(|writer| writer.close(kind, mark, gap));
    }
}

impl Trivia for Rebuilder<'_> {}

impl Sink for Rebuilder<'_> {
    type Writer<'s>
        = &'s mut Self
    where
        Self: 's;

    fn writer(&mut self) -> &mut Self {
        self
    }

    fn chose(&mut self, rank: u32) {
        self.choices.push(rank);
    }
}

impl Writer for &mut Rebuilder<'_> {
    fn token(&mut self, lexeme: Lexeme) {
        self.write_deletions();
        if let Some((_, Role::MadeUp)) = self.rest.split_off_first() {
            self.builder.mark_next_as_missing();
        }
        self.builder.write(|writer| writer.token(lexeme));
    }

    fn mark(&mut self) -> u32 {
        self.write_deletions();
        self.builder.write(|writer| writer.mark())
    }

    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.last_mark = mark;
        self.write_node(kind, mark, gap);
        Ok(())
    }

    fn report(&mut self, message: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        let message = &*self.tables.messages[usize::from(message)];
        let span = self.span_since(mark, gap);
        self.add_report(Details::new(ErrorKind::Production, span, message));
        Ok(())
    }

    /// Makes the node match its rule: a repeated clause goes into an error node, and a missing one is made up.
    fn miscount(
        &mut self,
        miscount: Miscount,
        mark: u32,
        gap: Gap,
        is_at_end: bool,
    ) -> Result<(), Stop> {
        let group = &self.tables.parser.groups[usize::from(miscount.group)];
        let is_wrong = |&(index, _): &(usize, _)| miscount.clauses >> index & 1 == 1;
        let wrong = group.clauses.iter().enumerate().filter(is_wrong);
        // A repair knows nothing of counts, so it may have begun this clause or group. Its own error is enough.
        let is_made_up = self.builder.starts_with_missing(mark);
        for (_, clause) in wrong {
            let (span, fault) = if miscount.is_missing {
                self.write_missing(clause, gap.last_end);
                (gap.last_end as usize..gap.last_end as usize, "is missing")
            } else {
                self.write_node(self.tables.error_node(), mark, gap);
                (
                    self.span_since(mark, gap),
                    "comes twice, and may come only once",
                )
            };
            let message = format!("{} {fault}", clause.name);
            if !is_made_up {
                self.add_report(Details {
                    incomplete: miscount.is_missing && is_at_end,
                    ..Details::new(ErrorKind::Clause, span, message)
                });
            }
        }
        Ok(())
    }
}
