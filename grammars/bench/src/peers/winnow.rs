//! winnow: an owned value, set up as its notes on performance advise. It reads bytes, dispatches on
//! the first, and finds the end of a string with the feature `simd`, which lets control characters through.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, repeat, separated, separated_pair,
};
use winnow::prelude::*;
use winnow::token::{any, one_of, take_until, take_while};

use crate::value::{Value, number, string};

pub fn parse(text: &str) -> Option<Value> {
    spaced_value.parse(text.as_bytes()).ok()
}

fn spaced_value(input: &mut &[u8]) -> winnow::Result<Value> {
    delimited(multispace0, value, multispace0).parse_next(input)
}

fn value(input: &mut &[u8]) -> winnow::Result<Value> {
    let member = separated_pair(
        delimited(multispace0, text, multispace0),
        b':',
        spaced_value,
    );
    let mut object = delimited(b'{', separated(0.., member, b','), (multispace0, b'}'));
    dispatch! { peek(any);
        b'{' => object.by_ref().map(|members: Vec<_>| Value::Object(members.into_iter().collect())),
        b'[' => delimited(b'[', separated(0.., spaced_value, b','), (multispace0, b']')).map(Value::Array),
        b'"' => text.map(Value::String),
        b'-' | b'0'..=b'9' => numeral.map(number),
        b't' => "true".value(Value::Bool(true)),
        b'f' => "false".value(Value::Bool(false)),
        b'n' => "null".value(Value::Null),
        _ => fail,
    }
    .parse_next(input)
}

fn numeral<'a>(input: &mut &'a [u8]) -> winnow::Result<&'a str> {
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    let whole = (
        opt(b'-'),
        alt(("0", digit1)),
        opt((b'.', digit1)),
        opt(exponent),
    );
    whole.take().map(as_text).parse_next(input)
}

fn text(input: &mut &[u8]) -> winnow::Result<String> {
    let plain = || take_until(0.., (b'"', b'\\'));
    let unicode = (b'u', take_while(4, |byte: u8| byte.is_ascii_hexdigit()));
    let escape = (b'\\', alt((one_of(b"\"\\/bfnrt").void(), unicode.void())));
    let escaped = repeat::<_, _, (), _, _>(0.., (escape, plain()));
    let quoted = (b'"', plain(), escaped, b'"').take();
    quoted.map(as_text).map(string).parse_next(input)
}

/// The other contestants are given checked text, so winnow does not check it again either.
fn as_text(token: &[u8]) -> &str {
    // SAFETY: `parse` takes a `str`, and a token starts and ends with an ASCII byte of it.
    unsafe { std::str::from_utf8_unchecked(token) }
}
