//! Writes tokens down as input text.

use crate::analysis::reading::Reading;
use crate::base::render::printable;
use crate::grammar::{Grammar, TokenId};
use crate::scanner::Scanner;

pub(super) struct Examples<'a> {
    /// A shortest text of each token.
    texts: Vec<String>,
    separator: &'a str,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, scanner: &'a Scanner) -> Self {
        Self {
            texts: scanner.shortest_texts(grammar),
            separator: scanner.separator(grammar),
        }
    }

    pub fn text(&self, tokens: &[TokenId]) -> String {
        let texts: Vec<_> = tokens
            .iter()
            .map(|&token| self.texts[token].as_str())
            .collect();
        texts.join(self.separator)
    }

    /// A sentence with a dot at its choice.
    pub fn dotted(&self, reading: &Reading) -> String {
        let (before, after) = reading.tokens.split_at(reading.choice);
        printable(format!("{} • {}", self.text(before), self.text(after)).trim())
    }
}
