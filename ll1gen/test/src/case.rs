//! One case of a `.lltest` file.

use std::ops::Range;

use crate::diff::diff;
use crate::outcome::{Outcome, is_verdict};

/// An input, with what it is expected to give.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # let sums = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
/// std::fs::write("sums.lltest", "=== two terms @start(sum)\nx+x\n---\naccepted\n")?;
/// ll1gen_test::check_with("sums.ll", |case| {
///     assert_eq!((case.name(), case.start(), case.input()), ("two terms", Some("sum"), "x+x"));
///     ll1gen_test::Outcome::of(&sums.parse_recovering(case.input()))
/// });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub(crate) name: String,
    pub(crate) line: usize,
    pub(crate) start: Option<String>,
    pub(crate) needs_scanner: bool,
    pub(crate) input: String,
    /// The lines of the expectation, without comments, blank lines and trailing white space.
    pub(crate) expected: Vec<String>,
    pub(crate) slot: Slot,
}

/// The place of a case's expectation in its file, with what it takes to write another there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slot {
    /// The bytes from the start of the expectation's first line to the end of its last line, with that line's end.
    pub bytes: Range<usize>,
    /// The comments among those lines.
    pub comments: Vec<String>,
    /// The line of dashes, if the case has none yet.
    pub missing_separator: Option<String>,
    /// How the case's first line ends.
    pub line_end: &'static str,
}

impl Case {
    /// The name after the `===`. See [`Case`] for an example.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rule that `@start` names, or `None` for the grammar's first entry point. See [`Case`] for an example.
    pub fn start(&self) -> Option<&str> {
        self.start.as_deref()
    }

    /// The text to parse. See [`Case`] for an example.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// The number of the line with the name, counted from 1.
    #[doc(hidden)]
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether it is marked `@scanner`.
    #[doc(hidden)]
    pub fn needs_scanner(&self) -> bool {
        self.needs_scanner
    }

    /// Whether any lines follow its input.
    #[doc(hidden)]
    pub fn has_expectation(&self) -> bool {
        !self.expected.is_empty()
    }

    /// The expectation that an outcome would meet. If the case expects only a verdict, that is a verdict too.
    pub(crate) fn met_by(&self, outcome: &Outcome) -> Vec<String> {
        if is_verdict(&self.expected) {
            return outcome.verdict().lines;
        }
        outcome.lines.clone()
    }

    /// A diff, unless an outcome meets the expectation.
    #[doc(hidden)]
    pub fn failure(&self, outcome: &Outcome, has_colour: bool) -> Option<String> {
        let actual = self.met_by(outcome);
        // Errors say more than the verdict `rejected`.
        let shown = if outcome.is_accepted {
            &actual
        } else {
            &outcome.lines
        };
        (actual != self.expected).then(|| diff(&self.expected, shown, has_colour))
    }
}
