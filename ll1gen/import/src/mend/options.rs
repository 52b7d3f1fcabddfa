//! Finds the options that a grammar needs, by building it.

use ll1gen::tooling::{Code, Diagnostic, Options, Progress, Run, Severity, Written};

use crate::model::Document;
use crate::source::Original;
use crate::write::{Output, write};

const FIRST: (&str, &str) = ("ambiguity", "first");
const ANY: (&str, &str) = ("lookahead", "any");

/// A grammar's text, and what its build came to.
pub struct Settled {
    output: Output,
    /// Why it does not build.
    errors: Vec<Diagnostic>,
    /// A warning that is due because order chooses between trees.
    caveat: Option<Diagnostic>,
    /// Whether it gets as far as a lexer.
    pub has_lexer: bool,
}

/// A grammar, and what building it showed.
struct Trial {
    output: Output,
    errors: Vec<Diagnostic>,
    has_lexer: bool,
    has_idle_ties: bool,
    is_unbounded: bool,
    /// Whether it was searched for a sentence with two trees, and one was found.
    is_ambiguous: bool,
}

/// What else is done with a grammar that builds.
#[derive(Clone, Copy, PartialEq)]
enum Search {
    None,
    ForAmbiguity,
}

/// Starts with all that the original's tool does, and takes away what makes no difference.
pub(super) fn settle(mut document: Document, progress: &Progress) -> Settled {
    document.options.insert(0, FIRST);
    let most = try_build(&document, Search::ForAmbiguity, progress);
    if most.has_idle_ties {
        document.options.retain(|&(name, _)| name != "ties");
    }
    // A grammar that is ambiguous needs the option, and a large one takes seconds to build again.
    if most.errors.is_empty() && !most.is_ambiguous {
        let mut fewer = document.clone();
        fewer.options.splice(..1, most.is_unbounded.then_some(ANY));
        if try_build(&fewer, Search::None, progress).errors.is_empty() {
            document = fewer;
        }
    }
    let located = |mut error: Diagnostic| {
        error.labels = vec![(
            most.output.origin(error.span().start as usize),
            String::new(),
        )];
        error
    };
    Settled {
        output: write(&document),
        errors: most.errors.iter().cloned().map(located).collect(),
        caveat: document
            .if_ambiguous
            .filter(|_| document.options.contains(&FIRST)),
        has_lexer: most.has_lexer,
    }
}

/// Whether the tables alone can parse a grammar.
pub(super) fn is_deterministic(mut document: Document, progress: &Progress) -> bool {
    // A build with the option is much the faster way to learn that they cannot.
    document.options.push(FIRST);
    if try_build(&document, Search::None, progress).is_unbounded {
        return false;
    }
    document.options.pop();
    try_build(&document, Search::None, progress)
        .errors
        .is_empty()
}

fn try_build(document: &Document, search: Search, progress: &Progress) -> Trial {
    let output = write(document);
    let mut run = Run::new(Options {
        advises: false,
        ..Options::default()
    });
    let grammar = run.read_text("imported.ll", output.text.as_str());
    let mut trial = Trial {
        output,
        errors: Vec::new(),
        has_lexer: false,
        has_idle_ties: false,
        is_unbounded: false,
        is_ambiguous: false,
    };
    if let Some(grammar) = grammar {
        let mut written = Written::new(&grammar);
        written.progress = progress.clone();
        if let Some(scanner) = run.scan(&written) {
            (trial.has_lexer, trial.has_idle_ties) = (true, !scanner.order_matters);
            match run.try_parser(&written, &scanner) {
                Ok(built) => {
                    trial.is_unbounded = built.has_forks();
                    trial.is_ambiguous =
                        search == Search::ForAmbiguity && built.finds_ambiguity(&grammar);
                }
                Err(diagnostics) => run.diagnostics = diagnostics,
            }
        }
    }
    let diagnostics = run.diagnostics.sorted().into_iter();
    trial.errors = diagnostics
        .filter(|found| found.is_error())
        .cloned()
        .collect();
    trial
}

impl Settled {
    /// The text. If it does not build, that is a warning: the text is what the user needs to mend it.
    pub fn report(self, original: &mut Original<'_>) -> String {
        self.caveat
            .into_iter()
            .for_each(|warning| original.diagnostics.push(warning));
        for error in self.errors {
            original.diagnostics.push(Diagnostic {
                severity: Severity::Warning,
                code: Code::Inexact,
                message: format!("the result does not build yet: {}", error.message),
                ..error
            });
        }
        self.output.formatted()
    }
}
