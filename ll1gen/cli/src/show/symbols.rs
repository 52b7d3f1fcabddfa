//! The names of a plain grammar's symbols, for people and for JSON.

use ll1gen::tooling::collections::BitSet;
use ll1gen::tooling::{Plain, RuleId, Symbol, TokenId, printable};

/// A longer name is cut, since it may be printed on very many lines.
const MAX_NAME: usize = 120;

pub struct Symbols<'a> {
    plain: &'a Plain<'a>,
    rules: Vec<String>,
    tokens: Vec<String>,
}

impl<'a> Symbols<'a> {
    /// Names as the grammar's notation has them, safe for a terminal.
    pub fn for_people(plain: &'a Plain<'a>) -> Self {
        let short = |name: String| match name.char_indices().nth(MAX_NAME) {
            Some((cut, _)) => printable(&name[..cut]) + "…",
            None => printable(&name),
        };
        let tokens = plain
            .grammar
            .token_ids()
            .map(|token| plain.grammar.token_text(token));
        Self {
            plain,
            rules: plain.names().into_iter().map(short).collect(),
            tokens: tokens.map(short).collect(),
        }
    }

    pub fn for_json(plain: &'a Plain<'a>) -> Self {
        Self {
            plain,
            rules: plain.names(),
            tokens: plain
                .grammar
                .tokens
                .iter()
                .map(|token| token.name.clone())
                .collect(),
        }
    }

    pub fn rule(&self, rule: RuleId) -> &str {
        &self.rules[rule]
    }

    pub fn token(&self, token: TokenId) -> &str {
        &self.tokens[token]
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) => self.rule(rule),
        }
    }

    /// The names in a set, in the grammar's order, with the end of input last.
    pub fn set(&self, set: &BitSet) -> Vec<&str> {
        let mut names: Vec<_> = set.iter().map(|token| self.token(TokenId(token))).collect();
        names.rotate_left(usize::from(set.contains(TokenId::END.0)));
        names
    }

    pub fn word(&self, tokens: &[TokenId]) -> Vec<&str> {
        tokens.iter().map(|&token| self.token(token)).collect()
    }

    pub fn right_side(&self, rule: RuleId, production: usize) -> Vec<&str> {
        self.plain.rules[rule].productions[production]
            .symbols
            .iter()
            .map(|&symbol| self.symbol(symbol))
            .collect()
    }

    /// A right side as one text.
    pub fn body(&self, rule: RuleId, production: usize) -> String {
        or_empty(self.right_side(rule, production).join(" "))
    }

    pub fn production(&self, rule: RuleId, production: usize) -> String {
        format!("{} -> {}", self.rule(rule), self.body(rule, production))
    }
}

pub fn or_empty(text: String) -> String {
    if text.is_empty() {
        "ε".to_string()
    } else {
        text
    }
}
