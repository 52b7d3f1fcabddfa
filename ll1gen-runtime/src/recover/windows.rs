//! Builds the tree of a text with the main loop, and reads only a window around each mistake carefully.
//!
//! ```text
//! main loop   ----s----s----s--x             it takes snapshots as it goes, and fails
//! session                   =====R====       from the last one, through a repair, to a calm
//! main loop                 ++++++++s----s   the session's tokens go into the tree, and it goes on
//! ```
//!
//! A snapshot is only taken where no decision has looked further, so the main loop's one stack is all that
//! the recogniser needs to know there.

use alloc::vec::Vec;
use core::ops::Range;

use super::Strategy;
use super::evidence::{Outline, survey};
use super::mender::{Calm, Ending, Mender};
use super::rebuild::{self, Stretch};
use super::session::{Entrance, HISTORY, Means, Session};
use super::snapshots::Snapshots;
use crate::error::Details;
use crate::grammar::Stop;
use crate::lex::{Lexer, Trivia};
use crate::parse::{Driver, Place, Progress, Stack};
use crate::tables::Tables;
use crate::tree::Builder;

/// The bytes between two snapshots, at least.
const INTERVAL: u32 = 4_096;
/// A window starts at least this many bytes before its error, to give repairs some tokens to go back over.
const MARGIN: u32 = 400;
/// How many snapshots before a window the text is learnt from.
const SURROUNDINGS: usize = 1;
/// How many elements all surveys of the tree may look at, for each byte. After that the last window stays open.
const SURVEYS_A_BYTE: u64 = 4;
/// How many tokens must fit after the last edit. The main loop takes over [`HISTORY`] tokens before that, which is
/// still past the error that the edit was for.
const CALM: usize = 2 * HISTORY + 4;

/// [`Driver::run`] for one grammar and one kind of sink.
pub(crate) type Run<'t, S> =
    fn(&mut Driver<'t>, &mut Lexer<'t>, &mut S, &mut Stack, u32) -> Result<Progress, Stop>;

/// A text, and the means to run the main loop over it.
pub(crate) struct MainLoop<'m, 't, S> {
    pub tables: &'t Tables,
    pub means: Means<'t>,
    pub entry: usize,
    pub text: &'t str,
    pub lexer: Lexer<'t>,
    pub stack: &'m mut Stack,
    pub run: Run<'t, S>,
}

/// Adds the text to a tree, and returns its errors. `None` if only a careful reading of all of it will do.
pub(crate) fn parse(
    mut main: MainLoop<'_, '_, Builder>,
    builder: &mut Builder,
    strategy: Strategy,
    max_errors: usize,
) -> Option<Vec<Details>> {
    let mut windows = Windows {
        tables: main.tables,
        means: main.means,
        text: main.text,
        snapshots: Snapshots::new(Place::start(main.tables, main.entry)),
        stack: main.stack,
        builder,
        mender: Mender::new(strategy, max_errors),
        surveyed: 0,
        repaired: 0,
        starts_with_error: false,
    };
    while let Some(trouble) = windows.hurry(&mut main.lexer, main.run).ok()? {
        match windows.window(&mut main.lexer, trouble)? {
            Ending::Finished => break,
            Ending::Calm => {}
            Ending::Back(offset) => windows.go_back(offset),
        }
    }
    Some(windows.mender.errors)
}

struct Windows<'w, 't> {
    tables: &'t Tables,
    means: Means<'t>,
    text: &'t str,
    stack: &'w mut Stack,
    builder: &'w mut Builder,
    snapshots: Snapshots,
    mender: Mender,
    /// How many elements the surveys have looked at.
    surveyed: u64,
    /// Where the last window ends. The next starts no earlier.
    repaired: u32,
    /// Whether an error node comes before the root's first token. The root must then be closed in a window.
    starts_with_error: bool,
}

