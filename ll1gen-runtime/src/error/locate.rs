//! Lines and columns. A line ends at LF, CRLF or a lone CR.

/// Counts on from the last offset, so that locating errors in order takes one pass over the text.
pub(crate) struct Locator<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            bytes: text.as_bytes(),
            offset: 0,
            line: 1,
            column: 1,
        }
    }

    /// The line and column of an offset.
    pub fn find(&mut self, offset: usize) -> (usize, usize) {
        let offset = offset.min(self.bytes.len());
        if offset < self.offset {
            (self.offset, self.line, self.column) = (0, 1, 1);
        }
        for at in self.offset..offset {
            match self.bytes[at] {
                b'\r' if self.bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => (self.line, self.column) = (self.line + 1, 1),
                0x80..0xc0 => {}
                _ => self.column += 1,
            }
        }
        self.offset = offset;
        (self.line, self.column)
    }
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
}
