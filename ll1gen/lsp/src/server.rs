//! The main loop: it keeps the open documents, and hands everything else to a service.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, select_biased};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::protocol::{Client, Positions};
use crate::worker::Done;

/// How often a service can look at the files on disk.
const TICK: Duration = Duration::from_millis(250);

/// An open file, as the client has it.
pub struct Document {
    pub address: String,
    pub text: String,
    pub version: Value,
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

    /// Those besides the syncing of documents.
    fn capabilities() -> Value;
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
    connection: &Connection,
    start: impl FnOnce(Client) -> io::Result<S>,
) -> io::Result<bool> {
    let (id, introduction) = connection.initialize_start().map_err(io::Error::other)?;
    let mut capabilities = S::capabilities();
    capabilities["textDocumentSync"] = json!({ "openClose": true, "change": 1 });
    let info = json!({ "name": "ll1gen", "version": env!("CARGO_PKG_VERSION") });
    let result = json!({ "capabilities": capabilities, "serverInfo": info });
    respond(connection, Response::new_ok(id, result));
    let mut main = MainLoop {
        connection,
        service: start(Client::new(connection.sender.clone(), introduction))?,
        documents: HashMap::new(),
        is_shut_down: false,
    };
    main.run();
    Ok(main.is_shut_down)
}

/// If the client has gone, the next wait for a message finds that out.
fn respond(connection: &Connection, response: Response) {
    connection.sender.send(response.into()).unwrap_or_default();
}

struct MainLoop<'c, S> {
    connection: &'c Connection,
    service: S,
    documents: HashMap<String, Document>,
    is_shut_down: bool,
}

impl<S: Service> MainLoop<'_, S> {
    fn run(&mut self) {
        let messages = &self.connection.receiver;
        let results = self.service.results().clone();
        let mut next_tick = Instant::now() + TICK;
        loop {
            // A burst of edits is taken in before any of it is looked at.
            let mut message = messages.try_recv().ok();
            if message.is_none() {
                if Instant::now() >= next_tick {
                    self.service.tick();
                    next_tick = Instant::now() + TICK;
                }
                self.service.catch_up();
                select_biased! {
                    recv(messages) -> received => match received {
                        Ok(received) => message = Some(received),
                        Err(_) => return,
                    },
                    recv(results) -> done => {
                        if let Some((subject, work)) = done.ok().and_then(Done::wanted) {
                            self.service.finished(subject, work);
                        }
                    }
                    default(TICK) => {}
                }
            }
            match message {
                Some(Message::Request(request)) => self.request(request),
                Some(Message::Notification(notice)) if notice.method == "exit" => return,
                Some(Message::Notification(notice)) => drop(self.notification(&notice)),
                Some(Message::Response(_)) | None => {}
            }
        }
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        let refuse = |code: ErrorCode, message| Response::new_err(id.clone(), code as i32, message);
        let response = if self.is_shut_down {
            refuse(ErrorCode::InvalidRequest, "the server is shut down".into())
        } else if method == "shutdown" {
            self.is_shut_down = true;
            Response::new_ok(id, Value::Null)
        } else {
            self.service.catch_up();
            match self.service.answer(&method, &params) {
                Ok(result) => Response::new_ok(id, result),
                Err(Refusal::UnknownMethod) => refuse(
                    ErrorCode::MethodNotFound,
                    format!("`{method}` is not supported"),
                ),
                Err(Refusal::BadParameters) => refuse(
                    ErrorCode::InvalidParams,
                    "the parameters are incomplete, or the document is not open".into(),
                ),
                Err(Refusal::Because(message)) => refuse(ErrorCode::RequestFailed, message),
            }
        };
        respond(self.connection, response);
    }

    /// `None` if it is not about a document, or is malformed. A notification cannot be answered either way.
    fn notification(&mut self, Notification { method, params }: &Notification) -> Option<()> {
        let given = &params["textDocument"];
        let address = given["uri"].as_str()?;
        match method.as_str() {
            "textDocument/didOpen" => {
                let document = Document {
                    address: address.into(),
                    text: given["text"].as_str()?.into(),
                    version: given["version"].clone(),
                    language: given["languageId"].as_str().unwrap_or_default().into(),
                };
                self.service.changed(&document);
                self.documents.insert(address.into(), document);
            }
            "textDocument/didChange" => {
                let document = self.documents.get_mut(address)?;
                for change in params["contentChanges"].as_array()? {
                    let span = Positions::new(&document.text).span(&change["range"]);
                    let span = span.unwrap_or(0..document.text.len());
                    document.text.replace_range(span, change["text"].as_str()?);
                }
                document.version = given["version"].clone();
                self.service.changed(document);
            }
            "textDocument/didClose" => {
                self.documents.remove(address)?;
                self.service.closed(address);
            }
            _ => {}
        }
        Some(())
    }
}
