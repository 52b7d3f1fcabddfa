//! What could be typed at an offset.
//!
//! Only the text before the offset counts. A letter is put after it, as if the user had begun to type: what
//! the lexer makes of that shows whether the place is inside a comment or a string, and which tokens of layout
//! come before it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Strategy;
use super::mender::Mender;
use super::session::{Halt, Means, Session};
use crate::general::Config;
use crate::grammar::Dynamic;
use crate::lex::{Lexeme, Stream};
use crate::lines::floor_boundary;
use crate::parse::Place;
use crate::tables::{END, Spacing, Tables};

/// The errors before the offset that are repaired with care.
const MAX_ERRORS: usize = 100;

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The text to read for an offset, and the offset to ask at. Inside a word, that is the word's start.
pub(crate) fn probe(text: &str, offset: usize) -> (String, u32) {
    let (mut before, after) = text.split_at(floor_boundary(text, offset));
    if after.starts_with(is_letter) {
        before = before.trim_end_matches(is_letter);
    }
    let space = if before.ends_with(is_letter) { " " } else { "" };
    (format!("{before}{space}x"), before.len() as u32)
}

/// The kinds that can come at an offset of a [`probe`], in their order.
pub(crate) fn expected_at(
    tables: &Tables,
    entry: usize,
    text: &str,
    stream: &mut dyn Stream,
    offset: u32,
) -> Vec<u16> {
    let mut session = Session::new(
        Means::of::<Dynamic>(tables),
        Place::start(tables, entry),
        text,
        stream,
        true,
    );
    let Some((config, next)) = read_up_to(&mut session, offset) else {
        return Vec::new();
    };
    let is_around = |lexeme: &Lexeme| {
        lexeme.start < offset
            && offset < lexeme.end
            && !text[lexeme.start as usize..offset as usize]
                .trim()
                .is_empty()
    };
    if is_around(&next) || session.edited.trivia.iter().any(is_around) {
        return Vec::new();
    }
    // A space can still be typed or left out, but the line is as it is.
    let new_line = tables.offset(Spacing::NewLine);
    let is_on_its_line =
        |&column: &u16| (column - tables.kind_in(column) == new_line) == (next.offset == new_line);
    let columns = session
        .recogniser
        .continuations(config)
        .into_iter()
        .map(|(column, _)| column);
    let mut kinds: Vec<_> = columns
        .filter(is_on_its_line)
        .map(|column| tables.kind_in(column))
        .collect();
    kinds.dedup();
    kinds.retain(|&kind| kind != END);
    kinds
}

/// The parser's state at an offset, and the first token that ends after it. Errors on the way are repaired.
fn read_up_to(session: &mut Session<'_>, offset: u32) -> Option<(Config, Lexeme)> {
    let tables = session.tables;
    let is_there =
        |next: Lexeme| next.kind == END || next.end > offset && tables.is_visible(next.kind);
    let mut mender = Mender::new(Strategy::Repair, MAX_ERRORS);
    loop {
        let halt = session.run_until(&mut |_, next| is_there(next));
        if session.is_exhausted() || mender.is_spent(session) {
            return None;
        }
        let before = session.here;
        if halt == Halt::Stuck {
            mender.get_past_error(session);
            if session.last_end <= offset && !session.here.config.is_accepted() {
                continue;
            }
        }
        // A repair that takes in the letter is a guess at what is being typed, so the state before it counts.
        session.here = before;
        loop {
            let read = session.read();
            if is_there(read.lexeme) {
                return Some((before.config, read.lexeme));
            }
            session.here = session.moved(read.after, read.lexeme.kind, before.config);
        }
    }
}
