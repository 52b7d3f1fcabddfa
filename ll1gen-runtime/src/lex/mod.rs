//! From text, or from the user's own tokens, to the lexemes that the parser takes.

mod blocks;
mod first;
mod flaw;
mod keywords;
mod layout;
mod list;
mod marks;
mod quick;
mod scan;
mod text;
mod token_set;

use alloc::vec::Vec;
use core::ops::Range;

pub use first::FirstBytes;
pub(crate) use flaw::{Flaw, Problem};
pub use keywords::{Keywords, WideKeywords};
pub(crate) use list::List;
pub use marks::Marks;
pub(crate) use scan::Scanner;
pub(crate) use text::Lexer;
pub(crate) use token_set::TokenSet;

use crate::grammar::Grammar;
use crate::tables::Tables;

/// The longest input, in bytes: offsets are 32 bits wide.
pub(crate) const MAX_INPUT: usize = u32::MAX as usize - 1;

/// What follows a padded text. No token ends in it, since it is no UTF-8, and a run that takes it goes on to the end.
pub(crate) const PADDING: [u8; 17] = [0xff; 17];

/// A token's kind and place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub kind: u16,
    /// What the space before it adds to its kind, to give its column in the tables.
    pub offset: u16,
    pub start: u32,
    pub end: u32,
}

impl Lexeme {
    #[inline(always)]
    pub fn new(kind: u16, start: u32, end: u32) -> Self {
        Self {
            kind,
            offset: 0,
            start,
            end,
        }
    }

    pub fn in_column(tables: &Tables, column: u16, start: u32, end: u32) -> Self {
        let kind = tables.kind_in(column);
        Self {
            kind,
            offset: column - kind,
            start,
            end,
        }
    }

    #[inline(always)]
    pub fn column(self) -> u16 {
        self.kind + self.offset
    }

    /// The first skipped token in a gap: one of the `recorded` ones, or the blank that their absence implies.
    pub fn in_gap(recorded: &[Self], blank: u16, gap: Range<u32>) -> Option<Self> {
        let next = recorded.get(recorded.partition_point(|skipped| skipped.end <= gap.start));
        let (kind, end) = match next {
            _ if gap.is_empty() => return None,
            Some(next) if next.start <= gap.start => (next.kind, next.end),
            Some(next) => (blank, next.start),
            None => (blank, gap.end),
        };
        Some(Self::new(kind, gap.start, end.min(gap.end)))
    }

    /// The last one, in the same way.
    pub fn last_in_gap(recorded: &[Self], blank: u16, gap: Range<u32>) -> Option<Self> {
        let before = &recorded[..recorded.partition_point(|skipped| skipped.start < gap.end)];
        let (kind, start) = match before.last() {
            _ if gap.is_empty() => return None,
            Some(last) if last.end >= gap.end => (last.kind, last.start),
            Some(last) => (blank, last.end),
            None => (blank, gap.start),
        };
        Some(Self::new(kind, start.max(gap.start), gap.end))
    }
}

/// All of a lexer's state. It is a small value, so that lookahead and recovery can copy it and try things.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    /// An offset in text, or an index in a list of tokens.
    pub position: u32,
    pub mode: u16,
    /// Inside a split token, what is left of it; else 0.
    pub rest: u16,
    /// The modes under `mode`, as a link in the lexer's arena; 0 if there are none.
    pub modes: u32,
    pub line: layout::Line,
}

#[cfg(feature = "std")]
impl Cursor {
    /// The state of a lexer that starts afresh at an offset.
    pub fn at(position: u32) -> Self {
        let mut line = layout::Line::default();
        line.start_at(position);
        line.last_end = position;
        Self {
            position,
            line,
            ..Self::default()
        }
    }

    /// Whether the tokens that it has taken leave no mode, bracket or line open.
    pub fn is_fresh(&self) -> bool {
        self.mode == 0 && self.modes == 0 && self.line.is_closed()
    }
}

/// Adds a link to an arena of stacks, and returns its number from 1. An equal recent link is used again, so that
/// cursors which recovery moves side by side stay equal.
fn link<T: PartialEq>(arena: &mut Vec<T>, link: T) -> u32 {
    let recent = arena.iter().rev().take(4).position(|other| *other == link);
    if recent.is_none() {
        arena.push(link);
    }
    (arena.len() - recent.unwrap_or(0)) as u32
}

/// Where skipped tokens go.
pub(crate) trait Trivia {
    fn skipped(&mut self, lexeme: Lexeme);
}

impl Trivia for Vec<Lexeme> {
    #[inline]
    fn skipped(&mut self, lexeme: Lexeme) {
        self.push(lexeme);
    }
}

