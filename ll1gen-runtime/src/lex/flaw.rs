//! Why some text is no token: which token it began as, and where that went wrong.
//!
//! For `"one\qtwo"`, an error should say that `\q` is not valid in a string, and not only that the text is unknown. So
//! the automaton is run again up to where it dies, and a search from its last state finds the token that the fewest
//! characters would finish. The inside of a string or a comment is known by a *wide* state, which takes most
//! punctuation.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use super::{Scanner, blocks};
use crate::meter;
use crate::tables::{DEAD, LexerTables, TokenInfo};

/// The longest escape sequence that is recognised, in characters.
const MAX_ESCAPE: usize = 16;
/// The characters by which a state is judged.
const PRINTABLE: RangeInclusive<char> = '!'..='~';
/// All searches for flaws together may read the text this many times, and this many bytes more. Without a limit, each
/// of many open comments would be read to the end of the text.
const MAX_PASSES: usize = 16;
const BASE_BYTES: usize = 1 << 20;

/// What is wrong with a text that begins as a token does.
pub(crate) struct Flaw {
    /// From the start of the text to where the automaton cannot go on.
    pub span: Range<usize>,
    /// The token that the fewest characters would finish. A token that the parser can take is preferred.
    pub kind: u16,
    /// Whether the parser can take that token.
    pub fits: bool,
    /// Whether the flaw reaches the end of the text, so that more text could finish the token.
    pub is_cut_short: bool,
    pub problem: Problem,
}

impl Flaw {
    /// Whether the token could have come, and only its inside is wrong.
    pub fn is_inside(&self) -> bool {
        self.fits && !matches!(self.problem, Problem::Unfinished)
    }
}

pub(crate) enum Problem {
    /// The line or the text ends before the token's closer. The closer is given if it could come right there.
    Unclosed(Option<String>),
    /// An escape sequence or a character inside it is wrong.
    Invalid {
        /// The escape sequence or the character. It ends with the first character that cannot be there.
        span: Range<usize>,
        /// What could stand in place of that character, if it is in an escape sequence.
        allowed: Vec<char>,
    },
    /// It is a prefix of a token that has no delimited body, such as a number or an operator.
    Unfinished,
}

/// A run of the automaton up to where it dies.
struct DfaRun {
    /// The run's last few states, each with the offset at which it was reached.
    states: VecDeque<(usize, u16)>,
    /// The kind of a `nested` or `delimited` token whose opener the run has matched, and where that opener ends.
    block: Option<(u16, usize)>,
}

impl DfaRun {
    fn stop(&self) -> usize {
        self.states.back().map_or(0, |last| last.0)
    }
}

