//! What messages call tokens, and how they quote text.

use alloc::format;
use alloc::string::String;

use crate::tables::{END, Tables};

/// The longest quotation of the input, in characters.
const MAX_QUOTE: usize = 24;

/// What a message calls a token or a rule.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name<'t> {
    Words(&'t str),
    Literal(&'t str),
}

impl<'t> Name<'t> {
    pub fn of(tables: &'t Tables, kind: u16) -> Self {
        let token = tables.token(kind);
        match tables.shown_as(kind) {
            Some(shown) => Self::Words(&shown.name),
            None if kind == END => Self::Words("end of input"),
            None if is_blank(&token.text) && token.name != token.text => Self::Words(&token.name),
            None => Self::Literal(&token.text),
        }
    }

    pub fn write(self, message: &mut String) {
        match self {
            Self::Words(words) => message.push_str(words),
            Self::Literal(text) => write_quoted(message, text),
        }
    }
}

/// Writes "a, b or c". A list of more than `most` names is cut.
pub(super) fn write_list(message: &mut String, names: &[Name<'_>], most: usize) {
    let is_cut = names.len() > most;
    let shown = if is_cut { &names[..most - 1] } else { names };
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

pub(super) fn name(tables: &Tables, kind: u16) -> String {
    let mut name = String::new();
    Name::of(tables, kind).write(&mut name);
    name
}

/// A token's name as it reads after "this": `LONG_STRING` and "a long string" are both "long string".
pub(super) fn noun(tables: &Tables, kind: u16) -> String {
    // `@shown` may give a token its first character in backticks, and that is no noun.
    let shown = tables.shown_as(kind);
    match shown.filter(|shown| shown.is_given && !shown.name.starts_with('`')) {
        Some(shown) => without_article(&shown.name).into(),
        None => {
            let name = &tables.token(kind).name;
            let spaced = name.chars().map(|own| if own == '_' { ' ' } else { own });
            spaced.map(|own| own.to_ascii_lowercase()).collect()
        }
    }
}

pub(super) fn without_article(words: &str) -> &str {
    let mut articles = ["a ", "an ", "the "].into_iter();
    let bare = articles.find_map(|article| words.strip_prefix(article));
    bare.unwrap_or(words)
}

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(char::is_whitespace)
}

pub(super) fn quote(text: &str) -> String {
    let mut quoted = String::new();
    write_quoted(&mut quoted, text);
    quoted
}

/// Text between backticks, on one short line, with what cannot be seen spelled out.
pub(super) fn write_quoted(message: &mut String, text: &str) {
    // As in Markdown, a text that has a backtick stands between two of them.
    let (opener, closer) = if text.contains('`') {
        ("`` ", " ``")
    } else {
        ("`", "`")
    };
    message.push_str(opener);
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
    message.push_str(closer);
}
