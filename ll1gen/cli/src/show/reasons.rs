//! Why a token is in a set, and a production in a cell, in words.

use ll1gen::tooling::{RuleId, Symbol, TokenId, Written};

use super::columns;
use super::symbols::Symbols;
use crate::course::growth::{Addition, Growth, Set, Source, first_of};

pub struct Reasons<'a> {
    pub written: &'a Written<'a>,
    pub symbols: &'a Symbols<'a>,
    pub growth: &'a Growth,
}

impl Set {
    pub fn name(self) -> &'static str {
        match self {
            Self::First => "FIRST",
            Self::Follow => "FOLLOW",
        }
    }
}

impl Reasons<'_> {
    /// How one sort of set grows: a heading, a row for each addition, and one for the last round.
    pub fn steps(&self, set: Set) -> Vec<Vec<String>> {
        let mut rows = vec![columns::row(["round", "set", "gains", "by", "because"])];
        let mut last_round = None;
        for addition in self.growth.additions.iter().filter(|own| own.set == set) {
            let round = match (last_round.replace(addition.round), addition.round) {
                (last, round) if last == Some(round) => String::new(),
                (_, 0) => "start".to_string(),
                (_, round) => round.to_string(),
            };
            let mut gains = self.symbols.word(&addition.tokens);
            gains.rotate_left(usize::from(addition.tokens.first() == Some(&TokenId::END)));
            gains.extend((addition.source == Source::Empty).then_some("ε"));
            let name = self.set(set, addition.rule);
            rows.push(vec![
                round,
                name,
                gains.join(" "),
                self.production(addition),
                self.reason(addition),
            ]);
        }
        let last = self.growth.last_rounds[set as usize].to_string();
        rows.push(columns::row([&last, "no change"]));
        rows
    }

    /// Why a cell of the LL(1) table has each of its productions, or none.
    pub fn cell(&self, rule: RuleId, token: TokenId) -> Vec<String> {
        let (name, next) = (self.symbols.rule(rule), self.symbols.token(token));
        let mut lines = Vec::new();
        for (index, production) in self.written.plain.rules[rule]
            .productions
            .iter()
            .enumerate()
        {
            let (first, is_nullable) = first_of(self.written, &production.symbols);
            let (reason, source) = if first.contains(token.0) {
                let starts =
                    |symbol: &&Symbol| first_of(self.written, &[**symbol]).0.contains(token.0);
                let inner = production
                    .symbols
                    .iter()
                    .find(starts)
                    .and_then(|symbol| symbol.rule());
                let body = self.symbols.body(rule, index);
                (
                    format!("{next} is in FIRST({body})"),
                    inner.map(|inner| (Set::First, inner)),
                )
            } else if is_nullable && self.written.follow(rule).contains(token.0) {
                let reason = format!("it can be empty, and {next} is in FOLLOW({name})");
                (reason, Some((Set::Follow, rule)))
            } else {
                continue;
            };
            let production = self.symbols.production(rule, index);
            lines.push(format!("{production} is in the cell, because {reason}"));
            for addition in source
                .into_iter()
                .flat_map(|(set, rule)| self.growth.history(set, rule, token))
            {
                let by = addition
                    .production
                    .map(|_| format!(" by {}", self.production(addition)));
                let (set, reason) = (self.set(addition.set, addition.rule), self.reason(addition));
                lines.push(format!(
                    "  {set} has {next}{}: {reason}",
                    by.unwrap_or_default()
                ));
            }
        }
        if lines.is_empty() {
            let also = match self.written.is_nullable(rule) {
                true => format!("nor in FOLLOW({name})"),
                false => format!("and {name} cannot be empty"),
            };
            lines.push(format!(
                "the cell is empty: {next} is not in FIRST({name}), {also}"
            ));
        }
        lines
    }

    fn set(&self, set: Set, rule: RuleId) -> String {
        format!("{}({})", set.name(), self.symbols.rule(rule))
    }

    fn production(&self, addition: &Addition) -> String {
        let text = |(rule, index)| self.symbols.production(rule, index);
        addition.production.map(text).unwrap_or_default()
    }

    fn reason(&self, addition: &Addition) -> String {
        let name = self.symbols.rule(addition.rule);
        let first = |symbol| match symbol {
            Symbol::Token(token) => self.symbols.token(token).to_string(),
            Symbol::Rule(rule) => self.set(Set::First, rule),
        };
        match (addition.source, addition.set) {
            (Source::First(symbol), Set::First) => format!("{} can come first", first(symbol)),
            (Source::First(symbol), Set::Follow) => {
                format!("{} can come after {name}", first(symbol))
            }
            (Source::Follow(head), _) => {
                format!(
                    "{name} can come last, so it gets {}",
                    self.set(Set::Follow, head)
                )
            }
            (Source::Empty, _) => "all of it can be empty".to_string(),
            (Source::Entry, _) => format!("a sentence starts from {name}"),
        }
    }
}

/// The text `FIRST(A b) = ...` for the symbols in a text, or what is wrong with that.
pub fn first_of_text(
    written: &Written<'_>,
    symbols: &Symbols<'_>,
    text: &str,
) -> Result<String, String> {
    let string = read_symbols(symbols, text)?;
    let (first, is_nullable) = first_of(written, &string);
    let names = Vec::from_iter(string.iter().map(|&symbol| symbols.symbol(symbol)));
    let names = super::symbols::or_empty(names.join(" "));
    Ok(format!(
        "FIRST({names}) = {}",
        symbols.first(&first, is_nullable)
    ))
}

pub fn read_symbols(symbols: &Symbols<'_>, text: &str) -> Result<Vec<Symbol>, String> {
    symbols
        .read(text)
        .map_err(|word| format!("the grammar has no symbol `{word}`"))
}
