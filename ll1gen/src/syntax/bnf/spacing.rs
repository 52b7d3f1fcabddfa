//! Symbols that are written without spaces between them.
//!
//! ```text
//! S -> aSb | ab           letters:  a S b | a b
//! T -> (E) | id           signs:    ( E ) | id
//! S -> IF E THEN S        words, although `THEN` holds an `E`
//! ```
//!
//! The evidence is a word with the name of a rule inside it. If only signs touch that name, signs are parted
//! from all names. If letters touch it, words are cut at every rule, and what is left is cut into letters
//! where those look like the grammar's alphabet.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::empty::is_epsilon;
use super::rules::{Definition, all_words, heads};
use super::words::{Sort, Word, is_letter};
use super::{BnfReader, Symbols};
use crate::base::graph;

/// The most bytes in a rule's name that is looked for inside words.
const LONGEST_NAME: usize = 64;
const HELP: &str = "put spaces between symbols and quotes around terminals, or pass `--symbols words` or `--symbols letters`";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Only signs are parted from names.
    Signs,
    /// Rules are found inside words too.
    Rules,
    /// Every other character stands alone.
    Letters,
}

pub(super) fn separate(
    rules: &mut [Definition],
    symbols: Option<Symbols>,
    reader: &mut BnfReader<'_>,
) {
    let cutter = WordCutter {
        heads: heads(rules),
    };
    let style = match symbols {
        Some(Symbols::Words) => return,
        Some(Symbols::Letters) => Some(Style::Letters),
        None => cutter.guess(rules, reader),
    };
    let Some(style) = style else { return };
    let alphabet = cutter.alphabet(rules);
    for rule in rules {
        let count = rule.words.len();
        rule.words = rule
            .words
            .iter()
            .flat_map(|word| cutter.cut(word, style))
            .collect();
        if style == Style::Rules {
            rule.words = rule
                .words
                .iter()
                .flat_map(|word| alphabet.spell(word, &cutter, reader))
                .collect();
        }
        for word in rule
            .words
            .iter_mut()
            .filter(|word| word.bare().is_some_and(is_epsilon))
        {
            word.sort = Sort::Empty;
        }
        reader.is_literal &= rule.words.len() == count;
    }
}

struct WordCutter {
    heads: HashSet<String>,
}

impl WordCutter {
    fn is_head(&self, word: &Word) -> bool {
        word.sort != Sort::Quoted && self.heads.contains(&word.text)
    }

    /// Whether a word is bare, names no rule, and could be several symbols.
    fn is_open(&self, word: &Word) -> bool {
        word.sort == Sort::Bare && !self.is_head(word) && word.text.chars().count() > 1
    }

    fn guess(&self, rules: &[Definition], reader: &mut BnfReader<'_>) -> Option<Style> {
        let open = || all_words(rules).filter(|word| self.is_open(word));
        let has_rule =
            |word: &&Word, style| self.cut(word, style).iter().any(|part| self.is_head(part));
        let has_signs = open()
            .filter(|word| has_plain_signs(&word.text))
            .any(|word| has_rule(&word, Style::Signs));
        let fallback = has_signs.then_some(Style::Signs);
        let is_spaced = rules
            .iter()
            .flat_map(Definition::alternatives)
            .any(|words| {
                words
                    .windows(2)
                    .any(|pair| pair[0].range.end < pair[1].range.start)
            });
        let alphabet = self.alphabet(rules);
        let is_finer = |word: &&Word| {
            self.cut(word, Style::Rules).len() > self.cut(word, Style::Signs).len() || !has_signs
        };
        let mut inside = open()
            .filter(|word| has_rule(word, Style::Rules))
            .filter(is_finer)
            .peekable();
        if inside.peek().is_some()
            && self.reach(rules, Some(Style::Rules)) > self.reach(rules, fallback)
            && inside.clone().any(|word| !self.has_strays(word))
        {
            return Some(Style::Rules);
        }
        let is_spelled = |word: &&Word| {
            !self.has_strays(word)
                && self.cut(word, Style::Rules).iter().all(|part| {
                    !self.is_open(part)
                        || !part.text.contains(is_letter)
                        || alphabet.holds(&part.text)
                })
        };
        let has_long_capitals =
            open().any(|word| word.text.chars().all(char::is_uppercase) && self.has_strays(word));
        match inside.find(is_spelled) {
            Some(_) if !is_spaced && !has_long_capitals => Some(Style::Rules),
            Some(word) if !has_long_capitals => {
                reader.warn(
                    word.range.clone(),
                    &format!(
                        "`{}` is read as one terminal, though it holds the name of a rule",
                        word.text
                    ),
                    HELP,
                );
                fallback
            }
            None if !is_spaced && self.heads.iter().all(|head| is_short(head)) && has_signs => {
                Some(Style::Rules)
            }
            None if !is_spaced && self.heads.iter().all(|head| is_short(head)) => {
                if let Some(word) = open()
                    .find(|word| word.text.chars().all(is_letter) && alphabet.holds(&word.text))
                {
                    reader.warn(
                        word.range.clone(),
                        &format!("`{}` is read as one terminal", word.text),
                        HELP,
                    );
                }
                None
            }
            _ => fallback,
        }
    }

