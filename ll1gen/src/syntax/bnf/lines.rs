//! Tells what each line is: a rule, more of one, a comment, or other text.

use std::collections::HashSet;
use std::ops::Range;

use super::BnfReader;
use super::words::{self, OTHER_BARS, Sort, Word, angled, is_blank};

const PLAIN_ARROWS: [&str; 3] = ["->", "→", "::="];
/// Of two that start alike, the longer is first. The last two are arrows in the fonts of slides.
const OTHER_ARROWS: [&str; 26] = [
    "--->",
    "-->",
    "==>",
    "=>",
    "::==",
    ":==",
    ":=",
    "- >",
    "–>",
    "—>",
    "−>",
    "⟶",
    "⇒",
    "⟹",
    "➔",
    "➝",
    "➞",
    "⇾",
    "⩴",
    "≔",
    r"\longrightarrow",
    r"\rightarrow",
    r"\Rightarrow",
    r"\to",
    "\u{f0ae}",
    "\u{f0e0}",
];
/// These also stand in titles and among terminals.
const WEAK_ARROWS: [&str; 3] = ["::", ":", "="];

pub(super) struct Line {
    pub opening: Opening,
    pub words: Vec<Word>,
    /// Without the white space around it.
    pub range: Range<usize>,
    pub is_indented: bool,
    pub follows_gap: bool,
}

pub(super) enum Opening {
    /// A name and an arrow.
    Head(Word),
    /// An arrow alone.
    Arrow,
    /// Neither.
    Plain,
}

/// A part of the clean text.
#[derive(Clone, Copy)]
struct Slice<'a> {
    text: &'a str,
    start: usize,
}

impl<'a> Slice<'a> {
    fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The part from which `rest`, an end of the text, is left, without white space at its front.
    fn from(self, rest: &'a str) -> Self {
        let text = rest.trim_start_matches(is_blank);
        let start = self.start + self.text.len() - text.len();
        Self { text, start }
    }

    fn until(self, length: usize) -> Self {
        let text = self.text[..length].trim_end_matches(is_blank);
        Self { text, ..self }
    }
}

/// A line that starts a rule.
struct Start<'a> {
    head: Word,
    arrow: &'static str,
    rest: Slice<'a>,
    is_numbered: bool,
}

/// The arrow of the first rule in a text.
pub(super) fn first_arrow(text: &str) -> Option<&'static str> {
    let starts = slices(text).filter(|line| !line.text.starts_with("//"));
    starts
        .filter_map(start)
        .map(|start| start.arrow)
        .find(|arrow| *arrow != ":" || !text.contains(PLAIN_ARROWS[0]))
}

fn slices(text: &str) -> impl Iterator<Item = Slice<'_>> {
    text.split('\n').scan(0, |start, line| {
        let whole = Slice {
            text: line,
            start: *start,
        };
        *start += line.len() + 1;
        let line = whole.from(line);
        Some(line.until(line.text.len()))
    })
}

pub(super) fn read(reader: &mut BnfReader<'_>) -> Vec<Line> {
    let text = reader.clean.text.as_str();
    let slices = uncommented(reader);
    let starts: Vec<_> = slices.iter().filter_map(|&(line, _)| start(line)).collect();
    let cutter = LineCutter {
        heads: starts.iter().map(|start| start.head.text.clone()).collect(),
        has_real_arrows: starts
            .iter()
            .any(|start| !WEAK_ARROWS.contains(&start.arrow)),
        bars: bars(text),
        used: text.split(|own| is_blank(own) || own == '|').collect(),
    };
    let mut lines = Vec::new();
    let mut follows_bar = false;
    for (slice, follows_gap) in slices {
        let is_indented = text[..slice.start].ends_with(|last| last != '\n' && is_blank(last));
        for (opening, rest) in cutter.openings(slice, follows_bar, reader) {
            let words = cutter.words(rest, reader);
            lines.push(Line {
                opening,
                words,
                range: slice.range(),
                is_indented,
                follows_gap,
            });
        }
        follows_bar = slice.text.ends_with('|');
    }
    lines
}

