//! Asks the parser what a token is, where `split` or `contextual` leaves that open.
//!
//! A `contextual` token competes if the parser can take it. A split token is read whole if only that fits,
//! and as a part if only that does. Where both fit, the readings *race* over the text after it:
//!
//! ```text
//! f<g<T>>()     whole:  f < g < T >> ( )     fails at `)`
//!               parts:  f < g < T > > ( )    goes on, and wins
//! a && b;       both come to the same stacks at `;`, and the whole wins
//! ```
//!
//! The answer depends only on the tokens before, so the main loop, its lookahead and recovery all get the same.

use alloc::vec::Vec;

use super::{Config, Recogniser};
use crate::lex::{Cursor, Lexeme, Stream, TokenSet, Trivia, UNDECIDED};
use crate::tables::{Spacing, TokenInfo};

/// If a race is still open after this many tokens, the longer reading wins. That keeps the time linear.
const MAX_RACE: usize = 200;
/// The most runners. Later split tokens make more of them.
const MAX_RUNNERS: usize = 16;

/// A token that was read, and the cursor after it.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub lexeme: Lexeme,
    pub after: Cursor,
}

/// One way to go on after the reading with the index `reading`.
#[derive(Clone, Copy)]
struct Runner {
    cursor: Cursor,
    config: Config,
    reading: usize,
}

pub(crate) struct Guide<'g, 'a> {
    pub recogniser: &'g mut Recogniser<'a>,
    pub stream: &'g mut dyn Stream,
}

/// Gives the parser's configuration before the token, unless the tokens so far are wrong. It is asked only
/// where that matters.
pub(crate) type Context<'c, 'a> = &'c mut dyn FnMut(&mut Recogniser<'a>) -> Option<Config>;

impl<'a> Guide<'_, 'a> {
    /// Reads the token after a cursor, and does not take it.
    pub fn read(
        &mut self,
        from: Cursor,
        context: Context<'_, 'a>,
        trivia: &mut dyn Trivia,
    ) -> Read {
        let (whole, text) = self.read_whole(from, context, trivia);
        let Some(text) = text else {
            return whole;
        };
        let readings = self.parts(whole, text);
        let mut runners = Vec::new();
        if let Some(config) = context(self.recogniser) {
            for (reading, &read) in readings.iter().enumerate() {
                runners.extend(self.advance(config, read, reading));
            }
        }
        readings[self.race(runners)]
    }

    /// The next token as the lexer has it. If it can be split, the number of its text comes with it.
    fn read_whole(
        &mut self,
        mut after: Cursor,
        context: Context<'_, 'a>,
        trivia: &mut dyn Trivia,
    ) -> (Read, Option<u16>) {
        let tables = self.recogniser.tables;
        if after.rest != 0 {
            let lexeme = Lexeme {
                offset: tables.offset(Spacing::Adjacent),
                ..Lexeme::new(UNDECIDED, after.position, after.position)
            };
            return (Read { lexeme, after }, Some(after.rest));
        }
        let mut lexeme = self.stream.read(&mut after, None, trivia);
        if lexeme.kind == UNDECIDED {
            let config = context(self.recogniser);
            let allowed = self.allowed(config);
            lexeme = self.stream.read(&mut after, Some(&allowed), trivia);
        }
        let is_split = tables.token(lexeme.kind).is(TokenInfo::SPLIT);
        (Read { lexeme, after }, is_split.then_some(lexeme.kind))
    }

    /// The `contextual` tokens that can come next.
    fn allowed(&mut self, config: Option<Config>) -> TokenSet {
        let tables = self.recogniser.tables;
        let mut allowed = TokenSet::new(tables.tokens.len());
        let Some(config) = config else {
            return allowed;
        };
        for (kind, token) in (0..).zip(tables.tokens.iter()) {
            let fits = |column| self.recogniser.after(config, column).is_some();
            if token.is(TokenInfo::CONTEXTUAL) && tables.columns(kind).any(fits) {
                allowed.insert(kind);
            }
        }
        allowed
    }

    /// Each token that the text of a split token, or of a rest of one, can begin with. The longest is first.
    fn parts(&self, whole: Read, text: u16) -> Vec<Read> {
        let tables = self.recogniser.tables;
        let mut readings = Vec::new();
        for part in tables.lexer.parts_from(text) {
            let Read {
                mut lexeme,
                mut after,
            } = whole;
            lexeme.kind = part.kind;
            lexeme.end = lexeme.start + tables.token(part.kind).text.len() as u32;
            after.position = lexeme.end;
            after.line.last_end = lexeme.end;
            after.rest = part.rest;
            readings.push(Read { lexeme, after });
        }
        readings
    }

    fn advance(&mut self, config: Config, read: Read, reading: usize) -> Option<Runner> {
        let config = self.recogniser.after(config, read.lexeme.column())?;
        let mut cursor = read.after;
        self.stream.take(&mut cursor, read.lexeme.kind);
        Some(Runner {
            cursor,
            config,
            reading,
        })
    }

    /// The index of the first reading that lasts as long as any.
    fn race(&mut self, mut runners: Vec<Runner>) -> usize {
        let mut leader = 0;
        for _ in 0..MAX_RACE {
            leader = runners.first().map_or(leader, |first| first.reading);
            if runners.last().is_none_or(|last| last.reading == leader) {
                break;
            }
            // Those that are furthest behind move, so that all meet at the end of a split token.
            let position = runners.iter().map(|runner| runner.cursor.position).min();
            for runner in core::mem::take(&mut runners) {
                if Some(runner.cursor.position) == position {
                    self.run(runner, &mut runners);
                } else {
                    enter(runner, &mut runners);
                }
            }
        }
        leader
    }

    /// Adds each way for a runner to take one more token.
    fn run(&mut self, runner: Runner, into: &mut Vec<Runner>) {
        let Runner {
            cursor,
            config,
            reading,
        } = runner;
        let readings = match self.read_whole(cursor, &mut |_| Some(config), &mut ()) {
            (whole, None) => &[whole][..],
            (whole, Some(text)) => &self.parts(whole, text),
        };
        for &read in readings {
            if let Some(next) = self.advance(config, read, reading) {
                enter(next, into);
            }
        }
    }
}

/// Adds a runner, unless an earlier one is at the same point. They come in the order of their readings.
fn enter(runner: Runner, runners: &mut Vec<Runner>) {
    let is_alike = |other: &Runner| (other.cursor, other.config) == (runner.cursor, runner.config);
    if runners.len() < MAX_RUNNERS && !runners.iter().any(is_alike) {
        runners.push(runner);
    }
}
