//! Breaks an expression into lines.
//!
//! What fits stays on its line. A row of symbols wraps under its first one, and a group that does not
//! fit gets a line for each alternative:
//!
//! ```text
//! "select" columns ("from" table ("," table)*
//!                  | "into" file)?
//! ```

/// The most characters in a line, unless one symbol or comment needs more.
pub(super) const WIDTH: usize = 120;

pub(super) enum Piece {
    Word(String),
    /// Pieces with spaces between them.
    Row(Vec<Piece>),
    /// An opener, alternatives, and a closer.
    Group(String, Vec<Piece>, String),
}

impl Piece {
    /// This with some text right before it, and some right after it.
    pub fn between(self, before: &str, after: &str) -> Self {
        match self {
            Self::Word(word) => Self::Word(format!("{before}{word}{after}")),
            Self::Group(opener, choices, closer) => {
                Self::Group(before.to_string() + &opener, choices, closer + after)
            }
            row => Self::Group(format!("{before}("), vec![row], format!("){after}")),
        }
    }

    pub fn flat(&self) -> String {
        let join =
            |pieces: &[Self], between| Vec::from_iter(pieces.iter().map(Self::flat)).join(between);
        match self {
            Self::Word(word) => word.clone(),
            Self::Row(pieces) => join(pieces, " "),
            Self::Group(opener, choices, closer) => {
                format!("{opener}{}{closer}", join(choices, " | "))
            }
        }
    }

    /// Adds it to a text. It leaves room for `reserved` more characters on its last line.
    pub fn write(&self, out: &mut String, reserved: usize) {
        let start = column(out);
        let flat = self.flat();
        match self {
            _ if start + width(&flat) + reserved <= WIDTH => *out += &flat,
            Self::Word(word) => *out += word,
            Self::Row(pieces) => write_row(out, pieces, reserved),
            Self::Group(opener, choices, closer) => {
                *out += opener;
                let bar = column(out).saturating_sub(1);
                write_choices(out, choices, bar, reserved + width(closer));
                *out += closer;
            }
        }
    }
}

fn write_row(out: &mut String, pieces: &[Piece], reserved: usize) {
    let indent = column(out);
    for (index, piece) in pieces.iter().enumerate() {
        let reserved = if index + 1 == pieces.len() {
            reserved
        } else {
            0
        };
        if index > 0 {
            let needed = width(&piece.flat()) + reserved;
            // A group that must be broken anyway starts where it is, if that leaves it enough room.
            let stays = indent + needed > WIDTH && column(out) < WIDTH / 3;
            if column(out) + 1 + needed <= WIDTH || stays {
                out.push(' ');
            } else {
                new_line(out, indent);
            }
        }
        piece.write(out, reserved);
    }
}

/// Writes alternatives with their bars in a column. If each is one symbol, they fill their lines.
pub(super) fn write_choices(out: &mut String, choices: &[Piece], bar: usize, reserved: usize) {
    let are_words = choices
        .iter()
        .all(|choice| matches!(choice, Piece::Word(_)));
    for (index, choice) in choices.iter().enumerate() {
        let reserved = if index + 1 == choices.len() {
            reserved
        } else {
            0
        };
        if index > 0 {
            if are_words && column(out) + 3 + width(&choice.flat()) + reserved <= WIDTH {
                out.push(' ');
            } else {
                new_line(out, bar);
            }
            *out += "| ";
        }
        choice.write(out, reserved);
    }
}

pub(super) fn new_line(out: &mut String, indent: usize) {
    out.push('\n');
    pad(out, indent);
}

/// Adds spaces up to a column.
pub(super) fn pad(out: &mut String, column: usize) {
    let missing = column.saturating_sub(self::column(out));
    out.extend(std::iter::repeat_n(' ', missing));
}

/// The width of the last line.
pub(super) fn column(text: &str) -> usize {
    width(text.rsplit('\n').next().unwrap_or_default())
}

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}
