//! `ll1gen test`.

use std::path::{Path, PathBuf};

use ll1gen::tooling::files::decode;
use ll1gen::tooling::{Built, Grammar, Scanner, Sources, Written, printable};
use ll1gen_test::tooling::{Parsers, Settings, Suite, cases_path};

use crate::arguments::Test;
use crate::console::{Console, Failure, Outcome};
use crate::coverage::{Examples, Kind, Part, Tracker};
use crate::job::Job;
use crate::show::example;

/// The most characters of the grammar that are quoted for a part.
const MAX_EXCERPT: usize = 60;

pub fn run(arguments: &Test, console: &mut Console<'_>) -> Outcome {
    let path = &arguments.file.grammar;
    if path == Path::new("-") {
        return Err(Failure::Usage(
            "`test` needs a grammar in a file, since its cases lie beside it".into(),
        ));
    }
    let (mut job, grammar) = Job::open(console, &arguments.file, false)?;
    job.check(grammar.require_patterns().map_err(|error| {
        error.note("`ll1gen_test::check_with` runs the cases under `cargo test`, with a lexer or scanner of your own")
    }))?;
    let built = job.run.build(&Written::new(&grammar));
    let (scanner, built) = job.require(built)?;
    job.check(built.require_labels())?;
    if grammar.externals().next().is_some() {
        job.console.tell("note: the grammar's scanner cannot run here, so its external tokens are read by their patterns\n");
    }

    let has_only_files = !arguments.inputs.is_empty() && !cases_path(path).exists();
    let suite = (!has_only_files)
        .then(|| Suite::open(path))
        .transpose()
        .map_err(Failure::Usage)?;
    let mut parsers = Parsers::new(&job.run, &grammar, &built);
    let mut verdict = Ok(());
    if let Some(suite) = &suite {
        let settings = Settings {
            updates: arguments.update,
            has_scanner: false,
            has_colour: job.console.has_colour,
        };
        let report = suite
            .run(settings, |case| parsers.outcome(case))
            .map_err(Failure::Usage)?;
        job.console.tell(&report.details);
        let printed = writeln!(job.console.out, "{}", report.summary());
        verdict = if report.is_success() {
            printed.map_err(Failure::from)
        } else {
            Err(Failure::Rejected)
        };
    }
    if arguments.coverage {
        let tracker = Tracker::new(&grammar, &built.tables);
        let mut coverage = Coverage {
            console: job.console,
            is_used: vec![false; tracker.parts().len()],
            tracker,
            parsers,
        };
        for case in suite
            .iter()
            .flat_map(|suite| &suite.cases)
            .filter(|case| !case.needs_scanner())
        {
            let name = format!("{}:{}", cases_path(path).display(), case.line());
            coverage.add(&name, case.start(), case.input());
        }
        coverage.add_files(&arguments.inputs)?;
        verdict = verdict.and(coverage.report(&job.run.sources, &grammar, scanner, &built));
    }
    verdict
}

struct Coverage<'a, 'c> {
    console: &'a mut Console<'c>,
    parsers: Parsers<'a>,
    tracker: Tracker<'a>,
    is_used: Vec<bool>,
}

impl Coverage<'_, '_> {
    /// Counts the parts that a text uses. If it has an error, that is returned with its place instead.
    fn add(&mut self, name: &str, start: Option<&str>, text: &str) -> Option<String> {
        let parsed = self.parsers.starting_at(start).ok()?.parse_recovering(text);
        match self.tracker.used_by(&parsed) {
            Ok(own) => self
                .is_used
                .iter_mut()
                .zip(own)
                .for_each(|(all, own)| *all |= own),
            Err(Some(error)) => {
                let (line, column) = (error.line(), error.column());
                return Some(format!("{name}:{line}:{column}: {}", error.message()));
            }
            Err(None) => {
                let fault = format!(
                    "{name}: its tree could not be matched with the grammar within the limit"
                );
                self.console.tell(&warning(&fault));
            }
        }
        None
    }

    /// Counts some files, and all files under some folders. In a folder, it passes over hidden names and links to folders.
    fn add_files(&mut self, paths: &[PathBuf]) -> Outcome {
        let mut open = Vec::from_iter(paths.iter().rev().cloned());
        while let Some(path) = open.pop() {
            let listed = if path.is_dir() {
                entries(&path)
            } else {
                self.add_file(&path).map(|()| Vec::new())
            };
            open.extend(
                listed.map_err(|cause| self.console.report_file_error("read", &path, &cause))?,
            );
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path) -> std::io::Result<()> {
        let name = path.to_string_lossy();
        let fault = match decode(self.console.read(path, u32::MAX.into())?) {
            Ok(text) => self.add(&name, None, &text),
            Err(fault) => Some(format!("{name}: {}", fault.message)),
        };
        fault
            .into_iter()
            .for_each(|fault| self.console.tell(&warning(&fault)));
        Ok(())
    }

    fn report(
        &mut self,
        sources: &Sources,
        grammar: &Grammar,
        scanner: Scanner,
        built: &Built,
    ) -> Outcome {
        let ordered = grammar.with_ordered_clauses();
        let written = Written::new(&ordered);
        let mut examples = Examples::new(&written, scanner, built);
        let mut unused =
            Vec::from_iter((0..self.is_used.len()).filter(|&index| !self.is_used[index]));
        unused.sort_by_key(|&index| self.tracker.parts()[index]);
        for &index in &unused {
            let finding = describe(self.tracker.parts()[index], sources, grammar);
            let text = match examples.find(&mut self.tracker, index) {
                Some((0, text)) => format!("{finding}; this would:\n{}", example::block(&text)),
                Some((entry, text)) => {
                    let start = printable(&grammar.rules[grammar.entries[entry]].name);
                    format!(
                        "{finding}; with @start({start}), this would:\n{}",
                        example::block(&text)
                    )
                }
                None => format!("{finding}, and no sentence was found that would\n"),
            };
            self.console.out.write_all(text.as_bytes())?;
        }
        let (used, all) = (self.is_used.len() - unused.len(), self.is_used.len());
        Ok(writeln!(
            self.console.out,
            "coverage: {used} of {all} alternatives, options and tokens"
        )?)
    }
}

fn warning(fault: &str) -> String {
    format!("warning: {}; this text is not counted\n", printable(fault))
}

/// The files and folders in a folder, last first.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if !is_hidden && (entry.file_type()?.is_dir() || entry.path().is_file()) {
            paths.push(entry.path());
        }
    }
    paths.sort_by(|a, b| b.cmp(a));
    Ok(paths)
}

fn describe(part: Part, sources: &Sources, grammar: &Grammar) -> String {
    let mut excerpt = Vec::from_iter(sources.text(part.span).split_whitespace()).join(" ");
    if let Some((end, _)) = excerpt.char_indices().nth(MAX_EXCERPT) {
        excerpt.replace_range(end.., "...");
    }
    let finding = match part.kind {
        Kind::Alternative if excerpt.is_empty() => "nothing uses the empty alternative".into(),
        Kind::Alternative => format!("nothing uses the alternative `{excerpt}`"),
        Kind::Present => format!("nothing uses the option `{excerpt}`"),
        Kind::Absent => format!("nothing leaves out the option `{excerpt}`"),
        Kind::Token(token) => format!("nothing uses the token `{}`", grammar.token_text(token)),
    };
    let (line, column) = sources.locate(part.span);
    printable(&format!(
        "{}:{line}:{column}: {finding}",
        sources.file(part.span).path.display()
    ))
}
