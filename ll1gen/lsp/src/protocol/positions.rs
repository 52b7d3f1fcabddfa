//! Offsets as the protocol has them: a line and a column from 0, the column in UTF-16.

use std::ops::Range;

use ll1gen_runtime::{Lines, Unit};
use serde_json::{Value, json};

pub struct Positions<'t> {
    pub text: &'t str,
    lines: Lines<'t>,
}

impl<'t> Positions<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            lines: Lines::new(text),
        }
    }

    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let (line, column) = self.lines.position(offset, Unit::Utf16);
        (line - 1, column - 1)
    }

    pub fn range(&self, span: Range<usize>) -> Value {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, character) = self.line_and_column(offset);
            json!({ "line": line, "character": character })
        });
        json!({ "start": start, "end": end })
    }

    pub fn edit(&self, span: Range<usize>, text: &str) -> Value {
        json!({ "range": self.range(span), "newText": text })
    }

    /// `None` if the value is no position. One past the last line is the end of the text.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let from_one = |key| {
            usize::try_from(position[key].as_u64()?)
                .ok()?
                .checked_add(1)
        };
        let offset = self
            .lines
            .offset(from_one("line")?, from_one("character")?, Unit::Utf16);
        Some(offset.unwrap_or(self.text.len()))
    }

    pub fn span(&self, range: &Value) -> Option<Range<usize>> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        Some(start..end.max(start))
    }
}
