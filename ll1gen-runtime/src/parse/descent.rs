//! Runs a generated recursive-descent parser between an input and a sink.

use super::{Gap, Sink, Writer as _};
use crate::grammar::{Descent, DescentEntry, Port, Stop};
use crate::lex::{Cursor, Input, Lexeme};
use crate::tables::END;

/// How deep rules may nest unless the user says otherwise. It fits a 256 KiB stack in a debug build.
pub(crate) const DEFAULT_DEPTH: usize = 500;

/// Parses the input from an entry point, with at most `max_depth` rules open at once.
pub(crate) fn descend(
    start: DescentEntry,
    entry: usize,
    input: &mut impl Input,
    sink: &mut impl Sink,
    max_depth: usize,
) -> Result<(), Stop> {
    let mut cursor = Cursor::default();
    let lexeme = input.next(&mut cursor, sink);
    let mut descent = Descent {
        port: &mut Connection {
            input,
            cursor,
            sink,
            lexeme,
            last_end: 0,
        },
        next: lexeme.kind,
        room: max_depth,
    };
    start(&mut descent, entry)?;
    if descent.next == END {
        Ok(())
    } else {
        Err(Stop::Syntax)
    }
}

struct Connection<'a, I, S> {
    input: &'a mut I,
    cursor: Cursor,
    sink: &'a mut S,
    /// The next token.
    lexeme: Lexeme,
    last_end: u32,
}

impl<I: Input, S: Sink> Port for Connection<'_, I, S> {
    fn take(&mut self) -> u16 {
        self.sink.write(|writer| writer.token(self.lexeme));
        self.last_end = self.lexeme.end;
        self.lexeme = self.input.next(&mut self.cursor, self.sink);
        self.lexeme.kind
    }

    fn mark(&mut self) -> u32 {
        self.sink.write(|writer| writer.mark())
    }

    fn close(&mut self, kind: u16, mark: u32) -> Result<(), Stop> {
        let gap = Gap {
            last_end: self.last_end,
            next_start: self.lexeme.start,
        };
        self.sink.write(|writer| writer.close(kind, mark, gap))
    }

    fn too_deep(&self) -> Stop {
        Stop::TooDeep(self.lexeme.start, self.lexeme.end)
    }
}
