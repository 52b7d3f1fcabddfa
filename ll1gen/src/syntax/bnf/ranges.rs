//! Alternatives that stand for many: `0 | 1 | ... | 9`, `a..z`, `A-Z` and `[a-z0-9]`.

use super::BnfReader;
use super::rules::{Definition, heads};
use super::words::{Sort, Word};
use crate::base::limits;

const DOTS: [&str; 6] = ["...", "..", "…", "⋯", r"\dots", r"\ldots"];
/// The only ranges that a hyphen makes, since `a-b` is more likely a difference.
const USUAL: [&str; 7] = ["a-z", "A-Z", "0-9", "1-9", "0-7", "a-f", "A-F"];

pub(super) fn fill(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    let heads = heads(rules);
    for rule in rules {
        let alternatives: Vec<_> = rule.alternatives().collect();
        let mut bars = rule.words.iter().filter(|word| word.is_bar());
        let mut words = Vec::new();
        for (index, own) in alternatives.iter().enumerate() {
            let is_dots =
                matches!(own, [only] if only.bare().is_some_and(|text| DOTS.contains(&text)));
            let texts = match is_dots {
                true => between(
                    &alternatives[..index],
                    &alternatives[index + 1..],
                    &own[0],
                    reader,
                ),
                false => {
                    whole_range(own).filter(|_| own.iter().all(|word| !heads.contains(&word.text)))
                }
            };
            match texts {
                Some(texts) => {
                    reader.is_literal = false;
                    let range = own[0].range.start..own[own.len() - 1].range.end;
                    let word = |text, sort| Word {
                        text,
                        sort,
                        range: range.clone(),
                    };
                    let terminals = texts.into_iter().flat_map(|text| {
                        [word(text, Sort::Quoted), word(String::new(), Sort::Bar)]
                    });
                    words.extend(terminals);
                    words.pop();
                }
                None => words.extend(own.iter().cloned()),
            }
            words.extend(bars.next().cloned());
        }
        rule.words = words;
    }
}

/// A terminal as a place in some order: that of numbers, of small letters or of capitals.
fn place(text: &str) -> Option<(u8, u32)> {
    match (text.parse::<u32>(), text.parse::<char>()) {
        (Ok(number), _) if number.to_string() == text => Some((0, number)),
        (_, Ok(letter)) if letter.is_alphabetic() => {
            Some((1 + u8::from(letter.is_uppercase()), letter.into()))
        }
        _ => None,
    }
}

/// The texts from one to another, both included, in steps.
fn steps(first: &str, last: &str, step: u32) -> Option<Vec<String>> {
    let ((order, first), (other, last)) = place(first).zip(place(last))?;
    let length = last
        .checked_sub(first)
        .filter(|length| order == other && step > 0 && length % step == 0)?;
    let text = |number: u32| {
        if order == 0 {
            Some(number.to_string())
        } else {
            char::from_u32(number).map(String::from)
        }
    };
    (length / step <= limits::COUNT as u32)
        .then(|| (first..=last).step_by(step as usize).map(text).collect())?
}

/// What dots leave out between the alternatives before them and those after.
fn between(
    before: &[&[Word]],
    after: &[&[Word]],
    dots: &Word,
    reader: &mut BnfReader<'_>,
) -> Option<Vec<String>> {
    let only = |words: &&[Word]| match words {
        [only] => Some(only.text.clone()),
        _ => None,
    };
    let first = before
        .last()
        .and_then(only)
        .filter(|text| place(text).is_some())?;
    let earlier = before
        .iter()
        .nth_back(1)
        .and_then(only)
        .and_then(|text| place(&text));
    let step = earlier
        .zip(place(&first))
        .filter(|(a, b)| a.0 == b.0 && a.1 < b.1)
        .map_or(1, |(a, b)| b.1 - a.1);
    let texts = after
        .first()
        .and_then(only)
        .and_then(|last| steps(&first, &last, step));
    let texts = texts.filter(|texts| texts.len() > 2);
    if texts.is_none() {
        let help = "a range needs both ends, as in `0 | 1 | ... | 9`; put a terminal in quotes";
        reader.warn(
            dots.range.clone(),
            &format!("`{}` is read as a terminal", dots.text),
            help,
        );
    }
    texts.map(|texts| texts[1..texts.len() - 1].to_vec())
}

/// The terminals of an alternative that is a range.
fn whole_range(words: &[Word]) -> Option<Vec<String>> {
    let text = match words {
        [only] => only.bare()?,
        [first, dots, last] if dots.bare().is_some_and(|text| DOTS.contains(&text)) => {
            // `a .. b` may be a range in the language itself.
            let is_usual = USUAL.contains(&format!("{}-{}", first.text, last.text).as_str());
            return steps(&first.text, &last.text, 1)
                .filter(|_| is_usual || first.sort == Sort::Quoted);
        }
        _ => return None,
    };
    if let Some((first, last)) = DOTS.iter().find_map(|dots| text.split_once(dots)) {
        return steps(first, last, 1).filter(|texts| texts.len() > 2);
    }
    let set = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let mut rest = set.unwrap_or(text);
    let mut texts = Vec::new();
    while !rest.is_empty() {
        let range = USUAL.iter().find(|&range| rest.starts_with(range));
        let length = range
            .map(|range| range.len())
            .or((set.is_some() && rest.starts_with('_')).then_some(1))?;
        texts.extend(range.map_or(Some(vec!["_".into()]), |range| {
            steps(&range[..1], &range[2..], 1)
        })?);
        rest = &rest[length..];
    }
    (texts.len() > 1).then_some(texts)
}
