//! Reads the text of a `.lltest` file.
//!
//! ```text
//! # A comment.
//! === the name @start(rule)      the header; its signs of equality are the case's *fence*
//! a - b                          the input
//! ---                            the separator, which is as long as the fence
//! accepted                       the expectation, up to the next header
//! ```
//!
//! An update replaces a whole expectation. So a line there that looks like a mistyped header or separator is an error:
//! the case after it would otherwise be lost.

use std::iter::Peekable;
use std::ops::Range;

use crate::case::{Case, Slot};
use crate::escapes::unescape;
use crate::outcome::can_follow;

pub const SHORTEST_FENCE: usize = 3;

/// What is wrong with a file of cases.
#[derive(Debug)]
pub struct Malformed {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub message: String,
}

struct Line<'t> {
    number: usize,
    /// Without the line's end.
    text: &'t str,
    end: &'static str,
    /// With the line's end.
    bytes: Range<usize>,
}

impl<'t> Line<'t> {
    /// The length of the fence and the text after it, if the line is a header.
    fn header(&self) -> Option<(usize, &'t str)> {
        let rest = self.text.trim_start_matches('=');
        let fence = self.text.len() - rest.len();
        let has_name = rest.starts_with(char::is_whitespace) && !rest.trim().is_empty();
        (fence >= SHORTEST_FENCE && has_name).then(|| (fence, rest.trim()))
    }

    /// Whether it would end the input of a case with this fence, if it had a space before its name.
    fn lacks_space_of_header(&self, fence: usize) -> bool {
        let rest = self.text.trim_start_matches('=');
        self.text.len() - rest.len() >= fence && rest.starts_with(char::is_alphanumeric)
    }

    /// The text that it stands for in an input.
    fn input(&self, is_escaped: bool) -> Result<String, Malformed> {
        if !is_escaped {
            return Ok(self.text.into());
        }
        let message = r"in a case that is `@escaped`, a backslash must start `\\`, `\n`, `\r`, `\t` or `\u{...}`";
        unescape(self.text).ok_or_else(|| self.error(message))
    }

    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn is_comment(&self) -> bool {
        let text = self.text.trim_start();
        text.starts_with('#') || text.starts_with("//")
    }

    fn error(&self, message: impl Into<String>) -> Malformed {
        Malformed {
            line: self.number,
            message: message.into(),
        }
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let (mut start, mut number) = (0, 0);
    std::iter::from_fn(move || {
        let rest = Some(&text[start..]).filter(|rest| !rest.is_empty())?;
        let (own, after) = rest.split_at(rest.find(['\r', '\n']).unwrap_or(rest.len()));
        let ends = ["\r\n", "\r", "\n", ""];
        let end = ends.into_iter().find(|end| after.starts_with(end))?;
        let bytes = start..start + own.len() + end.len();
        (start, number) = (bytes.end, number + 1);
        Some(Line {
            number,
            text: own,
            end,
            bytes,
        })
    })
}

/// How the first line of a text ends. That is LF if it does not.
pub fn first_line_end(text: &str) -> &'static str {
    let end = lines(text).next().map(|line| line.end);
    end.filter(|end| !end.is_empty()).unwrap_or("\n")
}

/// The cases of a file, in order.
///
/// # Errors
/// At the first line that cannot be read.
pub fn read(text: &str) -> Result<Vec<Case>, Malformed> {
    let mut lines = lines(text).peekable();
    let mut cases = Vec::new();
    while let Some(line) = lines.next() {
        if let Some((fence, title)) = line.header() {
            cases.push(read_case(&line, fence, title, &mut lines)?);
        } else if !line.is_blank() && !line.is_comment() {
            return Err(
                line.error("expected `=== name`, which starts a case, or a comment with `#`")
            );
        }
    }
    Ok(cases)
}

