//! What a scanner has heard when it is asked: every token, and every node that has ended whatever token comes next.

use std::ops::Range;

use crate::Reference;
use crate::lexer::{Lexeme, Spacing};
use crate::parser::Thread;
use crate::scanner::{Heeds, Memory};

/// What one reading has told the scanner.
#[derive(Clone, Default)]
pub struct Told {
    /// All up to the last token. It is `None` if there is no scanner.
    pub memory: Option<Memory>,
    /// The nodes that have ended since, each with whether it has a token.
    pending: Vec<(Range<usize>, bool)>,
    /// The nodes that ended right before the last token.
    before_last: Vec<(Range<usize>, bool)>,
}

impl Told {
    pub fn new(heeds: Option<Heeds>) -> Self {
        Self {
            memory: heeds.map(Memory::new),
            ..Self::default()
        }
    }

    pub fn node(&mut self, span: Range<usize>, has_token: bool) {
        self.pending.extend(self.memory.map(|_| (span, has_token)));
    }

    pub fn token(&mut self, name: &str, text: &str) {
        self.before_last = std::mem::take(&mut self.pending);
        if let Some(memory) = &mut self.memory {
            self.before_last
                .iter()
                .for_each(|(span, _)| memory.node(span.clone()));
            memory.token(name, text);
        }
    }
}

impl Reference {
    /// The scanner as it is when it is asked after some readings. `None` if they have told it different things.
    pub(super) fn heard<'g>(&'g self, threads: &[Thread<'g>]) -> Option<Memory> {
        let mut memory = threads[0].told.memory?;
        if threads
            .iter()
            .any(|other| other.told.memory != Some(memory))
        {
            return None;
        }
        if memory.heeds == Heeds::All {
            self.finished_nodes(threads)
                .into_iter()
                .for_each(|span| memory.node(span));
        }
        Some(memory)
    }

    /// The nodes that end first in every reading and before every token, up to one that has no token.
    fn finished_nodes<'g>(&'g self, threads: &[Thread<'g>]) -> Vec<Range<usize>> {
        let choices = self.choices.get();
        let mut lists = Vec::new();
        for token in 0..self.lexicon.tokens.len() {
            let next = Lexeme {
                token,
                text: String::new(),
                spacing: Spacing::SameLine,
                shown_at: 0,
                start: 0,
            };
            lists.extend(
                self.take(threads, &next)
                    .into_iter()
                    .map(|taken| taken.told.before_last),
            );
            self.choices.set(choices);
        }
        let first = lists.first().into_iter().flatten().enumerate();
        let common = first.take_while(|&(index, node)| {
            node.1 && lists.iter().all(|other| other.get(index) == Some(node))
        });
        common.map(|(_, node)| node.0.clone()).collect()
    }
}
