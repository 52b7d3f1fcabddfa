//! From the bytes of a file to text: its encoding and its line ends. Grammars and the command line's inputs both come
//! through here.

/// The error for bytes that are not valid UTF-8 or UTF-16.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecodable {
    /// The text before the first invalid byte.
    pub before: String,
    /// The cause, and the fix.
    pub message: String,
}

/// An encoding that [`decode`] can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8.
    Utf8,
    /// UTF-16, with the low byte first.
    Utf16Little,
    /// UTF-16, with the high byte first.
    Utf16Big,
}

impl Encoding {
    /// The encoding of a file, and the length of its byte-order mark. The length is 0 if the file has no mark.
    pub fn detect(bytes: &[u8]) -> (Self, usize) {
        let is_even = bytes.len().is_multiple_of(2);
        match bytes {
            [0xff, 0xfe, ..] => (Self::Utf16Little, 2),
            [0xfe, 0xff, ..] => (Self::Utf16Big, 2),
            [0xef, 0xbb, 0xbf, ..] => (Self::Utf8, 3),
            // UTF-16 without a mark is recognised if it starts with two ASCII characters: every other byte is zero.
            [1..0x80, 0, 1..0x80, 0, ..] if is_even => (Self::Utf16Little, 0),
            [0, 1..0x80, 0, 1..0x80, ..] if is_even => (Self::Utf16Big, 0),
            _ => (Self::Utf8, 0),
        }
    }

    /// The bytes of a text in this encoding. No byte-order mark is added.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// Decodes UTF-8 or UTF-16, and drops a byte-order mark.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, Undecodable> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes[..] {
        return Err(Undecodable {
            before: String::new(),
            message: "the file is UTF-32; save it as UTF-8".into(),
        });
    }
    let (encoding, mark_length) = Encoding::detect(&bytes);
    bytes.drain(..mark_length);
    match encoding {
        Encoding::Utf8 => utf8(bytes),
        Encoding::Utf16Little => utf16(&bytes, u16::from_le_bytes),
        Encoding::Utf16Big => utf16(&bytes, u16::from_be_bytes),
    }
}

/// Replaces each CRLF and each lone CR with LF.
pub fn normalise_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let message = format!(
            "the byte 0x{:02X} is not UTF-8; if the file is in an encoding such as Windows-1252, save it as UTF-8",
            rest[0]
        );
        Undecodable { before: String::from_utf8_lossy(valid).into_owned(), message }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    let is_whole = char::decode_utf16(pairs.iter().copied().map(unit))
        .all(|c| c.map(|c| text.push(c)).is_ok());
    if is_whole && odd.is_empty() {
        return Ok(text);
    }
    Err(Undecodable {
        before: text,
        message: "the file's UTF-16 is broken here; save it as UTF-8".into(),
    })
}
