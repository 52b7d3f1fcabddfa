//! Takes apart what a pattern matches and what it asks of the text on both sides.
//!
//! `^`, `$`, `\b`, `!x` and `&x` take no text, and may stand only at an edge of an alternative. So the lexer
//! needs just one look at the character before a token and one at that after it, and stays linear.
//!
//! Each alternative of such a pattern becomes a *branch*. What a branch asks of the character after it is its *test*.
//!
//! ```text
//! /[0-9]+\.[0-9]+/ | /[0-9]+\./ !/[.a-z]/      two branches, and the second has a test
//! ```

use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::grammar::{Anchor, Branch, NextCharacter};

/// Until a pattern is whole, `&x` and `!x` are groups in it, with numbers that no regex can reach.
const REQUIRED: u32 = u32::MAX;
const FORBIDDEN: u32 = u32::MAX - 1;
/// The most branches of one token.
const MAX_BRANCHES: usize = 200;

/// The part of a pattern that stands for `&operand` or `!operand`.
pub(super) fn test(operand: &Hir, is_negated: bool, span: Span) -> Result<Hir, Diagnostic> {
    let class = class_of(operand).ok_or_else(|| {
        Diagnostic::new(
            Code::Pattern,
            span,
            "a token can look at only one character after it",
        )
        .help("write one character or a class, as in `!/[.a-z]/`")
    })?;
    Ok(Hir::capture(Capture {
        index: if is_negated { FORBIDDEN } else { REQUIRED },
        name: None,
        sub: Box::new(Hir::class(Class::Unicode(class))),
    }))
}

/// The characters of a regex that matches just one.
pub(super) fn class_of(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let text = std::str::from_utf8(&literal.0).ok()?;
            (text.chars().count() == 1).then(|| class_with(text))
        }
        HirKind::Capture(group) if group.index < FORBIDDEN => class_of(&group.sub),
        HirKind::Alternation(choices) => {
            choices
                .iter()
                .try_fold(ClassUnicode::empty(), |mut all, choice| {
                    all.union(&class_of(choice)?);
                    Some(all)
                })
        }
        _ => None,
    }
}

fn class_with(characters: &str) -> ClassUnicode {
    ClassUnicode::new(
        characters
            .chars()
            .map(|only| ClassUnicodeRange::new(only, only)),
    )
}

/// What a pattern matches, and if it looks at its edges, its branches.
pub(super) fn separate(hir: Hir, span: Span) -> Result<(Hir, Vec<Branch>), Diagnostic> {
    if !has_edges(&hir) {
        return Ok((hir, Vec::new()));
    }
    let branches = branches(&hir, 0).ok_or_else(|| {
        let error = Diagnostic::new(Code::Pattern, span, "a token can look only at its edges");
        error.help(r"`^` and `\A` go at the start of an alternative; `$`, `\z`, `\b`, `!` and `&` at its end")
    })?;
    let mut regexes: Vec<_> = branches.iter().map(|branch| branch.regex.clone()).collect();
    regexes.dedup();
    Ok((Hir::alternation(regexes), branches))
}

fn has_edges(hir: &Hir) -> bool {
    let mut open = vec![hir];
    while let Some(part) = open.pop() {
        match part.kind() {
            HirKind::Look(_)
            | HirKind::Capture(Capture {
                index: FORBIDDEN.., ..
            }) => return true,
            other => open.extend(other.subs()),
        }
    }
    false
}

impl Branch {
    fn new(regex: Hir, anchor: Anchor, next: Option<NextCharacter>) -> Self {
        Self {
            regex,
            anchor,
            next: Vec::from_iter(next),
        }
    }

    /// This and then another. `None` if that would put an edge between two characters.
    fn then(&self, other: &Self) -> Option<Self> {
        let is_empty = |branch: &Self| matches!(branch.regex.kind(), HirKind::Empty);
        let fits = (self.next.is_empty() || is_empty(other))
            && (other.anchor == Anchor::Anywhere || is_empty(self));
        fits.then(|| Self {
            regex: Hir::concat(vec![self.regex.clone(), other.regex.clone()]),
            anchor: self.anchor.max(other.anchor),
            next: [&self.next[..], &other.next].concat(),
        })
    }
}

/// `None` if an edge is anywhere else, or there are too many branches.
fn branches(hir: &Hir, depth: usize) -> Option<Vec<Branch>> {
    let plain = |regex| Branch::new(regex, Anchor::Anywhere, None);
    let anchored = |anchor| vec![Branch::new(Hir::empty(), anchor, None)];
    let tested = |next| vec![Branch::new(Hir::empty(), Anchor::Anywhere, Some(next))];
    let inner = |part| branches(part, depth + 1);
    let found = match hir.kind() {
        _ if !has_edges(hir) => vec![plain(hir.clone())],
        _ if depth > MAX_BRANCHES => return None,
        HirKind::Look(Look::StartLF | Look::StartCRLF) => anchored(Anchor::Line),
        HirKind::Look(Look::Start) => anchored(Anchor::Text),
        HirKind::Look(Look::EndLF | Look::EndCRLF) => {
            tested(NextCharacter::In(class_with("\r\n"), true))
        }
        HirKind::Look(Look::End) => tested(NextCharacter::In(ClassUnicode::empty(), true)),
        HirKind::Look(Look::WordUnicode) => tested(NextCharacter::Boundary),
        HirKind::Capture(group) if group.index >= FORBIDDEN => {
            let mut class = class_of(&group.sub)?;
            if group.index == FORBIDDEN {
                class.negate();
            }
            tested(NextCharacter::In(class, group.index == FORBIDDEN))
        }
        HirKind::Capture(group) => inner(&group.sub)?,
        HirKind::Alternation(choices) => choices
            .iter()
            .map(inner)
            .collect::<Option<Vec<_>>>()?
            .concat(),
        HirKind::Repetition(option) if option.max == Some(1) => {
            [inner(&option.sub)?, vec![plain(Hir::empty())]].concat()
        }
        HirKind::Concat(parts) => {
            parts
                .iter()
                .try_fold(vec![plain(Hir::empty())], |fronts, part| {
                    let backs =
                        inner(part).filter(|backs| fronts.len() * backs.len() <= MAX_BRANCHES)?;
                    let pairs = fronts
                        .iter()
                        .flat_map(|front| backs.iter().map(|back| front.then(back)));
                    pairs.collect::<Option<Vec<_>>>()
                })?
        }
        _ => return None,
    };
    (found.len() <= MAX_BRANCHES).then_some(found)
}
