//! A regex of lalrpop as a token's pattern.

use ll1gen::tooling::{Code, Diagnostic, Repetition, Span, limits};
use regex_syntax::hir::{self, Hir, HirKind};

use crate::model::{Class, Expr, Kind, Member};

/// The regex as it is written, unless it matches empty text. Then it is taken apart, so that this can be mended.
pub(super) fn pattern(regex: &str, span: Span) -> Result<Expr, Diagnostic> {
    let mut parser = regex_syntax::ParserBuilder::new()
        .nest_limit(limits::NESTING as u32)
        .build();
    let hir = parser.parse(regex).map_err(|error| {
        let text = error.to_string();
        let cause = text
            .lines()
            .last()
            .unwrap_or_default()
            .trim_start_matches("error: ");
        Diagnostic::new(
            Code::Pattern,
            span,
            format!("this regex is not valid: {cause}"),
        )
    })?;
    if hir.properties().minimum_len() != Some(0) {
        return Ok(Kind::Regex(between_slashes(regex, &hir)).at(span));
    }
    match (hir.kind(), regex.strip_suffix('*')) {
        (HirKind::Repetition(all), Some(round))
            if all.sub.properties().minimum_len() != Some(0) =>
        {
            let text = between_slashes(round, &all.sub);
            let round = match all.sub.kind() {
                HirKind::Class(_) if text.starts_with(['[', '\\']) => {
                    Kind::Class(Class::of([Member::Written(text)]))
                }
                _ => Kind::Regex(text),
            };
            Ok(round.at(span).repeated(Repetition::Star))
        }
        _ => Ok(parts(&hir, span)),
    }
}

fn parts(hir: &Hir, span: Span) -> Expr {
    let inner = || hir.kind().subs().iter().map(|part| parts(part, span));
    match hir.kind() {
        HirKind::Empty => Expr::empty(span),
        HirKind::Literal(text) => Kind::text(String::from_utf8_lossy(&text.0)).at(span),
        HirKind::Class(hir::Class::Unicode(set)) => Kind::Class(Class::from_set(set)).at(span),
        HirKind::Concat(_) | HirKind::Capture(_) => Expr::sequence(inner(), span),
        HirKind::Alternation(_) => Expr::choice(inner(), span),
        HirKind::Repetition(rounds) if rounds.max.is_none() && rounds.min <= 1 => {
            Expr::sequence(inner(), span).repeated(if rounds.min == 0 {
                Repetition::Star
            } else {
                Repetition::Plus
            })
        }
        HirKind::Repetition(rounds) if rounds.min == 0 => {
            let some = Hir::repetition(hir::Repetition {
                min: 1,
                ..rounds.clone()
            });
            parts(&some, span).repeated(Repetition::Optional)
        }
        _ => Kind::Regex(escaped(&hir.to_string())).at(span),
    }
}

/// A regex on one line. One that spans lines may have comments, so it is written anew.
fn between_slashes(regex: &str, hir: &Hir) -> String {
    match regex.contains('\n') {
        true => escaped(&hir.to_string()),
        false => escaped(regex),
    }
}

fn escaped(regex: &str) -> String {
    let mut text = String::new();
    let mut is_escaped = false;
    for character in regex.chars() {
        match character {
            '/' if !is_escaped => text += r"\/",
            _ if character.is_control() && !is_escaped => {
                text += &format!(r"\x{{{:X}}}", u32::from(character))
            }
            _ => text.push(character),
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text
}
