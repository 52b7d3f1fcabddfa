//! EBNF, in the style of ISO 14977 or of the W3C.
//!
//! EBNF has no lexer. A grammar that names white space is taken at its word, character by character. One
//! that does not is meant to have spaces between its tokens, so they are skipped, and its words become tokens.

mod characters;
mod iso;
mod parts;
mod sets;
mod w3c;
mod words;

use std::collections::{BTreeMap, HashMap};

use ll1gen::tooling::collections::reachable;
use ll1gen::tooling::{Code, Diagnostic, Span};

use crate::mend::check_names;
use crate::model::{Document, Expr, Facts, Item, Kind, Member, Names, Role};
use crate::readers::iso::validate;
use crate::source::Original;

pub fn document(file: u32, start: Option<&str>, original: &mut Original<'_>) -> Option<Document> {
    let text = original.text(file);
    let is_w3c = w3c::fits(text) || text.contains("::=") && validate(text).is_err();
    let mut document = if is_w3c {
        w3c::read(file, original)
    } else {
        iso::read(file, original)
    }?;
    join_definitions(&mut document);
    declare_capitals(&mut document, original);
    check_names(&document, original);
    original.require_clean()?;
    document.entries = start.map_or_else(|| likely_entry(&document), |name| vec![name.to_string()]);
    let is_spaced = !names_white_space(&document);
    sets::resolve_exceptions(&mut document, original);
    let promoted = is_spaced
        .then(|| words::promote(with_skip(document.clone())))
        .flatten();
    if let Some(promoted) = promoted {
        let effect = "its names and numbers become tokens, each as long as it can be, and its keywords are reserved";
        original
            .diagnostics
            .push(skip_warning(&promoted).note(effect));
        return Some(promoted);
    }
    let is_spaced = !can_read_white_space(&document);
    characters::separate(&mut document);
    if is_spaced {
        original.diagnostics.push(skip_warning(&document));
        document = with_skip(document);
    }
    Some(document)
}

/// A name may be defined several times.
fn join_definitions(document: &mut Document) {
    let mut indices = HashMap::new();
    for item in std::mem::take(&mut document.items) {
        let index = *indices
            .entry(item.name.clone())
            .or_insert(document.items.len());
        match document.items.get_mut(index) {
            Some(first) => {
                first.notes.before.extend(item.notes.before);
                first.notes.after.extend(item.notes.after);
                first.alternatives.extend(item.alternatives);
            }
            None => document.items.push(item),
        }
    }
}

/// A name in capitals that has no rule is a token that is described elsewhere.
fn declare_capitals(document: &mut Document, original: &mut Original<'_>) {
    let mut undefined = BTreeMap::new();
    for rule in &document.items {
        rule.walk(|expr| {
            let is_token = |name: &&str| {
                name.len() > 1
                    && name.contains(char::is_uppercase)
                    && !name.contains(char::is_lowercase)
            };
            if let Some(name) = expr.name().filter(is_token) {
                undefined.entry(name.to_string()).or_insert(expr.span);
            }
        });
    }
    for rule in &document.items {
        undefined.remove(&rule.name);
    }
    if undefined.remove("EOF").is_some() {
        for rule in &mut document.items {
            rule.rewrite(|expr| {
                if expr.name() == Some("EOF") {
                    expr.kind = Kind::End;
                }
            });
        }
    }
    for (name, span) in undefined {
        let warning = Diagnostic::new(
            Code::Inexact,
            span,
            format!("`{name}` has no rule, so it becomes a token without a pattern"),
        );
        original.diagnostics.push(warning.help("give it one"));
        document.items.push(Item::new(Role::Token, name, span));
    }
}

/// A grammar may go from its whole to its parts, or the other way. Its entry is the rule that reaches the most.
fn likely_entry(document: &Document) -> Vec<String> {
    let uses = sets::uses(document, &Facts::of(document));
    let reach = |&index: &usize| {
        reachable(&uses, [index])
            .into_iter()
            .filter(|&is| is)
            .count()
    };
    // The first rule is the entry unless others use it. Of a large grammar, only the ends are tried.
    let is_first_used = uses.iter().skip(1).flatten().any(|&used| used == 0);
    let is_candidate =
        |&index: &usize| index == 0 || is_first_used && index.min(uses.len() - index) < 200;
    let best = (0..uses.len()).rev().filter(is_candidate).max_by_key(reach);
    Vec::from_iter(best.map(|index| document.items[index].name.clone()))
}

fn names_white_space(document: &Document) -> bool {
    let is_space = |expr: &Expr| match &expr.kind {
        Kind::Literal(literal) => literal.text.trim().is_empty(),
        Kind::Class(class) => {
            let is_blank = |member: &Member| matches!(member, Member::Range(first, last) if first.is_whitespace() && last.is_whitespace());
            !class.is_negated && class.members.iter().any(is_blank)
        }
        _ => false,
    };
    document
        .items
        .iter()
        .any(|rule| rule.body().contains(&is_space))
}

/// Whether some terminal has white space in it, if only as one of many characters.
fn can_read_white_space(document: &Document) -> bool {
    let has_space = |expr: &Expr| match &expr.kind {
        Kind::Literal(literal) => literal.text.contains(char::is_whitespace),
        Kind::Class(class) => class
            .to_set()
            .is_some_and(|set| " \t\r\n".chars().any(|space| sets::contains(&set, space))),
        _ => false,
    };
    document
        .items
        .iter()
        .any(|rule| rule.body().contains(&has_space))
}

fn with_skip(mut document: Document) -> Document {
    let span = Span::default();
    let space = Item::new(Role::Skip, Names::of(&document).fresh("SPACE"), span);
    document
        .items
        .push(space.with_body(Kind::Regex(r"[ \t\r\n]+".into()).at(span)));
    document
}

fn skip_warning(document: &Document) -> Diagnostic {
    let span = document
        .items
        .first()
        .map_or(Span::default(), |first| first.span);
    let message = "the grammar says nothing of white space, so that is skipped between tokens";
    Diagnostic::new(Code::Inexact, span, message)
        .help("if no white space is meant, remove the `skip`")
}
