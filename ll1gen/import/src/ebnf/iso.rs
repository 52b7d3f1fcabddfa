//! Reads EBNF in the style of ISO 14977.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use ll1gen::tooling::{Code, Diagnostic, Repetition, Span, limits, token_name};

use super::parts::{Builder, group, inside, with_sign};
use crate::model::{Alternative, Class, Document, Expr, Item, Kind, Member, Names, Role};
use crate::readers::iso::{self, ast};
use crate::source::{Comments, MAX_DEPTH, Original};

const FORMAT: &str = "ISO EBNF";
/// The most words that are tried as one name.
const MAX_WORDS: usize = 12;
/// What `...` is called until it is filled in. No rule can have this name.
const DOTS: &str = "...";

pub(super) fn read(file: u32, original: &mut Original<'_>) -> Option<Document> {
    let mut text = original.text(file).to_string();
    let tree = iso::parser()
        .max_depth(MAX_DEPTH)
        .parse(original.text(file))
        .map(|tree| join_words(&tree, &mut text));
    let defined = original.parsed(file, FORMAT, tree)?;
    let tree = original.parsed(file, FORMAT, iso::parse(&text))?;
    let mut builder = Builder {
        file,
        comments: Comments::of(&tree),
        defined,
        original,
    };
    let mut document = Document::default();
    for written in tree.ast().rules() {
        let first_word = written
            .words()
            .next()
            .map_or(written.span(), |word| word.span());
        let mut rule = Item::new(
            Role::Rule,
            name_at(&builder, first_word.clone()),
            builder.span(first_word),
        );
        rule.notes.before = builder.comments.above(written.span().start);
        rule.alternatives = choice(&mut builder, written.choice());
        rule.notes.after = builder.comments.after(written.span().end);
        document.items.push(rule);
    }
    document.notes.after = builder.comments.rest();
    declare_specials(&mut document, original);
    Some(document)
}

/// A name may be several words, which look like a sequence. This puts `_` between them in a copy of the
/// text, so that they read as one, and gives the names of all rules.
fn join_words(tree: &iso::Tree<'_>, copy: &mut String) -> HashSet<String> {
    let text = tree.text();
    let head = |rule: ast::Rule<'_>| {
        normal(&Vec::from_iter(rule.words().map(|word| word.text())).join(" "))
    };
    let defined: HashSet<_> = tree.ast().rules().map(head).collect();
    let tokens: Vec<_> = tree.walk().tokens().collect();
    let mut rest = &tokens[..];
    while let [first, ..] = rest {
        let is_word = |token: &&iso::Token<'_>| {
            token.kind() == iso::TokenKind::Name && !token.text().starts_with('<')
        };
        let range = |length: usize| first.span().start..rest[length - 1].span().end;
        let most = rest.iter().take(MAX_WORDS).take_while(is_word).count();
        let length = (2..=most)
            .rev()
            .find(|&length| defined.contains(&normal(&text[range(length)])));
        for pair in rest[..length.unwrap_or(1)].windows(2) {
            let gap = pair[0].span().end..pair[1].span().start;
            copy.replace_range(gap.clone(), &"_".repeat(gap.len()));
        }
        rest = &rest[length.unwrap_or(1)..];
    }
    defined
}

/// A name without its angle brackets, and with single spaces.
fn normal(name: &str) -> String {
    let words = if name.starts_with('<') {
        inside(name)
    } else {
        name
    };
    Vec::from_iter(words.split_whitespace()).join(" ")
}

/// The name at a range, as the original has it.
fn name_at(builder: &Builder<'_, '_>, range: Range<usize>) -> String {
    normal(&builder.original.text(builder.file)[range])
}

fn choice(builder: &mut Builder<'_, '_>, written: ast::Choice<'_>) -> Vec<Alternative> {
    let mut alternatives: Vec<Alternative> = Vec::new();
    for own in written.sequences() {
        let alternative = builder.alternative(own.span(), |builder| sequence(builder, own));
        // `"a" | ... | "z"` is a range.
        if let [.., first, dots] = &mut alternatives[..]
            && dots.body.name() == Some(DOTS)
            && let Some(range) = range(&first.body, &alternative.body)
        {
            first.body = range;
            alternatives.pop();
        } else {
            alternatives.push(alternative);
        }
    }
    alternatives
}

fn range(first: &Expr, last: &Expr) -> Option<Expr> {
    let character = |end: &Expr| match &end.kind {
        Kind::Literal(literal) => literal.text.parse::<char>().ok(),
        _ => None,
    };
    let (low, high) = character(first)
        .zip(character(last))
        .filter(|(low, high)| low <= high)?;
    Some(Kind::Class(Class::of([Member::Range(low, high)])).at(first.span))
}

