//! Hands out a file's comments, each once, to the rules and symbols that they stand beside.
//!
//! A reader goes through its file in order. It asks for the comments before each part, and after it for
//! those that are inside it or end its line.

use std::collections::VecDeque;
use std::ops::Range;

use ll1gen_runtime::{Grammar, Tree};

pub struct Comments<'a> {
    text: &'a str,
    left: VecDeque<Range<usize>>,
}

impl<'a> Comments<'a> {
    /// The skipped tokens of a tree, apart from white space.
    pub fn of<G: Grammar>(tree: &Tree<'a, G>) -> Self {
        let tokens = tree.walk().with_trivia().tokens();
        let is_blank = |character: char| character.is_whitespace() || character == '\u{feff}';
        let comments =
            tokens.filter(|token| token.is_trivia() && !token.text().chars().all(is_blank));
        Self {
            text: tree.text(),
            left: comments.map(|token| token.span()).collect(),
        }
    }

    pub fn none() -> Self {
        Self {
            text: "",
            left: VecDeque::new(),
        }
    }

    /// Those that start before an offset. An empty one stands for a blank line after a comment.
    pub fn before(&mut self, offset: usize) -> Vec<String> {
        let mut comments = Vec::new();
        while let Some(range) = self.next_if(|start| start < offset) {
            let rest = &self.text[range.end..];
            let space = &rest[..rest.len() - rest.trim_start().len()];
            comments.push(respelled(&self.text[range]));
            if space.matches('\n').count() > 1 {
                comments.push(String::new());
            }
        }
        comments
    }

    /// The same for a definition. A `/** ... */` right above it becomes its documentation.
    pub fn above(&mut self, offset: usize) -> Vec<String> {
        let mut comments = self.before(offset);
        let text = comments
            .last()
            .and_then(|last| last.strip_prefix("/**")?.strip_suffix("*/"));
        if let Some(text) = text.filter(|text| text.starts_with(char::is_whitespace)) {
            let line = |line: &str| {
                let line = line.trim_start();
                let line = line.strip_prefix('*').unwrap_or(line);
                format!("/// {}", line.strip_prefix(' ').unwrap_or(line))
                    .trim_end()
                    .to_string()
            };
            let lines: Vec<_> = text.trim().lines().map(line).collect();
            comments.pop();
            comments.extend(lines);
        }
        comments
    }

    /// Those that start before an offset, or come next on its line with only closing punctuation between.
    pub fn after(&mut self, mut end: usize) -> Vec<String> {
        let text = self.text;
        let mut comments = Vec::new();
        let is_filler = |character| matches!(character, ' ' | '\t' | ';' | ',' | '.');
        while let Some(range) =
            self.next_if(|start| start < end || text[end..start].chars().all(is_filler))
        {
            end = end.max(range.end);
            comments.push(respelled(&text[range]));
        }
        comments
    }

    /// Forgets those before an offset, which are in something that is dropped.
    pub fn discard(&mut self, offset: usize) {
        while self.next_if(|start| start < offset).is_some() {}
    }

    pub fn rest(&mut self) -> Vec<String> {
        self.before(self.text.len())
    }

    fn next_if(&mut self, starts_well: impl Fn(usize) -> bool) -> Option<Range<usize>> {
        self.left.front().filter(|range| starts_well(range.start))?;
        self.left.pop_front()
    }
}

/// A comment of any format as a `.ll` file writes it.
fn respelled(comment: &str) -> String {
    let comment = comment.trim_end();
    if comment.starts_with("//") {
        return comment.to_string();
    }
    let inside = |opener, closer| {
        let rest = comment.strip_prefix(opener)?;
        Some(rest.strip_suffix(closer).unwrap_or(rest))
    };
    let text = inside("/*", "*/")
        .or_else(|| inside("(*", "*)"))
        .unwrap_or(comment);
    let lines: Vec<_> = text.split('\n').collect();
    let (last, earlier) = lines.split_last().unwrap_or((&"", &[]));
    let earlier: String = earlier
        .iter()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect();
    format!("/*{}*/", (earlier + last).replace("*/", "* /"))
}
