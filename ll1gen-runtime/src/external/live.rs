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
use super::checked::{Answer, CheckedScanner};
use super::log::{Log, Question, START};
use super::sink::{MainScanner, TellingSink};
use crate::grammar::Grammar;
use crate::lex::{
    Cause, Cursor, Expectation, Lexeme, Lexer, MaybeParser, Prediction, QuickAnswer, TokenSet,
    TokenSource, Trivia, wanted,
};
use crate::tables::{END, Tables, TokenInfo};

const CHANGED: &str = "the scanner gave one answer here during lookahead, \
                       and another after it had heard of the nodes before this token";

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
    pub(super) main: Rc<RefCell<MainScanner<'a, G, S>>>,
    pub(super) log: Log,
    /// The history that the main scanner has heard. A read from any other history is a lookahead.
    heard: u32,
    /// The clone that lookahead asks, and the history that it has heard.
    lookahead: Option<(u32, CheckedScanner<'a, G, S>)>,
    /// Whether every token goes into the log. That is so from a lookahead until the main loop has caught up with it.
    is_logging: bool,
    /// If the source is run for a [replay](super::replay), the tokens to replay. It then never stops logging.
    pub(super) script: Option<Script>,
}

impl<'a, G: Scans<S>, S: Clone> LiveSource<'a, G, S> {
    pub fn new(tables: &'a Tables, text: &'a str, scanner: S) -> Self {
        let main = MainScanner::new(CheckedScanner::new(tables, text, scanner));
        Self {
            tables,
            lexer: Lexer::new::<G>(tables, text),
            main: Rc::new(RefCell::new(main)),
            log: Log::new(),
            heard: START,
            lookahead: None,
            is_logging: false,
            script: None,
        }
    }

    /// The sink that the main loop must be run with.
    pub fn sink<'k, K>(&self, inner: &'k mut K) -> TellingSink<'k, 'a, G, S, K> {
        let main = Rc::clone(&self.main);
        TellingSink { main, inner }
    }

    /// Reads a token with the answers in the log. With `checks`, the main scanner is asked for them again.
    pub(super) fn read_logged(
        &mut self,
        read: Option<u32>,
        checks: bool,
        cursor: &mut Cursor,
        parser: &mut dyn Expectation,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let (log, main) = (&mut self.log, &self.main);
        let history = read.unwrap_or_else(|| log.up_to_token(cursor.history.0));
        let ask = |_: &mut dyn Expectation, start, _| {
            let index = log
                .last_questions(history)?
                .find(|&index| log.questions[index].offset == start)?;
            let logged = log.questions[index].answer.as_ref().map(Answer::token);
            if !checks {
                return logged;
            }
            let answer = main
                .borrow_mut()
                .checked
                .ask(start, log.questions[index].wanted);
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
        let (from, first_question) = (*cursor, self.log.questions.len());
        let Self {
            tables,
            main,
            log,
            lookahead,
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
            let main = &mut *main.borrow_mut();
            let answer = if is_ahead {
                let steps = catch_up(lookahead, (*heard, &main.checked), log, history);
                parser.charge(steps);
                lookahead.as_mut()?.1.ask(offset, wanted)
            } else {
                main.ask(offset, wanted)
            };
            let token = answer.as_ref().map(Answer::token);
            if *is_logging {
                log.questions.push(Question {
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
            let read = self.log.add_read(from, first_question);
            cursor.history.0 = read;
            if let Some((looked_ahead, _)) = self
                .lookahead
                .as_mut()
                .filter(|lookahead| lookahead.0 == history)
            {
                *looked_ahead = read;
            }
        }
        lexeme
    }
}

/// Tells the lookahead's clone of a history, and returns how many entries of the log that took. The clone goes on
/// from its own state if it can, and else from a clone of the main scanner.
fn catch_up<'a, G: Scans<S>, S: Clone>(
    lookahead: &mut Option<(u32, CheckedScanner<'a, G, S>)>,
    (heard, main): (u32, &CheckedScanner<'a, G, S>),
    log: &Log,
    history: u32,
) -> u64 {
    let looked_ahead = lookahead.as_ref().map(|lookahead| lookahead.0);
    let (known, path) = log.path_to(history, |entry| {
        entry == heard || Some(entry) == looked_ahead
    });
    let own = lookahead.take().filter(|lookahead| lookahead.0 == known);
    let mut checked = own.map_or_else(|| main.clone(), |lookahead| lookahead.1);
    for &entry in &path {
        match log.last_token(entry) {
            Some((lexeme, _)) if lexeme.kind == END => {}
            Some((lexeme, is_made_up)) => checked.hear_token(lexeme, is_made_up),
            None => log.ask_again(entry, &mut checked),
        }
    }
    *lookahead = Some((history, checked));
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
        let is_hard = |kind| {
            (H::SPECIAL_TOKENS || H::LAYOUT) && self.tables.token(kind).is(TokenInfo::STEERS_LEXER)
        };
        self.lexer.next_quickly_asking::<H>(
            cursor,
            prediction,
            try_skipped,
            #[inline(always)]
            |offset| match wanted {
                0 => QuickAnswer::NoToken,
                _ => self.main.borrow_mut().ask_quickly(offset, wanted, is_hard),
            },
        )
    }

    /// There is nothing to do: only a replay stops early, and a replay never uses the quick path.
    fn pause_from(&mut self, _: u32, _: &Cursor) {}

    #[inline(always)]
    fn has_live_scanner(&self) -> bool {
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
        self.lookahead = None;
    }

    fn begin_lookahead(&mut self, present: Lexeme, cursor: &mut Cursor) {
        // The main scanner may have heard of more nodes since the last decision.
        self.lookahead = None;
        if !self.is_logging {
            self.log.clear();
            cursor.history.0 = START;
            self.log.take(cursor, present, false);
            (self.heard, self.is_logging) = (START, true);
        }
    }

    fn next_replayed(&mut self, cursor: &mut Cursor) -> Option<Lexeme> {
        let Script { tokens, end } = self.script.as_ref()?;
        let count = |cursor: &Cursor| self.log.count_tokens(cursor.history.0);
        let left = count(end).checked_sub(count(cursor))?;
        let history = *tokens.get(tokens.len().checked_sub(left)?)?;
        let (lexeme, is_made_up) = self.log.last_token(history)?;
        if cursor.history.0 == self.heard {
            let mut main = self.main.borrow_mut();
            self.heard = self.log.parent(history);
            self.log.ask_again(self.heard, &mut main.checked);
            main.is_next_made_up = is_made_up;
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
