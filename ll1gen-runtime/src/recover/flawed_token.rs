//! Finds the string, comment or other token that has a mistake inside, and so was not read as one.

use core::ops::Range;

use super::window::Window;
use crate::engines::Config;
use crate::engines::guide::Scanned;
use crate::lex::Flaw;
use crate::tables::UNKNOWN;

impl Window<'_> {
    /// The flaw of unknown text that was read in some configuration.
    pub(super) fn flaw_of_unknown(&mut self, config: Config, read: Scanned) -> Option<Flaw> {
        let lexeme = read.lexeme;
        if lexeme.kind != UNKNOWN || lexeme.start == lexeme.end {
            return None;
        }
        self.flaw(config, read, lexeme.start..lexeme.start)
    }

    /// The flaw that explains an error at the next token. The lexer falls back to a shorter token where it can, so
    /// the flawed one may begin with this token or the one before: an open `/* a` is read as `/` and `*`.
    pub(super) fn flaw_at_error(&mut self, read: Scanned) -> Option<Flaw> {
        let (config, found) = (self.here.config, read.lexeme);
        let touching = self.previous.filter(|(_, last)| {
            last.lexeme.start < last.lexeme.end && last.lexeme.end == found.start
        });
        let valid = (found.kind != UNKNOWN && found.start < found.end).then_some((config, read));
        let mut fronts = touching.into_iter().chain(valid);
        let longer = fronts.find_map(|(config, read)| {
            let flaw = self.flaw(config, read, read.lexeme.start..read.lexeme.end);
            flaw.filter(Flaw::is_inside)
        });
        longer.or_else(|| self.flaw_of_unknown(config, read))
    }

    /// The flaw of a token that begins with `front`, and would have been read in place of another.
    fn flaw(&mut self, config: Config, instead: Scanned, front: Range<u32>) -> Option<Flaw> {
        let (first_skip, offset) = (self.tables.lexer.first_skip, instead.lexeme.spacing_offset);
        let mut fits = |kind: u16| {
            kind >= first_skip || self.recogniser.after(config, kind + offset).is_some()
        };
        let front = front.start as usize..front.end as usize;
        self.source.flaw(front, instead.after.mode, &mut fits)
    }
}