fn sequence(builder: &mut Builder<'_, '_>, written: ast::Sequence<'_>) -> Expr {
    let span = builder.span(written.span());
    let part = |own: ast::SequenceTerms<'_>| {
        let before = builder.comments.before(own.span().start);
        let mut part = match own {
            ast::SequenceTerms::Term(own) => term(builder, own),
            ast::SequenceTerms::Special(own) => special(builder, own),
        };
        part.notes.before.splice(..0, before);
        part
    };
    Expr::sequence(written.terms().map(part), span)
}

fn term(builder: &mut Builder<'_, '_>, written: ast::Term<'_>) -> Expr {
    let whole = factor(builder, written.factor());
    let exception = match written.exception() {
        Some(ast::TermException::Factor(own)) => factor(builder, own),
        Some(ast::TermException::Special(own)) => special(builder, own),
        // Taking away the empty text leaves one round at least.
        None => {
            return match whole.kind {
                Kind::Repeat(part, Repetition::Star) if written.minus().is_some() => {
                    part.repeated(Repetition::Plus)
                }
                Kind::Repeat(part, Repetition::Optional) if written.minus().is_some() => *part,
                _ if written.minus().is_some() => {
                    except(whole, Expr::empty(builder.span(written.span())))
                }
                _ => whole,
            };
        }
    };
    except(whole, exception)
}

fn except(whole: Expr, exception: Expr) -> Expr {
    let span = Span {
        end: exception.span.end,
        ..whole.span
    };
    Kind::Except(Box::new([whole, exception])).at(span)
}

/// Its name is its text with the question marks, until it is declared.
fn special(builder: &mut Builder<'_, '_>, written: ast::Special<'_>) -> Expr {
    let whole = Kind::name(written.special().text()).at(builder.span(written.special().span()));
    match written.exception() {
        Some(own) => except(whole, factor(builder, own)),
        None => whole,
    }
}

fn factor(builder: &mut Builder<'_, '_>, written: ast::Factor<'_>) -> Expr {
    let span = builder.span(written.span());
    let part = primary(builder, written.primary());
    let part = with_sign(part, written.sign().map(|sign| sign.text()));
    match written
        .count()
        .map(|count| count.text().parse::<u32>().unwrap_or(u32::MAX))
    {
        None | Some(1) => part,
        Some(0) => Expr::empty(span),
        Some(count) => {
            if count as usize > limits::COUNT {
                builder.original.diagnostics.push(Diagnostic::limit(
                    span,
                    "repetitions in a count",
                    limits::COUNT,
                ));
            }
            Kind::Count(Box::new(part), count).at(span)
        }
    }
}

fn primary(builder: &mut Builder<'_, '_>, written: ast::Primary<'_>) -> Expr {
    let span = builder.span(written.span());
    let (inner, sign) = match written {
        ast::Primary::Word(word) => return builder.name(&name_at(builder, word.span()), span),
        ast::Primary::Dots(_) => return Kind::name(DOTS).at(span),
        ast::Primary::Text(text) => {
            let first = builder.string(text.first().text(), span);
            let Some(last) = text.last() else {
                return first;
            };
            return range(&first, &builder.string(last.text(), span)).unwrap_or_else(|| {
                builder.original.report(
                    Code::Syntax,
                    span,
                    "a range goes from one character up to another",
                );
                first
            });
        }
        ast::Primary::Group(own) => (own.choice(), None),
        ast::Primary::Optional(own) => (own.choice(), Some("?")),
        ast::Primary::Repeated(own) => (own.choice(), Some("*")),
    };
    with_sign(group(choice(builder, inner), span), sign)
}

/// A special sequence says something in words, so it becomes a token without a pattern.
fn declare_specials(document: &mut Document, original: &mut Original<'_>) {
    let mut names = Names::of(document);
    let mut tokens = BTreeMap::new();
    for rule in &mut document.items {
        rule.rewrite(|expr| match &mut expr.kind {
            Kind::Name(text) if text.starts_with('?') => {
                let token = tokens.entry(text.clone()).or_insert_with(|| {
                    let name = names.fresh(&token_name(inside(text).trim()));
                    let warning = Diagnostic::new(
                        Code::Inexact,
                        expr.span,
                        "a special sequence becomes a token without a pattern",
                    );
                    original
                        .diagnostics
                        .push(warning.help(format!("give `{name}` one")));
                    Item::new(Role::Token, name, expr.span).with_comment(text)
                });
                text.clone_from(&token.name);
            }
            _ => {}
        });
    }
    document.items.extend(tokens.into_values());
}
