//! The words of error messages.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::RawEdit;
use super::found::Found;
use super::names::{Name, name, quote, without_article, write_list};
use crate::tables::{END, Spacing, Tables, TokenInfo, UNKNOWN};

/// If more tokens than this are expected, a message names rules in place of their first tokens.
const FEW_TOKENS: usize = 5;
/// The longest list in a message.
const MAX_ITEMS: usize = 8;

pub(crate) const USE_BRACKETS: &str = "use brackets to say which comes first";

/// What a list of expected tokens starts with.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lead {
    pub likeliest: Option<u16>,
    /// Whether a line break would do as well as that token.
    pub or_line_break: bool,
}

/// Whether a list of tokens is so long that a message may cut it, in which case its order matters.
pub(crate) fn is_long(expected: &[u16]) -> bool {
    expected.len() > MAX_ITEMS
}

/// "expected ..., found ...". The tokens are given twice: `sorted`, and in the `order` to name them in.
pub(crate) fn expected(
    tables: &Tables,
    sorted: &[u16],
    order: &[u16],
    lead: Lead,
    found: &Found,
    text: &str,
) -> String {
    if found.kind == UNKNOWN && found.span.is_empty() {
        return "this indentation matches no open block; check tabs and spaces".into();
    }
    let mut message = String::with_capacity(80);
    if sorted.is_empty() {
        found.write(&mut message, tables, text);
        return format!("unexpected {}", without_article(&message));
    }
    let mut names = names(tables, sorted, order, lead.likeliest);
    if lead.or_line_break {
        names.insert(names.len().min(1), Name::Words("a line break"));
    }
    message.push_str("expected ");
    write_list(&mut message, &names, MAX_ITEMS);
    message.push_str(", found ");
    found.write(&mut message, tables, text);
    message
}

pub(crate) fn missing(tables: &Tables, kind: u16, found: &Found, text: &str) -> String {
    let mut message = format!("missing {} before ", name(tables, kind));
    found.write(&mut message, tables, text);
    message
}

pub(crate) fn misspelt(tables: &Tables, word: &str, keyword: u16) -> String {
    let question = did_you_mean(tables, keyword);
    format!("{} is not a keyword{question}", quote(word))
}

pub(crate) fn did_you_mean(tables: &Tables, keyword: u16) -> String {
    format!("; did you mean {}?", quote(&tables.token(keyword).text))
}

pub(crate) fn unchained(operator: &str) -> String {
    let operator = quote(operator);
    format!("{operator} cannot follow the operator before it: these operators do not chain")
}

/// What to add if the token that was found would fit with another spacing.
pub(crate) fn spacing(fitting: Spacing, is_on_new_line: bool) -> &'static str {
    match fitting {
        Spacing::NewLine => ", which must start a new line",
        Spacing::SameLine if is_on_new_line => ", which must not start a new line",
        Spacing::SameLine => ", which must have a space before it",
        Spacing::Adjacent => ", which must have no space before it",
    }
}

/// The names for some expected tokens: a rule's name wherever all of its first tokens are expected, and then the names
/// of the other tokens.
fn names<'t>(
    tables: &'t Tables,
    sorted: &[u16],
    order: &[u16],
    likeliest: Option<u16>,
) -> Vec<Name<'t>> {
    let mut names = Vec::with_capacity(MAX_ITEMS);
    let mut covered: Vec<&[u16]> = Vec::new();
    let is_left = |covered: &[&[u16]], kind: &u16| {
        sorted.binary_search(kind).is_ok()
            && covered
                .iter()
                .all(|first| first.binary_search(kind).is_err())
    };
    let mut first = None;
    for phrase in tables.phrases.iter() {
        let is_wanted = phrase.is_given || sorted.len() > FEW_TOKENS;
        if is_wanted && phrase.first.iter().all(|kind| is_left(&covered, kind)) {
            covered.push(&phrase.first);
            names.push(Name::Words(&phrase.name));
            // If the repair inserts a name or a keyword, any first token of the rule would do. So the rule's name goes
            // first.
            let is_word = |token: &TokenInfo| token.text.is_empty() || token.is(TokenInfo::KEYWORD);
            if likeliest
                .is_some_and(|kind| phrase.first.contains(&kind) && is_word(tables.token(kind)))
            {
                first = names.pop();
            }
        }
    }
    let likeliest = likeliest.filter(|kind| sorted.contains(kind));
    if let Some(first) = first.or(likeliest.map(|kind| Name::of(tables, kind))) {
        names.insert(0, first);
    }
    // In a short list, the end of input reads best at the end.
    let (end, order) = order.split_at(usize::from(!is_long(order) && order.first() == Some(&END)));
    let only_opens_text = |kind| {
        sorted.len() > FEW_TOKENS && tables.shown_as(kind).is_some_and(|shown| !shown.is_given)
    };
    for &kind in order
        .iter()
        .chain(end)
        .filter(|kind| is_left(&covered, kind) && !only_opens_text(**kind))
    {
        // Several tokens may be shown by one name.
        let name = Name::of(tables, kind);
        if !names.iter().take(MAX_ITEMS + 1).any(|known| *known == name) {
            names.push(name);
        }
    }
    names
}

/// A repair in words. `at` is the error's offset: an edit elsewhere says where it is.
pub(crate) fn suggestion(tables: &Tables, text: &str, at: usize, edits: &[RawEdit]) -> String {
    let is_blank = |range: Range<usize>| {
        text.get(range)
            .is_none_or(|between| between.trim().is_empty())
    };
    let sort = |(removed, inserted): &RawEdit| inserted.map(|_| removed.is_empty());
    let same_sort = |a: &RawEdit, b: &RawEdit| sort(a) == sort(b) && is_blank(a.0.end..b.0.start);
    let steps = edits.chunk_by(same_sort).map(|run| {
        let span = run[0].0.start..run[run.len() - 1].0.end;
        let mut inserted: Vec<_> = run
            .iter()
            .filter_map(|edit| edit.1)
            .take(MAX_ITEMS)
            .map(|k| name(tables, k))
            .collect();
        if run.len() > MAX_ITEMS && !inserted.is_empty() {
            inserted.push("...".into());
        }
        let removed = &text[span.clone()];
        let inserted = inserted.join(" ");
        let elsewhere = !is_blank(span.start.min(at)..span.start.max(at));
        let next_word = text[span.end..]
            .split_whitespace()
            .next()
            .filter(|_| elsewhere);
        let place = next_word.map_or_else(String::new, |word| format!(" before {}", quote(word)));
        match (removed, inserted.as_str()) {
            ("", "") => "fix the indentation".to_string(),
            ("", _) => format!("insert {inserted}{place}"),
            (_, "") => format!("delete {}{place}", quote(removed)),
            _ => format!("replace {} with {inserted}{place}", quote(removed)),
        }
    });
    steps.take(MAX_ITEMS).collect::<Vec<_>>().join(", then ")
}
