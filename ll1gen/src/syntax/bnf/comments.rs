//! Comments after a rule on its line.
//!
//! Each mark of a comment is also a terminal of some language. `E -> E // T` goes on with symbols that the
//! grammar has elsewhere, and `S -> a S b // pairs` does not.

use std::collections::HashMap;

use super::BnfReader;
use super::lines::{Line, Opening};
use super::words::{Sort, Word, is_letter};

pub(super) fn strip(lines: &mut [Line], reader: &mut BnfReader<'_>) {
    let mut known = Known::new();
    for line in lines.iter() {
        let own = &line.words[..line
            .words
            .iter()
            .position(|word| opener(word).is_some())
            .unwrap_or(line.words.len())];
        for word in own {
            known.entry(word.text.clone()).or_insert(false);
        }
        if let Opening::Head(head) = &line.opening {
            known.insert(head.text.clone(), true);
        }
    }
    for line in lines {
        let mut index = 0;
        while index < line.words.len() {
            match comment_length(&line.words, index, &known, reader) {
                Some(length) => {
                    reader.add_comment(
                        line.words[index].range.start..line.words[index + length - 1].range.end,
                    );
                    reader.is_literal = false;
                    line.words.drain(index..index + length);
                }
                None => index += 1,
            }
        }
    }
}

/// The symbols that stand outside anything like a comment, each with whether it names a rule.
type Known = HashMap<String, bool>;

/// The mark that a word starts with, and the one that would end its comment.
fn opener(word: &Word) -> Option<(&'static str, Option<&'static str>)> {
    let text = word.bare()?;
    let marks = [
        ("//", None),
        ("/*", Some("*/")),
        ("(*", Some("*)")),
        ("#", None),
        ("--", None),
        ("%", None),
    ];
    marks
        .into_iter()
        .find(|&(mark, _)| text == mark || mark.starts_with(['/', '#']) && text.starts_with(mark))
}

/// How many words from an index on are a comment.
fn comment_length(
    words: &[Word],
    index: usize,
    known: &Known,
    reader: &mut BnfReader<'_>,
) -> Option<usize> {
    let (mark, closer) = opener(&words[index])?;
    let rest = &words[index..];
    let length = match closer {
        Some(closer) => {
            1 + rest
                .iter()
                .take(200)
                .position(|word| word.text.ends_with(closer))?
        }
        None => rest.len(),
    };
    let attached = Some(&rest[0].text[mark.len()..]).filter(|text| !text.is_empty());
    let others = rest[1..length]
        .iter()
        .filter(|word| word.sort == Sort::Bare && Some(word.text.as_str()) != closer);
    let texts = attached
        .into_iter()
        .chain(others.map(|word| word.text.as_str()));
    let prose: Vec<_> = texts
        .filter(|text| text.contains(is_letter) && !known.contains_key(*text))
        .collect();
    let before = index.checked_sub(1).map(|last| &words[last]);
    let follows_empty = before.is_some_and(|last| ["ε", "ϵ"].iter().any(|empty| last.is(empty)));
    let is_apart =
        before.is_some_and(|last| !last.is_bar() && rest[0].range.start - last.range.end > 1);
    let goes_on = rest[1..length].iter().any(Word::is_bar);
    let names_rule = rest
        .get(1)
        .is_some_and(|next| known.get(&next.text) == Some(&true));
    let long_words = prose.iter().filter(|word| word.chars().count() > 1).count();
    let is_certain =
        follows_empty || long_words > 2 && !goes_on || closer.is_some() && long_words > 0;
    let is_comment = match mark {
        _ if follows_empty => true,
        _ if prose.is_empty() || goes_on && !is_apart => false,
        "//" | "/*" => is_certain || is_apart || !names_rule,
        // `#define` and `#if` are terminals.
        _ if attached.is_some() => is_apart,
        _ => is_apart || is_certain && !names_rule && before.is_some_and(|last| !last.is_bar()),
    };
    let range = rest[0].range.clone();
    if is_comment && !is_certain && !is_apart {
        reader.warn(
            range,
            &format!("`{mark}` is read as the start of a comment"),
            "if it is a terminal, put it in quotes",
        );
    } else if !is_comment
        && !goes_on
        && attached.is_none()
        && long_words > 0
        && before.is_some_and(|last| !last.is_bar())
    {
        let help = "put a comment on a line of its own, or a terminal in quotes";
        reader.warn(
            range,
            &format!("`{mark}` is read as a terminal, and not as the start of a comment"),
            help,
        );
    }
    is_comment.then_some(length)
}
