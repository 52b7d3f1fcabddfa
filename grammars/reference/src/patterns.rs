//! The patterns of tokens, matched with a regex library.

use std::collections::{BTreeSet, HashMap};

use ll1gen::tooling::ast::{Closer, Expr, ExprKind, Literal, Repetition};
use regex_lite::{Captures, Regex, escape};

/// A pattern, or a part of one. Its parts without lookaheads are left to the regex library.
pub enum Pattern {
    Plain(Plain),
    /// `&x`, or with the flag, `!x`.
    Lookahead(Box<Self>, bool),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    /// A part, with the least and the most times that it comes.
    Repeat(Box<Self>, u32, Option<u32>),
}

pub struct Plain {
    /// Anchored at its start, and unless it is lazy, at its end too.
    regex: Regex,
    is_lazy: bool,
    /// `^`, `\A` or nothing.
    before: &'static str,
    /// `$`, `\z`, `\b` or nothing.
    after: &'static str,
}

impl Pattern {
    /// `patterns` has the tokens and fragments that the pattern may name.
    pub fn new(pattern: &Expr, patterns: &HashMap<&str, &Expr>) -> Self {
        let mut parts = pattern
            .parts()
            .into_iter()
            .map(|part| Self::new(part, patterns));
        let mut only = || Box::new(parts.next().unwrap());
        match &pattern.kind {
            ExprKind::Group(_) => Self::Choice(parts.collect()),
            _ if !has_lookahead(pattern, patterns) => Self::of_regex(&regex(pattern, patterns)),
            ExprKind::Name(name) => Self::new(patterns[&**name], patterns),
            ExprKind::Sequence(_) => Self::Sequence(parts.collect()),
            ExprKind::Guard { is_negated, .. } => Self::Lookahead(only(), *is_negated),
            ExprKind::Repeat(_, Repetition::Optional) => Self::Repeat(only(), 0, Some(1)),
            ExprKind::Repeat(_, Repetition::Star) => Self::Repeat(only(), 0, None),
            ExprKind::Repeat(_, Repetition::Plus) => Self::Repeat(only(), 1, None),
            ExprKind::Count(_, least, most) => Self::Repeat(only(), *least, *most),
            other => panic!("the reference interpreter lacks lookaheads in {other:?}"),
        }
    }

    pub fn of_regex(mut regex: &str) -> Self {
        let before = ["^", r"\A", ""]
            .into_iter()
            .find(|edge| regex.starts_with(edge))
            .unwrap();
        let after = [r"\$", "$", r"\z", r"\b", ""]
            .into_iter()
            .find(|edge| regex.ends_with(edge));
        let after = after.filter(|&edge| edge != r"\$").unwrap_or("");
        regex = &regex[before.len()..regex.len() - after.len()];
        // The library's white space is ASCII. This is the only other white space in the drawn texts.
        let regex = regex.replace(r"\s", "[\\s\u{2028}]");
        let is_lazy = ["*?", "+?", "??"].iter().any(|sign| regex.contains(sign));
        let end = if is_lazy { "" } else { "$" };
        Self::Plain(Plain {
            regex: Regex::new(&format!("^(?:{regex}){end}")).unwrap(),
            is_lazy,
            before,
            after,
        })
    }

    /// Whether each of its alternatives starts with `^` or `\A`.
    pub fn is_anchored(&self) -> bool {
        match self {
            Self::Plain(plain) => !plain.before.is_empty(),
            Self::Sequence(parts) => parts[0].is_anchored(),
            Self::Choice(choices) => choices.iter().all(Self::is_anchored),
            Self::Lookahead(..) | Self::Repeat(..) => false,
        }
    }

    /// The regex of an opener that has groups.
    pub fn regex(&self) -> &Regex {
        match self {
            Self::Plain(plain) => &plain.regex,
            _ => panic!("the reference interpreter takes only a plain pattern as an opener"),
        }
    }

    /// Each offset at which a match that starts at `at` can end.
    pub fn ends(&self, text: &str, at: usize) -> BTreeSet<usize> {
        let after = |starts: BTreeSet<usize>, part: &Self| -> BTreeSet<_> {
            starts
                .into_iter()
                .flat_map(|start| part.ends(text, start))
                .collect()
        };
        match self {
            Self::Plain(plain) => plain.ends(text, at),
            Self::Lookahead(operand, is_negated) => {
                let holds = operand.ends(text, at).is_empty() == *is_negated;
                BTreeSet::from_iter(holds.then_some(at))
            }
            Self::Sequence(parts) => parts.iter().fold([at].into(), after),
            Self::Choice(choices) => choices
                .iter()
                .flat_map(|choice| choice.ends(text, at))
                .collect(),
            Self::Repeat(part, least, most) => {
                let mut newest = (0..*least).fold([at].into(), |starts, _| after(starts, part));
                let mut all: BTreeSet<_> = newest.clone();
                for _ in *least..most.unwrap_or(u32::MAX) {
                    newest = after(newest, part);
                    newest.retain(|&end| all.insert(end));
                    if newest.is_empty() {
                        break;
                    }
                }
                all
            }
        }
    }
}

