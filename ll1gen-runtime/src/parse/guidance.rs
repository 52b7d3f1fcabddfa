//! Reads the tokens that depend on the parser, for the main loop and for its lookahead.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Frame;
use super::mirror::Mirror;
use super::peek::Surroundings;
use super::probe::Probe;
use crate::general::{Config, Context, Guide, Recogniser};
use crate::lex::{Cursor, Lexeme, Stream, Trivia};
use crate::tables::{Tables, UNKNOWN};

/// The most tokens of lookahead that a probe goes through again for each question.
const MAX_PROBED: usize = 16;

/// Where the main loop is.
#[derive(Clone, Copy)]
pub(super) struct Position<'p> {
    pub frames: &'p [Frame],
    pub state: u32,
}

pub(super) struct Guidance<'a> {
    recogniser: Recogniser<'a>,
    pub trail: Trail<'a>,
}

/// The way from the main loop's position to the token that is being read.
pub(super) struct Trail<'a> {
    tables: &'a Tables,
    pub mirror: Mirror<Config>,
    probe: Probe,
    /// The configuration before `pending`, once it has been needed. It is `None` after a wrong token.
    config: Option<Option<Config>>,
    /// The tokens that lookahead has passed. Most reads need no configuration, so it catches up only on demand.
    pending: Vec<u16>,
}

impl<'a> Guidance<'a> {
    #[inline(never)]
    pub fn new(tables: &'a Tables) -> Box<Self> {
        Box::new(Self {
            recogniser: Recogniser::new(tables),
            trail: Trail {
                tables,
                mirror: Mirror::new(Config::ACCEPTED),
                probe: Probe::default(),
                config: None,
                pending: Vec::new(),
            },
        })
    }

    /// Starts again from the main loop's position, and the tokens after it that are known already.
    pub fn restart(&mut self, columns: impl IntoIterator<Item = u16>) {
        self.trail.config = None;
        self.trail.pending.clear();
        self.trail.pending.extend(columns);
    }

    /// Reads and takes the next lexeme.
    pub fn next(
        &mut self,
        position: Position<'_>,
        stream: &mut dyn Stream,
        cursor: &mut Cursor,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let recogniser = &mut self.recogniser;
        let read =
            Guide { recogniser, stream }.read(*cursor, &mut (&mut self.trail, position), trivia);
        *cursor = read.after;
        stream.take(cursor, read.lexeme.kind);
        self.pass(read.lexeme);
        // The token would be a guess. No rule takes an unknown one, so the main loop stops here.
        let kind = if self.is_exhausted() {
            UNKNOWN
        } else {
            read.lexeme.kind
        };
        Lexeme {
            kind,
            ..read.lexeme
        }
    }

    /// Whether it has run out of steps. Every lexeme is unknown from then on.
    pub fn is_exhausted(&self) -> bool {
        self.recogniser.is_exhausted
    }

    /// Takes note of a lexeme that was read.
    #[inline]
    pub fn pass(&mut self, lexeme: Lexeme) {
        self.trail.pending.push(lexeme.column());
    }
}

impl<'a> Context<'a> for (&mut Trail<'a>, Position<'_>) {
    fn config(&mut self, recogniser: &mut Recogniser<'a>) -> Option<Config> {
        let (trail, position) = self;
        let config = trail.config.get_or_insert_with(|| {
            let below = trail.mirror.top(position.frames, |below, state| {
                recogniser.push(below, state)
            });
            Some(recogniser.push(below, position.state))
        });
        for column in trail.pending.drain(..) {
            *config = config.and_then(|config| recogniser.after(config, column));
        }
        *config
    }

    fn fits(&mut self, columns: &[u16]) -> Option<bool> {
        let (trail, position) = self;
        if trail.config.is_some() || trail.pending.len() > MAX_PROBED {
            return None;
        }
        let surroundings = Surroundings {
            cells: &trail.tables.parser.cells,
            state: position.state,
            frames: (position.frames, position.frames.len()),
        };
        if trail.pending.is_empty() && surroundings.lists(columns[0]) == Some(false) {
            return Some(false);
        }
        trail.probe.start(&[position.state], position.frames.len());
        for &column in trail.pending.iter().chain(columns) {
            if !trail
                .probe
                .take(&trail.tables.parser, position.frames, column)?
            {
                return Some(false);
            }
        }
        // From the second token on, lookahead may have dropped a thread that the probe still has.
        (trail.pending.len() + columns.len() == 1).then_some(true)
    }
}
