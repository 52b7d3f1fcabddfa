//! The names of a plain grammar's symbols, for people and for JSON.

use ll1gen::tooling::collections::BitSet;
use ll1gen::tooling::{Notation, Plain, RuleId, Symbol, TokenId, printable};

use crate::course::table::columns;

/// A longer name is cut, since it may be printed on very many lines.
const MAX_NAME: usize = 120;

pub struct Symbols<'a> {
    pub plain: &'a Plain<'a>,
    rules: Vec<String>,
    tokens: Vec<String>,
}

impl<'a> Symbols<'a> {
    /// Names as the grammar's notation has them, safe for a terminal.
    pub fn for_people(plain: &'a Plain<'a>) -> Self {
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

    /// The same, but groups that are spelt alike are not numbered: a page can show where each one is.
    pub fn for_page(plain: &'a Plain<'a>) -> Self {
        let mut symbols = Self::for_people(plain);
        for (name, rule) in symbols.rules.iter_mut().zip(&plain.rules) {
            if let Some(part) = rule.part {
                *name = short(plain.part_text(part, false));
            }
        }
        symbols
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

    /// A FIRST set as one text.
    pub fn first(&self, set: &BitSet, is_nullable: bool) -> String {
        let mut names = self.set(set);
        names.extend(is_nullable.then_some("ε"));
        names.join(" ")
    }

    /// The symbols in a text, each the longest that fits. A literal may come without its quotes. The error is
    /// the first word that is no symbol.
    pub fn read<'t>(&self, text: &'t str) -> Result<Vec<Symbol>, &'t str> {
        let spellings = self.spellings();
        let is_letter = |own: char| own.is_alphanumeric() || own == '_';
        let needs_spaces = self.plain.grammar.notation == Notation::Ll;
        let mut symbols = Vec::new();
        let mut rest = text.trim_start();
        while let Some(word) = rest.split_whitespace().next() {
            let fits = |(spelling, _): &&(String, _)| {
                rest.strip_prefix(spelling).is_some_and(|after| {
                    !(needs_spaces && spelling.ends_with(is_letter) && after.starts_with(is_letter))
                })
            };
            let fitting = spellings.iter().filter(fits).rev();
            let (spelling, symbol) = fitting.max_by_key(|own| own.0.len()).ok_or(word)?;
            symbols.extend(symbol);
            rest = rest[spelling.len()..].trim_start();
        }
        Ok(symbols)
    }

    /// Of two that are alike, the earlier counts. The empty text has no symbol.
    fn spellings(&self) -> Vec<(String, Option<Symbol>)> {
        let mut spellings = Vec::new();
        for rule in self.plain.rule_ids() {
            let names = [
                self.rule(rule).to_string(),
                format!("<{}>", self.rule(rule)),
            ];
            spellings.extend(names.map(|name| (name, Some(Symbol::Rule(rule)))));
        }
        for token in columns(self.plain) {
            let mut names = vec![self.token(token).to_string()];
            if let Some(literal) = self.plain.grammar.tokens[token].literal() {
                names
                    .extend(["", "'", "\""].map(|quote| format!("{quote}{}{quote}", literal.text)));
            }
            spellings.extend(
                names
                    .into_iter()
                    .map(|name| (name, Some(Symbol::Token(token)))),
            );
        }
        spellings.push(("ε".into(), None));
        spellings.retain(|(spelling, _)| !spelling.is_empty());
        spellings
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

fn short(name: String) -> String {
    match name.char_indices().nth(MAX_NAME) {
        Some((cut, _)) => printable(&name[..cut]) + "…",
        None => printable(&name),
    }
}

pub fn or_empty(text: String) -> String {
    if text.is_empty() {
        "ε".to_string()
    } else {
        text
    }
}
