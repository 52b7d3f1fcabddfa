//! Says what the explorer chose, for tools that show the parser's work.

use alloc::vec::Vec;

use super::{Gap, Sink, Stack, Writer, drive};
use crate::grammar::{Dynamic, Stop};
use crate::lex::{Lexeme, List, Trivia};
use crate::tables::Tables;

/// The rank of the rival that is taken at each fork, in order, for as far as some tokens parse. They are
/// given as columns, and the last is the end of input.
pub fn choices(tables: &Tables, entry: usize, columns: &[u16]) -> Vec<u32> {
    let at = |(&column, start)| Lexeme::in_column(tables, column, start, start + 1);
    let mut lexemes: Vec<_> = columns.iter().zip(0..).map(at).collect();
    let Some(end) = lexemes.pop() else {
        return Vec::new();
    };
    let mut list = List {
        lexemes: &lexemes,
        trivia: &[],
        end,
        open: &lexemes,
    };
    let mut log = Log(Vec::new());
    drive::<Dynamic, _>(tables, entry, &mut list, &mut log, &mut Stack::default())
        .unwrap_or_default();
    log.0
}

struct Log(Vec<u32>);

impl Trivia for Log {
    fn skipped(&mut self, _: Lexeme) {}
}

impl Sink for Log {
    type Writer<'s> = Lenient;

    fn writer(&mut self) -> Lenient {
        Lenient
    }

    fn chose(&mut self, rank: u32) {
        self.0.push(rank);
    }
}

/// Writes nothing, and goes on past error productions.
struct Lenient;

impl Writer for Lenient {
    fn token(&mut self, _: Lexeme) {}

    fn mark(&mut self) -> u32 {
        0
    }

    fn close(&mut self, _: u16, _: u32, _: Gap) -> Result<(), Stop> {
        Ok(())
    }

    fn report(&mut self, _: u16, _: u32, _: Gap) -> Result<(), Stop> {
        Ok(())
    }
}
