//! `@value(unquoted)`: takes the quotes off a token, and decodes the escapes of JSON, C and Rust.

use alloc::string::String;
use core::ops::Range;

use super::text::Text;

/// The bytes at fault, and the rest of a sentence that starts with those bytes.
type Fault = (Range<usize>, &'static str);

/// The quotes that differ at the two ends. Any other sign is closed by itself.
const PAIRS: [(char, char); 7] = [
    ('(', ')'),
    ('[', ']'),
    ('{', '}'),
    ('<', '>'),
    ('«', '»'),
    ('“', '”'),
    ('‘', '’'),
];

const NOT_AN_ESCAPE: &str = "is not a valid escape";
const NOT_A_CHARACTER: &str = "is not a Unicode character";

/// The value of the token at `source[span]`.
#[inline]
pub(super) fn unquote(source: &str, span: Range<usize>) -> Result<Text, Fault> {
    let token = &source[span.clone()];
    let (opener, closer) = quote_lengths(token).ok_or((span.clone(), "is not in quotes"))?;
    let inside = span.start + opener..span.end - closer;
    if !source.as_bytes()[inside.clone()].contains(&b'\\') {
        return Ok(Text::part_of(source, inside));
    }
    let closer = &source[inside.end..span.end];
    unescape(source, inside, closer).map(Text::from)
}

/// How many bytes the opening and the closing quotes of a token have.
#[inline]
fn quote_lengths(token: &str) -> Option<(usize, usize)> {
    match *token.as_bytes() {
        [b'"', b'"', b'"', .., b'"', b'"', b'"']
        | [b'\'', b'\'', b'\'', .., b'\'', b'\'', b'\''] => Some((3, 3)),
        [b'"', .., b'"'] => Some((1, 1)),
        _ => {
            let mut characters = token.chars();
            let (first, last) = (characters.next()?, characters.next_back()?);
            let is_pair =
                first == last && !first.is_alphanumeric() || PAIRS.contains(&(first, last));
            is_pair.then(|| (first.len_utf8(), last.len_utf8()))
        }
    }
}

fn unescape(source: &str, inside: Range<usize>, closer: &str) -> Result<String, Fault> {
    let mut text = String::with_capacity(inside.len());
    let mut rest = &source[inside.clone()];
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        let backslash = inside.end - after.len() - 1;
        let (length, meaning) = escape(after, closer);
        text.extend(meaning.map_err(|problem| (backslash..backslash + 1 + length, problem))?);
        rest = &after[length..];
    }
    Ok(text + rest)
}

/// Reads the escape whose backslash comes just before `after`. Returns how many bytes of `after` it takes, and the
/// character that it stands for, if any.
fn escape(after: &str, closer: &str) -> (usize, Result<Option<char>, &'static str>) {
    let Some(letter) = after.chars().next() else {
        return (0, Err(NOT_AN_ESCAPE));
    };
    let character = match letter {
        'a' => '\u{7}',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\u{b}',
        '\n' | '\r' => {
            let next = after.trim_start_matches([' ', '\t', '\n', '\r']);
            return (after.len() - next.len(), Ok(None));
        }
        '0'..='7' | 'x' | 'u' | 'U' => {
            let (length, character) = numeric_escape(after);
            return (length, character.map(Some));
        }
        '\\' | '"' | '\'' | '/' | '?' => letter,
        _ if closer.starts_with(letter) => letter,
        _ => return (letter.len_utf8(), Err(NOT_AN_ESCAPE)),
    };
    (letter.len_utf8(), Ok(Some(character)))
}

/// Like [`escape`], for an escape that gives its character's number.
fn numeric_escape(after: &str) -> (usize, Result<char, &'static str>) {
    let (length, code) = match after.as_bytes() {
        [b'u', b'{', ..] => braced_number(after),
        [b'u', ..] => utf16_number(after),
        [b'U', ..] => hexadecimal(after, 8),
        [b'x', ..] => hexadecimal(after, 2),
        bytes => {
            let is_octal = |digit: &&u8| matches!(digit, b'0'..=b'7');
            let length = bytes.iter().take(3).take_while(is_octal).count();
            (length, u32::from_str_radix(&after[..length], 8).ok())
        }
    };
    let is_byte = !after.starts_with(['u', 'U']);
    let character = match code {
        None => Err(NOT_AN_ESCAPE),
        Some(0x80..) if is_byte => Err("is a byte above 0x7F, and not a character"),
        Some(code) => char::from_u32(code).ok_or(NOT_A_CHARACTER),
    };
    (length, character)
}

/// Reads a letter and then exactly `count` digits, as in `x41`. If there are too few, the length is of those.
fn hexadecimal(text: &str, count: usize) -> (usize, Option<u32>) {
    let found = text
        .bytes()
        .skip(1)
        .take(count)
        .take_while(u8::is_ascii_hexdigit)
        .count();
    let code = u32::from_str_radix(&text[1..=found], 16).ok();
    (1 + found, code.filter(|_| found == count))
}

/// Reads `u00e9`, or a surrogate pair such as `ud83d\ude00`.
fn utf16_number(text: &str) -> (usize, Option<u32>) {
    let (length, code) = hexadecimal(text, 4);
    if let Some(high @ 0xd800..=0xdbff) = code
        && text[length..].starts_with("\\u")
        && let (_, Some(low @ 0xdc00..=0xdfff)) = hexadecimal(&text[length + 1..], 4)
    {
        return (
            2 * length + 1,
            Some(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)),
        );
    }
    (length, code)
}

/// Reads `u{1F600}`, whose digits may have `_` between them.
fn braced_number(text: &str) -> (usize, Option<u32>) {
    let is_digit = |byte: &u8| byte.is_ascii_hexdigit() || *byte == b'_';
    let end = 2 + text.bytes().skip(2).take_while(is_digit).count();
    if !text[end..].starts_with('}') {
        return (end, None);
    }
    (
        end + 1,
        u32::from_str_radix(&text[2..end].replace('_', ""), 16).ok(),
    )
}
