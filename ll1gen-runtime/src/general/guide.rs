//! Asks the parser what a token is, where `split` or `contextual` leaves that open.
//!
//! A `contextual` token competes if the parser can take it. A split token is read whole if only that fits,
//! and as a part if only that does. Where both fit, the readings [race](super::race) over the text after it.
//!
//! The answer depends only on the text and on the tokens before, so the main loop, its lookahead and recovery all get
//! the same.

use alloc::vec::Vec;

use super::{Config, Recogniser};
use crate::lex::{Competition, Cursor, Lexeme, Stream, TokenSet, Trivia};
use crate::tables::{Spacing, TokenInfo, UNKNOWN};

/// A token that was read, and the cursor after it.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub lexeme: Lexeme,
    pub after: Cursor,
}

pub(crate) struct Guide<'g, 'a> {
    pub recogniser: &'g mut Recogniser<'a>,
    pub stream: &'g mut dyn Stream,
}

/// Where the parser is before a token. It is asked only where that matters.
pub(crate) trait Context<'a> {
    /// Its configuration, unless the tokens so far are wrong.
    fn config(&mut self, recogniser: &mut Recogniser<'a>) -> Option<Config>;

    /// Whether some tokens can come next, if it has a quicker way to tell than the recogniser.
    fn fits(&mut self, _columns: &[u16]) -> Option<bool> {
        None
    }
}

impl<'a> Context<'a> for Config {
    fn config(&mut self, _: &mut Recogniser<'a>) -> Option<Config> {
        Some(*self)
    }
}

/// Answers the lexer's questions from a context.
struct Question<'q, 'a> {
    recogniser: &'q mut Recogniser<'a>,
    context: &'q mut dyn Context<'a>,
}

impl Competition for Question<'_, '_> {
    fn likely(&mut self) -> Option<&TokenSet> {
        let config = self.context.config(self.recogniser)?;
        Some(self.recogniser.takes(config))
    }

    fn fits(&mut self, column: u16) -> bool {
        self.context.fits(&[column]).unwrap_or_else(|| {
            let config = self.context.config(self.recogniser);
            config.is_some_and(|config| self.recogniser.after(config, column).is_some())
        })
    }
}

impl<'a> Guide<'_, 'a> {
    /// Reads the token after a cursor, and does not take it.
    pub fn read(
        &mut self,
        from: Cursor,
        context: &mut dyn Context<'a>,
        trivia: &mut dyn Trivia,
    ) -> Read {
        let (whole, text) = self.read_whole(from, context, trivia);
        let Some(text) = text else {
            return whole;
        };
        let readings = self.parts(whole, text);
        let mut possible = readings
            .iter()
            .filter(|&&read| !self.fails_at_once(read, context));
        if let (Some(&only), None) = (possible.next(), possible.next()) {
            return only;
        }
        let config = context.config(self.recogniser);
        readings[config.map_or(0, |config| self.race(config, &readings))]
    }

    /// Whether it is plain that a reading does not fit, or that what it leaves of its token does not.
    fn fails_at_once(&self, read: Read, context: &mut dyn Context<'a>) -> bool {
        let tables = self.recogniser.tables;
        let column = read.lexeme.column();
        if read.after.rest == 0 {
            return context.fits(&[column]) == Some(false);
        }
        let adjacent = tables.offset(Spacing::Adjacent);
        let mut parts = tables.lexer.parts_from(read.after.rest).iter();
        parts.all(|part| context.fits(&[column, part.kind + adjacent]) == Some(false))
    }

    /// The next token as the lexer has it. If it can be split, the number of its text comes with it.
    pub(super) fn read_whole(
        &mut self,
        mut after: Cursor,
        context: &mut dyn Context<'a>,
        trivia: &mut dyn Trivia,
    ) -> (Read, Option<u16>) {
        let tables = self.recogniser.tables;
        if after.rest != 0 {
            let lexeme = Lexeme {
                offset: tables.offset(Spacing::Adjacent),
                ..Lexeme::new(UNKNOWN, after.position, after.position)
            };
            return (Read { lexeme, after }, Some(after.rest));
        }
        let recogniser = &mut *self.recogniser;
        let lexeme = self.stream.read(
            &mut after,
            Some(&mut Question {
                recogniser,
                context,
            }),
            trivia,
        );
        let is_split = tables.token(lexeme.kind).is(TokenInfo::SPLIT);
        (Read { lexeme, after }, is_split.then_some(lexeme.kind))
    }

    /// Each token that the text of a split token, or of a rest of one, can begin with. The longest is first.
    pub(super) fn parts(&self, whole: Read, text: u16) -> Vec<Read> {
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
}
