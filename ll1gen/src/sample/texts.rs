//! Random texts for tokens, from walks of the lexer's automaton, and the white space between them.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use super::random::Random;
use crate::grammar::{Grammar, Pattern, TokenId};
use crate::scanner::{LineWriter, ModeStack, Scanner};

/// The most characters that a walk takes before it heads for the token's end.
const MAX_WANDER: usize = 6;

/// Writes sentences of a grammar as texts.
pub struct Texts {
    pub(super) grammar: Grammar,
    scanner: Scanner,
    shortest: Vec<String>,
    /// For each class, its characters that read well; it has one at least.
    characters: Vec<Vec<char>>,
    sources: Vec<Vec<usize>>,
    /// For a token, each state's distance from one where the token ends.
    distances: HashMap<TokenId, Vec<u32>>,
}

impl Texts {
    /// `scanner` is the lexer of the grammar.
    pub fn new(grammar: &Grammar, scanner: Scanner) -> Self {
        let readable = |ranges: &Vec<(u32, u32)>| {
            let all = ranges
                .iter()
                .flat_map(|&(first, last)| first..=last)
                .filter_map(char::from_u32);
            let plain: Vec<_> = all
                .clone()
                .take_while(char::is_ascii)
                .filter(|c| !c.is_control())
                .collect();
            if plain.is_empty() {
                all.take(1).collect()
            } else {
                plain
            }
        };
        let mut sources = vec![Vec::new(); scanner.dfa.states()];
        for (state, successors) in scanner.dfa.successors().into_iter().enumerate() {
            successors
                .into_iter()
                .for_each(|next| sources[next].push(state));
        }
        let shortest = scanner.shortest_texts(grammar);
        let characters = scanner.alphabet.members.iter().map(readable).collect();
        Self {
            grammar: grammar.clone(),
            scanner,
            shortest,
            characters,
            sources,
            distances: HashMap::new(),
        }
    }

    /// A random text that is meant to give the tokens in these columns.
    pub fn join(&mut self, columns: &[TokenId], random: &mut Random) -> String {
        let mut modes = ModeStack::new(self.grammar.start_mode);
        let word = |&column: &TokenId| {
            let (id, _) = self.grammar.in_column(column);
            if self
                .grammar
                .layout
                .is_some_and(|layout| layout.contains(&id))
            {
                return String::new();
            }
            let mode = modes.pass(&self.grammar.tokens[id]);
            self.text(id, mode, random)
        };
        let words = Vec::from_iter(columns.iter().map(word));
        let words = words.iter().map(String::as_str);
        self.spell(columns.iter().copied().zip(words)).0
    }

    /// Puts white space between the texts of the tokens in some columns. Returns the whole text, and the place of each
    /// token in it. A token of `layout` has an empty place, and its own text is ignored.
    pub fn spell<'w>(
        &self,
        words: impl Iterator<Item = (TokenId, &'w str)>,
    ) -> (String, Vec<Range<usize>>) {
        let separator = self.scanner.separator(&self.grammar);
        let (mut text, mut spans) = (String::new(), Vec::new());
        let mut modes = ModeStack::new(self.grammar.start_mode);
        let mut lines = LineWriter::default();
        let mut previous = None;
        // A comment that runs to the end of its line, for example, would take the separator and all after it.
        let mut takes_separator = false;
        for (column, word) in words {
            let (id, _) = self.grammar.in_column(column);
            let gap = Scanner::gap(&self.grammar, previous.replace(column), column);
            if lines.write_layout(&self.grammar, id, &mut text) {
                spans.push(text.len()..text.len());
                continue;
            }
            let mode = modes.pass(&self.grammar.tokens[id]);
            match (lines.indentation(), gap) {
                (Some(indentation), _) if self.grammar.layout.is_some() => text += &indentation,
                (_, Some(gap)) => text += gap,
                (None, None) if takes_separator && self.skips_line_break(mode) => text += "\n",
                (None, None) if self.skips(mode, separator) => text += separator,
                (_, None) => {}
            }
            spans.push(text.len()..text.len() + word.len());
            text += word;
            takes_separator = !separator.is_empty()
                && self
                    .scanner
                    .state_after(mode, &format!("{word}{separator}"))
                    != 0;
        }
        (text, spans)
    }

    fn skips(&self, mode: usize, separator: &str) -> bool {
        mode == 0 || self.is_skipped(mode, separator)
    }

    fn skips_line_break(&self, mode: usize) -> bool {
        self.grammar.layout.is_none() && self.is_skipped(mode, "\n")
    }

    fn is_skipped(&self, mode: usize, text: &str) -> bool {
        let best = self
            .scanner
            .accepts(self.scanner.state_after(mode, text))
            .first();
        best.is_some_and(|&token| self.grammar.tokens[token].is_skipped)
    }

    fn text(&mut self, token: TokenId, mode: usize, random: &mut Random) -> String {
        let is_regex = matches!(self.grammar.tokens[token].pattern, Pattern::Regex(_));
        is_regex
            .then(|| self.walk(token, mode, random))
            .flatten()
            .unwrap_or_else(|| self.shortest[token].clone())
    }

    fn walk(&mut self, token: TokenId, mode: usize, random: &mut Random) -> Option<String> {
        let dfa = &self.scanner.dfa;
        let distances = self.distances.entry(token).or_insert_with(|| {
            distances(
                &self.sources,
                (0..dfa.states()).filter(|&state| dfa.accepts[state].first() == Some(&token)),
            )
        });
        let mut text = String::new();
        let mut state = dfa.starts[mode];
        let mut wander = random.below(MAX_WANDER);
        while wander > 0 || distances[state] > 0 {
            let bound = if wander > 0 {
                u32::MAX
            } else {
                distances[state]
            };
            let leads_on = |class: &usize| distances[dfa.row(state)[*class]] < bound;
            let all: Vec<_> = (0..dfa.classes)
                .filter(leads_on)
                .flat_map(|class| &self.characters[class])
                .copied()
                .collect();
            let plain: Vec<_> = all
                .iter()
                .copied()
                .filter(|c| c.is_ascii() && !c.is_control())
                .collect();
            match random.pick(&plain).or_else(|| random.pick(&all)) {
                Some(character) => {
                    text.push(character);
                    state = dfa.row(state)[self.scanner.alphabet.class(character)];
                }
                None if distances[state] == 0 => break,
                None => return None,
            }
            wander = wander.saturating_sub(1);
        }
        Some(text)
    }
}

fn distances(sources: &[Vec<usize>], ends: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut distances = vec![u32::MAX; sources.len()];
    let mut open: VecDeque<_> = ends.map(|state| (state, 0)).collect();
    while let Some((state, distance)) = open.pop_front() {
        if distances[state] == u32::MAX {
            distances[state] = distance;
            open.extend(sources[state].iter().map(|&source| (source, distance + 1)));
        }
    }
    distances
}
