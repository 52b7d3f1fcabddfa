//! Checks that XML files are well-formed.
//!
//! ```sh
//! cargo run -p ll1gen-grammars --example xml -- FILE...
//! ```
//!
//! The grammar is `xml.ll`, and its scanner is in `src/xml_scanner`. A file may be UTF-8, UTF-16 or ISO 8859-1. The
//! status is 1 if a file is not well-formed, and 2 if one cannot be read.

use std::path::PathBuf;
use std::process::ExitCode;

use ll1gen_grammars::xml;
use ll1gen_grammars::xml_scanner::Tags;

fn main() -> ExitCode {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    if paths.is_empty() {
        eprintln!("usage: xml FILE...");
        return ExitCode::from(2);
    }
    let mut parser = xml::parser().scanner(Tags::default());
    let mut status = 0;
    for path in paths {
        let name = path.display().to_string();
        match std::fs::read(&path).map(decode) {
            Ok(Some(text)) => {
                for error in parser.parse_recovering(&text).1 {
                    eprintln!("{}\n", error.draw(&text).with_path(&name));
                    status = status.max(1);
                }
            }
            Ok(None) => {
                eprintln!("error: {name} is not valid UTF-8, UTF-16 or ISO 8859-1");
                status = status.max(1);
            }
            Err(error) => {
                eprintln!("cannot read {name}: {error}");
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}

/// The text of a file. UTF-16 needs a byte-order mark, and ISO 8859-1 needs the XML declaration to name it.
fn decode(bytes: Vec<u8>) -> Option<String> {
    let declaration = bytes
        .split(|&byte| byte == b'>')
        .next()?
        .to_ascii_lowercase();
    let names_latin = declaration.starts_with(b"<?xml")
        && String::from_utf8_lossy(&declaration)
            .replace('\'', "\"")
            .contains("\"iso-8859-1\"");
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ if names_latin => return Some(bytes.into_iter().map(char::from).collect()),
        _ => return String::from_utf8(bytes).ok(),
    };
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    String::from_utf16(&Vec::from_iter(pairs.iter().copied().map(unit))).ok()
}
