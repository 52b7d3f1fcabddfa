//! Applies the declarations that speak of rules and tokens: entry points, precedence and recovery.

use ll1gen_runtime::internal::TokenInfo;

use super::{Lowering, Meaning, duplicate, undefined};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::grammar::{
    Alternative, Fixity, Grammar, NodeId, Operator, RuleId, STEERS_LEXER, TokenId, quoted,
};
use crate::syntax::ast::{Expr, ExprKind, Item, Name};

impl Lowering<'_> {
    pub(super) fn apply_settings(&mut self, items: &[Item]) {
        let (mut level, mut has_start) = (0, false);
        for item in items {
            match item {
                Item::Start(names) => {
                    has_start = true;
                    names.iter().for_each(|name| self.entry(name));
                }
                Item::Precedence(fixity, symbols) => {
                    level += 1;
                    for symbol in symbols {
                        self.rank(
                            symbol,
                            Operator {
                                fixity: *fixity,
                                level,
                                span: symbol.span,
                            },
                        );
                    }
                }
                Item::Split(symbols) => {
                    for (token, span) in self.tokens_of(symbols) {
                        self.split(token, span);
                    }
                }
                Item::Contextual(symbols) => {
                    for (token, span) in self.tokens_of(symbols) {
                        self.make_contextual(token, span);
                    }
                }
                Item::Soft(symbols) => self
                    .tokens_of(symbols)
                    .into_iter()
                    .for_each(|(token, span)| self.soften(token, span)),
                Item::Layout(layout) => self.apply_layout(layout, items),
                Item::RecoverSync(symbols) => self.flag(symbols, TokenInfo::SYNC),
                Item::RecoverInsert(symbols) => self.flag(symbols, TokenInfo::INSERT),
                _ => {}
            }
        }
        match self.grammar.rules.first() {
            None => {
                let error =
                    Diagnostic::new(Code::Undefined, Span::default(), "the grammar has no rules");
                self.diagnostics.push(error.help(
                    "a rule is `name = ...;` in a `.ll` file, and `name -> ...` in a `.bnf` file",
                ));
            }
            Some(first) if !has_start => self.add_entry(RuleId(0), first.span),
            Some(_) => {}
        }
        self.check_combinations(self.options.get("lexer").copied());
    }

    fn entry(&mut self, name: &Name) {
        match self.meaning(&name.text, name.span) {
            Some(Meaning::Rule(rule)) if self.grammar.entries.contains(&rule) => {
                self.error(
                    Code::Duplicate,
                    name.span,
                    format!("`{}` is an entry point already", name.text),
                );
            }
            Some(Meaning::Rule(rule)) => self.add_entry(rule, name.span),
            Some(_) => self.error(
                Code::Misplaced,
                name.span,
                format!("`{}` is no rule, so it cannot be an entry point", name.text),
            ),
            None => {}
        }
    }

    fn add_entry(&mut self, rule: RuleId, span: Span) {
        if self.grammar.rules[rule].is_hidden {
            let name = &self.grammar.rules[rule].name;
            let error = Diagnostic::new(
                Code::Misplaced,
                span,
                format!("`{name}` makes no node, so it cannot be the root of a tree"),
            );
            self.diagnostics
                .push(error.help(format!("start from a rule such as `file = {name};`")));
        }
        self.grammar.entries.push(rule);
    }

    fn tokens_of(&mut self, symbols: &[Expr]) -> Vec<(TokenId, Span)> {
        symbols
            .iter()
            .filter_map(|symbol| Some((self.token_of(symbol)?, symbol.span)))
            .collect()
    }

    pub(super) fn token_of(&mut self, symbol: &Expr) -> Option<TokenId> {
        match &symbol.kind {
            ExprKind::Literal(literal) => self.find_literal(literal, symbol.span).or_else(|| {
                self.error(
                    Code::Unused,
                    symbol.span,
                    format!("no rule uses {}", quoted(&literal.text)),
                );
                None
            }),
            ExprKind::Name(name) => match self.meaning(name, symbol.span)? {
                Meaning::Token(token) => Some(token),
                _ => {
                    self.error(
                        Code::Misplaced,
                        symbol.span,
                        format!("`{name}` is not a token that rules can see"),
                    );
                    None
                }
            },
            _ => None,
        }
    }

    pub(super) fn flag(&mut self, symbols: &[Expr], flag: u32) {
        for (token, span) in self.tokens_of(symbols) {
            self.grammar.tokens[token].flags |= flag;
            if !self.grammar.tokens[token].flags & (TokenInfo::OPENS | TokenInfo::CLOSES) == 0 {
                self.error(
                    Code::Unsupported,
                    span,
                    "one token cannot both open and close a bracket",
                );
            }
        }
    }

    /// Gives a level to a token, or if there is none of that name, to the alternatives that have it.
    fn rank(&mut self, symbol: &Expr, operator: Operator) {
        if let ExprKind::Name(name) = &symbol.kind {
            let meaning = self.names.get(name.as_str()).map(|known| known.0);
            if !matches!(meaning, Some(Meaning::Token(_))) && self.rank_alternatives(name, operator)
            {
                return;
            }
            if let Some(Meaning::Rule(rule)) = meaning {
                if self.rank_rule(rule, operator) {
                    return;
                }
                let error = Diagnostic::new(
                    Code::Misplaced,
                    symbol.span,
                    format!("`{name}` is a rule, which has no level"),
                );
                return self.diagnostics.push(
                    error.help("name its alternative with `-> Name`, and declare that name"),
                );
            }
            if meaning.is_none() {
                let nodes = self
                    .grammar
                    .nodes
                    .iter()
                    .filter_map(|node| node.name.as_deref());
                return self.diagnostics.push(undefined(
                    name,
                    symbol.span,
                    nodes.chain(self.names.keys().copied()),
                ));
            }
        }
        if let Some(token) = self.token_of(symbol) {
            self.operator(token, operator);
        }
    }

    /// False if no alternative has the name.
    fn rank_alternatives(&mut self, name: &str, operator: Operator) -> bool {
        let Grammar { rules, nodes, .. } = &mut self.grammar;
        let has_name = |node: NodeId| nodes[node].name.as_deref() == Some(name);
        let mut is_found = false;
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if alternative.node.is_some_and(has_name) {
                is_found = true;
                set_level(alternative, operator, self.diagnostics);
            }
        }
        is_found
    }

    /// Ranks a rule that is one operator, as `call = callee:e arguments` is. False if it is its own operand or has none.
    fn rank_rule(&mut self, id: RuleId, operator: Operator) -> bool {
        let rule = &mut self.grammar.rules[id];
        let mut callees = Vec::new();
        rule.symbols(|symbol, _| callees.extend(symbol.rule()));
        if rule.is_hidden || callees.is_empty() || callees.contains(&id) {
            return false;
        }
        for alternative in &mut rule.alternatives {
            set_level(alternative, operator, self.diagnostics);
        }
        true
    }

    fn operator(&mut self, token: TokenId, operator: Operator) {
        let position = |fixity| {
            if matches!(fixity, Fixity::Prefix | Fixity::Postfix) {
                fixity
            } else {
                Fixity::Left
            }
        };
        let operators = &mut self.grammar.tokens[token].operators;
        match operators
            .iter()
            .find(|other| position(other.fixity) == position(operator.fixity))
        {
            Some(first) => {
                let error = duplicate("this operator's precedence", operator.span, first.span);
                let help = if first.span.file == operator.span.file {
                    "to rank it otherwise in one alternative, name that with `-> Name`, and declare the name"
                } else {
                    "to add to a level of another file, import that file, and repeat one of the level's operators with the same spelling and the same first word"
                };
                self.diagnostics.push(error.help(help));
            }
            None => operators.push(operator),
        }
    }

    fn soften(&mut self, token: TokenId, span: Span) {
        match self.grammar.tokens[token].literal() {
            Some(_) => self.grammar.tokens[token].soft = Some(span),
            None => self.error(
                Code::Misplaced,
                span,
                "only a literal can be a soft keyword",
            ),
        }
    }

    fn check_combinations(&mut self, contextual: Option<Span>) {
        self.check_split_openers();
        for token in &self.grammar.tokens {
            if let Some(span) = token
                .soft
                .filter(|_| token.flags & TokenInfo::CONTEXTUAL != 0)
            {
                let message = "a token cannot be both `soft` and `contextual`";
                self.diagnostics
                    .push(Diagnostic::new(Code::Unsupported, span, message));
            }
            if let Some(span) = token.soft.filter(|_| token.flags & STEERS_LEXER != 0) {
                let error = Diagnostic::new(
                    Code::Unsupported,
                    span,
                    "a soft keyword cannot switch modes, or be named by `layout`",
                );
                self.diagnostics.push(error.note(
                    "the lexer would have to act before the parser knows whether it is a name",
                ));
            }
        }
        if let (Some(span), Some(token)) = (
            contextual.filter(|_| self.grammar.contextual),
            self.grammar.supplied_token(),
        ) {
            let error = Diagnostic::new(
                Code::Unsupported,
                span,
                "a lexer of your own cannot be contextual",
            );
            self.diagnostics
                .push(error.there(token.span, "this token has no pattern"));
        }
    }
}

fn set_level(alternative: &mut Alternative, operator: Operator, diagnostics: &mut Diagnostics) {
    if let Some(first) = alternative.operator.replace(operator) {
        diagnostics.push(duplicate(
            "this alternative's precedence",
            operator.span,
            first.span,
        ));
    }
}
