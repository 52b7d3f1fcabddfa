//! How a file was saved, so that it can be written back in the same way.

/// A file's encoding, byte-order mark and line ends.
///
/// ```
/// let saved = ll1gen_format::Saved::of(b"\xef\xbb\xbfa\r\n");
/// assert_eq!(saved.encode("b\nc\n"), b"\xef\xbb\xbfb\r\nc\r\n");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Saved {
    encoding: Encoding,
    has_mark: bool,
    line_end: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}

impl Saved {
    /// What some bytes show. The first line end counts for all.
    pub fn of(bytes: &[u8]) -> Self {
        let is_even = bytes.len().is_multiple_of(2);
        let (encoding, has_mark) = match bytes {
            [0xff, 0xfe, ..] => (Encoding::Utf16Little, true),
            [0xfe, 0xff, ..] => (Encoding::Utf16Big, true),
            [1..0x80, 0, 1..0x80, 0, ..] if is_even => (Encoding::Utf16Little, false),
            [0, 1..0x80, 0, 1..0x80, ..] if is_even => (Encoding::Utf16Big, false),
            _ => (Encoding::Utf8, bytes.starts_with(b"\xef\xbb\xbf")),
        };
        let text = ll1gen::tooling::files::decode(bytes.into()).unwrap_or_default();
        let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self {
            encoding,
            has_mark,
            line_end,
        }
    }

    /// A text whose lines end in LF, with the file's mark and line ends.
    pub fn text(&self, text: &str) -> String {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        format!("{mark}{}", text.replace('\n', self.line_end))
    }

    /// The same, in the file's encoding.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = self.text(text);
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}
