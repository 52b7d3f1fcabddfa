//! Everything that happens after the main loop says no: exact errors, and recovery.
//!
//! Near an error, a [`Session`] reads the input again with a recogniser whose whole state is one number, so it
//! can try things and go back. Recovery only edits the sequence of tokens until that is a sentence. The main loop
//! then builds the tree from the edited tokens, which is why a tree with errors still matches the grammar.
//!
//! | modules | job |
//! |---|---|
//! | [`windows`], [`first_error`], [`snapshots`] | leave to the main loop all that is not near an error |
//! | [`mender`], [`detours`] | choose what to do at each error |
//! | [`repair`], [`panic`], [`global`], [`trials`] | the strategies |
//! | [`modes`] | keeps them from edits that make the lexer swallow the text after them |
//! | [`evidence`] | what the text itself shows |
//! | [`completion`], [`prefix`] | other questions that a session answers |
//! | [`diagnosis`], [`terminator`], [`flawed_token`], [`rebuild`] | the errors, and the tree |

pub(crate) mod completion;
mod detours;
mod diagnosis;
mod evidence;
pub(crate) mod first_error;
mod flawed_token;
mod global;
mod mender;
mod modes;
mod panic;
pub(crate) mod prefix;
mod rebuild;
mod repair;
mod session;
pub(crate) mod snapshots;
mod terminator;
mod trials;
pub(crate) mod windows;

use alloc::format;
use alloc::vec::Vec;

use mender::{Ending, Mender};
#[cfg(feature = "std")]
pub(crate) use rebuild::complete;
pub(crate) use rebuild::{first_report, rebuild};
pub(crate) use session::{Edited, Means, Session};

use crate::error::{Details, ErrorKind};
use crate::grammar::Dynamic;
use crate::parse::Place;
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
    /// Searches for a few inserts, deletes and replacements near the error, and takes the likeliest of those after
    /// which the parse gets furthest. Indentation can lead it to a bracket far before. Falls back on [`Strategy::Panic`].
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

/// Edits all of a new session's input into a sentence, and returns the errors. If the session is exhausted
/// afterwards, its input is no sentence.
pub(crate) fn recover(
    session: &mut Session<'_>,
    strategy: Strategy,
    max_errors: usize,
) -> Vec<Details> {
    let mut mender = Mender::new(strategy, max_errors);
    if let Strategy::Global { budget } = strategy {
        if let Some(errors) = global::correct(session, budget, max_errors) {
            return errors;
        }
        let message = format!("no least-cost correction was found within {budget} steps");
        mender
            .errors
            .push(Details::new(ErrorKind::Limit, 0..0, message));
    }
    let known = mender.errors.len();
    while let Ending::Back(_) = mender.mend(session, None) {
        mender.errors.truncate(known);
        session.restart();
    }
    mender.errors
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
    let mut session = Session::new(
        Means::of::<Dynamic>(tables),
        Place::start(tables, entry),
        "",
        &mut nothing,
        true,
    );
    skip_all(&mut session);
    session.here.config.is_accepted() && rebuild(tables, entry, &session.finish(), 0, 0).is_ok()
}

#[cfg(test)]
mod tests {
    use super::{Dynamic, Means, Place, Session, Strategy, recover};
    use crate::lex::Lexer;
    use crate::tests::json::{self, TokenKind};

    #[test]
    fn recovery_edits_the_tokens_into_a_sentence() {
        let (tables, text) = (json::tables(), "[1");
        let mut lexer = Lexer::new::<json::Grammar>(tables, text);
        let mut session = Session::new(
            Means::of::<Dynamic>(tables),
            Place::start(tables, 0),
            text,
            &mut lexer,
            true,
        );
        assert_eq!(recover(&mut session, Strategy::Repair, 10).len(), 1);
        let edited = session.finish();
        assert_eq!(edited.missing, [2]);
        assert_eq!(edited.lexemes[2].kind, TokenKind::RBracket as u16);
    }
}
