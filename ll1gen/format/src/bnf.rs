//! Formats a `.bnf` file: one space between symbols, and the arrows of a paragraph in a column.
//!
//! How such a file is read depends on its spacing. So the result is read again, and a file that
//! would be read in another way stays as it is.

use ll1gen::tooling::{Role, Run};

const ARROWS: [&str; 3] = ["->", "→", "::="];

enum Line<'t> {
    Rule {
        head: &'t str,
        arrow: &'t str,
        body: String,
    },
    /// It starts with a bar.
    Continued(String),
    Other(&'t str),
}

pub(crate) fn format(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(str::trim_end).collect();
    let paragraphs = lines.split(|line| line.is_empty());
    let paragraphs = paragraphs.filter(|lines| !lines.is_empty()).map(paragraph);
    let formatted = Vec::from_iter(paragraphs).join("\n");
    if reading(&formatted) == reading(text) {
        formatted
    } else {
        text.to_string()
    }
}

fn paragraph(lines: &[&str]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| classify(line)).collect();
    let head_width = |line: &Line<'_>| match line {
        Line::Rule { head, .. } => head.chars().count(),
        _ => 0,
    };
    let width = lines.iter().map(head_width).max().unwrap_or(0);
    let mut bar = 4;
    let mut text = String::new();
    for line in lines {
        let written = match line {
            Line::Rule { head, arrow, body } => {
                bar = width + arrow.chars().count();
                format!("{head:width$} {arrow} {body}")
            }
            Line::Continued(body) => " ".repeat(bar) + &body,
            Line::Other(line) => line.to_string(),
        };
        text += written.trim_end();
        text.push('\n');
    }
    text
}

fn classify(line: &str) -> Line<'_> {
    let trimmed = line.trim_start();
    if trimmed.starts_with("| ") || trimmed == "|" {
        return Line::Continued(spaced(trimmed));
    }
    let head_end = match trimmed.starts_with('<') {
        true => trimmed.find('>').map(|at| at + 1),
        false => trimmed.find(char::is_whitespace),
    };
    let (head, rest) = trimmed.split_at(head_end.unwrap_or(0));
    let mut words = rest.split_whitespace();
    match words.next() {
        Some(arrow) if ARROWS.contains(&arrow) && !head.is_empty() && !head.starts_with("//") => {
            Line::Rule {
                head,
                arrow,
                body: spaced(&rest.trim_start()[arrow.len()..]),
            }
        }
        _ => Line::Other(line),
    }
}

/// A right side with single spaces, but for those in quotes. A comment keeps its own, and those before it.
fn spaced(body: &str) -> String {
    let mut words = Vec::new();
    let mut rest = body;
    while let Some(first) = rest.trim_start().chars().next() {
        if matches!(first, '#' | '%') || rest.trim_start().starts_with("//") {
            break;
        }
        rest = rest.trim_start();
        let closer = rest[first.len_utf8()..].find(first);
        let quoted = closer.filter(|_| matches!(first, '"' | '\'')).unwrap_or(0);
        let space = rest
            .char_indices()
            .find(|&(at, own)| at > quoted && own.is_whitespace());
        let word;
        (word, rest) = rest.split_at(space.map_or(rest.len(), |(at, _)| at));
        words.push(word);
    }
    (words.join(" ") + rest).trim().to_string()
}

/// All that the reader makes of a text, without positions.
fn reading(text: &str) -> (Vec<(Role, String)>, Vec<String>, usize) {
    let mut run = Run::default();
    run.check_syntax("formatted.bnf".as_ref(), text.into());
    let words = run.typed.words.into_iter();
    let comments = run.typed.comments.into_iter();
    (
        words.map(|word| (word.role, word.text)).collect(),
        comments.map(|(_, text)| text).collect(),
        run.diagnostics.sorted().len(),
    )
}
