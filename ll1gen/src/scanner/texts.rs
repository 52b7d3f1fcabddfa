//! Short, readable texts that lead the lexer to a state or a token.

use std::collections::VecDeque;

use ll1gen_runtime::internal::Spacing;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Scanner;
use crate::grammar::{Block, Grammar, Pattern, TokenId};

/// How each state is first reached from a mode's start: the state before it and the character.
pub(super) struct Paths {
    /// The states, nearest first.
    pub order: Vec<usize>,
    steps: Vec<Option<(usize, char)>>,
}

impl Paths {
    pub fn text(&self, state: usize) -> String {
        let steps: Vec<_> =
            std::iter::successors(self.steps[state], |&(before, _)| self.steps[before]).collect();
        steps
            .into_iter()
            .rev()
            .map(|(_, character)| character)
            .collect()
    }
}

/// Lower is easier to read in an example.
fn oddness(character: char) -> (u8, char) {
    let sort = match character {
        'a'..='z' => 0,
        '1'..='9' => 1,
        '0' | 'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' => 5,
        _ if character.is_alphanumeric() => 6,
        _ => 7,
    };
    (sort, character)
}

impl Scanner {
    pub(super) fn paths(&self, grammar: &Grammar) -> Paths {
        let plainest = |ranges: &Vec<(u32, u32)>| {
            let some = ranges
                .iter()
                .take(64)
                .flat_map(|&(first, last)| first..=last.min(first + 0x7f));
            some.filter_map(char::from_u32).map(oddness).min()
        };
        let mut classes: Vec<_> = self
            .alphabet
            .members
            .iter()
            .enumerate()
            .filter_map(|(class, ranges)| Some((plainest(ranges)?, class)))
            .collect();
        classes.sort_unstable();
        let mut paths = Paths {
            order: Vec::new(),
            steps: vec![None; self.dfa.states()],
        };
        let mut open: VecDeque<_> = self.dfa.token_starts(grammar).collect();
        let mut seen = vec![false; self.dfa.states()];
        open.iter()
            .chain(&[0])
            .for_each(|&state| seen[state] = true);
        while let Some(state) = open.pop_front() {
            paths.order.push(state);
            for &((_, character), class) in &classes {
                let next = self.dfa.row(state)[class];
                if !std::mem::replace(&mut seen[next], true) {
                    paths.steps[next] = Some((state, character));
                    open.push_back(next);
                }
            }
        }
        paths
    }

    /// The state after a text, from a mode's start.
    pub fn state_after(&self, mode: usize, text: &str) -> usize {
        let step = |state, character| self.step(state, character);
        text.chars().fold(self.dfa.starts[mode], step)
    }

    /// A shortest text of each token. One that has no text goes by its name.
    pub fn shortest_texts(&self, grammar: &Grammar) -> Vec<String> {
        let paths = self.paths(grammar);
        let mut states = vec![None; grammar.tokens.len()];
        // A text that the token wins in any context is better than one that it only matches.
        for rivals in [1, usize::MAX] {
            for &state in &paths.order {
                self.dfa.accepts[state]
                    .iter()
                    .take(rivals)
                    .for_each(|&token| states[token] = states[token].or(Some(state)));
            }
        }
        let text = |id: TokenId| match (&grammar.tokens[id].pattern, states[id]) {
            (Pattern::Literal(literal), _) => literal.text.clone(),
            (Pattern::Block(block), Some(state)) => {
                let opener = paths.text(state);
                let between = if block.is_line && !opener.ends_with('\n') {
                    "\n"
                } else {
                    ""
                };
                opener + between + &shortest_closer(block)
            }
            (_, Some(state)) => paths.text(state),
            (_, None) => grammar.tokens[id].name.clone(),
        };
        grammar.token_ids().map(text).collect()
    }

    /// What must stand before the token in a column, after another or at the start. `None` if any will do.
    pub fn gap(
        grammar: &Grammar,
        previous: Option<TokenId>,
        column: TokenId,
    ) -> Option<&'static str> {
        let (token, spacing) = grammar.in_column(column);
        let needs_break = previous.is_some_and(|previous| {
            grammar.tokens[grammar.in_column(previous).0].ends_line()
                || grammar.tokens[token].starts_line()
        });
        let is_break = |text: &str| text.starts_with(['\n', '\r']);
        match spacing {
            Spacing::NewLine => Some("\n"),
            Spacing::Adjacent => Some(""),
            _ if !needs_break => None,
            _ if grammar.tokens[token]
                .literal()
                .is_some_and(|literal| is_break(&literal.text)) =>
            {
                Some("")
            }
            _ => Some("\n"),
        }
    }

    /// What can stand between two tokens: a space or a line break if the grammar skips one, else nothing.
    pub fn separator(&self, grammar: &Grammar) -> &'static str {
        let is_skipped = |text: &&str| {
            self.dfa.accepts[self.state_after(0, text)]
                .iter()
                .any(|&token| grammar.tokens[token].is_skipped)
        };
        let breaks = grammar.layout.is_none().then_some("\n");
        [" ", "\t"]
            .into_iter()
            .chain(breaks)
            .find(is_skipped)
            .unwrap_or(if grammar.supplied_token().is_some() {
                " "
            } else {
                ""
            })
    }
}

/// The closer that goes with a shortest opener.
fn shortest_closer(block: &Block) -> String {
    let pieces = block.closer.iter();
    let patterns = pieces.flat_map(|piece| {
        [
            Some(&piece.regex),
            piece.part.map(|part| &block.opener[part]),
        ]
    });
    patterns.flatten().map(shortest_match).collect()
}

/// A shortest text that a pattern matches.
pub fn shortest_match(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(Class::Unicode(class)) => {
            let some = class
                .iter()
                .take(64)
                .flat_map(|range| (range.start()..=range.end()).take(0x80));
            some.min_by_key(|&character| oddness(character))
                .into_iter()
                .collect()
        }
        HirKind::Class(Class::Bytes(class)) => class
            .iter()
            .take(1)
            .map(|range| char::from(range.start()))
            .collect(),
        HirKind::Repetition(repetition) => {
            shortest_match(&repetition.sub).repeat(repetition.min as usize)
        }
        HirKind::Alternation(choices) => choices
            .iter()
            .map(shortest_match)
            .min_by_key(String::len)
            .unwrap_or_default(),
        other => other.subs().iter().map(shortest_match).collect(),
    }
}
