//! Converts between the addresses of documents (URIs) and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{
    AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode,
};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The parts of an address, still escaped.
struct Parts<'a> {
    scheme: String,
    /// Empty for this machine.
    host: &'a str,
    path: &'a str,
    /// The query and the fragment.
    rest: &'a str,
}

impl<'a> Parts<'a> {
    fn of(address: &'a str) -> Self {
        let (scheme, after) = address.split_once(':').unwrap_or(("", address));
        let scheme = scheme.to_ascii_lowercase();
        // A file has no query, so there these signs come from a client that did not escape them.
        let end = after.find(['?', '#']).filter(|_| scheme != "file");
        let (after, rest) = after.split_at(end.unwrap_or(after.len()));
        let (host, path) = match after.strip_prefix("//") {
            Some(both) => both.split_at(both.find('/').unwrap_or(both.len())),
            None => ("", after),
        };
        let is_here = host.eq_ignore_ascii_case("localhost");
        Self {
            scheme,
            host: if is_here { "" } else { host },
            path,
            rest,
        }
    }

    #[cfg(unix)]
    fn local_path(&self) -> Option<PathBuf> {
        use std::os::unix::ffi::OsStringExt as _;

        let bytes = Vec::from_iter(percent_decode_str(self.path));
        let path = PathBuf::from(std::ffi::OsString::from_vec(bytes));
        Some(path).filter(|path| self.host.is_empty() && path.is_absolute())
    }

    /// On Windows, a file of another host has a UNC path.
    #[cfg(not(unix))]
    fn local_path(&self) -> Option<PathBuf> {
        let decoded = percent_decode_str(self.path).decode_utf8().ok()?;
        let text = match self.host {
            "" if decoded.starts_with("//") => decoded.into_owned(),
            "" => decoded.strip_prefix('/')?.into(),
            host if self.scheme == "file" => format!("//{host}{decoded}"),
            _ => return None,
        };
        Some(PathBuf::from(text.replace('/', "\\"))).filter(|path| path.is_absolute())
    }
}

/// The absolute path of a `file:` address. `None` for an address that this system's paths cannot reach.
pub fn to_path(address: &str) -> Option<PathBuf> {
    let parts = Parts::of(address);
    parts.local_path().filter(|_| parts.scheme == "file")
}

/// The path of the file of which a document may be a version, as a `git:` document is.
pub fn mentioned_path(address: &str) -> Option<PathBuf> {
    Parts::of(address).local_path()
}

/// Whether a document is new, and has not been given a file yet.
pub fn is_untitled(address: &str) -> bool {
    Parts::of(address).scheme == "untitled"
}

/// A relative path that stands for a document which is not on disk. Documents get paths in the same folder only if
/// their addresses differ in nothing but the name, so that imports can be followed among them.
pub fn to_stand_in(address: &str) -> PathBuf {
    let parts = Parts::of(address);
    let escape = |text| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let origin = [&parts.scheme, parts.host, parts.rest].map(escape);
    let path = percent_decode_str(parts.path).decode_utf8_lossy();
    format!("{}/{path}", origin.join("~")).into()
}

pub fn of_path(path: &Path) -> String {
    if cfg!(windows) {
        return of_windows_path(&path.to_string_lossy());
    }
    let bytes = path.as_os_str().as_encoded_bytes();
    format!("file://{}", percent_encode(bytes, ESCAPED))
}

fn of_windows_path(path: &str) -> String {
    let path = path.replacen(r"\\?\UNC\", r"\\", 1);
    let path = path.trim_start_matches(r"\\?\").replace('\\', "/");
    let start = if path.starts_with("//") { "" } else { "///" };
    format!("file:{start}{}", utf8_percent_encode(&path, ESCAPED))
}

#[cfg(all(test, unix))]
mod tests {
    use super::{of_path, of_windows_path, to_path, to_stand_in};

    #[test]
    fn a_path_survives_the_round_trip() {
        let address = of_path("/a b/é#%.ll".as_ref());
        assert_eq!(address, "file:///a%20b/%C3%A9%23%25.ll");
        assert_eq!(to_path(&address), Some("/a b/é#%.ll".into()));
        let not_utf8 = "file:///%FF.ll";
        assert_eq!(of_path(&to_path(not_utf8).unwrap()), not_utf8);
    }

    #[test]
    fn only_a_file_of_this_machine_has_an_absolute_path() {
        for address in ["file:/x.ll", "FILE:///x.ll", "file://LocalHost/x.ll"] {
            assert_eq!(to_path(address), Some("/x.ll".into()));
        }
        for address in [
            "file://host/share/x.ll",
            "file://localhost.invalid/x.ll",
            "file:x.ll",
            "git:/x.ll?HEAD",
            "untitled:1",
            "/x.ll",
            "",
        ] {
            assert_eq!(to_path(address), None);
            assert!(to_stand_in(address).is_relative());
        }
    }

    #[test]
    fn windows_paths_have_their_usual_addresses() {
        assert_eq!(of_windows_path(r"\\?\C:\x.ll"), "file:///C%3A/x.ll");
        assert_eq!(of_windows_path(r"\\?\UNC\h\s\x.ll"), "file://h/s/x.ll");
    }
}
