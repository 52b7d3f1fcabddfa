//! Joins lines into rules, and sets titles aside.

use std::collections::HashSet;
use std::ops::Range;

use super::BnfReader;
use super::lines::{Line, Opening};
use super::words::{Sort, Word};

const SHAPE: &str =
    "write `name -> symbols | symbols`, with one name before the arrow; a comment starts with `//`";

/// One definition. A name may have several.
pub(super) struct Definition {
    pub head: Word,
    /// With the bars between its alternatives.
    pub words: Vec<Word>,
    /// Where its last line ends.
    pub end: usize,
}

impl Definition {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Word]> + Clone {
        self.words.split(Word::is_bar)
    }
}

pub(super) fn heads(rules: &[Definition]) -> HashSet<String> {
    rules.iter().map(|rule| rule.head.text.clone()).collect()
}

pub(super) fn all_words(rules: &[Definition]) -> impl Iterator<Item = &Word> + Clone {
    rules.iter().flat_map(|rule| &rule.words)
}

pub(super) fn join(mut lines: Vec<Line>, reader: &mut BnfReader<'_>) -> Vec<Definition> {
    lift_heads(&mut lines, reader);
    let is_rule = |line: &&Line| matches!(line.opening, Opening::Head(_));
    let used: HashSet<_> = lines
        .iter()
        .filter(is_rule)
        .flat_map(|line| &line.words)
        .map(|word| word.text.clone())
        .collect();
    let titles = lines
        .iter()
        .enumerate()
        .take_while(|&(index, line)| is_title(line, lines.get(index + 1), &used, reader));
    let titles = Some(titles.count())
        .filter(|&count| count < lines.len())
        .unwrap_or(0);
    for title in lines.drain(..titles) {
        reader.add_comment(title.range);
        reader.is_literal = false;
    }
    let head = |line: &Line| {
        if let Opening::Head(head) = &line.opening {
            Some(head.text.clone())
        } else {
            None
        }
    };
    let defined: HashSet<_> = lines.iter().filter_map(head).collect();
    let mut rules: Vec<Definition> = Vec::new();
    // Whether the last rule has nothing after its arrow, and a line for each alternative.
    let mut is_list = false;
    for line in lines {
        let end = line.range.end;
        match (line.opening, rules.last_mut()) {
            (Opening::Head(head), _) => {
                is_list = line.words.is_empty();
                rules.push(Definition {
                    head,
                    words: line.words,
                    end,
                });
            }
            (_, None) if line.words.first().is_some_and(Word::is_bar) => {
                reader.error(line.range, "this line continues no rule", SHAPE)
            }
            (_, None) => reader.error(line.range, "this line is no rule", SHAPE),
            (opening, Some(rule)) => {
                let line = Line { opening, ..line };
                if let Some(needs_bar) = continues(&line, rule, is_list, &defined, reader) {
                    rule.words.extend(needs_bar.then(|| bar_at(&line.range)));
                    rule.words.extend(line.words);
                    rule.end = end;
                }
            }
        }
    }
    rules
}

fn bar_at(line: &Range<usize>) -> Word {
    Word::new("", Sort::Bar, line.start)
}

/// Joins a name that is alone on its line to the arrow that starts the next.
fn lift_heads(lines: &mut Vec<Line>, reader: &mut BnfReader<'_>) {
    for line in std::mem::take(lines) {
        match (&line.opening, lines.last_mut()) {
            (
                Opening::Arrow,
                Some(
                    last @ Line {
                        opening: Opening::Plain,
                        ..
                    },
                ),
            ) if matches!(&last.words[..], [name] if matches!(name.sort, Sort::Bare | Sort::Angled)) =>
            {
                last.opening = Opening::Head(last.words.remove(0));
                last.words = line.words;
                last.range.end = line.range.end;
                reader.is_literal = false;
            }
            _ => lines.push(line),
        }
    }
}

fn has_arrow(line: &Line, reader: &BnfReader<'_>) -> bool {
    ["->", "→", "::="]
        .iter()
        .any(|arrow| reader.clean.text[line.range.clone()].contains(arrow))
}

/// Whether a line before the first rule is prose, and not a rule that has lost its arrow.
fn is_title(
    line: &Line,
    next: Option<&Line>,
    used: &HashSet<String>,
    reader: &BnfReader<'_>,
) -> bool {
    match &line.opening {
        // `Grammar:` looks like a rule.
        Opening::Head(head) => {
            let ends_in_colon = reader.clean.text[head.range.end..line.range.end].trim() == ":";
            ends_in_colon
                && !used.contains(&head.text)
                && next.is_some_and(|next| matches!(next.opening, Opening::Head(_)))
        }
        Opening::Arrow => line
            .words
            .iter()
            .all(|word| word.text.chars().all(|own| own == '=')),
        Opening::Plain => {
            let is_symbol = |word: &Word| used.contains(&word.text);
            let is_like_rule = line.words.len() > 1
                && (is_symbol(&line.words[0])
                    && line.words.iter().filter(|word| is_symbol(word)).count() > 1
                    || line.words[1..].iter().all(is_symbol)
                        && line.words[0].text.chars().count() <= 2);
            !is_like_rule && !line.words.iter().any(Word::is_bar) && !has_arrow(line, reader)
        }
    }
}

/// Whether a line without a name needs a bar to go on with a rule. `None` once it is reported as no part of it.
fn continues(
    line: &Line,
    rule: &Definition,
    is_list: bool,
    defined: &HashSet<String>,
    reader: &mut BnfReader<'_>,
) -> Option<bool> {
    let first = line.words.first();
    if first.is_some_and(Word::is_bar) && matches!(line.opening, Opening::Plain) {
        return Some(false);
    }
    reader.is_literal = false;
    let is_open = rule.words.last().is_none_or(Word::is_bar);
    let is_ending = line.words.iter().all(|word| word.is(";") || word.is("."));
    let could_be_head =
        |word: &Word| word.sort == Sort::Angled || word.text.starts_with(char::is_uppercase);
    let lacks_arrow = line.words.len() > 1
        && first.is_some_and(|first| could_be_head(first) && !defined.contains(&first.text));
    match line.opening {
        Opening::Arrow => return Some(true),
        _ if is_ending => return Some(false),
        _ if line.follows_gap
            || !line.is_indented && (has_arrow(line, reader) || lacks_arrow && !is_open) =>
        {
            reader.error(line.range.clone(), "this line is no rule", SHAPE);
            return None;
        }
        _ if is_open => return Some(false),
        _ => {}
    }
    if is_list
        && !rule
            .words
            .iter()
            .any(|word| word.is_bar() && !word.text.is_empty())
    {
        let help = "start it with `|` to say so, or join it to the line before";
        reader.warn(
            line.range.clone(),
            "this line is read as another alternative",
            help,
        );
        return Some(true);
    }
    if !line.is_indented || has_arrow(line, reader) {
        let help =
            "join the two to say so; another alternative starts with `|`, and a comment with `//`";
        reader.warn(
            line.range.clone(),
            "this line is read as more of the line before",
            help,
        );
    }
    Some(false)
}
