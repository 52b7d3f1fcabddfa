//! The reference interpreter: what a grammar means, as `docs/meaning.md` states it.
//!
//! It finds every reading of a text by trying everything, straight from the declarations. It shares only the
//! reader of `.ll` files with ll1gen, and is far too slow for more than a few tokens.
//!
//! - `shorthands` writes out `extend`, `override` and the option for letter case.
//! - `patterns` matches the patterns of tokens with a regex library.
//! - `lexicon` has the tokens, and says which one matches at a place.
//! - `lexer` cuts a text into tokens, with modes and `split`.
//! - `layout` makes tokens of line breaks and indentation.
//! - `rules` has the rules, with templates and counts written out.
//! - `settle` applies the flags to a rule, and joins an alternative to one that it adds to.
//! - `ways` lists the ways to go on at a place in a rule.
//! - `operators` says what precedence allows.
//! - `parser` follows all of those ways at once, a token at a time.
//! - `scanner` is a scanner for external tokens, and `hearing` says what it has heard when it is asked.
//! - `clauses` counts the clauses of `@any_order`.
//! - `ranking` says which reading of a sentence is the one that the grammar means.
//!
//! A [`Judge`] compares a real parser with the interpreter, and [`random`] draws grammars and texts for that
//! comparison.
//!
//! ```
//! let reference = ll1gen_reference::Reference::new("s = a | @prefer b; a = 'x'; b = 'x';");
//! let verdict = reference.read("x").unwrap();
//! assert_eq!(verdict.readings.len(), 2);
//! assert_eq!(verdict.unbeaten()[0].tree, "s[b[x]]");
//! ```

mod clauses;
mod hearing;
mod judge;
mod layout;
mod lexer;
mod lexicon;
mod operators;
mod parser;
mod patterns;
pub mod random;
mod ranking;
mod rules;
pub mod scanner;
mod settle;
mod shorthands;
mod ways;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use ll1gen::tooling::Run;

pub use judge::{Agreement, Judge, Outcome, outcome};
pub use ranking::Reading;

use lexer::{Cursor, Fits};
use lexicon::{END, Lexicon};
use parser::Thread;
use rules::Rules;
use scanner::Heeds;
use ways::Callee;

/// The interpreter gives up on a text after this many choices.
const MAX_CHOICES: usize = 3_000;

/// A grammar, ready to read texts.
pub struct Reference {
    lexicon: Lexicon,
    rules: Rules,
    /// What the scanner heeds. Without a scanner, external tokens fall back on their patterns.
    heeds: Option<Heeds>,
    /// A cache of the rules that each rule can begin with.
    first_calls: RefCell<HashMap<Callee, Vec<Callee>>>,
    /// The choices that have been made in the present text.
    choices: Cell<usize>,
    /// What becomes [`Verdict::miscounts`] for the present text.
    miscounts: RefCell<Vec<usize>>,
}

/// All that the grammar says of one text.
#[derive(Default)]
pub struct Verdict {
    /// Every reading of the text. There are none if the text is not a sentence.
    pub readings: Vec<Reading>,
    /// The offset of the first token that no reading could take.
    pub error_at: usize,
    /// The offset of the first miscounted clause in each reading of each part of the text from its start.
    pub miscounts: Vec<usize>,
}

impl Reference {
    /// The grammar must be one that ll1gen reads without an error.
    pub fn new(text: &str) -> Self {
        let items = shorthands::write_out(Run::default().read_items("reference.ll", text));
        let lexicon = Lexicon::new(&items);
        let rules = Rules::new(&items, &lexicon);
        Self {
            lexicon,
            rules,
            heeds: None,
            first_calls: RefCell::default(),
            choices: Cell::new(0),
            miscounts: RefCell::default(),
        }
    }

    /// Reads external tokens with [the scanner of the random grammars](scanner), or else with their patterns.
    #[must_use]
    pub fn with_scanner(self, heeds: Option<Heeds>) -> Self {
        Self { heeds, ..self }
    }

    /// Reads a text from the first entry point. `None` if it has too many readings to list, or if the scanner is asked
    /// where they differ in what it has heard.
    pub fn read(&self, text: &str) -> Option<Verdict> {
        self.read_with(text, false)
    }

    /// With `is_lax`, the lexer may also pass over a token that fits, if that competes only where it fits. A parser
    /// does so after a wrong guess.
    fn read_with(&self, text: &str, is_lax: bool) -> Option<Verdict> {
        self.choices.set(0);
        self.miscounts.take();
        let mut verdict = Verdict::default();
        let first = Thread::new(&self.rules, self.heeds);
        let mut attempts = vec![(Cursor::new(&self.lexicon), vec![first])];
        while let Some((cursor, threads)) = attempts.pop() {
            let is_in_doubt = Cell::new(false);
            let heard = || {
                let memory = self.heard(&threads);
                is_in_doubt.set(self.heeds.is_some() && memory.is_none());
                memory
            };
            let next = |fits: Fits<'_>| cursor.clone().next(&self.lexicon, text, fits, &heard);
            let mut lexemes = next(&|lexeme| !self.take(&threads, lexeme).is_empty());
            for only in (0..self.lexicon.tokens.len()).filter(|_| is_lax) {
                for other in next(&|lexeme| lexeme.token == only) {
                    if lexemes.iter().all(|known| known.0.token != other.0.token) {
                        lexemes.push(other);
                    }
                }
            }
            if is_in_doubt.get() {
                return None;
            }
            for (lexeme, after) in lexemes {
                let threads = self.take(&threads, &lexeme);
                if self.choices.get() > MAX_CHOICES {
                    return None;
                } else if threads.is_empty() {
                    verdict.error_at = verdict.error_at.max(lexeme.shown_at);
                } else if lexeme.token == END {
                    let readings = threads.into_iter().map(Thread::into_reading);
                    verdict.readings.extend(readings);
                } else {
                    attempts.push((after, threads));
                }
            }
        }
        verdict.miscounts = self.miscounts.take();
        Some(verdict)
    }
}
