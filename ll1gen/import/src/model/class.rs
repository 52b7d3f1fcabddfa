//! Sets of characters, kept in the order in which they were written.

use std::fmt;

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class {
    pub is_negated: bool,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Member {
    /// The first and the last character.
    Range(char, char),
    /// Some characters as a regex writes them, such as `\p{L}`.
    Written(String),
}

impl Member {
    /// The characters among some code points. No text holds a surrogate, so there may be none.
    pub fn between(first: u32, last: u32) -> Option<Self> {
        let first = (first..=last).find_map(char::from_u32)?;
        let last = (first as u32..=last.min(char::MAX.into()))
            .rev()
            .find_map(char::from_u32)?;
        Some(Self::Range(first, last))
    }
}

impl Class {
    pub fn any() -> Self {
        Self {
            is_negated: true,
            members: Vec::new(),
        }
    }

    pub fn of(members: impl IntoIterator<Item = Member>) -> Self {
        Self {
            is_negated: false,
            members: members.into_iter().collect(),
        }
    }

    /// The shorter way to write a set: as it is, or by what it lacks.
    pub fn from_set(set: &ClassUnicode) -> Self {
        let is_negated = set.iter().any(|range| range.end() == char::MAX);
        let mut set = set.clone();
        if is_negated {
            set.negate();
        }
        let members = set
            .iter()
            .map(|range| Member::Range(range.start(), range.end()));
        Self {
            is_negated,
            ..Self::of(members)
        }
    }

    /// Its characters. `None` if it names a property that Unicode does not have.
    pub fn to_set(&self) -> Option<ClassUnicode> {
        let single = |only| ClassUnicodeRange::new(only, only);
        Some(
            match regex_syntax::parse(&self.to_string()).ok()?.into_kind() {
                HirKind::Class(hir::Class::Unicode(set)) => set,
                HirKind::Literal(text) => {
                    ClassUnicode::new(String::from_utf8_lossy(&text.0).chars().map(single))
                }
                _ => ClassUnicode::empty(),
            },
        )
    }

    pub fn is_empty(&self) -> bool {
        !self.is_negated && self.members.is_empty()
    }
}

/// As a regex, without its slashes.
impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_negated, &self.members[..]) {
            (true, []) => return out.write_str("(?s)."),
            (false, []) => return out.write_str(r"[^\s\S]"),
            (false, [Member::Written(property)]) => return out.write_str(property),
            (is_negated, _) => out.write_str(if is_negated { "[^" } else { "[" })?,
        }
        let mut last = None;
        for member in &self.members {
            match *member {
                Member::Written(ref property) => out.write_str(property)?,
                Member::Range(first, end) => {
                    write_character(out, first, last.replace(end))?;
                    if first != end {
                        out.write_str("-")?;
                        write_character(out, end, None)?;
                    }
                }
            }
        }
        out.write_str("]")
    }
}

fn write_character(
    out: &mut fmt::Formatter<'_>,
    character: char,
    last: Option<char>,
) -> fmt::Result {
    match character {
        '\n' | '\r' | '\t' => write!(out, "{}", character.escape_default()),
        '\\' | '[' | ']' | '^' | '-' | '/' => write!(out, "\\{character}"),
        // Twice in a row, these are operators on sets.
        '&' | '~' if last == Some(character) => write!(out, "\\{character}"),
        ' '..='~' => write!(out, "{character}"),
        _ => write!(out, "\\u{{{:X}}}", u32::from(character)),
    }
}
