//! Runs or updates a file of cases, and reports on it.

use std::path::Path;

use ll1gen::tooling::printable;

use crate::case::Case;
use crate::file::{CaseFile, cases_path};
use crate::outcome::Outcome;
use crate::read::read;
use crate::write::with_expectations;

/// How to run some cases.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Whether a case that would fail gets a new expectation.
    pub updates: bool,
    /// Whether the cases that are marked `@scanner` can run.
    pub has_scanner: bool,
    /// Whether the report has colours for a terminal.
    pub has_colour: bool,
}

/// A file of cases, as it was read.
pub struct Suite {
    file: CaseFile,
    /// In the order of the file. There is at least one.
    pub cases: Vec<Case>,
}

/// What came of a run.
#[derive(Debug, Default)]
pub struct Report {
    /// Some lines for each case that has failed or been updated.
    pub details: String,
    passed: usize,
    failed: usize,
    updated: usize,
    skipped: usize,
}

impl Report {
    fn fail(&mut self, details: &str) {
        self.failed += 1;
        self.details += details;
        self.details += "\n";
    }

    /// Whether no case has failed.
    pub fn is_success(&self) -> bool {
        self.failed == 0
    }

    /// The counts, in one line.
    pub fn summary(&self) -> String {
        let mut summary = format!("{} passed, {} failed", self.passed, self.failed);
        if self.updated > 0 {
            summary += &format!(", {} updated", self.updated);
        }
        if self.skipped > 0 {
            summary += &format!(", {} skipped for lack of a scanner", self.skipped);
        }
        summary
    }
}

impl Suite {
    /// Reads the cases of a grammar.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed, or has no case.
    pub fn open(grammar: &Path) -> Result<Self, String> {
        let file = CaseFile::read(cases_path(grammar))?;
        let name = file.path.display();
        if file.bytes.is_none() {
            return Err(format!(
                "there is no file `{name}`; write a line `=== name` and an input there"
            ));
        }
        let cases = read(&file.text)
            .map_err(|fault| format!("{name}:{}: {}", fault.line, fault.message))?;
        if cases.is_empty() {
            return Err(format!("`{name}` has no case; start one with `=== name`"));
        }
        Ok(Self { file, cases })
    }

    /// Runs each case. `parse` gives its outcome, or the reason why it cannot run.
    ///
    /// # Errors
    /// If the updated file cannot be written.
    pub fn run(
        &self,
        settings: Settings,
        mut parse: impl FnMut(&Case) -> Result<Outcome, String>,
    ) -> Result<Report, String> {
        let mut report = Report::default();
        let mut changes = Vec::new();
        for case in &self.cases {
            if case.needs_scanner && !settings.has_scanner {
                report.skipped += 1;
                continue;
            }
            let heading = |verdict: &str| {
                let (path, line, name) = (self.file.path.display(), case.line, &case.name);
                printable(&format!("{path}:{line}: {name}: {verdict}")) + "\n"
            };
            let outcome = match parse(case) {
                Ok(outcome) => outcome,
                Err(reason) => {
                    report.fail(&heading(&reason));
                    continue;
                }
            };
            match case.failure(&outcome, settings.has_colour) {
                None => report.passed += 1,
                Some(diff) if settings.updates => {
                    report.details += &heading("updated");
                    // A changed result may be a regression, so it is shown.
                    report
                        .details
                        .extend(case.has_expectation().then(|| diff + "\n"));
                    changes.push((case, case.met_by(&outcome)));
                }
                Some(diff) if case.has_expectation() => report.fail(&(heading("failed") + &diff)),
                Some(diff) => report.fail(&(heading("no expectation") + &diff)),
            }
        }
        report.updated = changes.len();
        if !changes.is_empty() {
            self.file
                .replace(&with_expectations(&self.file.text, &changes))?;
        }
        Ok(report)
    }
}
