//! Everything that happens after the main loop says no: exact errors, and recovery.
//!
//! The input is read again by a recogniser whose whole state is one number, so it can try things and go back.
//! Recovery only edits the sequence of tokens until that is a sentence. The main loop then builds the tree from the
//! edited tokens, which is why a tree with errors still matches the grammar.

mod edits;
mod global;
mod panic;
mod rebuild;
mod repair;
mod session;

use alloc::format;
use alloc::vec::Vec;

pub(crate) use rebuild::{first_report, rebuild};
pub(crate) use session::{Edited, Session};

use crate::error::{Details, ErrorKind};
use crate::tables::Tables;

/// How `parse_recovering` gets past an error.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::Strategy;
///
/// let mut parser = json::parser().strategy(Strategy::Global { budget: 10_000 });
/// let (_, errors) = parser.parse_recovering("[1 2");
/// assert_eq!(errors[0].suggestion(), Some("replace `2` with `]`"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Searches for a few inserts, deletes and replacements near the error, and takes those after which the parse
    /// gets furthest. Falls back on [`Strategy::Panic`].
    #[default]
    Repair,
    /// Skips to a token that some open rule can take, and gives up the rules inside that one.
    Panic,
    /// Finds the fewest inserts, deletes and replacements that make the whole input a sentence.
    ///
    /// If that takes more than `budget` steps, the first error is of kind [`ErrorKind::Limit`] and says so, and the
    /// others come from [`Strategy::Repair`].
    Global {
        /// How many steps the search may take. A step costs up to about 100 bytes of memory.
        budget: u64,
    },
}

/// Steps that recovery may spend on any input, and for each byte that it has passed. They keep it linear.
const SEARCH_ALLOWANCE: (u64, u64) = (8_000_000, 8);
const TOTAL_ALLOWANCE: (u64, u64) = (20_000_000, 2_000);

/// Edits the session's input into a sentence, and returns at most `max_errors` errors. If the session is
/// exhausted afterwards, its input is no sentence.
pub(crate) fn recover(
    session: &mut Session<'_>,
    strategy: Strategy,
    max_errors: usize,
) -> Vec<Details> {
    let mut errors: Vec<Details> = Vec::new();
    if let Strategy::Global { budget } = strategy {
        match global::correct(session, budget, max_errors) {
            Some(errors) => return errors,
            None => {
                let message = format!("no least-cost correction was found within {budget} steps");
                errors.push(Details::new(ErrorKind::Limit, 0..0, message));
            }
        }
    }
    let mut searched = 0;
    while !session.run() {
        if session.is_exhausted() {
            break;
        }
        let passed = u64::from(session.last_end());
        let within = |spent, (base, per_byte): (u64, u64)| spent < base + per_byte * passed;
        if !within(session.steps(), TOTAL_ALLOWANCE) {
            let at = passed as usize;
            errors.push(Details::new(
                ErrorKind::Limit,
                at..at,
                "too many errors: the rest of the input is skipped",
            ));
            panic::give_up(session);
            break;
        }
        // An error right after a recovery is more likely that recovery's fault than a second mistake.
        let follows_on = session.taken_since_edit() < 2
            && errors.last().is_some_and(|e| e.kind != ErrorKind::Limit);
        let error = (errors.len() < max_errors && !follows_on).then(|| session.error());
        let before = session.steps();
        let searches = strategy != Strategy::Panic
            && errors.len() < max_errors
            && within(searched, SEARCH_ALLOWANCE);
        let repaired = searches && repair::repair(session);
        searched += session.steps() - before;
        if !repaired {
            panic::resynchronise(session, strategy == Strategy::Panic);
        }
        let edits = session.take_edits();
        let is_reported = error.is_some() || follows_on && errors.len() < max_errors;
        errors.extend(error);
        if let Some(last) = errors.last_mut().filter(|_| is_reported) {
            last.edits.extend(edits);
        }
    }
    errors.truncate(max_errors);
    errors.iter_mut().for_each(|error| session.suggest(error));
    errors
}

/// Turns all of a new session's input into skipped text, around a shortest sentence.
pub(crate) fn skip_all(session: &mut Session<'_>) {
    panic::give_up(session);
}

/// Whether recovery can finish a sentence of this entry point from nothing. That is its last resort, so the generator
/// refuses a grammar whose `@prefer` or `nonassoc` would leave it stuck there.
pub fn completes_from_nothing(tables: &Tables, entry: usize) -> bool {
    let no_tokens = Edited::default();
    let mut nothing = no_tokens.list(0);
    let mut session = Session::new(tables, entry, "", &mut nothing, true);
    skip_all(&mut session);
    session.here.config.is_accepted() && rebuild(tables, entry, &session.finish(), 0, 0).is_ok()
}

#[cfg(test)]
mod tests {
    use super::{Session, Strategy, recover};
    use crate::lex::Lexer;
    use crate::tests::json::{self, TokenKind};

    #[test]
    fn recovery_edits_the_tokens_into_a_sentence() {
        let (tables, text) = (json::tables(), "[1");
        let mut lexer = Lexer::new::<json::Grammar>(tables, text);
        let mut session = Session::new(tables, 0, text, &mut lexer, true);
        assert_eq!(recover(&mut session, Strategy::Repair, 10).len(), 1);
        let edited = session.finish();
        assert_eq!(edited.missing, [2]);
        assert_eq!(edited.lexemes[2].kind, TokenKind::RBracket as u16);
    }
}
