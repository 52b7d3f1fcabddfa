//! Tells the brackets and signs of EBNF from terminals.
//!
//! In `F -> ( E ) | id` the brackets are terminals, and in `list ::= item { "," item }` they are not. The
//! second file puts its terminals in quotes, so what it leaves bare must be something else.

use std::collections::HashSet;

use super::BnfReader;
use super::rules::{Definition, all_words, heads};
use super::words::{Sort, Word, is_letter};

const BRACKETS: [char; 6] = ['(', ')', '[', ']', '{', '}'];
const SIGNS: [char; 3] = ['?', '*', '+'];

pub(super) fn mark(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    let heads = heads(rules);
    let marked: Option<Vec<_>> = rules
        .iter()
        .map(|rule| with_marks(&rule.words, &heads))
        .collect();
    let Some(marked) = marked else { return };
    let words = || marked.iter().flatten();
    let Some(first_mark) = words().find(|word| word.sort == Sort::Meta) else {
        return;
    };
    // Quotes that the literal reading needs say nothing of the file's style.
    let is_by_choice = |word: &Word| {
        !word.text.contains(['|', ' ', '\'', '"'])
            && !heads.contains(&word.text)
            && word.text != "ε"
    };
    let has_quotes = all_words(rules).any(|word| {
        word.sort == Sort::Quoted && word.range.len() > word.text.len() && is_by_choice(word)
    });
    let is_token_name = |text: &str| {
        text.chars()
            .all(|own| is_letter(own) && !own.is_lowercase())
            && text.chars().count() > 1
    };
    let has_bare_terminals = words()
        .filter_map(Word::bare)
        .any(|text| !heads.contains(text) && !is_token_name(text));
    let telling = marked.iter().find_map(|words| telling_mark(words, &heads));
    if has_quotes && (!has_bare_terminals || telling.is_some()) {
        reader.is_literal = false;
        for (rule, words) in rules.iter_mut().zip(marked) {
            rule.words = words;
        }
    } else if let Some(word) = telling.or(has_quotes
        .then_some(first_mark)
        .filter(|word| word.text != "("))
    {
        let help =
            "to write EBNF, put every terminal in quotes; to keep this one, put it in quotes";
        reader.warn(
            word.range.clone(),
            &format!("`{}` is read as a terminal, and not as EBNF", word.text),
            help,
        );
    }
}

/// A mark that is much more likely EBNF than a terminal: a sign that ends a word, or a bracket around a bar or before a
/// comma.
fn telling_mark<'a>(words: &'a [Word], heads: &HashSet<String>) -> Option<&'a Word> {
    let mut open = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let next = words.get(index + 1);
        let is_meta = word.sort == Sort::Meta;
        if is_meta && word.text.starts_with(SIGNS) {
            let before = &words[index - 1];
            let is_spaced = words[..index].windows(2).any(|pair| {
                !pair.iter().any(Word::is_bar) && pair[0].range.end < pair[1].range.start
            });
            let is_named = before.sort != Sort::Bare
                || heads.contains(&before.text) && before.text.chars().count() > 2;
            let ends_word = next.is_none_or(|next| next.range.start > word.range.end);
            if before.range.end == word.range.start
                && ends_word
                && is_named
                && (is_spaced || before.sort != Sort::Meta)
            {
                return Some(word);
            }
        } else if is_meta && word.text.starts_with(['(', '[', '{']) {
            if next.is_some_and(|next| next.text == ",") {
                return Some(word);
            }
            open.push(word);
        } else if is_meta {
            open.pop();
        } else if word.is_bar() && !open.is_empty() && words[index - 1].sort != Sort::Meta {
            return open.pop();
        }
    }
    None
}

/// The words of a rule as EBNF would have them. `None` if its brackets do not pair.
fn with_marks(words: &[Word], heads: &HashSet<String>) -> Option<Vec<Word>> {
    let mut marked: Vec<Word> = Vec::new();
    let mut open = Vec::new();
    for mut word in words.iter().flat_map(|word| cut(word, heads)) {
        match word.bare().and_then(|text| text.parse::<char>().ok()) {
            Some('(' | '[' | '{') => {
                open.push(marked.len());
                word.sort = Sort::Meta;
            }
            Some(closer @ (')' | ']' | '}')) => {
                let opener = open.pop()?;
                if !["()", "[]", "{}"]
                    .contains(&format!("{}{closer}", marked[opener].text).as_str())
                {
                    return None;
                }
                word.sort = Sort::Meta;
            }
            Some(sign) if SIGNS.contains(&sign) => {
                let repeats = |last: &Word| {
                    let is_closer =
                        last.sort == Sort::Meta && last.text.starts_with([')', ']', '}']);
                    let is_symbol = !matches!(last.sort, Sort::Meta | Sort::Bar)
                        && last.text.contains(is_letter)
                        || last.sort == Sort::Quoted;
                    is_closer || is_symbol && last.range.end == word.range.start
                };
                if marked.last().is_some_and(repeats) {
                    word.sort = Sort::Meta;
                }
            }
            _ => {}
        }
        marked.push(word);
    }
    unmark_plain_pairs(&mut marked);
    open.is_empty().then_some(marked)
}

/// As EBNF, the brackets of `( E )` would do nothing.
fn unmark_plain_pairs(words: &mut [Word]) {
    let is_mark = |word: &Word, text: &str| word.sort == Sort::Meta && word.text == text;
    for index in 0..words.len().saturating_sub(2) {
        let is_repeated = words
            .get(index + 3)
            .is_some_and(|next| next.sort == Sort::Meta && next.text.starts_with(SIGNS));
        let is_name = matches!(words[index + 1].sort, Sort::Bare | Sort::Angled);
        if is_mark(&words[index], "(") && is_mark(&words[index + 2], ")") && is_name && !is_repeated
        {
            words[index].sort = Sort::Bare;
            words[index + 2].sort = Sort::Bare;
        }
    }
}

/// A word with each bracket and sign as a word of its own.
fn cut(word: &Word, heads: &HashSet<String>) -> Vec<Word> {
    if word.sort != Sort::Bare || heads.contains(&word.text) {
        return vec![word.clone()];
    }
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, _) in word
        .text
        .match_indices(|own| BRACKETS.contains(&own) || SIGNS.contains(&own))
    {
        parts.extend([start..at, at..at + 1]);
        start = at + 1;
    }
    parts.push(start..word.text.len());
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .map(|part| word.part(part))
        .collect()
}