fn read_case<'t>(
    header: &Line<'t>,
    fence: usize,
    title: &str,
    lines: &mut Peekable<impl Iterator<Item = Line<'t>>>,
) -> Result<Case, Malformed> {
    let (mut case, is_escaped) = read_title(title).map_err(|message| header.error(message))?;
    case.line = header.number;
    case.slot.line_end = if header.end.is_empty() {
        "\n"
    } else {
        header.end
    };

    let dashes = "-".repeat(fence);
    let is_separator = |line: &Line<'_>| line.text.trim_end() == dashes;
    let is_input =
        |line: &Line<'_>| !is_separator(line) && line.header().is_none_or(|(own, _)| own < fence);
    let mut input = Vec::from_iter(std::iter::from_fn(|| lines.next_if(is_input)));
    if let Some(line) = input.iter().find(|line| line.lacks_space_of_header(fence)) {
        return Err(line.error("a header needs a space after its `===`; if this is input, lengthen the case's `===` and `---`"));
    }
    if let Some(separator) = lines.next_if(is_separator) {
        case.slot.bytes = separator.bytes.end..separator.bytes.end;
        read_expectation(lines, &mut case.expected, &mut case.slot)?;
    } else if fence > SHORTEST_FENCE {
        // Its input could have swallowed the cases after it.
        return Err(header.error(format!(
            "the input of this case must end with a line `{dashes}`"
        )));
    } else {
        // These lines only set the case apart from the next.
        while input.pop_if(|line| line.is_blank()).is_some() {}
        if let Some(line) = doubtful_line(&input, lines.peek().is_some()) {
            return Err(line.error(
                "this looks like a comment, a header or a separator, but would be input; \
                 if it is input, end the input with `---`",
            ));
        }
        let end = input.last().unwrap_or(header).bytes.end;
        case.slot.bytes = end..end;
        case.slot.missing_separator = Some(dashes);
    }

    let input: Result<Vec<_>, _> = input.iter().map(|line| line.input(is_escaped)).collect();
    case.input = input?.join("\n");
    Ok(case)
}

/// In an input that has no separator after it, a line that the user may not mean as input.
fn doubtful_line<'l, 't>(input: &'l [Line<'t>], has_next_case: bool) -> Option<&'l Line<'t>> {
    let is_mistyped = |line: &&Line<'_>| {
        let text = line.text.trim();
        text.starts_with("==") || text.len() >= 2 && text.chars().all(|sign| sign == '-')
    };
    let comment_on_next = input
        .last()
        .filter(|line| has_next_case && line.is_comment());
    input.iter().find(is_mistyped).or(comment_on_next)
}

/// A case with the name and the marks of a header, and whether one of those is `@escaped`.
fn read_title(mut title: &str) -> Result<(Case, bool), String> {
    let (mut case, mut is_escaped) = (Case::default(), false);
    loop {
        let (before, word) = title
            .rsplit_once(char::is_whitespace)
            .unwrap_or(("", title));
        let start = word
            .strip_prefix("@start(")
            .and_then(|rest| rest.strip_suffix(')'));
        match (word, start) {
            (_, Some(_)) if case.start.is_some() => {
                return Err("a case has only one `@start`".into());
            }
            (_, Some(rule)) => case.start = Some(rule.into()),
            ("@escaped", _) => is_escaped = true,
            ("@scanner", _) => case.needs_scanner = true,
            _ => break,
        }
        title = before.trim_end();
    }
    // A mistyped mark must not pass for a part of the name.
    if let Some(word) = title.split_whitespace().find(|word| word.starts_with('@')) {
        return Err(format!(
            "`{word}` is not understood: `@start(rule)`, `@escaped` and `@scanner` can come after a case's name, \
             and any other word with `@` needs quotes"
        ));
    }
    if title.is_empty() {
        return Err("a case needs a name".into());
    }
    case.name = title.into();
    Ok((case, is_escaped))
}

fn read_expectation<'t>(
    lines: &mut Peekable<impl Iterator<Item = Line<'t>>>,
    expected: &mut Vec<String>,
    slot: &mut Slot,
) -> Result<(), Malformed> {
    // The comments since the last line of the expectation. Those after the very last line lie outside the slot.
    let mut comments = Vec::new();
    while let Some(line) = lines.next_if(|line| line.header().is_none()) {
        if line.text.trim_start().starts_with('=') {
            return Err(
                line.error("a case starts with `===`, a space and a name, at the start of a line")
            );
        } else if line.text.trim_start().starts_with('-') {
            return Err(line.error(
                "this case has had its separator; if its input holds a line of dashes, lengthen its `===` and its `---`",
            ));
        } else if line.is_comment() {
            comments.push(line.text.to_string());
        } else if !line.is_blank() {
            if !can_follow(expected, line.text) {
                return Err(line.error(
                    "this is no part of a tree, an error or a verdict; a comment needs a line that starts with `#`",
                ));
            }
            if expected.is_empty() {
                slot.bytes.start = line.bytes.start;
                comments.clear();
            }
            slot.bytes.end = line.bytes.end;
            slot.comments.append(&mut comments);
            expected.push(line.text.trim_end().into());
        }
    }
    Ok(())
}
