//! Draws an error under a short excerpt of its line.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::{Details, Error, Locator};
use crate::grammar::Grammar;
use crate::lines::floor_boundary;

/// How many characters are shown before a span, and from its start on.
const CONTEXT: usize = 60;
/// What stands for the rest of a longer line.
const DOTS: &str = "...";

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

impl<G: Grammar> Error<G> {
    /// The error under its line of `text`, which should be the text that was parsed.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parse("[1,]").unwrap_err();
    /// assert!(error.draw("[1,]").to_string().ends_with("1 | [1,]\n  |    ^"));
    /// ```
    pub fn draw<'a>(&'a self, text: &'a str) -> Drawing<'a> {
        Drawing {
            details: &self.details,
            text,
            path: None,
        }
    }
}

impl<'a> Drawing<'a> {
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

    /// The part of a line around an offset.
    fn excerpt(&self, offset: usize) -> Excerpt<'a> {
        let text = self.text;
        let offset = floor_boundary(text, offset);
        let in_line = |character: char| !matches!(character, '\n' | '\r');
        let length = |characters: &mut dyn Iterator<Item = char>| -> usize {
            characters
                .take_while(|&character| in_line(character))
                .take(CONTEXT)
                .map(char::len_utf8)
                .sum()
        };
        let start = offset - length(&mut text[..offset].chars().rev());
        let end = offset + length(&mut text[offset..].chars());
        Excerpt {
            start,
            shown: &text[start..end],
            is_cut_before: text[..start].ends_with(in_line),
            is_cut_after: text[end..].starts_with(in_line),
        }
    }
}

struct Excerpt<'a> {
    /// The offset of `shown` in the text.
    start: usize,
    shown: &'a str,
    is_cut_before: bool,
    is_cut_after: bool,
}

impl Excerpt<'_> {
    fn holds(&self, offset: usize) -> bool {
        (self.start..self.start + self.shown.len()).contains(&offset)
    }

    /// Writes the line, with its number in a margin of some width.
    fn write(&self, f: &mut fmt::Formatter<'_>, line: usize, width: usize) -> fmt::Result {
        let mut safe = String::new();
        for character in self.shown.chars() {
            show(&mut safe, character);
        }
        let dots = |is_cut| if is_cut { DOTS } else { "" };
        let (before, after) = (dots(self.is_cut_before), dots(self.is_cut_after));
        write!(f, "\n{line:>width$} | {before}{safe}{after}")
    }

    /// Writes marks under a span of it.
    fn underline(
        &self,
        f: &mut fmt::Formatter<'_>,
        span: &Range<usize>,
        width: usize,
    ) -> fmt::Result {
        let columns_before = |offset: usize| -> usize {
            let before = self
                .shown
                .char_indices()
                .take_while(|&(at, character)| self.start + at + character.len_utf8() <= offset);
            before
                .map(|(_, character)| show(&mut String::new(), character))
                .sum()
        };
        let indent = columns_before(span.start);
        let marks = "^".repeat(columns_before(span.end).saturating_sub(indent).max(1));
        let indent = indent + if self.is_cut_before { DOTS.len() } else { 0 };
        write!(f, "\n{:width$} | {:indent$}{marks}", "", "")
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNCLOSED: &str = " this is not closed";
        let Details {
            message,
            focus,
            opened,
            ..
        } = self.details;
        let span = focus.as_ref().unwrap_or(&self.details.span);
        let (line, column) = match focus {
            Some(focus) => Locator::new(self.text).find(focus.start),
            None => (self.details.line, self.details.column),
        };
        let width = line.to_string().len();
        let severity = if self.details.is_warning {
            "warning"
        } else {
            "error"
        };
        write!(f, "{severity}: {message}\n{:width$}--> ", "")?;
        self.path.map_or(Ok(()), |path| write!(f, "{path}:"))?;
        write!(f, "{line}:{column}\n{:width$} |", "")?;
        let excerpt = self.excerpt(span.start);
        if let Some(opened) = opened
            .as_ref()
            .filter(|opened| !excerpt.holds(opened.start))
        {
            let earlier = self.excerpt(opened.start);
            earlier.write(f, Locator::new(self.text).find(opened.start).0, width)?;
            earlier.underline(f, opened, width)?;
            f.write_str(UNCLOSED)?;
        }
        excerpt.write(f, line, width)?;
        if let Some(opened) = opened.as_ref().filter(|opened| excerpt.holds(opened.start)) {
            excerpt.underline(f, opened, width)?;
            f.write_str(UNCLOSED)?;
        }
        excerpt.underline(f, span, width)?;
        let help = self.details.help.as_ref();
        help.map_or(Ok(()), |help| write!(f, "\n{:width$} = help: {help}", ""))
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
