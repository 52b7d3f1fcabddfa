//! Draws an error under a short excerpt of its line.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::{Details, Locator};

/// How many characters are shown before a span, and from its start on.
const CONTEXT: usize = 60;

/// An [`Error`](crate::Error) with its text, ready to print. It ends without a line break.
///
/// ```
/// # use ll1gen_grammars::json;
/// let error = json::parse("[1 2]").unwrap_err();
/// let drawing = error.draw("[1 2]");
/// assert!(drawing.to_string().starts_with("error: expected"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'a> {
    details: &'a Details,
    text: &'a str,
    path: Option<&'a str>,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(details: &'a Details, text: &'a str) -> Self {
        Self {
            details,
            text,
            path: None,
        }
    }

    /// Names the file that the text came from.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1 2]").unwrap_err();
    /// assert!(error.draw("[1 2]").with_path("a.json").to_string().contains("a.json:1:4"));
    /// ```
    #[must_use]
    pub fn with_path(self, path: &'a str) -> Self {
        Self {
            path: Some(path),
            ..self
        }
    }

    fn excerpt(
        &self,
        f: &mut fmt::Formatter<'_>,
        span: &Range<usize>,
        line: usize,
        width: usize,
    ) -> fmt::Result {
        let start = (0..=span.start.min(self.text.len()))
            .rfind(|&at| self.text.is_char_boundary(at))
            .unwrap_or(0);
        let in_line = |(_, character): &(usize, char)| !matches!(character, '\n' | '\r');
        let before = self.text[..start]
            .char_indices()
            .rev()
            .take_while(in_line)
            .take(CONTEXT + 1);
        let after = self.text[start..]
            .char_indices()
            .take_while(in_line)
            .take(CONTEXT + 1);
        let from = before
            .clone()
            .take(CONTEXT)
            .last()
            .map_or(start, |(at, _)| at);
        let mut shown = String::from(if before.count() > CONTEXT { "..." } else { "" });
        let indent = shown.len()
            + self.text[from..start]
                .chars()
                .map(|c| show(&mut shown, c))
                .sum::<usize>();
        let mut marks = 0;
        for (count, (at, character)) in after.enumerate() {
            if count == CONTEXT {
                shown.push_str("...");
            } else {
                marks += show(&mut shown, character) * usize::from(start + at < span.end);
            }
        }
        write!(
            f,
            "\n{line:>width$} | {shown}\n{:width$} | {:indent$}{}",
            "",
            "",
            "^".repeat(marks.max(1))
        )
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            line,
            column,
            message,
            ..
        } = self.details;
        let width = line.to_string().len();
        write!(f, "error: {message}\n{:width$}--> ", "")?;
        self.path.map_or(Ok(()), |path| write!(f, "{path}:"))?;
        write!(f, "{line}:{column}\n{:width$} |", "")?;
        if let Some(opened) = &self.details.opened {
            self.excerpt(
                f,
                opened,
                Locator::new(self.text).find(opened.start).0,
                width,
            )?;
            f.write_str(" this is not closed")?;
        }
        self.excerpt(f, &self.details.span, *line, width)?;
        self.details
            .suggestion
            .as_ref()
            .map_or(Ok(()), |help| write!(f, "\n{:width$} = help: {help}", ""))
    }
}

/// Appends a character in a form that is safe for a terminal, and returns how many columns it takes.
fn show(line: &mut String, character: char) -> usize {
    if character == '\t' {
        line.push_str("    ");
        return 4;
    }
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    line.push(if character.is_control() || reorders {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    });
    match u32::from(character) {
        0x300..=0x36f | 0x200b..=0x200f | 0xfe00..=0xfe0f | 0xfeff => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff | 0xfe30..=0xfe6f => {
            2
        }
        0xff00..=0xff60 | 0xffe0..=0xffe6 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}