/// What a file parts its alternatives with, besides `|`.
fn bars(text: &str) -> Vec<&'static str> {
    let has_plain_bars = text.contains('|');
    let mut bars: Vec<_> = OTHER_BARS
        .into_iter()
        .filter(|bar| bar.is_ascii() || !has_plain_bars)
        .collect();
    // No terminal stands before an `ε`.
    let is_before_empty = ["/ε", "/ ε", "/∈", "/ ∈", "/λ", "/ λ"]
        .iter()
        .any(|pair| text.contains(pair));
    bars.extend((is_before_empty && !has_plain_bars && !text.contains("//")).then_some("/"));
    bars
}

/// The lines that are no comments, each with whether a blank one comes before it.
fn uncommented<'a>(reader: &mut BnfReader<'a>) -> Vec<(Slice<'a>, bool)> {
    let text = reader.clean.text.as_str();
    let mut kept = Vec::new();
    let (mut follows_gap, mut comment_end) = (false, 0);
    for mut line in slices(text) {
        if line.start >= comment_end
            && let Some(closer) = [("/*", "*/"), ("(*", "*)")]
                .iter()
                .find(|pair| line.text.starts_with(pair.0))
                .map(|pair| pair.1)
            && let Some(length) = text[line.start + 2..].find(closer)
        {
            comment_end = line.start + length + 4;
            reader.add_comment(line.start..comment_end);
            reader.is_literal = false;
        }
        let was_blank = line.text.is_empty();
        line = line.from(&line.text[comment_end.saturating_sub(line.start).min(line.text.len())..]);
        // `#S -> a` is a rule only if `#S` is used.
        let is_used = |start: Start<'_>| {
            text.matches(&start.head.text).nth(1).is_some()
                && start.head.text.chars().all(|own| own != ' ')
                && !start.is_numbered
        };
        let is_marked = line.text.starts_with('#')
            || line.text.starts_with('%') && !line.text.starts_with("%empty")
            || line.text.starts_with("--") && arrow_at(line.text).is_none();
        let is_marked = is_marked
            || line.text.starts_with(';') && line.text.len() > 1
            || line.text.starts_with("```");
        if line.text.starts_with("//") || is_marked && !start(line).is_some_and(is_used) {
            reader.is_literal &= line.text.starts_with("//");
            reader.add_comment(
                line.start..if line.text.starts_with('`') {
                    line.start
                } else {
                    line.range().end
                },
            );
        } else if !line.text.is_empty() {
            kept.push((
                without_wrapping(line, reader),
                std::mem::take(&mut follows_gap),
            ));
        }
        follows_gap |= was_blank;
    }
    kept
}

/// A line without the marks of LaTeX around it, or the braces of `P = { ... }`.
fn without_wrapping<'a>(mut line: Slice<'a>, reader: &mut BnfReader<'_>) -> Slice<'a> {
    let whole = line.range();
    if line.text.contains("rightarrow") || line.text.contains(r"\to") || line.text.contains(r"\mid")
    {
        line = line.from(line.text.trim_start_matches(['$', '&']));
        line = line.until(
            line.text
                .trim_end_matches(r"\\")
                .trim_end()
                .trim_end_matches('$')
                .len(),
        );
    }
    let opened = line
        .text
        .split_once('{')
        .filter(|(name, _)| matches!(name.trim_end(), "" | "P =" | "P=" | "R =" | "R="));
    if let Some((_, inside)) = opened.filter(|(_, inside)| {
        inside.ends_with('}') && PLAIN_ARROWS.iter().any(|arrow| inside.contains(arrow))
    }) {
        line = line.from(inside);
        line = line.until(line.text.len() - 1);
    }
    reader.is_literal &= line.range() == whole;
    line
}

fn arrow_at(text: &str) -> Option<&'static str> {
    let arrows = OTHER_ARROWS
        .into_iter()
        .chain(PLAIN_ARROWS)
        .chain(WEAK_ARROWS);
    let is_whole = |arrow: &str| {
        !arrow.starts_with('\\') || !text[arrow.len()..].starts_with(char::is_lowercase)
    };
    arrows
        .filter(|arrow| text.starts_with(arrow))
        .find(|arrow| is_whole(arrow))
}