impl<'t> Windows<'_, 't> {
    /// Runs the main loop from the last snapshot to the end, or to a part of the text that needs a window.
    fn hurry(
        &mut self,
        lexer: &mut Lexer<'t>,
        run: Run<'t, Builder>,
    ) -> Result<Option<Range<u32>>, Stop> {
        let mut place = self.snapshots.last().place;
        let mut driver = Driver::new(self.tables, place);
        let detour = self
            .mender
            .detours
            .first_from(place.last_end)
            .map(|detour| detour.at);
        loop {
            // Copying a deep stack must not cost more than the text since the last copy.
            let interval = INTERVAL.max(place.height as u32);
            let stop = place.cursor.position.saturating_add(interval);
            if let Some(at) = detour.filter(|&at| at <= stop) {
                return Ok(Some(at..at));
            }
            lexer.pause_from(stop);
            place = match run(&mut driver, lexer, self.builder, self.stack, stop) {
                Ok(Progress::Stopped(place)) => place,
                Ok(Progress::Accepted) => {
                    let end = self.starts_with_error.then_some(self.text.len() as u32);
                    return Ok(detour.or(end).map(|at| at..at));
                }
                Err(Stop::Syntax) => {
                    let Range { start, end } = driver.suspected();
                    return Ok(Some(detour.map_or(start, |at| at.min(start))..end));
                }
                Err(Stop::Reported) => return Ok(Some(place.cursor.position..stop)),
                Err(other) => return Err(other),
            };
            self.snapshots
                .take(place, self.stack, self.builder, self.mender.errors.len());
        }
    }

    fn go_back(&mut self, offset: u32) {
        self.snapshots.drop_after(offset.saturating_sub(MARGIN));
        self.snapshots.restore(self.stack, self.builder);
        self.mender.errors.truncate(self.snapshots.last().errors);
        self.repaired = self.snapshots.last().place.cursor.position;
    }

    /// Reads a part of the text carefully, and adds it to the tree.
    fn window(&mut self, lexer: &mut Lexer<'t>, trouble: Range<u32>) -> Option<Ending> {
        self.snapshots
            .drop_after(trouble.start.saturating_sub(MARGIN).max(self.repaired));
        self.snapshots.restore(self.stack, self.builder);
        let mut session = self.session(lexer);
        let can_end = self.surveyed <= SURVEYS_A_BYTE * self.text.len() as u64;
        let mut calm = Calm {
            offset: trouble.end,
            tokens: CALM,
        };
        loop {
            let ending = self.mender.mend(&mut session, can_end.then_some(calm));
            if session.is_exhausted() || session.has_disowned {
                return None;
            }
            match ending {
                Ending::Back(_) => return Some(ending),
                Ending::Finished => return self.add(&session, None).then_some(ending),
                Ending::Calm => {
                    let count = session.edited.lexemes.len();
                    if self.add(&session, Some(count - HISTORY)) {
                        return Some(ending);
                    }
                    // Some decision needs later tokens. Doubling the window keeps the time linear.
                    self.snapshots.restore(self.stack, self.builder);
                    calm.tokens = count;
                }
            }
        }
    }

    /// A session at the last snapshot.
    fn session<'s>(&mut self, lexer: &'s mut Lexer<'t>) -> Session<'s> {
        let place = self.snapshots.last().place;
        let mut outline = Outline::new(self.tables, self.text, true);
        let (tree, count) = self.builder.unfinished();
        let (nesting, work) = survey::of_tree(self.tables, self.text, tree, count, &mut outline);
        self.surveyed += work;
        let entrance = Entrance {
            place,
            frames: &self.stack[..place.height],
            nesting,
            outline,
            landmark: self.snapshots.cursor_before(SURROUNDINGS),
        };
        Session::at(self.means, entrance, self.text, lexer, true)
    }

    /// Adds a session's tokens to the tree: all, or as many from the index `stop` on as it takes to come to a
    /// place for a snapshot. False if there is none.
    fn add(&mut self, session: &Session<'_>, stop: Option<usize>) -> bool {
        let edited = &session.edited;
        let stretch = Stretch {
            edited,
            from: self.snapshots.last().place,
            stop: stop.map(|stop| stop as u32),
            end: self.text.len() as u32,
        };
        let added = rebuild::add(
            self.tables,
            &stretch,
            self.builder,
            self.stack,
            self.mender.max_errors,
        );
        let Ok((progress, reports)) = added else {
            return false;
        };
        let place = match progress {
            Progress::Accepted => None,
            Progress::Stopped(place) => {
                let Some(left) = edited
                    .lexemes
                    .len()
                    .checked_sub(place.cursor.position as usize)
                else {
                    return false;
                };
                let cursor = session.earlier(left).point.cursor;
                Some(Place { cursor, ..place })
            }
        };
        self.mender.errors.extend(reports);
        self.repaired = place.map_or(u32::MAX, |place| place.cursor.position);
        for &skipped in edited
            .trivia
            .iter()
            .take_while(|skipped| skipped.start < self.repaired)
        {
            self.builder.skipped(skipped);
        }
        if self.snapshots.is_at_start() {
            self.starts_with_error = edited
                .skipped
                .first()
                .is_some_and(|(before, _)| *before == 0);
        }
        if let Some(place) = place {
            self.snapshots
                .take(place, self.stack, self.builder, self.mender.errors.len());
        }
        true
    }
}
