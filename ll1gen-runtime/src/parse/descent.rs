//! What the functions of a generated recursive-descent parser call.

use super::{Gap, Pen as _, Sink, Stop};
use crate::lex::{Cursor, Input, Lexeme};
use crate::tables::END;

/// The input and the sink as one object, so that the rules' functions are not generic.
trait Port {
    fn next(&mut self) -> Lexeme;
    fn token(&mut self, lexeme: Lexeme);
    fn mark(&mut self) -> u32;
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop>;
}

struct Ends<'a, I, S> {
    input: &'a mut I,
    cursor: Cursor,
    sink: &'a mut S,
}

impl<I: Input, S: Sink> Port for Ends<'_, I, S> {
    fn next(&mut self) -> Lexeme {
        self.input.next(&mut self.cursor, self.sink)
    }

    fn token(&mut self, lexeme: Lexeme) {
        self.sink.write(|pen| pen.token(lexeme));
    }

    fn mark(&mut self) -> u32 {
        self.sink.write(|pen| pen.mark())
    }

    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.sink.write(|pen| pen.close(kind, mark, gap))
    }
}

/// A recursive-descent parse in progress.
pub struct Descent<'a> {
    port: &'a mut dyn Port,
    lexeme: Lexeme,
    last_end: u32,
    /// How many more rules may be entered.
    room: usize,
}

impl Descent<'_> {
    /// How deep rules may nest unless the user says otherwise. It fits a 256 KiB stack in a debug build.
    pub(crate) const DEFAULT_DEPTH: usize = 500;

    pub(crate) fn run(
        rule: impl FnOnce(&mut Descent<'_>) -> Result<(), Stop>,
        input: &mut impl Input,
        sink: &mut impl Sink,
        room: usize,
    ) -> Result<(), Stop> {
        let mut ends = Ends {
            input,
            cursor: Cursor::default(),
            sink,
        };
        let lexeme = ends.next();
        let mut descent = Descent {
            port: &mut ends,
            lexeme,
            last_end: 0,
            room,
        };
        rule(&mut descent)?;
        if descent.lexeme.kind == END {
            Ok(())
        } else {
            Err(Stop::Syntax)
        }
    }

    /// The kind of the next token.
    pub fn peek(&self) -> u16 {
        self.lexeme.kind
    }

    /// Takes the next token, which must be of this kind.
    pub fn expect(&mut self, kind: u16) -> Result<(), Stop> {
        if self.lexeme.kind != kind {
            return Err(Stop::Syntax);
        }
        self.port.token(self.lexeme);
        self.last_end = self.lexeme.end;
        self.lexeme = self.port.next();
        Ok(())
    }

    /// Starts a rule, and returns the mark for its node.
    pub fn enter(&mut self) -> Result<u32, Stop> {
        self.room = self
            .room
            .checked_sub(1)
            .ok_or(Stop::TooDeep(self.lexeme.start, self.lexeme.end))?;
        Ok(self.port.mark())
    }

    /// Ends a rule that makes no node.
    pub fn leave(&mut self) -> Result<(), Stop> {
        self.room += 1;
        Ok(())
    }

    /// Ends a rule, and makes its node.
    pub fn close(&mut self, mark: u32, kind: u16) -> Result<(), Stop> {
        self.port.close(
            kind,
            mark,
            Gap {
                last_end: self.last_end,
                next_start: self.lexeme.start,
            },
        )?;
        self.leave()
    }
}
