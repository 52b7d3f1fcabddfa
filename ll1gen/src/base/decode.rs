//! From the bytes of a file to text. Grammars and the command line's inputs both come through here.

/// Bytes that are no text in an encoding that can be told from the file itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecodable {
    /// The text before the fault.
    pub before: String,
    /// The cause, and the fix.
    pub message: String,
}

/// Decodes UTF-8 or UTF-16, and drops a byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    // Without a mark, UTF-16 shows in text that starts with two ASCII characters: every other byte is zero.
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(Undecodable {
            before: String::new(),
            message: "the file is UTF-32; save it as UTF-8".into(),
        }),
        [0xff, 0xfe, ref rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, ref rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..0x80, 0, 1..0x80, 0, ..] if bytes.len().is_multiple_of(2) => {
            utf16(&bytes, u16::from_le_bytes)
        }
        [0, 1..0x80, 0, 1..0x80, ..] if bytes.len().is_multiple_of(2) => {
            utf16(&bytes, u16::from_be_bytes)
        }
        [0xef, 0xbb, 0xbf, ref rest @ ..] => utf8(rest.to_vec()),
        _ => utf8(bytes),
    }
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
