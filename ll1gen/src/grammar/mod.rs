//! The grammar as written, with names resolved to typed ids and templates expanded.

mod lower;
pub mod plain;
mod print;

use std::collections::BTreeMap;

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::Hir;

use crate::base::id;
use crate::base::source::Span;
use crate::syntax::Notation;
pub use crate::syntax::ast::{Fixity, Literal, Repetition};
pub use lower::lower;
pub use print::quoted;

id! {
    /// The same number as the token's kind in the tables.
    TokenId
}
id! {
    /// An index into [`Grammar::rules`].
    RuleId
}
id! {
    /// A kind of node: a rule or a named alternative.
    NodeId
}

/// The flags of a token that changes how the text after it is read.
pub const STEERS_LEXER: u8 =
    TokenInfo::PUSH | TokenInfo::POP | TokenInfo::OPENS | TokenInfo::CLOSES;

impl TokenId {
    /// The end of input.
    pub const END: Self = Self(ll1gen_runtime::internal::END as usize);
    /// Text that is no token.
    pub const UNKNOWN: Self = Self(ll1gen_runtime::internal::UNKNOWN as usize);
}

/// What ll1gen does with a grammar that gives some sentence several trees.
///
/// ```
/// use ll1gen::{Ambiguity, Builder};
///
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// std::fs::write("groups.ll", "groups = group+; group = 'x'+;")?;
/// assert!(Builder::new().ambiguity(Ambiguity::Error).generate("groups.ll").is_err());
/// assert!(Builder::new().ambiguity(Ambiguity::First).generate("groups.ll").is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// An ambiguity that ll1gen finds is an error, unless `@prefer` settles it.
    #[default]
    Error,
    /// The tree is the one that a backtracking parser would find first. This implies any lookahead.
    First,
}

/// A grammar whose names are resolved.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// How it was written.
    pub notation: Notation,
    /// The end of input and unknown text come first, and skipped tokens last.
    pub tokens: Vec<Token>,
    /// In the order of the text, and then the instances of recursive templates.
    pub rules: Vec<Rule>,
    /// In the order of their rules.
    pub nodes: Vec<Node>,
    /// The rules that a parse can start from.
    pub entries: Vec<RuleId>,
    /// The first is `default`.
    pub modes: Vec<String>,
    /// The most tokens that a decision looks at in the tables.
    pub lookahead: usize,
    /// Whether the parser decides while parsing whatever the tables cannot.
    pub has_any_lookahead: bool,
    /// What a sentence with several trees is.
    pub ambiguity: Ambiguity,
    /// Where the value of each option is written.
    pub option_values: BTreeMap<String, Span>,
    /// Whether only the tokens that the parser can take compete.
    pub contextual: bool,
    /// Whether a byte-order mark at the very start of a text is passed over.
    pub skips_byte_order_mark: bool,
    /// Whether a literal in any case matches only other cases of ASCII letters.
    pub has_ascii_case: bool,
    /// The newline, indent and dedent tokens.
    pub layout: Option<[TokenId; 3]>,
    /// Each `@prefer` that is part of a rule. Its span is its identity.
    pub prefers: Vec<Span>,
    /// The same for `@commit`.
    pub commits: Vec<Span>,
    /// The messages of `@error`.
    pub messages: Vec<String>,
}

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
    /// Its `///` comment.
    pub docs: String,
    /// What it matches.
    pub pattern: Pattern,
    /// Whether the parser passes over it.
    pub is_skipped: bool,
    /// Of two patterns that match the same text, the higher wins.
    pub priority: i32,
    /// Where that number is written, if it is.
    pub priority_span: Option<Span>,
    /// An index into [`Grammar::modes`].
    pub mode: usize,
    /// The mode that it pushes, if `flags` says that it does.
    pub pushes: usize,
    /// The runtime's `TokenInfo` flags.
    pub flags: u8,
    /// Where it is declared `soft`.
    pub soft: Option<Span>,
    /// Its precedence levels: as a prefix, an infix and a postfix operator at most.
    pub operators: Vec<Operator>,
}

