//! Code completion: the tokens that could be typed at an offset.
//!
//! Only the text before the offset counts. A letter is put after it, as if the user had begun to type: what
//! the lexer makes of that shows whether the place is inside a comment or a string, and which tokens of layout
//! come before it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::recovery::Recovery;
use super::window::Halt;
use super::{Strategy, Window};
use crate::engines::Config;
use crate::lex::{Lexeme, is_letter};
use crate::lines::floor_boundary;
use crate::tables::{END, Spacing};

/// How many errors before the offset get a search for a repair. Later ones get panic mode.
const MAX_ERRORS: usize = 100;

/// The text to read for an offset, and the offset to ask at. Inside a word, that is the word's start.
pub(crate) fn text_to_read(text: &str, offset: usize) -> (String, u32) {
    let (mut before, after) = text.split_at(floor_boundary(text, offset));
    if after.starts_with(is_letter) {
        before = before.trim_end_matches(is_letter);
    }
    let space = if before.ends_with(is_letter) { " " } else { "" };
    (format!("{before}{space}x"), before.len() as u32)
}

/// The kinds that can come at an offset, in their order. The window is over all of the text that [`text_to_read`] gave.
pub(crate) fn expected_at(mut window: Window<'_>, offset: u32) -> Vec<u16> {
    let (tables, text) = (window.tables, window.text);
    let Some((config, next)) = read_up_to(&mut window, offset) else {
        return Vec::new();
    };
    let is_around = |lexeme: &Lexeme| {
        let before = text.get(lexeme.start as usize..offset as usize);
        offset < lexeme.end && before.is_some_and(|before| !before.trim().is_empty())
    };
    if is_around(&next) || window.trivia.iter().any(is_around) {
        return Vec::new();
    }
    // The user can still type a space or leave it out, but the token will be on this line.
    let new_line = tables.offset(Spacing::NewLine);
    let is_on_its_line = |column: u16| {
        (tables.spacing_offset_in(column) == new_line) == (next.spacing_offset == new_line)
    };
    let mut kinds = Vec::new();
    for (column, _) in window.recogniser.continuations(config) {
        kinds.extend(is_on_its_line(column).then(|| tables.kind_in(column)));
    }
    kinds.dedup();
    kinds.retain(|&kind| kind != END);
    kinds
}

/// The parser's state at an offset, and the first token that ends after it. Errors on the way are repaired.
fn read_up_to(window: &mut Window<'_>, offset: u32) -> Option<(Config, Lexeme)> {
    let tables = window.tables;
    let is_there =
        |next: Lexeme| next.kind == END || next.end > offset && tables.is_visible(next.kind);
    let mut recovery = Recovery::new(Strategy::Repair, MAX_ERRORS);
    loop {
        let halt = window.run_until(&mut |_, next| is_there(next));
        if window.recogniser.is_exhausted || recovery.is_spent(window) {
            return None;
        }
        let before = window.here;
        if halt == Halt::Stuck {
            // Completion never goes back. If a distant repair is planned, nothing is edited, and the next pass repairs
            // the same error nearby.
            recovery.get_past_error(window);
            if window.last_end <= offset
                && !window.here.config.is_accepted()
                && !window.is_at_dead_end
            {
                continue;
            }
        }
        // A repair that reaches the added letter is a guess at what is being typed, so the state before that repair is
        // used.
        window.here = before;
        loop {
            let read = window.read();
            if is_there(read.lexeme) {
                return Some((before.config, read.lexeme));
            }
            window.here.cursor = window.taken(read);
        }
    }
}
