//! What ends a rule and is no part of it: its number, a terminator, and the `$` for the end of input.

use std::collections::HashSet;

use super::BnfReader;
use super::rules::{Definition, all_words};
use super::words::{Word, is_letter};

pub(super) fn strip(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    strip_numbers(rules, reader);
    if has_terminators(rules, reader) {
        reader.is_literal = false;
        rules
            .iter_mut()
            .filter(|rule| ending(rule).is_some())
            .for_each(strip_last_character);
    }
}

/// `E -> E + T   (1)`
fn strip_numbers(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    let number = |word: &Word| {
        word.bare()?
            .strip_prefix('(')?
            .strip_suffix(')')?
            .parse::<u32>()
            .ok()
    };
    let numbers: Option<Vec<_>> = rules
        .iter()
        .map(|rule| number(rule.words.last()?))
        .collect();
    if numbers.is_some_and(|numbers| numbers.len() > 1 && numbers.is_sorted_by(|a, b| a < b)) {
        reader.is_literal = false;
        for rule in rules {
            let words = std::mem::take(&mut rule.words);
            let is_last = |index: usize| words.get(index + 1).is_none_or(Word::is_bar);
            let kept = words
                .iter()
                .enumerate()
                .filter(|&(index, word)| !is_last(index) || number(word).is_none());
            rule.words = kept.map(|(_, word)| word.clone()).collect();
        }
    }
}

fn ending_of(word: &Word) -> Option<char> {
    let text = word.bare().filter(|text| !text.ends_with(".."))?;
    text.chars()
        .next_back()
        .filter(|last| matches!(last, ';' | '.' | ','))
}

fn ending(rule: &Definition) -> Option<char> {
    ending_of(rule.words.last()?)
}

/// Whether a rule's ending touches what is before it.
fn is_attached(rule: &Definition) -> bool {
    match &rule.words[..] {
        [.., last] if last.text.len() > 1 => true,
        [.., before, last] => before.range.end == last.range.start && !before.is_bar(),
        _ => false,
    }
}

fn has_terminators(rules: &[Definition], reader: &mut BnfReader<'_>) -> bool {
    let Some((last, earlier)) = rules.split_last() else {
        return false;
    };
    let Some(mark) = ending(&rules[0]) else {
        // A list of rules may be a sentence, with a full stop.
        let is_word = |word: &Word| {
            word.text
                .trim_end_matches('.')
                .ends_with(|last| is_letter(last) || last == '\'')
        };
        let is_only_stop = earlier.iter().all(|rule| ending(rule).is_none())
            && all_words(rules)
                .filter(|word| word.text.contains('.'))
                .count()
                == 1;
        return is_only_stop && ending(last) == Some('.') && last.words.last().is_some_and(is_word);
    };
    if !earlier.iter().all(|rule| ending(rule) == Some(mark)) {
        return false;
    }
    if ending(last) != Some(mark) {
        return earlier.iter().all(is_attached) && (mark == ',' || earlier.len() > 1);
    }
    // A terminal would be likely to end other alternatives too, and a terminator cannot.
    let inner_ends: Vec<_> = rules
        .iter()
        .flat_map(|rule| {
            let count = rule.alternatives().count();
            rule.alternatives()
                .take(count - 1)
                .filter_map(<[Word]>::last)
                .map(ending_of)
        })
        .collect();
    let ends_all = !inner_ends.is_empty() && inner_ends.iter().all(|&end| end == Some(mark));
    let is_alone = last
        .alternatives()
        .last()
        .is_some_and(|words| words.len() == 1 && words[0].text.len() == 1);
    let is_quoted_elsewhere =
        all_words(rules).any(|word| word.bare().is_none() && word.text.starts_with(mark));
    let is_clear = is_quoted_elsewhere
        || rules.iter().all(is_attached) && !ends_all
        || rules.len() > 1 && !inner_ends.contains(&Some(mark));
    let is_terminator =
        is_clear || !ends_all && (rules.len() > 1 || !inner_ends.is_empty() && !is_alone);
    let place = last
        .words
        .last()
        .map_or(0..0, |word| word.range.end - 1..word.range.end);
    match (is_clear, is_terminator) {
        (true, _) => {}
        (_, true) => reader.warn(
            place,
            &format!("the `{mark}` that ends each rule is read as no part of it"),
            "if it is a terminal, put it in quotes",
        ),
        (_, false) => reader.warn(
            place,
            &format!("the `{mark}` that ends each rule is read as a terminal"),
            "put it in quotes to say so, or else remove it",
        ),
    }
    is_terminator
}

fn strip_last_character(rule: &mut Definition) {
    if let Some(last) = rule.words.pop().filter(|last| last.text.len() > 1) {
        rule.words.push(last.part(0..last.text.len() - 1));
    }
}

/// In `S -> E $`, the `$` is the end of input, which every parse reads up to.
pub(super) fn strip_end_marker(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    let Some(start) = rules.first().map(|rule| rule.head.text.clone()) else {
        return;
    };
    let own = rules
        .iter()
        .filter(|rule| rule.head.text == start)
        .flat_map(Definition::alternatives);
    let is_marked = |words: &[Word]| matches!(words, [_, .., last] if last.is("$"));
    let others: HashSet<_> = all_words(rules).map(|word| &word.text).collect();
    let count = all_words(rules).filter(|word| word.text == "$").count();
    if own.clone().all(is_marked) && own.count() == count && !others.contains(&start) {
        reader.is_literal = false;
        rules
            .iter_mut()
            .for_each(|rule| rule.words.retain(|word| !word.is("$")));
    }
}
