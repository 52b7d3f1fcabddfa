//! The text of an expression, with what is needed to know where it takes brackets.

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
}
