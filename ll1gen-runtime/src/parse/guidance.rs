//! Reads the tokens of a grammar with `split` or `contextual` for the main loop, and for its lookahead.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::mirror::Mirror;
use super::steps::Frame;
use crate::general::{Config, Guide, Recogniser};
use crate::lex::{Cursor, Lexeme, Stream, Trivia};
use crate::tables::Tables;

/// Where the main loop is.
#[derive(Clone, Copy)]
pub(super) struct Position<'p> {
    pub frames: &'p [Frame],
    pub state: u32,
}

pub(super) struct Guidance<'a> {
    recogniser: Recogniser<'a>,
    pub mirror: Mirror<Config>,
    /// The configuration before `pending`, once it has been needed. It is `None` after a wrong token.
    config: Option<Option<Config>>,
    /// The tokens that lookahead has passed. Most reads need no configuration, so it catches up only on demand.
    pending: Vec<u16>,
}

impl<'a> Guidance<'a> {
    pub fn new(tables: &'a Tables) -> Box<Self> {
        Box::new(Self {
            recogniser: Recogniser::new(tables),
            mirror: Mirror::new(Config::ACCEPTED),
            config: None,
            pending: Vec::new(),
        })
    }

    /// Starts again from the main loop's position, and the tokens after it that are known already.
    pub fn restart(&mut self, columns: impl IntoIterator<Item = u16>) {
        self.config = None;
        self.pending.clear();
        self.pending.extend(columns);
    }

    /// Reads and takes the next lexeme.
    pub fn next(
        &mut self,
        position: Position<'_>,
        stream: &mut dyn Stream,
        cursor: &mut Cursor,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let context = &mut |recogniser: &mut Recogniser<'a>| {
            let config = self.config.get_or_insert_with(|| {
                let below = self.mirror.top(position.frames, |below, state| {
                    recogniser.push(below, state)
                });
                Some(recogniser.push(below, position.state))
            });
            for column in self.pending.drain(..) {
                *config = config.and_then(|config| recogniser.after(config, column));
            }
            *config
        };
        let recogniser = &mut self.recogniser;
        let read = Guide { recogniser, stream }.read(*cursor, context, trivia);
        *cursor = read.after;
        stream.take(cursor, read.lexeme.kind);
        self.pending.push(read.lexeme.column());
        read.lexeme
    }
}
