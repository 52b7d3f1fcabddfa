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

use std::collections::HashMap;

use ll1gen::tooling::collections::Interner;
use ll1gen::tooling::{
    Expr, ExprKind, Grammar, Guard, Notation, Repetition, RuleId, Span, Symbol, TokenId, Wrapper,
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
    /// Beside each production, the indices of its parts.
    pub of_productions: Vec<Vec<Vec<usize>>>,
    /// For the rule of each `@any_order`, the rule of each optional clause, and the part for leaving that clause out.
    pub of_groups: HashMap<RuleId, Vec<(RuleId, usize)>>,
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
            of_groups: HashMap::new(),
            of_tokens: vec![None; grammar.tokens.len()],
            terminals: tokens
                .chain(grammar.rule_ids().map(Terminal::Node))
                .collect(),
            is_counted: true,
        };
        for id in grammar.token_ids() {
            if grammar.tokens[id].is_skipped
                && grammar.tokens[id].is_declared
                && grammar.notation == Notation::Ll
            {
                parts.add_token(id);
            }
        }
        let is_used = grammar.used_rules();
        for id in grammar.rule_ids().filter(|id| is_used[id.0]) {
            parts.add_optional_clauses(id);
        }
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

    fn add_optional_clauses(&mut self, rule: RuleId) {
        let Some(Tally::End(group)) = self.grammar.rules[rule].tally() else {
            return;
        };
        let clauses = self.grammar.groups[usize::from(group)].clauses.iter();
        let optional = clauses
            .filter(|clause| !clause.is_required())
            .map(|clause| {
                let span = self.grammar.rules[clause.rule].alternatives[0].body.span;
                (
                    clause.rule,
                    self.all.intern(Part {
                        span,
                        kind: Kind::Absent,
                    }),
                )
            });
        self.of_groups.insert(rule, optional.collect());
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
        self.of_productions[rule.0].push(Vec::from_iter(index));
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
            ExprKind::Choice(choices) => Symbol::Rule(self.choice(choices)),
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
        // An `@any_order` that is left out leaves out all of its clauses.
        let groups = present
            .iter()
            .filter_map(|symbol| self.of_groups.get(&symbol.rule()?));
        let clauses = Vec::from_iter(
            groups
                .flatten()
                .map(|&(_, part)| part)
                .filter(|_| present.len() == 1),
        );
        let option = self.add_rule();
        self.add_production(option, present, Some((span, Kind::Present)));
        self.add_production(option, Vec::new(), Some((span, Kind::Absent)));
        self.of_productions[option.0][1].extend(clauses);
        option
    }
}
