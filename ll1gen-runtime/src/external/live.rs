//! The token source for a main loop that has a scanner.
//!
//! The scanner hears from the main loop's sink, so it is up to date for the loop's next token, but not for the tokens
//! that a decision reads ahead. For those, a clone is told the tokens in between and is asked in its place. The log
//! keeps the questions. When the main loop gets there, the scanner itself is asked the same questions, and it is an
//! error if the nodes that it has heard of meanwhile change an answer.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::api::Scans;
use super::listener::{Answer, Listener};
use super::log::{Ask, Log, START};
use super::sink::{Follower, TellingSink};
use crate::grammar::Grammar;
use crate::lex::{
    Cause, Cursor, Expectation, Lexeme, Lexer, MaybeParser, Prediction, TokenSet, TokenSource,
    Trivia, wanted,
};
use crate::tables::{END, Tables, TokenInfo};

const CHANGED: &str = "the parser had to look ahead to this token, and the scanner reads it otherwise \
                       now that it has heard of the nodes before it";

/// Tokens that the main loop is given before it reads on in the text.
#[derive(Default)]
pub(super) struct Script {
    /// The history that ends with each of them.
    pub tokens: Vec<u32>,
    /// Where reading goes on after the last of them.
    pub end: Cursor,
}

pub(crate) struct LiveSource<'a, G, S> {
    tables: &'a Tables,
    pub(super) lexer: Lexer<'a>,
    pub(super) follower: Rc<RefCell<Follower<'a, G, S>>>,
    pub(super) log: Log,
    /// The history that the follower has heard. A read from any other history is a lookahead.
    heard: u32,
    /// The clone that lookahead asks, and the history that it has heard.
    scout: Option<(u32, Listener<'a, G, S>)>,
    /// Whether every token goes into the log. That is so from a lookahead until the main loop has caught up with it.
    is_logging: bool,
    /// If the source is run for a [replay](super::replay), the tokens to replay. It then never stops logging.
    pub(super) script: Option<Script>,
}

impl<'a, G: Scans<S>, S: Clone> LiveSource<'a, G, S> {
    pub fn new(tables: &'a Tables, text: &'a str, scanner: S) -> Self {
        let follower = Follower::new(Listener::new(tables, text, scanner));
        Self {
            tables,
            lexer: Lexer::new::<G>(tables, text),
            follower: Rc::new(RefCell::new(follower)),
            log: Log::new(),
            heard: START,
            scout: None,
            is_logging: false,
            script: None,
        }
    }

    /// The sink that the main loop must be run with.
    pub fn sink<'k, K>(&self, inner: &'k mut K) -> TellingSink<'k, 'a, G, S, K> {
        let follower = Rc::clone(&self.follower);
        TellingSink { follower, inner }
    }

    /// Reads a token with the answers in the log. With `checks`, the follower is asked for them again.
    pub(super) fn read_logged(
        &mut self,
        read: Option<u32>,
        checks: bool,
        cursor: &mut Cursor,
        parser: &mut dyn Expectation,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let (log, follower) = (&mut self.log, &self.follower);
        let history = read.unwrap_or_else(|| log.up_to_token(cursor.history.0));
        let ask = |_: &mut dyn Expectation, start, _| {
            let index = log
                .last_asks(history)?
                .find(|&index| log.asks[index].offset == start)?;
            let logged = log.asks[index].answer.as_ref().map(Answer::token);
            if !checks {
                return logged;
            }
            let answer = follower
                .borrow_mut()
                .listener
                .ask(start, log.asks[index].wanted);
            let given = answer.as_ref().map(Answer::token);
            if given == logged {
                return logged;
            }
            let (_, end) = given.or(logged)?;
            let error = Answer::error(Cause::BadAnswer, end, start..end, CHANGED.into());
            let token = error.token();
            log.correct(history, index, error);
            Some(token)
        };
        let lexeme = self
            .lexer
            .read(cursor, Some(&mut Asking { parser, ask }), trivia);
        cursor.history.0 = history;
        lexeme
    }

    /// Reads a token for which the scanner has not been asked yet.
    fn read_anew(
        &mut self,
        is_ahead: bool,
        cursor: &mut Cursor,
        parser: &mut dyn Expectation,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let (from, first_ask) = (*cursor, self.log.asks.len());
        let Self {
            tables,
            follower,
            log,
            scout,
            heard,
            is_logging,
            ..
        } = self;
        let history = log.up_to_token(from.history.0);
        let mut last_wanted = None;
        let ask = |parser: &mut dyn Expectation, offset, spacing| {
            let known = last_wanted.filter(|&(known, _)| known == spacing);
            let wanted = known.map_or_else(|| wanted(tables, parser, spacing), |(_, set)| set);
            last_wanted = Some((spacing, wanted));
            if wanted == 0 {
                return None;
            }
            let follower = &mut *follower.borrow_mut();
            let answer = if is_ahead {
                let steps = catch_up(scout, (*heard, &follower.listener), log, history);
                parser.charge(steps);
                scout.as_mut()?.1.ask(offset, wanted)
            } else {
                follower.ask(offset, wanted)
            };
            let token = answer.as_ref().map(Answer::token);
            if *is_logging {
                log.asks.push(Ask {
                    offset,
                    wanted,
                    answer,
                });
            }
            token
        };
        let lexeme = self
            .lexer
            .read(cursor, Some(&mut Asking { parser, ask }), trivia);
        if self.is_logging {
            let read = self.log.add_read(from, first_ask);
            cursor.history.0 = read;
            if let Some((scouted, _)) = self.scout.as_mut().filter(|scout| scout.0 == history) {
                *scouted = read;
            }
        }
        lexeme
    }
}

