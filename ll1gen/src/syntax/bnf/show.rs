//! Writes the grammar as it was read, for its writer to check.

use std::collections::HashSet;

use crate::base::render::printable;
use crate::syntax::ast::{Alternative, Expr, ExprKind, Item, Rule};

pub(super) fn grammar(items: &[Item]) -> String {
    let rules: Vec<_> = items
        .iter()
        .filter_map(|item| {
            if let Item::Rule(rule) = item {
                Some(rule)
            } else {
                None
            }
        })
        .collect();
    let is_symbol = |part: &Expr| !matches!(part.kind, ExprKind::Group(_) | ExprKind::Repeat(..));
    let is_plain = |alternative: &Alternative| matches!(&alternative.body.kind, ExprKind::Sequence(parts) if parts.iter().all(is_symbol));
    let printer = Printer {
        names: rules.iter().map(|rule| rule.name.text.as_str()).collect(),
        quotes_all: !rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .all(is_plain),
    };
    let line = |rule: &&Rule| {
        printable(&format!(
            "{} -> {}",
            name(&rule.name.text),
            printer.choice(&rule.alternatives)
        )) + "\n"
    };
    rules.iter().map(line).collect()
}

fn name(name: &str) -> String {
    if name.contains(char::is_whitespace) {
        format!("<{name}>")
    } else {
        name.to_string()
    }
}

struct Printer<'a> {
    names: HashSet<&'a str>,
    /// Beside the brackets of EBNF, every terminal needs quotes.
    quotes_all: bool,
}

impl Printer<'_> {
    fn choice(&self, alternatives: &[Alternative]) -> String {
        Vec::from_iter(
            alternatives
                .iter()
                .map(|alternative| self.expr(&alternative.body)),
        )
        .join(" | ")
    }

    fn expr(&self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Name(own) => name(own),
            ExprKind::Literal(literal) => {
                let text = literal.text.as_str();
                let is_special = text
                    .contains(|own: char| own.is_whitespace() || "|'\"ε".contains(own))
                    || self.names.contains(text);
                let quote = if text.contains('"') { '\'' } else { '"' };
                if is_special || self.quotes_all {
                    format!("{quote}{text}{quote}")
                } else {
                    text.to_string()
                }
            }
            ExprKind::Sequence(parts) if !parts.is_empty() => {
                Vec::from_iter(parts.iter().map(|part| self.expr(part))).join(" ")
            }
            ExprKind::Group(alternatives) => format!("({})", self.choice(alternatives)),
            ExprKind::Repeat(part, repetition) => {
                format!("{}{}", self.expr(part), repetition.sign())
            }
            _ => "ε".to_string(),
        }
    }
}
