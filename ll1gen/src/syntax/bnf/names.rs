//! Tells the names of rules from terminals.

use std::collections::HashSet;

use super::BnfReader;
use super::rules::{Definition, all_words, heads};
use super::words::{Sort, Word};
use crate::base::diagnostic::{Code, Diagnostic, Severity, nearest};

pub(super) fn resolve(rules: &mut [Definition], reader: &mut BnfReader<'_>) {
    let heads = heads(rules);
    let keywords = keywords(rules);
    reader.is_literal &= keywords.is_empty();
    let is_quoted = |word: &Word| word.sort == Sort::Quoted && word.range.len() > word.text.len();
    let is_bare_terminal = |word: &Word| word.bare().is_some_and(|text| !heads.contains(text));
    let quotes_terminals =
        all_words(rules).any(is_quoted) && !all_words(rules).any(is_bare_terminal);
    for word in rules.iter_mut().flat_map(|rule| &mut rule.words) {
        match word.sort {
            Sort::Bare if keywords.contains(&word.text) => {}
            Sort::Bare | Sort::Angled if heads.contains(&word.text) => word.sort = Sort::Name,
            Sort::Angled if !reader.diagnostics.is_full() => {
                report_undefined(word, &heads, quotes_terminals, reader)
            }
            Sort::Bare if word.text.contains(char::is_control) => {
                reader.error(
                    word.range.clone(),
                    "this symbol holds a control character",
                    "remove it, or put the symbol in quotes",
                );
            }
            Sort::Bare
                if word.text.ends_with('\'')
                    && heads.contains(word.text.trim_end_matches('\'')) =>
            {
                let message = format!("`{}` has no rule, so it is read as a terminal", word.text);
                reader.warn(
                    word.range.clone(),
                    &message,
                    "give it a rule, or put it in quotes",
                );
            }
            _ => {}
        }
    }
}

/// The bare words that are terminals, though a rule in angle brackets has their name: `<if> ::= if ...`.
fn keywords(rules: &[Definition]) -> HashSet<String> {
    if rules.iter().any(|rule| rule.head.sort != Sort::Angled) {
        return HashSet::new();
    }
    let angled: HashSet<_> = all_words(rules)
        .filter(|word| word.sort == Sort::Angled)
        .map(|word| &word.text)
        .collect();
    let heads = heads(rules);
    let is_keyword = |rule: &&Definition| {
        let name = &rule.head.text;
        let opens = |words: &[Word]| words.first().is_some_and(|first| first.is(name));
        // A file that writes its names both ways means the rule.
        let is_mixed = || {
            all_words(rules).filter_map(Word::bare).any(|text| {
                text != name && heads.contains(text) && !angled.iter().any(|own| *own == text)
            })
        };
        let is_in_own_rule = rule.words.iter().any(|word| word.is(name));
        rule.alternatives().all(opens)
            && rules
                .iter()
                .filter(|other| other.head.text == *name)
                .count()
                == 1
            || is_in_own_rule
                && !angled.is_empty()
                && (angled.contains(name) || rule.alternatives().any(opens))
                && !is_mixed()
    };
    rules
        .iter()
        .filter(is_keyword)
        .map(|rule| rule.head.text.clone())
        .collect()
}

/// Where terminals are in quotes, `<name>` can be none. Elsewhere it may be a token that the file leaves out.
fn report_undefined(
    word: &Word,
    heads: &HashSet<String>,
    is_error: bool,
    reader: &mut BnfReader<'_>,
) {
    let span = reader.clean.span(word.range.clone());
    let mut report = Diagnostic::new(
        Code::Undefined,
        span,
        format!("`<{}>` is not defined", word.text),
    );
    if !is_error {
        report = report.note(format!("it is read as the terminal `{}`", word.text));
        report.severity = Severity::Warning;
    }
    reader.diagnostics.push(
        match nearest(&word.text, heads.iter().map(String::as_str)) {
            Some(near) => report.help(format!("did you mean `<{near}>`?")),
            None => report.help("give it a rule, or if it is a terminal, put it in quotes"),
        },
    );
}
