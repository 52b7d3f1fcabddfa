//! The lexer's tables: one minimal automaton over classes of characters.

use alloc::borrow::Cow;

use crate::runs::Run;

/// The state that matches nothing more.
pub const DEAD: u16 = 0;

/// The automaton, and what the lexer does besides running it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexerTables {
    /// The class of each ASCII character.
    pub ascii: Cow<'static, [u16]>,
    /// The other characters, in sorted ranges: the first character of each.
    pub range_starts: Cow<'static, [u32]>,
    /// The class of each range.
    pub range_classes: Cow<'static, [u16]>,
    /// How many classes there are.
    pub classes: usize,
    /// The next state, at `state * classes + class`.
    pub next: Cow<'static, [u16]>,
    /// Where each state's tokens start in `accepts`, and where the last state's end.
    pub accept_starts: Cow<'static, [u32]>,
    /// The tokens that end in each state, best first. Only a contextual lexer has several.
    pub accepts: Cow<'static, [u16]>,
    /// For each state, one more than the index of its run, or 0.
    pub run_of: Cow<'static, [u16]>,
    /// Sets of bytes on which some state stays where it is.
    pub runs: Cow<'static, [Run]>,
    /// The first state of each mode.
    pub starts: Cow<'static, [u16]>,
    /// Empty unless the lexer is contextual: for each state, a bit set of the tokens that it can still reach.
    pub reach: Cow<'static, [u64]>,
    /// Tokens whose end no automaton can find.
    pub blocks: Cow<'static, [Block]>,
    /// The tokens made from indentation.
    pub layout: Option<Layout>,
    /// Kinds from this one on are skipped.
    pub first_skip: u16,
    /// The skipped kind that a tree does not record, because a gap between two tokens implies it.
    pub blank: u16,
}

impl LexerTables {
    pub(crate) fn is_contextual(&self) -> bool {
        !self.reach.is_empty()
    }

    #[inline]
    pub(crate) fn accepts(&self, state: u16) -> &[u16] {
        let state = usize::from(state);
        &self.accepts[self.accept_starts[state] as usize..self.accept_starts[state + 1] as usize]
    }

    #[inline]
    pub(crate) fn step(&self, state: u16, character: char) -> u16 {
        let class = match self.ascii.get(character as usize) {
            Some(&class) => class,
            None => {
                self.range_classes[self
                    .range_starts
                    .partition_point(|&first| first <= character as u32)
                    - 1]
            }
        };
        self.next[usize::from(state) * self.classes + usize::from(class)]
    }
}

/// How a `nested` or `delimited` token ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The token.
    pub kind: u16,
    /// The text that opens an inner level; empty if the token does not nest.
    pub nests: Cow<'static, str>,
    /// The opener, cut around its groups.
    pub opener: Cow<'static, [OpenerPart]>,
    /// The closer.
    pub closer: Cow<'static, [CloserPart]>,
}

/// A group of an opener, or the pattern between two groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpenerPart {
    /// The state that starts to match it.
    pub start: u16,
    /// How many bytes the parts after it need at least.
    pub rest: usize,
}

/// Fixed text of a closer, and the part of the opener that comes after that text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CloserPart {
    /// The fixed text.
    pub text: Cow<'static, str>,
    /// An index into [`Block::opener`].
    pub part: Option<usize>,
}

/// The three tokens of `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Ends a line that holds a token.
    pub newline: u16,
    /// Comes before a line that is indented further.
    pub indent: u16,
    /// Comes once for each level that a line closes.
    pub dedent: u16,
}
