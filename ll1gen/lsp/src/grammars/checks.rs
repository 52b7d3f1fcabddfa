//! Checks grammars in two steps: their syntax and names at once, and their parsers on the worker.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Grammar, Interrupt, Run, Written};

use super::files::Files;
use crate::disk;
use crate::findings::{self, Finding};
use crate::protocol::{Client, Level};
use crate::worker::Worker;

pub struct Checks {
    pub worker: Worker<Run>,
    /// The latest results, by the path of each grammar's root file.
    checked: BTreeMap<PathBuf, Checked>,
    /// The files of which the client shows diagnostics, each with the address that they were sent to.
    shown: BTreeMap<PathBuf, String>,
}

#[derive(Default)]
struct Checked {
    /// The grammar of the last text that had no syntax error.
    grammar: Option<Grammar>,
    findings: Vec<(PathBuf, Finding)>,
    /// Whether only the syntax was checked.
    is_partial: bool,
    /// The keys of its files.
    parts: BTreeSet<PathBuf>,
}

impl Checks {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            worker: Worker::start()?,
            checked: BTreeMap::new(),
            shown: BTreeMap::new(),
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
                affected.append(&mut checked.parts);
            }
            is_wanted
        });
        for root in roots {
            let parts = files.imported_by(root);
            let is_current = self
                .checked
                .get(root)
                .is_some_and(|checked| checked.is_partial == files.is_partial(root));
            if !is_current || parts.iter().any(|&part| changed.contains(part)) {
                affected.extend(self.read(files, root, client));
            }
        }
        self.publish(files, affected, client);
    }

    /// The first step of a check: reads a grammar and resolves its names. Returns the files whose
    /// diagnostics may have changed.
    fn read(&mut self, files: &Files, root: &Path, client: &Client) -> BTreeSet<PathBuf> {
        let is_partial = files.is_partial(root);
        let mut run = Run::default();
        let grammar = if is_partial {
            check_syntax(&mut run, files, root);
            None
        } else {
            read_grammar(&mut run, files, root)
        };
        self.checked.entry(root.into()).or_default().is_partial = is_partial;
        let affected = self.record(files, root, &run, client);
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
            let message = format!("ll1gen failed on {}, which is a bug.", files.address(root));
            return client.show(Level::Error, &message);
        };
        let affected = self.record(files, root, &run, client);
        self.publish(files, affected, client);
    }

    fn record(
        &mut self,
        files: &Files,
        root: &Path,
        run: &Run,
        client: &Client,
    ) -> BTreeSet<PathBuf> {
        // A second view of a file has a key that its path does not lead to.
        let root_path = files.0.get(root).map(|file| file.location.path.as_path());
        let key_of = |path: &Path| match root_path == Some(path) {
            true => root.to_path_buf(),
            false => disk::identity(path),
        };
        let address_of = |path: &Path| files.address(&key_of(path));
        let found = findings::of_run(run, &client.capabilities, &address_of).into_iter();
        let checked = self.checked.entry(root.into()).or_default();
        checked.findings = found.map(|(path, own)| (key_of(&path), own)).collect();
        let parts = run.sources.files.iter().map(|file| key_of(&file.path));
        let old_parts = std::mem::replace(&mut checked.parts, parts.collect());
        &old_parts | &checked.parts
    }

    fn publish(&mut self, files: &Files, affected: BTreeSet<PathBuf>, client: &Client) {
        // These go last, since an address that is cleared for one file may now belong to another.
        let mut latest = Vec::new();
        for path in affected {
            let findings = self.findings(&path).into_iter();
            let diagnostics = Vec::from_iter(findings.map(|own| own.diagnostic.clone()));
            let address = files.address(&path);
            let is_open = files.0.get(&path).is_some_and(|file| file.is_open());
            let is_sent = is_open || !diagnostics.is_empty();
            // The client may have opened the file under another address than the server chose for it.
            let old_address = self.shown.remove(&path);
            if let Some(old) = old_address.filter(|old| !is_sent || *old != address) {
                client.publish(&old, Vec::new());
            }
            if !diagnostics.is_empty() {
                self.shown.insert(path, address.clone());
            }
            if is_sent {
                latest.push((address, diagnostics));
            }
        }
        for (address, diagnostics) in latest {
            client.publish(&address, diagnostics);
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

/// Reads a grammar from the open documents and from the disk.
fn read_grammar(run: &mut Run, files: &Files, root: &Path) -> Option<Grammar> {
    let read_key = |key: PathBuf| match files.0.get(&key).filter(|file| file.is_open()) {
        Some(file) => Ok((key, file.text.clone().into_bytes())),
        None if key.is_relative() => Err(io::Error::other("it is not open")),
        // Reading a pipe or a device could block the server.
        None if key.exists() && !key.is_file() => Err(io::Error::other("it is no file")),
        None => ll1gen::tooling::files::read(&key).map(|(_, bytes)| (key, bytes)),
    };
    let path = &files.0.get(root)?.location.path;
    let own = read_key(root.into()).ok()?;
    run.read(path, own, &|path| read_key(disk::identity(path)))
}

/// Checks each file of a grammar by itself. Any other error might be mended by a file that the server cannot see.
fn check_syntax(run: &mut Run, files: &Files, root: &Path) {
    let parts = files.imported_by(root).into_iter();
    for file in parts.filter_map(|key| files.0.get(key)) {
        run.check_syntax(&file.location.path, file.text.clone().into_bytes());
    }
}

/// The second step of a check, which runs on the worker: builds the lexer and the parser.
fn build(mut run: Run, grammar: &Grammar, interrupt: &Interrupt) -> Run {
    let mut written = Written::new(grammar);
    written.interrupt = interrupt.clone();
    run.check(&written);
    run
}
