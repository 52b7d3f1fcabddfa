//! Writes the white space from which the lexer makes the tokens of `layout`, for a text that is built from tokens.

use crate::grammar::{Grammar, TokenId};

/// The state of layout after some tokens. Each level is two spaces deeper than the last.
#[derive(Default)]
pub(crate) struct LineWriter {
    /// For each open level, whether it is a block that `after` has opened.
    levels: Vec<bool>,
    has_tokens: bool,
    /// Whether a block has just closed. Unless a line break comes, the next token goes on the line that opened it.
    follows_block: bool,
}

impl LineWriter {
    /// Takes the next token. Returns false if layout does not make it, so that the caller must write it.
    pub fn write_layout(&mut self, grammar: &Grammar, token: TokenId, text: &mut String) -> bool {
        let Some([newline, indent, dedent]) = grammar.layout else {
            return false;
        };
        if token == newline {
            text.push('\n');
            self.follows_block = false;
        } else if token == indent {
            // Only a block can open after a token. It goes on the next line, so that no column has to be counted.
            text.extend(self.has_tokens.then_some('\n'));
            self.levels.push(self.has_tokens);
        } else if token == dedent {
            self.follows_block = self.levels.pop() == Some(true);
        } else {
            return false;
        }
        self.has_tokens = false;
        true
    }

    /// The indentation before a token of the text, if that token starts a line.
    pub fn indentation(&mut self) -> Option<String> {
        let width = 2 * self.levels.len() + usize::from(std::mem::take(&mut self.follows_block));
        (!std::mem::replace(&mut self.has_tokens, true)).then(|| " ".repeat(width))
    }
}
