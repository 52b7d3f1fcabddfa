//! Decides how to read a split token where several readings fit, by following them all over the text after it.
//!
//! ```text
//! f<g<T>>()     whole:  f < g < T >> ( )     fails at `)`
//!               parts:  f < g < T > > ( )    goes on, and wins
//! a && b;       both come to the same stacks at `;`, and the whole wins
//! ```
//!
//! A later split token gives a reading several ways to go on. Their stacks are united into one set, so that their
//! number does not double with each such token.
//!
//! A race goes on until it is decided. If all races together take too many steps, the parse ends in a `Limit` error.

use alloc::vec::Vec;

use super::Config;
use super::guide::{Guide, Read};
use crate::lex::Cursor;
use crate::tables::TokenInfo;

/// Some ways to go on after the reading with the index `reading`.
#[derive(Clone, Copy)]
struct Runner {
    cursor: Cursor,
    config: Config,
    reading: usize,
}

struct Race<'r, 'g, 'a> {
    guide: &'r mut Guide<'g, 'a>,
    /// In the order of their readings.
    runners: Vec<Runner>,
    /// Whether runners of one reading at one place become one.
    unites: bool,
}

impl Guide<'_, '_> {
    /// The index of the first of some readings that lasts as long as any. It means nothing if the recogniser is
    /// exhausted.
    pub(super) fn race(&mut self, config: Config, readings: &[Read]) -> usize {
        let run = |unites| {
            let mut race = Race {
                guide: self,
                runners: Vec::new(),
                unites,
            };
            for (reading, &read) in readings.iter().enumerate() {
                race.advance(config, read, reading);
            }
            race.winner()
        };
        [true, false].into_iter().find_map(run).unwrap_or(0)
    }
}

impl Race<'_, '_, '_> {
    /// `None` if it unites runners and meets a `contextual` token. That token may compete for only some stacks of a
    /// set, so the race must be run again with each runner reading for itself.
    fn winner(mut self) -> Option<usize> {
        let mut leader = 0;
        loop {
            leader = self.runners.first().map_or(leader, |first| first.reading);
            let is_decided = self
                .runners
                .last()
                .is_none_or(|last| last.reading == leader);
            let recogniser = &self.guide.recogniser;
            if is_decided || !recogniser.runs_races || recogniser.is_exhausted {
                return Some(leader);
            }
            let steps_before = recogniser.steps;
            // Those that are furthest behind move, so that all meet at the end of a split token.
            let positions = self.runners.iter().map(|runner| runner.cursor.position);
            let position = positions.min().unwrap_or(0);
            for runner in core::mem::take(&mut self.runners) {
                if runner.cursor.position == position {
                    self.take_token(runner)?;
                } else {
                    self.enter(runner);
                }
            }
            let recogniser = &mut *self.guide.recogniser;
            recogniser.charge_race(recogniser.steps - steps_before, position);
        }
    }

    /// Adds each way for a runner to take one more token. `None` as for [`Self::winner`].
    fn take_token(&mut self, runner: Runner) -> Option<()> {
        let mut config = runner.config;
        let (whole, text) = self.guide.read_whole(runner.cursor, &mut config, &mut ());
        let token = self.guide.recogniser.tables.token(whole.lexeme.kind);
        if self.unites && token.is(TokenInfo::CONTEXTUAL) {
            return None;
        }
        let readings = match text {
            None => &[whole][..],
            Some(text) => &self.guide.parts(whole, text),
        };
        for &read in readings {
            self.advance(config, read, runner.reading);
        }
        Some(())
    }

    /// Adds the runner after a token, if that fits.
    fn advance(&mut self, config: Config, read: Read, reading: usize) {
        if let Some(config) = self.guide.recogniser.after(config, read.lexeme.column()) {
            let mut cursor = read.after;
            self.guide.stream.take(&mut cursor, read.lexeme.kind);
            self.enter(Runner {
                cursor,
                config,
                reading,
            });
        }
    }

    /// Adds a runner, unless an earlier one has all its stacks.
    fn enter(&mut self, runner: Runner) {
        let recogniser = &mut *self.guide.recogniser;
        recogniser.steps += self.runners.len() as u64;
        for other in self
            .runners
            .iter_mut()
            .filter(|other| other.cursor == runner.cursor)
        {
            if other.config == runner.config {
                return;
            }
            if self.unites && other.reading == runner.reading {
                other.config = recogniser.either(other.config, runner.config);
                return;
            }
            if self.unites && recogniser.either(other.config, runner.config) == other.config {
                return;
            }
        }
        self.runners.push(runner);
    }
}
