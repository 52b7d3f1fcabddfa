//! Builds the tree of any input. The main loop reads most of it, and a window is opened around each mistake.
//!
//! ```text
//! main loop   ----s----s----s--x             it takes snapshots (s) as it goes, and fails (x)
//! window                    =====R====       from the last snapshot, through a repair (R), until tokens fit again
//! main loop                 ++++++++s----s   it adds the window's tokens to the tree, and goes on
//! ```
//!
//! A snapshot is taken only where no decision has looked further, so the main loop's one stack is all that a window
//! needs to know there. A strategy that needs the whole input gets a window that starts with it and never closes.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::recovery::{CloseAfter, Recovery, WindowEnd};
use super::snapshots::Snapshots;
use super::window::HISTORY;
use super::{Input, Strategy, Window, global};
use crate::error::{Details, ErrorKind};
use crate::grammar::{Grammar, Stop};
use crate::lex::TokenSource;
use crate::machine::Stack;
use crate::parse::Driver;
use crate::tree::Builder;

/// The fewest bytes between two snapshots.
const INTERVAL: u32 = 4_096;
/// A window starts at least this many bytes before its error, so that a repair has some tokens to go back over.
const MARGIN: u32 = 400;
/// To learn which brackets are open, each new window *surveys* the tree so far. All surveys together may look at this
/// many elements for each byte of the text. After that no window closes, so no more surveys are needed.
const SURVEYS_A_BYTE: u64 = 4;
/// How many tokens must fit after the last edit before a window closes. The main loop takes over [`HISTORY`] tokens
/// before the window's end, which is still past the error that the edit was for.
const TOKENS_TO_CLOSE: usize = 2 * HISTORY + 4;

/// Adds the input to an empty tree, even if the input has errors, and returns the errors.
pub(crate) fn parse<G: Grammar>(
    input: &mut Input<'_, G, impl TokenSource>,
    builder: &mut Builder,
    stack: &mut Stack,
    strategy: Strategy,
    max_errors: usize,
) -> Vec<Details> {
    let mut parse = RecoveringParse {
        stack,
        builder,
        snapshots: Snapshots::new(input.start, 0),
        recovery: Recovery::new(strategy, max_errors),
        surveyed: 0,
        repaired: 0,
        starts_with_error: false,
    };
    if let Err(stop) = parse.read_all(input) {
        parse.skip_all(input, stop);
    }
    parse.recovery.errors
}

struct RecoveringParse<'p> {
    stack: &'p mut Stack,
    builder: &'p mut Builder,
    snapshots: Snapshots,
    recovery: Recovery,
    /// How many elements of the tree the surveys have looked at.
    surveyed: u64,
    /// Where the last window ends. The next one starts no earlier.
    repaired: u32,
    /// Whether an error node comes before the root's first token. Only a window can then close the root around it.
    starts_with_error: bool,
}

