//! Takes out of a text what its writer could not see, and straightens the quotes that a program curled.

use std::ops::Range;

use crate::base::source::Span;

pub(super) struct Clean {
    pub text: String,
    file: u32,
    /// Each offset from which this text and the file's run alike again, with that offset in the file.
    joints: Vec<(usize, usize)>,
}

impl Clean {
    pub fn new(original: &str, file: u32) -> Self {
        let mut clean = Self {
            text: String::new(),
            file,
            joints: vec![(0, 0)],
        };
        // `E′` is a name as it is. It is respelled only to agree with an `E'`.
        let mut pairs = original.chars().zip(original.chars().skip(1));
        let has_other_primes =
            pairs.any(|(letter, prime)| letter.is_alphanumeric() && matches!(prime, '\'' | '’'));
        let mut rest = original;
        while let Some(character) = rest.chars().next() {
            let last = clean.text.chars().next_back().unwrap_or(' ');
            let mut length = character.len_utf8();
            let is_alone = last.is_whitespace()
                && rest[length..]
                    .chars()
                    .next()
                    .is_none_or(char::is_whitespace);
            let is_after_name = last.is_alphanumeric() || last == '\'';
            let replacement = match character {
                '"' | '\'' if !is_after_name => {
                    length = quoted_length(rest).unwrap_or(length);
                    &rest[..length]
                }
                '\u{1b}' => {
                    length = colour_code_length(rest).unwrap_or(length);
                    if length > 1 { "" } else { "\u{1b}" }
                }
                '\0' | '\u{1a}' => " ",
                '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' if !is_alone => "",
                '\u{200b}' => "",
                '‘' | '’' if !is_alone => "'",
                '“' | '”' | '„' if !is_alone => "\"",
                '′' | '´' | 'ʹ' if is_after_name && has_other_primes => "'",
                '″' if is_after_name && has_other_primes => "''",
                _ => &rest[..length],
            };
            clean.text += replacement;
            rest = &rest[length..];
            if replacement.len() != length {
                clean
                    .joints
                    .push((clean.text.len(), original.len() - rest.len()));
            }
        }
        clean
    }

    /// The place in the file of a range of this text.
    pub fn span(&self, range: Range<usize>) -> Span {
        let in_file = |offset: usize| {
            let (own, original) =
                self.joints[self.joints.partition_point(|joint| joint.0 <= offset) - 1];
            original + offset - own
        };
        Span::new(self.file, in_file(range.start), in_file(range.end))
    }
}

/// The length of a short text in straight quotes at the front. Whatever is in those is meant.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next()?;
    let mut inside = text
        .char_indices()
        .skip(1)
        .take(200)
        .take_while(|&(_, own)| own != '\n');
    Some(inside.find(|&(_, own)| own == quote)?.0 + 1)
}

/// The length of what a terminal takes for a change of colour, such as `ESC [ 1 ; 31 m`.
fn colour_code_length(text: &str) -> Option<usize> {
    let numbers = text.strip_prefix("\u{1b}[")?;
    let end = numbers.trim_start_matches(|own: char| own.is_ascii_digit() || own == ';');
    end.starts_with(|last: char| last.is_ascii_alphabetic())
        .then(|| text.len() - end.len() + 1)
}
