//! What `%token`, `%left` and their like say of each token.

use std::collections::HashMap;

use ll1gen::tooling::Span;

use crate::model::{Item, Kind, Role};
use crate::readers::yacc::ast;
use crate::source::{Comments, span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    Neither,
}

/// The line of a precedence declaration, from the loosest, and how it groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Strength {
    pub level: usize,
    pub side: Side,
}

#[derive(Default)]
pub(super) struct Declarations {
    /// The named tokens, in order, each with whether it has more than a precedence.
    pub tokens: Vec<(Item, bool)>,
    indices: HashMap<String, usize>,
    /// The name that each string stands for, by the string as it is written.
    aliases: HashMap<String, String>,
    /// By a token's name, or else by how it is written.
    strengths: HashMap<String, Strength>,
    /// The tokens with the number 0.
    ends: Vec<String>,
    pub starts: Vec<String>,
    levels: usize,
}

impl Declarations {
    pub fn read(&mut self, written: ast::Declaration<'_>, file: u32, comments: &mut Comments<'_>) {
        let side = match written.directive().text() {
            "%token" | "%term" => None,
            "%left" => Some(Side::Left),
            // With no side, a tie stays a conflict, and yacc shifts.
            "%right" | "%precedence" => Some(Side::Right),
            "%nonassoc" | "%binary" => Some(Side::Neither),
            "%start" => {
                return self
                    .starts
                    .extend(written.arguments().map(|name| name.text().to_string()));
            }
            _ => return comments.discard(written.span().end),
        };
        self.levels += 1;
        let mut last = None;
        for argument in written.arguments() {
            let text = argument.text();
            match (argument, last) {
                (ast::Argument::Name(_), _) => {
                    let index = self.declare(text, span(file, argument.span()), side.is_none());
                    self.tokens[index]
                        .0
                        .notes
                        .before
                        .extend(comments.before(argument.span().start));
                    last = Some(index);
                }
                (ast::Argument::Number(_), Some(index)) if text == "0" => {
                    self.ends.push(self.tokens[index].0.name.clone())
                }
                (ast::Argument::String(_), Some(index)) if side.is_none() => {
                    self.alias(index, text)
                }
                (ast::Argument::Translated(alias), Some(index)) => {
                    self.alias(index, alias.string().text())
                }
                (ast::Argument::Character(_) | ast::Argument::String(_), _) => last = None,
                _ => continue,
            }
            if let Some(index) = last {
                self.tokens[index]
                    .0
                    .notes
                    .after
                    .extend(comments.after(argument.span().end));
            }
            if let Some(side) = side.filter(|_| !matches!(argument, ast::Argument::Number(_))) {
                self.strengths.insert(
                    self.key(text),
                    Strength {
                        level: self.levels,
                        side,
                    },
                );
            }
        }
    }

    fn declare(&mut self, name: &str, span: Span, is_token: bool) -> usize {
        let index = *self
            .indices
            .entry(name.to_string())
            .or_insert(self.tokens.len());
        if index == self.tokens.len() {
            self.tokens
                .push((Item::new(Role::Token, name, span), false));
        }
        self.tokens[index].1 |= is_token;
        index
    }

    /// An alias such as `"<="` is the token's text. One such as `"number"` may only describe it.
    fn alias(&mut self, index: usize, written: &str) {
        let token = &mut self.tokens[index].0;
        let text = unquoted(written);
        let inner = text
            .strip_prefix('\'')
            .and_then(|rest| rest.strip_suffix('\''))
            .unwrap_or(&text);
        if !inner.is_empty() && inner.chars().all(|sign| sign.is_ascii_punctuation()) {
            token.set_body(Kind::text(inner).at(token.span));
        } else {
            token.lexing.shown = Some(text).filter(|text| !text.is_empty());
        }
        if let Some(strength) = self.strengths.remove(written) {
            self.strengths.insert(token.name.clone(), strength);
        }
        self.aliases.insert(written.to_string(), token.name.clone());
    }

    fn key(&self, written: &str) -> String {
        match self.aliases.get(written) {
            Some(name) => name.clone(),
            None if written.starts_with('\'') => format!("'{}'", unquoted(written)),
            None => written.to_string(),
        }
    }

    /// What a name, a character or a string stands for in a rule.
    pub fn symbol(&self, written: &str) -> Kind {
        let key = self.key(written);
        match key.as_str() {
            _ if key == "YYEOF" || self.ends.contains(&key) => Kind::End,
            _ if key.starts_with(['\'', '"']) => Kind::text(unquoted(written)),
            _ => Kind::Name(key),
        }
    }

    pub fn is_end(&self, name: &String) -> bool {
        self.ends.contains(name)
    }

    pub fn is_token(&self, written: &str) -> bool {
        written.starts_with(['\'', '"']) || self.indices.contains_key(written)
    }

    pub fn strength(&self, written: &str) -> Option<Strength> {
        self.strengths.get(&self.key(written)).copied()
    }

    /// The strength of a literal, in either kind of quotes.
    pub fn strength_of_text(&self, text: &str) -> Option<Strength> {
        let mut keys = [format!("'{text}'"), format!("{text:?}")].into_iter();
        keys.find_map(|key| self.strengths.get(&key)).copied()
    }
}

/// The text of a character or a string of C.
fn unquoted(written: &str) -> String {
    let mut rest = &written[1..written.len() - 1];
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = escaped(escape);
        text += plain;
        text.push(character);
        rest = &escape[length..];
    }
    text + rest
}

/// The character that a backslash makes of what comes after it, and how many bytes of that it takes.
fn escaped(after: &str) -> (char, usize) {
    let first = after.chars().next().unwrap_or('\\');
    let (skipped, radix, most) = match first {
        '0'..='7' => (0, 8, 3),
        'x' => (1, 16, 2),
        'u' => (1, 16, 4),
        'U' => (1, 16, 8),
        _ => {
            let control = "abfnrtv"
                .find(first)
                .map(|index| b"\x07\x08\x0c\n\r\t\x0b"[index].into());
            return (control.unwrap_or(first), first.len_utf8().min(after.len()));
        }
    };
    let end = skipped
        + after[skipped..]
            .chars()
            .take(most)
            .take_while(|digit| digit.is_digit(radix))
            .count();
    let code = u32::from_str_radix(&after[skipped..end], radix).ok();
    (code.and_then(char::from_u32).unwrap_or(first), end)
}
