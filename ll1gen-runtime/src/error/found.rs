//! The words for the text at an error, and for what is wrong inside it if it is no token.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::look_alikes::ascii_twin;
use super::names::{Name, is_blank, noun, quote, write_list, write_quoted};
use crate::lex::{Flaw, Problem};
use crate::tables::{BYTE_ORDER_MARK, Tables, UNKNOWN};

/// The most characters, or ranges of them, that a help lists.
const MAX_ALLOWED: usize = 16;

/// The token at an error.
pub(crate) struct Found {
    pub kind: u16,
    pub span: Range<usize>,
    /// The lexer's mode there.
    pub mode: u16,
    /// Whether a line break precedes it. This is known only in a grammar with guards on spacing.
    pub is_on_new_line: bool,
    /// What is wrong with it, if it is a part of a token that went wrong.
    pub flaw: Option<Flaw>,
}

/// An error that lies inside a token.
pub(crate) struct Inside {
    pub message: String,
    /// The bytes to mark.
    pub focus: Range<usize>,
    pub help: Option<String>,
}

impl Found {
    /// Writes what it is, as in "found ...".
    pub(super) fn write(&self, message: &mut String, tables: &Tables, text: &str) {
        let text = &text[self.span.clone()];
        if self.kind == UNKNOWN {
            return self.write_unknown(message, tables, text);
        }
        if is_blank(text) {
            return Name::of(tables, self.kind).write(message);
        }
        if !tables.token(self.kind).text.is_empty() {
            return write_quoted(message, text);
        }
        Name::of(tables, self.kind).write(message);
        message.push(' ');
        write_quoted(message, text);
        let first_look_alike = || text.chars().find_map(|own| Some((own, ascii_twin(own)?)));
        if let Some((character, twin)) = literal_like(tables, text).and_then(|_| first_look_alike())
        {
            let (character, twin) = (code_point(character), quote(&twin.to_string()));
            message.push_str(&format!(", in which {character} only looks like {twin}"));
        }
    }

    fn write_unknown(&self, message: &mut String, tables: &Tables, text: &str) {
        if text == BYTE_ORDER_MARK {
            return message.push_str("a byte-order mark (U+FEFF)");
        }
        let mut characters = text.chars();
        let only = characters.next().filter(|_| characters.next().is_none());
        let foreign = only.filter(|only| !only.is_ascii());
        message.push_str(&foreign.map_or_else(|| quote(text), code_point));
        if let Some(twin) = foreign.and_then(ascii_twin) {
            message.push_str(", which only looks like ");
            return write_quoted(message, &twin.to_string());
        }
        match &self.flaw {
            Some(flaw) if matches!(flaw.problem, Problem::Unclosed(_)) => {
                message.push_str(", which is not closed");
            }
            Some(flaw) if flaw.is_cut_short && flaw.fits => {
                message.push_str(", which is not finished");
            }
            _ if self.mode == 0 => message.push_str(", which is not a valid token"),
            _ => {
                message.push_str(", which is not a valid token in the mode ");
                write_quoted(message, &tables.lexer.mode_names[usize::from(self.mode)]);
            }
        }
    }

    /// The token that it was surely meant to be, if the parser could have taken that.
    pub fn meant(&self) -> Option<u16> {
        Some(self.flaw.as_ref().filter(|flaw| flaw.is_inside())?.kind)
    }

    /// The error, if only the inside of the token is wrong. What else could have come is then of no interest.
    pub fn inside(&self, tables: &Tables, text: &str) -> Option<Inside> {
        let noun = noun(tables, self.meant()?);
        let flaw = self.flaw.as_ref()?;
        match &flaw.problem {
            Problem::Unclosed(closer) => Some(Inside {
                message: format!("this {noun} is not closed"),
                focus: flaw.span.clone(),
                help: closer
                    .as_ref()
                    .map(|closer| format!("close it with {}", quote(closer))),
            }),
            Problem::Invalid { span, allowed } => {
                let mut wrong = text[span.clone()].chars();
                // A tab in backticks would read as the escape `\t`, which may well be valid.
                let subject = match wrong.clone().next().filter(|first| first.is_control()) {
                    Some(control) => format!("the control character U+{:04X}", u32::from(control)),
                    None => quote(wrong.as_str()),
                };
                let message = format!("{subject} is not valid in this {noun}");
                wrong.next_back();
                let front = quote(wrong.as_str());
                Some(Inside {
                    message,
                    focus: span.clone(),
                    help: in_words(allowed)
                        .map(|list| format!("{front} can be followed by {list}")),
                })
            }
            Problem::Unfinished => None,
        }
    }
}

/// The literal of the grammar that a text becomes if its look-alike characters are replaced by ASCII ones.
pub(crate) fn literal_like(tables: &Tables, text: &str) -> Option<u16> {
    if text.is_ascii() {
        return None;
    }
    let plain = || text.chars().map(|own| ascii_twin(own).unwrap_or(own));
    let mut literals = tables.tokens.iter();
    Some(literals.position(|token| token.text.chars().eq(plain()))? as u16)
}

fn code_point(character: char) -> String {
    let quoted = quote(&character.to_string());
    format!("{quoted} (U+{:04X})", u32::from(character))
}

/// Some sorted characters in words, with runs of letters or digits as ranges. `None` if they are none or many.
fn in_words(characters: &[char]) -> Option<String> {
    let is_next = |a: &char, b: &char| {
        a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && *a as u8 + 1 == *b as u8
    };
    let one = |character: &char| quote(&character.to_string());
    let mut items = Vec::new();
    for run in characters.chunk_by(is_next) {
        match run {
            [first, _, .., last] => items.push(format!("{} to {}", one(first), one(last))),
            _ => items.extend(run.iter().map(one)),
        }
    }
    if !(1..=MAX_ALLOWED).contains(&items.len()) {
        return None;
    }
    let names: Vec<_> = items.iter().map(|item| Name::Words(item)).collect();
    let mut words = String::new();
    write_list(&mut words, &names, MAX_ALLOWED);
    Some(words)
}
