//! Cuts the right side of a rule into words: at white space, bars, quotes and angle brackets.

use std::ops::Range;

/// Bars that are not on a keyboard.
pub(super) const OTHER_BARS: [&str; 6] = ["∣", "│", "｜", "¦", "ǀ", r"\mid"];

#[derive(Clone, Debug)]
pub(super) struct Word {
    /// Without its quotes or angle brackets.
    pub text: String,
    pub sort: Sort,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Bare,
    Quoted,
    Angled,
    Bar,
    /// It stands for the empty text.
    Empty,
    /// A bracket of EBNF, or a `?`, `*` or `+` that repeats.
    Meta,
    /// The name of a rule.
    Name,
}

impl Word {
    pub fn new(text: &str, sort: Sort, start: usize) -> Self {
        Self {
            text: text.to_string(),
            sort,
            range: start..start + text.len(),
        }
    }

    /// Its text, if it is bare.
    pub fn bare(&self) -> Option<&str> {
        (self.sort == Sort::Bare).then_some(&self.text)
    }

    pub fn is(&self, text: &str) -> bool {
        self.bare() == Some(text)
    }

    pub fn is_bar(&self) -> bool {
        self.sort == Sort::Bar
    }

    /// Some bytes of a bare word, as a word.
    pub fn part(&self, bytes: Range<usize>) -> Self {
        Self::new(
            &self.text[bytes.clone()],
            Sort::Bare,
            self.range.start + bytes.start,
        )
    }
}

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

pub(super) fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The words of a text that starts at an offset. `bars` are the spellings of a bar besides `|`.
pub(super) fn split(text: &str, offset: usize, bars: &[&str]) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut rest = text.trim_start_matches(is_blank);
    while !rest.is_empty() {
        let start = offset + text.len() - rest.len();
        let follows_quote = words
            .last()
            .is_some_and(|last| last.sort == Sort::Quoted && last.range.end == start);
        let word = marked(rest, start, bars).unwrap_or_else(|| {
            let length = bare_length(rest, bars, follows_quote);
            Word::new(&rest[..length], Sort::Bare, start)
        });
        rest = rest[word.range.len()..].trim_start_matches(is_blank);
        words.push(word);
    }
    words
}

/// The word at the front, if its first character says what it is.
fn marked(text: &str, start: usize, bars: &[&str]) -> Option<Word> {
    let whole = |length: usize, sort| Word::new(&text[..length], sort, start);
    if text.starts_with("||") && !text.starts_with("|||") {
        return Some(whole(2, Sort::Bare));
    }
    if let Some(bar) = ["|"].iter().chain(bars).find(|&bar| text.starts_with(bar)) {
        return Some(whole(bar.len(), Sort::Bar));
    }
    if let Some(length) = quoted_length(text) {
        let sort = if length == 2 {
            Sort::Empty
        } else {
            Sort::Quoted
        };
        let text = text[1..length - 1].to_string();
        return Some(Word {
            text,
            ..whole(length, sort)
        });
    }
    let (name, length) = angled(text)?;
    Some(Word {
        text: name,
        ..whole(length, Sort::Angled)
    })
}

/// Quotes around white space count only if the word ends with them.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text
        .chars()
        .next()
        .filter(|first| matches!(first, '"' | '\''))?;
    let (inside, after) = text[1..].split_once(quote)?;
    let ends_word = after
        .chars()
        .next()
        .is_none_or(|next| is_blank(next) || matches!(next, '|' | '<'));
    let is_closed = after.starts_with([')', ']', '}', '?', '*', '+', ';', ',', '.']);
    let is_tight = !inside.is_empty() && (!inside.contains(is_blank) || is_closed);
    (ends_word || is_tight || inside.is_empty() && is_closed).then_some(inside.len() + 2)
}

/// The name in the `<angle brackets>` at the front, with any primes after them, and their length.
pub(super) fn angled(text: &str) -> Option<(String, usize)> {
    let inside = text
        .strip_prefix('<')
        .filter(|inside| inside.starts_with(|first: char| first.is_alphabetic() || first == '_'))?;
    let (name, after) = inside.split_at(inside.find(['<', '>', '|'])?);
    let after = after.strip_prefix('>')?;
    let mut primes = after.len() - after.trim_start_matches('\'').len();
    // In `<a>'+'<b>` the quote opens a terminal.
    if quoted_length(after).is_some_and(|length| {
        length > 2 && !after[..length].contains(|own| is_blank(own) || own == '<')
    }) {
        primes = 0;
    }
    Some((
        name.trim().to_string() + &after[..primes],
        name.len() + 2 + primes,
    ))
}

fn bare_length(text: &str, bars: &[&str], follows_quote: bool) -> usize {
    let ends_at = |&(at, character): &(usize, char)| {
        let (before, rest) = text.split_at(at);
        let is_prime =
            character == '\'' && before.ends_with(|last| is_letter(last) || last == '\'');
        match character {
            _ if is_blank(character) => true,
            // A quote after a name is a prime, unless the name stands between quotes, as in `'('E')'`.
            _ if is_prime => {
                follows_quote
                    && quoted_length(rest)
                        .is_some_and(|length| length > 2 && !rest[..length].contains(is_letter))
            }
            '"' | '\'' => quoted_length(rest).is_some_and(|length| {
                !rest[..length].contains(is_blank) || before.ends_with(['(', '[', '{'])
            }),
            _ => marked(rest, 0, bars).is_some(),
        }
    };
    text.char_indices()
        .skip(1)
        .find(ends_at)
        .map_or(text.len(), |(at, _)| at)
}
