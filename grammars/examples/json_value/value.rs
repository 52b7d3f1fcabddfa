//! JSON to an owned value, built while the text is parsed.

use std::collections::BTreeMap;

use super::json::{self, Error, Span, Token, actions};

/// Dropping, cloning and printing a value recurse, so for untrusted input use a parser with `max_depth`.
#[derive(Clone, Debug, PartialEq)]
#[repr(u64)] // With a narrower tag, each move of a value is made of odd pieces, and stalls.
pub enum Value {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(String),
    Array(Vec<Value>),
    Object(BTreeMap<String, Value>),
}

pub fn from_str(text: &str) -> Result<Value, Error> {
    json::parse_with(text, &mut Builder)
}

/// The actions that make a value.
pub struct Builder;

impl<'a> json::Actions<'a> for Builder {
    type Error = Error;
    type Json = Value;
    type Value = Value;
    type Object = BTreeMap<String, Value>;
    type Member = (String, Value);
    type Array = Vec<Value>;

    fn json(&mut self, value: Value, _: Span) -> Result<Value, Error> {
        Ok(value)
    }

    fn object(&mut self, members: Vec<(String, Value)>, _: Span) -> Result<Self::Object, Error> {
        Ok(members.into_iter().collect())
    }

    #[inline(always)]
    fn member(&mut self, name: Token<'a>, value: Value, _: Span) -> Result<(String, Value), Error> {
        Ok((string(name.text()), value))
    }

    fn array(&mut self, values: Vec<Value>, _: Span) -> Result<Vec<Value>, Error> {
        Ok(values)
    }

    #[inline(always)]
    fn value(&mut self, choice: actions::Value<'a, Self>, _: Span) -> Result<Value, Error> {
        Ok(match choice {
            actions::Value::Object(members) => Value::Object(members),
            actions::Value::Array(values) => Value::Array(values),
            actions::Value::String(token) => Value::String(string(token.text())),
            actions::Value::Number(token) => number(token.text()),
            actions::Value::True(_) => Value::Bool(true),
            actions::Value::False(_) => Value::Bool(false),
            actions::Value::Null(_) => Value::Null,
        })
    }
}

/// The value of a number token. `-0` stays a float, which keeps its sign.
#[inline(always)]
pub fn number(text: &str) -> Value {
    match text.parse() {
        Ok(integer) if text != "-0" => Value::Integer(integer),
        _ => Value::Float(text.parse().unwrap_or(f64::NAN)),
    }
}

/// The text of a string token, whose escapes the grammar has checked. Half a surrogate pair becomes U+FFFD.
#[inline(always)]
pub fn string(quoted: &str) -> String {
    let inside = &quoted[1..quoted.len() - 1];
    if inside.as_bytes().contains(&b'\\') {
        unescape(inside)
    } else {
        inside.to_owned()
    }
}

fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => unicode(escape),
            same => (same.into(), 1),
        };
        text.push(character);
        rest = &escape[length..];
    }
    text + rest
}

/// The character at `uXXXX` or `uXXXX\uXXXX`, and the length of that.
fn unicode(escape: &str) -> (char, usize) {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix('u')?.get(..4)?, 16).ok();
    let units = unit(escape)
        .into_iter()
        .chain(escape[5..].strip_prefix('\\').and_then(unit));
    match char::decode_utf16(units).next() {
        Some(Ok(character)) => (character, 6 * character.len_utf16() - 1),
        _ => (char::REPLACEMENT_CHARACTER, 5),
    }
}
