//! Lines and columns. A line ends at LF, CRLF or a lone CR.

use crate::lines::floor_boundary;

/// A leap is tried over more bytes than this, and looks as far back for a line to land on.
const LEAP: usize = 1_024;
/// So many bytes without a line break are counted at once, which the compiler does by vector.
const BLOCK: usize = 16;

/// Counts on from the last offset, so that locating errors in order takes one pass over the text.
pub(crate) struct Locator<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            line: 1,
            column: 1,
        }
    }

    /// One that knows the line and column of an offset, and is asked of no earlier one.
    #[cfg(feature = "std")]
    pub fn at(text: &'a str, offset: usize, (line, column): (usize, usize)) -> Self {
        Self {
            text,
            offset,
            line,
            column,
        }
    }

    /// The line and column of an offset.
    pub fn find(&mut self, offset: usize) -> (usize, usize) {
        let bytes = self.text.as_bytes();
        let offset = offset.min(bytes.len());
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        if offset - self.offset > LEAP {
            self.leap(offset);
        }
        let (blocks, _) = bytes[self.offset..offset].as_chunks::<BLOCK>();
        for block in blocks {
            let has_control = block.iter().fold(false, |has, &byte| has | (byte <= b'\r'));
            if has_control {
                self.step(self.offset + BLOCK);
            } else {
                let starts = block
                    .iter()
                    .fold(0, |sum, &byte| sum + u8::from(byte as i8 >= -0x40));
                self.column += usize::from(starts);
                self.offset += BLOCK;
            }
        }
        self.step(offset);
        (self.line, self.column)
    }

    /// Moves to an offset byte by byte.
    #[inline]
    fn step(&mut self, offset: usize) {
        let bytes = self.text.as_bytes();
        let (mut line, mut column) = (self.line, self.column);
        for (at, &byte) in (self.offset..).zip(&bytes[self.offset..offset]) {
            match byte {
                b' '..0x80 => column += 1,
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => (line, column) = (line + 1, 1),
                0x80..0xc0 => {}
                _ => column += 1,
            }
        }
        (self.offset, self.line, self.column) = (offset, line, column);
    }

    /// Moves to the start of the line that holds an offset, if the last line before that ends in LF.
    fn leap(&mut self, offset: usize) {
        let from = floor_boundary(self.text, offset - LEAP).max(self.offset);
        let near = self.text.get(from..floor_boundary(self.text, offset));
        let Some(last_break) = near.and_then(|near| near.rfind('\n')) else {
            return;
        };
        let line_start = from + last_break + 1;
        let passed = &self.text.as_bytes()[self.offset..line_start];
        self.line += count(passed, b'\n');
        if passed.contains(&b'\r') {
            let is_lone = |pair: &&[u8]| pair[0] == b'\r' && pair[1] != b'\n';
            self.line += passed.windows(2).filter(is_lone).count();
        }
        (self.offset, self.column) = (line_start, 1);
    }
}

/// How often a byte occurs. It takes sixteen at a step with plain arithmetic, which is quick in a debug build too.
fn count(bytes: &[u8], wanted: u8) -> usize {
    const ONES: u128 = u128::MAX / 255;
    const LOW_BITS: u128 = ONES * 0x7f;
    let pattern = ONES * u128::from(wanted);
    let (chunks, rest) = bytes.as_chunks::<16>();
    let mut total = rest.iter().filter(|&&byte| byte == wanted).count();
    // Each byte of the sums counts for its own lane, and must not overflow.
    for mut chunks in chunks.chunks(255) {
        let mut sums = 0;
        while let [chunk, later @ ..] = chunks {
            let differences = u128::from_ne_bytes(*chunk) ^ pattern;
            sums += !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS) >> 7;
            chunks = later;
        }
        total += u128::to_ne_bytes(sums)
            .into_iter()
            .map(usize::from)
            .sum::<usize>();
    }
    total
}

#[cfg(test)]
mod tests {
    use super::Locator;

    #[test]
    fn every_line_end_counts_once_and_offsets_may_go_back() {
        let mut locator = Locator::new("a\r\nb\ré!");
        assert_eq!(
            [3, 7, 0].map(|offset| locator.find(offset)),
            [(2, 1), (3, 2), (1, 1)]
        );
    }

    #[test]
    fn a_leap_lands_where_small_steps_do() {
        let text = ["é\n", "ab\r\n", "\r", "\n\n", "x"].concat().repeat(500);
        let mut stepping = Locator::new(&text);
        for offset in 0..=text.len() {
            assert_eq!(
                Locator::new(&text).find(offset),
                stepping.find(offset),
                "{offset}"
            );
        }
    }
}
