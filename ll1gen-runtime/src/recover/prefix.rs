//! The longest sentence at the front of a text.

use alloc::vec::Vec;

use super::session::{Means, Point, Session};
use crate::error::Details;
use crate::grammar::Dynamic;
use crate::lex::{Lexeme, Lexer};
use crate::parse::Place;
use crate::tables::{END, Tables};

/// Where that sentence ends, the skipped text after it included; or the error, if there is none.
pub(crate) fn end_of_longest(
    tables: &Tables,
    entry: usize,
    text: &str,
    mut lexer: Lexer<'_>,
) -> Result<usize, alloc::boxed::Box<Details>> {
    let mut session = Session::new(
        Means::of::<Dynamic>(tables),
        Place::start(tables, entry),
        text,
        &mut lexer,
        false,
    );
    // Each place before a token where the text could be cut, unless a later one is known to do.
    let mut cuts: Vec<(Point, Lexeme)> = Vec::new();
    loop {
        let read = session.read();
        if read.lexeme.start < read.lexeme.end || read.lexeme.kind == END {
            if tables.lexer.layout.is_some() {
                cuts.push((session.here, read.lexeme));
            } else if session.can_end(session.here, read.lexeme) {
                cuts.clear();
                cuts.push((session.here, read.lexeme));
            }
        }
        if read.lexeme.kind == END || !session.keep(read) || session.is_over_budget() {
            break;
        }
    }
    let found = cuts
        .into_iter()
        .rfind(|&(point, next)| session.can_end(point, next));
    match found.filter(|_| !session.is_exhausted()) {
        Some((_, next)) => Ok(next.start as usize),
        None => Err(session.error().into()),
    }
}

impl Session<'_> {
    /// Whether a sentence would end if the text ended where the token `next` starts.
    fn can_end(&mut self, mut point: Point, next: Lexeme) -> bool {
        while let Some(kind) = self.stream.close(&mut point.cursor) {
            let Some(config) = self.recogniser.after(point.config, kind + next.offset) else {
                return false;
            };
            point = self.moved(point.cursor, kind, config);
        }
        self.recogniser
            .after(point.config, END + next.offset)
            .is_some()
    }
}