/// What a token matches.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// The runtime makes it: the end of input, unknown text, or a layout token.
    BuiltIn,
    /// The user's own lexer makes it.
    Supplied,
    /// One text.
    Literal(Literal),
    /// A regular expression.
    Regex(Hir),
    /// An opener, and all up to its closer.
    Block(Block),
}

/// A `nested` or `delimited` token.
#[derive(Clone, Debug)]
pub struct Block {
    /// The opener, cut around its groups.
    pub opener: Vec<Hir>,
    /// Pieces of text, each followed by a part of the opener or by nothing.
    pub closer: Vec<(String, Option<usize>)>,
    /// The text that opens an inner level; empty if there are none.
    pub nests: String,
}

/// A token's place in one precedence declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub fixity: Fixity,
    /// From 1, loosest first.
    pub level: usize,
    pub span: Span,
}

/// A rule, or an instance of a recursive template.
#[derive(Clone, Debug)]
pub struct Rule {
    /// For an instance, this includes the arguments.
    pub name: String,
    /// Its name in its definition.
    pub span: Span,
    /// In a `.ll` file, the whole definition.
    pub extent: Span,
    /// Its `///` comment.
    pub docs: String,
    /// Whether it makes no node.
    pub is_hidden: bool,
    /// Whether it has `@lookahead(any)`, or uses a template that has.
    pub has_any_lookahead: bool,
    /// In the order of the text.
    pub alternatives: Vec<Alternative>,
}

/// One of a rule's own alternatives.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches.
    pub body: Expr,
    /// `None` in a hidden rule.
    pub node: Option<NodeId>,
    /// An index into [`Grammar::messages`].
    pub error: Option<usize>,
}

/// A kind of node.
#[derive(Clone, Debug)]
pub struct Node {
    /// The rule that makes it.
    pub rule: RuleId,
    /// `None` for the rule's unnamed alternatives.
    pub name: Option<String>,
    /// Its name in the grammar, or else its rule's.
    pub span: Span,
    /// Its `///` comment.
    pub docs: String,
}

/// What a name or a literal in a rule stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
}

impl Symbol {
    /// The rule, if it is one.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Token(_) => None,
        }
    }
}

/// At most `limits::EXPANDED_NESTING` deep, so code may recurse on it.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it matches.
    pub kind: ExprKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms of an expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// One symbol.
    Symbol(Symbol),
    /// Parts in a row; with none, the empty text.
    Sequence(Vec<Expr>),
    /// One of several parts.
    Choice(Vec<Expr>),
    /// A part with `?`, `*` or `+`.
    Repeat(Box<Expr>, Repetition),
    /// A part with something said of it.
    Wrap(Wrapper, Box<Expr>),
}

/// What can be said of an expression without changing what it derives.
#[derive(Clone, Debug)]
pub enum Wrapper {
    /// It has a label.
    Label(String),
    /// It opens with the `@prefer` at this span.
    Prefer(Span),
    /// It opens with the `@commit` at this span.
    Commit(Span),
    /// It is the expansion of a template.
    Template,
}

impl Expr {
    /// The expressions directly inside it.
    pub fn parts(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Symbol(_) => &[],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(part, _) | ExprKind::Wrap(_, part) => std::slice::from_ref(part),
        }
    }

    /// Calls `visit` on this expression and all inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    /// The expression under any wrappers.
    pub fn bare(&self) -> &Expr {
        if let ExprKind::Wrap(_, inner) = &self.kind {
            inner.bare()
        } else {
            self
        }
    }

    /// Whether it opens with `@prefer` or `@commit`.
    pub fn is_preferred(&self) -> bool {
        match &self.kind {
            ExprKind::Wrap(wrapper, inner) => {
                matches!(wrapper, Wrapper::Prefer(_) | Wrapper::Commit(_)) || inner.is_preferred()
            }
            _ => false,
        }
    }

    /// The symbols, if it matches exactly one of some symbols.
    pub fn choice_of_symbols(&self) -> Option<Vec<Symbol>> {
        match &self.bare().kind {
            ExprKind::Symbol(symbol) => Some(vec![*symbol]),
            ExprKind::Choice(parts) => parts
                .iter()
                .map(Self::choice_of_symbols)
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat()),
            _ => None,
        }
    }
}

