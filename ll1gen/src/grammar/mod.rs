//! The grammar as written, with names resolved to typed ids and templates expanded.

mod clauses;
mod entries;
mod expr;
pub mod looks;
mod lower;
pub mod plain;
mod print;
mod token;

use std::borrow::Cow;
use std::collections::BTreeMap;

use ll1gen_runtime::internal::{Spacing, Tally, TokenInfo};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::id;
use crate::base::source::Span;
use crate::syntax::Notation;
pub use crate::syntax::ast::{Fixity, Literal, Repetition, SpacingGuard};
pub use clauses::{Clause, ClauseGroup};
pub use expr::{Expr, ExprKind, Guard, Symbol, Wrapper};
pub use lower::{OPTIONS, lower};
pub use print::quoted;
pub use token::{
    Anchor, Block, Branch, CloserPiece, Decoding, Operator, Pattern, STEERS_LEXER, Token, Value,
};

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
    /// As `Error` with any lookahead, but an ambiguity that ll1gen does not find may get any of its trees.
    /// That lets more alternatives share their common prefix, which makes a large grammar's parser faster.
    Unordered,
}

/// A grammar whose names are resolved.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// How it was written.
    pub notation: Notation,
    /// Whether a literal is printed in quotes. In a `.bnf` file that is needed only beside the brackets of EBNF.
    pub quotes_literals: bool,
    /// The end of input and unknown text come first, and skipped tokens last.
    pub tokens: Vec<Token>,
    /// In the order of the text, then the instances of recursive templates and the rules of `@any_order`, and then the
    /// copies for flags.
    pub rules: Vec<Rule>,
    /// In the order of their rules.
    pub nodes: Vec<Node>,
    /// The rules that a parse can start from.
    pub entries: Vec<RuleId>,
    /// The first is `default`.
    pub modes: Vec<String>,
    /// The index of the mode in which a text starts.
    pub start_mode: usize,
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
    /// Whether the token that is declared first wins a tie.
    pub has_ordered_tokens: bool,
    /// Whether a byte-order mark at the very start of a text is passed over.
    pub skips_byte_order_mark: bool,
    /// Whether Unicode's line and paragraph separators are line breaks for the guards on spacing.
    pub has_unicode_lines: bool,
    /// Whether a literal in any case matches only other cases of ASCII letters.
    pub has_ascii_case: bool,
    /// Whether its module has a model.
    pub has_model: bool,
    /// Whether the scanner of its external tokens hears of nodes, and not only of tokens.
    pub tells_nodes: bool,
    /// The newline, indent and dedent tokens.
    pub layout: Option<[TokenId; 3]>,
    /// Each `@prefer` that is part of a rule. Its span is its identity.
    pub prefers: Vec<Span>,
    /// The same for `@commit`.
    pub commits: Vec<Span>,
    /// Where a guard is written, if any rule has one.
    pub first_guard: Option<Span>,
    /// How many spacings its guards tell apart.
    pub spacings: usize,
    /// Each flag's name and its declaration.
    pub flags: Vec<Flag>,
    /// If it has flags, the rules before they were copied for each setting.
    pub rules_with_flags: Vec<Rule>,
    /// If it has flags, each rule's copy in which the leading ones are off. That is the rule of its operands.
    pub operand_rules: Vec<RuleId>,
    /// The messages of `@error`.
    pub messages: Vec<String>,
    /// The uses of `@any_order`.
    pub groups: Vec<ClauseGroup>,
}

/// A flag that rules can set and test.
#[derive(Clone, Debug)]
pub struct Flag {
    /// Its name.
    pub name: String,
    /// That name in its declaration.
    pub span: Span,
    /// Its value at an entry point.
    pub is_on: bool,
    /// Whether it is off again for each call that does not come first in its alternative.
    pub is_leading: bool,
}

