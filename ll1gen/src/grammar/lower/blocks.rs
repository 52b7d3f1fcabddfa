//! Makes the openers and closers of `nested` and `delimited` tokens.
//!
//! A closer may repeat the opener's groups. So the opener is cut around its groups, and the closer at each `$1`:
//!
//! ```text
//! delimited(/r(#*)"/, "\"$1")      the opener has the parts `r`, `#*` and `"`; the closer is `"`, and then part 1
//! ```

use regex_syntax::hir::{Hir, HirKind, Look};

use super::regex::{self, Case};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::grammar::{Block, Branch, CloserPiece, looks};
use crate::syntax::ast::{Closer, Name};

/// A piece of a closer, and the number of the group that comes after it, from 1.
type WrittenPiece = (Hir, Option<usize>);

pub(super) fn nested(outermost: Hir, opener: &Name, closer: &Name) -> Result<Block, Diagnostic> {
    if closer.text.is_empty() || opener.text == closer.text {
        let message = "a token that nests needs a closer of its own";
        return Err(Diagnostic::new(Code::Pattern, closer.span, message).help("use `delimited`"));
    }
    Ok(Block {
        opener: vec![outermost],
        closer: vec![CloserPiece {
            regex: Hir::literal(closer.text.as_bytes()),
            part: None,
        }],
        regex_closer: None,
        nests: opener.text.clone(),
        is_line: false,
    })
}

/// `opener` is the pattern at `span` without its looks, and `branches` is the same pattern with them.
pub(super) fn delimited(
    opener: Hir,
    branches: &[Branch],
    span: Span,
    closer: &Closer,
) -> Result<Block, Diagnostic> {
    let written = &closer.written;
    let wrong = |message: &str| Diagnostic::new(Code::Pattern, written.span, message);
    let pieces = match closer.is_regex {
        true => pieces_of_regex(written)?,
        false => pieces_of_text(&written.text),
    };
    if pieces
        .iter()
        .any(|(regex, _)| regex.properties().minimum_len().is_none())
    {
        return Err(wrong("the closer matches no text"));
    }
    if closer.is_line && pieces.iter().any(|(regex, _)| needs_line_break(regex)) {
        return Err(wrong("write the line without its line breaks"));
    }
    if let [(only, None)] = &pieces[..]
        && only.properties().minimum_len() == Some(0)
        && !closer.is_line
    {
        return Err(wrong(if closer.is_regex {
            "the closer matches empty text"
        } else {
            "the closer is empty"
        }));
    }
    let groups = opener.properties().explicit_captures_len();
    let is_group = |part: &Hir| matches!(part.kind(), HirKind::Capture(_));
    let parts: Vec<_> = in_a_row(opener)
        .chunk_by(|a, b| !is_group(a) && !is_group(b))
        .map(|run| Hir::concat(run.to_vec()))
        .collect();
    let group_parts: Vec<_> = (0..parts.len())
        .filter(|&part| is_group(&parts[part]))
        .collect();
    let part_of = |group: usize| {
        if group_parts.len() != groups {
            let message = "a group of an opener cannot be inside another part";
            return Err(Diagnostic::new(Code::Pattern, span, message)
                .help("write the groups that the closer does not repeat as `(?:...)`"));
        }
        // The lexer finds the groups again without the looks, which could give other texts for them.
        if branches.iter().any(looks_inside) {
            let message =
                "if the closer repeats a group, the opener can look ahead only at its end";
            return Err(Diagnostic::new(Code::Unsupported, span, message));
        }
        let dollar = if closer.is_regex { r"\$" } else { "$$" };
        group_parts.get(group - 1).copied().ok_or_else(|| {
            wrong(&format!("the opener has no group {group}"))
                .help(format!("write `{dollar}` for a dollar sign"))
        })
    };
    let piece = |(regex, group): WrittenPiece| {
        let part = group.map(part_of).transpose()?;
        Ok(CloserPiece { regex, part })
    };
    Ok(Block {
        closer: pieces.into_iter().map(piece).collect::<Result<_, _>>()?,
        opener: parts,
        regex_closer: closer.is_regex.then_some(written.span),
        nests: String::new(),
        is_line: closer.is_line,
    })
}

