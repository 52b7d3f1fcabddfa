//! The lexer's tables: one minimal automaton over classes of characters.

use alloc::borrow::Cow;

use crate::runs::Run;

/// The state that matches nothing more.
pub const DEAD: u16 = 0;
/// The test that every text passes.
pub const PASSES: u16 = 0;
/// The test that no text passes.
pub const FAILS: u16 = 1;
/// The most external tokens. A set of them has a bit for each entry of [`LexerTables::externals`].
pub const MAX_EXTERNALS: usize = u64::BITS as usize;

/// The automaton, and what the lexer does besides running it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexerTables {
    /// The class of each ASCII character.
    pub ascii: Cow<'static, [u16]>,
    /// The characters beyond ASCII are cut into sorted ranges. This is the first character of each range.
    pub range_starts: Cow<'static, [u32]>,
    /// The class of each range.
    pub range_classes: Cow<'static, [u16]>,
    /// How many classes there are.
    pub classes: usize,
    /// The next state, at `state * classes + class`.
    pub next: Cow<'static, [u16]>,
    /// Where each state's tokens start in `accepts`, and where the last state's end.
    pub accept_starts: Cow<'static, [u32]>,
    /// The tokens that end in each state, best first. A state lists several only if the better ones may be ruled out
    /// while scanning.
    pub accepts: Cow<'static, [u16]>,
    /// For each entry of `accepts`, the test that the text after the token must pass. It is empty if no token needs
    /// one.
    pub tests: Cow<'static, [u16]>,
    /// For each test, the test that is left after a character of each class, and then after the end of the text. Every
    /// test comes to [`PASSES`] or [`FAILS`] within a bounded number of characters.
    pub outcomes: Cow<'static, [u16]>,
    /// For each state, one more than the index of its run, or 0.
    pub run_of: Cow<'static, [u16]>,
    /// Sets of bytes on which some state stays where it is.
    pub runs: Cow<'static, [Run]>,
    /// The first state of each mode.
    pub starts: Cow<'static, [u16]>,
    /// The mode in which a text starts.
    pub start_mode: u16,
    /// The name of each mode, for messages.
    pub mode_names: Cow<'static, [Cow<'static, str>]>,
    /// The first states that depend on where a token starts. Each mode has six: inside a line, at the start of a line
    /// and at the start of the text, first for the ordinary tokens and then for the `contextual` ones. It is empty
    /// unless a token has `^` or `\A`, or is `contextual`.
    pub placed_starts: Cow<'static, [[u16; 6]]>,
    /// The ways to read the tokens of `split`, sorted by `from`, and then longest first.
    pub split_parts: Cow<'static, [SplitPart]>,
    /// Sorted pairs of an ordinary token and a `contextual` token that may beat it.
    pub contests: Cow<'static, [(u16, u16)]>,
    /// What the tokens that have both `PUSH` and `POP` do to the stack of modes, sorted by their kinds.
    pub switches: Cow<'static, [(u16, ModeSwitch)]>,
    /// The tokens that the user's scanner gives.
    pub externals: Cow<'static, [u16]>,
    /// Whether that scanner hears of nodes.
    pub tells_nodes: bool,
    /// Whether some token is named by `split`, `contextual` or `external`, so that the parser must say what it is.
    pub is_guided: bool,
    /// How many values of [`Spacing`](super::Spacing) the parser tells apart.
    pub spacings: u16,
    /// Whether Unicode's line and paragraph separators are line breaks for that.
    pub has_unicode_lines: bool,
    /// Empty unless the lexer is contextual: for each state, a bit set of the tokens that it can still reach.
    pub reach: Cow<'static, [u64]>,
    /// The *contexts* of a contextual lexer: bit sets of the tokens that compete at some point. A row of the parser's
    /// table names a context that has at least every token that can come in that row. A generated scanner has code for
    /// each context.
    pub contexts: Cow<'static, [u64]>,
    /// The `nested` and `delimited` tokens, whose end no finite automaton can find.
    pub blocks: Cow<'static, [Block]>,
    /// The tokens made from indentation.
    pub layout: Option<Layout>,
    /// Kinds from this one on are skipped.
    pub first_skip: u16,
    /// The *blank*: the one skipped kind that a tree does not store, because a gap between two tokens implies it.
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

    /// The tokens that end in a state and pass their test of the text `rest`, best first.
    #[inline]
    pub(crate) fn accepts_before(&self, state: u16, rest: &str) -> impl Iterator<Item = u16> {
        let first = self.accept_starts[usize::from(state)] as usize;
        let passes = move |&test: &u16| self.run_test(test, rest).0 == PASSES;
        let kinds = self.accepts(state).iter().zip(first..);
        kinds
            .filter(move |&(_, index)| self.tests.get(index).is_none_or(passes))
            .map(|(&kind, _)| kind)
    }

    /// Whether more text after `rest` could change what [`Self::accepts_before`] gives.
    #[inline]
    pub(crate) fn tests_meet_end(&self, state: u16, rest: &str) -> bool {
        let first = self.accept_starts[usize::from(state)] as usize;
        let tests = self.tests.iter().skip(first);
        let mut own = tests.take(self.accepts(state).len());
        own.any(|&test| self.run_test(test, rest).1)
    }

    /// The outcome of a test, and whether it has looked at the end of the text.
    fn run_test(&self, mut test: u16, text: &str) -> (u16, bool) {
        let mut classes = text.chars().map(|next| self.class(next));
        let mut class = 0;
        while test != PASSES && test != FAILS {
            class = classes.next().unwrap_or(self.classes);
            test = self.outcomes[usize::from(test) * (self.classes + 1) + class];
        }
        (test, class == self.classes)
    }

    #[inline]
    fn class(&self, character: char) -> usize {
        let class = match self.ascii.get(character as usize) {
            Some(&class) => class,
            None => {
                let after = self
                    .range_starts
                    .partition_point(|&first| first <= character as u32);
                self.range_classes[after - 1]
            }
        };
        class.into()
    }

    #[inline]
    pub(crate) fn step(&self, state: u16, character: char) -> u16 {
        self.next[usize::from(state) * self.classes + self.class(character)]
    }

    /// The kinds in a set of external tokens.
    #[inline(always)]
    pub(crate) fn externals_in(&self, mut set: u64) -> impl Iterator<Item = u16> {
        core::iter::from_fn(move || {
            let kind = self.externals.get(set.trailing_zeros() as usize)?;
            set &= set - 1;
            Some(*kind)
        })
    }

    /// Whether some ordinary token of a mode has `^`.
    #[inline]
    pub(crate) fn has_line_start_tokens(&self, mode: u16) -> bool {
        let starts = self.placed_starts.get(usize::from(mode));
        starts.is_some_and(|[inside_line, at_line_start, ..]| inside_line != at_line_start)
    }

    /// The `contextual` tokens that may beat an ordinary one.
    #[inline]
    pub(crate) fn rivals_of(&self, kind: u16) -> impl Iterator<Item = u16> {
        let from = &self.contests[self.contests.partition_point(|contest| contest.0 < kind)..];
        from.iter()
            .take_while(move |contest| contest.0 == kind)
            .map(|contest| contest.1)
    }

    /// The tokens that a split token, or the remainder of one, can begin with.
    pub(crate) fn parts_from(&self, from: u16) -> &[SplitPart] {
        let parts = &self.split_parts[self.split_parts.partition_point(|part| part.from < from)..];
        &parts[..parts.partition_point(|part| part.from == from)]
    }
}

