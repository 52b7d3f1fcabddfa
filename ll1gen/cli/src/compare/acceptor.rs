//! One grammar's view of the sentences that are tried. It reads their words as its own tokens, and spells them.

use std::ops::Range;

use ll1gen::tooling::TokenId;
use ll1gen::tooling::collections::Interner;
use ll1gen::tooling::sampling::{ModeStack, Texts};
use ll1gen_runtime::internal::Spacing;
use ll1gen_runtime::{Dynamic, Tree};

use super::recogniser::{self, Recogniser};
use super::subject::Subject;
use super::words::{self, Lookaheads, Word};

/// What spelling and parsing a sentence cost for each token, in steps of the recogniser.
const PARSING_STEPS: usize = 12;
/// The same for lexing one character.
const LEXING_STEPS: usize = 2;

/// An element of a sentence: the index of a word, and the space before it.
#[derive(Clone, Copy)]
pub struct Letter {
    pub word: usize,
    pub spacing: Spacing,
}

/// The state after a prefix. Prefixes with equal states have the same continuations.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    syntax: recogniser::State,
    /// The number of the lexer's stack of modes.
    modes: usize,
}

/// A sentence as one grammar would have it written.
pub struct Spelling {
    pub text: String,
    /// Each token, with its place in the text.
    pub tokens: Vec<(TokenId, Range<usize>)>,
    /// The place of each letter.
    pub words: Vec<Range<usize>>,
}

pub struct Acceptor<'a> {
    pub subject: &'a Subject,
    words: &'a [Word],
    /// Which of a word's lists of tokens is this grammar's.
    side: usize,
    recogniser: Recogniser<'a>,
    modes: Interner<ModeStack>,
    texts: Texts,
    other_steps: usize,
    pub start: State,
}

impl<'a> Acceptor<'a> {
    pub fn new(subject: &'a Subject, words: &'a [Word], side: usize) -> Self {
        let recogniser = Recogniser::new(subject);
        let mut modes = Interner::default();
        Self {
            start: State {
                syntax: recogniser.start,
                modes: modes.intern(ModeStack::new(subject.grammar.start_mode)),
            },
            subject,
            words,
            side,
            recogniser,
            modes,
            texts: Texts::new(&subject.grammar, subject.scanner.clone()),
            other_steps: 0,
        }
    }

    /// For each token, the words that can be read as it. Soft keywords come last.
    pub fn words_of_tokens(&self) -> Vec<Vec<usize>> {
        let words_where = |matches: &dyn Fn(TokenId) -> bool| {
            let has = |&word: &usize| {
                self.words[word].tokens[self.side]
                    .iter()
                    .flatten()
                    .any(|&own| matches(own))
            };
            Vec::from_iter((0..self.words.len()).filter(has))
        };
        let words_of = |token| {
            let soft =
                words_where(&|own| own != token && self.subject.scanner.can_stand_for(own, token));
            [words_where(&|own| own == token), soft].concat()
        };
        self.subject.grammar.token_ids().map(words_of).collect()
    }

    /// The state after a letter, if it fits.
    pub fn after(&mut self, state: State, letter: Letter) -> Option<State> {
        self.read(state, letter, &mut |_, _| {})
    }