impl RecoveringParse<'_> {
    /// Adds the whole input to the tree. It fails if the input has too many readings, or if recovery finds no way to
    /// end the sentence.
    fn read_all<G: Grammar>(
        &mut self,
        input: &mut Input<'_, G, impl TokenSource>,
    ) -> Result<(), Stop> {
        while let Some(trouble) = self.run_main_loop(input)? {
            let is_global = matches!(self.recovery.strategy, Strategy::Global { .. });
            let from = trouble.start.saturating_sub(MARGIN).max(self.repaired);
            let mut window = self.open_window(input, if is_global { 0 } else { from });
            let end = match self.recovery.strategy {
                Strategy::Global { budget } => self.correct_globally(&mut window, budget)?,
                _ => self.repair(&mut window, trouble.end)?,
            };
            self.recovery.earlier_steps += window.steps();
            match end {
                WindowEnd::Input => break,
                WindowEnd::Closed => {}
                WindowEnd::GoBack(offset) => self.go_back(window.last_end, offset),
            }
        }
        Ok(())
    }

    /// Runs the main loop from the last snapshot to the end, or to a part of the text that needs a window.
    fn run_main_loop<G: Grammar>(
        &mut self,
        input: &mut Input<'_, G, impl TokenSource>,
    ) -> Result<Option<Range<u32>>, Stop> {
        let mut point = self.snapshots.last().point;
        let mut driver = Driver::new(input.tables, point);
        let planned = self.recovery.distant.first_from(point.last_end);
        let planned = planned.map(|repair| repair.at);
        loop {
            // Copying a deep stack must not cost more than reading the text since the last copy did.
            let interval = INTERVAL.max(point.height as u32);
            let stop = point.cursor.position.saturating_add(interval);
            if let Some(at) = planned.filter(|&at| at <= stop) {
                return Ok(Some(at..at));
            }
            point = match driver.run_until::<G>(input.source, self.builder, self.stack, stop) {
                Ok(Some(point)) => point,
                Ok(None) => {
                    let end = self.starts_with_error.then_some(input.text.len() as u32);
                    return Ok(planned.or(end).map(|at| at..at));
                }
                Err(Stop::Syntax) => {
                    let Range { start, end } = driver.suspected();
                    return Ok(Some(planned.map_or(start, |at| at.min(start))..end));
                }
                Err(Stop::Reported) => return Ok(Some(point.cursor.position..stop)),
                Err(other) => return Err(other),
            };
            let errors = self.recovery.errors.len();
            self.snapshots.take(point, self.stack, self.builder, errors);
        }
    }

    /// Goes back to the last snapshot that is not after an offset, and opens a window there.
    fn open_window<'w, G: Grammar>(
        &mut self,
        input: &'w mut Input<'_, G, impl TokenSource>,
        offset: u32,
    ) -> Window<'w> {
        self.snapshots.drop_after(offset);
        self.snapshots.restore(self.stack, self.builder);
        let mut window = Window::open(input, self.snapshots.last().point, self.stack);
        window.landmarks[0] = self.snapshots.last_but_one().point.cursor;
        self.surveyed += window.survey_tree(self.builder);
        window
    }

    /// Goes back from the offset `from` to a snapshot some way before the offset `to`, and undoes everything after it.
    fn go_back(&mut self, from: u32, to: u32) {
        self.snapshots.drop_after(to.saturating_sub(MARGIN));
        self.snapshots.restore(self.stack, self.builder);
        self.recovery.errors.truncate(self.snapshots.last().errors);
        self.repaired = self.snapshots.last().point.cursor.position;
        self.recovery.distant.bytes_read_again += u64::from(from.saturating_sub(self.repaired));
    }

    /// Repairs the errors in a window, which stays open at least up to an offset, and adds its tokens to the tree.
    fn repair(&mut self, window: &mut Window<'_>, offset: u32) -> Result<WindowEnd, Stop> {
        let may_close = self.surveyed <= SURVEYS_A_BYTE * window.text.len() as u64;
        let mut tokens = TOKENS_TO_CLOSE;
        loop {
            let close_after = may_close.then_some(CloseAfter { offset, tokens });
            let end = self.recovery.run(window, close_after)?;
            match end {
                WindowEnd::GoBack(_) => return Ok(end),
                WindowEnd::Input => return self.add(window).map(|()| end),
                WindowEnd::Closed if self.add(window).is_ok() => return Ok(end),
                WindowEnd::Closed => {}
            }
            // Some decision needs later tokens. Doubling the window keeps the time linear.
            self.snapshots.restore(self.stack, self.builder);
            tokens = window.tokens.len();
        }
    }

    /// Corrects a window over the whole input. If the budget runs out, the parse starts again with repairs.
    fn correct_globally(
        &mut self,
        window: &mut Window<'_>,
        budget: u64,
    ) -> Result<WindowEnd, Stop> {
        if let Some(errors) = global::correct(window, budget, self.recovery.max_errors) {
            self.recovery.errors = errors;
            return self.add(window).map(|()| WindowEnd::Input);
        }
        let message = format!("no least-cost correction was found within {budget} steps");
        self.recovery
            .errors
            .push(Details::new(ErrorKind::Limit, 0..0, message));
        self.recovery.strategy = Strategy::Repair;
        // The search had a budget of its own, so its steps do not count against the repairs.
        window.recogniser.steps = 0;
        self.snapshots = Snapshots::new(window.start, self.recovery.errors.len());
        Ok(WindowEnd::GoBack(0))
    }

    /// Adds a window's tokens to the tree, and takes a snapshot where the main loop is to go on.
    fn add(&mut self, window: &Window<'_>) -> Result<(), Stop> {
        let (point, reports) =
            window.add_to_tree(self.builder, self.stack, self.recovery.max_errors)?;
        self.recovery.errors.extend(reports);
        if self.snapshots.is_at_start() {
            self.starts_with_error = window.starts_with_deletion();
        }
        if let Some(point) = point {
            self.repaired = point.cursor.position;
            let errors = self.recovery.errors.len();
            self.snapshots.take(point, self.stack, self.builder, errors);
        }
        Ok(())
    }

    /// The last resort: the tree is a shortest sentence, with the whole input in an error node.
    fn skip_all<G: Grammar>(&mut self, input: &mut Input<'_, G, impl TokenSource>, stop: Stop) {
        let mut window = self.open_window(input, 0);
        self.recovery.abandon(&mut window, stop);
        let added = window.add_to_tree(self.builder, self.stack, 0);
        debug_assert!(
            added.is_ok(),
            "the generator has checked that a shortest sentence parses"
        );
    }
}
