//! Declarations as they are written: names are not resolved, and tokens and rules share one kind of expression.

#![allow(missing_docs, reason = "most parts are named as the manual names them")]

use crate::base::source::Span;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Item {
    Rule(Rule),
    Token(Token),
    Mode(Mode),
    Extend(Rule),
    OverrideRule(Rule),
    OverrideToken(Token),
    Import(Name),
    Start(Vec<Name>),
    Option(Name, Name),
    Precedence(Fixity, Vec<Expr>),
    Soft(Vec<Expr>),
    Split(Vec<Expr>),
    Reserved(Vec<Expr>),
    Contextual(Vec<Expr>),
    External(Vec<Name>),
    /// Its name, and the word for its first value.
    Flag(Name, Name),
    Layout(Layout),
    RecoverSync(Vec<Expr>),
    RecoverInsert(Vec<Expr>),
}

impl Item {
    /// The tokens, skipped tokens and fragments that it defines.
    pub fn tokens(&self) -> &[Token] {
        match self {
            Self::Token(token) => std::slice::from_ref(token),
            Self::Mode(mode) => &mode.tokens,
            _ => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// The tokens for a line's end, an indent and a dedent.
    pub tokens: [Name; 3],
    /// All the names and literals after those. [`Self::lists`] sorts them.
    pub words: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub names: Vec<Name>,
    pub tokens: Vec<Token>,
    /// The names and literals of every `use`.
    pub uses: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    /// The whole definition.
    pub extent: Span,
    /// Each `override` and `extend` that has been applied to it.
    pub changes: Vec<Span>,
    pub docs: String,
    /// Empty unless the rule is a template.
    pub parameters: Vec<Name>,
    /// The value in `@lookahead(...)`.
    pub lookahead: Option<Name>,
    /// The text in `@shown(...)`.
    pub shown: Option<Name>,
    /// The word or path in `@value(...)`, without white space.
    pub value: Option<Name>,
    pub alternatives: Vec<Alternative>,
    /// Whether it makes no node.
    pub hidden: bool,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub body: Expr,
    pub docs: String,
    pub name: Option<Name>,
    pub prefer: Option<Span>,
    pub commit: Option<Span>,
    pub transparent: Option<Span>,
    /// The message of `@error`.
    pub error: Option<Name>,
}

impl Alternative {
    /// Whether it is only its body: it has no name and no `@` word.
    pub fn is_plain(&self) -> bool {
        self.name.is_none()
            && self.prefer.is_none()
            && self.commit.is_none()
            && self.transparent.is_none()
            && self.error.is_none()
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub name: Name,
    /// The whole declaration.
    pub extent: Span,
    /// Its place in the order of the tokens: its name, or the name in the definition that it overrides.
    pub place: Span,
    pub docs: String,
    pub role: Role,
    pub priority: i32,
    pub priority_span: Option<Span>,
    /// Whether it has `@priority(above_signs)`.
    pub is_above_signs: bool,
    /// The text in `@shown(...)`.
    pub shown: Option<Name>,
    /// The word or path in `@value(...)`, without white space.
    pub value: Option<Name>,
    pub body: TokenBody,
    pub switches: Vec<Switch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Token,
    Skip,
    Fragment,
}

#[derive(Clone, Debug)]
pub enum TokenBody {
    /// The user's own lexer or scanner supplies it.
    Supplied,
    Pattern(Expr),
    Nested {
        /// What opens the token itself, if that is not what opens its inner levels.
        outermost: Option<Expr>,
        opener: Name,
        closer: Name,
    },
    Delimited {
        opener: Expr,
        closer: Closer,
    },
}

/// What ends a `delimited` token.
#[derive(Clone, Debug)]
pub struct Closer {
    /// A decoded literal, or what is between the slashes of a regex.
    pub written: Name,
    pub is_regex: bool,
    /// Whether it is inside `line(...)`.
    pub is_line: bool,
}

#[derive(Clone, Debug)]
pub enum Switch {
    Push(Name),
    /// `mode(name)`.
    Set(Name),
    Pop,
}

/// The word that opens a precedence declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// `left`
    Left,
    /// `right`
    Right,
    /// `nonassoc`
    Nonassoc,
    /// `prefix`
    Prefix,
    /// `postfix`
    Postfix,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Name(String),
    Literal(Literal),
    Regex(String),
    Sequence(Vec<Expr>),
    Group(Vec<Alternative>),
    Repeat(Box<Expr>, Repetition),
    /// A repetition with a `?` after it.
    Lazy(Box<Expr>, Repetition),
    Label(Name, Box<Expr>),
    /// A template with its arguments.
    Apply(Name, Vec<Expr>),
    /// The items of `@any_order`.
    AnyOrder(Vec<Expr>),
    /// A part with the least and the most times that it comes.
    Count(Box<Expr>, u32, Option<u32>),
    /// `&x`, or `!x`.
    Guard {
        operand: Box<Expr>,
        is_negated: bool,
    },
    /// `~x`.
    AnyBut(Box<Expr>),
    Spacing(SpacingGuard),
    /// `@if`: a flag, and the value that it must have.
    If(Name, bool),
    /// A part with values for some flags.
    Set(Box<Expr>, Vec<(Name, bool)>),
}

impl Expr {
    /// The expressions directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Sequence(parts) | ExprKind::Apply(_, parts) | ExprKind::AnyOrder(parts) => {
                parts.iter().collect()
            }
            ExprKind::Group(choices) => choices.iter().map(|choice| &choice.body).collect(),
            ExprKind::Repeat(part, _)
            | ExprKind::Lazy(part, _)
            | ExprKind::Label(_, part)
            | ExprKind::Count(part, ..)
            | ExprKind::Guard { operand: part, .. }
            | ExprKind::AnyBut(part)
            | ExprKind::Set(part, _) => vec![part],
            _ => Vec::new(),
        }
    }
}

/// A guard on what is skipped before the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpacingGuard {
    /// There is a line break.
    NewLine,
    /// There is none.
    SameLine,
    /// There is nothing.
    Adjacent,
}

impl SpacingGuard {
    /// How it is written.
    pub fn word(self) -> &'static str {
        match self {
            Self::NewLine => "@new_line",
            Self::SameLine => "@same_line",
            Self::Adjacent => "@adjacent",
        }
    }
}

/// Text in quotes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// With its escapes decoded.
    pub text: String,
    /// Whether it has the suffix `i`.
    pub any_case: bool,
}

/// How often a part may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
}

impl Repetition {
    /// How it is written.
    pub fn sign(self) -> char {
        match self {
            Self::Optional => '?',
            Self::Star => '*',
            Self::Plus => '+',
        }
    }
}