/// Makes the scout a scanner that has heard a history, and returns how many entries of the log that took. It goes on
/// from its own state if it can, and else from a clone of the follower.
fn catch_up<'a, G: Scans<S>, S: Clone>(
    scout: &mut Option<(u32, Listener<'a, G, S>)>,
    (heard, follower): (u32, &Listener<'a, G, S>),
    log: &Log,
    history: u32,
) -> u64 {
    let scouted = scout.as_ref().map(|scout| scout.0);
    let (known, path) = log.path_to(history, |entry| entry == heard || Some(entry) == scouted);
    let own = scout.take().filter(|scout| scout.0 == known);
    let mut listener = own.map_or_else(|| follower.clone(), |scout| scout.1);
    for &entry in &path {
        match log.last_token(entry) {
            Some((lexeme, _)) if lexeme.kind == END => {}
            Some((lexeme, is_made_up)) => listener.hear_token(lexeme, is_made_up),
            None => log.ask_again(entry, &mut listener),
        }
    }
    *scout = Some((history, listener));
    path.len() as u64
}

impl<G: Scans<S>, S: Clone> TokenSource for LiveSource<'_, G, S> {
    fn read(
        &mut self,
        cursor: &mut Cursor,
        parser: MaybeParser<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let Some(parser) = parser else {
            return self.lexer.read(cursor, None, trivia);
        };
        let is_ahead = cursor.history.0 != self.heard;
        self.is_logging |= is_ahead;
        let lexeme = if !self.log.may_ask(*cursor) {
            self.read_logged(None, false, cursor, parser, trivia)
        } else if let Some(read) = self.log.find_read(*cursor) {
            self.read_logged(Some(read), !is_ahead, cursor, parser, trivia)
        } else {
            self.read_anew(is_ahead, cursor, parser, trivia)
        };
        if !is_ahead {
            self.heard = cursor.history.0;
        }
        lexeme
    }

    fn take(&mut self, cursor: &mut Cursor, lexeme: Lexeme) {
        self.lexer.take(cursor, lexeme);
        self.log.take(cursor, lexeme, false);
    }

    fn needs_parser(&self) -> bool {
        true
    }

    #[inline(always)]
    fn next_quickly<H: Grammar>(
        &self,
        cursor: &mut Cursor,
        prediction: impl Prediction,
        try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        if self.is_logging {
            return None;
        }
        let wanted = prediction.externals(&H::tables().unwrap_or(self.tables).parser)?;
        let steers_lexer = TokenInfo::SPECIAL | TokenInfo::OPENS | TokenInfo::CLOSES;
        let is_hard =
            |kind| (H::SPECIAL_TOKENS || H::LAYOUT) && self.tables.token(kind).is(steers_lexer);
        self.lexer.next_quickly_asking::<H>(
            cursor,
            prediction,
            try_skipped,
            #[inline(always)]
            |offset| match wanted {
                0 => Some(None),
                _ => self
                    .follower
                    .borrow_mut()
                    .ask_quickly(offset, wanted, is_hard),
            },
        )
    }

    /// Only a replay stops before the end, and it pauses at every token.
    fn pause_from(&mut self, _: u32, _: &Cursor) {}

    #[inline(always)]
    fn listens(&self) -> bool {
        true
    }

    #[inline]
    fn begin_token(&mut self, cursor: &mut Cursor) {
        let has_read_further = self.is_logging && self.log.goes_on(cursor.history.0);
        self.is_logging = has_read_further || self.script.is_some();
        if !self.is_logging {
            self.log.clear();
            cursor.history.0 = START;
        }
        self.heard = cursor.history.0;
        self.scout = None;
    }

    fn begin_lookahead(&mut self, present: Lexeme, cursor: &mut Cursor) {
        // The follower may have heard of more nodes since the last decision.
        self.scout = None;
        if !self.is_logging {
            self.log.clear();
            cursor.history.0 = START;
            self.log.take(cursor, present, false);
            (self.heard, self.is_logging) = (START, true);
        }
    }

    fn next_if_fixed(&mut self, cursor: &mut Cursor) -> Option<Lexeme> {
        let Script { tokens, end } = self.script.as_ref()?;
        let count = |cursor: &Cursor| self.log.count_tokens(cursor.history.0);
        let left = count(end).checked_sub(count(cursor))?;
        let history = *tokens.get(tokens.len().checked_sub(left)?)?;
        let (lexeme, is_made_up) = self.log.last_token(history)?;
        if cursor.history.0 == self.heard {
            let mut follower = self.follower.borrow_mut();
            self.heard = self.log.parent(history);
            self.log.ask_again(self.heard, &mut follower.listener);
            follower.is_next_made_up = is_made_up;
        }
        if left == 1 {
            *cursor = *end;
        } else {
            cursor.position = cursor.position.max(lexeme.end);
            cursor.history.0 = history;
        }
        Some(lexeme)
    }
}

/// The parser as the lexer sees it, with a function that gives the scanner's token at an offset.
struct Asking<'p, F> {
    parser: &'p mut dyn Expectation,
    ask: F,
}

impl<F> Expectation for Asking<'_, F>
where
    F: FnMut(&mut dyn Expectation, usize, u16) -> Option<(u16, usize)>,
{
    fn likely(&mut self) -> Option<&TokenSet> {
        self.parser.likely()
    }

    fn fits(&mut self, column: u16) -> bool {
        self.parser.fits(column)
    }

    fn charge(&mut self, steps: u64) {
        self.parser.charge(steps);
    }

    fn has_scanner(&self) -> bool {
        true
    }

    fn ask_scanner(&mut self, start: usize, spacing_offset: u16) -> Option<(u16, usize)> {
        (self.ask)(self.parser, start, spacing_offset)
    }
}
