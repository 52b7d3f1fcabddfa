//! Serves `.ll` and `.bnf` files.

mod checks;
pub mod colours;
mod completion;
mod file;
mod files;
mod hover;
mod index;
mod navigation;
mod outline;
mod presentation;
mod rename;
mod request;
mod scope;
mod search;

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use crossbeam_channel::Receiver;
use ll1gen::tooling::{Run, nearest};
use serde_json::{Value, json};

use crate::findings::{self, Finding};
use crate::protocol::{Capabilities, Client};
use crate::server::{Document, Refusal, Service};
use crate::worker::Done;
use checks::Checks;
use files::Files;
use index::Space;
use request::{Answer, Request};
use search::Search;

/// The requests whose answers would be wrong without an importer that has only just appeared on disk.
const NEED_ALL_IMPORTERS: [&str; 4] = [
    "textDocument/definition",
    "textDocument/prepareRename",
    "textDocument/references",
    "textDocument/rename",
];

pub struct GrammarServer {
    client: Rc<Client>,
    files: Files,
    search: Search,
    checks: Checks,
    /// The files that have changed since the last check.
    changed: BTreeSet<PathBuf>,
}

impl GrammarServer {
    pub fn new(client: Rc<Client>) -> io::Result<Self> {
        let mut server = Self {
            client,
            files: Files::default(),
            search: Search::new(),
            checks: Checks::new()?,
            changed: BTreeSet::new(),
        };
        server.look_at_disk(true);
        Ok(server)
    }

    /// Takes in the changes of the known files, and with `searches` also the importers that are new.
    fn look_at_disk(&mut self, searches: bool) {
        let mut changed = self.files.refresh();
        if searches {
            let workspace = self.client.folders();
            changed.extend(self.search.everywhere(&mut self.files, &workspace));
        }
        for path in changed {
            self.note_change(path);
        }
    }

    fn note_change(&mut self, path: PathBuf) {
        self.checks.cancel(&self.files, &path);
        self.changed.insert(path);
    }

    fn quick_fixes(&self, request: &Request<'_>) -> Answer {
        let span = request.positions.span(&request.params["range"]);
        let span = span.ok_or(Refusal::BadParameters)?;
        let found = self.checks.findings(request.path);
        let undefined = found
            .iter()
            .filter(|own| own.diagnostic["code"] == "undefined");
        let respelt = Vec::from_iter(undefined.filter_map(|finding| respelling(request, finding)));
        Ok(findings::actions(
            &self.client,
            found.iter().copied().chain(&respelt),
            &span,
            request.params,
        ))
    }
}

/// The finding of an undefined name, with the nearest name as its fix.
fn respelling(request: &Request<'_>, finding: &Finding) -> Option<Finding> {
    let wrong = request.file.index.name_at(finding.span.start)?;
    let wanted = if wrong.space == Space::Ranked {
        Space::Symbols
    } else {
        wrong.space
    };
    let scope = request.scope();
    let names = scope.places().map(|place| place.name);
    let known = names.filter(|name| name.definition.is_some() && name.space == wanted);
    let right = nearest(&wrong.text, known.map(|name| name.text.as_str()))?;
    let edit = request.positions.edit(wrong.span.clone(), right);
    let edits = vec![(request.file.location.address.clone(), edit)];
    Some(Finding {
        span: finding.span.clone(),
        diagnostic: finding.diagnostic.clone(),
        fix: Some((format!("change to `{right}`"), edits)),
    })
}

impl Service for GrammarServer {
    type Work = Run;

    fn capabilities(client: &Capabilities) -> Value {
        let rename = match client.can_prepare_rename() {
            true => json!({ "prepareProvider": true }),
            false => json!(true),
        };
        json!({
            "completionProvider": { "triggerCharacters": ["@"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": rename,
        })
    }

    fn results(&self) -> &Receiver<Done<Run>> {
        &self.checks.worker.results
    }

    fn changed(&mut self, document: &Document) {
        let is_new = self.files.at(&document.address).is_none();
        let key = self.files.update(document);
        if let Some(path) = self.files.0[&key].path_on_disk().filter(|_| is_new) {
            let path = path.to_path_buf();
            self.changed
                .extend(self.search.beside(&mut self.files, &path));
        }
        self.note_change(key);
    }

    fn closed(&mut self, address: &str) {
        if let Some(path) = self.files.at(address).cloned() {
            self.client.publish(address, Vec::new());
            self.files.close(&path);
            self.note_change(path);
        }
    }

    fn catch_up(&mut self) {
        let changed = std::mem::take(&mut self.changed);
        if !changed.is_empty() {
            self.checks.update(&self.files, &changed, &self.client);
        }
    }

    fn finished(&mut self, root: PathBuf, run: Option<Run>) {
        self.checks.finished(&self.files, &root, run, &self.client);
    }

    fn tick(&mut self) {
        self.look_at_disk(self.search.is_due());
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        if NEED_ALL_IMPORTERS.contains(&method) {
            self.look_at_disk(true);
            self.catch_up();
        }
        let handler: &dyn Fn(&Request<'_>) -> Answer = match method {
            "textDocument/codeAction" => &|request| self.quick_fixes(request),
            "textDocument/completion" => &completion::complete,
            "textDocument/definition" => &navigation::definition,
            "textDocument/documentHighlight" => &navigation::highlights,
            "textDocument/documentSymbol" => &outline::outline,
            "textDocument/foldingRange" => &presentation::folds,
            "textDocument/formatting" => &presentation::format,
            "textDocument/hover" => {
                &|request| hover::hover(request, self.checks.grammar(&self.files, request.path))
            }
            "textDocument/prepareRename" => &rename::prepare,
            "textDocument/references" => &navigation::references,
            "textDocument/rename" => &rename::rename,
            "textDocument/semanticTokens/full" => &presentation::semantic_tokens,
            _ => return Err(Refusal::UnknownMethod),
        };
        handler(&Request::new(&self.client, &self.files, params)?)
    }
}
