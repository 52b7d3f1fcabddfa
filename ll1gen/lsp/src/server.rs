//! The main loop: it keeps the protocol's order and the open documents, and hands everything else to a service.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, select_biased};
use serde_json::{Value, json};

use crate::findings::APPLY_FIX;
use crate::protocol::message::{ErrorCode, Message, failure, success};
use crate::protocol::transport::Incoming;
use crate::protocol::{Capabilities, Client, FixForm, Positions, highlights};
use crate::worker::Done;

/// How often a service can look at the files on disk.
const TICK: Duration = Duration::from_millis(250);

/// An open file, as the client has it.
pub struct Document {
    pub address: String,
    pub text: String,
    /// What the client calls its language.
    pub language: String,
}

pub enum Refusal {
    UnknownMethod,
    /// The parameters lack something, or name a document that is not open.
    BadParameters,
    /// The user is to be told this.
    Because(String),
}

pub trait Service {
    /// What its worker makes.
    type Work;

    /// What it offers besides the syncing of documents, quick fixes and semantic tokens.
    fn capabilities(client: &Capabilities) -> Value;
    fn results(&self) -> &Receiver<Done<Self::Work>>;
    /// A document is new, or has a new text.
    fn changed(&mut self, document: &Document);
    fn closed(&mut self, address: &str);
    /// Does what changes have made due. It is called before a request, and when no message is waiting.
    fn catch_up(&mut self);
    fn finished(&mut self, subject: PathBuf, work: Option<Self::Work>);
    fn tick(&mut self);
    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal>;
}

/// Returns whether the client asked for a shutdown before it left.
pub fn run<S: Service>(
    incoming: &Incoming,
    outgoing: Sender<Value>,
    start: impl FnOnce(Rc<Client>) -> io::Result<S>,
) -> io::Result<bool> {
    let before = (
        ErrorCode::ServerNotInitialized,
        "`initialize` must be first",
    );
    let Some((id, introduction)) = refuse_until(Some("initialize"), before, incoming, &outgoing)?
    else {
        return Ok(false);
    };
    let client = Rc::new(Client::new(outgoing.clone(), &introduction));
    let info = json!({ "name": "ll1gen", "version": env!("CARGO_PKG_VERSION") });
    let capabilities = capabilities::<S>(&client.capabilities);
    let result = json!({ "capabilities": capabilities, "serverInfo": info });
    client.send(success(&id, result));
    let main = MainLoop {
        service: start(client.clone())?,
        client,
        documents: HashMap::new(),
    };
    let is_shut_down = main.run(incoming)?;
    if is_shut_down {
        let after = (ErrorCode::InvalidRequest, "the server is shut down");
        refuse_until(None, after, incoming, &outgoing)?;
    }
    Ok(is_shut_down)
}

/// Refuses requests and drops notifications, until the awaited request comes or the client leaves. Returns the id and
/// the parameters of that request.
fn refuse_until(
    awaited: Option<&str>,
    (code, reason): (ErrorCode, &str),
    incoming: &Incoming,
    outgoing: &Sender<Value>,
) -> io::Result<Option<(Value, Value)>> {
    for message in incoming {
        let response = match message? {
            Message::Request { id, method, params } if awaited == Some(&method) => {
                return Ok(Some((id, params)));
            }
            Message::Request { id, .. } => failure(&id, code, reason),
            Message::Malformed(response) => response,
            Message::Notification { method, .. } if method == "exit" => break,
            Message::Notification { .. } | Message::Response => continue,
        };
        outgoing.send(response).unwrap_or_default();
    }
    Ok(None)
}

fn capabilities<S: Service>(client: &Capabilities) -> Value {
    let mut offered = S::capabilities(client);
    // Every client has this encoding, whichever others it lists.
    offered["positionEncoding"] = "utf-16".into();
    offered["textDocumentSync"] = json!({ "openClose": true, "change": 1 });
    match client.fix_form() {
        Some(FixForm::Literal) => {
            offered["codeActionProvider"] = json!({ "codeActionKinds": ["quickfix"] });
        }
        Some(FixForm::Command) => {
            offered["codeActionProvider"] = true.into();
            offered["executeCommandProvider"] = json!({ "commands": [APPLY_FIX] });
        }
        None => {}
    }
    if client.has_highlights() {
        offered["semanticTokensProvider"] = highlights::capability(client);
    }
    if client.has_workspace_folders() {
        let folders = json!({ "supported": true, "changeNotifications": true });
        offered["workspace"] = json!({ "workspaceFolders": folders });
    }
    offered
}

struct MainLoop<S> {
    client: Rc<Client>,
    service: S,
    documents: HashMap<String, Document>,
}