/// Whether every match of a pattern has a line break.
fn needs_line_break(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(text) => text.0.contains(&b'\n') || text.0.contains(&b'\r'),
        HirKind::Alternation(choices) => choices.iter().all(needs_line_break),
        HirKind::Repetition(repetition) if repetition.min == 0 => false,
        other => other.subs().iter().any(needs_line_break),
    }
}

fn looks_inside(branch: &Branch) -> bool {
    looks::all(&branch.regex).len() > looks::trailing(&branch.regex).len()
}

fn in_a_row(hir: Hir) -> Vec<Hir> {
    match hir.kind() {
        HirKind::Concat(parts) => parts.clone(),
        _ => vec![hir],
    }
}

/// The group that a text names, if the text comes after a `$`.
fn group_named(text: &[u8]) -> Option<usize> {
    let digit = text.first().filter(|digit| (b'1'..=b'9').contains(digit))?;
    Some(usize::from(digit - b'0'))
}

fn pieces_of_text(mut rest: &str) -> Vec<WrittenPiece> {
    let (mut pieces, mut text) = (Vec::new(), String::new());
    while let Some((plain, after)) = rest.split_once('$') {
        text += plain;
        if let Some(group) = group_named(after.as_bytes()) {
            pieces.push((
                Hir::literal(std::mem::take(&mut text).into_bytes()),
                Some(group),
            ));
            rest = &after[1..];
        } else {
            text.push('$');
            rest = after.strip_prefix('$').unwrap_or(after);
        }
    }
    pieces.push((Hir::literal((text + rest).into_bytes()), None));
    pieces
}

/// The regex library reads `$1` as the end of a line and then a digit, which no text could match.
fn pieces_of_regex(closer: &Name) -> Result<Vec<WrittenPiece>, Diagnostic> {
    let (whole, _) = regex::parse(&closer.text, closer.span)?;
    let (mut pieces, mut row) = (Vec::new(), Vec::<Hir>::new());
    for part in in_a_row(whole) {
        let after_dollar = row.last().map(Hir::kind) == Some(&HirKind::Look(Look::EndLF));
        if let HirKind::Literal(text) = part.kind()
            && let Some(group) = group_named(&text.0).filter(|_| after_dollar)
        {
            row.pop();
            let before = std::mem::replace(&mut row, vec![Hir::literal(&text.0[1..])]);
            pieces.push((Hir::concat(before), Some(group)));
        } else {
            row.push(part);
        }
    }
    pieces.push((Hir::concat(row), None));
    let wrong =
        |message, help| Err(Diagnostic::new(Code::Pattern, closer.span, message).help(help));
    let references = regex::group_references(&closer.text);
    let mut after_dollars = closer.text.split('$').skip(1);
    let names_group = after_dollars.any(|after| group_named(after.as_bytes()).is_some());
    let has_looks = pieces
        .iter()
        .any(|(regex, _)| !looks::all(regex).is_empty());
    if references.len() != pieces.len() - 1 || has_looks && names_group && references.is_empty() {
        return wrong(
            "`$1` cannot be repeated, or be inside a group or a choice",
            "write it between the other parts of the closer, as in `/ *$1~*/`",
        );
    }
    if has_looks {
        return wrong(
            "a closer has no anchors",
            "to match only a whole line, write `line(/.../)`",
        );
    }
    if pieces.iter().any(|(regex, _)| is_lazy(regex)) {
        return wrong(
            "a closer cannot be lazy",
            "remove the `?`: the token ends at the first closer anyway",
        );
    }
    if references.contains(&Case::Ignored) {
        return wrong(
            "`$1` matches exactly the text of its group, so it cannot ignore case",
            "give the flag only to the other parts, as in `(?i:end) $1`",
        );
    }
    Ok(pieces)
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
