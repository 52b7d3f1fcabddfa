//! Offsets as a script counts them: in UTF-16.

use std::ops::Range;

use serde_json::Value;

/// For each byte of a text, its offset in UTF-16.
pub struct Units(Vec<u32>);

impl Units {
    pub fn of(text: &str) -> Self {
        let mut units = Vec::with_capacity(text.len() + 1);
        let mut count = 0;
        for character in text.chars() {
            units.extend(std::iter::repeat_n(count, character.len_utf8()));
            count += character.len_utf16() as u32;
        }
        units.push(count);
        Self(units)
    }

    pub fn at(&self, byte: usize) -> u32 {
        self.0[byte.min(self.0.len() - 1)]
    }

    /// A JSON object with a span added to it.
    pub fn located(&self, span: Range<usize>, mut object: Value) -> Value {
        object["start"] = self.at(span.start).into();
        object["end"] = self.at(span.end).into();
        object
    }
}
