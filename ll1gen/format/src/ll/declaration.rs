//! A file as the formatter sees it.

use super::comments::Comment;
use super::piece::{Choice, Piece};

/// The declarations of a file or of a mode, and the comments after the last.
#[derive(Default)]
pub(super) struct Block {
    pub declarations: Vec<Declaration>,
    pub after: Vec<Comment>,
}

pub(super) struct Declaration {
    /// The comments above it.
    pub before: Vec<Comment>,
    /// Whether an empty line stands right above it, below those comments.
    pub has_gap: bool,
    pub form: Form,
    /// The comments at the end of its last line.
    pub after: Vec<Comment>,
}

pub(super) enum Form {
    Definition(Definition),
    /// A word, and what it is said of: `left "+" "-";`.
    List {
        word: String,
        is_level: bool,
        members: Vec<Piece>,
    },
    Mode {
        /// With its brace.
        opening: String,
        /// The comments on that line.
        comments: Vec<Comment>,
        block: Block,
    },
}

/// A rule, a token or a fragment.
pub(super) struct Definition {
    /// `token`, `skip` or `fragment`; empty for a rule, and after `override`, which is a part of the head.
    pub role: String,
    /// The rest of what comes before the `=`.
    pub head: String,
    /// There are none in a token without a pattern.
    pub choices: Vec<Choice>,
    /// The semicolon, and a token's switches before it.
    pub ending: String,
}
