//! The patterns of tokens, matched with a regex library.

use std::collections::HashMap;

use ll1gen::tooling::ast::{Expr, ExprKind, Literal};
use regex_lite::{Regex, escape};

/// An alternative of a pattern.
pub struct Branch {
    /// Anchored at its start, and unless it is lazy, at its end too.
    pub regex: Regex,
    is_lazy: bool,
    /// `^`, `\A` or nothing.
    pub before: &'static str,
    /// `$`, `\z`, `\b` or nothing.
    after: &'static str,
    /// A pattern for the next character, and whether that must not match.
    next: Option<(Regex, bool)>,
}

impl Branch {
    pub fn new(mut regex: &str, next: Option<(Regex, bool)>) -> Self {
        let before = ["^", r"\A", ""]
            .into_iter()
            .find(|edge| regex.starts_with(edge))
            .unwrap();
        let after = [r"\$", "$", r"\z", r"\b", ""]
            .into_iter()
            .find(|edge| regex.ends_with(edge));
        let after = after.filter(|&edge| edge != r"\$").unwrap_or("");
        regex = &regex[before.len()..regex.len() - after.len()];
        let is_lazy = ["*?", "+?", "??"].iter().any(|sign| regex.contains(sign));
        let end = if is_lazy { "" } else { "$" };
        Self {
            regex: Regex::new(&format!("^(?:{regex}){end}")).unwrap(),
            is_lazy,
            before,
            after,
            next,
        }
    }

    /// The end of its longest match; if it is lazy, of the first that a backtracking matcher finds.
    pub fn end(&self, text: &str, at: usize) -> Option<usize> {
        let can_start = match self.before {
            "^" => at == 0 || text[..at].ends_with(['\n', '\r']),
            r"\A" => at == 0,
            _ => true,
        };
        let can_end = |&end: &usize| {
            let (front, rest) = text.split_at(end);
            let passes = match self.after {
                "$" => rest.is_empty() || rest.starts_with(['\n', '\r']),
                r"\z" => rest.is_empty(),
                r"\b" => front.ends_with(is_letter) != rest.starts_with(is_letter),
                _ => true,
            };
            let next = self.next.as_ref();
            passes && next.is_none_or(|(next, is_negated)| next.is_match(rest) != *is_negated)
        };
        if !can_start {
            return None;
        }
        if self.is_lazy {
            return Some(at + self.regex.find(&text[at..])?.end()).filter(can_end);
        }
        let matches = |&end: &usize| {
            text.get(at..end)
                .is_some_and(|own| self.regex.is_match(own))
        };
        (at + 1..=text.len()).rev().filter(matches).find(can_end)
    }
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

/// The alternatives of a pattern. `patterns` has the tokens and fragments that it may name.
pub fn branches(pattern: &Expr, patterns: &HashMap<&str, &Expr>) -> Vec<Branch> {
    let mut pieces = match &pattern.kind {
        ExprKind::Group(_) => {
            let choices = pattern.parts().into_iter();
            return choices
                .flat_map(|choice| branches(choice, patterns))
                .collect();
        }
        ExprKind::Sequence(pieces) => pieces.iter().collect(),
        _ => vec![pattern],
    };
    let mut next = None;
    if let ExprKind::Guard {
        operand,
        is_negated,
    } = &pieces[pieces.len() - 1].kind
    {
        let regex = Regex::new(&format!("^(?:{})", regex(operand, patterns))).unwrap();
        next = Some((regex, *is_negated));
        pieces.pop();
    }
    let whole: String = pieces.iter().map(|piece| regex(piece, patterns)).collect();
    vec![Branch::new(&whole, next)]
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