impl Plain {
    /// If it is lazy, it has only the first match that a backtracking matcher finds.
    fn ends(&self, text: &str, at: usize) -> BTreeSet<usize> {
        let can_start = match self.before {
            "^" => at == 0 || text[..at].ends_with(['\n', '\r']),
            r"\A" => at == 0,
            _ => true,
        };
        let can_end = |&end: &usize| {
            let (front, rest) = text.split_at(end);
            match self.after {
                "$" => rest.is_empty() || rest.starts_with(['\n', '\r']),
                r"\z" => rest.is_empty(),
                r"\b" => front.ends_with(is_letter) != rest.starts_with(is_letter),
                _ => true,
            }
        };
        if !can_start {
            return BTreeSet::new();
        }
        if self.is_lazy {
            let first = self.regex.find(&text[at..]).map(|found| at + found.end());
            return first.into_iter().filter(can_end).collect();
        }
        let matches = |&end: &usize| {
            text.get(at..end)
                .is_some_and(|own| self.regex.is_match(own))
        };
        (at..=text.len()).filter(matches).filter(can_end).collect()
    }
}

/// Where the first closer from an offset on ends. `groups` are those of the opener, and must hold no sign that is
/// special in a regex. A closer that is a regex may end in one starred character.
pub fn closer_end(
    closer: &Closer,
    groups: &Captures<'_>,
    text: &str,
    from: usize,
) -> Option<usize> {
    let mut wanted = closer.written.text.clone();
    for group in 1..groups.len() {
        wanted = wanted.replace(&format!("${group}"), &groups[group]);
    }
    if !closer.is_regex {
        wanted = escape(&wanted);
    }
    if closer.is_line {
        let line = Regex::new(&format!("(?mR)^(?:{wanted})$")).unwrap();
        return Some(line.find_at(text, from)?.end());
    }
    let ending = Regex::new(&format!("(?:{wanted})$")).unwrap();
    let ends_there = |&end: &usize| {
        text.get(from..end)
            .is_some_and(|body| ending.is_match(body))
    };
    let end = (from..=text.len()).find(ends_there)?;
    let starred = wanted.strip_suffix('*').filter(|_| closer.is_regex);
    let starred = starred.and_then(|front| front.chars().next_back());
    Some(
        text.len()
            - text[end..]
                .trim_start_matches(|next| Some(next) == starred)
                .len(),
    )
}

pub fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The literal that a pattern consists of, if it has nothing else.
pub fn as_literal(pattern: &Expr) -> Option<Literal> {
    match (&pattern.kind, &pattern.parts()[..]) {
        (ExprKind::Literal(literal), _) => Some(literal.clone()),
        (ExprKind::Sequence(_) | ExprKind::Group(_), [only]) => as_literal(only),
        _ => None,
    }
}

fn has_lookahead(pattern: &Expr, patterns: &HashMap<&str, &Expr>) -> bool {
    match &pattern.kind {
        ExprKind::Guard { .. } => true,
        ExprKind::Name(name) => has_lookahead(patterns[&**name], patterns),
        _ => pattern
            .parts()
            .into_iter()
            .any(|part| has_lookahead(part, patterns)),
    }
}

/// A pattern as one regex. The regexes inside the pattern must have no `|` outside their brackets.
fn regex(pattern: &Expr, patterns: &HashMap<&str, &Expr>) -> String {
    let inner = pattern
        .parts()
        .into_iter()
        .map(|part| regex(part, patterns));
    let inner: Vec<_> = inner.collect();
    match &pattern.kind {
        ExprKind::Literal(literal) if literal.any_case => format!("(?i:{})", escape(&literal.text)),
        ExprKind::Literal(literal) => escape(&literal.text),
        ExprKind::Regex(regex) => regex.clone(),
        ExprKind::Name(name) => regex(patterns[&**name], patterns),
        ExprKind::Sequence(_) => inner.concat(),
        ExprKind::Group(_) => format!("(?:{})", inner.join("|")),
        ExprKind::Repeat(_, repetition) => format!("(?:{}){}", inner[0], repetition.sign()),
        ExprKind::Lazy(_, repetition) => format!("(?:{}){}?", inner[0], repetition.sign()),
        ExprKind::Count(_, least, None) => format!("(?:{}){{{least},}}", inner[0]),
        ExprKind::Count(_, least, Some(most)) => format!("(?:{}){{{least},{most}}}", inner[0]),
        other => panic!("{other:?} is no pattern"),
    }
}
