//! Finds the longest sentence at the front of a text.

use alloc::vec::Vec;

use crate::engines::{Config, Oracle, Recogniser, guide};
use crate::grammar::Stop;
use crate::lex::{Cursor, Lexeme, TokenSource};
use crate::tables::{END, Tables};

/// Where that sentence ends, with the skipped text after it. `None` if no part of the text is a sentence.
pub(super) fn end_of_longest(
    tables: &Tables,
    entry: usize,
    source: &mut dyn TokenSource,
) -> Result<Option<usize>, Stop> {
    let mut recogniser = Recogniser::new(tables);
    let (mut cursor, mut config) = (Cursor::start(tables), recogniser.start(entry));
    // The places before a token at which the text could be cut, unless a later one is known to end a sentence.
    let mut cuts = Vec::new();
    for tokens in 1.. {
        let scanned = guide::read(
            &mut Oracle::at(&mut recogniser, config),
            source,
            cursor,
            &mut (),
        );
        let next = scanned.shown();
        // With layout, `can_end` closes every open level. Calling it at each token would not take linear time.
        if tables.lexer.layout.is_some() {
            cuts.push((cursor, config, next));
        } else if can_end(&mut recogniser, source, (cursor, config, next)) {
            cuts.clear();
            cuts.push((cursor, config, next));
        }
        let after = recogniser.after(config, next.column());
        if !recogniser.check_budget(recogniser.steps, tokens) {
            return Err(Stop::TooManyReadings(next.start, next.end));
        }
        let Some(after) = after.filter(|_| next.kind != END) else {
            break;
        };
        (cursor, config) = (scanned.after, after);
        source.take(&mut cursor, scanned.lexeme);
    }
    let found = cuts
        .into_iter()
        .rfind(|&cut| can_end(&mut recogniser, source, cut));
    Ok(found.map(|(.., next)| next.start as usize))
}

/// Whether a sentence would end if the text were cut where the token `next` starts.
fn can_end(
    recogniser: &mut Recogniser<'_>,
    source: &mut dyn TokenSource,
    cut: (Cursor, Config, Lexeme),
) -> bool {
    let (mut cursor, mut config, next) = cut;
    while let Some(kind) = source.next_if_text_ended(&mut cursor) {
        let made = Lexeme {
            kind,
            end: next.start,
            ..next
        };
        let Some(after) = recogniser.after(config, made.column()) else {
            return false;
        };
        config = after;
        source.make_up(&mut cursor, made);
    }
    recogniser
        .after(config, END + next.spacing_offset)
        .is_some()
}
