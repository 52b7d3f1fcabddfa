//! Panic mode: skip to a token that an open rule can take, and give up the rules inside that one.
//!
//! Giving up a rule means making up the fewest tokens that finish it. The tokens that can come anywhere along that
//! way are what follows each open rule, and all that the stack can still take.

use alloc::vec::Vec;

use super::session::Session;
use crate::general::{Config, Read};
use crate::lex::Lexeme;
use crate::tables::{END, TokenInfo};

/// The most tokens that are made up to get to a token before the end of input.
const MAX_INSERTS: usize = 128;
/// A token that is not trusted must be followed by this many that fit.
const CONFIRMATION: usize = 2;

/// Gets past the error at the session's next token. It always consumes a token, or ends the sentence.
///
/// With `trusting`, and without `recover sync` in the grammar, the first token that fits anywhere will do.
pub(super) fn resynchronise(session: &mut Session<'_>, trusting: bool) {
    let tables = session.tables;
    let trusting = trusting && !tables.tokens.iter().any(|token| token.is(TokenInfo::SYNC));
    let path = session
        .recogniser
        .completion(session.here.config, MAX_INSERTS);
    let stops: Vec<Config> = [session.here.config]
        .into_iter()
        .chain(path.iter().map(|step| step.1))
        .collect();
    let mut anchors = session.recogniser.takes(stops[0]).clone();
    stops
        .iter()
        .for_each(|&config| anchors.add(session.recogniser.takes(config)));
    let mut after_sync = false;
    loop {
        let read = session.read();
        let kind = read.lexeme.kind;
        if kind == END {
            return complete(session, read.lexeme);
        }
        let is_sync = tables.token(kind).is(TokenInfo::SYNC);
        let trusted = trusting || is_sync || after_sync;
        let fits = |&config: &Config| {
            resumes(
                session,
                config,
                read,
                if trusted { 0 } else { CONFIRMATION },
            )
        };
        if let Some(inserts) = anchors
            .contains(kind)
            .then(|| stops.iter().position(fits))
            .flatten()
        {
            session.here.cursor = read.after;
            path[..inserts]
                .iter()
                .for_each(|&(column, config)| session.insert(column, config, read.lexeme, false));
            session.keep(Read {
                after: session.here.cursor,
                ..read
            });
            return;
        }
        session.skip(read);
        after_sync = is_sync;
    }
}

/// Whether the token fits in `config`, and `more` tokens after it do too.
fn resumes(session: &mut Session<'_>, config: Config, read: Read, more: usize) -> bool {
    if !session.recogniser.takes(config).contains(read.lexeme.kind) {
        return false;
    }
    let mut point = session.after(config, read);
    for _ in 0..more {
        let Some(from) = point else { break };
        let next = session.peek(from);
        if next.lexeme.kind == END {
            break;
        }
        point = session.after(from.config, next);
    }
    point.is_some()
}

/// Skips the rest of the input, and ends the sentence.
pub(super) fn give_up(session: &mut Session<'_>) {
    loop {
        let read = session.read();
        if read.lexeme.kind == END {
            return complete(session, read.lexeme);
        }
        session.skip(read);
    }
}

fn complete(session: &mut Session<'_>, end: Lexeme) {
    let mut path = session
        .recogniser
        .completion(session.here.config, usize::MAX);
    if !path.last().is_some_and(|(_, config)| config.is_accepted()) {
        session.disown_all();
        path = session
            .recogniser
            .completion(session.here.config, usize::MAX);
    }
    path.into_iter()
        .for_each(|(column, config)| session.insert(column, config, end, false));
}
