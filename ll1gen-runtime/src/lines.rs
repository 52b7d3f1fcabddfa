//! From offsets to lines and columns, and back.

use alloc::vec;
use alloc::vec::Vec;

/// The count of characters is stored at each multiple of this many bytes, so a look-up counts fewer bytes than this.
const CHUNK: usize = 128;

#[inline(always)]
pub(crate) fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The start of the character that holds an offset, or the end of the text if the offset is past it.
pub(crate) fn floor_boundary(text: &str, offset: usize) -> usize {
    let mut earlier = 0..=offset.min(text.len());
    earlier.rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The offset after each line end in some bytes.
pub(crate) fn line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(ends_line).map(|at| at + 1)
}

/// What a column counts.
///
/// ```
/// use ll1gen_runtime::{Lines, Unit};
///
/// let lines = Lines::new("😀!");
/// let columns = [Unit::Bytes, Unit::Characters, Unit::Utf16].map(|unit| lines.position(4, unit).1);
/// assert_eq!(columns, [5, 2, 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode's scalar values, as errors count.
    Characters,
    /// Code units of UTF-16, as most editors count.
    Utf16,
}

impl Unit {
    /// How many of these units start in some bytes.
    fn count(self, bytes: &[u8]) -> usize {
        let of_byte = |byte: &u8| match (self, byte) {
            (Self::Bytes, _) => 1,
            (_, 0x80..0xc0) => 0,
            (Self::Utf16, 0xf0..) => 2,
            _ => 1,
        };
        bytes.iter().map(of_byte).sum()
    }
}

/// An index of a text's lines. Making it takes one pass, and each look-up takes logarithmic time, also in a very
/// long line.
///
/// A line ends at LF, CRLF or a lone CR. Lines and columns count from 1, as those of errors do.
///
/// ```
/// use ll1gen_runtime::{Lines, Unit};
///
/// let lines = Lines::new("a\r\nbc");
/// assert_eq!(lines.position(4, Unit::Characters), (2, 2));
/// ```
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// For each chunk of the text: how many characters come before it, and how many code units of UTF-16.
    counts: Vec<[usize; 2]>,
}

impl<'a> Lines<'a> {
    /// Indexes a text.
    ///
    /// ```
    /// let lines = ll1gen_runtime::Lines::new("a\nb");
    /// assert_eq!(lines.position(2, ll1gen_runtime::Unit::Bytes), (2, 1));
    /// ```
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        starts.extend(line_ends(bytes));
        let mut counts = vec![[0, 0]];
        for block in bytes.chunks_exact(CHUNK) {
            let [characters, units] = counts[counts.len() - 1];
            counts.push([
                characters + Unit::Characters.count(block),
                units + Unit::Utf16.count(block),
            ]);
        }
        Self {
            text,
            starts,
            counts,
        }
    }

    /// The line and the column of an offset. An offset past the end of the text counts as the end of the text.
    ///
    /// ```
    /// use ll1gen_runtime::{Lines, Unit};
    ///
    /// assert_eq!(Lines::new("a\né!").position(4, Unit::Characters), (2, 2));
    /// ```
    pub fn position(&self, offset: usize, unit: Unit) -> (usize, usize) {
        let mut offset = offset.min(self.text.len());
        // CRLF is one line end, so there is no column inside it.
        offset -=
            usize::from(offset > 0 && self.text.as_bytes()[offset - 1..].starts_with(b"\r\n"));
        let line = self.starts.partition_point(|&start| start <= offset);
        let column =
            self.count_before(offset, unit) - self.count_before(self.starts[line - 1], unit);
        (line, column + 1)
    }

    /// The offset of a line and a column, or `None` if there is no such line. A column past the end of its line
    /// counts as the end of the line. A column inside a character counts as the start of the character.
    ///
    /// ```
    /// use ll1gen_runtime::{Lines, Unit};
    ///
    /// let lines = Lines::new("😀!\r\nb");
    /// assert_eq!(lines.offset(1, 3, Unit::Utf16), Some(4));
    /// assert_eq!(lines.offset(1, 99, Unit::Utf16), Some(5));
    /// assert_eq!(lines.offset(3, 1, Unit::Utf16), None);
    /// ```
    pub fn offset(&self, line: usize, column: usize, unit: Unit) -> Option<usize> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let next = self.starts.get(line).copied().unwrap_or(self.text.len());
        let end = start + self.text[start..next].trim_end_matches(['\r', '\n']).len();
        let wanted = self
            .count_before(start, unit)
            .saturating_add(column.saturating_sub(1));
        // A binary search for the last offset that has at most `wanted` units before it.
        let (mut low, mut high) = (start, end);
        while low < high {
            let middle = high - (high - low) / 2;
            if self.count_before(middle, unit) <= wanted {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        Some(floor_boundary(self.text, low))
    }

    fn count_before(&self, offset: usize, unit: Unit) -> usize {
        let [characters, units] = self.counts[offset / CHUNK];
        let rest = &self.text.as_bytes()[offset - offset % CHUNK..offset];
        match unit {
            Unit::Bytes => offset,
            Unit::Characters => characters + unit.count(rest),
            Unit::Utf16 => units + unit.count(rest),
        }
    }
}
