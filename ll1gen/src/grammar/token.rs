//! Tokens and their patterns.

use ll1gen_runtime::internal::{ModeSwitch, TokenInfo};
use regex_syntax::hir::{Hir, HirKind};

use super::{Fixity, Literal, looks};
use crate::base::source::Span;

/// The flags of a token that changes how the text after it is read.
pub const STEERS_LEXER: u32 = TokenInfo::SWITCHES_MODE
    | TokenInfo::OPENS
    | TokenInfo::CLOSES
    | TokenInfo::OPENS_OFFSIDE_BLOCK;

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its declared name, else its text; quoted if that could be taken for a name or for `$`.
    pub name: String,
    /// Whether it has a declaration, and is not just a literal in a rule.
    pub is_declared: bool,
    /// Its name in its declaration, else its first use.
    pub span: Span,
    /// Its whole declaration, if it has one.
    pub extent: Span,
    /// Its place for `option ties = first;`. That is `span`, unless it overrides another token.
    pub place: Span,
    /// Its `///` comment.
    pub docs: String,
    /// What it matches.
    pub pattern: Pattern,
    /// Its pattern or opener with the anchors and lookaheads, which `pattern` lacks. Empty if there are none.
    pub branches: Vec<Branch>,
    /// What `@shown` calls it.
    pub shown: Option<String>,
    /// What `@value` makes of it in the model.
    pub value: Option<Value>,
    /// Whether the parser passes over it.
    pub is_skipped: bool,
    /// Of two patterns that match the same text, the higher wins.
    pub priority: i32,
    /// Where that number is written, if it is.
    pub priority_span: Option<Span>,
    /// Whether it has `@priority(above_signs)`.
    pub is_above_signs: bool,
    /// The modes in which the lexer tries it, as sorted indices into the grammar's modes. There is at least one.
    pub modes: Vec<usize>,
    /// What it does to the stack of modes, in order.
    pub switches: Vec<ModeSwitch>,
    /// The runtime's `TokenInfo` flags.
    pub flags: u32,
    /// Where it is declared `soft`.
    pub soft: Option<Span>,
    /// Its precedence levels: as a prefix, an infix and a postfix operator at most.
    pub operators: Vec<Operator>,
}

/// A `@value(...)`.
#[derive(Clone, Debug)]
pub struct Value {
    /// What it does to a token's text.
    pub decoding: Decoding,
    /// The word or path in its brackets.
    pub span: Span,
}

/// How a token's text becomes a value in the model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decoding {
    /// `none`: it says nothing, as the text of a literal does not.
    Nothing,
    /// `text`: it stays as it is.
    Text,
    /// `unquoted`: its quotes go, and its escapes are decoded.
    Unquoted,
    /// It is parsed by the `FromStr` of the Rust type with this path.
    Parsed(String),
}

/// What a token matches.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// The runtime makes it: the end of input, unknown text, or a layout token.
    BuiltIn,
    /// The user's own lexer or scanner makes it.
    Supplied,
    /// One text.
    Literal(Literal),
    /// A regular expression.
    Regex(Hir),
    /// An opener, and all up to its closer.
    Block(Block),
}

/// A part of a pattern whose alternatives all have the same anchor.
#[derive(Clone, Debug)]
pub struct Branch {
    /// What it matches, with every look but the anchor.
    pub regex: Hir,
    /// Where it can start.
    pub anchor: Anchor,
}

/// Where a token can start, from the most places to the fewest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    /// It has no anchor.
    Anywhere,
    /// `^`
    Line,
    /// `\A`
    Text,
}

/// A `nested` or `delimited` token.
#[derive(Clone, Debug)]
pub struct Block {
    /// The opener, cut around its groups.
    pub opener: Vec<Hir>,
    /// There is at least one piece.
    pub closer: Vec<CloserPiece>,
    /// Where the closer is written, if it is a regex. Otherwise each of its pieces is a fixed text.
    pub regex_closer: Option<Span>,
    /// The text that opens an inner level; empty if there are none.
    pub nests: String,
    /// Whether the closer counts only as a whole line.
    pub is_line: bool,
}

/// A piece of a closer, up to where the closer repeats a group of the opener.
#[derive(Clone, Debug)]
pub struct CloserPiece {
    /// What it matches.
    pub regex: Hir,
    /// The part of the opener that comes after it. The last piece has none.
    pub part: Option<usize>,
}

/// A token's place in one precedence declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// The word of the declaration.
    pub fixity: Fixity,
    /// From 1, loosest first.
    pub level: usize,
    /// Where the declaration names it.
    pub span: Span,
}

impl Operator {
    /// The loosest level that the operator's last operand takes. Only the operand of a `right` operator takes that
    /// operator's own level.
    pub fn operand_level(self) -> usize {
        self.level + usize::from(self.fixity != Fixity::Right)
    }
}

impl Block {
    /// The parts of the opener that the lexer must find again: those up to the last that the closer repeats.
    pub fn parts_to_find(&self) -> &[Hir] {
        &self.opener[..self
            .closer
            .iter()
            .filter_map(|piece| piece.part)
            .max()
            .map_or(0, |last| last + 1)]
    }

    /// The patterns that get first states of their own in the lexer's automaton: the parts to find, and then the pieces
    /// of a closer that is a regex.
    pub fn inner_patterns(&self) -> impl Iterator<Item = &Hir> {
        let pieces = self.closer.iter().filter(|_| self.regex_closer.is_some());
        self.parts_to_find()
            .iter()
            .chain(pieces.map(|piece| &piece.regex))
    }
}

impl Token {
    /// Whether `external` names it.
    pub fn is_external(&self) -> bool {
        self.flags & TokenInfo::EXTERNAL != 0
    }

    /// Whether `split` names it.
    pub fn is_split(&self) -> bool {
        self.flags & TokenInfo::SPLIT != 0
    }

    /// Whether the lexer tries it in a mode.
    pub fn is_in(&self, mode: usize) -> bool {
        self.modes.binary_search(&mode).is_ok()
    }

    /// Whether the lexer tries it wherever it tries another token.
    pub fn is_in_modes_of(&self, other: &Self) -> bool {
        other.modes.iter().all(|&mode| self.is_in(mode))
    }

    /// Whether it comes only at the start of a line.
    pub fn starts_line(&self) -> bool {
        let anchors = self.branches.iter().map(|branch| branch.anchor);
        anchors
            .min()
            .is_some_and(|anchor| anchor != Anchor::Anywhere)
    }

    /// Whether a space cannot come after it, as with `$`.
    pub fn ends_line(&self) -> bool {
        let branches = self.branches.iter();
        let mut last = branches.flat_map(|branch| looks::trailing(&branch.regex));
        match &self.pattern {
            Pattern::Block(block) => block.is_line,
            _ => last.any(looks::needs_line_end),
        }
    }

    /// The only text that it matches, even if a regex or a lookahead spells that text.
    pub(crate) fn only_text(&self) -> Option<&str> {
        match &self.pattern {
            _ if self.is_external() => None,
            Pattern::Literal(literal) => Some(&literal.text),
            Pattern::Regex(regex) => match regex.kind() {
                HirKind::Literal(bytes) => std::str::from_utf8(&bytes.0).ok(),
                _ => None,
            },
            _ => None,
        }
    }

    /// Its literal, if its pattern is one.
    pub fn literal(&self) -> Option<&Literal> {
        if let Pattern::Literal(literal) = &self.pattern {
            Some(literal)
        } else {
            None
        }
    }
}
