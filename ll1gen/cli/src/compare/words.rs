//! Matches the tokens of two grammars by their text.
//!
//! A *word* is a text that some lexer reads as one token. Two words are alike if each lexer reads them as the same
//! token, so one word of each sort is enough. If one grammar has `NAME = /[a-z]+/` and the other has `ID = /[a-z][a-z0-9]*/`
//! and the keyword `"if"`, there are three sorts:
//!
//! ```text
//! a     NAME   ID
//! a0    -      ID
//! if    NAME   "if"
//! ```
//!
//! They are found by running all of the lexers' automata side by side, breadth first, so each word is a shortest of its
//! sort. Tokens without a text are matched by their role in `layout`, or else by their name.

use std::collections::{BTreeSet, HashSet};

use ll1gen::tooling::{Pattern, TokenId};

use super::subject::Subject;

/// The most combinations of the automata's states.
const MAX_STATES: usize = 200_000;

pub struct Word {
    pub text: String,
    /// For each grammar and each of its modes, the tokens that the word can be. The first that fits is taken.
    pub tokens: [Vec<Vec<TokenId>>; 2],
}

/// What is assumed of the lookaheads at the end of a word. There is a word for each assumption.
#[derive(Clone, Copy)]
pub enum Lookaheads {
    Pass,
    Fail,
}

/// For each grammar and each of its modes, the states that began at [`ll1gen::tooling::Scanner::first_states`].
type LexerStates = [Vec<[usize; 3]>; 2];

impl Word {
    /// Whether only one of the lexers can read it as one token.
    pub fn is_one_sided(&self) -> bool {
        let [first, second] = self
            .tokens
            .each_ref()
            .map(|modes| modes.iter().all(Vec::is_empty));
        first != second
    }
}

/// One word of each sort, or `None` if there are too many.
pub fn of(subjects: [&Subject; 2]) -> Option<Vec<Word>> {
    let mut words = with_texts(subjects)?;
    add_layout(subjects, &mut words);
    for side in [0, 1] {
        let grammar = &subjects[side].grammar;
        let has_no_pattern =
            |&id: &TokenId| matches!(grammar.tokens[id].pattern, Pattern::Supplied);
        for token in grammar.token_ids().filter(has_no_pattern) {
            add_by_name(subjects, side, token, &mut words);
        }
    }
    Some(words)
}

fn with_texts(subjects: [&Subject; 2]) -> Option<Vec<Word>> {
    let characters = characters(subjects);
    let shortest = subjects.map(|own| own.scanner.shortest_texts(&own.grammar));
    let start: LexerStates = subjects.map(|own| {
        let modes = 0..own.grammar.modes.len();
        modes.map(|mode| own.scanner.first_states(mode)).collect()
    });
    let mut seen = HashSet::from([start.clone()]);
    let mut open = std::collections::VecDeque::from([(start, String::new())]);
    let (mut words, mut sorts) = (Vec::new(), HashSet::new());
    while let Some((states, text)) = open.pop_front() {
        let [passing, failing] = [Lookaheads::Pass, Lookaheads::Fail].map(|outcome| {
            [0, 1].map(|side| {
                let in_mode = |own: &[usize; 3]| candidates(subjects[side], *own, outcome);
                Vec::from_iter(states[side].iter().map(in_mode))
            })
        });
        // A lookahead that fails makes another word only if another token then takes the text.
        let mut in_modes = passing.iter().flatten().zip(failing.iter().flatten());
        let has_rival = in_modes.all(|(passing, failing)| passing.is_empty() == failing.is_empty());
        for tokens in [passing].into_iter().chain(has_rival.then_some(failing)) {
            if sorts.insert(tokens.clone()) {
                words.extend(word(subjects, &shortest, &text, tokens));
            }
        }
        for &character in &characters {
            let next = [0, 1].map(|side| {
                let step = |state| subjects[side].scanner.step(state, character);
                Vec::from_iter(states[side].iter().map(|own| own.map(step)))
            });
            if !seen.contains(&next) {
                seen.insert(next.clone());
                open.push_back((next, format!("{text}{character}")));
            }
        }
        if seen.len() > MAX_STATES {
            return None;
        }
    }
    Some(words)
}

