//! The static tables: plain data that the generator writes and the runtime reads.
//!
//! Tokens and nodes share one range of kinds: tokens first, skipped tokens last among them, then nodes.

mod asks;
mod clauses;
mod lexer;
mod ops;
mod parser;
mod shape;
mod spacing;

use alloc::borrow::Cow;

pub use asks::AskRow;
pub use clauses::{Clause, ClauseGroup, Tally};
pub use lexer::{
    Block, CloserPart, DEAD, FAILS, Layout, LexerTables, MAX_EXTERNALS, ModeSwitch, OpenerPart,
    PASSES, SplitPart,
};
pub use ops::{Note, Op};
pub use parser::{Cell, Class, ParserTables};
pub use shape::{Edge, FieldInfo, NO_FIELD, NO_STATE, Shape};
pub use spacing::Spacing;

/// The kind of the end of input.
pub const END: u16 = 0;
/// The kind of text that is no token.
pub const UNKNOWN: u16 = 1;
/// What some editors put before the first character of a file.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The most tokens that one decision can look at.
pub const MAX_LOOKAHEAD: usize = 16;

/// Everything that the runtime knows about a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tables {
    /// By token kind.
    pub tokens: Cow<'static, [TokenInfo]>,
    /// Indexed by a node's kind minus the number of tokens. The first is the error node.
    pub nodes: Cow<'static, [NodeInfo]>,
    /// Indexed as `nodes` is. It is empty if the grammar is too large for its fields to be worked out.
    pub shapes: Cow<'static, [Shape]>,
    /// The fields of all nodes, in the order of the nodes.
    pub fields: Cow<'static, [FieldInfo]>,
    /// The lexer.
    pub lexer: LexerTables,
    /// The parser.
    pub parser: ParserTables,
    /// Names that messages use in place of many tokens, largest first.
    pub phrases: Cow<'static, [Phrase]>,
    /// The names that `@shown` gives to single tokens. It also has, with `is_given` false, each token that matches
    /// only at the start of the text, such as a `#!` line. Long lists of expected tokens leave those out.
    pub shown: Cow<'static, [Phrase]>,
    /// Pairs of an opening and a closing token, sorted, for messages and recovery.
    pub brackets: Cow<'static, [(u16, u16)]>,
    /// For each entry point that is a repetition, the children of its node that show where an item of a stream starts
    /// or ends.
    pub item_marks: Cow<'static, [ItemMark]>,
    /// The messages of error productions.
    pub messages: Cow<'static, [Cow<'static, str>]>,
}

impl Tables {
    /// The kind of the error node, which holds text that recovery has deleted.
    pub(crate) fn error_node(&self) -> u16 {
        self.tokens.len() as u16
    }

    /// How many bits a tree needs for a kind.
    #[inline]
    pub(crate) fn kind_bits(&self) -> u32 {
        usize::BITS - (self.tokens.len() + self.nodes.len()).leading_zeros()
    }

    pub(crate) fn token(&self, kind: u16) -> &TokenInfo {
        &self.tokens[usize::from(kind)]
    }

    pub(crate) fn shown_as(&self, kind: u16) -> Option<&Phrase> {
        self.shown.iter().find(|shown| *shown.first == [kind])
    }

    /// False for the tokens that layout makes.
    #[inline]
    pub(crate) fn is_visible(&self, kind: u16) -> bool {
        let is_made = |layout: Layout| {
            kind == layout.newline || kind == layout.indent || kind == layout.dedent
        };
        !self.lexer.layout.is_some_and(is_made)
    }

    /// Whether a text can be cut into the right tokens without a parser, `split` aside.
    pub(crate) fn lexes_alone(&self) -> bool {
        let is_contextual = |token: &TokenInfo| token.is(TokenInfo::CONTEXTUAL);
        !(self.lexer.is_contextual()
            || self.lexer.is_guided && self.tokens.iter().any(is_contextual))
    }

    pub(crate) fn node(&self, kind: u16) -> &NodeInfo {
        &self.nodes[usize::from(kind) - self.tokens.len()]
    }

    #[inline]
    pub(crate) fn shape(&self, kind: u16) -> &Shape {
        static NO_FIELDS: Shape = Shape::new(&[], &[], (0, 0));
        let index = usize::from(kind) - self.tokens.len();
        self.shapes.get(index).unwrap_or(&NO_FIELDS)
    }

    pub(crate) fn fields_of(&self, kind: u16) -> &[FieldInfo] {
        let (start, end) = self.shape(kind).fields;
        &self.fields[start..end]
    }
}

/// Whether the text of a literal is a *sign*, such as an operator, and not a keyword.
pub fn is_sign(literal: &str) -> bool {
    !literal.is_empty() && !literal.contains(char::is_alphabetic)
}

