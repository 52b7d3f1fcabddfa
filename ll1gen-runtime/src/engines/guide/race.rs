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

use super::{Scanned, first_parts, read_whole};
use crate::engines::{Config, Oracle, Recogniser};
use crate::lex::{Cursor, TokenSource};
use crate::tables::TokenInfo;

/// One runner in the race: a state that is reached after reading the split token in the way with the index `reading`.
#[derive(Clone, Copy)]
struct Contender {
    cursor: Cursor,
    config: Config,
    reading: usize,
}

struct Race<'r, 't> {
    recogniser: &'r mut Recogniser<'t>,
    source: &'r mut dyn TokenSource,
    /// In the order of their readings.
    contenders: Vec<Contender>,
    /// Whether the contenders of one reading are merged when they come to the same cursor.
    unites: bool,
}

/// The index of the reading that gets furthest; a tie goes to the first. The result means nothing if the recogniser is
/// exhausted.
pub(in crate::engines) fn winner(
    recogniser: &mut Recogniser<'_>,
    source: &mut dyn TokenSource,
    config: Config,
    readings: &[Scanned],
) -> usize {
    // A scanner's answer is recorded, so it must not be asked with the stacks of several contenders.
    let may_unite = recogniser.tables.lexer.externals.is_empty();
    let run = |unites| {
        let mut race = Race {
            recogniser,
            source,
            contenders: Vec::new(),
            unites,
        };
        for (reading, &read) in readings.iter().enumerate() {
            race.advance(config, read, reading);
        }
        race.winner()
    };
    [may_unite, false].into_iter().find_map(run).unwrap_or(0)
}

impl Race<'_, '_> {
    /// Runs the race. It gives `None` if it unites contenders and meets a `contextual` token. That token may compete
    /// for only some stacks of a set, so the race must be run again with each contender reading for itself.
    fn winner(mut self) -> Option<usize> {
        let mut leader = 0;
        loop {
            leader = self
                .contenders
                .first()
                .map_or(leader, |first| first.reading);
            let is_decided = self.contenders.iter().all(|other| other.reading == leader);
            if is_decided || !self.recogniser.runs_races || self.recogniser.is_exhausted {
                return Some(leader);
            }
            let steps_before = self.recogniser.steps;
            // Only the contenders that are furthest behind move, so that all of them meet at the end of a split token.
            let positions = self
                .contenders
                .iter()
                .map(|contender| contender.cursor.position);
            let position = positions.min().unwrap_or(0);
            for contender in core::mem::take(&mut self.contenders) {
                if contender.cursor.position == position {
                    self.take_token(contender)?;
                } else {
                    self.enter(contender);
                }
            }
            self.recogniser.charge_race(steps_before, position);
        }
    }

    /// Adds each way for a contender to take one more token. `None` as for [`Self::winner`].
    fn take_token(&mut self, contender: Contender) -> Option<()> {
        let oracle = &mut Oracle::at(self.recogniser, contender.config);
        let mut after = contender.cursor;
        let (lexeme, split) = read_whole(oracle, self.source, &mut after, &mut ());
        let (tables, whole) = (self.recogniser.tables, Scanned { lexeme, after });
        let parts = split.map_or(Vec::new(), |split| first_parts(tables, whole, split));
        let token = tables.token(lexeme.kind);
        if self.unites && token.is(TokenInfo::CONTEXTUAL) {
            return None;
        }
        let readings = if parts.is_empty() {
            &[whole][..]
        } else {
            &parts
        };
        for &read in readings {
            self.advance(contender.config, read, contender.reading);
        }
        Some(())
    }

    /// Adds the contender after a token, if that fits.
    fn advance(&mut self, config: Config, read: Scanned, reading: usize) {
        if let Some(config) = self.recogniser.after(config, read.lexeme.column()) {
            let mut cursor = read.after;
            self.source.take(&mut cursor, read.lexeme);
            self.enter(Contender {
                cursor,
                config,
                reading,
            });
        }
    }

    /// Adds a contender, unless an earlier one has all its stacks.
    fn enter(&mut self, contender: Contender) {
        let recogniser = &mut *self.recogniser;
        recogniser.steps += self.contenders.len() as u64;
        let is_at_same_place = |other: &&mut Contender| other.cursor == contender.cursor;
        for other in self.contenders.iter_mut().filter(is_at_same_place) {
            if other.config == contender.config {
                return;
            }
            if self.unites && other.reading == contender.reading {
                other.config = recogniser.either(other.config, contender.config);
                return;
            }
            if self.unites && recogniser.either(other.config, contender.config) == other.config {
                return;
            }
        }
        self.contenders.push(contender);
    }
}
