//! Checks the [looks](crate::grammar::looks) of a pattern, and takes the pattern apart by its anchors.
//!
//! The lexer chooses its first state by the character before a token, so `^` and `\A` may stand only at the start of an
//! alternative. Each such alternative becomes a *branch*. All other looks stay in their branch.
//!
//! ```text
//! /^#.*/ | "//" !"/" /.*/      two branches, of which the first has an anchor and the second a lookahead
//! ```

use regex_syntax::hir::{Hir, HirKind, Look};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::looks::{self, Lookahead};
use crate::grammar::{Anchor, Branch};

/// The most branches of one token.
const MAX_BRANCHES: usize = 200;

/// The part of a pattern that stands for `&operand` or `!operand`.
pub(super) fn lookahead(operand: &Hir, is_negated: bool, span: Span) -> Result<Hir, Diagnostic> {
    let Some(length) = characters_read(operand) else {
        let message = "a lookahead in a token must have a bounded length";
        return Err(Diagnostic::new(Code::Pattern, span, message)
            .note("otherwise the lexer could read the same text again at every character")
            .help("replace `*` and `+` by a count such as `{0,8}`"));
    };
    if length > limits::TOKEN_LOOKAHEAD {
        let what = "characters in a lookahead";
        return Err(Diagnostic::limit(span, what, limits::TOKEN_LOOKAHEAD));
    }
    Ok(Lookahead {
        operand,
        is_negated,
    }
    .to_hir())
}

/// At least as many characters as matching a pattern can read. `None` if there is no bound.
fn characters_read(hir: &Hir) -> Option<usize> {
    let mut parts = hir.kind().subs().iter().map(characters_read);
    match hir.kind() {
        HirKind::Literal(literal) => Some(String::from_utf8_lossy(&literal.0).chars().count()),
        HirKind::Class(_) | HirKind::Look(_) => Some(1),
        HirKind::Alternation(_) => parts.try_fold(0, |most, part| Some(part?.max(most))),
        HirKind::Repetition(repetition) => {
            let once = parts.next()??.max(1);
            Some(once.saturating_mul(repetition.max? as usize))
        }
        _ => parts.try_fold(0, |sum: usize, part| Some(sum.saturating_add(part?))),
    }
}

/// The pattern without its looks, and its branches if it has any looks.
pub(super) fn separate(hir: Hir, span: Span) -> Result<(Hir, Vec<Branch>), Diagnostic> {
    if looks::all(&hir).is_empty() {
        return Ok((hir, Vec::new()));
    }
    check_boundaries(&hir, true, span)?;
    let branches = branches(&hir, 0).ok_or_else(|| {
        let message = r"`^` and `\A` can stand only at the start of a token's alternative";
        Diagnostic::new(Code::Pattern, span, message)
            .help(r"inside a token, match the line break itself with `\n`")
    })?;
    let regexes = branches.iter().map(|branch| &branch.regex);
    Ok((looks::any_of(regexes), branches))
}

/// Refuses the word boundaries that the lexer cannot test. `at_start` says whether the token may have no text before
/// this part, and the result says the same of the point after it.
fn check_boundaries(hir: &Hir, at_start: bool, span: Span) -> Result<bool, Diagnostic> {
    let check = |at_start, part| check_boundaries(part, at_start, span);
    let error = |message, help| Err(Diagnostic::new(Code::Pattern, span, message).help(help));
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => Ok(false),
        HirKind::Look(Look::WordUnicode) if at_start => error(
            r"`\b` cannot stand at the start of a token",
            "remove it: the token before this one ends with its longest match",
        ),
        HirKind::Look(Look::WordUnicode | Look::End | Look::EndLF | Look::EndCRLF) => Ok(at_start),
        HirKind::Look(look) if anchor_of(*look).is_none() => error(
            r"the only word boundary in a token is `\b`",
            r"test the next character with `&/\w/` or `!/\w/`",
        ),
        HirKind::Capture(group) if looks::is_look(hir) => {
            check(at_start, &group.sub).and(Ok(at_start))
        }
        HirKind::Alternation(choices) => choices
            .iter()
            .try_fold(false, |any, choice| Ok(check(at_start, choice)? || any)),
        HirKind::Repetition(repetition) => {
            Ok(check(at_start, &repetition.sub)? || at_start && repetition.min == 0)
        }
        other => other.subs().iter().try_fold(at_start, check),
    }
}

fn anchor_of(look: Look) -> Option<Anchor> {
    match look {
        Look::StartLF | Look::StartCRLF => Some(Anchor::Line),
        Look::Start => Some(Anchor::Text),
        _ => None,
    }
}

fn has_anchor(hir: &Hir) -> bool {
    let mut looks = hir.properties().look_set().iter();
    looks.any(|look| anchor_of(look).is_some())
}

impl Branch {
    fn new(regex: Hir, anchor: Anchor) -> Self {
        Self { regex, anchor }
    }

    /// This and then another. `None` if that would put an anchor after some text.
    fn then(&self, other: &Self) -> Option<Self> {
        let is_empty = || matches!(looks::removed(&self.regex).kind(), HirKind::Empty);
        let regex = Hir::concat(vec![self.regex.clone(), other.regex.clone()]);
        let fits = other.anchor == Anchor::Anywhere || is_empty();
        fits.then(|| Self::new(regex, self.anchor.max(other.anchor)))
    }
}

/// `None` if an anchor is not at the start, or there are too many branches.
fn branches(hir: &Hir, depth: usize) -> Option<Vec<Branch>> {
    let plain = |regex| Branch::new(regex, Anchor::Anywhere);
    let inner = |part| branches(part, depth + 1);
    let found = match hir.kind() {
        _ if !has_anchor(hir) => vec![plain(hir.clone())],
        _ if depth > MAX_BRANCHES => return None,
        HirKind::Look(look) => vec![Branch::new(Hir::empty(), anchor_of(*look)?)],
        HirKind::Capture(group) if !looks::is_look(hir) => inner(&group.sub)?,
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