    /// Whether cutting a word in capitals at its rules leaves other capitals, as that of `THEN` at `E` does.
    fn has_strays(&self, word: &Word) -> bool {
        let is_stray = |part: &Word| !self.is_head(part) && part.text.contains(char::is_uppercase);
        !word
            .text
            .contains(|own: char| own.is_lowercase() || own.is_ascii_digit())
            && self.cut(word, Style::Rules).iter().any(is_stray)
    }

    /// How many rules the first one reaches, in a style or in the literal reading.
    fn reach(&self, rules: &[Definition], style: Option<Style>) -> usize {
        let numbers: HashMap<_, _> = self.heads.iter().zip(0..).collect();
        let mut edges = vec![Vec::new(); numbers.len()];
        for rule in rules {
            let parts = rule.words.iter().flat_map(|word| {
                style.map_or_else(|| vec![word.clone()], |style| self.cut(word, style))
            });
            edges[numbers[&rule.head.text]].extend(
                parts
                    .filter(|part| self.is_head(part))
                    .map(|part| numbers[&part.text]),
            );
        }
        let first = rules.first().map(|rule| numbers[&rule.head.text]);
        graph::reachable(&edges, first)
            .into_iter()
            .filter(|&is_reached| is_reached)
            .count()
    }

    fn cut(&self, word: &Word, style: Style) -> Vec<Word> {
        if !self.is_open(word) || style == Style::Signs && !has_plain_signs(&word.text) {
            return vec![word.clone()];
        }
        let mut parts = Vec::new();
        let mut start = 0;
        while start < word.text.len() {
            let end = start + self.first_length(&word.text, start, style);
            parts.push(word.part(start..end));
            start = end;
        }
        parts
    }

    /// The length of the longest name of a rule at an offset of a word.
    fn head_length(&self, word: &str, start: usize, style: Style) -> Option<usize> {
        let (before, rest) = word.split_at(start);
        let ends = (1..=rest.len().min(LONGEST_NAME))
            .rev()
            .filter(|&end| rest.is_char_boundary(end));
        // A name in small letters is found only between signs, or `expr` would be in `expression`.
        let may_touch = style == Style::Letters
            || style == Style::Rules && rest.starts_with(char::is_uppercase);
        let stands_free =
            |end: usize| !before.ends_with(is_letter) && !rest[end..].starts_with(is_letter);
        ends.filter(|&end| !rest[end..].starts_with('\'') && (may_touch || stands_free(end)))
            .find(|&end| self.heads.contains(&rest[..end]))
    }

    /// The length of the symbol at an offset of a word.
    fn first_length(&self, word: &str, start: usize, style: Style) -> usize {
        let rest = &word[start..];
        let first = rest.chars().next().unwrap_or_default();
        if let Some(length) = self.head_length(word, start, style) {
            return length;
        }
        if style != Style::Letters && !is_letter(first) {
            return operator_length(rest).unwrap_or(first.len_utf8());
        }
        let ends_run = |&(at, own): &(usize, char)| match style {
            _ if own == '\'' => false,
            Style::Signs => !is_letter(own),
            Style::Rules => {
                !is_letter(own)
                    || is_epsilon(&own.to_string())
                    || own.is_ascii_digit() != first.is_ascii_digit()
                    || self.head_length(word, start + at, style).is_some()
            }
            Style::Letters => true,
        };
        rest.char_indices()
            .skip(1)
            .find(ends_run)
            .map_or(rest.len(), |(at, _)| at)
    }

