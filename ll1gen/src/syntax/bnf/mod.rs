//! Reads the `.bnf` notation into the declarations that the same grammar would have in a `.ll` file.
//!
//! The *literal* reading is a rule a line, with white space between its symbols. People type much else:
//!
//! ```text
//! 1. S->aSb|ab;    # pairs        is        S -> a S b | a b
//! ```
//!
//! Each step below handles one such habit. It leaves the literal reading only on evidence from the file
//! itself, since almost any sign can be a terminal, and it warns where the evidence allows two readings.

mod brackets;
mod clean;
mod comments;
mod empty;
mod endings;
mod items;
mod lines;
mod names;
mod ranges;
mod rules;
mod show;
mod spacing;
mod words;

use clean::Clean;
use words::{Sort, Word};

use super::ast::Item;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;

/// What the symbols of a `.bnf` file are. By default the file itself must show that.
///
/// ```
/// use ll1gen::{Builder, Symbols};
///
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// std::fs::write("pairs.bnf", "S -> ab | cd")?;
/// assert!(Builder::new().symbols(Symbols::Words).generate("pairs.bnf")?.contains("Ab,"));
/// assert!(!Builder::new().symbols(Symbols::Letters).generate("pairs.bnf")?.contains("Ab,"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbols {
    /// White space parts them, and nothing else does.
    Words,
    /// Each character is one, apart from the names of rules and what is in quotes.
    Letters,
}

/// What a `.bnf` file has besides its grammar.
#[derive(Clone, Debug, Default)]
pub struct Typed {
    /// The grammar as it was read, a rule a line, unless that is its literal reading.
    pub reading: Option<String>,
    /// Its titles and comments, without their marks.
    pub comments: Vec<(Span, String)>,
    /// The words of its rules, in order.
    pub words: Vec<TypedWord>,
}

/// A word of a `.bnf` file, as it was understood.
#[derive(Clone, Debug)]
pub struct TypedWord {
    /// With its quotes or angle brackets.
    pub span: Span,
    /// Without them.
    pub text: String,
    /// What it is.
    pub role: Role,
}

/// What a word of a `.bnf` file is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The name before an arrow.
    Head,
    /// A use of a rule.
    Name,
    /// A terminal.
    Terminal,
    /// A bar, a sign of EBNF, or a word for the empty text.
    Sign,
}

pub(super) fn read(
    text: &str,
    file: u32,
    symbols: Option<Symbols>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Item>, Typed) {
    let clean = Clean::new(text, file);
    let mut reader = BnfReader {
        is_literal: clean.text == text,
        clean: &clean,
        comments: Vec::new(),
        diagnostics,
    };
    let mut lines = lines::read(&mut reader);
    comments::strip(&mut lines, &mut reader);
    let mut rules = rules::join(lines, &mut reader);
    endings::strip(&mut rules, &mut reader);
    empty::mark(&mut rules, &mut reader);
    ranges::fill(&mut rules, &mut reader);
    brackets::mark(&mut rules, &mut reader);
    spacing::separate(&mut rules, symbols, &mut reader);
    endings::strip_end_marker(&mut rules, &mut reader);
    names::resolve(&mut rules, &mut reader);
    let items = items::build(&rules, &mut reader);
    reader.comments.sort();
    let typed = Typed {
        reading: (!reader.is_literal).then(|| show::grammar(&items)),
        comments: reader.comments,
        words: rules
            .iter()
            .flat_map(|rule| typed_words(rule, &clean))
            .collect(),
    };
    (items, typed)
}

fn typed_words<'a>(
    rule: &'a rules::Definition,
    clean: &'a Clean,
) -> impl Iterator<Item = TypedWord> + 'a {
    let role = |word: &Word| match word.sort {
        Sort::Name => Role::Name,
        Sort::Bare | Sort::Quoted | Sort::Angled => Role::Terminal,
        Sort::Bar | Sort::Empty | Sort::Meta => Role::Sign,
    };
    let body = rule.words.iter().map(move |word| (word, role(word)));
    let words = [(&rule.head, Role::Head)].into_iter().chain(body);
    words.map(|(word, role)| TypedWord {
        span: clean.span(word.range.clone()),
        text: word.text.clone(),
        role,
    })
}

/// Whether a text has a rule with an arrow that `.ll` files do not have.
pub(super) fn has_arrow(text: &str) -> bool {
    lines::first_arrow(&Clean::new(text, 0).text).is_some_and(|arrow| arrow != "=")
}

/// What the steps share. Their ranges are in the clean text.
struct BnfReader<'a> {
    clean: &'a Clean,
    is_literal: bool,
    comments: Vec<(Span, String)>,
    diagnostics: &'a mut Diagnostics,
}

impl BnfReader<'_> {
    fn error(&mut self, range: std::ops::Range<usize>, message: &str, help: &str) {
        let error = Diagnostic::new(Code::Syntax, self.clean.span(range), message);
        self.diagnostics.push(error.help(help));
    }

    /// Says that something can be read in two ways.
    fn warn(&mut self, range: std::ops::Range<usize>, message: &str, help: &str) {
        let warning = Diagnostic::new(Code::Reading, self.clean.span(range), message);
        self.diagnostics.push(warning.help(help));
    }

    fn add_comment(&mut self, range: std::ops::Range<usize>) {
        let text = self.clean.text[range.clone()].trim();
        let text = text.trim_start_matches(['/', '#', '%', ';', '-', '(', '*']);
        let text = text.trim_end_matches("*/").trim_end_matches("*)");
        for line in text.trim().lines() {
            self.comments
                .push((self.clean.span(range.clone()), line.to_string()));
        }
    }
}
