//! A sink that tells the scanner of each token and node, and hands them on to the sink that the user asked for.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::api::Scans;
use super::checked::{Answer, CheckedScanner};
use crate::grammar::Stop;
use crate::lex::{Lexeme, QuickAnswer, Trivia};
use crate::machine::Miscount;
use crate::parse::{Gap, Sink, Writer};

/// A place where a node may start.
struct Mark {
    /// The inner sink's own mark.
    inner: u32,
    /// The start of the first token after it, once that has come.
    start: u32,
}

/// The scanner that follows the main loop. The sink tells it what is parsed, and the token source asks it, so they share
/// it.
pub(super) struct MainScanner<'a, G, S> {
    pub checked: CheckedScanner<'a, G, S>,
    pub is_next_made_up: bool,
    /// For the next token, the scanner has been asked at the offsets before this one. The quick path may give up after
    /// it has asked, and the scanner must not be asked twice.
    unasked: usize,
    /// The answer that the quick path got but could not use. The slow path takes it, and does not ask again.
    held: Option<Answer>,
    /// If the scanner hears of nodes, the main loop's marks are indices into this list.
    marks: Vec<Mark>,
    /// How many of the marks have a token after them.
    placed: usize,
}

impl<'a, G, S> MainScanner<'a, G, S> {
    pub fn new(checked: CheckedScanner<'a, G, S>) -> Self {
        Self {
            checked,
            is_next_made_up: false,
            unasked: 0,
            held: None,
            marks: Vec::new(),
            placed: 0,
        }
    }

    /// Goes back to an earlier state of the scanner, right after a token. The marks of that time are still valid.
    pub fn go_back(&mut self, checked: CheckedScanner<'a, G, S>) {
        self.checked = checked;
        self.is_next_made_up = false;
        self.marks.truncate(self.placed);
    }
}

impl<G: Scans<S>, S> MainScanner<'_, G, S> {
    /// Asks for the quick path, which gives up on a refusal and on a token that `is_hard`.
    #[inline(always)]
    pub fn ask_quickly(
        &mut self,
        offset: usize,
        wanted: u64,
        is_hard: impl Fn(u16) -> bool,
    ) -> QuickAnswer {
        if offset < self.unasked {
            return QuickAnswer::GiveUp;
        }
        self.unasked = offset + 1;
        let Some(answer) = self.checked.ask(offset, wanted) else {
            return QuickAnswer::NoToken;
        };
        if answer.refusal.is_some() || is_hard(answer.kind) {
            self.held = Some(answer);
            return QuickAnswer::GiveUp;
        }
        QuickAnswer::Token(answer.kind, answer.end as usize)
    }

    /// Asks, unless the quick path has asked the same.
    pub fn ask(&mut self, offset: usize, wanted: u64) -> Option<Answer> {
        if offset < self.unasked {
            return self.held.take_if(|_| offset + 1 == self.unasked);
        }
        self.checked.ask(offset, wanted)
    }
}

pub(crate) struct TellingSink<'k, 'a, G, S, K> {
    pub(super) main: Rc<RefCell<MainScanner<'a, G, S>>>,
    pub(super) inner: &'k mut K,
}

impl<G, S, K: Trivia> Trivia for TellingSink<'_, '_, G, S, K> {
    #[inline(always)]
    fn skipped(&mut self, lexeme: Lexeme) {
        self.inner.skipped(lexeme);
    }
}

impl<'a, G: Scans<S>, S, K: Sink> Sink for TellingSink<'_, 'a, G, S, K> {
    const NODES: bool = K::NODES || G::TELLS_NODES;

    type Writer<'s>
        = TellingWriter<'s, 'a, G, S, K::Writer<'s>>
    where
        Self: 's;

    #[inline(always)]
    fn make_room(&mut self) {
        self.inner.make_room();
    }

    #[inline(always)]
    fn writer(&mut self) -> Self::Writer<'_> {
        TellingWriter {
            main: &self.main,
            inner: self.inner.writer(),
        }
    }
}

pub(crate) struct TellingWriter<'s, 'a, G, S, W> {
    main: &'s RefCell<MainScanner<'a, G, S>>,
    inner: W,
}

impl<G: Scans<S>, S, W> TellingWriter<'_, '_, G, S, W> {
    #[inline(always)]
    fn inner_mark(&self, mark: u32) -> u32 {
        if !G::TELLS_NODES {
            return mark;
        }
        self.main.borrow().marks[mark as usize].inner
    }
}

impl<G: Scans<S>, S, W: Writer> Writer for TellingWriter<'_, '_, G, S, W> {
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.inner.has_room()
    }

    #[inline(always)]
    fn try_skipped(&mut self, lexeme: Lexeme) -> bool {
        self.inner.try_skipped(lexeme)
    }

    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.inner.token(lexeme);
        let main = &mut *self.main.borrow_mut();
        if G::TELLS_NODES && main.placed < main.marks.len() {
            for mark in &mut main.marks[main.placed..] {
                mark.start = lexeme.start;
            }
            main.placed = main.marks.len();
        }
        main.unasked = 0;
        let is_made_up = core::mem::take(&mut main.is_next_made_up);
        main.checked.hear_token(lexeme, is_made_up);
    }

    #[inline(always)]
    fn mark(&mut self) -> u32 {
        let inner = self.inner.mark();
        if !G::TELLS_NODES {
            return inner;
        }
        let MainScanner { marks, placed, .. } = &mut *self.main.borrow_mut();
        if marks[*placed..]
            .last()
            .is_none_or(|last| last.inner != inner)
        {
            marks.push(Mark { inner, start: 0 });
        }
        marks.len() as u32 - 1
    }

    #[inline(always)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.inner.close(kind, self.inner_mark(mark), gap)?;
        if !G::TELLS_NODES {
            return Ok(());
        }
        let main = &mut *self.main.borrow_mut();
        let (start, end) = match main.marks[..main.placed].get(mark as usize) {
            Some(mark) => (mark.start, gap.last_end),
            None => (gap.next_start, gap.next_start),
        };
        main.checked.hear_node(kind, start as usize..end as usize);
        Ok(())
    }

    fn report(&mut self, message: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        self.inner.report(message, self.inner_mark(mark), gap)
    }

    fn miscount(
        &mut self,
        miscount: Miscount,
        mark: u32,
        gap: Gap,
        is_at_end: bool,
    ) -> Result<(), Stop> {
        let mark = self.inner_mark(mark);
        self.inner.miscount(miscount, mark, gap, is_at_end)
    }

    #[inline(always)]
    fn finish(self) {
        self.inner.finish();
    }
}
