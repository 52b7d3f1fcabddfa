//! Reads EBNF in the style of the W3C.

use ll1gen::tooling::{Code, Diagnostic};

use super::parts::{Builder, group, inside, with_sign};
use crate::model::{Alternative, Class, Document, Expr, Item, Kind, Member, Role};
use crate::readers::w3c::{self, ast};
use crate::source::{Comments, MAX_DEPTH, Original};

/// Whether a text reads in this style, and has no square brackets that look like an option.
pub(super) fn fits(text: &str) -> bool {
    let Ok(tree) = w3c::parse(text) else {
        return false;
    };
    let names: std::collections::HashSet<_> =
        tree.ast().rules().map(|rule| rule.name().text()).collect();
    let is_option = |set: &str| {
        let content = inside(set).trim();
        let is_quoted =
            |quote| content.len() > 2 && content.starts_with(quote) && content.ends_with(quote);
        let is_name = |word: &str| names.contains(word) && (word.len() > 1 || set.contains(' '));
        is_quoted('"') || is_quoted('\'') || content.split_whitespace().any(is_name)
    };
    let mut sets = tree
        .walk()
        .tokens()
        .filter(|token| token.kind() == w3c::TokenKind::Set);
    !sets.any(|set| is_option(set.text()))
}

pub(super) fn read(file: u32, original: &mut Original<'_>) -> Option<Document> {
    let text = original.text(file).to_string();
    let tree = w3c::parser().max_depth(MAX_DEPTH).parse(&text);
    let tree = original.parsed(file, "the W3C's EBNF", tree)?;
    let mut builder = Builder {
        file,
        comments: Comments::of(&tree),
        defined: tree
            .ast()
            .rules()
            .map(|rule| rule.name().text().to_string())
            .collect(),
        original,
    };
    let mut document = Document::default();
    for written in tree.ast().rules() {
        let mut rule = Item::new(
            Role::Rule,
            written.name().text(),
            builder.span(written.name().span()),
        );
        rule.notes.before = builder.comments.above(written.span().start);
        rule.alternatives = choice(&mut builder, written.choice());
        document.items.push(rule);
    }
    document.notes.after = builder.comments.rest();
    Some(document)
}

fn choice(builder: &mut Builder<'_, '_>, written: ast::Choice<'_>) -> Vec<Alternative> {
    let alternative = |own: ast::Sequence<'_>| {
        let mut terms: Vec<_> = own.terms().collect();
        let text = builder.original.text(builder.file);
        terms.pop_if(|last| is_rule_number(last.text(), &text[last.span().end..]));
        let range = own.span().start
            ..terms
                .last()
                .map_or(own.span().start, |last| last.span().end);
        let span = builder.span(range.clone());
        builder.alternative(range, |builder| {
            Expr::sequence(terms.into_iter().map(|own| term(builder, own)), span)
        })
    };
    written.sequences().map(alternative).collect()
}

/// Whether a term is the number of the rule that comes next on its line.
fn is_rule_number(term: &str, after: &str) -> bool {
    let is_number = |inside: &str| {
        inside.starts_with(|first: char| first.is_ascii_digit())
            && inside.chars().all(char::is_alphanumeric)
    };
    let rest = after.trim_start_matches([' ', '\t', '\u{a0}']);
    term.starts_with('[')
        && is_number(inside(term))
        && rest.starts_with(|next: char| next.is_alphabetic() || next == '_')
}

fn term(builder: &mut Builder<'_, '_>, written: ast::Term<'_>) -> Expr {
    let before = builder.comments.before(written.span().start);
    let mut term = factor(builder, written.factor());
    if let Some(exception) = written.exception() {
        term = Kind::Except(Box::new([term, factor(builder, exception)]))
            .at(builder.span(written.span()));
    }
    term.notes.before.splice(..0, before);
    term
}

fn factor(builder: &mut Builder<'_, '_>, written: ast::Factor<'_>) -> Expr {
    let span = builder.span(written.primary().span());
    let text = written.primary().text();
    let primary = match written.primary() {
        ast::Primary::Word(_) => Some(builder.name(text, span)),
        ast::Primary::Text(_) => Some(builder.string(text, span)),
        ast::Primary::Character(_) => next_point(&mut { text })
            .and_then(char::from_u32)
            .map(|only| Kind::text(only).at(span)),
        ast::Primary::Set(_) => set(inside(text)).map(|class| Kind::Class(class).at(span)),
        ast::Primary::Any(_) => Some(Kind::Class(Class::any()).at(span)),
        ast::Primary::Group(own) => Some(group(choice(builder, own.choice()), span)),
    };
    let error = || {
        Diagnostic::new(
            Code::Syntax,
            span,
            "this is no character of Unicode, or no range of them",
        )
    };
    let primary = builder
        .original
        .diagnostics
        .check(primary.ok_or_else(error));
    with_sign(
        primary.unwrap_or_else(|| Expr::never(span)),
        written.sign().map(|sign| sign.text()),
    )
}

fn set(written: &str) -> Option<Class> {
    let negated = written.strip_prefix('^').filter(|rest| !rest.is_empty());
    let mut rest = negated.unwrap_or(written);
    let mut members = Vec::new();
    while !rest.is_empty() {
        let first = next_point(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = next_point(&mut rest).filter(|&last| first <= last)?;
        }
        members.extend(Member::between(first, last));
    }
    Some(Class {
        is_negated: negated.is_some(),
        members,
    })
}

/// Takes a character, or `#x` and its number, from the front of a text.
fn next_point(rest: &mut &str) -> Option<u32> {
    let is_digit = |digit: char| digit.is_ascii_hexdigit();
    if let Some(number) = rest
        .strip_prefix("#x")
        .filter(|number| number.starts_with(is_digit))
    {
        *rest = number.trim_start_matches(is_digit);
        let point = u32::from_str_radix(&number[..number.len() - rest.len()], 16).ok();
        return point.filter(|&point| point <= char::MAX.into());
    }
    let mut characters = rest.chars();
    let first = characters.next()?;
    *rest = characters.as_str();
    Some(first.into())
}
