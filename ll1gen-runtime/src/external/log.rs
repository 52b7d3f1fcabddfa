//! The log: every sequence of tokens that has been read, with the scanner's answers on the way.
//!
//! Sequences that begin alike share their entries, so the log is a tree, and one entry names a whole *history*. A
//! cursor carries that number. Here recovery has tried to delete the `x` of `3 x :abc`, and to replace it:
//!
//! ```text
//! start - `3` - `:` - read at 5 (BODY) - `abc`
//!             \ made-up `:` - read at 3 (BODY) - ` :a`
//! ```

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::api::Scans;
use super::checked::{Answer, CheckedScanner};
use crate::id_map::IdMap;
use crate::lex::{Cursor, Lexeme};
use crate::meter;

/// The history in which nothing has come yet.
pub(super) const START: u32 = 0;

/// One question to the scanner, with its answer.
pub(super) struct Question {
    pub offset: usize,
    /// The set of wanted tokens.
    pub wanted: u64,
    pub answer: Option<Answer>,
}

#[derive(Clone)]
enum Event {
    Start,
    /// The lexer has looked for the next token, and these of [`Log::questions`] were asked. If the token is then
    /// dropped and not taken, the scanner is as if it had not been asked.
    Read(Range<usize>),
    Token {
        lexeme: Lexeme,
        is_made_up: bool,
    },
}

/// What tells an entry from the others that have its parent.
type Key = [u32; 2];

struct Entry {
    event: Event,
    parent: u32,
    key: Key,
    /// Most entries have one child at most, so only the others are in [`Log::later_children`].
    first_child: Option<u32>,
    /// How many tokens its history has.
    tokens: u32,
}

pub(super) struct Log {
    entries: Vec<Entry>,
    later_children: IdMap,
    pub questions: Vec<Question>,
}

impl Log {
    pub fn new() -> Self {
        let start = Entry {
            event: Event::Start,
            parent: START,
            key: Key::default(),
            first_child: None,
            tokens: 0,
        };
        Self {
            entries: vec![start],
            later_children: IdMap::default(),
            questions: Vec::new(),
        }
    }

    /// Forgets all histories. [`START`] then stands for wherever the caller is.
    #[inline]
    pub fn clear(&mut self) {
        self.entries.truncate(1);
        self.entries[0].first_child = None;
        self.later_children.clear();
        self.questions.clear();
    }

    #[inline]
    fn entry(&self, history: u32) -> &Entry {
        &self.entries[history as usize]
    }

    /// How many entries it has.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn parent(&self, history: u32) -> u32 {
        self.entry(history).parent
    }

    /// Whether anything has been read after a history.
    #[inline]
    pub fn goes_on(&self, history: u32) -> bool {
        self.entry(history).first_child.is_some()
    }

    pub fn count_tokens(&self, history: u32) -> usize {
        self.entry(history).tokens as usize
    }

    /// The token that a history ends with, and whether it is made up.
    pub fn last_token(&self, history: u32) -> Option<(Lexeme, bool)> {
        match self.entry(history).event {
            Event::Token { lexeme, is_made_up } => Some((lexeme, is_made_up)),
            _ => None,
        }
    }

    /// The indices of the questions of the read that a history ends with.
    #[inline]
    pub fn last_questions(&self, history: u32) -> Option<Range<usize>> {
        match &self.entry(history).event {
            Event::Read(questions) => Some(questions.clone()),
            _ => None,
        }
    }

    /// The last question of the read that a history ends with, which is the only one that can have an answer.
    #[inline]
    pub fn last_question(&self, history: u32) -> Option<&Question> {
        self.questions[self.last_questions(history)?].last()
    }

    /// The history without a read at its end.
    #[inline]
    pub fn up_to_token(&self, history: u32) -> u32 {
        match self.entry(history).event {
            Event::Read(_) => self.parent(history),
            _ => history,
        }
    }

    /// Whether the scanner may be asked for the token after a cursor. It is not if an empty token was just dropped
    /// there, since it would give that token again.
    #[inline]
    pub fn may_ask(&self, cursor: Cursor) -> bool {
        let is_empty = |question: &Question| {
            question
                .answer
                .as_ref()
                .is_some_and(|own| own.token().1 == question.offset)
        };
        !self.last_question(cursor.history.0).is_some_and(is_empty)
    }

    /// The read that began at a cursor, if there was one.
    #[inline]
    pub fn find_read(&self, from: Cursor) -> Option<u32> {
        let parent = self.up_to_token(from.history.0);
        self.find_child(parent, read_key(from))
    }

    /// Records a read that began at a cursor, and asked the questions from an index on.
    pub fn add_read(&mut self, from: Cursor, first_question: usize) -> u32 {
        let parent = self.up_to_token(from.history.0);
        let event = Event::Read(first_question..self.questions.len());
        self.add_child(parent, read_key(from), event)
    }

    /// Gives the question with an index another answer, which ends its read.
    pub fn correct(&mut self, read: u32, index: usize, answer: Answer) {
        self.questions[index].answer = Some(answer);
        if let Event::Read(questions) = &mut self.entries[read as usize].event {
            questions.end = index + 1;
        }
    }

    /// Moves a cursor's history past a token.
    #[inline]
    pub fn take(&mut self, cursor: &mut Cursor, lexeme: Lexeme, is_made_up: bool) {
        let mut parent = cursor.history.0;
        if is_made_up {
            parent = self.up_to_token(parent);
        }
        let key = [
            u32::from(lexeme.column()) | u32::from(is_made_up) << 16,
            lexeme.end,
        ];
        let known = self.find_child(parent, key);
        let event = Event::Token { lexeme, is_made_up };
        let history = known.unwrap_or_else(|| self.add_child(parent, key, event));
        cursor.history.0 = history;
    }

    #[inline]
    fn find_child(&self, parent: u32, key: Key) -> Option<u32> {
        let first = self.entry(parent).first_child?;
        if self.entry(first).key == key {
            return Some(first);
        }
        self.later_children.get([parent, key[0], key[1]])
    }

    #[inline]
    fn add_child(&mut self, parent: u32, key: Key, event: Event) -> u32 {
        let child = self.entries.len() as u32;
        let tokens = self.entry(parent).tokens + u32::from(matches!(event, Event::Token { .. }));
        match &mut self.entries[parent as usize].first_child {
            Some(_) => self.later_children.insert([parent, key[0], key[1]], child),
            first => *first = Some(child),
        }
        self.entries.push(Entry {
            event,
            parent,
            key,
            first_child: None,
            tokens,
        });
        child
    }

    /// The nearest beginning of a history that `is_known`, and the entries after that, in order.
    pub fn path_to(&self, mut history: u32, is_known: impl Fn(u32) -> bool) -> (u32, Vec<u32>) {
        let mut path = Vec::new();
        while history != START && !is_known(history) {
            path.push(history);
            history = self.parent(history);
        }
        meter::count(path.len());
        path.reverse();
        (history, path)
    }

    /// Asks the questions of the read that a history ends with again, since a scanner may change as it answers.
    pub fn ask_again<G: Scans<S>, S>(&self, history: u32, checked: &mut CheckedScanner<'_, G, S>) {
        for question in &self.questions[self.last_questions(history).unwrap_or_default()] {
            checked.ask(question.offset, question.wanted);
        }
    }
}

fn read_key(from: Cursor) -> Key {
    [u32::MAX, from.position]
}
