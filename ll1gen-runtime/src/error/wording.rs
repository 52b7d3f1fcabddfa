//! The words of error messages.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{BYTE_ORDER_MARK, END, Spacing, Tables, UNKNOWN};

/// With more tokens than this, rules' names stand in for them.
const FEW_TOKENS: usize = 5;
/// The longest list in a message.
const MAX_ITEMS: usize = 8;
/// The longest quotation of the input, in characters.
const MAX_QUOTE: usize = 24;

/// "expected ..., found ...".
pub(crate) fn unexpected(
    tables: &Tables,
    expected: &[u16],
    kind: u16,
    text: &str,
    cut_short: bool,
) -> String {
    let token = tables.token(kind);
    let found = match kind {
        UNKNOWN if text.is_empty() => {
            return "this indentation matches no open block; check tabs and spaces".into();
        }
        UNKNOWN if text == BYTE_ORDER_MARK => "a byte-order mark (U+FEFF)".into(),
        UNKNOWN if cut_short => format!("{}, which is not finished", quote(text)),
        UNKNOWN => format!("{}, which is not a valid token", quote(text)),
        _ if text.trim().is_empty() => name(tables, kind),
        _ if token.text.is_empty() => format!("{} {}", name(tables, kind), quote(text)),
        _ => quote(text),
    };
    if expected.is_empty() {
        return format!("unexpected {found}");
    }
    format!("expected {}, found {found}", one_of(tables, expected))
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

fn one_of(tables: &Tables, expected: &[u16]) -> String {
    let mut left = expected.to_vec();
    let mut items = Vec::new();
    for phrase in tables.phrases.iter() {
        if (phrase.is_given || expected.len() > FEW_TOKENS)
            && phrase
                .first
                .iter()
                .all(|kind| left.binary_search(kind).is_ok())
        {
            left.retain(|kind| phrase.first.binary_search(kind).is_err());
            items.push(phrase.name.to_string());
        }
    }
    // What ends the construct at hand is the likeliest to be missing, so it must not be cut from a long list.
    if items.len() + left.len() > MAX_ITEMS {
        let (ends, others): (Vec<_>, Vec<_>) = left.iter().partition(|&&kind| {
            kind == END || tables.brackets.iter().any(|&(_, closer)| closer == kind)
        });
        left = [ends, others].concat();
    } else if left.first() == Some(&END) {
        left.rotate_left(1);
    }
    items.extend(left.iter().map(|&kind| name(tables, kind)));
    // Several tokens may be shown by one name.
    let mut seen = BTreeSet::new();
    items.retain(|item| seen.insert(item.clone()));
    if items.len() > MAX_ITEMS {
        let more = items.drain(MAX_ITEMS - 1..).count();
        items.push(format!("one of {more} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} or {last}", items.join(", "))
    }
}

/// A repair in words. `at` is the error's offset: an edit elsewhere says where it is.
pub(crate) fn suggestion(
    tables: &Tables,
    text: &str,
    at: usize,
    edits: &[(Range<usize>, Option<u16>)],
) -> String {
    let is_blank = |range: Range<usize>| {
        text.get(range)
            .is_none_or(|between| between.trim().is_empty())
    };
    let same_sort = |a: &(Range<usize>, Option<u16>), b: &(Range<usize>, Option<u16>)| {
        let sort =
            |(span, inserted): &(Range<usize>, Option<u16>)| inserted.map(|_| span.is_empty());
        sort(a) == sort(b) && is_blank(a.0.end..b.0.start)
    };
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

fn name(tables: &Tables, kind: u16) -> String {
    let token = tables.token(kind);
    if let Some(shown) = tables.shown.iter().find(|shown| *shown.first == [kind]) {
        return shown.name.to_string();
    }
    match kind {
        END => "end of input".into(),
        _ if token.text.trim().is_empty() && token.name != token.text => token.name.to_string(),
        _ => quote(&token.text),
    }
}

/// Text between backticks, on one short line, with what cannot be seen spelled out.
fn quote(text: &str) -> String {
    let mut quoted = String::from("`");
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == MAX_QUOTE => {
                quoted.push_str("...");
                break;
            }
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + "`"
}