/// A rule, an instance of a recursive template, a part of `@any_order`, or a copy of any of those for a setting of the
/// flags.
#[derive(Clone, Debug)]
pub struct Rule {
    /// For an instance, this includes the arguments; for a copy, the settings.
    pub name: String,
    /// The rule that it is a copy of, or else itself.
    pub original: RuleId,
    /// What `@shown` calls it.
    pub shown: Option<String>,
    /// What `@value` makes of its token in the model, if it is a choice of tokens.
    pub value: Option<Value>,
    /// Its name in its definition.
    pub span: Span,
    /// In a `.ll` file, the whole definition.
    pub extent: Span,
    /// The `override` that defines it, if one does, and each `extend` that adds to it.
    pub changes: Vec<Span>,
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
    /// What its end counts, in a rule that `@any_order` stands for.
    pub tally: Option<Tally>,
    /// Where it is marked `@transparent`.
    pub transparent: Option<Span>,
    /// The level that a declaration gives it by its name.
    pub operator: Option<Operator>,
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

impl Grammar {
    /// Every token.
    pub fn token_ids(&self) -> impl Iterator<Item = TokenId> + use<> {
        (0..self.tokens.len()).map(TokenId)
    }

    /// Every rule.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// The grammar with each rule once, and its flags still in it. Its nodes are the same.
    pub fn before_copying(&self) -> Cow<'_, Self> {
        if self.rules_with_flags.is_empty() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self {
            rules: self.rules_with_flags.clone(),
            ..self.clone()
        })
    }

    /// The rule that ranks a rule's operators: itself, unless a leading flag is on in it.
    pub(crate) fn operand_rule(&self, rule: RuleId) -> RuleId {
        self.operand_rules.get(rule.0).copied().unwrap_or(rule)
    }

    /// How many symbols the parser tells apart: each token at each spacing. The first are the tokens.
    pub(crate) fn columns(&self) -> usize {
        self.tokens.len() * self.spacings
    }

    /// The column of a token at a spacing.
    pub(crate) fn column(&self, token: TokenId, spacing: Spacing) -> TokenId {
        let index = Some(spacing as usize).filter(|&index| index < self.spacings);
        TokenId(token.0 + index.unwrap_or(0) * self.tokens.len())
    }

    /// The token in a column, and its spacing.
    pub fn in_column(&self, column: TokenId) -> (TokenId, Spacing) {
        let count = self.tokens.len();
        (TokenId(column.0 % count), Spacing::ALL[column.0 / count])
    }

    /// Whether `layout` names a token with `after`.
    pub(crate) fn has_offside_blocks(&self) -> bool {
        self.tokens
            .iter()
            .any(|token| token.flags & TokenInfo::OPENS_OFFSIDE_BLOCK != 0)
    }

    /// A token that `split`, `contextual` or `external` names, if there is one.
    pub fn guided_token(&self) -> Option<&Token> {
        self.tokens
            .iter()
            .find(|token| token.flags & (TokenInfo::SPLIT | TokenInfo::CONTEXTUAL) != 0)
    }

    /// The literals that an end of a split token's text can begin with, so that what is left is made of such literals
    /// too. They must be in all of the token's modes. Each comes with what is left, and the longest is first.
    pub fn first_parts<'t>(&self, split: TokenId, text: &'t str) -> Vec<(TokenId, &'t str)> {
        let part = |id: TokenId| {
            let token = &self.tokens[id];
            let literal = token
                .literal()
                .filter(|literal| !literal.any_case && !literal.text.is_empty())?;
            let rest = text
                .strip_prefix(&literal.text)
                .filter(|_| token.is_in_modes_of(&self.tokens[split]) && !token.is_skipped)?;
            // The text is short, so this recursion is too.
            (rest.is_empty() || !self.first_parts(split, rest).is_empty()).then_some((id, rest))
        };
        let mut parts: Vec<_> = self.token_ids().filter_map(part).collect();
        parts.sort_by_key(|(_, rest)| rest.len());
        parts
    }

    /// The levels of all tokens and alternatives.
    pub fn operators(&self) -> impl Iterator<Item = &Operator> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let of_tokens = self.tokens.iter().flat_map(|token| &token.operators);
        of_tokens.chain(alternatives.flat_map(|alternative| &alternative.operator))
    }

    /// Whether the parser may make a rule's decisions while parsing.
    pub fn is_unbounded(&self, rule: RuleId) -> bool {
        self.has_any_lookahead
            || self.ambiguity != Ambiguity::Error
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

    /// The tokens that `external` names.
    pub fn externals(&self) -> impl Iterator<Item = TokenId> {
        self.token_ids().filter(|&id| self.tokens[id].is_external())
    }

    pub(crate) fn has_externals(&self) -> bool {
        self.externals().next().is_some()
    }

    /// Whether it has a scanner that hears of nodes.
    pub(crate) fn has_node_listener(&self) -> bool {
        self.tells_nodes && self.has_externals()
    }

    /// A token that only the user's own lexer can make, if there is one.
    pub fn supplied_token(&self) -> Option<&Token> {
        self.patternless_tokens().find(|token| !token.is_external())
    }

    /// Whether a text can be lexed with this grammar alone, without a lexer or a scanner of the user's.
    pub fn has_all_patterns(&self) -> bool {
        self.patternless_tokens().next().is_none()
    }

    /// Whether its module can parse a text only with a lexer or a scanner of the user's.
    pub(crate) fn needs_users_code(&self) -> bool {
        self.supplied_token().is_some() || self.has_externals()
    }

    fn patternless_tokens(&self) -> impl Iterator<Item = &Token> {
        let tokens = self.tokens.iter();
        tokens.filter(|token| matches!(token.pattern, Pattern::Supplied))
    }

    /// Checks that the generated lexer can read a text, if need be with a scanner beside it.
    ///
    /// # Errors
    /// If a token that is not external has no pattern.
    pub fn require_lexer(&self) -> Result<(), Diagnostic> {
        self.supplied_token().map_or(Ok(()), |token| {
            let message = format!(
                "`{}` has no pattern, so only a lexer of your own can read this language",
                token.name
            );
            Err(Diagnostic::new(Code::Unsupported, token.span, message)
                .help("give it a pattern, or generate a module and pass your tokens to `parse_tokens`"))
        })
    }

    /// Checks that a text can be lexed with this grammar alone.
    ///
    /// # Errors
    /// If a token has no pattern.
    pub fn require_patterns(&self) -> Result<(), Diagnostic> {
        self.require_lexer()?;
        let Some(Token { name, span, .. }) = self.patternless_tokens().next() else {
            return Ok(());
        };
        let message =
            format!("`{name}` is external, and its scanner is Rust code that cannot be run here");
        let help = format!("give it a pattern to fall back on: `token {name} = /.../;`");
        Err(Diagnostic::new(Code::Unsupported, *span, message).help(help))
    }

    /// The `@value` of a token or rule.
    pub(crate) fn value_of(&self, symbol: Symbol) -> Option<&Value> {
        match symbol {
            Symbol::Token(token) => self.tokens[token].value.as_ref(),
            Symbol::Rule(rule) => self.rules[rule].value.as_ref(),
        }
    }

    /// The alternatives that make a kind of node.
    pub(crate) fn alternatives_of(
        &self,
        node: NodeId,
    ) -> impl Iterator<Item = &Alternative> + Clone {
        let alternatives = self.rules[self.nodes[node].rule].alternatives.iter();
        alternatives.filter(move |alternative| alternative.node == Some(node))
    }

    /// A node's kind in the tables, where the error node comes between the tokens and the rest.
    pub fn node_kind(&self, node: NodeId) -> u16 {
        (self.tokens.len() + 1 + node.0) as u16
    }

    /// What messages call a kind of node: its alternative's name, or else its rule's.
    pub fn node_name(&self, node: NodeId) -> &str {
        let node = &self.nodes[node];
        node.name.as_ref().unwrap_or(&self.rules[node.rule].name)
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
        kinds_to_ranges(kinds)
    }
}

/// Some kinds as inclusive ranges.
pub fn kinds_to_ranges(mut kinds: Vec<u16>) -> Vec<(u16, u16)> {
    kinds.sort_unstable();
    kinds
        .chunk_by(|a, b| a + 1 == *b)
        .map(|range| (range[0], range[range.len() - 1]))
        .collect()
}
