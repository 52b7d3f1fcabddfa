//! Spells an expression in the `.ll` notation.

use ll1gen::tooling::quoted;

use super::piece::Piece;
use crate::model::{Class, Expr, Kind};

/// `is_pattern` is whether it is in a token, and not in a rule.
pub(super) fn piece(expr: &Expr, is_pattern: bool) -> Piece {
    let bare = bare_piece(expr, is_pattern);
    if expr.notes.is_empty() {
        return bare;
    }
    let comments = |notes: &[String]| {
        let written = notes.iter().filter(|note| !note.is_empty());
        Vec::from_iter(written.map(|note| Piece::Word(inline_comment(note))))
    };
    row([
        comments(&expr.notes.before),
        vec![bare],
        comments(&expr.notes.after),
    ]
    .into_iter()
    .flatten())
}

/// A comment in a form that other text can follow.
pub(super) fn inline_comment(comment: &str) -> String {
    let text = match comment.strip_prefix("/*") {
        Some(rest) => rest.strip_suffix("*/").unwrap_or(rest),
        None => comment.trim_start_matches('/'),
    };
    let words: Vec<_> = text.split_whitespace().collect();
    format!("/* {} */", words.join(" ").replace("*/", "* /"))
}

fn bare_piece(expr: &Expr, is_pattern: bool) -> Piece {
    let inner = |part| piece(part, is_pattern);
    match &expr.kind {
        Kind::Name(name) => Piece::Word(name.clone()),
        Kind::Literal(literal) => {
            Piece::Word(quoted(&literal.text) + if literal.any_case { "i" } else { "" })
        }
        Kind::Class(class) => Piece::Word(format!("/{class}/")),
        Kind::Regex(regex) => Piece::Word(format!("/{regex}/")),
        Kind::End => Piece::Word(if is_pattern { r"/\z/" } else { "EOF" }.into()),
        Kind::Sequence(parts) if parts.is_empty() => Piece::Word("ε".into()),
        Kind::Sequence(parts) => {
            let is_shown = |part: &&Expr| !part.is_empty() || !part.notes.is_empty();
            row(parts.iter().filter(is_shown).map(inner))
        }
        Kind::Choice(parts) => match &parts[..] {
            [] => Piece::Word(format!("/{}/", Class::default())),
            [only] => inner(only),
            _ => Piece::Group("(".into(), parts.iter().map(inner).collect(), ")".into()),
        },
        Kind::Repeat(part, repetition) => {
            repeated(part, &repetition.sign().to_string(), is_pattern)
        }
        Kind::Lazy(part, repetition) => {
            repeated(part, &format!("{}?", repetition.sign()), is_pattern)
        }
        Kind::Count(part, count) => repeated(part, &format!("{{{count}}}"), is_pattern),
        Kind::Label(label, part) => match part.bare().kind {
            Kind::Label(..) => bracketed(inner(part)),
            _ => inner(part),
        }
        .between(&format!("{label}:"), ""),
        Kind::AnyBut(part) => operand(part, is_pattern).between("~", ""),
        Kind::Apply(name, arguments) => {
            let arguments: Vec<_> = arguments
                .iter()
                .map(|argument| inner(argument).flat())
                .collect();
            let (opener, closer) = if is_pattern { ('(', ')') } else { ('<', '>') };
            Piece::Word(format!("{name}{opener}{}{closer}", arguments.join(", ")))
        }
        Kind::Except(parts) => inner(&parts[0]),
    }
}

fn row(pieces: impl Iterator<Item = Piece>) -> Piece {
    let mut flat = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Row(inner) => flat.extend(inner),
            other => flat.push(other),
        }
    }
    match flat.len() {
        0 => Piece::Word("ε".into()),
        1 => flat.remove(0),
        _ => Piece::Row(flat),
    }
}

fn repeated(part: &Expr, sign: &str, is_pattern: bool) -> Piece {
    let has_notes = part.contains(&|inner| !inner.notes.is_empty());
    match &part.bare().kind {
        Kind::Class(class) if !has_notes => Piece::Word(format!("/{class}{sign}/")),
        // A label takes the whole repetition, which gives the same children.
        Kind::Label(label, inner) if !has_notes => {
            repeated(inner, sign, is_pattern).between(&format!("{label}:"), "")
        }
        _ => operand(part, is_pattern).between("", sign),
    }
}

/// An expression in a form that a sign can go with.
fn operand(expr: &Expr, is_pattern: bool) -> Piece {
    let piece = piece(expr, is_pattern);
    match expr.bare().kind {
        Kind::Repeat(..)
        | Kind::Lazy(..)
        | Kind::Count(..)
        | Kind::Label(..)
        | Kind::Sequence(_)
        | Kind::Except(_) => bracketed(piece),
        _ => piece,
    }
}

fn bracketed(piece: Piece) -> Piece {
    Piece::Group("(".into(), vec![piece], ")".into())
}
