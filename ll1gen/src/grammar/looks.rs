//! The *looks* of a pattern: the parts that test the text and take none of it.
//!
//! `^`, `$` and `\b` are [`HirKind::Look`]s. The regex library has no lookahead, so `&x` and `!x` are groups with
//! numbers that no regex can reach.

use regex_syntax::hir::{
    Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition,
};

const REQUIRED: u32 = u32::MAX;
const FORBIDDEN: u32 = u32::MAX - 1;

/// `&operand`, or `!operand`.
pub struct Lookahead<'a> {
    pub operand: &'a Hir,
    pub is_negated: bool,
}

impl<'a> Lookahead<'a> {
    /// The lookahead that a part of a pattern stands for, if it is one.
    pub fn of(hir: &'a Hir) -> Option<Self> {
        match hir.kind() {
            HirKind::Capture(group) if group.index >= FORBIDDEN => Some(Self {
                operand: &group.sub,
                is_negated: group.index == FORBIDDEN,
            }),
            _ => None,
        }
    }

    /// The part of a pattern that stands for it.
    pub fn to_hir(&self) -> Hir {
        Hir::capture(Capture {
            index: if self.is_negated { FORBIDDEN } else { REQUIRED },
            name: None,
            sub: Box::new(self.operand.clone()),
        })
    }
}

pub fn is_look(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Look(_)) || Lookahead::of(hir).is_some()
}

/// The looks of a pattern, without those that are inside a lookahead.
pub fn all(hir: &Hir) -> Vec<&Hir> {
    let (mut open, mut found) = (vec![hir], Vec::new());
    while let Some(part) = open.pop() {
        if is_look(part) {
            found.push(part);
        } else {
            open.extend(part.kind().subs());
        }
    }
    found
}

/// The looks after which a pattern never takes more text.
pub fn trailing(hir: &Hir) -> Vec<&Hir> {
    match hir.kind() {
        _ if is_look(hir) => vec![hir],
        HirKind::Concat(parts) => {
            let takes_text = |part| !matches!(removed(part).kind(), HirKind::Empty);
            let last = parts.iter().rposition(takes_text).unwrap_or(0);
            parts[last..].iter().flat_map(trailing).collect()
        }
        HirKind::Repetition(repetition) if repetition.max != Some(1) => Vec::new(),
        other => other.subs().iter().flat_map(trailing).collect(),
    }
}

/// A pattern without its looks. It matches every text that the pattern does, and perhaps more.
pub fn removed(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if is_look(hir) => Hir::empty(),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(removed).collect()),
        HirKind::Alternation(choices) => any_of(choices.iter()),
        HirKind::Capture(group) => Hir::capture(Capture {
            index: group.index,
            name: group.name.clone(),
            sub: Box::new(removed(&group.sub)),
        }),
        HirKind::Repetition(repetition) => match removed(&repetition.sub) {
            part if matches!(part.kind(), HirKind::Empty) => part,
            part => Hir::repetition(Repetition::with(repetition, part)),
        },
        _ => hir.clone(),
    }
}

/// The choice of some patterns, without their looks.
pub fn any_of<'a>(choices: impl Iterator<Item = &'a Hir>) -> Hir {
    let mut choices: Vec<_> = choices.map(removed).collect();
    choices.dedup();
    Hir::alternation(choices)
}

/// Whether a look holds only before a control character, such as a line break, or at the end of the text.
pub fn needs_line_end(look: &Hir) -> bool {
    match Lookahead::of(look) {
        Some(lookahead) => {
            let is_control = |class: ClassUnicode| class.iter().all(|range| range.end() < ' ');
            !lookahead.is_negated && class_of(lookahead.operand).is_some_and(is_control)
        }
        None => matches!(
            look.kind(),
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF)
        ),
    }
}

/// The characters of a regex that matches just one.
pub fn class_of(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let mut characters = std::str::from_utf8(&literal.0).ok()?.chars();
            let only = characters.next().filter(|_| characters.next().is_none())?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        HirKind::Capture(group) if !is_look(hir) => class_of(&group.sub),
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
