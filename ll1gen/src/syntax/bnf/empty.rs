//! The spellings of the empty alternative.

use std::collections::HashSet;

use super::BnfReader;
use super::rules::{Definition, all_words, heads};
use super::words::{Sort, Word};

/// These mean nothing else, wherever they stand.
const EPSILONS: [&str; 11] = [
    "ε",
    "ϵ",
    "ɛ",
    "𝜀",
    "𝜖",
    "𝛆",
    "є",
    "%empty",
    r"\epsilon",
    r"\varepsilon",
    r"\eps",
];
/// These mean it as a whole alternative. Words are compared in lower case.
const WHOLE: [&str; 9] = [
    "epsilon", "eps", "lambda", r"\lambda", "λ", "𝜆", "∈", "∊", "Ɛ",
];
/// These mean it in some books, and are terminals in others.
const DOUBTFUL: [&str; 14] = [
    "e", "#", "@", "&", "~", "?", "^", "_", "€", "∅", "empty", "EMPTY", "nil", "null",
];

pub(super) fn is_epsilon(text: &str) -> bool {
    EPSILONS.contains(&text)
}

fn is_whole(text: &str) -> bool {
    WHOLE.contains(&text) || WHOLE.contains(&text.to_lowercase().as_str())
}

pub(super) fn mark(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    let heads = heads(rules);
    let among_others = |words: &[Word]| {
        if words.len() > 1 {
            Vec::from_iter(words.iter().map(|word| word.text.clone()))
        } else {
            Vec::new()
        }
    };
    let among_others: HashSet<_> = rules
        .iter()
        .flat_map(Definition::alternatives)
        .flat_map(among_others)
        .collect();
    let has_epsilon = all_words(rules).any(|word| word.bare().is_some_and(is_epsilon));
    // A rule such as `op -> + | & | ∈` is a list of terminals.
    let is_long = |words: &[Word]| {
        words.len() > 1
            || words.iter().any(|word| {
                heads.contains(&word.text)
                    || word.text.chars().count() > 1
                        && word
                            .text
                            .contains(|own: char| heads.contains(&own.to_string()))
            })
    };
    let has_structure: HashSet<_> = rules
        .iter()
        .filter(|rule| rule.alternatives().any(is_long))
        .map(|rule| rule.head.text.clone())
        .collect();
    for rule in rules {
        let is_list = !has_structure.contains(&rule.head.text);
        let lists_signs = is_list
            && rule.alternatives().count() > 2
            && rule
                .words
                .iter()
                .all(|word| !word.text.contains(char::is_alphanumeric));
        let is_keyword = |words: &&[Word]| matches!(words, [only] if only.text.chars().count() > 1 && !heads.contains(&only.text));
        let lists_keywords = rule.alternatives().filter(is_keyword).count() > 1;
        for words in rule.words.split_mut(Word::is_bar) {
            let is_alone = words.len() == 1;
            for word in words.iter_mut().filter(|word| {
                !heads.contains(&word.text) || ["ε", "ϵ"].contains(&word.text.as_str())
            }) {
                let is_elsewhere = among_others.contains(&word.text);
                let is_empty = match (word.sort, word.text.as_str()) {
                    (Sort::Angled, name) => {
                        is_alone && (name.eq_ignore_ascii_case("empty") || is_whole(name))
                    }
                    (Sort::Bare, text) if is_epsilon(text) => true,
                    (Sort::Bare, "λ") if is_alone => true,
                    (Sort::Bare, text) if is_alone && is_whole(text) => {
                        !is_elsewhere && !lists_signs
                    }
                    _ => false,
                };
                if is_alone && let Some(text) = word.bare() {
                    let is_doubtful = DOUBTFUL.contains(&text)
                        && !is_list
                        && !lists_keywords
                        && !is_elsewhere
                        && !has_epsilon;
                    match is_empty {
                        true if is_elsewhere && !is_epsilon(text) => {
                            warn(word, "as the empty alternative", reader)
                        }
                        false if is_doubtful || is_whole(text) => warn(
                            word,
                            "as a terminal, and may mean the empty alternative",
                            reader,
                        ),
                        _ => {}
                    }
                }
                reader.is_literal &= is_empty == ["ε", "ϵ", "λ"].iter().any(|empty| word.is(empty));
                if is_empty {
                    word.sort = Sort::Empty;
                }
            }
        }
    }
}

fn warn(word: &Word, reading: &str, reader: &mut BnfReader<'_>) {
    let help = format!(
        "write `ε` for the empty alternative, or `\"{}\"` for a terminal",
        word.text
    );
    reader.warn(
        word.range.clone(),
        &format!("`{}` is read {reading}", word.text),
        &help,
    );
}
