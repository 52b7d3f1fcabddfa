//! winnow: an owned value, with `dispatch!` on the first character, as its notes on performance advise.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, repeat, separated, separated_pair,
};
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

use crate::value::{Value, number, string};

pub fn parse(text: &str) -> Option<Value> {
    spaced_value.parse(text).ok()
}

fn spaced_value(input: &mut &str) -> winnow::Result<Value> {
    delimited(multispace0, value, multispace0).parse_next(input)
}

fn value(input: &mut &str) -> winnow::Result<Value> {
    let member = separated_pair(delimited(multispace0, text, multispace0), ':', spaced_value);
    let mut object = delimited('{', separated(0.., member, ','), (multispace0, '}'));
    dispatch! { peek(any);
        '{' => object.by_ref().map(|members: Vec<_>| Value::Object(members.into_iter().collect())),
        '[' => delimited('[', separated(0.., spaced_value, ','), (multispace0, ']')).map(Value::Array),
        '"' => text.map(Value::String),
        '-' | '0'..='9' => numeral.map(number),
        't' => "true".value(Value::Bool(true)),
        'f' => "false".value(Value::Bool(false)),
        'n' => "null".value(Value::Null),
        _ => fail,
    }
    .parse_next(input)
}

fn numeral<'a>(input: &mut &'a str) -> winnow::Result<&'a str> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (
        opt('-'),
        alt(("0", digit1)),
        opt(('.', digit1)),
        opt(exponent),
    )
        .take()
        .parse_next(input)
}

fn text(input: &mut &str) -> winnow::Result<String> {
    let plain = take_while(1.., |character: char| {
        character >= ' ' && character != '"' && character != '\\'
    });
    let unicode = (
        'u',
        take_while(4, |character: char| character.is_ascii_hexdigit()),
    );
    let escape = (
        '\\',
        alt((
            one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).void(),
            unicode.void(),
        )),
    );
    (
        '"',
        repeat::<_, _, (), _, _>(0.., alt((plain.void(), escape.void()))),
        '"',
    )
        .take()
        .map(string)
        .parse_next(input)
}
