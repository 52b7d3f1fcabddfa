//! Compares the brackets with the indentation, to find where the two first disagree. Keywords such as `if` and `end`
//! count as brackets too.
//!
//! A lost closer shows late, since each closer after it takes the place of the one before:
//!
//! ```text
//! function a()
//!   if x then
//!     print(x)
//!   return 1      as far left as its `if`: perhaps that ends here
//! end             closes the `if`, but lines up with `function`: the hint moves out to that
//! function b()    as far left as `function a`, which is still open: the hint grows
//! ```
//!
//! So each open bracket has a *hint* of where a closer is *lost* inside it, and the hint gains weight with each line
//! that agrees. A bracket also notes where an opener is lost or a closer is *extra*: before lines that are indented
//! although no bracket opens them. Real files break these rules here and there, so a hint counts only when the parse
//! fails in the way that the hint predicts.

use alloc::vec::Vec;
use core::ops::Range;

use super::indentation;
use crate::lex::Lexeme;
use crate::tables::{END, Tables, TokenInfo};

/// The weight that the hint of a lost closer gains from a *flush* line, which is indented no further than the opener's
/// line; and the weight that it loses from any other line.
const FLUSH_LINE: u16 = 1;
const INDENTED_LINE: u16 = 2;
/// The weight that a hint gains from a closer that lines up with the enclosing bracket, and not with its own opener.
const SHIFTED_CLOSER: u16 = 3;

/// How many open brackets are looked through for a hint.
const NEAREST: usize = 16;

/// Where a closer seems to be lost.
#[derive(Clone, Copy)]
pub(crate) struct Hint {
    /// The start of the token that it would come before.
    pub at: u32,
    /// The start and end of the opener that it would close.
    pub opener: (u32, u32),
    weight: u16,
}

/// An open bracket, or the margin outside all of them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bracket {
    /// The opening token. For the margin, its kind is the end of input.
    pub opener: Lexeme,
    /// The indentation of the opener's line.
    pub indent: Option<u16>,
    /// Whether recovery made up the opener at a line break. The opener could then be on either line, so `indent` is
    /// only a lower bound.
    is_vague: bool,
    /// The indentation of the last line that started directly inside this bracket.
    last_line: Option<u16>,
    pub lost: Option<Hint>,
    /// If the latest lines are indented although no bracket opens them: the start of the first of them, and the
    /// indentation before it.
    pub extra: Option<(u32, u16)>,
    /// The index of the enclosing bracket in [`Outline::outer`].
    outer: u32,
}

/// All that is known of the brackets at one point. Copies stay valid, so trials can each have their own.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    pub innermost: Bracket,
    /// The indentation of the present line, and whether the line's first token is still to be taken.
    pub line: u16,
    is_at_line_start: bool,
    /// How many brackets have had their first inner line indented, minus how many have not.
    habit: i32,
    /// How many lines have had an indentation that contradicts their brackets.
    pub faults: u32,
}

impl Bracket {
    /// The opener's span, unless that was made up.
    pub fn span(&self) -> Option<Range<usize>> {
        Some(self.opener.start as usize..self.opener.end as usize).filter(|span| !span.is_empty())
    }

    /// If a closer with the indentation `line` seems to end some lines that no bracket opens, the offset at which those
    /// lines start.
    pub fn unopened(&self, closer: Lexeme, line: u16) -> Option<u32> {
        match self.extra {
            Some((at, outside)) => (outside == line).then_some(at),
            None => (self.last_line == Some(line)).then_some(closer.start),
        }
    }

    /// The bracket's hint with more weight. If it has none, a new hint that a closer is lost before the token at `at`.
    fn strengthened(&self, at: u32, weight: u16) -> Hint {
        let mut hint = self.lost.unwrap_or(Hint {
            at,
            opener: (self.opener.start, self.opener.end),
            weight: 0,
        });
        hint.weight = hint.weight.saturating_add(weight);
        hint
    }
}

impl Nesting {
    /// Whether the text indents what is in brackets. If not, its indentation is no evidence.
    pub fn is_indented(&self) -> bool {
        self.habit > 0
    }

    /// The hint of a lost closer in the innermost bracket, if it is evidence.
    pub fn lost(&self) -> Option<Hint> {
        self.innermost.lost.filter(|_| self.is_indented())
    }

    fn add_fault(&mut self) {
        self.faults += u32::from(self.is_indented());
    }

    /// Takes note of a line that starts with neither a closer nor a [middle keyword](TokenInfo::MIDDLE).
    fn start_line(&mut self, at: u32) {
        let (line, bracket) = (self.line, &mut self.innermost);
        let is_flush = bracket.indent.is_some_and(|indent| line <= indent);
        let last_line = bracket.last_line.replace(line);
        if last_line.is_none() && bracket.indent.is_some() {
            self.habit += if is_flush { -1 } else { 1 };
        }
        bracket.lost = match bracket.lost {
            _ if is_flush => Some(bracket.strengthened(at, FLUSH_LINE)),
            Some(hint) if hint.weight > INDENTED_LINE => Some(Hint {
                weight: hint.weight - INDENTED_LINE,
                ..hint
            }),
            _ => None,
        };
        let deeper = last_line.filter(|&last| line > last).map(|last| (at, last));
        bracket.extra = bracket
            .extra
            .filter(|&(_, outside)| line > outside)
            .or(deeper);
        if is_flush || bracket.extra.is_some() {
            self.add_fault();
        }
    }

