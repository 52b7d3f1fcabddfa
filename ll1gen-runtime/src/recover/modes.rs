//! What an edit does to the rest of the text, in a grammar with lexer modes.
//!
//! A token that recovery inserts can switch the lexer's mode, and a token that it deletes no longer does. So an edit
//! can change how all the text after it is cut into tokens. The parser cannot tell that this is a bad repair:
//!
//! ```text
//! if x > y print x;      unedited: seven tokens, and an error
//! " x > y print x;       edited: one token, which fits
//! ```
//!
//! Such an edit *swallows* text. To detect it, the lexer reads on with and without the edit, side by side, until the
//! two agree again.

use super::window::{BYTES_A_STEP, Window};
use crate::engines::guide::Scanned;
use crate::lex::{Cursor, Lexeme};
use crate::tables::{END, TokenInfo, UNKNOWN};

/// The two runs of the lexer are compared over this many tokens at most.
const MAX_COMPARED: usize = 200;

/// Where the lexer would be, and in which modes, if some edits had not been made.
#[derive(Clone, Copy)]
pub(super) struct Unedited {
    position: u32,
    mode: u16,
    index: u32,
}

impl Unedited {
    /// The state before the first edit.
    pub fn at(cursor: Cursor) -> Self {
        Self {
            position: cursor.position,
            mode: cursor.mode,
            index: cursor.index,
        }
    }

    /// Whether the lexer reads the same next token here as from a cursor.
    pub fn agrees_with(self, cursor: Cursor) -> bool {
        (self.position, self.mode) == (cursor.position, cursor.mode)
    }

    /// A whole cursor for this state. Layout plays no part in the comparison, so that part is copied from the edited
    /// cursor.
    fn beside(self, edited: Cursor) -> Cursor {
        Cursor {
            position: self.position,
            mode: self.mode,
            index: self.index,
            ..edited
        }
    }
}

/// The lexer on its way through the text, with the edits or without.
struct LexerRun {
    cursor: Cursor,
    last: Option<Lexeme>,
    /// How many valid tokens with text it has found.
    tokens: usize,
}

impl LexerRun {
    fn from(cursor: Cursor) -> Self {
        Self {
            cursor,
            last: None,
            tokens: 0,
        }
    }

    fn has_ended(&self) -> bool {
        self.last.is_some_and(|last| last.kind == END)
    }

    fn advance(&mut self, window: &mut Window<'_>) -> Lexeme {
        let before = self.cursor.position;
        let lexeme = window.source.next(&mut self.cursor, &mut ());
        window.recogniser.steps +=
            1 + u64::from(self.cursor.position.abs_diff(before) / BYTES_A_STEP);
        let is_text = lexeme.start < lexeme.end && window.tables.is_visible(lexeme.kind);
        self.tokens += usize::from(is_text && lexeme.kind != UNKNOWN);
        self.last = Some(lexeme);
        lexeme
    }
}

impl Window<'_> {
    /// Moves `unedited` past a token that recovery deletes, which was read from the cursor `from`. Returns true if
    /// the same text would be several tokens without the earlier edits.
    pub(super) fn leave_out(
        &mut self,
        unedited: &mut Unedited,
        from: Cursor,
        read: Scanned,
    ) -> bool {
        if unedited.agrees_with(from) {
            *unedited = Unedited::at(self.taken(read));
            return false;
        }
        let mut run = LexerRun::from(unedited.beside(from));
        while run.cursor.position < read.after.position && !run.has_ended() {
            run.advance(self);
        }
        *unedited = Unedited::at(run.cursor);
        run.tokens > 1
    }

    /// Whether some edits leave the lexer in a state that swallows tokens of the text after them.
    ///
    /// That is so if a token that would switch modes vanishes inside a longer token. It is also so if the edited text
    /// stays in an inner mode and gives fewer tokens, unless it reaches the end of input in the start mode.
    pub(super) fn swallows(&mut self, unedited: Unedited, edited: Cursor) -> bool {
        let outermost = self.tables.lexer.start_mode;
        let mut unedited = LexerRun::from(unedited.beside(edited));
        let mut edited = LexerRun::from(edited);
        let (mut hides_switch, mut enters_mode) = (false, false);
        for _ in 0..MAX_COMPARED {
            if Unedited::at(unedited.cursor).agrees_with(edited.cursor) {
                return hides_switch;
            }
            let is_behind = edited.cursor.position <= unedited.cursor.position;
            if !edited.has_ended() && (is_behind || unedited.has_ended()) {
                enters_mode |= edited.cursor.mode != outermost;
                edited.advance(self);
            } else if !unedited.has_ended() {
                let lexeme = unedited.advance(self);
                hides_switch |= self.is_switch_inside(lexeme, edited.last);
            } else {
                break;
            }
        }
        let is_closed = edited.has_ended() && edited.cursor.mode == outermost;
        enters_mode && !is_closed && edited.tokens < unedited.tokens
    }

    /// Whether a token switches modes, and is a part of a longer one.
    fn is_switch_inside(&self, token: Lexeme, other: Option<Lexeme>) -> bool {
        self.tables.token(token.kind).is(TokenInfo::SWITCHES_MODE)
            && other.is_some_and(|other| {
                other.start <= token.start
                    && token.end <= other.end
                    && !self.tables.token(other.kind).is(TokenInfo::SWITCHES_MODE)
            })
    }
}
