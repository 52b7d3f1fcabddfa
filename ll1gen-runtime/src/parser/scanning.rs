//! Parsing a text whose grammar has external tokens.

use alloc::format;
use alloc::vec::Vec;

use super::Parser;
use crate::error::{Details, Error, ErrorKind};
use crate::external::{LiveSource, ReplaySource, Scans};
use crate::grammar::Stop;
use crate::parse::Sink;
use crate::tables::TokenInfo;
use crate::tree::{Builder, Tree};

impl<'g: 'a, 'a, G: Scans<S>, const ENTRY: usize, S: Clone> Parser<'g, G, ENTRY, S> {
    /// Without a scanner, checks that every external token can fall back on a pattern. A generated module never falls
    /// back, since a forgotten scanner would then give another language in silence.
    #[inline]
    pub(super) fn check_fallbacks(&self, text: &str) -> Result<(), Error<G>> {
        if !G::EXTERNAL || G::HAS_SCANNER {
            return Ok(());
        }
        let externals = self.tables.lexer.externals.iter();
        let mut tokens = externals.map(|&kind| self.tables.token(kind));
        let is_module = G::tables().is_some();
        let Some(token) = tokens.find(|token| is_module || token.is(TokenInfo::NEEDS_SCANNER))
        else {
            return Ok(());
        };
        let name = &token.name;
        let message = format!("the parser needs a scanner for the external token `{name}`");
        Err(self.locate(
            Details::new(ErrorKind::Unsupported, 0..0, message).into(),
            text,
        ))
    }

    /// A source that can go back, with a scanner that has heard nothing yet.
    pub(super) fn replay_source(&self, text: &'a str) -> ReplaySource<'a, G, S> {
        ReplaySource::new(self.tables, self.entry, text, self.scanner.clone())
    }

    fn attempt_with_scanner(
        &mut self,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), (Stop, u32)> {
        let mut source = LiveSource::<G, S>::new(self.tables, text, self.scanner.clone());
        let mut sink = source.sink(sink);
        self.attempt(&mut source, &mut sink)
    }

    pub(super) fn run_with_scanner(
        &mut self,
        text: &'a str,
        sink: &mut impl Sink,
    ) -> Result<(), Error<G>> {
        let outcome = self.attempt_with_scanner(text, sink);
        outcome.map_err(|failure| self.explain(text, &mut self.replay_source(text), failure))
    }

    /// A source that can go back is several times slower, so the text is first parsed as if it were valid.
    pub(super) fn recover_with_scanner(
        &mut self,
        text: &'a str,
    ) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>) {
        let mut builder = Builder::new(self.tables, self.spare.take(), text.len());
        if self.attempt_with_scanner(text, &mut builder).is_ok() {
            return self.recovered(text, builder, Vec::new());
        }
        self.recover(text, &mut self.replay_source(text))
    }
}
