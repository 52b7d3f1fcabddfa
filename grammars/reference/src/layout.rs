//! Says which tokens layout makes of line breaks and indentation.

use std::ops::Range;

use crate::lexicon::Token;

/// A token of layout.
#[derive(Clone, Copy)]
pub enum Made {
    Newline,
    Indent,
    /// The indent of a block that has no tokens.
    EmptyIndent,
    Dedent,
    /// The error for a line whose indentation fits no level.
    Misfit,
}

#[derive(Clone)]
enum Open {
    Bracket,
    /// A level that a line has opened, with its indentation.
    Level(String),
    /// A level that has opened after a token, with the indentation that reaches its column.
    Block(String),
}

/// All that layout knows between two tokens.
#[derive(Clone, Default)]
pub struct Lines {
    /// The innermost is last.
    open: Vec<Open>,
    /// Where the present line starts, until its indentation has been dealt with.
    line_start: usize,
    is_indented: bool,
    /// Whether a line has tokens that no newline has followed yet.
    has_tokens: bool,
    is_block_due: bool,
    is_in_empty_block: bool,
}

impl Lines {
    pub fn take(&mut self, token: &Token, is_in_default_mode: bool) {
        self.has_tokens = true;
        self.is_block_due = token.opens_block && is_in_default_mode;
        match token.bracket {
            1 => self.open.push(Open::Bracket),
            -1 if self.is_off() => drop(self.open.pop()),
            _ => {}
        }
    }

    /// Looks at a skipped token, and returns the offset of its line break if that gives a newline.
    pub fn skip(&mut self, text: &str, span: Range<usize>) -> Option<usize> {
        let skipped = &text[span.clone()];
        let blanks = span.start + skipped.trim_end().len();
        let line_break = blanks + text[blanks..span.end].find('\n')?;
        if self.is_off() || skipped.trim_start().starts_with('\\') {
            return None;
        }
        self.line_start = span.start + skipped.rfind('\n')? + 1;
        self.is_indented = false;
        (!self.is_block_due && std::mem::take(&mut self.has_tokens)).then_some(line_break)
    }

    /// The next token that layout makes before `next`, which is `None` at the end of input. `front` is the text before
    /// `next`, and `last_end` is the end of the last token in it.
    pub fn before(&mut self, next: Option<&Token>, front: &str, last_end: usize) -> Option<Made> {
        let is_closer = next.is_some_and(|next| next.bracket == -1);
        if std::mem::take(&mut self.is_block_due) {
            let starts_line = front[last_end - 1..].contains('\n');
            return Some(self.open_block(front, starts_line, next.is_some() && !is_closer));
        }
        if std::mem::take(&mut self.is_in_empty_block) {
            return Some(Made::Dedent);
        }
        match next {
            _ if self.is_off() => None,
            Some(_) if !(is_closer && self.has_bracket()) => self.indent(front),
            _ if std::mem::take(&mut self.has_tokens) => Some(Made::Newline),
            _ => self.close(),
        }
    }

    pub fn has_tokens(&self) -> bool {
        self.has_tokens
    }

    /// Whether a closing bracket would end a block here.
    pub fn closer_ends_block(&self) -> bool {
        self.is_block_due || self.is_in_empty_block || !self.is_off() && self.has_bracket()
    }

    fn has_bracket(&self) -> bool {
        self.open.iter().any(|open| matches!(open, Open::Bracket))
    }

    fn is_off(&self) -> bool {
        matches!(self.open.last(), Some(Open::Bracket))
    }

    /// The indentation of the innermost level, or with `depth` 1, of the level around that.
    fn level(&self, depth: usize) -> &str {
        match self.open.iter().nth_back(depth) {
            Some(Open::Level(level) | Open::Block(level)) => level,
            _ => "",
        }
    }

    fn open_block(&mut self, front: &str, starts_line: bool, may_have_tokens: bool) -> Made {
        let line = front.rsplit('\n').next().unwrap_or_default();
        let blanked = line.chars().map(|own| if own == '\t' { own } else { ' ' });
        let column: String = if starts_line {
            indentation(line).into()
        } else {
            blanked.collect()
        };
        let outer = self.level(0);
        let is_deeper = column.len() > outer.len() && (!starts_line || column.starts_with(outer));
        if !may_have_tokens || !self.is_off() && !is_deeper {
            self.is_in_empty_block = true;
            return Made::EmptyIndent;
        }
        self.open.push(Open::Block(column));
        (self.has_tokens, self.is_indented) = (false, true);
        Made::Indent
    }

    fn close(&mut self) -> Option<Made> {
        self.has_tokens = matches!(self.open.pop()?, Open::Block(_));
        self.is_indented |= self.is_off();
        Some(Made::Dedent)
    }

    /// The next token for the indentation of a line.
    fn indent(&mut self, front: &str) -> Option<Made> {
        if self.is_indented {
            return None;
        }
        let line = indentation(&front[self.line_start..]);
        let inner = self.level(0).to_string();
        let is_deeper = line != inner && line.starts_with(&inner);
        // A block has just closed, and a deeper line goes on the line that opened it.
        if self.has_tokens {
            (self.has_tokens, self.is_indented) = (is_deeper, is_deeper);
            return (!is_deeper).then_some(Made::Newline);
        }
        let is_block = matches!(self.open.last(), Some(Open::Block(_)));
        let may_close = if is_block {
            inner.starts_with(line)
        } else {
            line.len() <= self.level(1).len()
        };
        if line.len() < inner.len() && may_close {
            return self.close();
        }
        self.is_indented = true;
        if line == inner {
            return None;
        }
        self.open.push(Open::Level(line.to_string()));
        Some(if is_deeper {
            Made::Indent
        } else {
            Made::Misfit
        })
    }
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