/// What is known of one kind of token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenInfo {
    /// Its declared name, else its text.
    pub name: Cow<'static, str>,
    /// The text of a literal; empty for a pattern.
    pub text: Cow<'static, str>,
    /// A bit set of the constants of this type.
    pub flags: u32,
    /// With `PUSH`, the mode that it enters.
    pub mode: u16,
}

impl TokenInfo {
    /// The token enters a lexer mode.
    pub const PUSH: u32 = 1;
    /// The token leaves a lexer mode. Together with `PUSH`, it does what [`LexerTables::switches`] lists.
    pub const POP: u32 = 2;
    /// The token's pattern matches only its opener, and a [`Block`] finds its end.
    pub const BLOCK: u32 = 4;
    /// The token turns layout off.
    pub const OPENS: u32 = 8;
    /// The token turns layout back on.
    pub const CLOSES: u32 = 16;
    /// The token is named by `recover sync`.
    pub const SYNC: u32 = 32;
    /// The token is named by `recover insert`.
    pub const INSERT: u32 = 64;
    /// The token is the byte-order mark that `option bom = skip;` passes over.
    pub const BYTE_ORDER_MARK: u32 = 128;
    /// The token may start where a `contextual` token or one with `^` does.
    pub const CONTESTED: u32 = 256;
    /// The token is named by `split`.
    pub const SPLIT: u32 = 512;
    /// In a contextual lexer: it is a pattern without white space, such as a name or a number.
    pub const WORD: u32 = 1024;
    /// The token is named by `contextual`.
    pub const CONTEXTUAL: u32 = 2048;
    /// The token is the first of a pair in [`Tables::brackets`].
    pub const OPENER: u32 = 4096;
    /// The token is the second of a pair in [`Tables::brackets`].
    pub const CLOSER: u32 = 8192;
    /// The token is a keyword that only stands between an opener and its closer, as `else` does between `if` and `end`.
    pub const MIDDLE: u32 = 16384;
    /// The token is a literal that starts with a letter.
    pub const KEYWORD: u32 = 32768;
    /// The token is named by layout's `join`.
    pub const JOINS: u32 = 1 << 16;
    /// The token is named by layout's `after`.
    pub const OPENS_OFFSIDE_BLOCK: u32 = 1 << 17;
    /// The token has `@priority(above_signs)`.
    pub const ABOVE_SIGNS: u32 = 1 << 18;
    /// The token is named by `external`. It has the flag `CONTEXTUAL` too, since it also comes only where it fits.
    pub const EXTERNAL: u32 = 1 << 19;
    /// The token is external, and has no pattern to fall back on.
    pub const NEEDS_SCANNER: u32 = 1 << 20;

    /// The flags of the tokens that enter or leave a lexer mode.
    pub const SWITCHES_MODE: u32 = Self::PUSH | Self::POP;
    /// The flags of the tokens that the lexer's quick path cannot finish by itself.
    pub const SPECIAL: u32 = Self::SWITCHES_MODE
        | Self::BLOCK
        | Self::CONTESTED
        | Self::SPLIT
        | Self::JOINS
        | Self::OPENS_OFFSIDE_BLOCK;
    /// Those, and the flags of the brackets that layout counts.
    pub const STEERS_LEXER: u32 = Self::SPECIAL | Self::OPENS | Self::CLOSES;

    /// For static tables.
    pub const fn new(name: &'static str, text: &'static str, flags: u32, mode: u16) -> Self {
        Self {
            name: Cow::Borrowed(name),
            text: Cow::Borrowed(text),
            flags,
            mode,
        }
    }

    #[inline(always)]
    pub(crate) fn is(&self, flags: u32) -> bool {
        self.flags & flags != 0
    }
}

/// What is known of one kind of node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeInfo {
    /// The rule that makes it.
    pub rule: Cow<'static, str>,
    /// The name after `->`, or nothing.
    pub alternative: Cow<'static, str>,
}

impl NodeInfo {
    /// For static tables.
    pub const fn new(rule: &'static str, alternative: &'static str) -> Self {
        Self {
            rule: Cow::Borrowed(rule),
            alternative: Cow::Borrowed(alternative),
        }
    }
}

/// Some kinds of child that only come at the start of a repetition, or only at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ItemMark {
    /// The index of the entry point.
    pub entry: usize,
    /// The lowest and the highest of the kinds.
    pub kinds: (u16, u16),
    /// Whether these children end an item, and do not start one. All marks of one entry point agree in this.
    pub is_end: bool,
}

/// A rule's readable name, and the tokens that it can start with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    /// The name.
    pub name: Cow<'static, str>,
    /// The tokens, sorted.
    pub first: Cow<'static, [u16]>,
    /// Whether `@shown` gave the name. If not, a message uses the name only to shorten a long list of tokens.
    pub is_given: bool,
}

impl Phrase {
    /// For static tables.
    pub const fn new(name: &'static str, first: &'static [u16], is_given: bool) -> Self {
        Self {
            name: Cow::Borrowed(name),
            first: Cow::Borrowed(first),
            is_given,
        }
    }
}
