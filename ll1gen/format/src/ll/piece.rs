//! Breaks an expression into lines.
//!
//! What fits stays on its line. A row of symbols wraps under its first one, and a group that does not
//! fit gets a line for each alternative, unless those are short:
//!
//! ```text
//! "select" columns ("from" table ("," table)*
//!                  | "into" file)?
//! ```

use super::comments::Comment;
use super::page::{Page, WIDTH, width};

/// An alternative is short if it is one symbol, or two that are no longer than this.
const SHORT: usize = 16;
/// A group that must be broken anyway starts where it is, if that is at most this far into its row.
const SHORT_LEAD: usize = 12;

pub(super) enum Piece {
    Word(String),
    /// One that ends its line.
    Comment(Comment),
    Group {
        opener: String,
        choices: Vec<Choice>,
        closer: String,
    },
}

/// An alternative.
#[derive(Default)]
pub(super) struct Choice {
    /// The comments above its bar.
    pub before: Vec<Comment>,
    pub row: Vec<Piece>,
    /// Its `-> Name`, if it is a rule's own.
    pub arrow: Option<String>,
    /// The comments at the end of its line.
    pub after: Vec<Comment>,
}

impl Piece {
    pub fn of_comment(comment: Comment) -> Self {
        match comment.is_inline() {
            true => Self::Word(comment.text),
            false => Self::Comment(comment),
        }
    }

    /// `None` if a comment keeps it from being one line.
    pub fn flat(&self) -> Option<String> {
        match self {
            Self::Word(word) => Some(word.clone()),
            Self::Comment(_) => None,
            Self::Group {
                opener,
                choices,
                closer,
            } => Some(format!("{opener}{}{closer}", flat_choices(choices)?)),
        }
    }

    /// Adds it to a page, and leaves room for `reserved` more characters on its last line.
    fn write(&self, page: &mut Page, reserved: usize) {
        match (self, self.flat()) {
            (_, Some(flat)) if page.has_room(width(&flat) + reserved) => page.push(&flat),
            (Self::Word(word), _) => page.push(word),
            (Self::Comment(comment), _) => page.comment(comment, page.column()),
            (
                Self::Group {
                    opener,
                    choices,
                    closer,
                },
                _,
            ) => {
                page.push(opener);
                let bar = page.column() - 1;
                write_choices(page, choices, bar, reserved + width(closer));
                page.reopen(bar);
                page.push(closer);
            }
        }
    }
}

impl Choice {
    pub fn flat(&self) -> Option<String> {
        let row = flat_row(&self.row).filter(|_| !self.has_comments())?;
        Some(match &self.arrow {
            Some(arrow) => format!("{row} {arrow}").trim_start().to_string(),
            None => row,
        })
    }

    fn is_short(&self) -> bool {
        match self.row[..] {
            [] | [Piece::Word(_)] => true,
            [_] | [_, _] => flat_row(&self.row).is_some_and(|flat| width(&flat) <= SHORT),
            _ => false,
        }
    }

    fn has_comments(&self) -> bool {
        !self.before.is_empty() || !self.after.is_empty()
    }
}

/// Whether some alternatives are mostly short, and so fill their lines. A comment would not
/// show which of them it is about.
pub(super) fn are_short(choices: &[Choice]) -> bool {
    let long = choices.iter().filter(|choice| !choice.is_short());
    4 * long.count() < choices.len() && !choices.iter().any(Choice::has_comments)
}

pub(super) fn flat_row(row: &[Piece]) -> Option<String> {
    let words: Option<Vec<_>> = row.iter().map(Piece::flat).collect();
    Some(words?.join(" "))
}

pub(super) fn flat_choices(choices: &[Choice]) -> Option<String> {
    let mut text = String::new();
    for (index, choice) in choices.iter().enumerate() {
        if index > 0 {
            let is_spaced = text.is_empty() || text.ends_with(' ');
            text += if is_spaced { "| " } else { " | " };
        }
        text += &choice.flat()?;
    }
    Some(text)
}

pub(super) fn write_row(page: &mut Page, row: &[Piece], reserved: usize) {
    let indent = page.column();
    let mut follows_broken = false;
    for (index, piece) in row.iter().enumerate() {
        if let Piece::Comment(comment) = piece {
            page.comment(comment, indent);
            continue;
        }
        let reserved = if index + 1 == row.len() { reserved } else { 0 };
        if index > 0 {
            let needed = piece.flat().map_or(WIDTH, |flat| width(&flat)) + reserved;
            let is_broken_anyway = indent + needed > WIDTH;
            let stays =
                is_broken_anyway && page.has_room(WIDTH.saturating_sub(indent + SHORT_LEAD));
            if !follows_broken && (stays || page.has_room(1 + needed)) {
                page.space();
            } else {
                page.new_line(indent);
            }
        }
        let start = page.text.len();
        piece.write(page, reserved);
        follows_broken = page.text[start..].contains('\n');
    }
}

/// Writes alternatives with their bars in a column. The first goes where the page is.
pub(super) fn write_choices(page: &mut Page, choices: &[Choice], bar: usize, reserved: usize) {
    let fills = are_short(choices);
    for (index, choice) in choices.iter().enumerate() {
        let is_last = index + 1 == choices.len();
        let reserved = if is_last { reserved } else { 0 };
        if index > 0 {
            for comment in &choice.before {
                page.comment_line(comment, bar);
            }
            let needed = flat_row(&choice.row).map_or(WIDTH, |flat| width(&flat));
            if fills && page.has_room(" | ".len() + needed + reserved) {
                page.space();
            } else {
                page.new_line(bar);
            }
            page.push("| ");
        }
        write_row(page, &choice.row, reserved);
        for comment in &choice.after {
            page.comment(comment, bar);
        }
    }
}
