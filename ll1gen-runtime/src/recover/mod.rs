//! The slow path: everything that happens after the main loop rejects a text.
//!
//! Near an error, a [`Window`] reads the input again with the recogniser. The recogniser's whole state is one number,
//! so a window can try things and go back. Recovery only edits the tokens until they are a sentence. The main loop then
//! builds the tree from the edited tokens, which is why a tree with errors still matches the grammar.
//!
//! | modules | job |
//! |---|---|
//! | [`first_error`], [`mod@parse`], [`snapshots`] | open windows near errors, and leave the rest to the main loop |
//! | [`recovery`], [`distant`] | choose what to do at each error, within budgets |
//! | [`repair`], [`mod@panic`], [`global`], [`trials`] | the strategies |
//! | [`modes`] | keeps the strategies from edits that make the lexer swallow the text after them |
//! | [`evidence`] | what the text itself shows of what was meant |
//! | [`diagnosis`], [`terminator`], [`flawed_token`] | the errors |
//! | [`rebuild`] | the tree |
//! | [`completion`] | what could be typed at an offset |

pub(crate) mod completion;
mod diagnosis;
mod distant;
mod evidence;
mod first_error;
mod flawed_token;
mod global;
mod input;
mod modes;
mod panic;
mod parse;
mod rebuild;
mod recovery;
mod repair;
mod snapshots;
mod terminator;
mod trials;
mod window;

use alloc::vec::Vec;

pub(crate) use input::Input;
pub(crate) use parse::parse;
pub use rebuild::choices;
use recovery::Recovery;
#[cfg(feature = "std")]
pub(crate) use snapshots::Snapshots;
pub(crate) use window::Window;

use crate::grammar::{Dynamic, Grammar};
use crate::lex::{Lexeme, Lexer, Role, TokenSource};
use crate::machine::Stack;
use crate::tables::{END, Tables};
use crate::tree::Builder;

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
    /// which the parse gets furthest. If the indentation shows that a bracket was lost much earlier, the repair is made
    /// there. If no repair is found, it falls back on [`Strategy::Panic`].
    #[default]
    Repair,
    /// Skips to a token that some open rule can take, and gives up the rules inside that one.
    Panic,
    /// Finds the fewest inserts, deletes and replacements that make the whole input a sentence.
    ///
    /// If that takes more than `budget` steps, the first error is of kind [`Limit`](crate::ErrorKind::Limit) and says
    /// so, and the others come from [`Strategy::Repair`].
    Global {
        /// How many steps the search may take. A step costs up to about 100 bytes of memory.
        budget: u64,
    },
}

/// The tokens and the skipped tokens of an input whose lexer needs the parser. The parser gets past errors in panic
/// mode, in a window that never closes.
pub(crate) fn tokens<G: Grammar>(
    input: &mut Input<'_, G, impl TokenSource>,
) -> (Vec<Lexeme>, Vec<Lexeme>) {
    let mut window = Window::open_at_start(input);
    if Recovery::new(Strategy::Panic, 1)
        .run(&mut window, None)
        .is_err()
    {
        window = Window::open_at_start(input);
        window.delete_rest();
    }
    let is_in_text = |(lexeme, role): &(Lexeme, Role)| *role != Role::MadeUp && lexeme.kind != END;
    let tokens = window.tokens.into_iter().filter(is_in_text);
    (tokens.map(|(lexeme, _)| lexeme).collect(), window.trivia)
}

/// Whether recovery can make up a whole sentence of this entry point. That is its last resort, so the generator
/// refuses a grammar whose `@prefer` or `nonassoc` would leave it stuck there.
pub fn completes_from_nothing(tables: &Tables, entry: usize) -> bool {
    let mut lexer = Lexer::new::<Dynamic>(tables, "");
    let mut input = Input::<Dynamic, _>::new(tables, entry, "", &mut lexer);
    let mut window = Window::open_at_start(&mut input);
    let mut builder = Builder::new(tables, None, 0);
    window.complete()
        && window
            .add_to_tree(&mut builder, &mut Stack::default(), 0)
            .is_ok()
}

#[cfg(test)]
mod tests {
    use super::{Input, Lexer, Recovery, Role, Strategy, Window};
    use crate::tests::json::{self, TokenKind};

    #[test]
    fn recovery_edits_the_tokens_into_a_sentence() {
        let (tables, text) = (json::tables(), "[1");
        let mut lexer = Lexer::new::<json::Grammar>(tables, text);
        let mut input = Input::<json::Grammar, _>::new(tables, 0, text, &mut lexer);
        let mut window = Window::open_at_start(&mut input);
        let mut recovery = Recovery::new(Strategy::Repair, 10);
        assert!(recovery.run(&mut window, None).is_ok());
        assert_eq!(recovery.errors.len(), 1);
        let (lexeme, role) = window.tokens[2];
        assert_eq!(
            (lexeme.kind, role),
            (TokenKind::RBracket as u16, Role::MadeUp)
        );
    }
}
