//! Serves the files of the language that one grammar defines.

mod loaded;
mod repairs;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crossbeam_channel::Receiver;
use ll1gen::tooling::{Interrupt, Run};
use serde_json::{Value, json};

use crate::findings::{self, Finding};
use crate::protocol::{Capabilities, Client, Level, Positions, highlights};
use crate::server::{Document, Refusal, Service};
use crate::structure;
use crate::worker::{Done, Worker};
use loaded::{Language, Loading, Stamps};

pub struct LanguageServer {
    client: Rc<Client>,
    grammar: PathBuf,
    /// From the last version of the grammar that built.
    language: Option<Language>,
    is_outdated: bool,
    /// The grammar's files, as they were when it was last read.
    stamps: Stamps,
    /// The addresses of the grammar's files that have diagnostics.
    shown: BTreeSet<String>,
    worker: Worker<Loading>,
    /// By their addresses.
    texts: BTreeMap<String, Text>,
}

struct Text {
    text: String,
    /// `None` until they are worked out and published.
    findings: Option<Vec<Finding>>,
}

impl LanguageServer {
    /// The first build is waited for, since no request can be answered without it.
    pub fn new(grammar: &Path, client: Rc<Client>) -> io::Result<Self> {
        let mut server = Self {
            client,
            grammar: std::path::absolute(grammar)?,
            language: None,
            is_outdated: false,
            stamps: Stamps::default(),
            shown: BTreeSet::new(),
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
            run,
        } = loading;
        self.publish_grammar(&run);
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

    /// Shows the diagnostics of the grammar itself, and clears those that have gone.
    fn publish_grammar(&mut self, run: &Run) {
        let client = &self.client;
        let address_of = |path: &Path| client.address_of(path);
        let shown = std::mem::take(&mut self.shown).into_iter();
        let mut by_address = BTreeMap::from_iter(shown.map(|address| (address, Vec::new())));
        for (path, finding) in findings::of_run(run, &client.capabilities, &address_of) {
            let address = address_of(&path);
            self.shown.insert(address.clone());
            by_address
                .entry(address)
                .or_default()
                .push(finding.diagnostic);
        }
        for (address, diagnostics) in by_address {
            client.publish(&address, diagnostics);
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

    fn capabilities(_: &Capabilities) -> Value {
        json!({
            "completionProvider": {},
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
        })
    }

    fn results(&self) -> &Receiver<Done<Loading>> {
        &self.worker.results
    }

    fn changed(&mut self, document: &Document) {
        let text = Text {
            text: document.text.clone(),
            findings: None,
        };
        self.texts.insert(document.address.clone(), text);
    }

    fn closed(&mut self, address: &str) {
        self.texts.remove(address);
        self.client.publish(address, Vec::new());
    }

    fn catch_up(&mut self) {
        let Some(language) = &self.language else {
            return;
        };
        for (address, own) in &mut self.texts {
            if own.findings.is_none() {
                let capabilities = &self.client.capabilities;
                let findings = repairs::findings(capabilities, language, address, &own.text);
                let findings = own.findings.insert(findings);
                let diagnostics = findings.iter().map(|finding| finding.diagnostic.clone());
                self.client.publish(address, diagnostics.collect());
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
        type Handler<'h> = &'h dyn Fn(&Language, &Text, &Positions<'_>) -> Option<Value>;
        let capabilities = &self.client.capabilities;
        let handler: Handler<'_> = match method {
            "textDocument/codeAction" => &|_, own, positions| {
                let span = positions.span(&params["range"])?;
                let found = own.findings.iter().flatten();
                Some(findings::actions(&self.client, found, &span, params))
            },
            "textDocument/completion" => &|language, own, positions| {
                Some(language.keywords(&own.text, positions.offset(&params["position"])?))
            },
            "textDocument/foldingRange" => &|language, own, positions| {
                let tree = language.tree(&own.text);
                Some(structure::folds(capabilities, positions, &tree))
            },
            "textDocument/selectionRange" => &|language, own, positions| {
                structure::selections(positions, &language.tree(&own.text), params)
            },
            "textDocument/semanticTokens/full" => &|language, own, positions| {
                let tokens = language.highlights(&own.text);
                Some(highlights::encode(capabilities, positions, tokens))
            },
            _ => return Err(Refusal::UnknownMethod),
        };
        let address = params["textDocument"]["uri"].as_str();
        let own = address.and_then(|address| self.texts.get(address));
        let own = own.ok_or(Refusal::BadParameters)?;
        let Some(language) = &self.language else {
            return Ok(Value::Null);
        };
        handler(language, own, &Positions::new(&own.text)).ok_or(Refusal::BadParameters)
    }
}
