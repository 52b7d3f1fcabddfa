//! The main loop, which is the parser proper. It reports what it reads to a sink, and stops at the first error without
//! saying more.

mod descent;
mod driver;
mod program;
mod steps;

pub(crate) use descent::{DEFAULT_DEPTH, descend};
pub(crate) use driver::{Driver, Progress, ResumePoint};

use crate::grammar::Stop;
use crate::lex::{Lexeme, Trivia};
use crate::machine::Miscount;

/// The place between two tokens where a node ends.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    /// The end of the token before.
    pub last_end: u32,
    /// The start of the token after. It is only right, and only needed, for a node without children.
    pub next_start: u32,
}

impl Gap {
    #[inline(always)]
    pub fn new(last_end: u32, next_start: u32) -> Self {
        Self {
            last_end,
            next_start,
        }
    }
}

/// Receives tokens as they are taken, and each node as it ends.
pub(crate) trait Sink: Trivia {
    /// Whether the sink wants nodes. If not, the parser keeps no marks.
    const NODES: bool = true;

    type Writer<'s>: Writer
    where
        Self: 's;

    /// Makes sure that the next writer has room.
    #[inline(always)]
    fn make_room(&mut self) {}

    fn writer(&mut self) -> Self::Writer<'_>;

    /// The rival with this rank is taken at a fork.
    #[inline(always)]
    fn chose(&mut self, _rank: u32) {}

    /// Does a few operations outside the main loop.
    #[inline]
    fn write<T>(&mut self, work: impl FnOnce(&mut Self::Writer<'_>) -> T) -> T {
        self.make_room();
        let mut writer = self.writer();
        let result = work(&mut writer);
        writer.finish();
        result
    }
}

/// What writes to a sink. It is a value of its own, so that the main loop can keep it in registers.
pub(crate) trait Writer: Sized {
    /// Whether it can take the tokens and nodes of any one step, and two more.
    #[inline(always)]
    fn has_room(&self) -> bool {
        true
    }

    /// Takes a skipped token, if that needs no more memory.
    #[inline(always)]
    fn try_skipped(&mut self, _: Lexeme) -> bool {
        true
    }

    fn token(&mut self, lexeme: Lexeme);

    /// Names the present place, where a node may start.
    fn mark(&mut self) -> u32;

    /// Makes a node of all that came since the mark, which stays valid for a node around this one.
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop>;

    /// An error production matched all that came since the mark.
    #[inline(always)]
    fn report(&mut self, _message: u16, _mark: u32, _gap: Gap) -> Result<(), Stop> {
        Err(Stop::Reported)
    }

    /// A clause of `@any_order` that began at the mark has come again, or a group that began there lacks some clauses.
    /// `is_at_end` is whether the input ends here.
    #[inline(always)]
    fn miscount(&mut self, _: Miscount, _mark: u32, _: Gap, _is_at_end: bool) -> Result<(), Stop> {
        Err(Stop::Reported)
    }

    /// Hands what was written to the sink.
    #[inline(always)]
    fn finish(self) {}
}

/// The sink of `validate`.
impl Sink for () {
    const NODES: bool = false;

    type Writer<'s> = ();

    #[inline(always)]
    fn writer(&mut self) {}
}

impl Writer for () {
    #[inline(always)]
    fn token(&mut self, _: Lexeme) {}

    #[inline(always)]
    fn mark(&mut self) -> u32 {
        0
    }

    #[inline(always)]
    fn close(&mut self, _: u16, _: u32, _: Gap) -> Result<(), Stop> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Driver, ResumePoint};
    use crate::grammar::Stop;
    use crate::lex::Lexer;
    use crate::machine::Stack;
    use crate::tests::json;

    #[test]
    fn the_main_loop_only_says_yes_or_no() {
        let verdict = |text| {
            let mut lexer = Lexer::new::<json::Grammar>(json::tables(), text);
            let mut driver = Driver::new(json::tables(), ResumePoint::start(json::tables(), 0));
            let progress = driver.run::<json::Grammar, _>(
                &mut lexer,
                &mut (),
                &mut Stack::default(),
                u32::MAX,
            );
            progress.map(drop)
        };
        assert_eq!(verdict("[1, {}]"), Ok(()));
        assert_eq!(verdict("[1, }"), Err(Stop::Syntax));
    }
}
