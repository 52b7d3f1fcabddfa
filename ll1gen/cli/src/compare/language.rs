//! One grammar's view of the sentences that are tried. It reads their words as its own tokens, and spells them.

use std::ops::Range;

use ll1gen::tooling::TokenId;
use ll1gen::tooling::collections::Interner;
use ll1gen::tooling::sampling::{ModeStack, Texts};
use ll1gen_runtime::internal::Spacing;
use ll1gen_runtime::{Dynamic, Tree};

use super::recogniser::{self, Recogniser};
use super::subject::Subject;
use super::words::Word;

/// What spelling and parsing a sentence cost for each token, in steps of the recogniser.
const PARSING_STEPS: usize = 12;

/// An element of a sentence: the index of a word, and the space before it.
#[derive(Clone, Copy)]
pub struct Letter {
    pub word: usize,
    pub spacing: Spacing,
}

/// All that matters of the letters so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    syntax: recogniser::State,
    /// The number of the lexer's stack of modes.
    modes: usize,
}

/// A sentence as one grammar would have it written.
pub struct Spelling {
    pub text: String,
    /// For each letter, its token and its place in the text.
    pub tokens: Vec<(TokenId, Range<usize>)>,
}

pub struct Language<'a> {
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

impl<'a> Language<'a> {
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

    /// The state after a letter and the token that it is read as, if it fits.
    pub fn after(&mut self, state: State, letter: Letter) -> Option<(State, TokenId)> {
        self.other_steps += 1;
        let mode = self.modes[state.modes].present();
        self.words[letter.word].tokens[self.side][mode]
            .iter()
            .find_map(|&id| {
                let token = &self.subject.grammar.tokens[id];
                let syntax = match token.is_skipped {
                    true => state.syntax,
                    false => self.recogniser.after(state.syntax, id, letter.spacing)?,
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
            .try_fold(start, |state, &letter| Some(self.after(state, letter)?.0))
    }

    /// Whether the state after some letters says if they are a sentence. It does not count the clauses of `@any_order`,
    /// and it takes error productions as any others.
    pub fn is_state_enough(&self) -> bool {
        let grammar = &self.subject.grammar;
        self.subject.built.is_none() || grammar.groups.is_empty() && grammar.messages.is_empty()
    }

    /// Whether some letters, which lead to a state, are a sentence.
    pub fn accepts(&mut self, state: State, letters: impl Fn() -> Vec<Letter>) -> bool {
        self.recogniser.accepts(state.syntax)
            && (self.is_state_enough() || {
                let spelling = self.spell(&letters());
                self.tree(&spelling).is_some()
            })
    }

    /// Writes some letters that fit.
    pub fn spell(&mut self, letters: &[Letter]) -> Spelling {
        self.other_steps += PARSING_STEPS * (letters.len() + 4);
        let mut state = self.start;
        let read = |&letter: &Letter| {
            let token;
            (state, token) = self.after(state, letter)?;
            Some(token)
        };
        let tokens = Vec::from_iter(letters.iter().map_while(read));
        let columns_and_texts = tokens.iter().zip(letters).map(|(&token, letter)| {
            // The text must have the letter's spacing even if only the other grammar has columns for that.
            let column =
                TokenId(token.0 + letter.spacing as usize * self.subject.grammar.tokens.len());
            (column, self.words[letter.word].text.as_str())
        });
        let (text, spans) = self.texts.spell(columns_and_texts);
        Spelling {
            text,
            tokens: tokens.into_iter().zip(spans).collect(),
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
