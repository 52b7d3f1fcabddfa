//! The longest match, from the tables, in linear time.
//!
//! With the tokens `a` and `/a+b/`, each scan of `aaaa...` reads to the end of the text and then falls back to one `a`,
//! which takes quadratic time. So failures are remembered: a later scan that meets the same state at the same offset
//! stops there.

use alloc::boxed::Box;

use super::TokenSet;
use crate::id_map::{IdMap, Numbered};
use crate::meter;
use crate::tables::{BYTE_ORDER_MARK, DEAD, END, Tables, TokenInfo, UNKNOWN, is_sign};

/// A failure is remembered once in this many bytes. So this is also the most that a later scan reads in vain.
const STRIDE: usize = 32;

/// Whether a character can be a part of a word.
pub(crate) fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(crate) struct Scanner<'a> {
    pub tables: &'a Tables,
    pub text: &'a str,
    /// Few texts have any, and a short text should not pay for setting up and dropping their tables.
    failures: Option<Box<Failures>>,
    /// The offset from which the module's generated scanner may be used. Before it, only the tables will do, since they
    /// know of remembered failures, of the byte-order mark and of `\A`.
    pub horizon: usize,
    /// Where the text starts: after its byte-order mark, if the grammar skips that.
    pub origin: usize,
    /// Whether a scan has read up to the end of the text. The generated scanner leaves every such scan to the tables.
    pub has_met_end: bool,
    /// How many bytes [`Self::flaw`] has read.
    pub(super) flaw_bytes: usize,
}

/// The remembered failures.
#[derive(Default)]
struct Failures {
    /// A key is an offset, a state and the number of a set of allowed tokens, from which no token can end. Its value is
    /// the offset at which the automaton dies.
    stops: IdMap,
    allowed_sets: Numbered<TokenSet>,
}

impl Failures {
    fn allowed_id(&mut self, allowed: Option<&TokenSet>) -> u32 {
        allowed.map_or(0, |allowed| 1 + self.allowed_sets.number(allowed))
    }
}

/// What one run of the automaton found.
struct Match {
    /// The longest token, if there is one.
    kind: Option<u16>,
    /// The end of that token and the state there. Without a token, the offset and the state at which the run began.
    end: (usize, u16),
    /// How far the run read.
    read: usize,
    /// Where the automaton dies. This is past `read` if a remembered failure has stopped the run early.
    stop: usize,
}

impl Match {
    fn token(&self) -> Option<(u16, usize)> {
        Some((self.kind?, self.end.0))
    }
}

impl<'a> Scanner<'a> {
    #[inline(always)]
    pub fn new(tables: &'a Tables, text: &'a str) -> Self {
        // A grammar that skips the byte-order mark has a token for it, which is its last token.
        let is_mark = |last: &TokenInfo| last.is(TokenInfo::BYTE_ORDER_MARK);
        let skips_mark =
            text.starts_with(BYTE_ORDER_MARK) && tables.tokens.last().is_some_and(is_mark);
        let origin = if skips_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Self {
            tables,
            text,
            failures: None,
            // Only the tables know of the byte-order mark, and of tokens with `\A`.
            horizon: origin + usize::from(may_be_anchored(tables, &text[origin..])),
            origin,
            has_met_end: false,
            flaw_bytes: 0,
        }
    }

    pub fn is_at_line_start(&self, start: usize) -> bool {
        let bytes = self.text.as_bytes();
        match bytes[self.origin.min(start)..start].last() {
            Some(b'\r') => bytes.get(start) != Some(&b'\n'),
            Some(before) => *before == b'\n',
            None => true,
        }
    }

    /// The automaton's first state at a place, for the ordinary tokens or for the `contextual` ones.
    pub(super) fn first_state(&self, start: usize, mode: u16, is_contextual: bool) -> u16 {
        let lexer = &self.tables.lexer;
        let Some(states) = lexer.placed_starts.get(usize::from(mode)) else {
            return if is_contextual {
                DEAD
            } else {
                lexer.starts[usize::from(mode)]
            };
        };
        let place = usize::from(self.is_at_line_start(start)) + usize::from(start == self.origin);
        // `LexerTables::placed_starts` gives the order of the six states.
        states[place + 3 * usize::from(is_contextual)]
    }

    /// Whether a `contextual` token can begin with the character at `start`.
    pub fn may_be_contextual(&self, start: usize, mode: u16) -> bool {
        let state = self.first_state(start, mode, true);
        let first = self.text[start..].chars().next();
        first.is_some_and(|first| self.tables.lexer.step(state, first) != DEAD)
    }

