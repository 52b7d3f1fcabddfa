//! Matches a closer that is a regex, in linear time.
//!
//! Such a closer may repeat the opener's groups, so no automaton can match it whole. It is a row of *pieces*, each of
//! which is an automaton and then the text of a group. After the opener `~~~`:
//!
//! ```text
//! / *$1~*/      is the piece ` *` and `~~~`, and then the piece `~*` and no text
//! ```
//!
//! The text is read once. Each piece follows all its matches at the same time: its automaton is in a set of states, and
//! its group is looked for by the algorithm of Knuth, Morris and Pratt. Where one piece ends, the next one starts.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use crate::meter;
use crate::tables::{DEAD, LexerTables};

pub(super) struct Closer<'a> {
    lexer: &'a LexerTables,
    pieces: Vec<Piece<'a>>,
}

struct Piece<'a> {
    start: u16,
    /// The states of the automaton, each once.
    states: Vec<u16>,
    /// The offsets, in order, at which the automaton has ended and the group may have started.
    group_starts: VecDeque<usize>,
    group: Search<'a>,
}

impl<'a> Closer<'a> {
    /// Each piece is given as its first state and the text of its group.
    pub fn new(lexer: &'a LexerTables, pieces: impl Iterator<Item = (u16, &'a str)>) -> Self {
        let piece = |(start, group): (u16, &'a str)| Piece {
            start,
            states: Vec::new(),
            group_starts: VecDeque::new(),
            group: Search::new(group.as_bytes()),
        };
        let pieces = pieces.map(piece).collect();
        Self { lexer, pieces }
    }

    /// Whether it matches all of a text.
    pub fn matches(&mut self, text: &str) -> bool {
        self.reset();
        let mut is_match = self.arrive(0, true);
        for (offset, character) in text.char_indices() {
            if self.pieces.iter().all(Piece::is_idle) {
                return false;
            }
            self.read(character);
            is_match = self.arrive(offset + character.len_utf8(), false);
        }
        is_match
    }

    /// The end of the match that ends first. It takes each further character with which the last piece still matches.
    pub fn first_end(&mut self, text: &str) -> Option<usize> {
        self.reset();
        let mut end = 0;
        while !self.arrive(end, true) {
            let character = text[end..].chars().next()?;
            self.read(character);
            end += character.len_utf8();
        }
        let (lexer, last) = (self.lexer, self.pieces.last_mut()?);
        let has_ended = |state: &u16| !lexer.accepts(*state).is_empty();
        last.states.retain(has_ended);
        for character in text[end..].chars() {
            last.step(lexer, character);
            last.states.retain(has_ended);
            if last.states.is_empty() {
                break;
            }
            end += character.len_utf8();
        }
        Some(end)
    }

    fn reset(&mut self) {
        for piece in &mut self.pieces {
            piece.states.clear();
            piece.group_starts.clear();
            piece.group.matched = 0;
        }
    }

    fn read(&mut self, character: char) {
        for piece in &mut self.pieces {
            piece.step(self.lexer, character);
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                piece.group.read(byte);
            }
        }
    }

    /// Starts each piece whose predecessor ends at an offset, and says whether the last piece ends there. `may_start`
    /// says whether the first piece can start there.
    fn arrive(&mut self, offset: usize, may_start: bool) -> bool {
        let lexer = self.lexer;
        self.pieces.iter_mut().fold(may_start, |starts, piece| {
            if starts && !piece.states.contains(&piece.start) {
                piece.states.push(piece.start);
            }
            if piece
                .states
                .iter()
                .any(|&state| !lexer.accepts(state).is_empty())
            {
                piece.group_starts.push_back(offset);
            }
            // A group that started earlier than its longest partial match has failed.
            let earliest = offset - piece.group.matched;
            while piece
                .group_starts
                .front()
                .is_some_and(|&start| start < earliest)
            {
                piece.group_starts.pop_front();
            }
            piece.group.is_found() && piece.group_starts.front() == Some(&earliest)
        })
    }
}

impl Piece<'_> {
    fn is_idle(&self) -> bool {
        self.states.is_empty() && self.group_starts.is_empty()
    }

    fn step(&mut self, lexer: &LexerTables, character: char) {
        meter::count(1 + self.states.len());
        for state in &mut self.states {
            *state = lexer.step(*state, character);
        }
        self.states.retain(|&state| state != DEAD);
        self.states.sort_unstable();
        self.states.dedup();
    }
}

/// Looks for every occurrence of a text, also for those that overlap.
struct Search<'a> {
    wanted: &'a [u8],
    /// For each length of a prefix of `wanted`, the length of the longest shorter prefix that it ends with.
    borders: Vec<usize>,
    /// The length of the longest prefix of `wanted` that the bytes so far end with.
    matched: usize,
}

impl<'a> Search<'a> {
    fn new(wanted: &'a [u8]) -> Self {
        let mut search = Self {
            wanted,
            borders: vec![0; 2],
            matched: 0,
        };
        for &byte in wanted.iter().skip(1) {
            search.read(byte);
            search.borders.push(search.matched);
        }
        search
    }

    fn read(&mut self, byte: u8) {
        while self.wanted.get(self.matched) != Some(&byte) {
            if self.matched == 0 {
                return;
            }
            meter::count(1);
            self.matched = self.borders[self.matched];
        }
        self.matched += 1;
    }

    fn is_found(&self) -> bool {
        self.matched == self.wanted.len()
    }
}
