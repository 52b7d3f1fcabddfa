//! Serves `.ll` and `.bnf` files.

mod checks;
pub mod colours;
mod completion;
mod files;
mod hover;
mod index;
mod navigation;
mod presentation;
mod rename;
mod request;
mod scope;

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

use crossbeam_channel::Receiver;
use ll1gen::tooling::{Run, nearest};
use serde_json::{Value, json};

use crate::findings::{self, Finding};
use crate::protocol::{Client, highlights};
use crate::server::{Document, Refusal, Service};
use crate::worker::Done;
use checks::Checks;
use files::Files;
use index::Space;
use request::{Answer, Request};

pub struct GrammarServer {
    client: Client,
    files: Files,
    checks: Checks,
    /// The files that have changed since the last check.
    changed: BTreeSet<PathBuf>,
}

impl GrammarServer {
    pub fn new(client: Client) -> io::Result<Self> {
        let mut files = Files::default();
        for folder in BTreeSet::from_iter(client.folders()) {
            files.find_importers(&folder, true);
        }
        Ok(Self {
            client,
            files,
            checks: Checks::new()?,
            changed: BTreeSet::new(),
        })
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
    let edit = findings::workspace_edit([(request.files.address(request.path), edit)]);
    Some(Finding {
        span: finding.span.clone(),
        diagnostic: finding.diagnostic.clone(),
        fix: Some((format!("change to `{right}`"), edit)),
    })
}

impl Service for GrammarServer {
    type Work = Run;

    fn capabilities() -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": { "triggerCharacters": ["@"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": highlights::capability(),
        })
    }

    fn results(&self) -> &Receiver<Done<Run>> {
        &self.checks.worker.results
    }

    fn changed(&mut self, document: &Document) {
        let path = self.files.update(document);
        self.note_change(path);
    }

    fn closed(&mut self, address: &str) {
        if let Some(path) = self.files.at(address).cloned() {
            self.client.publish(address, &Value::Null, Vec::new());
            self.files.read_again(&path);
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
        for path in self.files.refresh() {
            self.note_change(path);
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        let handler: &dyn Fn(&Request<'_>) -> Answer = match method {
            "textDocument/codeAction" => &|request| self.quick_fixes(request),
            "textDocument/completion" => &completion::complete,
            "textDocument/definition" => &navigation::definition,
            "textDocument/documentHighlight" => &navigation::highlights,
            "textDocument/documentSymbol" => &navigation::outline,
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
        handler(&Request::new(&self.files, params)?)
    }
}