    /// The winner between an ordinary token and the `contextual` tokens that are allowed. If no ordinary token matches,
    /// any `contextual` token will do, so that the error can name it.
    pub fn contest(
        &mut self,
        start: usize,
        mode: u16,
        ordinary: (u16, usize),
        allowed: &TokenSet,
    ) -> (u16, usize) {
        let mut found = None;
        if !allowed.is_empty() {
            found = self.scan_contextual(start, mode, Some(allowed));
        }
        if ordinary.0 == UNKNOWN {
            let tables = self.tables;
            let is_lexed = |found: &(u16, usize)| !tables.token(found.0).is(TokenInfo::EXTERNAL);
            return found
                .or_else(|| self.scan_contextual(start, mode, None).filter(is_lexed))
                .unwrap_or(ordinary);
        }
        let Some(contextual) = found else {
            return ordinary;
        };
        let [ours, theirs] = [contextual, ordinary].map(|(kind, _)| self.tables.token(kind));
        // The opener of a `nested` or `delimited` token beats a pattern of any length. An ordinary literal beats a
        // pattern of the same length, so keywords stay reserved.
        let is_pattern = |token: &TokenInfo| token.text.is_empty() && !token.is(TokenInfo::BLOCK);
        let wins = match (is_pattern(ours), is_pattern(theirs)) {
            (true, false) if is_sign(&theirs.text) && ours.is(TokenInfo::ABOVE_SIGNS) => {
                contextual.1 >= ordinary.1
            }
            (true, true)
                if theirs.is(TokenInfo::ABOVE_SIGNS) && !ours.is(TokenInfo::ABOVE_SIGNS) =>
            {
                contextual.1 > ordinary.1
            }
            (true, false) => !theirs.is(TokenInfo::BLOCK) && contextual.1 > ordinary.1,
            (false, true) if ours.is(TokenInfo::BLOCK) => true,
            _ => contextual.1 >= ordinary.1,
        };
        if wins { contextual } else { ordinary }
    }

    /// The longest match among the `allowed` ones of the `contextual` tokens, or among all of them.
    pub(super) fn scan_contextual(
        &mut self,
        start: usize,
        mode: u16,
        allowed: Option<&TokenSet>,
    ) -> Option<(u16, usize)> {
        let state = self.first_state(start, mode, true);
        self.find(start, state, allowed).token()
    }

    /// The kind and end of the token at `start`.
    #[inline(never)]
    pub fn scan(&mut self, start: usize, mode: u16) -> (u16, usize) {
        if start >= self.text.len() {
            self.has_met_end = true;
            return (END, start);
        }
        let found = self.find_from(start, mode, None);
        found
            .token()
            .unwrap_or_else(|| (UNKNOWN, unknown_end(self.text, start, found.stop)))
    }

    /// Like [`Self::scan`], but only the `allowed` tokens compete. `None` if none matches, or if the match ends inside
    /// a word.
    pub fn scan_among(
        &mut self,
        start: usize,
        mode: u16,
        allowed: &TokenSet,
    ) -> Option<(u16, usize)> {
        let found = self.find_from(start, mode, Some(allowed));
        found.token().filter(|_| !self.cuts_a_word(found.end))
    }

    #[inline]
    fn find_from(&mut self, start: usize, mode: u16, allowed: Option<&TokenSet>) -> Match {
        if let Some(failures) = &mut self.failures
            && start >= self.horizon
            && !failures.stops.is_empty()
        {
            failures.stops.clear();
        }
        self.find(start, self.first_state(start, mode, false), allowed)
    }

    #[inline]
    fn find(&mut self, start: usize, state: u16, allowed: Option<&TokenSet>) -> Match {
        let found = self.longest(start, state, allowed);
        meter::count(found.read - start);
        self.has_met_end |= found.stop == self.text.len();
        if found.read - found.end.0 > STRIDE {
            self.remember(&found, allowed);
        }
        found
    }

    /// Whether a token that ends at a place, in a state, is only the front of a word: `let` in `letx`. A word is what
    /// some name or number matches, so `10px` is two words unless some token takes it whole.
    fn cuts_a_word(&mut self, (end, mut state): (usize, u16)) -> bool {
        let (tables, lexer) = (self.tables, &self.tables.lexer);
        let is_word = |&kind: &u16| tables.token(kind).is(TokenInfo::WORD);
        let (before, after) = self.text.split_at(end);
        let letters = after.chars().take_while(|&next| is_letter(next));
        // More text could make a word of letters that reach the end of the text.
        self.has_met_end |= after.len() <= 4 * STRIDE && after.chars().all(is_letter);
        before.ends_with(is_letter)
            && letters.take(STRIDE).any(|letter| {
                state = lexer.step(state, letter);
                lexer.accepts(state).iter().any(is_word)
            })
    }

