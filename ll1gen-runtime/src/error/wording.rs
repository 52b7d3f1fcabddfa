//! The words of error messages.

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

pub(crate) const USE_BRACKETS: &str = "use brackets to say which comes first";

/// The token at an error.
pub(crate) struct Found {
    pub kind: u16,
    pub span: Range<usize>,
    /// Whether more text could make a token of it.
    pub is_cut_short: bool,
}

/// What a message calls a token or a rule.
#[derive(Clone, Copy, PartialEq)]
enum Name<'t> {
    Words(&'t str),
    Literal(&'t str),
}

impl<'t> Name<'t> {
    fn of(tables: &'t Tables, kind: u16) -> Self {
        let token = tables.token(kind);
        let shown = tables.shown.iter().find(|shown| *shown.first == [kind]);
        match shown {
            Some(shown) => Self::Words(&shown.name),
            None if kind == END => Self::Words("end of input"),
            None if is_blank(&token.text) && token.name != token.text => Self::Words(&token.name),
            None => Self::Literal(&token.text),
        }
    }

    fn write(self, message: &mut String) {
        match self {
            Self::Words(words) => message.push_str(words),
            Self::Literal(text) => write_quoted(message, text),
        }
    }
}

fn is_blank(text: &str) -> bool {
    text.chars().all(char::is_whitespace)
}

impl Found {
    fn write(&self, message: &mut String, tables: &Tables, text: &str) {
        let text = &text[self.span.clone()];
        if self.kind == UNKNOWN && text == BYTE_ORDER_MARK {
            return message.push_str("a byte-order mark (U+FEFF)");
        }
        if self.kind != UNKNOWN && is_blank(text) {
            return Name::of(tables, self.kind).write(message);
        }
        if self.kind != UNKNOWN && tables.token(self.kind).text.is_empty() {
            Name::of(tables, self.kind).write(message);
            message.push(' ');
        }
        write_quoted(message, text);
        match self.kind {
            UNKNOWN if self.is_cut_short => message.push_str(", which is not finished"),
            UNKNOWN => message.push_str(", which is not a valid token"),
            _ => {}
        }
    }
}

/// Whether a list of tokens is too long for its order not to matter.
pub(crate) fn is_long(expected: &[u16]) -> bool {
    expected.len() > MAX_ITEMS
}

/// "expected ..., found ...", for few tokens or none.
pub(crate) fn unexpected(tables: &Tables, sorted: &[u16], found: &Found, text: &str) -> String {
    expected(tables, sorted, sorted, None, found, text)
}

/// "expected ..., found ...". The tokens are given twice: `sorted`, and in the `order` to name them in.
pub(crate) fn expected(
    tables: &Tables,
    sorted: &[u16],
    order: &[u16],
    likeliest: Option<u16>,
    found: &Found,
    text: &str,
) -> String {
    if found.kind == UNKNOWN && found.span.is_empty() {
        return "this indentation matches no open block; check tabs and spaces".into();
    }
    let mut message = String::with_capacity(80);
    if sorted.is_empty() {
        message.push_str("unexpected ");
    } else {
        message.push_str("expected ");
        write_list(&mut message, &names(tables, sorted, order, likeliest));
        message.push_str(", found ");
    }
    found.write(&mut message, tables, text);
    message
}

pub(crate) fn missing(tables: &Tables, kind: u16, found: &Found, text: &str) -> String {
    let mut message = format!("missing {} before ", name(tables, kind));
    found.write(&mut message, tables, text);
    message
}

pub(crate) fn misspelt(tables: &Tables, word: &str, keyword: u16) -> String {
    format!(
        "{} is not a keyword{}",
        quote(word),
        did_you_mean(tables, keyword)
    )
}

pub(crate) fn did_you_mean(tables: &Tables, keyword: u16) -> String {
    format!("; did you mean {}?", quote(&tables.token(keyword).text))
}

pub(crate) fn unchained(operator: &str) -> String {
    format!(
        "{} cannot follow the operator before it: these operators do not chain",
        quote(operator)
    )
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

/// What to call some tokens: rules' names for as many as they cover, and then their own.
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
            // A made-up name or word stands for any that could start the rule.
            let is_word =
                |kind| tables.token(kind).text.is_empty() || tables.token(kind).is_keyword();
            if likeliest.is_some_and(|kind| phrase.first.contains(&kind) && is_word(kind)) {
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
    for &kind in order
        .iter()
        .chain(end)
        .filter(|kind| is_left(&covered, kind))
    {
        // Several tokens may be shown by one name.
        let name = Name::of(tables, kind);
        if !names.iter().take(MAX_ITEMS + 1).any(|known| *known == name) {
            names.push(name);
        }
    }
    names
}

fn write_list(message: &mut String, names: &[Name<'_>]) {
    let is_cut = names.len() > MAX_ITEMS;
    let shown = if is_cut {
        &names[..MAX_ITEMS - 1]
    } else {
        names
    };
    for (index, name) in shown.iter().enumerate() {
        if index > 0 {
            message.push_str(if index + 1 == names.len() {
                " or "
            } else {
                ", "
            });
        }
        name.write(message);
    }
    if is_cut {
        message.push_str(&format!(" or one of {} more", names.len() - shown.len()));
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
    let mut name = String::new();
    Name::of(tables, kind).write(&mut name);
    name
}

fn quote(text: &str) -> String {
    let mut quoted = String::new();
    write_quoted(&mut quoted, text);
    quoted
}

/// Text between backticks, on one short line, with what cannot be seen spelled out.
fn write_quoted(message: &mut String, text: &str) {
    message.push('`');
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == MAX_QUOTE => {
                message.push_str("...");
                break;
            }
            ' '..='~' => message.push(character),
            _ => message.extend(character.escape_debug()),
        }
    }
    message.push('`');
}
