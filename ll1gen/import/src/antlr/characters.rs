//! ANTLR's literals and sets of characters.

use ll1gen::tooling::{Literal, Span};

use crate::model::{Class, Expr, Kind, Member};

/// The code points of a literal, which has its quotes. A pair of surrogates is one.
pub(super) fn code_points(written: &str) -> Result<Vec<u32>, String> {
    let mut rest = &written[1..written.len() - 1];
    let mut points: Vec<u32> = Vec::new();
    while !rest.is_empty() {
        let point = next_point(&mut rest)?;
        match points.last_mut() {
            Some(high @ 0xd800..0xdc00) if (0xdc00..0xe000).contains(&point) => {
                *high = 0x10000 + ((*high - 0xd800) << 10) + (point - 0xdc00);
            }
            _ => points.push(point),
        }
    }
    Ok(points)
}

/// No text holds a lone surrogate, so a literal with one matches nothing.
pub(super) fn literal(points: &[u32], span: Span) -> Expr {
    match points
        .iter()
        .copied()
        .map(char::from_u32)
        .collect::<Option<String>>()
    {
        Some(text) => Kind::text(text).at(span),
        None => Expr::never(span),
    }
}

/// A set, which has its brackets.
pub(super) fn set(written: &str) -> Result<Class, String> {
    let mut rest = &written[1..written.len() - 1];
    let mut members = Vec::new();
    while !rest.is_empty() {
        if rest.starts_with(r"\p{") || rest.starts_with(r"\P{") {
            let (property, after) =
                rest.split_at(rest.find('}').ok_or("this property has no `}`")? + 1);
            let member = Member::Written(property.to_string());
            if Class::of([member.clone()]).to_set().is_none() {
                return Err(format!(
                    "ll1gen does not know the Unicode property `{property}`"
                ));
            }
            members.push(member);
            rest = after;
            continue;
        }
        let first = next_point(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = next_point(&mut rest)?;
        }
        members.extend(range(first, last)?);
    }
    Ok(Class::of(members))
}

pub(super) fn range(first: u32, last: u32) -> Result<Option<Member>, String> {
    match first <= last {
        true => Ok(Member::between(first, last)),
        false => Err("this range ends before it starts".to_string()),
    }
}

/// Takes one character or escape from the front of a text that is not empty.
fn next_point(rest: &mut &str) -> Result<u32, String> {
    let mut characters = rest.chars();
    let point = match characters.next() {
        Some('\\') => match characters.next() {
            Some('u') => return unicode_escape(rest),
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            other => other.unwrap_or('\\'),
        },
        other => other.unwrap_or_default(),
    };
    *rest = characters.as_str();
    Ok(point.into())
}

fn unicode_escape(rest: &mut &str) -> Result<u32, String> {
    let after = &rest[2..];
    let parts = match after.strip_prefix('{') {
        Some(inside) => inside.split_once('}'),
        None => after.split_at_checked(4),
    };
    let value = |(digits, after)| Some((u32::from_str_radix(digits, 16).ok()?, after));
    let (point, after) = (parts.and_then(value))
        .filter(|&(point, _)| point <= char::MAX.into())
        .ok_or(r"a Unicode escape is `\u00E9` or `\u{1F600}`")?;
    *rest = after;
    Ok(point)
}

/// Lets one literal or set match in any letter case.
pub(super) fn ignore_case(expr: &mut Expr) {
    match &mut expr.kind {
        Kind::Literal(Literal { text, any_case }) => {
            *any_case = text.to_lowercase() != text.to_uppercase()
        }
        Kind::Class(class) => {
            for member in class.members.clone() {
                if let Some(other) =
                    other_case(&member).filter(|other| !class.members.contains(other))
                {
                    class.members.push(other);
                }
            }
        }
        _ => {}
    }
}

/// ANTLR looks only at the ends of a range, and leaves it alone unless they move alike.
fn other_case(member: &Member) -> Option<Member> {
    let &Member::Range(first, last) = member else {
        return None;
    };
    let flip = |character: char| {
        let flipped: Vec<_> = match character.is_lowercase() {
            true => character.to_uppercase().collect(),
            false => character.to_lowercase().collect(),
        };
        <[char; 1]>::try_from(flipped).map_or(character, |[only]| only)
    };
    let shift = |character| i64::from(u32::from(flip(character))) - i64::from(u32::from(character));
    (shift(first) != 0 && shift(first) == shift(last))
        .then(|| Member::Range(flip(first), flip(last)))
}