    fn longest(&mut self, start: usize, mut state: u16, allowed: Option<&TokenSet>) -> Match {
        let (tables, text) = (self.tables, self.text);
        let lexer = &tables.lexer;
        let allowed_id = match &mut self.failures {
            Some(failures) if start < self.horizon => failures.allowed_id(allowed),
            _ => 0,
        };
        let mut found = Match {
            kind: None,
            end: (start, state),
            read: start,
            stop: start,
        };
        let mut at = start;
        while let Some(character) = text[at..].chars().next() {
            state = lexer.step(state, character);
            if state == DEAD || allowed.is_some_and(|allowed| !self.reaches(state, allowed)) {
                break;
            }
            let before = at;
            at += character.len_utf8();
            let accepted = self.accepted((at, state), allowed, found.kind);
            if !lexer.tests.is_empty() {
                self.has_met_end |= lexer.tests_meet_end(state, &text[at..]);
            }
            if accepted.is_none() && before < self.horizon {
                if before / STRIDE != at / STRIDE
                    && let Some(failures) = &self.failures
                    && let Some(stop) = failures.stops.get([at as u32, state.into(), allowed_id])
                {
                    return Match {
                        read: at,
                        stop: stop as usize,
                        ..found
                    };
                }
            } else if let Some(run) = usize::from(lexer.run_of[usize::from(state)]).checked_sub(1) {
                at = lexer.runs[run].skip(text.as_bytes(), at);
            }
            if accepted.is_some() {
                (found.kind, found.end) = (accepted, (at, state));
            }
        }
        Match {
            read: at,
            stop: at,
            ..found
        }
    }

    #[inline]
    fn accepted(
        &self,
        (at, state): (usize, u16),
        allowed: Option<&TokenSet>,
        so_far: Option<u16>,
    ) -> Option<u16> {
        let mut kinds = self.tables.lexer.accepts_before(state, &self.text[at..]);
        let Some(allowed) = allowed else {
            return kinds.next();
        };
        // Once a block has opened, only a literal or another opener is a longer match.
        let opened = so_far.is_some_and(|kind| self.tables.token(kind).is(TokenInfo::BLOCK));
        kinds.find(|&kind| {
            let token = self.tables.token(kind);
            allowed.contains(kind)
                && (!opened || token.is(TokenInfo::BLOCK) || !token.text.is_empty())
        })
    }

    /// Whether the automaton can still get from a state to one of the allowed tokens.
    #[inline]
    fn reaches(&self, state: u16, allowed: &TokenSet) -> bool {
        let (words, lexer) = (allowed.words(), &self.tables.lexer);
        // Only a contextual lexer has the table `reach`.
        let Some(reach) = lexer.reach.get(usize::from(state) * words.len()..) else {
            return true;
        };
        let mut pairs = words.iter().zip(reach);
        pairs.any(|(allowed, reach)| allowed & reach != 0)
    }

    /// Records as failures the states that a run went through after its last token had ended.
    fn remember(&mut self, found: &Match, allowed: Option<&TokenSet>) {
        let failures = self.failures.get_or_insert_default();
        let allowed_id = failures.allowed_id(allowed);
        let (mut at, mut state) = found.end;
        for character in self.text[at..found.read].chars() {
            state = self.tables.lexer.step(state, character);
            let before = at;
            at += character.len_utf8();
            if before / STRIDE != at / STRIDE {
                failures
                    .stops
                    .insert([at as u32, state.into(), allowed_id], found.stop as u32);
            }
        }
        self.horizon = self.horizon.max(found.read);
    }
}

/// Whether the first character of a text may start a token that depends on its place: one with `^` or `\A`, or a
/// `contextual` one.
#[inline]
fn may_be_anchored(tables: &Tables, text: &str) -> bool {
    let lexer = &tables.lexer;
    let starts = lexer.placed_starts.get(usize::from(lexer.start_mode));
    let (Some(starts), Some(first)) = (starts, text.chars().next()) else {
        return false;
    };
    // The first states inside a line, at the start of the text, and there for the `contextual` tokens.
    let (inside, at_text, contextual) = (starts[0], starts[2], starts[5]);
    lexer.step(inside, first) != lexer.step(at_text, first) || lexer.step(contextual, first) != DEAD
}

/// How much text counts as one mistake, when a token began at `start` and failed at `stop`.
fn unknown_end(text: &str, start: usize, stop: usize) -> usize {
    let Some(first) = text[start..].chars().next() else {
        return start;
    };
    let second = start + first.len_utf8();
    if stop <= second {
        return second;
    }
    if let Some(line_end) = text[second..stop].find(['\n', '\r']) {
        return second + line_end;
    }
    // Punctuation that opened a longer token is most likely a quote: a bad escape spoils one string, not the line.
    let closer = first
        .is_ascii_punctuation()
        .then(|| text[stop..].find([first, '\n', '\r']))
        .flatten();
    match closer {
        Some(offset) if text[stop + offset..].starts_with(first) => stop + offset + 1,
        _ => stop,
    }
}