    fn alphabet(&self, rules: &[Definition]) -> TerminalLetters {
        let parts: Vec<_> = all_words(rules)
            .flat_map(|word| self.cut(word, Style::Rules))
            .filter(|part| !self.is_head(part))
            .collect();
        let texts = || parts.iter().filter_map(Word::bare);
        let seen: BTreeSet<char> = texts().filter_map(|text| text.parse().ok()).collect();
        let mut alphabet = TerminalLetters {
            likely: seen.clone(),
            seen,
        };
        let runs: BTreeSet<_> = texts()
            .filter(|text| text.chars().all(char::is_lowercase))
            .collect();
        // Each round takes in the runs that reach one letter further, so 26 are enough.
        for _ in 'a'..='z' {
            let near: Vec<_> = runs
                .iter()
                .filter(|run| alphabet.is_extended_by(run))
                .flat_map(|run| run.chars())
                .collect();
            alphabet.likely.extend(near);
        }
        alphabet
    }
}

/// The letters that are terminals.
struct TerminalLetters {
    /// Those that stand alone somewhere.
    seen: BTreeSet<char>,
    /// Those too that continue them, as `c` and `d` do `a` and `b`.
    likely: BTreeSet<char>,
}

impl TerminalLetters {
    /// Whether each new letter of a run is next to another, and that to a known one or to `a` or `x`.
    fn is_extended_by(&self, run: &str) -> bool {
        let is_known = |letter: char| self.likely.contains(&letter);
        let is_linked = |letter: char| {
            let below = ('a'..letter)
                .rev()
                .take_while(|&own| run.contains(own) && !is_known(own))
                .last()
                .unwrap_or(letter);
            let above = (letter..='z')
                .take_while(|&own| run.contains(own) && !is_known(own))
                .last()
                .unwrap_or(letter);
            let neighbours = [u32::from(below) - 1, u32::from(above) + 1]
                .into_iter()
                .filter_map(char::from_u32);
            below < above && matches!(below, 'a' | 'x') || neighbours.into_iter().any(is_known)
        };
        run.chars()
            .all(|letter| is_known(letter) || letter.is_ascii_lowercase() && is_linked(letter))
    }

    fn holds(&self, text: &str) -> bool {
        text.chars()
            .all(|own| own.is_ascii_digit() || self.likely.contains(&own))
    }

    /// A run of letters or digits, as its characters if those are terminals.
    fn spell(&self, word: &Word, cutter: &WordCutter, reader: &mut BnfReader<'_>) -> Vec<Word> {
        if !cutter.is_open(word) || !word.text.chars().all(is_letter) {
            return vec![word.clone()];
        }
        let is_letters = self.holds(&word.text);
        let seen = word
            .text
            .chars()
            .filter(|own| own.is_ascii_digit() || self.seen.contains(own))
            .count();
        if !is_letters && seen > 0 {
            reader.warn(
                word.range.clone(),
                &format!("`{}` is read as one terminal", word.text),
                HELP,
            );
        }
        if is_letters {
            cutter.cut(word, Style::Letters)
        } else {
            vec![word.clone()]
        }
    }
}

/// One letter, perhaps with primes or a number.
fn is_short(name: &str) -> bool {
    name.chars().filter(|own| own.is_alphabetic()).count() == 1
}

/// Whether a word's signs are such as stand between symbols. Those of `#if`, `end-if` and `</p>` are not.
fn has_plain_signs(text: &str) -> bool {
    let is_plain = |own: char| is_letter(own) || "'()[]{}+-*/=,;:<>!^&.?~".contains(own);
    let letters: Vec<_> = text.chars().collect();
    let is_hyphen = |around: &[char]| {
        matches!(around[1], '-' | '.') && around[0].is_lowercase() && around[2].is_lowercase()
    };
    text.trim_end_matches('$').chars().all(is_plain)
        && !letters.windows(3).any(is_hyphen)
        && !text.starts_with("</")
}

/// The length of an operator of several signs at the front.
fn operator_length(text: &str) -> Option<usize> {
    const OPERATORS: [&str; 16] = [
        "...", "::=", ":=", "==", "!=", "<=", ">=", "<>", "&&", "||", "->", "=>", "..", "::", "+=",
        "-=",
    ];
    OPERATORS
        .iter()
        .find(|&operator| text.starts_with(operator))
        .map(|operator| operator.len())
}
