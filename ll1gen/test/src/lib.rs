//! Runs the cases of a grammar under `cargo test`.
//!
//! The cases of `sums.ll` are in `sums.lltest`. Each has a name, an input, and the tree or the errors that the input
//! must give:
//!
//! ```text
//! === one term
//! x
//! ---
//! sum
//!   "x"
//! ```
//!
//! [`cases!`] declares a test that runs them all. With `LL1GEN_UPDATE=1` in the environment, the test rewrites the
//! expectations in place of checking them, as `ll1gen test --update` does.

#![forbid(unsafe_code)]

mod case;
mod diff;
mod escapes;
mod file;
mod outcome;
mod parsers;
mod read;
mod suite;
mod write;

use std::path::Path;

pub use case::Case;
use ll1gen::tooling::{Run, Written, files, on_large_stack, render_all};
pub use outcome::Outcome;
use parsers::Parsers;
use suite::{Settings, Suite};

/// What the command line and the playground use. It can change in any release.
#[doc(hidden)]
pub mod tooling {
    pub use crate::diff::diff;
    pub use crate::file::{CaseFile, cases_path};
    pub use crate::parsers::Parsers;
    pub use crate::read::{Malformed, read};
    pub use crate::suite::{Report, Settings, Suite};
    pub use crate::write::with_new_case;
}

/// Declares a test that runs the cases of a grammar, whose path is relative to the package.
///
/// The test is named `cases`, unless a name comes first.
///
/// ```
/// ll1gen_test::cases!("expr.ll");
/// ll1gen_test::cases!(queries, "grammars/query.ll");
/// ```
#[macro_export]
macro_rules! cases {
    ($grammar:literal) => {
        $crate::cases!(cases, $grammar);
    };
    ($name:ident, $grammar:literal) => {
        #[test]
        fn $name() {
            $crate::check(::std::path::Path::new(::std::env!("CARGO_MANIFEST_DIR")).join($grammar));
        }
    };
}

/// Builds a grammar, and runs its cases. It skips those that are marked `@scanner`.
///
/// # Panics
/// If the grammar does not build, its cases cannot be read, or a case fails or has no expectation.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
/// std::fs::write("sums.lltest", "=== a sign needs a term\nx+\n---\nrejected\n")?;
/// ll1gen_test::check("sums.ll");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[track_caller]
pub fn check(grammar: impl AsRef<Path>) {
    let path = grammar.as_ref();
    conclude(on_large_stack(|| build_and_run(path)));
}

/// Runs the cases of a grammar with a parser of your own, such as the generated module with its scanner.
///
/// `parse` must start at [the case's rule](Case::start).
///
/// # Panics
/// If the cases cannot be read, or a case fails or has no expectation.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("sums.lltest", "=== two terms\nx+x\n---\naccepted\n")?;
/// # let sums = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
/// use ll1gen_test::Outcome;
///
/// ll1gen_test::check_with("sums.ll", |case| Outcome::of(&sums.parse_recovering(case.input())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[track_caller]
pub fn check_with(grammar: impl AsRef<Path>, mut parse: impl FnMut(&Case) -> Outcome) {
    conclude(run_cases(grammar.as_ref(), true, |case| Ok(parse(case))));
}

fn build_and_run(path: &Path) -> Result<String, String> {
    let root =
        files::read(path).map_err(|cause| format!("cannot read `{}`: {cause}", path.display()))?;
    let mut run = Run::default();
    let grammar = run.read(path, root, &files::read);
    let built = grammar.as_ref().and_then(|grammar| {
        run.diagnostics.check(grammar.require_patterns())?;
        let (_, built) = run.build(&Written::new(grammar))?;
        run.diagnostics.check(built.require_labels())?;
        Some(built)
    });
    let Some((grammar, built)) = grammar.zip(built) else {
        return Err(render_all(&run.diagnostics, &run.sources, false));
    };
    let mut parsers = Parsers::new(&run, &grammar, &built);
    run_cases(path, false, |case| parsers.outcome(case))
}

/// The report on a grammar's cases, which is an error unless they pass.
fn run_cases(
    grammar: &Path,
    has_scanner: bool,
    parse: impl FnMut(&Case) -> Result<Outcome, String>,
) -> Result<String, String> {
    let settings = Settings {
        updates: std::env::var_os("LL1GEN_UPDATE").is_some_and(|value| value == "1"),
        has_scanner,
        has_colour: false,
    };
    let report = Suite::open(grammar)?.run(settings, parse)?;
    let text = format!("{}{}", report.details, report.summary());
    if report.is_success() {
        return Ok(text);
    }
    Err(format!(
        "{text}\nto make these results the expected ones, run the test with LL1GEN_UPDATE=1"
    ))
}

#[track_caller]
fn conclude(report: Result<String, String>) {
    match report {
        Ok(text) => println!("{text}"),
        Err(text) => panic!("\n{text}"),
    }
}
