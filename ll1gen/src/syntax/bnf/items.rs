//! Builds the declarations, once every word has its sort.

use std::collections::HashMap;

use super::BnfReader;
use super::rules::Definition;
use super::words::{Sort, Word};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::syntax::ast::{
    self, Alternative, Expr, ExprKind, Item, Literal, Name, Repetition, Role, TokenBody,
};

pub(super) fn build(rules: &[Definition], reader: &mut BnfReader<'_>) -> Vec<Item> {
    let mut built: Vec<ast::Rule> = Vec::new();
    let mut indices = HashMap::new();
    for rule in rules {
        let index = *indices.entry(&rule.head.text).or_insert(built.len());
        if index == built.len() {
            built.push(definition(
                &rule.head.text,
                reader.clean.span(rule.head.range.clone()),
            ));
        }
        let mut builder = ExprBuilder {
            rest: &rule.words,
            end: rule.end,
            reader,
        };
        built[index].alternatives.extend(builder.alternatives(0));
    }
    built
        .into_iter()
        .map(Item::Rule)
        .chain([white_space(reader.clean.span(0..0))])
        .collect()
}

struct ExprBuilder<'a, 'r> {
    /// The words of a rule that are yet to be read. Its brackets pair.
    rest: &'a [Word],
    end: usize,
    reader: &'a mut BnfReader<'r>,
}

impl<'a> ExprBuilder<'a, '_> {
    fn next_if(&mut self, test: impl Fn(&Word) -> bool) -> Option<&'a Word> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| test(first))?;
        self.rest = rest;
        Some(first)
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative(depth)];
        while self.next_if(Word::is_bar).is_some() {
            alternatives.push(self.alternative(depth));
        }
        alternatives
    }

    fn alternative(&mut self, depth: usize) -> Alternative {
        let is_closer =
            |word: &Word| word.sort == Sort::Meta && word.text.starts_with([')', ']', '}']);
        let mut parts: Vec<Expr> = Vec::new();
        while let Some(word) = self.next_if(|word| !word.is_bar() && !is_closer(word)) {
            let part = self.part(word, &mut parts, depth);
            parts.push(part);
        }
        let next = self.rest.first().map_or(self.end, |next| next.range.start);
        let ends = parts.first().zip(parts.last());
        let span = ends.map_or(self.reader.clean.span(next..next), |(first, last)| Span {
            end: last.span.end,
            ..first.span
        });
        Alternative {
            body: Expr {
                kind: ExprKind::Sequence(parts),
                span,
            },
            docs: String::new(),
            name: None,
            prefer: None,
            commit: None,
            transparent: None,
            error: None,
        }
    }

    /// What starts with a word. A sign takes the last of the parts `before` it.
    fn part(&mut self, word: &Word, before: &mut Vec<Expr>, depth: usize) -> Expr {
        let mut span = self.reader.clean.span(word.range.clone());
        let kind = match (word.sort, word.text.as_str()) {
            (Sort::Empty, _) => ExprKind::Sequence(Vec::new()),
            (Sort::Name, name) => ExprKind::Name(name.to_string()),
            (Sort::Meta, "(" | "[" | "{") if depth == limits::NESTING => {
                self.reader.diagnostics.push(Diagnostic::limit(
                    span,
                    "nested brackets",
                    limits::NESTING,
                ));
                self.rest = &[];
                ExprKind::Sequence(Vec::new())
            }
            (Sort::Meta, opener @ ("(" | "[" | "{")) => {
                let kind = group(self.alternatives(depth + 1));
                span.end = self.next_if(|_| true).map_or(span.end, |closer| {
                    self.reader.clean.span(closer.range.clone()).end
                });
                // `{ x }+` is one or more.
                let sign = self.next_if(|next| {
                    opener == "{" && next.sort == Sort::Meta && next.text.starts_with(['+', '*'])
                });
                repeated(Expr { kind, span }, sign.map_or(opener, |sign| &sign.text))
            }
            (Sort::Meta, sign) => {
                let Some(last) = before.pop() else {
                    return Expr {
                        kind: ExprKind::Sequence(Vec::new()),
                        span,
                    };
                };
                span.start = last.span.start;
                repeated(last, sign)
            }
            (_, text) => ExprKind::Literal(Literal {
                text: text.to_string(),
                any_case: false,
            }),
        };
        Expr { kind, span }
    }
}

/// One symbol needs no brackets.
fn group(alternatives: Vec<Alternative>) -> ExprKind {
    if let [only] = &alternatives[..]
        && let ExprKind::Sequence(parts) = &only.body.kind
        && let [symbol] = &parts[..]
        && matches!(symbol.kind, ExprKind::Name(_) | ExprKind::Literal(_))
    {
        return symbol.kind.clone();
    }
    ExprKind::Group(alternatives)
}

/// An expression in a bracket, or before a sign.
fn repeated(expr: Expr, mark: &str) -> ExprKind {
    let repetition = match mark {
        "[" | "?" => Repetition::Optional,
        "{" | "*" => Repetition::Star,
        "+" => Repetition::Plus,
        _ => return expr.kind,
    };
    ExprKind::Repeat(Box::new(expr), repetition)
}

fn definition(name: &str, span: Span) -> ast::Rule {
    ast::Rule {
        changes: Vec::new(),
        name: Name {
            text: name.to_string(),
            span,
        },
        extent: span,
        docs: String::new(),
        parameters: Vec::new(),
        lookahead: None,
        shown: None,
        value: None,
        alternatives: Vec::new(),
        hidden: false,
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
        place: span,
        extent: span,
        name,
        docs: String::new(),
        role: Role::Skip,
        priority: 0,
        priority_span: None,
        is_above_signs: false,
        shown: None,
        value: None,
        body,
        switches: Vec::new(),
    })
}