impl Scanner<'_> {
    /// The flaw of a token that begins with the text `front` and goes on after it, if there is one. `fits` says
    /// whether the parser can take a token.
    pub fn flaw(
        &mut self,
        front: Range<usize>,
        mode: u16,
        fits: &mut dyn FnMut(u16) -> bool,
    ) -> Option<Flaw> {
        if self.flaw_bytes > BASE_BYTES + MAX_PASSES * self.text.len() {
            return None;
        }
        let (lexer, start) = (&self.tables.lexer, front.start);
        let [ordinary, contextual] =
            [false, true].map(|kinds| self.dfa_run(start, self.first_state(start, mode, kinds)));
        let is_contextual = contextual.stop() > ordinary.stop() && ordinary.block.is_none();
        let run = if is_contextual { contextual } else { ordinary };
        let &(stop, state) = run.states.back()?;
        self.flaw_bytes += stop - start;
        meter::count(stop - start);
        if run.block.map_or(stop, |(_, opened)| opened) <= front.end {
            return None;
        }
        let (kind, end, problem) = if let Some((kind, opened)) = run.block {
            let closer = blocks::closer_of(lexer, kind, &self.text[start..opened]);
            (kind, self.text.len(), Problem::Unclosed(closer))
        } else {
            let (kind, ending) = nearest_token(lexer, state, fits)?;
            let problem = self.problem(&run, &ending).unwrap_or(Problem::Unfinished);
            (kind, stop, problem)
        };
        Some(Flaw {
            span: start..end,
            kind,
            fits: fits(kind),
            is_cut_short: end == self.text.len(),
            problem,
        })
    }

    fn dfa_run(&self, start: usize, mut state: u16) -> DfaRun {
        let lexer = &self.tables.lexer;
        let mut run = DfaRun {
            states: VecDeque::new(),
            block: None,
        };
        for (offset, character) in self.text[start..].char_indices() {
            state = lexer.step(state, character);
            if state == DEAD {
                break;
            }
            let end = start + offset + character.len_utf8();
            if run.states.len() == MAX_ESCAPE {
                run.states.pop_front();
            }
            run.states.push_back((end, state));
            let mut kinds = lexer.accepts_before(state, &self.text[end..]);
            let block = kinds.find(|&kind| self.tables.token(kind).is(TokenInfo::BLOCK));
            run.block = block.map(|kind| (kind, end)).or(run.block);
        }
        run
    }

    /// The problem of a token that has a body, as a string does. `ending` has the classes of the fewest characters that
    /// finish the token.
    fn problem(&self, run: &DfaRun, ending: &[usize]) -> Option<Problem> {
        let lexer = &self.tables.lexer;
        let &(stop, last) = run.states.back()?;
        // An escape sequence starts where the automaton was last in the loop of the body, if the body has a loop.
        let mut wide = run.states.iter().filter(|step| is_wide(lexer, step.1));
        let looping = wide.clone().rfind(|step| is_looping(lexer, step.1));
        let &(inside, _) = looping.or(wide.next())?;
        let closer = ending.iter().map(|&class| only_punctuation(lexer, class));
        let closer = closer.collect::<Option<String>>();
        // A character literal has no loop. Once it has its character, only the closer can be missing.
        let is_full = looping.is_none() && inside < stop && ending.len() == 1 && closer.is_some();
        match self.text[stop..].chars().next() {
            _ if is_full => Some(Problem::Unclosed(closer)),
            None | Some('\n' | '\r') => {
                only_punctuation(lexer, *ending.last()?)?;
                Some(Problem::Unclosed(closer.filter(|_| inside == stop)))
            }
            Some(_) if looping.is_none() && inside == stop => None,
            Some(wrong) => Some(Problem::Invalid {
                span: inside..stop + wrong.len_utf8(),
                allowed: printable_after(lexer, last)
                    .filter(|_| inside < stop)
                    .collect(),
            }),
        }
    }
}

/// The printable ASCII characters that a state takes.
fn printable_after(lexer: &LexerTables, state: u16) -> impl Iterator<Item = char> {
    PRINTABLE.filter(move |&character| lexer.step(state, character) != DEAD)
}

/// Whether a state takes most punctuation, which no name or number does.
fn is_wide(lexer: &LexerTables, state: u16) -> bool {
    let taken = printable_after(lexer, state).filter(char::is_ascii_punctuation);
    2 * taken.count() > PRINTABLE.filter(char::is_ascii_punctuation).count()
}

fn is_looping(lexer: &LexerTables, state: u16) -> bool {
    printable_after(lexer, state).any(|character| lexer.step(state, character) == state)
}

/// The one printable character of a class, if that is punctuation.
fn only_punctuation(lexer: &LexerTables, class: usize) -> Option<char> {
    let mut members =
        PRINTABLE.filter(|&member| usize::from(lexer.ascii[member as usize]) == class);
    let first = members.next().filter(char::is_ascii_punctuation);
    first.filter(|_| members.next().is_none())
}

/// The token that the fewest characters finish from a state, and their classes. A token that fits goes before
/// any that does not.
fn nearest_token(
    lexer: &LexerTables,
    from: u16,
    fits: &mut dyn FnMut(u16) -> bool,
) -> Option<(u16, Vec<usize>)> {
    let mut is_seen = vec![false; lexer.accept_starts.len()];
    is_seen[usize::from(DEAD)] = true;
    // The queue of a breadth-first search. Each state has the index of the one before it, and the class between.
    let mut queue = vec![(from, 0, 0)];
    let (mut found, mut index) = (None, 0);
    while let Some(&(state, ..)) = queue.get(index) {
        let kinds = if index > 0 { lexer.accepts(state) } else { &[] };
        if let Some(&kind) = kinds.iter().find(|&&kind| fits(kind)) {
            found = Some((kind, index));
            break;
        }
        found = found.or(kinds.first().map(|&kind| (kind, index)));
        let row = &lexer.next[usize::from(state) * lexer.classes..][..lexer.classes];
        for (class, &next) in row.iter().enumerate() {
            if !core::mem::replace(&mut is_seen[usize::from(next)], true) {
                queue.push((next, index, class));
            }
        }
        index += 1;
    }
    let (kind, mut index) = found?;
    let mut ending = Vec::new();
    while index > 0 {
        ending.push(queue[index].2);
        index = queue[index].1;
    }
    ending.reverse();
    Some((kind, ending))
}
