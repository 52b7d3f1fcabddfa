//! Lines and columns. A line ends at LF, CRLF or a lone CR.

use crate::lines::line_ends;

/// Counts on from the last offset, so that locating errors in order takes one pass over the text.
pub(crate) struct Locator<'a> {
    text: &'a str,
    offset: usize,
    /// The line and the column of `offset`.
    position: (usize, usize),
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::at(text, 0, (1, 1))
    }

    /// A locator that already knows the line and the column of an offset.
    pub fn at(text: &'a str, offset: usize, position: (usize, usize)) -> Self {
        Self {
            text,
            offset,
            position,
        }
    }

    /// The line and the column of an offset. An offset inside a character counts as the end of that character.
    pub fn find(&mut self, offset: usize) -> (usize, usize) {
        let text = self.text;
        let boundary = (offset..text.len()).find(|&at| text.is_char_boundary(at));
        let mut end = boundary.unwrap_or(text.len());
        if end < self.offset {
            *self = Self::new(text);
        }
        // CRLF is one line end, so there is no column inside it.
        end -= usize::from(end > self.offset && text.as_bytes()[end - 1..].starts_with(b"\r\n"));
        let passed = &text[self.offset..end];
        let has_cr = passed.contains('\r');
        let last_break = if has_cr {
            passed.rfind(['\n', '\r'])
        } else {
            passed.rfind('\n')
        };
        let (line, column) = &mut self.position;
        let mut last_line = passed;
        if let Some(last_break) = last_break {
            let bytes = passed.as_bytes();
            *line += if has_cr {
                line_ends(bytes).count()
            } else {
                count(bytes, b'\n')
            };
            (*column, last_line) = (1, &passed[last_break + 1..]);
        }
        *column += last_line.chars().count();
        self.offset = end;
        self.position
    }
}

/// How often a byte occurs. It tests sixteen bytes at a time with plain arithmetic, which is quick in a debug build
/// too.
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
            [3, 7, 2, 0].map(|offset| locator.find(offset)),
            [(2, 1), (3, 2), (1, 2), (1, 1)]
        );
    }

    #[test]
    fn one_long_step_lands_where_small_steps_do() {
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