/// One change to the lexer's stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    /// Enters a mode, and remembers the present one.
    Push(u16),
    /// Enters a mode in place of the present one.
    Set(u16),
    /// Returns to the last mode that was remembered, if there is one.
    Pop,
}

/// One token that the front of a split token can be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SplitPart {
    /// What is left to read: the kind of the whole split token, or a number above all kinds that names a remainder of
    /// it.
    pub from: u16,
    /// A literal that this text begins with.
    pub kind: u16,
    /// The remainder after that literal, numbered like `from`; or 0 if nothing is left.
    pub rest: u16,
}

/// How a `nested` or `delimited` token ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The token.
    pub kind: u16,
    /// The text that opens an inner level; empty if the token does not nest.
    pub nests: Cow<'static, str>,
    /// The opener's pattern, cut into its groups and the pieces between them.
    pub opener: Cow<'static, [OpenerPart]>,
    /// The closer, which may repeat what the opener's groups have matched.
    pub closer: Cow<'static, [CloserPart]>,
    /// Whether the closer counts only as a whole line.
    pub is_line: bool,
}

/// A group of an opener, or the pattern between two groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpenerPart {
    /// The state that starts to match it.
    pub start: u16,
    /// How many bytes the parts after it need at least.
    pub rest: usize,
}

/// A piece of a closer, and the part of the opener that comes after that piece.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CloserPart {
    /// The fixed text of the piece. If the closer is a regex, this is a shortest text, for messages.
    pub text: Cow<'static, str>,
    /// If the closer is a regex, the state that starts to match the piece.
    pub start: Option<u16>,
    /// An index into [`Block::opener`].
    pub part: Option<usize>,
}

/// The three tokens of `layout`, and whether it has `after`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Ends a line that holds a token.
    pub newline: u16,
    /// Comes before a line that is indented further.
    pub indent: u16,
    /// Comes once for each level that a line closes.
    pub dedent: u16,
    /// Whether some token has [`TokenInfo::OPENS_OFFSIDE_BLOCK`](super::TokenInfo::OPENS_OFFSIDE_BLOCK).
    pub has_offside_blocks: bool,
}