/// What is left of a line after a number, a letter or a bullet, if it starts with one.
fn unnumbered(line: Slice<'_>) -> Option<Slice<'_>> {
    let is_digit = |own: char| own.is_ascii_digit();
    let inside = line.text.strip_prefix(['(', '[']).unwrap_or(line.text);
    let digits = inside.strip_prefix(['R', 'P', 'r', 'p']).unwrap_or(inside);
    let after = digits.trim_start_matches(is_digit);
    let rest = if after.len() < digits.len() {
        let is_bare = digits.len() == line.text.len() && after.starts_with(is_blank);
        after
            .strip_prefix(".)")
            .or(after.strip_prefix(['.', ')', ']', ':']))
            .or(is_bare.then_some(after))?
    } else if let Some(after) = inside
        .strip_prefix(char::is_lowercase)
        .and_then(|after| after.strip_prefix([')', '.']))
    {
        Some(after).filter(|after| after.starts_with(is_blank))?
    } else {
        let after_sign = line
            .text
            .strip_prefix(['-', '*', '+', '>', '–'])
            .filter(|after| after.starts_with(is_blank));
        after_sign.or(line
            .text
            .strip_prefix(['•', '·', '◦', '▪', '‣', '●', '○', '■', '\u{f0b7}']))?
    };
    Some(line.from(rest))
}

fn start(line: Slice<'_>) -> Option<Start<'_>> {
    let numbered = unnumbered(line).and_then(plain_start).map(|start| Start {
        is_numbered: true,
        ..start
    });
    match (numbered, plain_start(line)) {
        // In `r1: a : b` the first word is the name.
        (Some(numbered), Some(plain))
            if WEAK_ARROWS.contains(&numbered.arrow)
                && plain.head.text.starts_with(char::is_alphabetic) =>
        {
            Some(plain)
        }
        (numbered, plain) => numbered.or(plain),
    }
}

/// A name may hold a `:` or an `=`, so a real arrow right after it goes first.
fn plain_start(line: Slice<'_>) -> Option<Start<'_>> {
    let with_arrow = |allows_weak: bool| {
        let arrow_in =
            |text| arrow_at(text).filter(|arrow| allows_weak || !WEAK_ARROWS.contains(arrow));
        let head = match angled(line.text) {
            Some((text, length)) => Word {
                text,
                ..Word::new(&line.text[..length], Sort::Angled, line.start)
            },
            None => {
                let ends = |&(at, own): &(usize, char)| {
                    is_blank(own) || own == '|' || arrow_in(&line.text[at..]).is_some()
                };
                let length = line
                    .text
                    .char_indices()
                    .find(ends)
                    .filter(|&(at, _)| at > 0)?
                    .0;
                Word::new(&line.text[..length], Sort::Bare, line.start)
            }
        };
        let after = line.from(&line.text[head.range.len()..]);
        // LaTeX aligns at an `&`.
        let after = after.from(after.text.strip_prefix('&').unwrap_or(after.text));
        let arrow = arrow_in(after.text)?;
        let rest = after.from(&after.text[arrow.len()..]);
        let rest = rest.from(
            rest.text
                .strip_prefix("& ")
                .filter(|_| arrow.starts_with('\\'))
                .unwrap_or(rest.text),
        );
        Some(Start {
            head,
            arrow,
            rest,
            is_numbered: false,
        })
    };
    with_arrow(false).or_else(|| with_arrow(true))
}

struct LineCutter<'a> {
    /// The names that start lines.
    heads: HashSet<String>,
    has_real_arrows: bool,
    bars: Vec<&'static str>,
    /// What stands between white space anywhere in the file.
    used: HashSet<&'a str>,
}

impl LineCutter<'_> {
    /// How a line opens, and what comes after that; several times, if it holds several rules.
    fn openings<'a>(
        &self,
        line: Slice<'a>,
        follows_bar: bool,
        reader: &mut BnfReader<'_>,
    ) -> Vec<(Opening, Slice<'a>)> {
        let is_rule = |start: &Start<'_>| {
            !self.has_real_arrows
                || !WEAK_ARROWS.contains(&start.arrow)
                || self.is_used(start, reader)
        };
        let after_number = unnumbered(line).filter(|rest| {
            rest.text.starts_with('|') && !follows_bar || arrow_at(rest.text).is_some()
        });
        // `2. -> b` and `2   | b` are further alternatives. `2 -> b` is a rule, and `2 | b` is two alternatives.
        let after_number = after_number.filter(|rest| {
            let number = &line.text[..rest.start - line.start];
            let is_in_a_column = number.starts_with(|own: char| own.is_ascii_digit())
                && (number.ends_with("  ") || number.ends_with('\t'));
            number.contains(['.', ')']) || is_in_a_column && rest.text.starts_with('|')
        });
        let Some(mut start) = start(line).filter(|start| after_number.is_none() && is_rule(start))
        else {
            let line = after_number.unwrap_or(line);
            reader.is_literal &= after_number.is_none();
            let arrow = arrow_at(line.text)
                .filter(|arrow| !self.has_real_arrows || !WEAK_ARROWS.contains(arrow));
            return vec![arrow.map_or((Opening::Plain, line), |arrow| {
                (Opening::Arrow, line.from(&line.text[arrow.len()..]))
            })];
        };
        reader.is_literal &= !start.is_numbered && PLAIN_ARROWS.contains(&start.arrow);
        let mut openings = Vec::new();
        while let Some((length, next)) = self.next_rule(&start) {
            reader.is_literal = false;
            openings.push((Opening::Head(start.head), start.rest.until(length)));
            start = next;
        }
        openings.push((Opening::Head(start.head), start.rest));
        openings
    }

    /// Whether a name with a weak arrow is a rule among those with real ones, and no title or wrapped line.
    fn is_used(&self, start: &Start<'_>, reader: &BnfReader<'_>) -> bool {
        let name = &reader.clean.text[start.head.range.clone()];
        let looks_like_name =
            start.head.sort == Sort::Angled || name.starts_with(char::is_uppercase);
        looks_like_name
            && !start.rest.text.is_empty()
            && self.used.contains(name)
            && reader.clean.text.matches(name).nth(1).is_some()
    }

    /// Where a rule ends at a comma or a semicolon, and the next one on its line.
    fn next_rule<'a>(&self, own: &Start<'a>) -> Option<(usize, Start<'a>)> {
        let text = own.rest.text;
        text.match_indices([',', ';']).find_map(|(at, separator)| {
            let next =
                start(own.rest.from(&text[at + 1..])).filter(|next| next.arrow == own.arrow)?;
            let is_attached = text[..at].ends_with(|last| !is_blank(last));
            let is_name =
                next.head.sort == Sort::Angled || next.head.text.starts_with(char::is_alphabetic);
            let is_new =
                !self.heads.contains(&next.head.text) && text[..at].contains(&next.head.text);
            let is_clear = !WEAK_ARROWS.contains(&own.arrow) || separator == ";";
            (is_name && is_clear && (is_attached || is_new)).then_some((at, next))
        })
    }

    fn words(&self, rest: Slice<'_>, reader: &mut BnfReader<'_>) -> Vec<Word> {
        let words = words::split(rest.text, rest.start, &self.bars);
        for (index, word) in words.iter().enumerate() {
            let touches = |other: &Word| {
                other.range.end == word.range.start || word.range.end == other.range.start
            };
            let neighbours = words[index.saturating_sub(1)..].iter().take(3);
            let is_joined = neighbours
                .filter(|other| matches!(other.sort, Sort::Bare | Sort::Quoted))
                .any(touches);
            reader.is_literal &= !(word.is_bar() && word.text != "|"
                || word.is("||")
                || word.sort == Sort::Quoted && is_joined);
            if word.is("||") && is_joined {
                reader.warn(
                    word.range.clone(),
                    "`||` is read as one terminal",
                    "for an empty alternative, write `| ε |`",
                );
            } else if word.bare().is_some_and(|text| OTHER_BARS.contains(&text)) {
                let message = format!(
                    "`{}` is read as a terminal, since the file has `|` too",
                    word.text
                );
                reader.warn(
                    word.range.clone(),
                    &message,
                    "write `|` between alternatives, and a terminal in quotes",
                );
            }
        }
        words
    }
}
