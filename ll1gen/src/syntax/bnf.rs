//! Reads the `.bnf` notation into the declarations that the same grammar would have in a `.ll` file.

use std::collections::HashMap;

use super::ast::{self, Alternative, Expr, ExprKind, Item, Literal, Name, Role, TokenBody};
use super::readers::bnf::{Parser, Rule};
use super::readers::parse_all;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn read(text: &str, file: u32, diagnostics: &mut Diagnostics) -> Vec<Item> {
    let span = |pair: &Pair<'_>| Span::new(file, pair.as_span().start(), pair.as_span().end());
    let Some(lines) = diagnostics.check(parse_all::<Parser, _>(Rule::file, text, file)) else {
        return Vec::new();
    };
    let lines: Vec<_> = lines.collect();
    let (mut rules, mut numbers) = (Vec::new(), HashMap::new());
    for head in lines
        .iter()
        .filter(|line| line.as_rule() == Rule::rule)
        .filter_map(|line| line.clone().into_inner().next())
    {
        numbers
            .entry(unbracketed(head.as_str()))
            .or_insert_with_key(|text| {
                let name = Name {
                    text: text.clone(),
                    span: span(&head),
                };
                rules.push(ast::Rule {
                    extent: name.span,
                    name,
                    docs: String::new(),
                    parameters: Vec::new(),
                    lookahead: None,
                    shown: None,
                    alternatives: Vec::new(),
                    hidden: false,
                });
                rules.len() - 1
            });
    }
    let mut current = None;
    for line in lines {
        let error = |message| Diagnostic::new(Code::Syntax, span(&line), message);
        match line.as_rule() {
            Rule::junk => diagnostics.push(error("this line is no rule").help(
                "write `name -> symbols | symbols`; the arrow is `->`, `→` or `::=`, and a comment starts with `//`",
            )),
            Rule::continuation if current.is_none() => diagnostics.push(error("this line continues no rule")),
            _ => {}
        }
        for part in line.into_inner() {
            if part.as_rule() == Rule::head {
                current = Some(numbers[&unbracketed(part.as_str())]);
            } else if let Some(rule) = current {
                let blank = span(&part);
                let symbols = part.into_inner().filter_map(|symbol| {
                    let kind = diagnostics.check(symbol_kind(&symbol, span(&symbol), &numbers))?;
                    Some(Expr {
                        kind,
                        span: span(&symbol),
                    })
                });
                let symbols: Vec<_> = symbols.collect();
                let ends = symbols.first().zip(symbols.last());
                let span = ends.map_or(blank, |(first, last)| Span {
                    end: last.span.end,
                    ..first.span
                });
                let body = Expr {
                    kind: ExprKind::Sequence(symbols),
                    span,
                };
                rules[rule].alternatives.push(Alternative {
                    body,
                    docs: String::new(),
                    name: None,
                    prefer: None,
                    commit: None,
                    error: None,
                });
            }
        }
    }
    rules
        .into_iter()
        .map(Item::Rule)
        .chain([white_space(Span::new(file, 0, 0))])
        .collect()
}

fn symbol_kind(
    symbol: &Pair<'_>,
    span: Span,
    rules: &HashMap<String, usize>,
) -> Result<ExprKind, Diagnostic> {
    let written = symbol.as_str();
    let text = match symbol.as_rule() {
        Rule::empty => return Ok(ExprKind::Sequence(Vec::new())),
        Rule::quoted => written[1..written.len() - 1].to_string(),
        _ if rules.contains_key(&unbracketed(written)) => {
            return Ok(ExprKind::Name(unbracketed(written)));
        }
        _ if written.chars().count() > 1
            && (written.starts_with(['“', '‘', '„']) || written.ends_with(['”', '’'])) =>
        {
            return Err(
                Diagnostic::new(Code::Syntax, span, "these are curly quotes")
                    .help("write straight quotes: \" or '"),
            );
        }
        _ => unbracketed(written),
    };
    Ok(ExprKind::Literal(Literal {
        text,
        any_case: false,
    }))
}

/// `<name>` and `name` are the same symbol.
fn unbracketed(symbol: &str) -> String {
    match symbol
        .strip_prefix('<')
        .and_then(|rest| rest.split_once('>'))
    {
        Some((name, primes)) if name.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
            name.trim().to_string() + primes
        }
        _ => symbol.to_string(),
    }
}

/// No symbol can have this token's name.
fn white_space(span: Span) -> Item {
    let body = TokenBody::Pattern(Expr {
        kind: ExprKind::Regex(r"\s+".to_string()),
        span,
    });
    let name = Name {
        text: "<white space>".to_string(),
        span,
    };
    Item::Token(ast::Token {
        extent: span,
        name,
        docs: String::new(),
        role: Role::Skip,
        priority: 0,
        priority_span: None,
        shown: None,
        body,
        switches: Vec::new(),
    })
}
