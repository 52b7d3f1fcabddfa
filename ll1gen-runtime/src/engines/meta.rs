//! The one place that chooses among the engines: [`Engines`] for a decision, and [`Oracle`] for whether a token fits.
//!
//! Two engines are also called directly: the main loop tries [`super::peek`] before it pauses to come here, and
//! recovery and prefix parsing use the [`Recogniser`].

use alloc::boxed::Box;

use super::explorer::Explorer;
use super::guide::{Scanned, race};
use super::probe::Probe;
use super::{Config, Lookahead, Position, Recogniser};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Expectation, Lexeme, TokenSet, TokenSource};
use crate::tables::{Cell, Class, ParserTables, Spacing, Tables};

/// The probe is not tried once some decision has read this many bytes past the present token. Otherwise it could
/// read one long token again at each of many forks, and the time would not be linear.
const MAX_PROBED_BYTES: u32 = 1_024;
/// The probe starts anew for each question, so it is not tried after more tokens of lookahead than this.
const MAX_PROBED_TOKENS: usize = 16;

/// The engines of one run of the main loop. Each is made when it is first needed.
pub(crate) struct Engines<'t> {
    pub lookahead: Lookahead<'t>,
    probe: Option<Box<Probe>>,
    explorer: Option<Box<Explorer<'t>>>,
}

impl<'t> Engines<'t> {
    #[inline]
    pub fn new(tables: &'t Tables) -> Self {
        Self {
            lookahead: Lookahead::new(tables),
            probe: None,
            explorer: None,
        }
    }

    /// Makes the decision whose lookahead automaton starts at `row`, after [`super::peek`] has given up on it.
    /// Returns the next state, and for a fork also the rank of that state among the fork's outcomes.
    ///
    /// The lookahead must start at the present token. Earlier decisions have read `bytes_ahead` past that token.
    pub fn decide<G: Grammar>(
        &mut self,
        row: u32,
        position: Position<'_>,
        source: &mut impl TokenSource,
        bytes_ahead: u32,
    ) -> Result<(u32, Option<u32>), Stop> {
        let tables = self.lookahead.tables;
        let mut count = 0;
        let end = ParserTables::look_ahead(position.cells, row, |index, _| {
            count = index + 1;
            Some(self.lookahead.get::<G>(index, position, source).column())
        });
        let (state, rank) = if end.is(Class::Shift) {
            (end.next(), None)
        } else if G::EXPLORES && end.is(Class::Fork) {
            let rank = self.choose::<G>(end, position, source, bytes_ahead)?;
            (tables.parser.outcomes(end)[rank as usize], Some(rank))
        } else {
            return Err(Stop::Syntax);
        };
        let after = Position { state, ..position };
        if G::ASKS_PARSER && !self.lookahead.is_read_alike(after, count) {
            return Err(Stop::Syntax);
        }
        Ok((state, rank))
    }

    /// The rank of the outcome to take at a fork.
    #[inline(always)]
    fn choose<G: Grammar>(
        &mut self,
        fork: Cell,
        position: Position<'_>,
        source: &mut impl TokenSource,
        bytes_ahead: u32,
    ) -> Result<u32, Stop> {
        let tables = self.lookahead.tables;
        let mut token_at = |index| self.lookahead.get::<G>(index, position, source);
        let explorer = self.explorer.as_mut();
        let mut rank = explorer.and_then(|explorer| explorer.choices.pop());
        if rank.is_none() && !fork.needs_explorer() && bytes_ahead <= MAX_PROBED_BYTES {
            let probe = self.probe.get_or_insert_default();
            rank = probe.choose(&tables.parser, fork, position.frames(), &mut token_at);
        }
        if let Some(rank) = rank {
            return Ok(rank);
        }
        let explorer = self.explorer.get_or_insert_with(|| Explorer::new(tables));
        explorer.choose(fork, position.frames(), &mut token_at)
    }

    /// Whether the explorer has made choices at forks that the main loop has not come to yet.
    pub fn has_choices_left(&self) -> bool {
        self.explorer
            .as_ref()
            .is_some_and(|explorer| !explorer.choices.is_empty())
    }

    /// Tells the engines that the main loop's stack has changed above this height.
    #[inline(always)]
    pub fn forget_frames_above(&mut self, height: usize) {
        if let Some(explorer) = &mut self.explorer {
            explorer.stacks.forget_frames_above(height);
        }
        if let Some(recogniser) = self.lookahead.recogniser() {
            recogniser.stacks.forget_frames_above(height);
        }
    }
}

