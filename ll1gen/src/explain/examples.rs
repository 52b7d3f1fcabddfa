//! Writes tokens down as input text.

use crate::analysis::reading::Reading;
use crate::base::render::printable;
use crate::grammar::{Grammar, TokenId};
use crate::scanner::Scanner;

pub(super) struct Examples<'a> {
    grammar: &'a Grammar,
    /// A shortest text of each token.
    texts: Vec<String>,
    separator: &'a str,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, scanner: &'a Scanner) -> Self {
        Self {
            grammar,
            texts: scanner.shortest_texts(grammar),
            separator: scanner.separator(grammar),
        }
    }

    pub fn text(&self, columns: &[TokenId]) -> String {
        let mut text = String::new();
        let mut previous = None;
        for &column in columns {
            let usual = if previous.is_some() {
                self.separator
            } else {
                ""
            };
            text += Scanner::gap(self.grammar, previous, column).unwrap_or(usual);
            text += &self.texts[self.grammar.in_column(column).0];
            previous = Some(column);
        }
        text
    }

    /// A sentence with a dot at its choice.
    pub fn dotted(&self, reading: &Reading) -> String {
        let (before, after) = reading.tokens.split_at(reading.choice);
        printable(format!("{} • {}", self.text(before), self.text(after)).trim())
    }
}
