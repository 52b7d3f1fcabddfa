//! Checks grammars in two steps: their syntax and names at once, and their parsers on the worker.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Grammar, Interrupt, Run, Written, files as disk};
use serde_json::Value;

use super::files::{Files, Origin, identity};
use crate::findings::{self, Finding};
use crate::protocol::{Client, Level};
use crate::worker::Worker;

pub struct Checks {
    pub worker: Worker<Run>,
    /// The latest results, by the path of each grammar's root file.
    checked: BTreeMap<PathBuf, Checked>,
    /// The files of which the client shows diagnostics.
    shown: BTreeSet<PathBuf>,
}

#[derive(Default)]
struct Checked {
    /// The grammar of the last text that had no syntax error.
    grammar: Option<Grammar>,
    findings: Vec<(PathBuf, Finding)>,
}

impl Checks {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            worker: Worker::start()?,
            checked: BTreeMap::new(),
            shown: BTreeSet::new(),
        })
    }

    /// Drops the slow checks that a change of a file makes useless.
    pub fn cancel(&mut self, files: &Files, changed: &Path) {
        for root in files.roots(changed) {
            self.worker.cancel(root);
        }
    }

    /// Checks each grammar that has an open file, if the grammar is new or one of its files is in `changed`.
    pub fn update(&mut self, files: &Files, changed: &BTreeSet<PathBuf>, client: &Client) {
        let open = files.0.iter().filter(|(_, file)| file.is_open());
        let roots = BTreeSet::from_iter(open.flat_map(|(path, _)| files.roots(path)));
        let mut affected = BTreeSet::new();
        self.checked.retain(|root, checked| {
            let is_wanted = roots.contains(root.as_path());
            if !is_wanted {
                self.worker.cancel(root);
                affected.extend(checked.findings.iter().map(|(path, _)| path.clone()));
            }
            is_wanted
        });
        for root in roots {
            let parts = files.imported_by(root);
            if !self.checked.contains_key(root) || parts.iter().any(|&part| changed.contains(part))
            {
                affected.extend(self.read(files, root));
            }
        }
        self.publish(files, affected, client);
    }

    /// The first step of a check: reads a grammar and resolves its names. Returns the files whose
    /// diagnostics may have changed.
    fn read(&mut self, files: &Files, root: &Path) -> BTreeSet<PathBuf> {
        let read_file = |path: &Path| {
            let path = identity(path);
            match files.0.get(&path).filter(|file| file.is_open()) {
                Some(file) => Ok((path, file.text.clone().into_bytes())),
                // Reading a pipe or a device could block the server.
                None if path.exists() && !path.is_file() => Err(io::Error::other("it is no file")),
                None => disk::read(&path),
            }
        };
        let mut run = Run::default();
        let grammar = read_file(root)
            .ok()
            .and_then(|own| run.read(root, own, &read_file));
        let affected = self.record(files, root, &run);
        self.worker.cancel(root);
        if let Some(grammar) = grammar {
            self.checked.entry(root.into()).or_default().grammar = Some(grammar.clone());
            self.worker
                .begin(root, move |interrupt| build(run, &grammar, interrupt));
        }
        affected
    }

    /// Publishes the diagnostics of a build that the worker has finished. `run` is `None` if the build panicked.
    pub fn finished(&mut self, files: &Files, root: &Path, run: Option<Run>, client: &Client) {
        let Some(run) = run else {
            let message = format!("ll1gen failed on {}, which is a bug.", root.display());
            return client.show(Level::Error, &message);
        };
        let affected = self.record(files, root, &run);
        self.publish(files, affected, client);
    }

    fn record(&mut self, files: &Files, root: &Path, run: &Run) -> BTreeSet<PathBuf> {
        let found = findings::of_run(run, &|path| files.address(&identity(path))).into_iter();
        let found = found.map(|(path, finding)| (identity(&path), finding));
        let checked = self.checked.entry(root.into()).or_default();
        let old = std::mem::replace(&mut checked.findings, found.collect());
        let parts = run.sources.files.iter().map(|file| identity(&file.path));
        old.into_iter().map(|(path, _)| path).chain(parts).collect()
    }

    fn publish(&mut self, files: &Files, affected: BTreeSet<PathBuf>, client: &Client) {
        for path in affected {
            let findings = self.findings(&path).into_iter();
            let diagnostics = Vec::from_iter(findings.map(|own| own.diagnostic.clone()));
            let version = match files.0.get(&path).map(|file| &file.origin) {
                Some(Origin::Open { version, .. }) => Some(version),
                _ => None,
            };
            let was_shown = self.shown.remove(&path);
            if !diagnostics.is_empty() {
                self.shown.insert(path.clone());
            } else if !was_shown && version.is_none() {
                continue;
            }
            client.publish(
                &files.address(&path),
                version.unwrap_or(&Value::Null),
                diagnostics,
            );
        }
    }

    /// The diagnostics of a file from all the grammars that it is a part of, without duplicates.
    pub fn findings(&self, path: &Path) -> Vec<&Finding> {
        let mut distinct: Vec<&Finding> = Vec::new();
        for (own, finding) in self.checked.values().flat_map(|checked| &checked.findings) {
            if own == path
                && distinct
                    .iter()
                    .all(|seen| seen.diagnostic != finding.diagnostic)
            {
                distinct.push(finding);
            }
        }
        distinct
    }

    /// A grammar that a file is a part of.
    pub fn grammar(&self, files: &Files, path: &Path) -> Option<&Grammar> {
        let mut roots = files.roots(path).into_iter();
        roots.find_map(|root| self.checked.get(root)?.grammar.as_ref())
    }
}

/// The second step of a check, which runs on the worker: builds the lexer and the parser.
fn build(mut run: Run, grammar: &Grammar, interrupt: &Interrupt) -> Run {
    let mut written = Written::new(grammar);
    written.interrupt = interrupt.clone();
    run.check(&written);
    run
}