impl Trivia for () {
    #[inline(always)]
    fn skipped(&mut self, _: Lexeme) {}
}

/// A source of lexemes for the parser's main loop. After the last it yields the end of input for ever.
pub(crate) trait Input {
    /// Reads and takes the next lexeme.
    fn next(&mut self, cursor: &mut Cursor, trivia: &mut dyn Trivia) -> Lexeme;

    /// Itself, if only the parser can say what some of its tokens are. Then `next` must not be used.
    fn guided(&mut self) -> Option<&mut dyn Stream> {
        None
    }

    /// The same as `next` for the easy cases, without a call. Otherwise it leaves the cursor where `next` can go on.
    fn quickly<G: Grammar>(
        &self,
        cursor: &mut Cursor,
        context: impl Context,
        try_skipped: impl FnMut(Lexeme) -> bool,
    ) -> Option<Lexeme>;

    /// The end of input, if it is plain to see that it is next.
    #[inline(always)]
    fn end<G: Grammar>(&mut self, _: &Cursor) -> Option<Lexeme> {
        None
    }
}

/// What the code of a contextual lexer must know of the parser.
pub(crate) trait Context {
    /// The number of a set with at least the tokens that can come next; or 0.
    fn number(&self) -> u16;

    /// Whether a token of that set is sure to be among those that compete.
    fn allows(&self, kind: u16) -> bool;
}

/// Nothing is known of it.
impl Context for () {
    #[inline(always)]
    fn number(&self) -> u16 {
        0
    }

    #[inline(always)]
    fn allows(&self, _: u16) -> bool {
        false
    }
}

/// What the lexer asks the parser, about the tokens that compete only where they can come.
pub(crate) trait Competition {
    /// For a contextual lexer: the skipped tokens, and at least every token that can come next. `None` if the
    /// tokens so far are wrong.
    fn likely(&mut self) -> Option<&TokenSet>;

    /// Whether the parser can take the token in a column next.
    fn fits(&mut self, column: u16) -> bool;
}

/// The parser to ask, if there is one.
pub(crate) type Asked<'a, 'c> = Option<&'a mut (dyn Competition + 'c)>;

/// A source of lexemes for code that may not take what it reads.
pub(crate) trait Stream {
    /// Moves past the next lexeme. Without a parser to ask, no `contextual` token competes, and in a
    /// contextual lexer all tokens do.
    fn read(
        &mut self,
        cursor: &mut Cursor,
        parser: Asked<'_, '_>,
        trivia: &mut dyn Trivia,
    ) -> Lexeme;

    /// Lets a token, read or made up, change the mode and the layout.
    fn take(&mut self, cursor: &mut Cursor, kind: u16);

    /// Moves past the next token that layout would make if the text ended here, and returns its kind.
    fn close(&mut self, _cursor: &mut Cursor) -> Option<u16> {
        None
    }

    /// Whether `read` asks the parser about every token.
    fn is_contextual(&self) -> bool;

    /// Whether it has `split` or `contextual` tokens.
    fn is_guided(&self) -> bool;

    /// Where to report an error at this lexeme, which was read up to `after`.
    fn locate(&self, lexeme: Lexeme, after: &Cursor) -> Lexeme;

    /// [`Scanner::flaw`], if its lexemes come from a scanner.
    fn flaw(
        &mut self,
        _front: Range<usize>,
        _mode: u16,
        _fits: &mut dyn FnMut(u16) -> bool,
    ) -> Option<Flaw> {
        None
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::{Cursor, Input, Lexeme, Lexer};
    use crate::tables::END;
    use crate::tests::json::{self, TokenKind};

    #[test]
    fn a_lexer_yields_lexemes_and_then_the_end_for_ever() {
        let mut lexer = Lexer::new::<json::Grammar>(json::tables(), " 12");
        let mut cursor = Cursor::default();
        let number = Lexeme::new(TokenKind::Number as u16, 1, 3);
        assert_eq!(lexer.next(&mut cursor, &mut Vec::new()), number);
        assert_eq!(
            [(); 2].map(|()| lexer.next(&mut cursor, &mut ()).kind),
            [END; 2]
        );
    }

    #[test]
    fn a_copy_of_the_cursor_looks_ahead_without_moving_it() {
        let mut lexer = Lexer::new::<json::Grammar>(json::tables(), "[1");
        let mut cursor = Cursor::default();
        let peeked = lexer.next(&mut { cursor }, &mut ());
        assert_eq!(lexer.next(&mut cursor, &mut ()), peeked);
    }
}
