//! The text that is being written, which knows its column.

use super::comments::Comment;

/// The most characters in a line, unless one symbol or comment needs more.
pub(super) const WIDTH: usize = 120;

#[derive(Default)]
pub(super) struct Page {
    pub text: String,
    column: usize,
    /// Whether the last line ends in a comment that nothing may follow.
    is_closed: bool,
}

impl Page {
    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether this many more characters can go on the line.
    pub fn has_room(&self, characters: usize) -> bool {
        !self.is_closed && self.column + characters <= WIDTH
    }

    pub fn push(&mut self, text: &str) {
        self.text += text;
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => width(last),
            None => self.column + width(text),
        };
    }

    /// Adds a space, unless the line ends in one or is empty.
    pub fn space(&mut self) {
        if self.column > 0 && !self.text.ends_with(' ') {
            self.push(" ");
        }
    }

    pub fn pad(&mut self, column: usize) {
        self.push(&" ".repeat(column.saturating_sub(self.column)));
    }

    /// Goes to a column of a line that has nothing on it yet.
    pub fn new_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        (self.column, self.is_closed) = (0, false);
        self.pad(indent);
    }

    /// Goes to a new line if a comment has closed this one.
    pub fn reopen(&mut self, indent: usize) {
        if self.is_closed {
            self.new_line(indent);
        }
    }

    /// Leaves one empty line, unless this is the start of the file or of a mode.
    pub fn gap(&mut self) {
        let opens_mode = !self.is_closed && self.text.trim_end().ends_with('{');
        self.new_line(0);
        if !self.text.is_empty() && !self.text.ends_with("\n\n") && !opens_mode {
            self.text.push('\n');
        }
    }

    /// Adds a comment at the end of the line, or at `indent` on a line of its own if it had one.
    pub fn comment(&mut self, comment: &Comment, indent: usize) {
        if self.is_closed || comment.starts_line && !comment.is_inline() {
            return self.comment_line(comment, indent);
        }
        self.space();
        self.push(&comment.text);
        self.is_closed = !comment.is_inline();
    }

    /// Adds a comment on a line of its own.
    pub fn comment_line(&mut self, comment: &Comment, indent: usize) {
        self.new_line(indent);
        self.push(&comment.text);
        self.is_closed = true;
        // Without its empty line, it would document what follows.
        if comment.has_gap_after && comment.text.starts_with("///") {
            self.gap();
            self.is_closed = true;
        }
    }
}

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}
