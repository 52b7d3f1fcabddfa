//! `file:` addresses and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// `None` for an address that is no local file.
pub fn to_path(address: &str) -> Option<PathBuf> {
    let rest = address.strip_prefix("file://")?;
    let rest = rest.strip_prefix("localhost").unwrap_or(rest);
    let decoded = percent_decode_str(rest).decode_utf8().ok()?;
    let relative = decoded.strip_prefix('/')?;
    Some(if cfg!(windows) { relative } else { &decoded }.into())
}

pub fn of_path(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = format!("/{}", text.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&text, ESCAPED))
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn a_path_survives_the_round_trip() {
        let address = super::of_path("/a b/é#%.ll".as_ref());
        assert_eq!(address, "file:///a%20b/%C3%A9%23%25.ll");
        assert_eq!(super::to_path(&address), Some("/a b/é#%.ll".into()));
        assert_eq!(super::to_path("untitled:1"), None);
    }
}