impl<S: Service> MainLoop<S> {
    /// Returns `true` at the request `shutdown`, and `false` if the client leaves without it.
    fn run(mut self, incoming: &Incoming) -> io::Result<bool> {
        let mut next_tick = Instant::now() + TICK;
        while let Some(message) = self.next_message(incoming, &mut next_tick) {
            match message? {
                Message::Request { id, method, .. } if method == "shutdown" => {
                    self.client.send(success(&id, Value::Null));
                    return Ok(true);
                }
                Message::Request { id, method, params } => {
                    let response = self.response(&id, &method, &params);
                    self.client.send(response);
                }
                Message::Notification { method, .. } if method == "exit" => break,
                Message::Notification { method, params } => {
                    self.notification(&method, &params).unwrap_or_default();
                }
                Message::Malformed(response) => self.client.send(response),
                Message::Response => {}
            }
        }
        Ok(false)
    }

    /// Lets the service work until a message comes. `None` at the end of the input.
    fn next_message(
        &mut self,
        incoming: &Incoming,
        next_tick: &mut Instant,
    ) -> Option<io::Result<Message>> {
        let results = self.service.results().clone();
        loop {
            // A burst of edits is taken in before any of it is looked at.
            if let Ok(message) = incoming.try_recv() {
                return Some(message);
            }
            if Instant::now() >= *next_tick {
                self.service.tick();
                *next_tick = Instant::now() + TICK;
            }
            self.service.catch_up();
            select_biased! {
                recv(incoming) -> received => return received.ok(),
                recv(results) -> done => {
                    if let Some((subject, work)) = done.ok().and_then(Done::wanted) {
                        self.service.finished(subject, work);
                    }
                }
                default(TICK) => {}
            }
        }
    }

    fn response(&mut self, id: &Value, method: &str, params: &Value) -> Value {
        let answer = match method {
            "initialize" => {
                let reason = "the server is initialized already";
                return failure(id, ErrorCode::InvalidRequest, reason);
            }
            "workspace/executeCommand" => self.execute(params),
            _ => {
                self.service.catch_up();
                self.service.answer(method, params)
            }
        };
        match answer {
            Ok(result) => success(id, result),
            Err(Refusal::UnknownMethod) => {
                let reason = format!("`{method}` is not supported");
                failure(id, ErrorCode::MethodNotFound, &reason)
            }
            Err(Refusal::BadParameters) => {
                let reason = "the parameters are incomplete, or the document is not open";
                failure(id, ErrorCode::InvalidParams, reason)
            }
            Err(Refusal::Because(reason)) => failure(id, ErrorCode::RequestFailed, &reason),
        }
    }

    /// Runs a quick fix that was offered as a command.
    fn execute(&self, params: &Value) -> Result<Value, Refusal> {
        if self.client.capabilities.fix_form() != Some(FixForm::Command) {
            return Err(Refusal::UnknownMethod);
        }
        let edit = &params["arguments"][0];
        if params["command"] != APPLY_FIX || !edit.is_object() {
            return Err(Refusal::BadParameters);
        }
        self.client.apply_edit(edit);
        Ok(Value::Null)
    }

    /// `None` if it is unknown or malformed. A notification cannot be answered either way.
    fn notification(&mut self, method: &str, params: &Value) -> Option<()> {
        if method == "workspace/didChangeWorkspaceFolders" {
            self.client.change_folders(&params["event"]);
            return Some(());
        }
        let given = &params["textDocument"];
        let address = given["uri"].as_str()?;
        match method {
            "textDocument/didOpen" => {
                let document = Document {
                    address: address.into(),
                    text: given["text"].as_str()?.into(),
                    language: given["languageId"].as_str().unwrap_or_default().into(),
                };
                self.documents.insert(address.into(), document);
            }
            "textDocument/didChange" => {
                let document = self.documents.get_mut(address)?;
                document.text = edited(&document.text, &params["contentChanges"])?;
            }
            "textDocument/didClose" => {
                self.documents.remove(address)?;
                self.client.set_version(address, None);
                self.service.closed(address);
                return Some(());
            }
            _ => return None,
        }
        self.client.set_version(address, given["version"].as_i64());
        self.service.changed(&self.documents[address]);
        Some(())
    }
}

/// A text after some changes. `None` if one of them is malformed, so that none is made.
fn edited(text: &str, changes: &Value) -> Option<String> {
    let mut text = text.to_string();
    for change in changes.as_array()? {
        let span = match &change["range"] {
            Value::Null => 0..text.len(),
            range => Positions::new(&text).span(range)?,
        };
        text.replace_range(span, change["text"].as_str()?);
    }
    Some(text)
}