    /// Like [`Self::after`], but it tells `taken` of each token and its text. A word that is one token for the other
    /// lexer may be several for this one, as `--` is without a token of its own.
    fn read(
        &mut self,
        mut state: State,
        letter: Letter,
        taken: &mut impl FnMut(TokenId, &'a str),
    ) -> Option<State> {
        self.other_steps += 1;
        let word = &self.words[letter.word];
        let candidates = &word.tokens[self.side][self.modes[state.modes].present()];
        if let Some((next, token)) = self.take(state, candidates, letter.spacing) {
            taken(token, &word.text);
            return Some(next);
        }
        if word.text.len() < 2 || !candidates.is_empty() && !self.subject.grammar.contextual {
            return None;
        }
        let (mut rest, mut spacing) = (word.text.as_str(), letter.spacing);
        while !rest.is_empty() {
            let (token, length);
            (state, token, length) = self.take_longest(state, rest, spacing)?;
            taken(token, &rest[..length]);
            (rest, spacing) = (&rest[length..], Spacing::Adjacent);
        }
        Some(state)
    }

    /// Takes the token at the start of a text as the lexer would, and also returns its length.
    fn take_longest(
        &mut self,
        state: State,
        text: &str,
        spacing: Spacing,
    ) -> Option<(State, TokenId, usize)> {
        let Subject {
            grammar, scanner, ..
        } = self.subject;
        let mut states = scanner.first_states(self.modes[state.modes].present());
        let mut matches = Vec::new();
        for (start, character) in text.char_indices() {
            self.other_steps += LEXING_STEPS;
            states = states.map(|own| scanner.step(own, character));
            let candidates = words::candidates(self.subject, states, Lookaheads::Pass);
            matches.extend(
                (!candidates.is_empty()).then_some((start + character.len_utf8(), candidates)),
            );
        }
        let (longest, _) = *matches.last()?;
        // A contextual lexer falls back on a shorter token that fits, but it never cuts a word.
        let is_letter = |character: char| character.is_alphanumeric() || character == '_';
        let cuts_word =
            |end: usize| text[..end].ends_with(is_letter) && text[end..].starts_with(is_letter);
        matches.retain(|&(end, _)| end == longest || grammar.contextual && !cuts_word(end));
        matches.iter().rev().find_map(|(end, candidates)| {
            let (next, token) = self.take(state, candidates, spacing)?;
            Some((next, token, *end))
        })
    }

    /// Takes the first of some tokens that fits.
    fn take(
        &mut self,
        state: State,
        candidates: &[TokenId],
        spacing: Spacing,
    ) -> Option<(State, TokenId)> {
        candidates.iter().find_map(|&id| {
            let token = &self.subject.grammar.tokens[id];
            let syntax = match token.is_skipped {
                true => state.syntax,
                false => self.recogniser.after(state.syntax, id, spacing)?,
            };
            let mut modes = state.modes;
            if !token.switches.is_empty() {
                let mut switched = self.modes[modes].clone();
                switched.pass(token);
                modes = self.modes.intern(switched);
            }
            Some((State { syntax, modes }, id))
        })
    }

    /// The state after some letters, if they fit.
    pub fn after_all(&mut self, letters: &[Letter]) -> Option<State> {
        let start = self.start;
        letters
            .iter()
            .try_fold(start, |state, &letter| self.after(state, letter))
    }

    /// Whether the state alone decides if a text is a sentence. With `@any_order` or error productions, the real parser
    /// must also run.
    pub fn is_state_enough(&self) -> bool {
        let grammar = &self.subject.grammar;
        self.subject.built.is_none() || grammar.groups.is_empty() && grammar.messages.is_empty()
    }

    /// Whether some letters, which lead to a state, are a sentence if `end` is the space after them.
    pub fn accepts(
        &mut self,
        state: State,
        letters: impl Fn() -> Vec<Letter>,
        end: Spacing,
    ) -> bool {
        self.recogniser.accepts(state.syntax, end)
            && (self.is_state_enough() || {
                let spelling = self.spell(&letters(), end);
                self.tree(&spelling).is_some()
            })
    }

    /// Writes some letters that fit, and the space after them.
    pub fn spell(&mut self, letters: &[Letter], end: Spacing) -> Spelling {
        self.other_steps += PARSING_STEPS * (letters.len() + 4);
        let token_count = self.subject.grammar.tokens.len();
        let (mut columns_and_texts, mut tokens_of_words) = (Vec::new(), Vec::new());
        let mut state = Some(self.start);
        for &letter in letters {
            let (first, mut spacing) = (columns_and_texts.len(), letter.spacing);
            let taken = &mut |token: TokenId, text| {
                // The text must have this spacing even if only the other grammar has columns for it.
                columns_and_texts.push((TokenId(token.0 + spacing as usize * token_count), text));
                spacing = Spacing::Adjacent;
            };
            state = state.and_then(|state| self.read(state, letter, taken));
            tokens_of_words.extend(state.map(|_| (first, columns_and_texts.len() - 1)));
        }
        let (mut text, spans) = self.texts.spell(columns_and_texts.iter().copied());
        text += match end {
            Spacing::SameLine => " ",
            Spacing::NewLine => "\n",
            Spacing::Adjacent => "",
        };
        let words = tokens_of_words
            .iter()
            .map(|&(first, last)| spans[first].start..spans[last].end);
        let tokens = columns_and_texts
            .iter()
            .map(|(column, _)| TokenId(column.0 % token_count));
        Spelling {
            text,
            words: words.collect(),
            tokens: tokens.zip(spans).collect(),
        }
    }

    /// The parser's tree for a sentence's tokens, if the grammar has a parser and that accepts them.
    pub fn tree<'s>(&self, spelling: &'s Spelling) -> Option<Tree<'s, Dynamic>>
    where
        'a: 's,
    {
        let mut parser = self.subject.built.as_ref()?.parser(self.subject.entry);
        let kinds = spelling
            .tokens
            .iter()
            .map(|(token, span)| (token.0 as u16, span.clone()));
        // Only the lexer can cut a `split` token.
        let supplied = parser.parse_tokens(&spelling.text, kinds);
        supplied.or_else(|_| parser.parse(&spelling.text)).ok()
    }

    /// Whether the real lexer and parser accept a text. `None` if they cannot be run.
    pub fn accepts_text(&self, text: &str) -> Option<bool> {
        let built = self
            .subject
            .built
            .as_ref()
            .filter(|_| self.subject.grammar.has_all_patterns())?;
        Some(built.parser(self.subject.entry).validate(text).is_ok())
    }

    /// The work so far, which is `usize::MAX` once the answers mean nothing.
    pub fn steps(&self) -> usize {
        self.recogniser.steps().saturating_add(self.other_steps)
    }
}