/// One character of each class that the two lexers together tell apart. Those that read well come first.
fn characters(subjects: [&Subject; 2]) -> Vec<char> {
    let readable = ('a'..='z')
        .chain('0'..='9')
        .chain('A'..='Z')
        .chain('!'..='~');
    let edges: BTreeSet<char> = subjects
        .iter()
        .flat_map(|own| own.scanner.class_edges())
        .collect();
    let mut classes = HashSet::new();
    let is_new =
        |&character: &char| classes.insert(subjects.map(|own| own.scanner.class(character)));
    readable
        .chain([' ', '\n'])
        .chain(edges)
        .filter(is_new)
        .collect()
}

/// The word for a text, unless no lexer has more to do with that text than to skip it. `shortest` has a text for each
/// token of each grammar.
fn word(
    subjects: [&Subject; 2],
    shortest: &[Vec<String>; 2],
    text: &str,
    tokens: [Vec<Vec<TokenId>>; 2],
) -> Option<Word> {
    let mut all = [0, 1].into_iter().flat_map(|side| {
        let own = tokens[side].iter().flatten();
        own.map(move |&id| (&subjects[side].grammar.tokens[id], &shortest[side][id.0]))
    });
    let (token, whole) = all.find(|(token, _)| !token.is_skipped || !token.switches.is_empty())?;
    // The automaton knows only the opener of a `nested` or `delimited` token.
    let is_block = matches!(token.pattern, Pattern::Block(_));
    let text = if is_block { whole } else { text }.to_string();
    Some(Word { text, tokens })
}

/// The tokens that a text can be, if it leads to some states of a mode. Those that compete only where they fit are first.
pub fn candidates(subject: &Subject, states: [usize; 3], outcome: Lookaheads) -> Vec<TokenId> {
    let [contextual, anchored, mut ordinary] = states.map(|state| match outcome {
        Lookaheads::Pass => subject.scanner.accepts(state).to_vec(),
        Lookaheads::Fail => subject.scanner.accepts_always(state).collect(),
    });
    let anchored = Vec::from_iter(
        anchored
            .into_iter()
            .take_while(|token| !ordinary.contains(token)),
    );
    if !subject.grammar.contextual {
        ordinary.truncate(1);
    }
    [contextual, anchored, ordinary].concat()
}

/// The same token in each mode, or else none.
fn in_all_modes(subject: &Subject, token: Option<TokenId>) -> Vec<Vec<TokenId>> {
    vec![Vec::from_iter(token); subject.grammar.modes.len()]
}

fn add_layout(subjects: [&Subject; 2], words: &mut Vec<Word>) {
    if subjects.iter().all(|own| own.grammar.layout.is_none()) {
        return;
    }
    for role in 0..3 {
        let tokens =
            subjects.map(|own| in_all_modes(own, own.grammar.layout.map(|layout| layout[role])));
        words.push(Word {
            text: String::new(),
            tokens,
        });
    }
}

/// Lets a token without a pattern be each word that the other grammar reads as a token of the same name. If there is
/// none, its name becomes a word.
fn add_by_name(subjects: [&Subject; 2], side: usize, token: TokenId, words: &mut Vec<Word>) {
    let name = &subjects[side].grammar.tokens[token].name;
    let other = &subjects[1 - side].grammar;
    let is_namesake = |id: &TokenId| other.tokens[*id].name == *name;
    let mut has_word = false;
    for word in words.iter_mut() {
        if word.tokens[1 - side].iter().flatten().any(is_namesake) {
            word.tokens[side]
                .iter_mut()
                .for_each(|own| own.insert(0, token));
            has_word = true;
        }
    }
    if !has_word {
        let own =
            |index: usize| in_all_modes(subjects[index], Some(token).filter(|_| index == side));
        words.push(Word {
            text: name.clone(),
            tokens: [own(0), own(1)],
        });
    }
}
