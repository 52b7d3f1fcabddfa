//! What every command starts with: reading its grammar, and reporting what is wrong with it.

use std::path::{Path, PathBuf};

use ll1gen::tooling::{
    Code, Diagnostic, Edit, Format, Grammar, Options, Run, Severity, Span, files, limits,
    render_all,
};
use serde_json::{Value, json};

use crate::arguments::{GrammarFile, Start};
use crate::console::{Console, Failure, Outcome, cannot};

pub struct Job<'a, 'c> {
    pub console: &'a mut Console<'c>,
    pub run: Run,
    pub is_json: bool,
}

impl<'a, 'c> Job<'a, 'c> {
    /// Starts a job by reading its grammar. The grammar may have errors, and is `None` if it could not be read at all.
    pub fn begin(
        console: &'a mut Console<'c>,
        file: &GrammarFile,
        options: Options,
        is_json: bool,
    ) -> Outcome<(Self, Option<Grammar>)> {
        let unreadable = |cause| Failure::Usage(cannot("read", &file.grammar, &cause));
        let mut run = Run::new(file.overrides.over(options));
        let grammar = if file.grammar == Path::new("-") {
            let bytes = console
                .read(&file.grammar, limits::SOURCE_BYTES as u64)
                .map_err(unreadable)?;
            run.read(&name_for(&bytes), ("-".into(), bytes), &files::read)
        } else {
            run.read(
                &file.grammar,
                files::read(&file.grammar).map_err(unreadable)?,
                &files::read,
            )
        };
        if let Some(note) = run.reading_note() {
            console.tell(&format!("{note}\n"));
        }
        Ok((
            Self {
                console,
                run,
                is_json,
            },
            grammar,
        ))
    }

    /// Like [`Self::begin`], but rejects a grammar that has an error.
    pub fn open(
        console: &'a mut Console<'c>,
        file: &GrammarFile,
        is_json: bool,
    ) -> Outcome<(Self, Grammar)> {
        let (mut job, grammar) = Self::begin(console, file, Options::default(), is_json)?;
        let grammar = job.require(grammar)?;
        Ok((job, grammar))
    }

    /// The result of a stage, if it gave one and nothing is wrong so far.
    pub fn require<T>(&mut self, result: Option<T>) -> Outcome<T> {
        result
            .filter(|_| self.run.is_clean())
            .ok_or_else(|| self.reject(None))
    }

    pub fn check<T>(&mut self, result: Result<T, Diagnostic>) -> Outcome<T> {
        let result = self.run.diagnostics.check(result);
        self.require(result)
    }

    /// Reports the diagnostics. A closed pipe does not hide that the grammar is rejected.
    pub fn reject(&mut self, least_k: Option<usize>) -> Failure {
        if self.is_json {
            let verdict =
                json!({ "ok": false, "least_k": least_k, "diagnostics": self.diagnostics() });
            writeln!(self.console.out, "{verdict}").unwrap_or_default();
        }
        self.draw_diagnostics();
        Failure::Rejected
    }

    /// Draws the diagnostics on standard error, unless the output is JSON.
    pub fn draw_diagnostics(&mut self) {
        if !self.is_json {
            self.console.tell(&render_all(
                &self.run.diagnostics,
                &self.run.sources,
                self.console.has_colour,
            ));
        }
    }

    pub fn diagnostics(&self) -> Value {
        let edit = |edit: &Edit| self.located(edit.span, json!({ "text": edit.text }));
        let describe = |diagnostic: &Diagnostic| {
            let facts = json!({
                "code": diagnostic.code.name(),
                "severity": diagnostic.severity.name(),
                "message": diagnostic.message,
                "examples": diagnostic.examples,
                "trees": diagnostic.trees,
                "notes": diagnostic.notes,
                "help": diagnostic.help,
                "edits": diagnostic.edits.iter().map(edit).collect::<Value>(),
            });
            self.located(diagnostic.span(), facts)
        };
        self.run
            .diagnostics
            .sorted()
            .into_iter()
            .map(describe)
            .collect()
    }

    /// A JSON object with a place in the grammar added to it.
    pub fn located(&self, span: Span, mut object: Value) -> Value {
        let sources = &self.run.sources;
        object["file"] = sources.file(span).path.to_string_lossy().into();
        for (prefix, at) in [("", span), ("end_", span.after())] {
            let (line, column) = sources.locate(at);
            object[format!("{prefix}line")] = line.into();
            object[format!("{prefix}column")] = column.into();
        }
        object
    }

    /// Writes a command's result to a file or to standard output, but never over the grammar.
    pub fn write(&mut self, path: Option<&Path>, text: &str) -> Outcome {
        let mut sources = self
            .run
            .sources
            .files
            .iter()
            .filter_map(|file| file.path.canonicalize().ok());
        if let Some(path) = path.filter(|path| {
            path.canonicalize()
                .is_ok_and(|path| sources.any(|source| source == path))
        }) {
            return Err(Failure::Usage(format!(
                "`{}` is the grammar itself; choose another output",
                path.display()
            )));
        }
        self.console.write(path, text)
    }

    /// Refuses a grammar with guards, for a command that works on productions alone.
    pub fn refuse_guards(&mut self, grammar: &Grammar, command: &str) -> Outcome {
        self.check(grammar.first_guard.map_or(Ok(()), |span| {
            let error = Diagnostic::new(
                Code::Unsupported,
                span,
                format!("`{command}` cannot take guards"),
            );
            Err(error.help("`check`, `parse`, `trace`, `sample` and `report` can"))
        }))
    }

    /// Says that what a command shows is worked out without the grammar's guards.
    pub fn warn_of_guards(&mut self, grammar: &Grammar) {
        if let Some(span) = grammar.first_guard {
            let message = "sets, tables and diagrams leave guards out, and so allow more than the parser does";
            let warning = Diagnostic::new(Code::Unsupported, span, message);
            self.run.diagnostics.push(Diagnostic {
                severity: Severity::Warning,
                ..warning
            });
        }
    }
}

/// A name for a grammar from standard input, which has no extension to tell its format.
pub fn name_for(bytes: &[u8]) -> PathBuf {
    let text = files::decode(bytes.to_vec()).unwrap_or_default();
    let is_bnf = Format::of("stdin".as_ref(), &text) == Some(Format::Bnf);
    if is_bnf { "stdin.bnf" } else { "stdin.ll" }.into()
}

impl Start {
    /// The index of the entry point that `--start` names. If that rule is not an entry point, it becomes the only one.
    pub fn entry(&self, grammar: &mut Grammar) -> Outcome<usize> {
        let named = self.start.as_ref().map(|name| grammar.start_at(name));
        named.unwrap_or(Ok(0)).map_err(Failure::Usage)
    }
}
