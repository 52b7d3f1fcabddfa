//! Serves the files of the language that one grammar defines.

mod loaded;
mod repairs;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use crossbeam_channel::Receiver;
use ll1gen::tooling::Interrupt;
use serde_json::{Value, json};

use crate::findings::{self, Finding};
use crate::protocol::{Client, Level, Positions, highlights, uri};
use crate::server::{Document, Refusal, Service};
use crate::structure;
use crate::worker::{Done, Worker};
use loaded::{Language, Loading, Stamps};

pub struct LanguageServer {
    client: Client,
    grammar: PathBuf,
    /// From the last version of the grammar that built.
    language: Option<Language>,
    is_outdated: bool,
    /// The grammar's files, as they were when it was last read.
    stamps: Stamps,
    worker: Worker<Loading>,
    /// By their addresses.
    texts: BTreeMap<String, Text>,
}

struct Text {
    text: String,
    version: Value,
    /// `None` until they are worked out and published.
    findings: Option<Vec<Finding>>,
}

impl LanguageServer {
    /// The first build is waited for, since no request can be answered without it.
    pub fn new(grammar: &Path, client: Client) -> io::Result<Self> {
        let mut server = Self {
            client,
            grammar: std::path::absolute(grammar)?,
            language: None,
            is_outdated: false,
            stamps: Stamps::default(),
            worker: Worker::start()?,
            texts: BTreeMap::new(),
        };
        server.adopt(loaded::load(&server.grammar, &Interrupt::default()));
        Ok(server)
    }

    fn adopt(&mut self, loading: Loading) {
        let Loading {
            language,
            stamps,
            mut findings,
        } = loading;
        for path in self.stamps.paths() {
            findings.entry(path.clone()).or_default();
        }
        for (path, diagnostics) in findings {
            if !diagnostics.is_empty() || self.stamps.paths().any(|known| *known == path) {
                self.client
                    .publish(&uri::of_path(&path), &Value::Null, diagnostics);
            }
        }
        self.stamps = stamps;
        match language {
            Ok(language) => {
                if std::mem::take(&mut self.is_outdated) {
                    let message = format!("{} builds again.", self.grammar.display());
                    self.client.show(Level::Information, &message);
                }
                if self.language.replace(language).is_some() || !self.texts.is_empty() {
                    self.client.refresh_highlights();
                }
                self.texts
                    .values_mut()
                    .for_each(|text| text.findings = None);
            }
            Err(reason) => self.report_failure(&reason),
        }
    }

    fn report_failure(&mut self, reason: &str) {
        let consequence = match self.language {
            Some(_) => "Its last version that built is still in use.",
            None => "No file is checked until it does.",
        };
        let name = self.grammar.display();
        let message = format!("{name} does not build: {reason}. {consequence}");
        self.client.show(Level::Error, &message);
        self.is_outdated = true;
    }
}

impl Service for LanguageServer {
    type Work = Loading;

    fn capabilities() -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": highlights::capability(),
        })
    }

    fn results(&self) -> &Receiver<Done<Loading>> {
        &self.worker.results
    }

    fn changed(&mut self, document: &Document) {
        let text = Text {
            text: document.text.clone(),
            version: document.version.clone(),
            findings: None,
        };
        self.texts.insert(document.address.clone(), text);
    }

    fn closed(&mut self, address: &str) {
        self.texts.remove(address);
        self.client.publish(address, &Value::Null, Vec::new());
    }

    fn catch_up(&mut self) {
        let Some(language) = &self.language else {
            return;
        };
        for (address, own) in &mut self.texts {
            if own.findings.is_none() {
                let findings = own
                    .findings
                    .insert(repairs::findings(language, address, &own.text));
                let diagnostics = findings.iter().map(|finding| finding.diagnostic.clone());
                self.client
                    .publish(address, &own.version, diagnostics.collect());
            }
        }
    }

    fn finished(&mut self, _: PathBuf, loading: Option<Loading>) {
        match loading {
            Some(loading) => self.adopt(loading),
            None => self.report_failure("ll1gen failed on it, which is a bug"),
        }
    }

    fn tick(&mut self) {
        if self.stamps.refresh() {
            let path = self.grammar.clone();
            let load = move |interrupt: &Interrupt| loaded::load(&path, interrupt);
            self.worker.begin(&self.grammar, load);
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        type Handler = fn(&Language, &Text, &Positions<'_>, &Value) -> Option<Value>;
        let handler: Handler = match method {
            "textDocument/codeAction" => |_, own, positions, params| {
                let span = positions.span(&params["range"])?;
                Some(findings::actions(
                    own.findings.iter().flatten(),
                    &span,
                    params,
                ))
            },
            "textDocument/completion" => |language, own, positions, params| {
                Some(language.keywords(&own.text, positions.offset(&params["position"])?))
            },
            "textDocument/foldingRange" => |language, own, positions, _| {
                Some(structure::folds(positions, &language.tree(&own.text)))
            },
            "textDocument/selectionRange" => |language, own, positions, params| {
                structure::selections(positions, &language.tree(&own.text), params)
            },
            "textDocument/semanticTokens/full" => |language, own, positions, _| {
                Some(highlights::encode(
                    positions,
                    language.highlights(&own.text),
                ))
            },
            _ => return Err(Refusal::UnknownMethod),
        };
        let address = params["textDocument"]["uri"].as_str();
        let own = address.and_then(|address| self.texts.get(address));
        let own = own.ok_or(Refusal::BadParameters)?;
        let Some(language) = &self.language else {
            return Ok(Value::Null);
        };
        handler(language, own, &Positions::new(&own.text), params).ok_or(Refusal::BadParameters)
    }
}