    /// Takes note of a line that starts with a middle keyword, such as `else`, which should line up with its opener.
    fn start_middle(&mut self, at: u32) {
        let bracket = &mut self.innermost;
        match bracket.indent {
            Some(indent) if self.line < indent => {
                bracket.lost = Some(bracket.strengthened(at, SHIFTED_CLOSER));
                self.add_fault();
            }
            Some(indent) if self.line == indent => {
                (bracket.lost, bracket.extra, bracket.last_line) = (None, None, None);
            }
            _ if bracket.is_vague => {}
            _ => self.add_fault(),
        }
    }
}

/// The text, and an arena of the brackets that enclose the innermost bracket of any [`Nesting`].
pub(crate) struct Outline<'a> {
    tables: &'a Tables,
    text: &'a str,
    outer: Vec<Bracket>,
}

impl<'a> Outline<'a> {
    pub fn new(tables: &'a Tables, text: &'a str) -> Self {
        let outer = Vec::new();
        Self {
            tables,
            text,
            outer,
        }
    }

    /// Frees the memory of the brackets that are closed. Earlier copies of the nesting are then no longer valid.
    #[inline]
    pub fn forget_closed(&mut self, nesting: &Nesting) {
        self.outer.truncate(nesting.innermost.outer as usize + 1);
    }

    /// Takes note of a token that recovery deletes. Only its indentation counts.
    #[inline]
    pub fn note_indentation(&self, nesting: &mut Nesting, lexeme: Lexeme) {
        if let Some(line) = indentation(self.text, lexeme) {
            (nesting.line, nesting.is_at_line_start) = (line, true);
        }
    }

    /// Takes note of a token of the text.
    #[inline]
    pub fn take(&mut self, nesting: &mut Nesting, lexeme: Lexeme) {
        self.note_indentation(nesting, lexeme);
        let roles = TokenInfo::OPENER | TokenInfo::CLOSER | TokenInfo::MIDDLE;
        if nesting.is_at_line_start || self.tables.token(lexeme.kind).is(roles) {
            self.place(nesting, lexeme, nesting.line);
        }
    }

    /// Takes note of a token that is made up. At a line break it could be on either line.
    pub fn make_up(&mut self, nesting: &mut Nesting, lexeme: Lexeme, next: Lexeme) {
        let next_line = indentation(self.text, next).filter(|_| !nesting.is_at_line_start);
        let indent = next_line.map_or(nesting.line, |next_line| next_line.min(nesting.line));
        self.place(nesting, lexeme, indent);
        if self.tables.token(lexeme.kind).is(TokenInfo::OPENER) {
            nesting.innermost.is_vague = next_line.is_some();
        }
    }

    fn place(&mut self, nesting: &mut Nesting, lexeme: Lexeme, indent: u16) {
        let token = self.tables.token(lexeme.kind);
        let starts_line = core::mem::take(&mut nesting.is_at_line_start);
        if token.is(TokenInfo::CLOSER) && self.closes(&nesting.innermost, lexeme.kind) {
            return self.close(nesting, lexeme, starts_line);
        }
        if starts_line && token.is(TokenInfo::MIDDLE) {
            nesting.start_middle(lexeme.start);
        } else if starts_line {
            nesting.start_line(lexeme.start);
        }
        if token.is(TokenInfo::OPENER) {
            let opened = Bracket {
                opener: lexeme,
                indent: Some(indent),
                outer: self.outer.len() as u32,
                ..Bracket::default()
            };
            self.outer
                .push(core::mem::replace(&mut nesting.innermost, opened));
        }
    }

    /// Whether one of the nearest open brackets seems to have lost a closer.
    pub fn shows_lost_closer(&self, nesting: &Nesting) -> bool {
        let outer = |bracket: &Bracket| {
            let is_margin = bracket.opener.kind == END;
            (!is_margin).then(|| self.outer[bracket.outer as usize])
        };
        let mut open = core::iter::successors(Some(nesting.innermost), outer).take(NEAREST);
        nesting.is_indented() && open.any(|bracket| bracket.lost.is_some())
    }

    pub fn closes(&self, bracket: &Bracket, kind: u16) -> bool {
        let pair = (bracket.opener.kind, kind);
        self.tables.brackets.binary_search(&pair).is_ok()
    }

    fn close(&mut self, nesting: &mut Nesting, closer: Lexeme, starts_line: bool) {
        let inner = nesting.innermost;
        nesting.innermost = self.outer[inner.outer as usize];
        let is_shifted = |&indent: &u16| starts_line && !inner.is_vague && indent != nesting.line;
        let Some(indent) = inner.indent.filter(is_shifted) else {
            return;
        };
        nesting.add_fault();
        let (line, outer) = (nesting.line, &mut nesting.innermost);
        if outer.indent == Some(line) && line < indent && self.closes(outer, closer.kind) {
            let hint = inner.strengthened(closer.start, SHIFTED_CLOSER);
            let stronger = outer.lost.filter(|own| own.weight > hint.weight);
            outer.lost = stronger.or(Some(hint));
        } else if let Some(at) = inner.unopened(closer, line).filter(|_| line > indent) {
            outer.extra = Some((at, indent));
        }
    }
}
