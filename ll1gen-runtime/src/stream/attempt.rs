//! Parses the text that has come so far, up to where more text could change something.
//!
//! The lexer tells when a scan has run into the end of the text. The last place of the main loop before that
//! is certain. From there the sentence is ended with made-up tokens, which gives a tree whose items, all but
//! perhaps the last, are those of the whole stream.

use alloc::boxed::Box;

use crate::error::Details;
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Lexer, Stream};
use crate::parse::{Driver, Place, Progress, Stack};
use crate::recover::snapshots::Snapshots;
use crate::recover::{self, Means, Session};
use crate::source::or_invalid;
use crate::tables::{END, Tables};
use crate::tree::{Builder, Storage};

/// A stack of up to this many frames is copied at every pause.
const SHALLOW: usize = 16;

/// Some text of a stream, from the end of an item on.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub tables: &'a Tables,
    pub entry: usize,
    pub text: &'a str,
    pub start: u32,
    /// Whether the stream ends with it.
    pub is_all: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Accepted,
    NeedsMore,
    Failed(Stop),
}

pub(super) struct Parsed {
    pub outcome: Outcome,
    /// The tree of the part that is certain, if there is one, and whether its last item is whole.
    pub tree: Option<(Storage, bool)>,
}

impl Attempt<'_> {
    fn place(&self) -> Place {
        let cursor = Cursor::at(self.start);
        Place {
            cursor,
            last_end: self.start,
            ..Place::start(self.tables, self.entry)
        }
    }

    /// `memory` is an old tree's.
    pub fn parse<G: Grammar>(&self, stack: &mut Stack, memory: Storage) -> Parsed {
        let mut builder = Builder::new(self.tables, memory, self.text.len());
        let mut snapshots = Snapshots::new(self.place());
        let mut outcome = self.run::<G>(&mut builder, stack, &mut snapshots, u32::MAX);
        if let Outcome::Failed(_) = outcome {
            // The items before the error are due first, so this time the main loop stops at each token.
            outcome = self.run::<G>(&mut builder, stack, &mut snapshots, 0);
        }
        if outcome == Outcome::Accepted {
            return Parsed {
                outcome,
                tree: Some((builder.finish(), true)),
            };
        }
        snapshots.restore(stack, &mut builder);
        let place = snapshots.last().place;
        let certain = builder.unfinished().1 as usize;
        if snapshots.is_at_start() || !recover::complete(self.tables, place, &mut builder, stack) {
            return Parsed {
                outcome,
                tree: None,
            };
        }
        let tree = builder.finish();
        // Nothing but the root was open, and nothing else had to be added.
        let is_whole = place.height == 1 && tree.entries.len() == certain + 1;
        Parsed {
            outcome,
            tree: Some((tree, is_whole)),
        }
    }

    /// Runs from the start, and leaves a snapshot of the last place that is certain.
    fn run<G: Grammar>(
        &self,
        builder: &mut Builder,
        stack: &mut Stack,
        snapshots: &mut Snapshots,
        pause_from: u32,
    ) -> Outcome {
        snapshots.clear();
        snapshots.restore(stack, builder);
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        lexer.pause_from(pause_from);
        let mut driver = Driver::new(self.tables, self.place());
        // Copying a deep stack must not cost more than the text that has been read.
        let mut copied = 0;
        loop {
            match driver.run::<G, _>(&mut lexer, builder, stack, 0) {
                _ if lexer.has_met_end() && !self.is_all => return Outcome::NeedsMore,
                Ok(Progress::Accepted) => return Outcome::Accepted,
                Err(stop) => return Outcome::Failed(stop),
                Ok(Progress::Stopped(place)) => {
                    if place.height <= SHALLOW
                        || copied + place.height <= place.cursor.position as usize
                    {
                        copied += place.height.saturating_sub(SHALLOW);
                        snapshots.clear();
                        snapshots.take(place, stack, builder, 0);
                    }
                }
            }
        }
    }

    pub fn has_no_tokens<G: Grammar>(&self) -> bool {
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        lexer.read(&mut self.place().cursor, None, &mut ()).kind == END
    }

    /// Why it failed. `None` if that cannot be told without more text.
    pub fn explain<G: Grammar>(&self, stop: Stop) -> Option<Box<Details>> {
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        let error = match stop {
            Stop::TooManyReadings(start, end) => {
                Some(Details::too_many_readings(start as usize..end as usize))
            }
            Stop::Reported => {
                let report = recover::first_report(self.tables, self.place(), &mut lexer);
                return Some(or_invalid(report.map(|(report, _)| report)));
            }
            _ => {
                let mut session = Session::new(
                    Means::of::<G>(self.tables),
                    self.place(),
                    self.text,
                    &mut lexer,
                    false,
                );
                (!session.run()).then(|| session.error())
            }
        };
        (self.is_all || !lexer.has_met_end()).then(|| or_invalid(error))
    }
}
