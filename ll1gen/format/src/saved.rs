//! How a file was saved, so that it can be written back in the same way.

use ll1gen::tooling::files::{Encoding, decode};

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

impl Saved {
    /// Detects how a file was saved from its bytes. If it mixes line ends, the first one is used.
    pub fn of(bytes: &[u8]) -> Self {
        let (encoding, mark_length) = Encoding::detect(bytes);
        let text = decode(bytes.into()).unwrap_or_default();
        let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self {
            encoding,
            has_mark: mark_length > 0,
            line_end,
        }
    }

    /// Gives the file's byte-order mark and line ends to a text whose lines end in LF.
    pub fn text(&self, text: &str) -> String {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        format!("{mark}{}", text.replace('\n', self.line_end))
    }

    /// Like [`Self::text`], but returns bytes in the file's encoding.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        self.encoding.encode(&self.text(text))
    }
}
