//! The parts of a grammar that a text can use, and productions that show which of them a node has used.
//!
//! A tree has no node for a group, an option or a hidden rule. But they can be recovered by parsing a node's children
//! with its rule. So a rule that makes a node is a *terminal* of these productions, as tokens and guards are, and each
//! production knows the part that it stands for:
//!
//! ```text
//! call = NAME "(" expr? ")";       call -> NAME "(" R ")"      the alternative
//!                                  R    -> <expr>              the option, present
//!                                  R    -> ε                   the option, absent
//! ```
//!
//! Parts are known by their place in the grammar's text. So all instances of a template share theirs.

use ll1gen::tooling::collections::Interner;
use ll1gen::tooling::{
    Expr, ExprKind, Grammar, Guard, Repetition, RuleId, Span, Symbol, TokenId, Wrapper,
};
use ll1gen_runtime::internal::Tally;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// An alternative of a rule or of a group.
    Alternative,
    /// The `x` of `x?` or `x*` is there.
    Present,
    /// It is left out.
    Absent,
    Token(TokenId),
}

/// What a terminal of the productions stands for.
#[derive(Clone, Copy)]
pub enum Terminal<'g> {
    Token(TokenId),
    /// A node of this rule.
    Node(RuleId),
    Guard(&'g Guard),
}

pub struct Parts<'g> {
    grammar: &'g Grammar,
    pub all: Interner<Part>,
    /// For each rule, the symbols of each production. The grammar's rules and alternatives keep their indices.
    pub productions: Vec<Vec<Vec<Symbol>>>,
    /// Beside each production, the index of its part.
    pub of_productions: Vec<Vec<Option<usize>>>,
    /// For each token, the index of its part.
    pub of_tokens: Vec<Option<usize>>,
    /// A symbol's token is an index into this. The grammar's tokens come first, and then its rules.
    pub terminals: Vec<Terminal<'g>>,
    /// Whether the expression at hand is written in the grammar, and an entry point reaches it.
    is_counted: bool,
}

impl<'g> Parts<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let tokens = grammar.token_ids().map(Terminal::Token);
        let mut parts = Self {
            grammar,
            all: Interner::default(),
            productions: vec![Vec::new(); grammar.rules.len()],
            of_productions: vec![Vec::new(); grammar.rules.len()],
            of_tokens: vec![None; grammar.tokens.len()],
            terminals: tokens
                .chain(grammar.rule_ids().map(Terminal::Node))
                .collect(),
            is_counted: true,
        };
        for id in grammar.token_ids() {
            if grammar.tokens[id].is_skipped && grammar.tokens[id].is_declared {
                parts.add_token(id);
            }
        }
        let is_used = grammar.used_rules();
        for id in grammar.rule_ids() {
            let rule = &grammar.rules[id];
            let is_written = matches!(rule.tally(), None | Some(Tally::Clause(..)));
            parts.is_counted = is_used[id.0] && is_written;
            for alternative in &rule.alternatives {
                let symbols = parts.symbols(&alternative.body);
                parts.add_production(
                    id,
                    symbols,
                    Some((alternative.body.span, Kind::Alternative)),
                );
            }
        }
        parts
    }

    fn add_token(&mut self, token: TokenId) {
        if self.is_counted {
            let (span, kind) = (self.grammar.tokens[token].span, Kind::Token(token));
            self.of_tokens[token.0] = Some(self.all.intern(Part { span, kind }));
        }
    }

    fn add_rule(&mut self) -> RuleId {
        self.productions.push(Vec::new());
        self.of_productions.push(Vec::new());
        RuleId(self.productions.len() - 1)
    }

    fn add_production(&mut self, rule: RuleId, symbols: Vec<Symbol>, part: Option<(Span, Kind)>) {
        let part = part.filter(|_| self.is_counted);
        let index = part.map(|(span, kind)| self.all.intern(Part { span, kind }));
        self.productions[rule.0].push(symbols);
        self.of_productions[rule.0].push(index);
    }

    fn symbols(&mut self, expr: &'g Expr) -> Vec<Symbol> {
        let symbol = match &expr.kind {
            &ExprKind::Symbol(Symbol::Token(token)) => {
                self.add_token(token);
                Symbol::Token(token)
            }
            &ExprKind::Symbol(Symbol::Rule(rule)) if self.grammar.rules[rule].is_hidden => {
                Symbol::Rule(rule)
            }
            ExprKind::Symbol(Symbol::Rule(rule)) => {
                Symbol::Token(TokenId(self.grammar.tokens.len() + rule.0))
            }
            ExprKind::Wrap(Wrapper::Guard(guard), _) => {
                self.terminals.push(Terminal::Guard(guard));
                Symbol::Token(TokenId(self.terminals.len() - 1))
            }
            ExprKind::Wrap(Wrapper::AnyBut(_), others) => {
                let was_counted = std::mem::replace(&mut self.is_counted, false);
                let symbols = self.symbols(others);
                self.is_counted = was_counted;
                return symbols;
            }
            ExprKind::Choice(choices) if choices.len() != 1 => Symbol::Rule(self.choice(choices)),
            ExprKind::Repeat(part, repetition) => {
                Symbol::Rule(self.repetition(part, *repetition, expr.span))
            }
            _ => {
                return expr
                    .parts()
                    .iter()
                    .flat_map(|part| self.symbols(part))
                    .collect();
            }
        };
        vec![symbol]
    }

    fn choice(&mut self, choices: &'g [Expr]) -> RuleId {
        let rule = self.add_rule();
        for choice in choices {
            let symbols = self.symbols(choice);
            self.add_production(rule, symbols, Some((choice.span, Kind::Alternative)));
        }
        rule
    }

    fn repetition(&mut self, part: &'g Expr, repetition: Repetition, span: Span) -> RuleId {
        let mut present = self.symbols(part);
        if repetition != Repetition::Optional {
            // Earley's algorithm takes linear time on left recursion, and quadratic time on right recursion.
            let list = self.add_rule();
            self.add_production(list, [&[Symbol::Rule(list)], &present[..]].concat(), None);
            self.add_production(list, present, None);
            if repetition == Repetition::Plus {
                return list;
            }
            present = vec![Symbol::Rule(list)];
        }
        let option = self.add_rule();
        self.add_production(option, present, Some((span, Kind::Present)));
        self.add_production(option, Vec::new(), Some((span, Kind::Absent)));
        option
    }
}