/// Says which tokens fit at one point of the input.
pub(crate) struct Oracle<'o, 't> {
    pub(super) recogniser: &'o mut Recogniser<'t>,
    pub(super) start: Start<'o>,
    /// The tokens between `start` and the point in question. Most tokens raise no question, so the recogniser
    /// is shown these only on demand.
    pub(super) tokens: &'o [Lexeme],
}

/// The latest state of the parser that an oracle knows.
pub(super) enum Start<'o> {
    MainLoop(Position<'o>, &'o mut Probe),
    /// The configuration is `None` after a token that does not fit.
    Recogniser(Option<Config>),
}

impl<'o, 't> Oracle<'o, 't> {
    /// An oracle for the point at which the recogniser has this configuration.
    pub fn at(recogniser: &'o mut Recogniser<'t>, config: Config) -> Self {
        Self {
            recogniser,
            start: Start::Recogniser(Some(config)),
            tokens: &[],
        }
    }

    /// Whether some reading takes the oracle's tokens.
    pub(super) fn has_reading(&mut self) -> bool {
        self.probe(&[]).unwrap_or_else(|| self.config().is_some())
    }

    /// The way to read a split token that wins. The readings race only if the probe leaves more than one.
    pub(super) fn best_reading(
        &mut self,
        source: &mut dyn TokenSource,
        readings: &[Scanned],
    ) -> Scanned {
        let mut possible = readings.iter().filter(|&&reading| !self.rules_out(reading));
        if let (Some(&only), None) = (possible.next(), possible.next()) {
            return only;
        }
        let config = self.config();
        let winner = config.map(|config| race::winner(self.recogniser, source, config, readings));
        readings[winner.unwrap_or(0)]
    }

    /// Whether the probe shows that a way to read a split token cannot fit. If the reading takes only a first part,
    /// such as `>` of `>>`, it is also ruled out when no next part can follow.
    fn rules_out(&mut self, reading: Scanned) -> bool {
        let (tables, column) = (self.recogniser.tables, reading.lexeme.column());
        if reading.after.rest == 0 {
            return self.probe(&[column]) == Some(false);
        }
        let adjacent = tables.offset(Spacing::Adjacent);
        let mut parts = tables.lexer.parts_from(reading.after.rest).iter();
        parts.all(|part| self.probe(&[column, part.kind + adjacent]) == Some(false))
    }

    /// The recogniser's configuration at the point in question, unless the tokens before that are wrong.
    fn config(&mut self) -> Option<Config> {
        let mut config = match self.start {
            Start::MainLoop(position, _) => {
                Some(self.recogniser.resume(position.frames(), position.state))
            }
            Start::Recogniser(config) => config,
        };
        for token in core::mem::take(&mut self.tokens) {
            config = config.and_then(|config| self.recogniser.after(config, token.column()));
        }
        self.start = Start::Recogniser(config);
        config
    }

    /// Whether some reading takes the oracle's tokens and then those in some columns, if the probe can tell.
    fn probe(&mut self, columns: &[u16]) -> Option<bool> {
        let Start::MainLoop(position, probe) = &mut self.start else {
            return None;
        };
        if self.tokens.len() > MAX_PROBED_TOKENS {
            return None;
        }
        let earlier = self.tokens.iter().map(|token| token.column());
        let columns = earlier.chain(columns.iter().copied());
        probe.fits(&self.recogniser.tables.parser, *position, columns)
    }
}

impl Expectation for Oracle<'_, '_> {
    fn likely(&mut self) -> Option<&TokenSet> {
        let config = self.config()?;
        Some(self.recogniser.likely_tokens(config))
    }

    fn fits(&mut self, column: u16) -> bool {
        // The probe follows every outcome of a decision, even one that the main loop's lookahead would drop. So after
        // the first token, only its `false` is trusted.
        let is_first = self.tokens.is_empty();
        let probed = self.probe(&[column]).filter(|&fits| is_first || !fits);
        probed.unwrap_or_else(|| {
            let config = self.config();
            config.is_some_and(|config| self.recogniser.after(config, column).is_some())
        })
    }

    fn charge(&mut self, steps: u64) {
        self.recogniser.steps += steps;
    }
}
