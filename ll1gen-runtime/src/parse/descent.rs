//! Runs a generated recursive-descent parser between a token source and a sink.

use core::marker::PhantomData;

use super::{Gap, Sink, Writer as _};
use crate::engines::{Lookahead, Position};
use crate::grammar::{Descent, DescentEntry, Grammar, Port, Stop};
use crate::lex::{Cursor, Lexeme, TokenSource};
use crate::tables::{END, Tables};

/// How deep rules may nest unless the user says otherwise. It fits a 256 KiB stack in a debug build.
pub(crate) const DEFAULT_DEPTH: usize = 500;

/// Parses the input from an entry point, with at most `max_depth` rules open at once. A failure comes with the end of
/// the last token that was taken.
pub(crate) fn descend<G: Grammar>(
    start: DescentEntry,
    tables: &Tables,
    entry: usize,
    source: &mut impl TokenSource,
    sink: &mut impl Sink,
    max_depth: usize,
) -> Result<(), (Stop, u32)> {
    let mut connection = Connection {
        source,
        cursor: Cursor::start(tables),
        sink,
        lexeme: Lexeme::new(END, 0, 0),
        last_end: 0,
        lookahead: Lookahead::new(tables),
        start: Position {
            cells: &tables.parser.cells,
            state: tables.parser.entries[entry],
            stack: &[],
            height: 0,
        },
        grammar: PhantomData::<G>,
    };
    let mut descent = Descent {
        next: connection.read(),
        port: &mut connection,
        room: max_depth,
    };
    match start(&mut descent, entry) {
        Ok(()) if descent.next == END => Ok(()),
        failed => Err((failed.err().unwrap_or(Stop::Syntax), connection.last_end)),
    }
}

struct Connection<'a, G, T, S> {
    source: &'a mut T,
    cursor: Cursor,
    sink: &'a mut S,
    /// The next token.
    lexeme: Lexeme,
    last_end: u32,
    /// Recursive descent has no stack of states to show a contextual lexer. So for such a lexer, all tokens count as
    /// lookahead from the start of the input.
    lookahead: Lookahead<'a>,
    start: Position<'a>,
    grammar: PhantomData<G>,
}

impl<G: Grammar, T: TokenSource, S: Sink> Connection<'_, G, T, S> {
    /// Reads the next token, and returns its kind.
    fn read(&mut self) -> u16 {
        self.lexeme =
            self.lookahead
                .read::<G>(self.start, self.source, &mut self.cursor, self.sink);
        if G::ASKS_PARSER {
            self.lookahead.tokens.push(self.lexeme);
        }
        self.lexeme.kind
    }
}

impl<G: Grammar, T: TokenSource, S: Sink> Port for Connection<'_, G, T, S> {
    fn take(&mut self) -> u16 {
        self.sink.write(|writer| writer.token(self.lexeme));
        self.last_end = self.lexeme.end;
        self.read()
    }

    fn mark(&mut self) -> u32 {
        self.sink.write(|writer| writer.mark())
    }

    fn close(&mut self, kind: u16, mark: u32) -> Result<(), Stop> {
        let gap = Gap::new(self.last_end, self.lexeme.start);
        self.sink.write(|writer| writer.close(kind, mark, gap))
    }

    fn too_deep(&self) -> Stop {
        Stop::TooDeep(self.lexeme.start, self.lexeme.end)
    }
}