impl Rule {
    /// Calls `visit` on each use of a symbol.
    pub fn symbols(&self, mut visit: impl FnMut(Symbol, Span)) {
        for alternative in &self.alternatives {
            alternative.body.walk(&mut |expr| {
                if let ExprKind::Symbol(symbol) = expr.kind {
                    visit(symbol, expr.span);
                }
            });
        }
    }
}

impl Block {
    /// The parts of the opener that the lexer must find again: those up to the last that the closer repeats.
    pub fn parts_to_find(&self) -> &[Hir] {
        &self.opener[..self
            .closer
            .iter()
            .filter_map(|piece| piece.1)
            .max()
            .map_or(0, |last| last + 1)]
    }
}

impl Token {
    /// Its one text, if it has just one.
    pub fn literal(&self) -> Option<&Literal> {
        if let Pattern::Literal(literal) = &self.pattern {
            Some(literal)
        } else {
            None
        }
    }
}

impl Grammar {
    /// Every token.
    pub fn token_ids(&self) -> impl Iterator<Item = TokenId> + use<> {
        (0..self.tokens.len()).map(TokenId)
    }

    /// Every rule.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// Whether the parser may make a rule's decisions while parsing.
    pub fn is_unbounded(&self, rule: RuleId) -> bool {
        self.has_any_lookahead
            || self.ambiguity == Ambiguity::First
            || self.rules[rule].has_any_lookahead
    }

    /// For each rule, the rules that it names.
    pub fn calls(&self) -> Vec<Vec<usize>> {
        let callees = |rule: &Rule| {
            let mut callees = Vec::new();
            rule.symbols(|symbol, _| callees.extend(symbol.rule().map(|callee| callee.0)));
            callees
        };
        self.rules.iter().map(callees).collect()
    }

    /// For each rule, whether an entry point reaches it.
    pub fn used_rules(&self) -> Vec<bool> {
        crate::base::graph::reachable(&self.calls(), self.entries.iter().map(|entry| entry.0))
    }

    /// A token that only the user's own lexer can make, if there is one.
    pub fn supplied_token(&self) -> Option<&Token> {
        self.tokens
            .iter()
            .find(|token| matches!(token.pattern, Pattern::Supplied))
    }

    /// A node's kind in the tables, where the error node comes between the tokens and the rest.
    pub fn node_kind(&self, node: NodeId) -> u16 {
        (self.tokens.len() + 1 + node.0) as u16
    }

    /// A rule's kinds of node.
    pub fn nodes_of(&self, rule: RuleId) -> impl Iterator<Item = NodeId> + use<> {
        (self.nodes.partition_point(|node| node.rule < rule)
            ..self.nodes.partition_point(|node| node.rule <= rule))
            .map(NodeId)
    }

    /// The kinds of some tokens and visible rules, as inclusive ranges.
    pub fn kind_ranges(&self, symbols: &[Symbol]) -> Vec<(u16, u16)> {
        let mut kinds = Vec::new();
        for symbol in symbols {
            match *symbol {
                Symbol::Token(token) => kinds.push(token.0 as u16),
                Symbol::Rule(rule) => {
                    kinds.extend(self.nodes_of(rule).map(|node| self.node_kind(node)))
                }
            }
        }
        kinds.sort_unstable();
        kinds
            .chunk_by(|a, b| a + 1 == *b)
            .map(|range| (range[0], range[range.len() - 1]))
            .collect()
    }
}
